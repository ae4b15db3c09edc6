import { assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import * as x from "@graft/xml";
import { assertUnchanged, read, refusal, written } from "./written.ts";

const shared = { id: "id", ref: "ref" };
const name = x.attribute("name", x.string());

Deno.test("a subtype that alone is shared is one object in two fields of its base", async () => {
  const party: x.Model<object> = x.model("Party", {});
  x.model("Firm", { name }, { extends: party, shared });
  const deal = x.model("deal", {
    buyer: x.element("buyer", party),
    payer: x.element("payer", party),
  });
  const firm = { name: "F" };
  const { buyer, payer } = read(deal, await written(deal, { buyer: firm, payer: firm }));
  assertEquals(buyer, firm);
  assertStrictEquals(payer, buyer);
});

Deno.test("the members of a union are shared each under its own attribute names", async () => {
  const union = x.oneOf(
    x.model("A", { is: x.constant("a") }),
    x.model("B", { is: x.constant("b") }, { shared }),
    x.model("C", { is: x.constant("c") }, { shared: { id: "key", ref: "see" } }),
  );
  const model = x.model("r", { all: x.elements("item", union) });
  const [b, c] = [{ is: "b" }, { is: "c" }] as const;
  const { all } = read(model, await written(model, { all: [b, c, b, c] }));
  assertEquals([all, all.map((item) => all.indexOf(item))], [[b, c, b, c], [0, 1, 0, 1]]);
});

Deno.test("an id() attribute with the name of shared.id is one attribute", async () => {
  const model = x.model("r", {
    all: x.elements(x.model("p", { id: x.attribute("id", x.id()) }, { shared })),
  });
  const p = { id: "a" };
  const xml = await written(model, { all: [p, p] });
  assertEquals(xml, '<r><p id="a"/><p ref="a"/></r>');
  const { all } = read(model, xml);
  assertEquals(all[0], p);
  assertStrictEquals(all[1], all[0]);
});

Deno.test("a field with the name of shared.ref is refused", () => {
  const model = x.model("p", { ref: x.attribute("ref", x.string()) }, { shared });
  const error = assertThrows(() => x.serialize(model, { ref: "a" }), Error, '"ref"');
  assertEquals(error instanceof TypeError || error instanceof x.XmlError, true);
});

Deno.test("a value's attribute with the name of shared.ref is read as the value", async () => {
  const model = x.model("p", { see: x.element("see", x.string(), { attribute: "ref" }) }, {
    shared,
  });
  assertEquals(read(model, await written(model, { see: "a" })), { see: "a" });
});

Deno.test("a shared object is found by its shared ID, beside a key of its own", async () => {
  const z = x.namespace("urn:z", "z");
  const p = x.model("P", { key: x.element("Key", x.id(x.integer())) }, {
    shared: { id: z("Id"), ref: z("Ref") },
  });
  const model = x.model("r", { all: x.elements(p), best: x.attribute("best", x.ref(p)) });
  const first = read(
    model,
    '<r xmlns:z="urn:z" best="7"><P z:Id="i1"><Key>7</Key></P><P z:Ref="i1"/></r>',
  );
  for (const { all, best } of [first, read(model, await written(model, first))]) {
    assertEquals(all[0], { key: 7 });
    assertStrictEquals(all[1], all[0]);
    assertStrictEquals(best, all[0]);
  }
});

Deno.test("loaded objects keep their IDs beside a new one that was written alone before", async () => {
  const p = x.model("p", { name }, { shared });
  const model = x.model("r", { all: x.elements(p) });
  const loaded = read(model, '<r><p id="id1" name="Ann"/><p id="id2" name="Bob"/></r>');
  const zoe = { name: "Zoe" };
  x.serialize(p, zoe);
  loaded.all.unshift(zoe);
  assertEquals(
    await written(model, loaded),
    '<r><p id="id3" name="Zoe"/><p id="id1" name="Ann"/><p id="id2" name="Bob"/></r>',
  );
});

Deno.test("one attribute that spells references in two ways is a mistake in the model", () => {
  for (const other of [{ ...shared, prefix: "#" }, x.sharedByPath("ref")]) {
    const base: x.Model<object> = x.model("Base", {});
    x.model("A", { is: x.constant("a") }, { extends: base, shared });
    x.model("B", { is: x.constant("b") }, { extends: base, shared: other });
    const model = x.model("r", { all: x.elements(base) });
    assertThrows(() => x.serialize(model, { all: [] }), TypeError, "the same option shared");
  }
});

Deno.test("a scope that is contained twice is two scopes, which share nothing", async () => {
  const item = x.model("item", {}, { shared, idScope: (): x.Model<object> => page });
  const page = x.model("page", { item: x.element(item) });
  const twice = { item: {} };
  await refusal(x.model("r", { pages: x.elements(page) }), { pages: [twice, twice] });
});

Deno.test("a reference to a shared object in a record has its key", async () => {
  const tag = x.model("tag", {}, { shared });
  await assertUnchanged(
    x.model("r", { tags: x.record(tag, { name: "e", key: "key" }) }),
    '<r><e key="a" id="t"/><e key="b" ref="t"/></r>',
  );
});

Deno.test("a shared object in a scope's wrapper is in that scope", async () => {
  const item = x.model("item", {}, { shared, idScope: (): x.Model<object> => page });
  const page = x.model("page", {
    a: x.elements("a", item, { wrapper: "w" }),
    b: x.elements("b", item),
  });
  await assertUnchanged(page, '<page><w><a id="i"/></w><b ref="i"/></page>');
});

Deno.test("a shared object's hook cannot refer to that object as one of another model", async () => {
  const user = x.model("user", { id: x.attribute("id", x.id()).optional() });
  class Note {
    readXml() {}
    writeXml(writer: x.XmlWriter, graph: x.WriteGraph) {
      writer.attribute("by", graph.idOf(user, this as object));
    }
  }
  const model = x.model("r", { note: x.element(x.model("note", Note, {}, { shared })) });
  assertEquals((await refusal(model, { note: new Note() })).code, "wrong-type");
});

Deno.test("a scope that is contained twice cannot reach its IDs through a shared object", async () => {
  for (const sharing of [shared, x.sharedByPath("ref")]) {
    const item: x.Model<object> = x.model("item", { id: x.attribute("id", x.id()) }, {
      idScope: (): x.Model<object> => page,
    });
    const box = x.model("box", { item: x.element(item) }, { shared: sharing });
    const page = x.model("page", {
      to: x.attribute("to", x.ref(item)).optional(),
      box: x.element(box),
    });
    const model = x.model("r", { pages: x.elements(page) });
    const target = { id: "a" };
    const twice = { to: target, box: { item: target } };
    await refusal(model, { pages: [twice, twice] });
    const { pages } = read(model, await written(model, { pages: [twice, { box: twice.box }] }));
    assertStrictEquals(pages[1].box.item, pages[0].to);
  }
});

Deno.test("a base's field keeps the attribute with which its subtype would be referred to", async () => {
  const base: x.Model<object> = x.model("B", { v: x.attribute("ref", x.string()) });
  x.model("S", { v: x.attribute("v", x.string()), s: x.attribute("s", x.string()) }, {
    extends: base,
    shared: { id: "id", ref: "ref" },
  });
  for (const all of [x.elements(base), x.elements("c", base)]) {
    const model = x.model("r", { all });
    const sub = { v: "1", s: "2" };
    const value = { all: [{ v: "a" }, sub] };
    assertEquals(x.deserialize(model, x.serialize(model, value)), value);
    assertEquals((await refusal(model, { all: [sub, sub] })).code, "invalid-value");
  }
});
