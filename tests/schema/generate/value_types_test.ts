import * as x from "@graft/xml";
import { generate, type GenerateOptions, validate } from "@graft/xml/schema";
import { assertEquals, assertRejects, assertStringIncludes, assertThrows } from "@std/assert";
import * as fc from "fast-check";
import { testClean } from "../clean.ts";
import { complex, modelFor, roundTrip, schema } from "../modules.ts";
import { attribute, derive, element, facet, listOf, restrict, sequence } from "../parts.ts";

const BARE = { declaration: false };

/** A root with one attribute of each type, named a, b, c and so on. */
function holding(types: string[], definitions = ""): string {
  const attributes = types.map((type, i) => attribute("abcdefgh"[i], type));
  return schema(definitions + complex("r", attributes.join("")));
}

function patterned(item: string, ...patterns: string[]): string {
  return holding(["P"], listOf("L", item) + restrict("P", "L", facet("pattern", ...patterns)));
}

Deno.test("a chosen type passes to the derived types that have none of their own", async () => {
  const xsd = holding(
    ["xs:integer", "xs:positiveInteger", "Serial", "xs:int", "xs:short", "xs:decimal", "Serials"],
    restrict("Serial", "xs:nonNegativeInteger") + listOf("Serials", "Serial"),
  );
  const xml = '<r a="12345678901234567890" b="2" c="3" d="4" e="5" f="6.5" g="7 8"/>';
  assertEquals(
    await roundTrip(xsd, xml, { types: { "xs:integer": "bigint", "xs:decimal": "number" } }),
    { a: 12345678901234567890n, b: 2n, c: 3n, d: 4, e: 5, f: 6.5, g: [7n, 8n] },
  );
  const types = { "xs:decimal": "number", "xs:short": "string", Serial: "decimal" } as const;
  assertEquals(
    await roundTrip(xsd, '<r a="1" c="3" d="4" e="05"/>', { types }),
    { a: 1, c: "3", d: 4, e: "05" },
  );
});

Deno.test("the error for an integer that is too large names the option", async () => {
  const model = await modelFor(holding(["xs:integer"]));
  const read = () => x.deserialize(model, '<r a="12345678901234567890"/>');
  assertThrows(read, x.XmlError, "with the option types");
});

Deno.test("a schema's own type is named bare, with its prefix or with its namespace", async () => {
  const xsd = schema(
    restrict("Code", "xs:token", facet("enumeration", "EUR")) +
      derive("Amount", "extension", "xs:decimal", attribute("in", "t:Code"), "simple") +
      complex("r", sequence(element("sum", "t:Amount")) + attribute("at", "xs:dateTime")),
    'targetNamespace="urn:t/1" xmlns:t="urn:t/1"',
  );
  for (const name of ["Amount", "t:Amount", "{urn:t/1}Amount"]) {
    const types = { [name]: "number", Code: "string", "xsd:dateTime": "dateTime" } as const;
    const xml = '<t:r xmlns:t="urn:t/1" at="1970-01-01T00:00:01Z"><sum in="NEW">1.5</sum></t:r>';
    assertEquals(
      x.deserialize(await modelFor(xsd, { types }), xml),
      { at: new Date(1000), sum: { in: "NEW", value: 1.5 } },
    );
  }
});

Deno.test("IDs and references can be left as strings", async () => {
  const xsd = holding(["xs:ID", "xs:IDREF", "xs:IDREFS"]);
  assertEquals(
    await roundTrip(xsd, '<r a="i" b="i" c="i i"/>', { types: { "xs:IDREF": "string" } }),
    { a: "i", b: "i", c: ["i", "i"] },
  );
});

Deno.test("a decimal as a number is always written as a decimal, and reads back", async () => {
  const model = await modelFor(holding(["xs:decimal"]), { types: { "xs:decimal": "number" } });
  const samples = await fc.sample(fc.double({ noNaN: true, noDefaultInfinity: true }), {
    seed: 1,
    numRuns: 300,
  });
  for (const a of [...samples, 0.1, -0, 1e21, 1.5e-7]) {
    const xml = x.serialize(model, { a }, BARE);
    assertEquals(/^<r a="-?\d+(\.\d+)?"\/>$/.test(xml), true, xml);
    assertEquals(x.deserialize(model, xml), { a });
  }
  assertThrows(() => x.serialize(model, { a: NaN }), x.XmlError, "expected a finite number");
  for (const text of ["1e3", "", "0x10", "9".repeat(400)]) {
    assertThrows(() => x.deserialize(model, `<r a="${text}"/>`), x.XmlError, "expected a decimal");
  }
});

Deno.test("a type that the schema lacks, or a value type that does not suit it, is refused", async () => {
  const cases = [
    [
      { "xs:Integer": "bigint" },
      'Cannot choose a value type for "xs:Integer": expected a simple type, such as "xs:integer", ',
    ],
    [
      { "xs:date": "number" },
      'Cannot use "number" as the value type of "xs:date": expected "string", "isoDate"',
    ],
    [{ "xs:int": "toString" }, 'Cannot use "toString" as the value type of "xs:int"'],
    [{ L: "number" }, 'Cannot use "number" as the value type of "L": expected "string"'],
  ] as [GenerateOptions["types"], string][];
  for (const [types, message] of cases) {
    const xsd = holding(["L"], listOf("L", "xs:int"));
    await assertRejects(() => generate(xsd, { types }), RangeError, message);
  }
});

Deno.test("a list with a pattern is written as read, and a new one as the pattern allows", async () => {
  const cases = [
    ["xs:boolean", "[01]( [01])*", "1 0", [false, true], "0 1"],
    ["xs:boolean", "\\c(\\s\\c{1})*", "1 0", [true], "1"],
    ["xs:float", "\\d+\\.\\d{2}( \\d+\\.\\d{2})*", "1.50 2.00", [3, 0.25], "3.00 0.25"],
    ["xs:double", "(\\p{Nd}\\.\\dE-?\\d ?)*", "1.0E3", [250, 0.5], "2.5E2 5.0E-1"],
    ["xs:int", "([0-9-[5]]{3} ?)+", "007 010", [1, 42], "001 042"],
    ["xs:long", "([+\\-][^ .]+ ?)+", "+1 -2", [3n, -4n], "+3 -4"],
  ] as const;
  for (const [item, pattern, text, list, expected] of cases) {
    const xsd = patterned(item, pattern);
    const model = await modelFor(xsd);
    const read = x.deserialize(model, `<r a="${text}"/>`);
    assertEquals(x.serialize(model, read, BARE), `<r a="${text}"/>`);
    read.a.splice(0, Infinity, ...list);
    const written = x.serialize(model, read, BARE);
    assertEquals(written, `<r a="${expected}"/>`);
    await validate(written, xsd);
  }
});

Deno.test("a list that its pattern cannot spell is refused, and never rounded", async () => {
  const model = await modelFor(patterned("xs:double", "\\d\\.\\d", "0"));
  assertEquals(x.serialize(model, { a: [0] }, BARE), '<r a="0"/>');
  assertThrows(() => x.serialize(model, { a: [1.25] }), x.XmlError, "a list that can match");
  assertThrows(() => x.deserialize(model, '<r a="x"/>'), x.XmlError, "expected a number");
});

testClean("modules with helpers pass deno fmt, lint and check, and keep their names", async () => {
  const clashing = schema(complex("decimalNumber", attribute("a", "xs:decimal")));
  const { source } = await generate(clashing, { types: { "xs:decimal": "number" } });
  assertStringIncludes(source, "export default decimalNumber;");
  return {
    "decimal.ts": source,
    "list.ts":
      (await generate(patterned("xs:float", "(\\d+/?\\.\\d{2}\\s*)*", "[$^]  \\p{IsGreek}")))
        .source,
    "date.ts":
      (await generate(holding(["xs:dateTime"]), { types: { dateTime: "dateTime" } })).source,
  };
});
