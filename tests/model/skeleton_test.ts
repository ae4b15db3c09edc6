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
