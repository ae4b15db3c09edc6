import * as x from "@graft/xml";
import { generate, validate } from "@graft/xml/schema";
import { assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import { testClean } from "../clean.ts";
import { complex, modelFor, roundTrip, schema } from "../modules.ts";
import { attribute, element, facet, key, keyref, MANY, restrict, sequence } from "../parts.ts";

const TYPES = restrict("Collapsed", "xs:string", facet("whiteSpace", "collapse")) +
  restrict("Padded", "xs:integer", facet("pattern", "\\d+"));

function keyed(type: string, refType = type): string {
  return schema(
    TYPES + complex(
      "r",
      sequence(complex("a", attribute("k", type), MANY), element("to", refType, MANY)),
      "",
      key("k", "a", "@k") + keyref("k", "to", "."),
    ),
  );
}

const document = (keys: readonly string[], refs: readonly string[]) =>
  `<r>${keys.map((k) => `<a k="${k}"/>`).join("")}${
    refs.map((to) => `<to>${to}</to>`).join("")
  }</r>`;

/** For each type, some different keys, and a reference to each. */
const KEYS = {
  "xs:decimal": [["5", "50", "0", "-.5", "0.05"], ["5.0", "+050.", "0.0", " -0.50 ", ".050"]],
  "xs:double": [["50", "INF", "5"], ["5e1", "INF", "5.0"]],
  "xs:hexBinary": [["0a", "0B"], ["0A", "0b"]],
  "xs:token": [["a b", "ab"], [" a\n b", "ab "]],
  Collapsed: [["a  b"], [" a b"]],
  Padded: [["007", "70"], ["7", "070"]],
  "xs:string": [["a", " a ", "a "], ["a", " a ", "a "]],
} as const;

for (const [type, [keys, refs]] of Object.entries(KEYS)) {
  Deno.test(`keys of ${type} are compared as the schema does, and keep their spelling`, async () => {
    const [xsd, xml] = [keyed(type), document(keys, refs)];
    await validate(xml, xsd);
    const model = await modelFor(xsd);
    const read = x.deserialize(model, xml);
    assertEquals(read.a, keys.map((k) => ({ k })));
    keys.forEach((_, i) => assertStrictEquals(read.to[i], read.a[i]));
    const written = x.serialize(model, read, { declaration: false });
    assertEquals(written, document(keys, keys));
    await validate(written, xsd);
    assertThrows(() => x.deserialize(model, document([keys[0], refs[0]], [])), x.XmlError, "again");
  });
}

Deno.test("a key that is no string loses the spaces around it, and none is written", async () => {
  const model = await modelFor(keyed("xs:token"));
  assertEquals(x.deserialize(model, document([" a "], [])).a, [{ k: "a" }]);
  assertThrows(() => x.serialize(model, { a: [{ k: " a" }], to: [] }), x.XmlError, "white space");
});

Deno.test("a token with spaces around it finds a key that is a string", async () => {
  const read = x.deserialize(
    await modelFor(keyed("xs:string", "xs:token")),
    document(["a"], [" a "]),
  );
  assertStrictEquals(read.to[0], read.a[0]);
});

Deno.test("a decimal key is a decimal, also when it is new", async () => {
  const model = await modelFor(keyed("xs:decimal"));
  assertThrows(() => x.deserialize(model, document(["."], [])), x.XmlError, "expected a decimal");
  const added = {};
  const written = x.serialize(model, { a: [{ k: "1.0" }, added], to: [added] });
  await validate(written, keyed("xs:decimal"));
});

const PAGES = schema(complex(
  "r",
  sequence(complex(
    "page",
    sequence(complex("cell", attribute("id") + attribute("to"), MANY)),
    MANY,
    key("cells", "cell", "@id") + keyref("cells", "cell", "@to"),
  )),
));

Deno.test("with scopedKeys, a key on a repeating element links within each", async () => {
  const page = '<page><cell id="1" to="2"/><cell id="2"/></page>';
  const options = { scopedKeys: true };
  const read = await roundTrip(PAGES, `<r>${page}${page}</r>`, options);
  for (const { cell } of read.page) assertStrictEquals(cell[0].to, cell[1]);
  assertEquals((await generate(PAGES, options)).notices, []);

  const model = await modelFor(PAGES, options);
  const across = `<r>${page}<page><cell id="1" to="2"/></page></r>`;
  assertThrows(() => x.deserialize(model, across), x.XmlError, "in this page");
  read.page[1].cell[0].to = read.page[0].cell[1];
  assertThrows(() => x.serialize(model, read), x.XmlError, "page");
});

Deno.test("without scopedKeys, such a key's values stay plain", async () => {
  const read = await roundTrip(PAGES, '<r><page><cell id="1" to="1"/></page></r>');
  assertEquals(read, { page: [{ cell: [{ id: "1", to: "1" }] }] });
});

testClean("modules with such keys pass deno fmt, lint and check", async () => {
  const sources = { "pages.ts": (await generate(PAGES, { scopedKeys: true })).source };
  for (const type of Object.keys(KEYS)) {
    Object.assign(sources, { [`${type.slice(3)}.ts`]: (await generate(keyed(type))).source });
  }
  return sources;
});
