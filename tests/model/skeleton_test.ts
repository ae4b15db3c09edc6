import { assertEquals, assertInstanceOf, assertStrictEquals, assertThrows } from "@std/assert";
import * as x from "@graft/xml";
import { Member, member } from "../../examples/family.ts";

Deno.test("a skeleton has every part, and can be written", () => {
  const values = {
    a: x.string(),
    b: x.boolean(),
    c: x.integer(),
    d: x.bigint(),
    e: x.number(),
    f: x.decimal(),
    g: x.dateTime(),
    h: x.isoDate(),
    i: x.isoDateTime(),
    j: x.enumeration(["first", "second"]),
    k: x.base64(),
    l: x.list(x.integer()),
    m: x.custom({ read: (text) => JSON.parse(text), write: JSON.stringify }),
    n: x.qname(),
  };
  const all = x.model(
    "all",
    Object.fromEntries(
      Object.entries(values).map((
        [key, value],
      ) => [key, x.element<unknown>(key, value).optional()]),
    ),
  );
  const r = x.model("r", {
    kind: x.constant("r"),
    n: x.attribute("n", x.integer()).default(3),
    items: x.elements(x.oneOf(all, x.model("other", Date)), { wrapper: "w" }),
  });
  const tree = x.toTree(r, x.skeleton(r));
  assertEquals(tree.root.attributes.n, "3");
  assertEquals(x.find(tree, "all")!.children.map((child) => x.textOf(child as x.XmlElement)), [
    ...["", "false", "0", "0", "0", "0", "1970-01-01T00:00:00.000Z", "1970-01-01"],
    ...["1970-01-01T00:00:00Z", "first", "", "", "0", "xs:anyType"],
  ]);
});

Deno.test("a skeleton stops at recursion, and has its parents set", () => {
  const blank = x.skeleton(member);
  assertInstanceOf(blank, Member);
  assertEquals([blank.notes, blank.children, blank.id, blank.reference], [
    [""],
    [],
    undefined,
    undefined,
  ]);
  type Outer = { inner: { up?: Outer } };
  const outer: x.Model<Outer> = x.model("o", {
    inner: x.element(x.model("i", { up: x.parent(() => outer) })),
  });
  const value = x.skeleton(outer);
  assertStrictEquals(value.inner.up, value);
  assertThrows(() => x.skeleton(x.model("a", {}, { abstract: true })), TypeError, "it is abstract");
});

Deno.test("a skeleton can hold only what is required", () => {
  const part = x.model("part", {
    n: x.attribute("n", x.integer()),
    s: x.text(x.string()).optional(),
  });
  const r = x.model("r", {
    must: x.element("must", part),
    may: x.element("may", part).optional(),
    many: x.elements(part),
    unit: x.attribute("unit", x.string()).default("m"),
  });
  assertEquals(x.skeleton(r, { required: true }), { must: { n: 0 }, many: [], unit: "m" });
});

Deno.test("a skeleton has the types of records, conversions and inner XML", () => {
  const r = x.model("r", {
    m: x.record(x.integer(), { wrapper: "m" }),
    set: x.elements("i", x.integer()).convert({
      read: (list) => new Set(list),
      write: (set) => [...set],
    }),
    body: x.element(x.model("body", { xml: x.innerXml() })),
  });
  assertEquals(x.skeleton(r), { m: {}, set: new Set([0]), body: { xml: "" } });
});

Deno.test("a skeleton that would be huge has optional parts only near its top", () => {
  let model: x.Model<unknown> = x.model("leaf", {});
  for (let level = 0; level < 40; level++) {
    model = x.model("m", { a: x.element("a", model).optional(), b: x.elements("b", model) });
  }
  const xml = x.serialize(model, x.skeleton(model), { declaration: false });
  assertEquals(xml.match(/<[mab]/g)!.length, 2 ** 13 - 1);
});

Deno.test("a bounded skeleton leaves out an optional part that would need its model inside itself", () => {
  let wide: x.Model<unknown> = x.model("leaf", {});
  for (let level = 0; level < 20; level++) {
    wide = x.model("m", { a: x.elements("a", wide), b: x.elements("b", wide) });
  }
  const party: x.Model<unknown> = x.model("party", {
    agent: x.element(x.model("agent", { party: x.element(() => party) })).optional(),
    wide: x.element(wide),
  });
  assertEquals(x.serialize(party, x.skeleton(party)).includes("<agent"), false);
});
