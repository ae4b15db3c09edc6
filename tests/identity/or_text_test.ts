import { assertEquals, assertRejects, assertStrictEquals } from "@std/assert";
import * as x from "@graft/xml";
import { assertRewrites, assertUnwritable, assertWrites, checkRead } from "../ways_in.ts";
import { streamed } from "./people.ts";

const paint = x.model("g", { id: x.attribute("id", x.id()).optional() });
const svg = x.model("svg", {
  fills: x.elements("f", x.ref(paint, { prefix: "url(#", suffix: ")", orText: true })),
  paints: x.elements(paint),
});

Deno.test("text that is no link here stays text, both ways", async () => {
  const texts = ["red", "url(#gone)", "url(b.svg#a)", " url(#a ", ""];
  const fills = texts.map((text) => text ? `<f>${text}</f>` : "<f/>").join("");
  const xml = `<svg><f>url(#a)</f>${fills}<g id="a"/></svg>`;
  await checkRead(svg, xml, ({ fills: [link, ...others], paints }) => {
    assertStrictEquals(link, paints[0]);
    assertEquals(others, texts);
  });
  await assertRewrites(svg, xml);
});

Deno.test("a key that is not in the document keeps its place in a list", async () => {
  const node = x.model("node", { id: x.attribute("id", x.id(x.integer())) });
  const map = x.model("osm", {
    node: x.element(node),
    way: x.elements("nd", x.ref(node, { orText: true }), { attribute: "ref", wrapper: "way" }),
  });
  const xml = '<osm><node id="1"/><way><nd ref="1"/><nd ref="999"/><nd ref="x"/></way></osm>';
  await checkRead(map, xml, ({ way }) => assertEquals(way, [{ id: 1 }, "999", "x"]));
  await assertRewrites(map, xml);
  await assertUnwritable(map, { node: { id: 1 }, way: ["01"] }, [
    'invalid-value /osm/way/nd/@ref Cannot write text that would read as a link to the node "01": give the object itself',
  ]);
});

Deno.test("text that would read as a link is refused, also before a lazy list", async () => {
  const value = { fills: ["url(#a)"], paints: [{ id: "a" }] };
  const message =
    'Cannot write text that would read as a link to the g "a": give the object itself';
  await assertUnwritable(svg, value, [`invalid-value /svg/f ${message}`]);
  const lazy = () => streamed(svg, { fills: value.fills.values(), paints: value.paints.values() });
  await assertRejects(lazy, x.XmlError, message);
});

Deno.test("a new ID does not turn text into a link", async () => {
  const expected = '<svg><f>url(#id1)</f><g id="id2"/></svg>';
  await assertWrites(svg, { fills: ["url(#id1)"], paints: [{}] }, expected);
  const lazy = { fills: ["url(#id1)"].values(), paints: [{}].values() };
  assertEquals(await streamed(svg, lazy), expected);
});

Deno.test("resolve is asked before a reference stays text", () => {
  const far = { id: "far" };
  const { fills } = x.deserialize(svg, "<svg><f>url(#far)</f><f>url(#no)</f></svg>", {
    resolve: (id) => id === "far" ? far : undefined,
  });
  assertEquals(fills, [far, "url(#no)"]);
});
