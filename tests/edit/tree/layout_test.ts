// Where a save of a tree puts what is new, and what it takes along with what is moved.

import { assertEquals } from "@std/assert";
import * as x from "@graft/xml";
import { changedLines, lines } from "../edited.ts";
import { type At, comment, editedTree } from "./edited.ts";

const SHOP = lines`
  <?xml version='1.0'?>
  <!-- Licence -->
  <shop open = 'yes'>
    <!-- Green -->
    <tea n='1' />
    <jam n='2'
         lid='red'>
      <note>one
  two</note>
    </jam> <!-- Sweet -->

    <!-- Tools -->
    <pot />
    <pot />
    <shelf />
  </shop>
`;

const diff = (edit: (at: At, file: x.LoadedTree) => unknown) =>
  changedLines(SHOP, editedTree(SHOP, edit));

Deno.test("a value changes only its own bytes, and keeps the spelling of its unchanged ends", () => {
  assertEquals(diff((at) => x.setAttribute(at("shop"), "open", "it's")), [
    "-<shop open = 'yes'>",
    "+<shop open = 'it&apos;s'>",
  ]);
  const retyped = (xml: string, text: string) => editedTree(xml, (at) => x.setText(at("a"), text));
  assertEquals(retyped("<a>&#160;1&#160;</a >", "\xa02\xa0"), "<a>&#160;2&#160;</a >");
  assertEquals(retyped("<a><![CDATA[1]]></a>", "<2>"), "<a><![CDATA[<2>]]></a>");
  assertEquals(retyped("<a><!--c-->1<!--d--></a>", "&"), "<a><!--c-->&amp;<!--d--></a>");
  assertEquals(retyped("<a/>", " "), "<a> </a>");
  assertEquals(retyped("<a>\n  <!--c-->\n</a>", ""), "<a><!--c--></a>");
  assertEquals(retyped("<a>\n  <b/>\n</a>", "1"), "<a>1</a>");
});

Deno.test("what is new has its neighbours' indentation, quotes and line ends", () => {
  const cup = () => x.el("cup", { n: 3 }, x.el("handle"));
  assertEquals(diff((at) => x.insert(cup(), { after: at("tea") })), [
    "+  <cup n='3'>",
    "+    <handle />",
    "+  </cup>",
  ]);
  assertEquals(diff((at) => x.append(at("shelf"), x.el("cup"))), [
    "-  <shelf />",
    "+  <shelf>",
    "+    <cup />",
    "+  </shelf>",
  ]);
  assertEquals(
    editedTree("<a>\r\n\t<b/>\r\n</a>", (at) => x.append(at("a"), x.el("c", "1\n2"))),
    "<a>\r\n\t<b/>\r\n\t<c>1\r\n2</c>\r\n</a>",
  );
});

Deno.test("no white space is added or removed where it is text", () => {
  const added = (xml: string) => editedTree(xml, (at) => x.append(at("p"), x.el("n")));
  assertEquals(added("<p>\n  Hi <b/>\n</p>"), "<p>\n  Hi <b/>\n<n/></p>");
  assertEquals(added("<p><b/> <i/></p>"), "<p><b/> <i/><n/></p>");
  assertEquals(
    added('<a xml:space="preserve">\n  <p/>\n</a>'),
    '<a xml:space="preserve">\n  <p><n/></p>\n</a>',
  );
  assertEquals(editedTree("<p>a <b/> c</p>", (at) => x.detach(at("b"))), "<p>a  c</p>");
});

Deno.test("an element is removed with its comments, and a heading stays", () => {
  assertEquals(diff((at) => x.detach(at("tea"))), ["-  <!-- Green -->", "-  <tea n='1' />"]);
  assertEquals(diff((at) => x.detach(at("jam"))).at(-1), "-  </jam> <!-- Sweet -->");
  assertEquals(diff((at) => x.detach(at("pot"))), ["-  <pot />"]);
});

Deno.test("a moved element brings its source and comments, and is indented anew but for its text", () => {
  const saved = editedTree(
    SHOP,
    (at) => x.append(at("shelf"), x.detach(at("jam")), x.detach(at("tea"))),
  );
  assertEquals(saved.slice(saved.indexOf("  <shelf>")).split("\n"), [
    "  <shelf>",
    "    <jam n='2'",
    "         lid='red'>",
    "      <note>one",
    "two</note>",
    "    </jam> <!-- Sweet -->",
    "    <!-- Green -->",
    "    <tea n='1' />",
    "  </shelf>",
    "</shop>",
    "",
  ]);
});

Deno.test("a comment goes directly above its element, and an element above its neighbour's comment", () => {
  const above = (node: x.XmlNode, name: string) =>
    editedTree(SHOP, (at) => x.insert(node, { before: at(name) }));
  assertEquals(above(comment("New"), "tea"), SHOP.replace("<tea", "<!--New-->\n  $&"));
  assertEquals(above(x.el("cup"), "tea"), SHOP.replace("<!-- Green", "<cup />\n  $&"));
  assertEquals(above(comment("New"), "shop"), SHOP.replace("<shop", "<!--New-->\n$&"));
});

Deno.test("the comments beside the root can be changed and removed", () => {
  const licence = (file: x.LoadedTree) => file.value.prolog![1] as x.XmlNode;
  assertEquals(diff((_, file) => x.setText(licence(file), "MIT")), [
    "-<!-- Licence -->",
    "+<!--MIT-->",
  ]);
  assertEquals(diff((_, file) => x.detach(licence(file))), ["-<!-- Licence -->"]);
  assertEquals(
    editedTree(SHOP, (at) => x.insert(comment("End"), { after: at("shop") })),
    `${SHOP}<!--End-->\n`,
  );
});

Deno.test("attributes on lines of their own stay apart in a file that has no lines", () => {
  const input = '<a><b>\n<c\n k="1"\n j="2"/></b></a>';
  const moved = editedTree(input, (at) => x.append(at("a"), x.detach(at("c"))));
  assertEquals(x.find(x.parseTree(moved), "/a/c")!.attributes, { k: "1", j: "2" });
});

Deno.test("an edit that is made directly in the tree's data is saved alike", () => {
  const saved = editedTree("<a k='1'>\n  <b/>\n  <c  />\n</a>", (at) => {
    Object.assign(at("a").attributes, { k: "2" });
    Object.assign(at("a"), { children: [at("c"), at("b")] });
    Object.assign(at("c"), { name: x.el("d").name });
  });
  assertEquals(saved, "<a k='2'>\n  <d  />\n  <b/>\n</a>");
});

Deno.test("the root can be wrapped, or replaced by a child", () => {
  const input = "<!--top-->\n<a  k='1'>\n  <b  j='2'/>\n</a>\n";
  assertEquals(
    editedTree(input, (at, file) => file.value = { root: x.el("all", at("a")) }),
    "<!--top-->\n<all>\n  <a  k='1'>\n    <b  j='2'/>\n  </a>\n</all>\n",
  );
  assertEquals(
    editedTree(input, (at, file) => file.value = { root: at("b") }),
    "<!--top-->\n<b  j='2'/>\n",
  );
});
