import { parseTree, XmlError } from "@graft/xml";
import { generate, validate } from "@graft/xml/schema";
import { assertEquals, assertRejects, assertStringIncludes, assertThrows } from "@std/assert";
import { graft } from "../cli/run.ts";
import { folderWith, schema } from "./modules.ts";

const RNG = 'xmlns="http://relaxng.org/ns/structure/1.0"';

const LANGUAGES = {
  dtd: ["a DTD", [
    "<!ELEMENT r EMPTY>",
    '<?xml version="1.0" encoding="UTF-8"?>\n<!-- <r/> -->\n<!ATTLIST r a CDATA #IMPLIED>',
    '<?xml encoding="UTF-8"?><!ENTITY % all SYSTEM "all.mod">%all;',
    "<![ %draft; [ <!ELEMENT r ANY> ]]>",
  ]],
  rng: ["a RELAX NG schema", [
    `<grammar ${RNG}><start><element name="r"><empty/></element></start></grammar>`,
    `<element name="r" ${RNG}><text/></element>`,
  ]],
  rnc: ["a RELAX NG schema in compact syntax", [
    "element r { text }",
    '# <r/>\r\n## Docs\r\ndefault namespace = "urn:a"',
    'namespace a = "urn:a"',
    'datatypes d = "urn:d"',
    "start = r",
    'include "base.rnc"',
    "grammar { start = r }",
    "r = # the root\n  element r { empty }",
    "inline |= em | code",
    '[ xml:lang = "en" ] element r { empty }',
  ]],
} as const;

function advice(language: keyof typeof LANGUAGES): string {
  return `Cannot use this file as an XML Schema: it is ${
    LANGUAGES[language][0]
  }; convert it with ` +
    `"trang -I ${language} -O xsd FILE schema.xsd", from Debian's package trang, and use the result`;
}

function utf16(text: string): Uint8Array {
  return new Uint8Array(Uint16Array.from(`\ufeff${text}`, (char) => char.charCodeAt(0)).buffer);
}

for (const language of ["dtd", "rng", "rnc"] as const) {
  const [name, samples] = LANGUAGES[language];

  Deno.test(`generate and validate know ${name} by its content, and lead to trang`, async () => {
    for (const text of samples) {
      const inputs = [text, `\ufeff${text}`, new TextEncoder().encode(text)];
      for (const input of text.includes("UTF-8") ? inputs : [...inputs, utf16(text)]) {
        for (const use of [() => generate(input), () => validate("<r/>", input)]) {
          const { issues }: XmlError = await assertRejects(use, XmlError);
          assertEquals(issues.map(({ code, message }) => [code, message]), [
            ["schema", advice(language)],
          ], text);
        }
      }
    }
  });

  Deno.test(`the command names the file that is ${name}, whatever it is called`, async () => {
    await using folder = await folderWith({
      "odd.xsd": samples[0],
      "main.xsd": schema('<xs:include schemaLocation="odd.xsd"/>'),
      "r.xml": "<r/>",
    });
    for (const line of ["generate odd.xsd", "generate main.xsd", "check --xsd odd.xsd r.xml"]) {
      const { code, stderr } = await graft(line.split(" "), "", folder.path);
      assertEquals([code, stderr.split("\n")[0].replace(/:1:\d+/, "")], [
        1,
        `odd.xsd: ${advice(language)}`,
      ]);
    }
  });
}

Deno.test("other text, and a broken XML Schema, keep their own errors", async () => {
  const broken = `<!DOCTYPE xs:schema [<!ENTITY a "b">]>${schema("<xs:element>")}`;
  for (const text of ["", "Not found", "name = value", "[1, 2]", `a = ${"#".repeat(99)}`, broken]) {
    const { issues } = await assertRejects(() => generate(text), XmlError);
    assertEquals(issues, assertThrows(() => parseTree(text), XmlError).issues);
  }
  const { message } = await assertRejects(() => generate("<grammar/>"), XmlError);
  assertStringIncludes(message, 'Cannot use "grammar" as a schema');
});
