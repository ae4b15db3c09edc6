// `loadTree` and the commands that edit, on files that other programs wrote.

import { assertEquals } from "@std/assert";
import * as x from "@graft/xml";
import { printed } from "../cli/run.ts";
import { changedLines } from "../edit/edited.ts";
import { documentsIn } from "../edit/origins/real_files.ts";
import { comment, editedTree } from "../edit/tree/edited.ts";
import { editingTreesOf } from "../edit/tree/property.ts";
import { readWithLibxml2 } from "../fuzz/libxml2.ts";
import { assertHolds } from "../law/holds.ts";
import { dataPath } from "./shared_data.ts";

const FILES = documentsIn(dataPath("files"));
const POM = dataPath("files/pom/pom.xml");
const W3C = (JSON.parse(Deno.readTextFileSync(dataPath("xmlconf/cases.json"))) as {
  file: string;
  wellFormed: boolean;
}[]).filter(({ wellFormed }) => wellFormed).map(({ file }) => dataPath(`xmlconf/${file}`));

Deno.test("every real file and every well-formed W3C case saves byte for byte", () => {
  assertEquals([FILES.length, W3C.length], [25, 597]);
  for (const path of [...FILES, ...W3C]) {
    const bytes = Deno.readFileSync(path);
    assertEquals(x.loadTree(bytes, { strict: true }).saveBytes(), bytes, path);
  }
});

Deno.test("stringifyTree writes each of them so that it reads as the same tree", () => {
  const content = ({ prolog = [], root, epilog = [] }: x.XmlDocument) => [prolog, root, epilog];
  for (const path of [...FILES, ...W3C]) {
    const tree = x.parseTree(Deno.readFileSync(path), { strict: true });
    // This prefix is always bound, so its declaration is not written.
    x.setAttribute(tree.root, "xmlns:xml", undefined);
    assertEquals(
      content(x.parseTree(x.stringifyTree(tree), { strict: true })),
      content(tree),
      path,
    );
  }
});

Deno.test("random edits of the real files mean what libxml2 reads, and keep the other bytes", () =>
  assertHolds(editingTreesOf((choices) => Deno.readFileSync(choices.pick(FILES))), {
    seed: 1,
    cases: 200,
    least: { "edited and read back": 170 },
  }));

Deno.test("so do random edits of the W3C cases", () => {
  // The judge refuses one case, whose entity is not declared.
  const cases = W3C.map((path) => Deno.readFileSync(path)).filter((bytes) =>
    readWithLibxml2(bytes).lines
  );
  assertEquals(cases.length, W3C.length - 1);
  return assertHolds(editingTreesOf((choices) => choices.pick(cases)), {
    seed: 1,
    cases: 3000,
    least: { "edited and read back": 2200 },
  });
});

async function diff(command: string, file: string, ...words: string[]): Promise<string[]> {
  const path = dataPath(`files/${file}`);
  return changedLines(Deno.readTextFileSync(path), await printed([command, path, ...words]));
}

Deno.test("a common chore is one command, and changes only its own lines", async () => {
  assertEquals(await diff("set", "pom/pom.xml", "/project/version", "2.0.0"), [
    "-  <version>4.0.0-SNAPSHOT</version>",
    "+  <version>2.0.0</version>",
  ]);
  assertEquals(
    await diff(
      "add",
      "android/AndroidManifest.xml",
      "/manifest",
      '<uses-permission android:name="a.CAMERA"/>',
    ),
    ['+    <uses-permission android:name="a.CAMERA" />'],
  );
  assertEquals(
    await diff(
      "set",
      "plist/Info.plist",
      "//key[.='CFBundleVersion']/following-sibling::*[1]",
      "42",
    ),
    ["-\t<string>1</string>", "+\t<string>42</string>"],
  );
  const lines = Deno.readTextFileSync(POM).split("\n");
  const first = lines.indexOf("    <!-- Spring and Spring Boot dependencies -->");
  assertEquals(
    await printed(["remove", POM, "//dependency[artifactId='spring-boot-starter-actuator']"]),
    lines.toSpliced(first, 5).join("\n"),
  );
});

Deno.test("a comment above a chosen element is one new line", () => {
  const pom = Deno.readTextFileSync(POM);
  assertEquals(
    editedTree(pom, (at) => x.insert(comment(" Ours "), { before: at("project/version") })),
    pom.replace("<version>4.0.0-SNAPSHOT", "<!-- Ours -->\n  $&"),
  );
});
