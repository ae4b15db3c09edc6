import { assertEquals, assertStrictEquals } from "@std/assert";
import * as x from "@graft/xml";

Deno.test("el turns numbers and booleans into attributes, and leaves out undefined", () => {
  const element = x.el("a", { n: 0, on: false, none: undefined, s: "<" });
  assertEquals(x.stringifyTree(element), '<a n="0" on="false" s="&lt;"/>');
});

Deno.test("el flattens content, keeps zero, and leaves out null, undefined and false", () => {
  const element = x.el("a", "<b/>", [0, [x.el("c"), null]], undefined, false, {
    type: "cdata",
    text: "d",
  });
  assertEquals(x.stringifyTree(element), "<a>&lt;b/&gt;0<c/><![CDATA[d]]></a>");
});

Deno.test("el tells a first child from attributes, even one called type", () => {
  assertEquals(x.stringifyTree(x.el("input", { type: "text" })), '<input type="text"/>');
  assertEquals(x.stringifyTree(x.el("a", { type: "element" })), '<a type="element"/>');
  assertEquals(x.stringifyTree(x.el("a", { type: "comment", text: "c" })), "<a><!--c--></a>");
});

Deno.test("a qualified name declares its namespace once, and a string inherits the default", () => {
  const [d, p, none] = [x.namespace("urn:d"), x.namespace("urn:p", "p"), x.namespace("")];
  assertEquals(
    x.stringifyTree(x.el(d("a"), x.el("b"), x.el(p("c"), x.el(p("c"))), x.el(none("e")))),
    '<a xmlns="urn:d"><b/><p:c xmlns:p="urn:p"><p:c/></p:c><e xmlns=""/></a>',
  );
});

Deno.test("append adds at the end, in place, however many there are", () => {
  const { root } = x.parseTree("<a><b/></a>");
  assertStrictEquals(x.append(root, "t", [x.el("c")]), root);
  assertEquals(x.stringifyTree(root), "<a><b/>t<c/></a>");
  assertEquals(x.append(x.el("a"), Array(200_000).fill("t")).children.length, 200_000);
});
