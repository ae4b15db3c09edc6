import { assert, assertEquals } from "@std/assert";
import * as x from "@graft/xml";
import { member, sampleFamily } from "../../examples/family.ts";
import { HOSTS, observeOn } from "./runtime/hosts.ts";
import { CHARACTERS, INPUT, TEXT } from "./runtime/inputs.ts";

/** The most characters of an encoding that a runtime may lack. A newer version may lack fewer. */
const LACKING: Record<string, Record<string, number>> = {
  Node: { "ISO-8859-16": 128, "windows-1255": 1, Shift_JIS: 1, Big5: 5092, "EUC-KR": 8824 },
  workerd: { Shift_JIS: 188, GBK: 19, GB18030: 19 },
  Chromium: { Big5: 4 },
};

const BAD_GZIP = {
  code: "truncated",
  message: "Cannot unpack the gzip data: it is damaged or cut off",
};

type Outcome = string | { code: string; message: string };

function compareCharacters(encodings: Record<string, Outcome[]>) {
  const misread: string[] = [];
  const lacking: Record<string, number> = {};
  for (const [name, table] of CHARACTERS) {
    [...table].forEach(([hex, text], i) => {
      const found = encodings[name][i];
      if (found === text) return;
      const { code, message } = Object(found);
      if (code === "encoding" && message.includes("this runtime lacks")) {
        lacking[name] = (lacking[name] ?? 0) + 1;
      } else misread.push(`${name} ${hex}: ${JSON.stringify(found)}, not ${text}`);
    });
  }
  return { misread, lacking };
}

for (const host of Object.keys(HOSTS) as (keyof typeof HOSTS)[]) {
  let pending: ReturnType<typeof observeOn>;
  const report = () => pending ??= observeOn(host, "tests/interop/runtime/probe.ts", INPUT);

  Deno.test(`${host}: links survive a round trip as a string, a stream and a record`, async () => {
    const copy = {
      xml: x.serialize(member, sampleFamily(), { indent: 2 }),
      parents: [true, true],
      references: [true, true, true],
    };
    assertEquals((await report()).links, [copy, copy, copy]);
  });

  Deno.test(`${host}: files are edited in place and merged, in their own layout and encoding`, async () => {
    assertEquals((await report()).editing, {
      packed: '<list><item name="A"/></list>',
      files: [
        "<list>\r\n\t<item id='NEW' name='C' />\r\n</list>",
        '<list>\n  <item name="B" next="1"/>\n  <!-- one -->\n' +
        "  <item id='1' name='A' z='1' />\n</list>",
      ],
      merged: '<l><i id="b"/><i id="a" v="1"/></l>',
      changed: ["/l/@v"],
      encoded: [
        '<list><item name="\x93\x80&#x3A9;"/></list>',
        '<list><item name="\x87\x90\x96\x7b&#xE9;"/></list>',
      ],
    });
  });

  Deno.test(`${host}: each character decodes rightly, or the error says that it lacks it`, async () => {
    const { misread, lacking } = compareCharacters((await report()).encodings);
    assertEquals(misread.slice(0, 20), [], `${misread.length} characters are misread`);
    const excess = Object.entries(lacking).filter(([name, n]) => n > (LACKING[host]?.[name] ?? 0));
    assertEquals(excess, []);
  });

  Deno.test(`${host}: good gzip is read, and cut or damaged gzip is refused`, async () => {
    const { gzip } = await report();
    for (const name of Object.keys(INPUT.gzip)) {
      const isRead = name === "good" || name === "in two members" && ["Node", "Bun"].includes(host);
      const expected = isRead ? { text: TEXT } : BAD_GZIP;
      assertEquals(gzip[name], [expected, expected], name);
    }
  });

  Deno.test(`${host}: a 4 GiB gzip bomb stops at limits.size, and its source is cancelled`, async () => {
    const [small, large] = (await report()).bombs;
    const error = {
      code: "limit",
      message: "Cannot read on: the document is too large (limits.size is 4000000); " +
        "raise it for trusted input",
    };
    assertEquals([small.error, small.isCancelled], [error, true]);
    assert(small.taken <= 32, `It took ${small.taken} chunks of 1 MiB unpacked`);
    assertEquals(large, { error, taken: 1, isCancelled: true });
  });

  Deno.test(`${host}: hooks nest 1,000 deep, and 200,000 deep is an XmlError`, async () => {
    const tooDeep = (start: string) => ({
      code: "limit",
      message: `${start} are nested too deeply for hooks, which use the call stack`,
    });
    assertEquals((await report()).hooks, [
      { read: 1000, written: true },
      { read: tooDeep("Cannot read on: elements"), written: tooDeep("Cannot write on: objects") },
      { read: 1000, written: true },
    ]);
  });
}
