import { assertEquals, assertStringIncludes } from "@std/assert";
import * as x from "@graft/xml";
import { assertReads, assertRewrites, assertWrites, XSI } from "../../ways_in.ts";

const all = x.model("r", { rest: x.rest() });
const some = x.model("r", {
  a: x.elements("a", x.string()),
  b: x.element("b", x.string()).optional(),
  rest: x.rest(),
});

Deno.test("unknown attributes, elements, comments and instructions go back in place", async () => {
  await assertRewrites(
    some,
    '<r k="1"><x/><a>1</a><y n="2">t<![CDATA[<]]><z/></y><a>2</a><!--c--><?p d?><b/><w/></r>',
  );
  await assertRewrites(some, "<r>one <a>1</a> <x/>t<![CDATA[w]]>o&amp;</r>");
  await assertRewrites(all, "<r> </r>");
  await assertReads(some, "<r>\n  <a>1</a>\n</r>", { a: ["1"] });
});

Deno.test("what followed a list still follows it when the list grows, and new nodes go at the field", async () => {
  const value = x.deserialize(some, "<r><x/><a>1</a><y/></r>");
  value.a.push("2");
  value.b = "";
  value.rest!.children.push(x.el("new"));
  await assertWrites(some, value, "<r><x/><a>1</a><a>2</a><y/><b/><new/></r>");
});

Deno.test("what is on wrappers and value elements is kept, and stays with its item", async () => {
  const p = x.model("p", { id: x.attribute("id", x.id()) });
  const r = x.model("r", {
    people: x.elements(p, { wrapper: "people" }),
    title: x.element("title", x.string()).optional(),
    refs: x.elements("ref", x.ref(p), { attribute: "to" }),
    words: x.elements("w", x.string()),
    rest: x.rest(),
  });
  const head = '<r><people home="a"><p id="a"/><x/><p id="b"/></people><title lang="en">T</title>';
  const [a, b] = ['<ref to="a"/>', '<ref to="b" how="adopted"><note/></ref>'];
  await assertRewrites(r, `${head}${a}${b}<w>s</w><w n="2">s</w></r>`);
  await assertRewrites(r, "<r><people/></r>");
  const value = x.deserialize(r, `${head}${a}${b}</r>`);
  value.refs.reverse();
  await assertWrites(r, value, `${head}${b}${a}</r>`);
});

Deno.test("kept elements go back between the parts of mixed content", async () => {
  const p = x.model("p", { parts: x.mixed(x.model("i", {})), rest: x.rest() });
  await assertRewrites(p, "<p>a<u/>b<i/>c<!--d-->e</p>");
});

Deno.test("kept content keeps its expanded names when the model takes its prefix", async () => {
  const r = x.model(x.namespace("urn:model", "p")("r"), { rest: x.rest() });
  await assertRewrites(
    r,
    '<m:r xmlns:m="urn:model" xmlns:p="urn:kept" p:k="1"><p:e/></m:r>',
    '<p:r xmlns:m="urn:model" xmlns:p="urn:model" xmlns:ns1="urn:kept" ns1:k="1"><p:e xmlns:p="urn:kept"/></p:r>',
  );
  await assertRewrites(
    r,
    '<r xmlns="urn:model" xmlns:p="urn:kept" k="p:T"/>',
    '<r xmlns="urn:model" xmlns:p="urn:kept" xmlns:ns1="urn:model" k="p:T"/>',
  );
});

Deno.test("a prefix that only a kept value uses is still declared", async () => {
  await assertRewrites(all, '<r xmlns:t="urn:t"><f kind="t:Money"/></r>');
  const outer = x.model("o", { r: x.element(all) });
  await assertRewrites(
    outer,
    '<o xmlns:t="urn:t"><r><f>t:Money</f></r></o>',
    '<o><r><f xmlns:t="urn:t">t:Money</f></r></o>',
  );
});

Deno.test("a kept xsi:type without a prefix keeps its default namespace", () => {
  const r = x.model(x.namespace("urn:r", "r")("r"), { rest: x.rest() });
  for (const tail of [' xsi:type="T"/>', '><r:e xsi:type="T"/></r:r>']) {
    const value = x.deserialize(r, `<r:r xmlns:r="urn:r" xmlns="urn:types" ${XSI}${tail}`);
    assertStringIncludes(x.serialize(r, value), 'xmlns="urn:types"');
  }
});

Deno.test("a kept element in no namespace stays there", async () => {
  const r = x.model(x.namespace("urn:r")("r"), { rest: x.rest() });
  await assertRewrites(r, '<r xmlns="urn:r"><x:e xmlns:x="urn:x"><k xmlns=""/></x:e></r>');
  await assertRewrites(
    r,
    '<p:r xmlns:p="urn:r"><k/></p:r>',
    '<r xmlns:p="urn:r" xmlns="urn:r"><k xmlns=""/></r>',
  );
});

Deno.test("a new ID avoids those in kept content", () => {
  const r = x.model("r", { id: x.attribute("id", x.id()).optional(), rest: x.rest() });
  const { rest } = x.deserialize(r, '<r other="id1"><e><f id="id2"/></e></r>');
  assertEquals(x.toTree(r, { rest }).root.attributes.id, "id3");
});

Deno.test("an xsi:type that names the model itself is kept", async () => {
  const shape = x.model("Shape", { rest: x.rest() });
  x.model("Circle", { r: x.attribute("r", x.number()) }, { extends: shape });
  await assertRewrites(shape, `<Shape ${XSI} xsi:type="Shape"/>`);
});

Deno.test("xml:space is inherited, until an element sets it back", async () => {
  const line = x.model("line", { words: x.elements("w", x.string()), rest: x.rest() });
  const poem = x.model("poem", { lines: x.elements(line), rest: x.rest() });
  const xml = (own: string, space: string) =>
    `<poem xml:space="preserve"><line${own}><w>a</w>${space}<w>b</w></line><line> <w/></line></poem>`;
  await assertRewrites(poem, xml("", " "));
  const reset = ' xml:space="default"';
  await assertWrites(poem, x.deserialize(poem, xml(reset, " ")), xml(reset, ""));
});
