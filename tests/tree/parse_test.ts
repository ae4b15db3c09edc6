import { assertEquals } from "@std/assert";
import * as x from "@graft/xml";

/** As plain data, since a tree's attributes have no prototype. */
const plain = (value: unknown) => JSON.parse(JSON.stringify(value));

Deno.test("parseTree keeps names, declarations, white space, CDATA, comments and instructions", () => {
  const tree = x.parseTree(
    '<?xml version="1.0" encoding="UTF-8" standalone="no"?><!--out-->' +
      '<p:a xmlns:p="urn:p" p:n="1"> <b xmlns="urn:d"/><![CDATA[<]]><!--c--><?p d?>t</p:a>',
  );
  assertEquals(plain(tree), {
    declaration: {
      type: "declaration",
      version: "1.0",
      encoding: "UTF-8",
      standalone: "no",
      line: 1,
      column: 1,
      offset: 0,
    },
    prolog: [{ type: "comment", text: "out" }],
    root: {
      type: "element",
      name: { raw: "p:a", local: "a", prefix: "p", uri: "urn:p" },
      attributes: { "xmlns:p": "urn:p", "p:n": "1" },
      children: [
        { type: "text", text: " " },
        {
          type: "element",
          name: { raw: "b", local: "b", uri: "urn:d" },
          attributes: { xmlns: "urn:d" },
          children: [],
        },
        { type: "cdata", text: "<" },
        { type: "comment", text: "c" },
        { type: "text", text: "", instruction: { target: "p", data: "d" } },
        { type: "text", text: "t" },
      ],
    },
  });
});

Deno.test("text that runs through entities is one node", () => {
  const { root } = x.parseTree('<!DOCTYPE a [<!ENTITY e "2">]><a>1&e;&e;&amp;3</a>');
  assertEquals(root.children, [{ type: "text", text: "122&3" }]);
});

Deno.test("toTree gives the tree of what serialize writes, which deserialize reads", () => {
  const order = x.model(x.namespace("urn:o", "o")("order"), {
    id: x.attribute("id", x.id()),
    lines: x.elements("line", x.integer()),
  });
  const value = { id: "a", lines: [1, 2] };
  const tree = x.toTree(order, value);
  assertEquals(x.findAll(tree, "o:line").map(x.textOf), ["1", "2"]);
  assertEquals(x.stringifyTree(tree), x.serialize(order, value));
  assertEquals([x.deserialize(order, tree), x.deserialize(order, tree.root)], [value, value]);
});

Deno.test("toTree is not held to the limits for reading", () => {
  interface Box {
    inner?: Box;
  }
  const box: x.Model<Box> = x.model("a", { inner: x.element(() => box).optional() });
  let value: Box = {};
  for (let i = 1; i < 12_000; i++) value = { inner: value };
  assertEquals(x.findAll(x.toTree(box, value), "a").length, 12_000);
});
