import * as x from "@graft/xml";
import { generate } from "@graft/xml/schema";
import { assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import { testClean } from "../clean.ts";
import { complex, modelFor, roundTrip, schema } from "../modules.ts";
import { constraint, key, keyref, MANY, sequence } from "../parts.ts";

const attribute = (name: string, type = "string") =>
  `<xs:attribute name="${name}" type="xs:${type}"/>`;
const list = (name: string, type: string) => `<xs:element name="${name}" type="${type}" ${MANY}/>`;
const ITEM = `<xs:complexType name="Item">${attribute("k", "int")}${
  attribute("to", "int")
}</xs:complexType>`;

const SCHEMAS = {
  ids: schema(complex(
    "r",
    sequence(
      complex("a", attribute("id", "ID") + attribute("all", "IDREFS"), MANY),
      complex("b", sequence('<xs:element name="id" type="xs:ID"/>', list("to", "xs:IDREF")), MANY),
      list("mark", "xs:ID"),
    ),
  )),
  shared: schema(
    ITEM + complex(
      "r",
      sequence(
        list("cat", "Item"),
        list("dog", "Item"),
        list("walk", "Item"),
        list("plain", "Item"),
      ),
      "",
      key("cats", "cat", "@k") + key("dogs", "dog", "@k") + keyref("dogs", "walk | cat", "@to"),
    ),
  ),
  children: schema(complex(
    "r",
    sequence(
      complex("user", sequence('<xs:element name="name" type="xs:string"/>'), MANY),
      complex("post", sequence(list("by", "xs:string"), complex("editor", attribute("is"))), MANY),
      list("admin", "xs:string"),
    ),
    "",
    constraint("unique", "users", ".//user", ["name"]) + keyref("users", "post", "by") +
      constraint("keyref", "editors", "post", ["editor/@is"], "users") +
      constraint("keyref", "admins", "admin", ["."], "users"),
  )),
};

Deno.test("ID, IDREF and IDREFS become links, in attributes and in elements", async () => {
  const { a: [a], b: [b], mark: [mark] } = await roundTrip(
    SCHEMAS.ids,
    '<r><a id="a" all="b a m"/><b><id>b</id><to>a</to></b><mark>m</mark></r>',
  );
  [b, a, mark].forEach((target, i) => assertStrictEquals(a.all[i], target));
  assertStrictEquals(b.to[0], a);
});

Deno.test("an IDREF stays text in a schema that has no ID", async () => {
  const model = await modelFor(schema(complex("r", attribute("to", "IDREF"))));
  assertEquals(x.deserialize(model, '<r to="a"/>'), { to: "a" });
});

Deno.test("each key has its own IDs, even where the elements share a type", async () => {
  const { cat, dog, walk, plain } = await roundTrip(
    SCHEMAS.shared,
    '<r><cat k="1" to="1"/><dog k="1"/><walk to="01"/><plain k="1" to="9"/><plain k="1"/></r>',
  );
  assertStrictEquals(walk[0].to, dog[0]);
  assertStrictEquals(cat[0].to, dog[0]);
  assertEquals(plain, [{ k: 1, to: 9 }, { k: 1 }]);
  const model = await modelFor(SCHEMAS.shared);
  assertThrows(() => x.deserialize(model, '<r><walk to="2"/></r>'), x.XmlError, 'reference "2"');
});

Deno.test("a key's field may be a child, and a keyref's may lie deeper or be the text", async () => {
  const { user: [user], post: [post], admin } = await roundTrip(
    SCHEMAS.children,
    '<r><user><name>al</name></user><post><by>al</by><editor is="al"/></post><admin>al</admin></r>',
  );
  for (const link of [post.by[0], post.editor.is, admin[0]]) assertStrictEquals(link, user);
});

Deno.test("a constraint that does not hold for the whole document is named and not linked", async () => {
  const items = sequence(list("item", "Item"));
  const cases = [
    [
      complex("r", sequence(complex("box", items, MANY, key("k", "item", "@k")))),
      '<r><box><item k="1"/></box><box><item k="1"/></box></r>',
      'it holds within each "box", and a document may have several, which needs scopedKeys or --scoped-keys',
    ],
    [
      complex("r", items, "", key("k", "item", "@k", "@to")),
      '<r><item k="1" to="1"/><item k="1" to="2"/></r>',
      "it has more than one field",
    ],
    [
      complex("r", sequence(list("name", "xs:QName")), "", key("k", "name", ".")),
      '<r><name xmlns:p="urn:a">p:n</name><name xmlns:p="urn:b">p:n</name></r>',
      "its field is a name, whose prefix may vary",
    ],
    [
      `<xs:complexType name="Box">${items}</xs:complexType>` +
      complex("r", sequence(list("a", "Box"), list("b", "Box")), "", key("k", "a/item", "@k")),
      '<r><a><item k="1"/></a><b><item k="1"/></b></r>',
      '"item" also occurs where it does not apply',
    ],
  ];
  for (const [body, xml, reason] of cases) {
    await roundTrip(schema(ITEM + body), xml);
    const { notices } = await generate(schema(ITEM + body));
    assertEquals(notices.map(({ message }) => message), [
      `Cannot link the key "k": ${reason}; its values stay as they are`,
    ]);
  }
});

Deno.test("a key takes the place of an ID only if no IDREF could need that ID", async () => {
  const xsd = (type: string) =>
    schema(complex(
      "r",
      sequence(complex("a", attribute("id", "ID") + attribute("k") + attribute("to", type), MANY)),
      "",
      key("k", "a", "@k") + (type === "string" ? keyref("k", "a", "@to") : ""),
    ));
  for (const [type, to] of [["string", "key"], ["IDREF", "id"]]) {
    const { a: [a] } = await roundTrip(xsd(type), `<r><a id="id" k="key" to="${to}"/></r>`);
    assertStrictEquals(a.to, a);
  }
});

testClean("modules with links pass deno fmt, lint and check", async () => {
  const sources: Record<string, string> = {};
  for (const [name, xsd] of Object.entries(SCHEMAS)) {
    sources[`${name}.ts`] = (await generate(xsd)).source;
  }
  return sources;
});
