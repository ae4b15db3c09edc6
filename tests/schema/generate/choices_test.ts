import * as x from "@graft/xml";
import { generate, validate } from "@graft/xml/schema";
import { assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { testClean } from "../clean.ts";
import { complex, modelFor, roundTrip, schema, XSI } from "../modules.ts";
import { choice, derive, element, MANY, sequence } from "../parts.ts";

const [a, b, c, d] = [..."abcd"].map((name) => element(name));
const optional = (group: string) => group.replace(/^<xs:\w+/, '$& minOccurs="0"');
const root = (content: string) => schema(complex("r", content));

Deno.test("writing both branches of a choice, or neither, is refused", async () => {
  const xsd = root(choice(a, b));
  assertEquals(await roundTrip(xsd, "<r><b>1</b></r>"), { b: "1" });
  const model = await modelFor(xsd);
  const refusal = (value: object) => {
    const { code, path, issues } = assertThrows(() => x.serialize(model, value), x.XmlError);
    return [code, path, issues[0].message];
  };
  assertEquals(refusal({ a: "1", b: "2" }), [
    "invalid-value",
    "/r",
    'Cannot write the r: it has "a" and "b"; expected "a", or "b"',
  ]);
  assertEquals(refusal({}), [
    "missing-value",
    "/r",
    'Cannot write the r: it has no part of its choice; expected "a", or "b"',
  ]);
});

const CONTENTS = [
  choice(a, b, c),
  optional(choice(a, b)),
  choice(sequence(a, optional(b)), sequence(c, d)),
  choice(sequence(a, b), sequence(c, b)),
  choice(a, choice(b, optional(c))),
  sequence(choice(a, b), choice(c, d)),
  sequence(a, optional(sequence(b, choice(c, d)))),
  choice(sequence(choice(a, b), optional(c)), d),
  optional(`<xs:all>${a}${b}</xs:all>`),
];

Deno.test("a set of fields is written exactly if the schema accepts it", async () => {
  for (const content of CONTENTS) {
    const xsd = root(content);
    const models = [await modelFor(xsd), await modelFor(xsd, { lean: true })];
    const keys = [...(await generate(xsd)).source.matchAll(/^ {2}(\w)\??: string/gm)].map((m) =>
      m[1]
    );
    for (let set = 0; set < 1 << keys.length; set++) {
      const some = keys.filter((_, i) => set & 1 << i);
      const xml = `<r>${some.map((key) => `<${key}>1</${key}>`).join("")}</r>`;
      const value = Object.fromEntries(some.map((key) => [key, "1"]));
      const isValid = await validate(xml, xsd).then(() => true, () => false);
      for (const model of models) {
        if (isValid) assertEquals(contentIn(x.serialize(model, value)), some);
        else assertThrows(() => x.serialize(model, value), x.XmlError, "", xml + content);
      }
    }
  }
});

function contentIn(xml: string): string[] {
  return [...xml.matchAll(/<(\w)>1/g)].map((match) => match[1]);
}

Deno.test("a list counts if it has items, nil counts, and a wildcard allows no field", async () => {
  const many = element("a", "xs:int", 'maxOccurs="unbounded"');
  const model = await modelFor(root(choice(many, element("b", "xs:int", 'nillable="true"'))));
  assertStringIncludes(x.serialize(model, { a: [], b: null }), 'nil="true"');
  assertThrows(() => x.serialize(model, { a: [] }), x.XmlError, "no part");
  assertThrows(() => x.serialize(model, { a: [1], b: null }), x.XmlError, '"a" and "b"');
  await roundTrip(
    root(choice(a, b, '<xs:any namespace="##other" processContents="lax"/>')),
    '<r><z xmlns="urn:z"/></r>',
  );
});

const DERIVED = schema(
  `<xs:complexType name="Base">${choice(a, b)}</xs:complexType>` +
    derive("More", "extension", "Base", choice(c, d)) + complex(
      "r",
      sequence(
        element("one", "Base"),
        choice(element("p", "Base", 'nillable="true"'), element("q")).replace(">", ` ${MANY}>`),
      ),
    ),
);

Deno.test("a subtype has its base's choices and its own, and a nil element needs none", async () => {
  const more = 'xsi:type="More"><a>1</a><c>2</c>';
  const xml = `<r ${XSI}><one ${more}</one><p ${more}</p><p xsi:nil="true"/></r>`;
  const model = await modelFor(DERIVED);
  for (const key of "bd") {
    const read = await roundTrip(DERIVED, xml);
    for (const object of [read.one, read.pOrQ[0]]) {
      object[key] = "3";
      assertThrows(() => x.serialize(model, read), x.XmlError, `and "${key}"`);
      delete object[key];
    }
  }
});

Deno.test("a skeleton takes the first branch of each choice", async () => {
  for (const xsd of CONTENTS.map(root)) {
    const model = await modelFor(xsd);
    for (const value of [x.skeleton(model), x.skeleton(model, { required: true })]) {
      await validate(x.serialize(model, value), xsd);
    }
  }
});

Deno.test("the JSDoc says which fields exclude and need each other", async () => {
  const { source } = await generate(root(choice(sequence(a, optional(b)), c)));
  assertStringIncludes(
    source,
    `  /** Excludes \`c\`. One of \`a\`, \`b\` and \`c\` is required. */
  a?: string;
  /** Excludes \`c\`. Needs \`a\`. One of \`a\`, \`b\` and \`c\` is required. */
  b?: string;
`,
  );
  assertStringIncludes(source, '{ choices: [x.choice(["a", "b?"], "c")] }');
});

testClean(
  "modules with choices pass deno fmt, lint and check, however many there are",
  async () => {
    const named = (count: number, stem: string) =>
      Array.from({ length: count }, (_, i) => element(`${stem}WithALongName${i}`));
    const pairs = [..."abcdefghijklmnopqrstuvwxyz"].map((stem) => choice(...named(2, stem)));
    return {
      "derived.ts": (await generate(DERIVED)).source,
      "wide.ts": (await generate(root(choice(...named(200, "e"))))).source,
      "product.ts": (await generate(root(choice(a, sequence(...pairs))))).source,
    };
  },
);
