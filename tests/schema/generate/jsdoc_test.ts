import { generate } from "@graft/xml/schema";
import { assertEquals } from "@std/assert";
import { complex, schema } from "../modules.ts";
import { attribute, derive, element, facet, listOf, restrict, sequence } from "../parts.ts";

/** The JSDoc of each property that has one, with a slash between its paragraphs. */
async function docsOf(body: string): Promise<Record<string, string>> {
  const { source } = await generate(schema(body));
  return Object.fromEntries(
    Array.from(
      source.matchAll(/^ {2}\/\*\*((?:[^*]|\*(?!\/))*)\*\/\n {2}(\w+)/gm),
      ([, text, key]) => [key, text.replace(/\n +\*\n/g, " /\n").replace(/\n +\*?/g, "").trim()],
    ),
  );
}

Deno.test("the JSDoc gives the facets, inherited ones too", async () => {
  const types = {
    text: restrict("text", "xs:string", facet("minLength", 1) + facet("maxLength", 35)),
    code: restrict("code", "text", facet("maxLength", 3) + facet("pattern", "[A-Z]+", "\\d")),
    hash: restrict("hash", "xs:hexBinary", facet("length", 20)),
    pair: listOf("L", "xs:int") + restrict("pair", "L", facet("minLength", 2)),
    part: restrict("part", "xs:double", facet("minExclusive", 0) + facet("maxInclusive", 1)),
    half: restrict("half", "part", facet("maxExclusive", 0.5)),
    sum: restrict("sum", "xs:decimal", facet("totalDigits", 18) + facet("fractionDigits", 5)),
    bits: restrict("bits", "xs:int", facet("enumeration", 8, 16)),
    size: restrict("size", "xs:string", facet("enumeration", "S", "L")),
  };
  const attributes = Object.keys(types).map((name) => attribute(name, name)).join("");
  const children = sequence(
    element("line", "text", 'maxOccurs="7"'),
    element("price", "Price", 'maxOccurs="unbounded"'),
    `<xs:choice>${element("a", "xs:int", 'minOccurs="2" maxOccurs="3"')}<xs:sequence/></xs:choice>`,
  );
  const price = derive("Price", "extension", "sum", "", "simple");
  assertEquals(
    await docsOf(Object.values(types).join("") + price + complex("r", children + attributes)),
    {
      text: "1 to 35 characters.",
      code: "1 to 3 characters. Pattern: `[A-Z]+` or `\\d`.",
      hash: "Exactly 20 bytes.",
      pair: "At least 2 items.",
      part: "Above 0 and at most 1.",
      half: "Above 0 and below 0.5.",
      sum: "At most 18 digits, and at most 5 after the point.",
      bits: "One of `8`, `16`.",
      line: "1 to 7 items. / Each item: 1 to 35 characters.",
      price: "At least 1 item.",
      value: "At most 18 digits, and at most 5 after the point.",
      a: "At most 3 items.",
    },
  );
});

Deno.test("structured annotations read as sentences", async () => {
  const annotations = {
    defined: `<c:Component xmlns:c="urn:c"><c:Kind>BBIE</c:Kind><c:Examples>2.1</c:Examples>
      <c:Definition>The version</c:Definition><c:Cardinality>0..1</c:Cardinality>
      <c:AlternativeBusinessTerms>Release</c:AlternativeBusinessTerms></c:Component>`,
    listed: "<Owner>Sales</Owner><!-- a remark --><Empty/><Since>2020</Since>",
    marked: "Do <b>not</b> use.",
    html: "<p>One.</p><p>Two <i>more</i>.</p>",
  };
  const attributes = Object.entries(annotations).map(([name, text]) =>
    `<xs:attribute name="${name}"><xs:annotation><xs:documentation>${text}` +
    "</xs:documentation></xs:annotation></xs:attribute>"
  );
  assertEquals(await docsOf(complex("r", attributes.join(""))), {
    defined: "The version. Also called: Release. Example: 2.1.",
    listed: "Owner: Sales. Since: 2020.",
    marked: "Do not use.",
    html: "One. / Two more.",
  });
});
