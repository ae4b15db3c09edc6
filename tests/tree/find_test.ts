import { assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import * as x from "@graft/xml";

const tree = x.parseTree(
  '<k n="1" xmlns:p="urn:p">a<o><k n="2">b</k><p:k n="3"/></o><!--no--><?no no?>' +
    '<k n="4" xmlns="urn:p"><![CDATA[c]]></k><k n="5"/></k>',
);
const numbers = (match: x.XmlMatch, within: x.XmlTree = tree) =>
  x.findAll(within, match).map(({ attributes }) => attributes.n).join();

Deno.test("a string matches the name as written, in document order, the root included", () => {
  assertEquals([numbers("k"), numbers("p:k"), numbers("z")], ["1,2,4,5", "3", ""]);
});

Deno.test("a qualified name matches by URI, whatever the prefix", () => {
  assertEquals([numbers(x.namespace("urn:p")("k")), numbers(x.namespace("")("k"))], [
    "3,4",
    "1,2,5",
  ]);
  assertEquals(numbers(x.namespace("urn:p")("k"), x.find(tree, "o")), "3");
});

Deno.test("in a tree built by hand, the xmlns attributes around an element give its URI", () => {
  const built = x.el("a", x.el("b", { xmlns: "urn:p" }, x.el("k", { n: 1 })), x.el("k", { n: 2 }));
  assertEquals(numbers(x.namespace("urn:p")("k"), built), "1");
});

Deno.test("find gives the first match itself and looks no further, or gives undefined", () => {
  const seen: string[] = [];
  const found = x.find(tree, ({ name }) => seen.push(name.raw) === 2);
  assertStrictEquals(found, tree.root.children[1]);
  assertEquals([seen, x.find(tree, "z")], [["k", "o"], undefined]);
});

Deno.test("textOf joins text and CDATA at any depth, without comments or instructions", () => {
  assertEquals([x.textOf(tree), x.textOf(x.find(tree, "o")!), x.textOf(x.el("a"))], [
    "abc",
    "b",
    "",
  ]);
});

Deno.test("a name with slashes is a path of children, at any depth unless its start says where", () => {
  const nested = x.parseTree('<k><k n="1"><k n="2"/></k><o><k n="3"/></o></k>');
  assertEquals(
    ["k/k", "/k/k", "./k", "o/k", "/o/k", "./o/k", "k/z"].map((path) => numbers(path, nested)),
    ["1,2", "1", "1", "3", "", "3", ""],
  );
  assertEquals(numbers("o/p:k"), "3");
});

Deno.test("a path that only XPath could read is refused, and not left to find nothing", () => {
  for (const path of ["//k", "o/k[1]", "o/@n", "o/*", "o/", "../k"]) {
    assertThrows(() => x.find(tree, path), TypeError, 'use select from "@graft/xml/xpath"');
  }
});
