// The compiler checks these: `same` fails on inexact types, and so does an unused `@ts-expect-error`.

import { assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import { z } from "zod";
import * as x from "@graft/xml";
import "./types/exact.ts";
import "./types/generics.ts";
import "./types/optional.ts";
import "./types/values.ts";
import { draft, order } from "./types/input.ts";
import { folder, member } from "./types/recursion.ts";
import { same } from "./types/same.ts";

Deno.test("a plain model's type is inferred exactly", () => {
  const tag = x.model("tag", { id: x.attribute("id", x.id(x.integer())) });
  const post = x.model("post", {
    kind: x.constant("post"),
    state: x.attribute("state", x.enumeration(["new", "old"])).default("new"),
    size: x.attribute("size", x.string().check(z.enum(["S", "L"]))).optional(),
    at: x.element("at", x.dateTime()).nullable().optional(),
    scores: x.elements("score", x.number()).nullable(),
    tags: x.elements(tag, { wrapper: "tags" }).optional(),
    main: x.attribute("main", x.ref(tag, { none: "" })).optional(),
    all: x.attribute("all", x.list(x.ref(() => tag))).default([]),
    body: x.mixed(),
  });
  type Tag = { id: number };
  type Post = {
    kind: "post";
    state: "new" | "old";
    size?: "S" | "L";
    at?: Date | null;
    scores: (number | null)[];
    tags?: Tag[];
    main?: Tag;
    all: Tag[];
    body: (string | x.XmlElement)[];
  };
  const value = x.deserialize(post, "<post/>");
  same<typeof value, Post>(true);
  same<x.Infer<typeof post>, Post>(true);
  assertEquals(value, { kind: "post", state: "new", scores: [], all: [], body: [] });
  // @ts-expect-error A value must have the model's type.
  assertThrows(() => x.serialize(tag, { id: "1" }), x.XmlError);
});

Deno.test("a union narrows, and a derived model has its base's fields", () => {
  const a = x.model("a", { k: x.constant("a"), n: x.attribute("n", x.integer()) });
  const b = x.model("b", { k: x.constant("b"), s: x.text(x.string()) }, { extends: a });
  same<x.Infer<typeof b>, { k: "b"; n: number; s: string }>(true);
  const value = x.deserialize(x.oneOf(a, () => b), '<b n="1">t</b>');
  assertEquals(value.k === "b" && value.s, "t");
});

Deno.test("a field that does not suit its class does not compile", () => {
  class Box {
    items: Item[] = [];
  }
  class Item {
    name = "";
    note?: string;
    box!: Box;
  }
  class Point {
    constructor(readonly n: number) {}
  }
  const name = x.attribute("name", x.string());
  const box: x.Model<Box> = x.model("box", Box, { items: x.elements(() => item) });
  const item: x.Model<Item> = x.model("item", Item, {
    name,
    note: x.text(x.string()).optional(),
    box: x.parent(box),
  });
  // @ts-expect-error The value has the wrong type.
  x.model("item", Item, { name: x.attribute("name", x.integer()) });
  // @ts-expect-error The class has no such key.
  x.model("item", Item, { nmae: name });
  // @ts-expect-error The property is required.
  x.model("item", Item, { name: name.optional() });
  // @ts-expect-error The property cannot be null.
  x.model("item", Item, { name: x.element("name", x.string()).nullable() });
  // @ts-expect-error The property is not a list.
  x.model("item", Item, { name: x.elements("name", x.string()) });
  // @ts-expect-error The parent is of another class.
  x.model("item", Item, { box: x.parent(item) });
  // @ts-expect-error A value type is not a field.
  x.model("item", { name: x.string() });
  // @ts-expect-error The model has no such key.
  x.inverse(item, "nmae");
  // @ts-expect-error A constructor with arguments needs `create`.
  x.model("point", Point, { n: x.text(x.integer()) });
  const read = x.deserialize(box, '<box><item name="a"/></box>');
  same<typeof read, Box>(true);
  assertEquals(read.items[0].box === read, true);
});

Deno.test("models that name themselves or each other in getters read and write", () => {
  const xml = '<member id="a"><member id="b" friend="a"/></member>';
  const root = x.deserialize(member, xml);
  assertStrictEquals(root.children[0].parent, root);
  assertStrictEquals(root.fans[0].friend, root);
  assertEquals(x.serialize(member, root, { declaration: false }), xml);

  const files = '<folder name="a"><folder name="b"><file name="c" size="1"/></folder></folder>';
  const top = x.deserialize(folder, files);
  assertStrictEquals(top.entries[0].folder, top);
  assertEquals(x.deserialize(folder, x.serialize(folder, top)), top);
});

Deno.test("a getter is called once, at the model's first use", () => {
  let calls = 0;
  const item = x.model("item", {
    get items() {
      calls++;
      return x.elements(item);
    },
  });
  const special = x.model("special", {}, { extends: item });
  x.serialize(member, { id: "unrelated" });
  assertEquals(calls, 0);
  assertEquals(x.deserialize(item, "<item><item/></item>"), { items: [{ items: [] }] });
  assertEquals(x.deserialize(special, "<special/>"), { items: [] });
  assertEquals(calls, 1);
});

Deno.test("a getter that gives no field is refused at first use", () => {
  const item = x.model("item", {
    get name() {
      return x.string();
    },
  });
  assertThrows(() => x.deserialize(item, "<item/>"), TypeError, 'the field "name" of item');
});

Deno.test("each way of writing takes an Input", async () => {
  const xml = '<order number="1"><line sku="a"><line sku="b"/></line></order>';
  const options = { declaration: false };
  assertEquals(x.serialize(order, draft, options), xml);
  assertEquals(new TextDecoder().decode(x.serializeBytes(order, draft, options)), xml);
  assertEquals(await new Response(x.serializeStream(order, draft, options)).text(), xml);
  assertEquals(x.stringifyTree(x.toTree(order, draft).root), xml);
});
