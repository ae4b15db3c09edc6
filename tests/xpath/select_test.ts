import { assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import * as x from "@graft/xml";
import { select, type SelectedAttribute } from "@graft/xml/xpath";

const XML =
  '<!--top--><shop xmlns="urn:s" xmlns:p="urn:p"><item n="2" p:n="7">te<![CDATA[a]]></item>' +
  '<?go now?><item n="5">jam<!--c--></item><q:box xmlns:q="urn:q"><item xmlns=""/></q:box></shop>';
const tree = x.parseTree(XML);

Deno.test("it gives the tree's own nodes, attributes and values", () => {
  const [first, second] = x.findAll(tree, "item");
  assertStrictEquals(select(tree, "/shop/item[2]")[0], second);
  assertStrictEquals(select(tree, "/")[0], tree);
  assertEquals(select(tree, "//@p:n"), [{
    type: "attribute",
    element: first,
    name: "p:n",
    value: "7",
  }]);
  assertEquals(select(tree, "//comment()"), [tree.prolog![0], second.children[1]] as x.XmlNode[]);
  assertEquals(select(tree, "sum(//@n), name(/*), //item = 'jam', //z"), [7, "shop", true]);
  assertEquals(select(tree, "string(//processing-instruction('go'))"), ["now"]);
});

Deno.test("text and CDATA that stand side by side are one node, which gives all its parts", () => {
  assertEquals(select(tree, "count(//item[1]/text())"), [1]);
  assertEquals(select(tree, "//text()[. = 'tea']"), [...x.find(tree, "item")!.children]);
});

Deno.test("a bare name is in the root's default namespace, and the tree's prefixes are known", () => {
  const count = (path: string, namespaces?: Record<string, string>) =>
    select(tree, `count(${path})`, { namespaces })[0];
  assertEquals(["//item", "//*:item", "//Q{}item", "//q:box", "/*/@*"].map((path) => count(path)), [
    2,
    3,
    1,
    1,
    0,
  ]);
  assertEquals([count("//item", { "": "" }), count("//p:box", { p: "urn:q" })], [1, 1]);
});

Deno.test("an element is the context, and the document around it is in reach", () => {
  const [, second] = x.findAll(tree, "item");
  assertEquals(
    select(second, "string(@n), count(../item), string(preceding-sibling::item), name(/*)"),
    ["5", 2, "tea", "shop"],
  );
  const built = x.el("a", { xmlns: "urn:a" }, x.el("b", "1"));
  assertEquals(select(built, "string(b), string(/a/b)"), ["1", "1"]);
});

Deno.test("a variable's text cannot change the expression", () => {
  const named = (name: string) => select(tree, "//item[. = $name]", { variables: { name } }).length;
  assertEquals([named("jam"), named("' or '1' = '1")], [1, 0]);
});

Deno.test("what it finds can be edited, also in a copy, and it sees the edits", () => {
  const copy = structuredClone(tree);
  x.detach(select<x.XmlNode>(copy, "//item[@n = 2]")[0]);
  const [{ element, name }] = select<SelectedAttribute>(copy, "//@n");
  x.setAttribute(element, name, 9);
  x.insert(x.el("item", { n: 1 }), { before: element });
  assertEquals(select(copy, "//item/@n/string()"), ["1", "9"]);
});

Deno.test("a wrong expression is refused with its place", () => {
  const cases: [string, typeof Error, string, number][] = [
    ["/shop/item[@n = ]", SyntaxError, "the syntax is wrong from here on", 17],
    ["//item/coutn(.)", SyntaxError, "there is no function coutn() that takes these arguments", 8],
    ["/shop/z:item", SyntaxError, 'the document declares no prefix "z"', 7],
    ["//item[@n = $n]", SyntaxError, "$n has no value", 13],
    ["1, upper-case(//item)", TypeError, "a function was given several items", 4],
  ];
  for (const [xpath, kind, reason, at] of cases) {
    const { message } = assertThrows(
      () => select(tree, xpath),
      kind,
      `Cannot evaluate "${xpath}": ${reason}`,
    );
    assertEquals(message.split("\n").slice(1), [
      `  at character ${at}`,
      `    ${xpath}`,
      `    ${"^".padStart(at)}`,
    ]);
  }
  assertThrows(() => select(tree, " "), SyntaxError, "give an XPath");
  assertThrows(() => select(x.loadTree(XML) as never, "/"), TypeError, "such as a file's value");
  assertThrows(() => select(tree, "map { 1: 2 }"), TypeError, "no node, string, number or boolean");
});

Deno.test("it has no function that opens a file or an address", () => {
  const names = "doc doc-available collection uri-collection unparsed-text unparsed-text-lines " +
    "json-doc environment-variable transform load-xquery-module";
  for (const name of names.split(" ")) {
    const call = `${name}('${import.meta.url}')`;
    assertThrows(() => select(tree, call), SyntaxError, `there is no function ${name}()`);
    assertThrows(() => select(tree, `fontoxpath:evaluate("${call}", map {})`), Error, name);
  }
});

Deno.test("many siblings are put in document order, and are all read for their text", () => {
  const numbers = Array.from({ length: 200 }, (_, i) => `${i}`);
  const items = numbers.map((n) => `<b n="${n}" id="i${n}"><c>${n}</c></b>`).join("");
  const wide = x.parseTree(`<r><a>${items}</a><a>${items.replace("<c>199", "<c>x")}</a></r>`);
  const first = x.find(wide, "a")!;
  for (
    const path of [
      "b/@n",
      ".//c",
      "reverse(b)/c",
      "b[@n mod 2 = 1] | b[@n mod 2 = 0]",
      "(b[position() > 70], b)/@n",
      "reverse(.//c)/..",
    ]
  ) {
    assertEquals(select(first, `(${path}) ! string()`), numbers, path);
  }
  assertEquals(
    select(first.children[150] as x.XmlElement, "(. | ../b[3] | ../b[200]) ! string()"),
    ["2", "150", "199"],
  );
  assertEquals(
    select(
      wide,
      "string(//b[@n = 7]/ancestor::a[not(preceding::a)]), deep-equal(//a[1], //a[2]), string(id('i9', /)[1]), (//b)[9] << (//b)[8]",
    ),
    [numbers.join(""), false, "9", false],
  );
});
