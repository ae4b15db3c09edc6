// Real dictionaries: a property list, and the properties of a Maven project.

import { assert, assertEquals } from "@std/assert";
import * as x from "@graft/xml";
import { type Plist, plist, writePlist } from "../../examples/plist.ts";
import { dataPath } from "./shared_data.ts";

/** The property list after Debian's `plistutil` has made it binary, and then XML again. */
async function throughPlistutil(xml: string) {
  const folder = await Deno.makeTempDir();
  try {
    await Deno.writeTextFile(`${folder}/a`, xml);
    for (const [from, to] of ["ab", "bc"]) {
      const args = ["-i", `${folder}/${from}`, "-o", `${folder}/${to}`];
      assert((await new Deno.Command("plistutil", { args }).output()).success);
    }
    assert((await Deno.readTextFile(`${folder}/b`)).startsWith("bplist00"));
    return x.deserialize(plist, await Deno.readFile(`${folder}/c`)).value;
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}

Deno.test("Info.plist is a plain object, and is written as Xcode wrote it", () => {
  const xml = Deno.readTextFileSync(dataPath("files/plist/Info.plist"));
  const info = x.deserialize(plist, xml).value as Record<string, Plist>;
  assertEquals([info.CFBundleName, info.LSRequiresIPhoneOS], ["Alamofire", true]);
  assertEquals(info.UIRequiredDeviceCapabilities, ["armv7"]);
  assertEquals(info.UIStatusBarTintParameters, {
    UINavigationBar: { Style: "UIBarStyleDefault", Translucent: false },
  });
  assertEquals(writePlist(info).replaceAll("\t", ""), xml.replaceAll("\t", "").trimEnd());
});

Deno.test("plistutil reads a property list that was written from nothing", async () => {
  const value = {
    "a <key> & more": " Zoë 🌳 ",
    empty: "",
    numbers: [0, -7, 2 ** 40, 1.5],
    flags: [true, false],
    born: new Date("2024-02-29T12:30:00Z"),
    bytes: new Uint8Array([0, 1, 254]),
    nested: { none: [], nothing: {} },
  };
  assertEquals(await throughPlistutil(writePlist(value)), value);
});

Deno.test("the properties of pom.xml are a record", () => {
  const project = x.model(x.namespace("http://maven.apache.org/POM/4.0.0")("project"), {
    properties: x.record(x.string(), { wrapper: "properties" }),
  });
  const read = x.deserialize(project, Deno.readFileSync(dataPath("files/pom/pom.xml")));
  assertEquals(Object.keys(read.properties).length, 14);
  assertEquals(read.properties["java.version"], "17");
  assertEquals(x.deserialize(project, x.serialize(project, read)), read);
});

Deno.test("with recover, a bad value in a property list is unset, and stays in the file", () => {
  const xml = "<plist><dict><key>a</key><integer>x</integer><key>b</key><false/></dict></plist>";
  const paths: string[] = [];
  const file = x.load(plist, xml, { recover: true, onIssue: ({ path }) => paths.push(path) });
  assertEquals<unknown>(file.value.value, { a: undefined, b: false });
  assertEquals(paths, ["/plist/dict/integer"]);
  Object.assign(file.value.value, { b: true });
  assertEquals(file.save(), xml.replace("false", "true"));
});
