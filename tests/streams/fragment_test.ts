import { assertEquals } from "@std/assert";
import * as x from "@graft/xml";
import { pieces, rawBytes, rejected, utf16, utf8 } from "../syntax/inputs.ts";

const event = x.model("e", { text: x.text(x.string()) });
const declared = (encoding: string) => `<?xml version="1.0" encoding="${encoding}"?>`;

function read(source: x.XmlSource, options?: x.DeserializeStreamOptions): Promise<string[]> {
  const records = x.deserializeEach(event, source, { ...options, fragment: true });
  return Array.fromAsync(records, ({ text }) => text);
}

/** Whole, and cut everywhere. */
function sourcesOf(xml: string): x.XmlSource[] {
  return [xml, pieces(xml), utf8(xml), pieces(utf8(xml)), pieces(utf16(`\ufeff${xml}`, "le"))];
}

Deno.test("a fragment has any number of roots, each perhaps with its own prolog", async () => {
  const cases: [string, string[]][] = [
    ["", []],
    [" \n<!--nothing yet-->", []],
    ["<e>1</e><e/>\n<all><e>é</e></all><other/>", ["1", "", "é"]],
    [`${declared("UTF-8")}<e>1</e>\n\ufeff${declared("utf-8")}\n<!--c--><e>2</e><?xml-x y?><e/>`, [
      "1",
      "2",
      "",
    ]],
    ['<!DOCTYPE e [<!ENTITY n "1">]><e>&n;</e><!DOCTYPE e [<!ENTITY n "2">]><e>&n;</e>', [
      "1",
      "2",
    ]],
  ];
  for (const [xml, expected] of cases) {
    for (const source of sourcesOf(xml)) assertEquals(await read(source), expected, xml);
  }
});

Deno.test("each document of a fragment must be well-formed by itself", async () => {
  const CUT_OFF = "The document ends too early: it may be cut off";
  const cases = {
    "<e/><e/>\n<e>": `truncated /e[3] 2:4 ${CUT_OFF}`,
    '<e/><?xml version="1.0"?>': `truncated / 1:26 ${CUT_OFF}`,
    "<e/>text<e/>":
      'malformed / 1:5 Expected only comments outside the root element, but found "t"',
    '<e xmlns:p="u"/><p:e/>':
      'namespace /p:e 1:17 The prefix of "p:e" is not declared: add an xmlns attribute for it',
    '<e><?xml version="1.0"?></e>':
      'malformed /e 1:4 A declaration must come first, and begin with "<?xml "',
  };
  for (const [xml, expected] of Object.entries(cases)) {
    for (const source of sourcesOf(xml)) assertEquals(await rejected(() => read(source)), expected);
  }
  const stale = await rejected(() => read('<!DOCTYPE e [<!ENTITY n "1">]><e/><e>&n;</e>'));
  assertEquals(stale.split(" ", 3), ["undefined-entity", "/e[2]", "1:38"]);
});

Deno.test("a fragment keeps its first encoding, and refuses a document that declares another", async () => {
  const latin = `${declared("ISO-8859-1")}<e>\xe9</e>`;
  const same = `${latin}<e>\xe8</e>${declared("latin1")}<e/>${declared("ASCII")}<e/>`;
  assertEquals(await read(rawBytes(same)), ["é", "è", "", ""]);
  const mixed = `${latin}${declared("UTF-8")}<e>\xc3\xa9</e>`;
  assertEquals(
    await rejected(() => read(rawBytes(mixed))),
    'encoding /e[2] 1:90 Cannot read a document in "UTF-8" after one in iso-8859-1: split the ' +
      "input, or give the encoding option if one encoding is right for all",
  );
  assertEquals(await read(rawBytes(mixed), { encoding: "latin1" }), ["é", "Ã©"]);
  assertEquals(await read(mixed), ["é", "Ã©"]);
});

Deno.test("a long fragment keeps counting its roots", async () => {
  const failure = await rejected(() => read(`${"<e/>\n".repeat(5000)}<e></f>`));
  assertEquals(failure, 'malformed /e[5001] 5001:4 Expected the end tag of "e", not of "f"');
});
