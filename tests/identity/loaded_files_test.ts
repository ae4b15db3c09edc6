// Each way to link, in a file that is loaded, edited and saved.

import { assertEquals, assertMatch, assertThrows } from "@std/assert";
import * as x from "@graft/xml";
import { testBoth } from "./people.ts";

testBoth("a loaded page keeps its IDs when another is edited", ({ book, make }) => {
  const page = "<r><p id='0' to='1'/><p id='1'/></r>";
  const file = x.load(book, `<book>${page}${page}</book>`);
  const { all } = file.value.pages[1];
  all[1] = make({ ...all[1], n: "copy" });
  assertEquals(file.save(), `<book>${page}${page.replace("id='1'", "id='1' n='copy'")}</book>`);
  all[0].to = file.value.pages[0].all[0];
  assertThrows(() => file.save(), x.XmlError, "not written with an ID in this r");
}, { isScoped: true });

testBoth("a loaded reference to an object from resolve stays", ({ page, make }) => {
  const xml = "<r><p id='a' to='far'/></r>";
  const file = x.load(page, xml, { resolve: (id) => make({ id }) });
  file.value.all[0].n = "Ann";
  assertMatch(file.save(), /^<r><p id='a' (n='Ann' to='far'|to='far' n='Ann')\/><\/r>$/);
});

Deno.test("loaded text stays, and a link with a suffix follows its target's ID", () => {
  const paint = x.model("g", { id: x.attribute("id", x.id()) });
  const svg = x.model("svg", {
    fills: x.elements("f", x.ref(paint, { prefix: "url(#", suffix: ")", orText: true })),
    paint: x.element(paint),
  });
  const xml = "<svg><f>url(#a)</f><f>url(#gone)</f><g id='a'/></svg>";
  const file = x.load(svg, xml);
  file.value.paint.id = "b";
  assertEquals(file.save(), xml.replace("#a", "#b").replace("'a'", "'b'"));
  file.value.paint.id = "gone";
  assertThrows(() => file.save(), x.XmlError, "text that would read as a link");
});

Deno.test("a loaded shared object gains a reference with its prefix", () => {
  const tag = x.model("t", {}, { shared: { id: "id", ref: "href", prefix: "#" } });
  const kept = "<t id='a'/><t href='#a'/><t id='b'/>";
  const file = x.load(x.model("r", { all: x.elements(tag) }), `<r>${kept}</r>`);
  file.value.all.push(file.value.all[0]);
  assertEquals(file.save(), `<r>${kept}<t href='#a'/></r>`);
});

Deno.test("a loaded path from the root follows an insertion", () => {
  const item = x.model("i", { n: x.attribute("n", x.integer()) });
  const model = x.model("r", { to: x.attribute("to", x.pathRef(item)), all: x.elements(item) });
  const file = x.load(model, "<r to='//@i.0'><new/><i n='1'/></r>");
  file.value.all.unshift({ n: 0 });
  assertEquals(file.save(), "<r to='//@i.1'><new/><i n='0'/><i n='1'/></r>");
});

Deno.test("a loaded relative path follows an insertion", () => {
  const item = x.model("i", { n: x.attribute("n", x.integer()) }, {
    shared: x.sharedByPath("ref"),
  });
  const model = x.model("r", { all: x.elements(item), best: x.element("best", item) });
  const file = x.load(model, "<r><i n='1'/><best ref='../i'/></r>");
  file.value.all.unshift({ n: 0 });
  assertEquals(file.save(), "<r><i n='0'/><i n='1'/><best ref='../i[2]'/></r>");
});
