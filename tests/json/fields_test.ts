import { assert, assertEquals, assertStrictEquals } from "@std/assert";
import * as x from "@graft/xml";
import { issuesOf, through } from "./through.ts";

const BARE = { declaration: false };

Deno.test("keys are the properties, in their order, whatever the XML looks like", () => {
  const cover = x.model("Cover", { url: x.text(x.string()) });
  const book = x.model("Book", {
    cover: x.element(cover),
    tags: x.elements("Tag", x.string(), { wrapper: ["Meta", "Tags"], attribute: "v" }),
    year: x.attribute("Year", x.integer()),
  });
  const value = { cover: { url: "a.png" }, tags: ["old"], year: 1815 };
  assertEquals(through(book, value, value), value);
});

Deno.test("a missing value is left out, a default is written, and nil is null", () => {
  const row = x.model("row", {
    note: x.element("note", x.string()).optional(),
    size: x.attribute("size", x.integer()).default(3),
    end: x.element("end", x.dateTime()).nullable().optional(),
    cells: x.elements("cell", x.integer()).nullable(),
    tags: x.elements("tag", x.string()).optional(),
  });
  const full = { size: 3, end: null, cells: [1, null] };
  assertEquals(through(row, { end: null, cells: [1, null] } as never, full), full);
  const empty = { size: 3, cells: [], tags: [] };
  assertEquals(through(row, { note: null, tags: [] } as never, empty), empty);
  for (const data of [{}, { note: null, size: null, cells: null, tags: null }]) {
    assertEquals(x.fromJson(row, data), { size: 3, cells: [] });
  }
});

Deno.test("a record is an object, in which __proto__ is an ordinary key", () => {
  const item = x.model("item", { n: x.attribute("n", x.integer()) });
  const stock = x.model("stock", {
    counts: x.record(x.integer(), { wrapper: "counts" }),
    items: x.record(item, { name: "item", key: "key" }),
  });
  const text =
    '{"counts":{"__proto__":1},"items":{"a/b":{"n":2},"__proto__":{"n":3},"$ref":{"n":4}}}';
  const read = x.fromJson(stock, JSON.parse(text));
  assertEquals(Object.keys(read.items), ["a/b", "__proto__", "$ref"]);
  assertStrictEquals(Object.getPrototypeOf(read.items), Object.prototype);
  assertEquals(JSON.stringify(x.toJson(stock, read)), text);
  assertEquals(issuesOf(() => x.fromJson(stock, { counts: { "a b": 1 }, items: { "a/~": {} } })), [
    'invalid-value /counts/a b Cannot read "a b": expected a key that is an XML name',
    'missing-value /items/a~1~0/n Cannot find the required "n" of the item',
  ]);
  assertEquals(issuesOf(() => x.toJson(stock, { counts: { "a b": 1 }, items: {} })), [
    'invalid-value /counts Cannot write "a b": expected a key that is an XML name',
  ]);
});

Deno.test("a converted field has the form of its value before the conversion", () => {
  const user = x.model("user", { id: x.attribute("id", x.id()) });
  const team = x.model("team", {
    leads: x.attribute("leads", x.list(x.ref(user))).convert({
      read: (users) => new Set(users),
      write: (users) => [...users],
    }),
    users: x.elements(user),
  });
  const ines = { id: "ines" };
  const read = through(team, { leads: new Set([ines]), users: [ines] }, {
    leads: ["ines"],
    users: [{ id: "ines" }],
  });
  assert(read.leads.has(read.users[0]));
});

Deno.test("inner XML is its string, and must be well-formed", () => {
  const note = x.model("note", { body: x.innerXml() });
  const value = { body: "Do <b>not</b>" };
  assertEquals(through(note, value, value), value);
  assertEquals(
    issuesOf(() => x.fromJson(note, { body: "<b>" })).map((issue) => issue.slice(0, 60)),
    ['invalid-value /body Cannot read "<b>": it is not well-formed'],
  );
});

Deno.test("mixed content is strings and elements, which keep their namespaces", () => {
  const p = x.model(x.namespace("urn:h")("p"), { parts: x.mixed() });
  const xml = '<p xmlns="urn:h">a<b xmlns="" k="1">c<!--d--><![CDATA[e]]><?f g?></b></p>';
  const value = x.deserialize(p, xml);
  value.parts.push(x.el("i"));
  const read = through(p, value, {
    parts: ["a", {
      name: "b",
      namespace: "",
      attributes: { xmlns: "", k: "1" },
      children: ["c", { comment: "d" }, { cdata: "e" }, { instruction: "f", data: "g" }],
    }, { name: "i", attributes: {}, children: [] }],
  });
  assertEquals(x.serialize(p, read, BARE), xml.replace("</p>", "<i/></p>"));
  assertEquals(issuesOf(() => x.toJson(p, { parts: [{ type: "comment", text: "" } as never] })), [
    "invalid-value /parts/0 Cannot write an object: expected text or an element",
  ]);
});

Deno.test("what rest() keeps goes through JSON, and back to where it stood", () => {
  const list = x.model("list", {
    items: x.elements("item", x.string(), { wrapper: "items" }),
    rest: x.rest(),
  });
  const xml = '<list __proto__="1"><!--first--><items n="2"><item>a</item><odd/>' +
    '<item lang="en">b</item></items></list>';
  const data = JSON.parse(JSON.stringify(x.toJson(list, x.deserialize(list, xml))));
  assertEquals(data.rest.children, [{ comment: "first" }]);
  assertEquals(x.serialize(list, x.fromJson(list, data), BARE), xml);
});

Deno.test("what wildcard() keeps goes through JSON, with the foreign type of an abstract model", () => {
  const part = x.model("part", {
    title: x.element("p", x.string()),
    rest: x.wildcard({ elements: true, types: true }),
  }, { abstract: true });
  x.model("known", {}, { extends: part });
  const xml = '<part xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:f="urn:f" ' +
    'xsi:type="f:Other"><p>a</p><p>b</p></part>';
  const read = x.deserialize(part, xml);
  const again = x.fromJson(part, JSON.parse(JSON.stringify(x.toJson(part, read))));
  assertEquals(again, read);
  assertEquals(x.serialize(part, again), x.serialize(part, read));
  assertEquals(issuesOf(() => x.fromJson(part, { title: "a" })), [
    'unknown-type / Cannot tell the object\'s type: expected "$type" to be "known", but it is missing',
  ]);
});

Deno.test("toJson takes an Input, in which a list may be omitted", () => {
  const post = x.model("post", { tags: x.elements("tag", x.string()) });
  assertEquals(x.toJson(post, {}), { tags: [] });
});

Deno.test("untyped content is checked, and the fault is located inside it", () => {
  const box = x.model("box", { rest: x.rest() });
  const refusal = (rest: unknown) => issuesOf(() => x.fromJson(box, { rest }));
  assertEquals(refusal({ children: ["a", { name: "b", children: [{ name: "c d" }] }] }), [
    'invalid-value /rest/children/1/children/0 Cannot read an object: "c d" is not an XML name',
  ]);
  assertEquals(refusal({ attributes: { k: 1 } }), [
    'invalid-value /rest Cannot read an object: expected a string for the attribute "k"',
  ]);
  assertEquals(refusal({ layout: { places: [null] } }), [
    "invalid-value /rest/layout/places Cannot read an object: expected the layout that toJson gave",
  ]);
  const loop = { ...x.el("a"), children: [] as x.XmlNode[] };
  loop.children.push(loop);
  assertEquals(issuesOf(() => x.toJson(box, { rest: { attributes: {}, children: [loop] } })), [
    "cycle /rest/children/0/children/0 Cannot write an element inside itself",
  ]);
});

Deno.test("a field with the name of one of the form's own keys gets another $", () => {
  const odd = x.model("odd", {
    $ref: x.attribute("a", x.string()),
    $$type: x.attribute("b", x.string()),
    $value: x.attribute("c", x.string()),
  });
  const value = { $ref: "a", $$type: "b", $value: "c" };
  assertEquals(through(odd, value, { $$ref: "a", $$$type: "b", $value: "c" }), value);
});
