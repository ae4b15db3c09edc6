import { assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import * as x from "@graft/xml";

const p = x.namespace("urn:p");

function onRoot(xml: string) {
  const reader = new x.XmlReader(xml);
  while (reader.kind !== "start") reader.next();
  return reader;
}

function nodes(xml: string) {
  const reader = new x.XmlReader(xml);
  const found = [];
  while (reader.next()) {
    const text = reader.kind === "start" ? "" : reader.text();
    found.push([reader.kind, reader.depth, reader.localName, text]);
  }
  return found;
}

Deno.test("the reader gives each node with its kind, depth, name and text", () => {
  assertEquals(nodes('<?xml version="1.0"?>\n<!--c--><a>t<b><![CDATA[<]]></b><?p d?></a>\n<?q?>'), [
    ["comment", 0, "", "c"],
    ["start", 0, "a", ""],
    ["text", 1, "", "t"],
    ["start", 1, "b", ""],
    ["text", 2, "", "<"],
    ["end", 1, "b", ""],
    ["instruction", 1, "p", "d"],
    ["end", 0, "a", ""],
    ["instruction", 0, "q", ""],
  ]);
});

Deno.test("an empty-element tag looks like a start and an end", () => {
  assertEquals(nodes("<a><b/></a>"), nodes("<a><b></b></a>"));
});

Deno.test("before the first node and after the last, the reader is on nothing", () => {
  const reader = new x.XmlReader('<p:a xmlns:p="urn:p" b="1"/>');
  const state = () => [
    reader.kind,
    reader.localName,
    reader.namespace,
    reader.prefix,
    reader.text(),
    reader.attribute("b"),
    reader.attributes(),
  ];
  const nothing = ["none", "", "", "", "", undefined, []];
  assertEquals(state(), nothing);
  assertEquals([reader.next(), reader.next(), reader.next(), reader.next()], [
    true,
    true,
    false,
    false,
  ]);
  assertEquals(state(), nothing);
});

Deno.test("names match by URI, and a plain string means no namespace", () => {
  const reader = onRoot('<q:a xmlns:q="urn:p" xmlns="urn:d" b="1" q:b="2"/>');
  assertEquals([reader.is(p("a")), reader.is("a"), reader.is(p("b")), reader.is("b")], [
    true,
    false,
    false,
    false,
  ]);
  assertEquals([reader.namespace, reader.prefix], ["urn:p", "q"]);
  assertEquals([reader.attribute("b"), reader.attribute(p("b")), reader.attribute("xmlns")], [
    "1",
    "2",
    undefined,
  ]);
  assertEquals(reader.attributes(), [
    { namespace: "", localName: "b", value: "1" },
    { namespace: "urn:p", localName: "b", value: "2" },
  ]);
  assertEquals(["q", "", "z"].map((prefix) => reader.lookupNamespace(prefix)), [
    "urn:p",
    "urn:d",
    undefined,
  ]);
});

Deno.test("a prefixed string is a TypeError, not a name that never matches", () => {
  const reader = onRoot('<a xml:lang="en"/>');
  const message =
    'Cannot use "xml:lang" as an XML name: for a prefixed name, call namespace(uri, prefix)(localName)';
  assertThrows(() => reader.attribute("xml:lang"), TypeError, message);
  assertThrows(() => reader.is("xml:lang"), TypeError, message);
});

Deno.test("text() reads all the text inside, and stops on the end tag, which has the attributes", () => {
  const reader = onRoot('<a n="1">un<a n="2">do</a><!--no--><![CDATA[ne]]></a>');
  assertEquals(reader.text(), "undone");
  assertEquals([reader.kind, reader.depth, reader.attribute("n"), reader.is("a")], [
    "end",
    0,
    "1",
    false,
  ]);
});

Deno.test("skip() moves from a start tag to its end tag, and from nowhere else", () => {
  const reader = onRoot("<a><b><b/>x</b>y</a>");
  reader.next();
  reader.skip();
  reader.skip();
  assertEquals([reader.kind, reader.depth], ["end", 1]);
  reader.next();
  assertEquals(reader.text(), "y");
});

Deno.test("children() stops once on each child, whatever the body reads", () => {
  const bodies: ((reader: x.XmlReader) => unknown)[] = [
    () => {},
    (reader) => reader.next(),
    (reader) => reader.text(),
    (reader) => reader.skip(),
    (reader) => [...reader.children()],
    (reader) => {
      while (reader.next());
    },
    (reader) => {
      for (const _ of reader.children()) break;
    },
  ];
  for (const body of bodies) {
    const reader = onRoot(
      '<a>t<k n="1"><k n="x">t</k><k n="y"/></k><o/><k n="2"/><k n="3"></k></a>',
    );
    const found = [];
    for (const child of reader.children("k")) {
      found.push(child.attribute("n"));
      body(child);
    }
    assertEquals([found, reader.kind, reader.depth], [["1", "2", "3"], "end", 0]);
  }
});

Deno.test("after a loop is left early, the reader can go past that child", () => {
  const reader = onRoot("<a><b/><c/></a>");
  const children = reader.children();
  for (const _ of children) break;
  assertEquals(children.next().done, true);
  assertEquals([reader.next(), reader.next(), reader.localName], [true, true, "c"]);
});

Deno.test("children() of a new reader is the root", () => {
  const reader = new x.XmlReader("<!--c--><a><b/></a>");
  assertEquals(Array.from(reader.children(), ({ localName }) => localName), ["a"]);
});

Deno.test("position() locates a tag, an attribute or text", () => {
  const reader = onRoot('<a><b/>\n<b n="1">t</b></a>');
  while (reader.attribute("n") === undefined) reader.next();
  const at = (path: string, column: number) => ({
    path,
    line: 2,
    column,
    excerpt: `<b n="1">t</b></a>\n${"^".padStart(column)}`,
  });
  assertEquals([reader.position(), reader.position("n"), reader.position("z")], [
    at("/a/b[2]", 1),
    at("/a/b[2]/@n", 4),
    at("/a/b[2]", 1),
  ]);
  reader.next();
  assertEquals(reader.position(), at("/a/b[2]", 10));
});

Deno.test("a reader that failed throws the same error from then on", () => {
  const reader = onRoot("<a>& <b/></a>");
  const error = assertThrows(() => reader.next(), x.XmlError);
  assertStrictEquals(assertThrows(() => reader.next()), error);
  assertStrictEquals(assertThrows(() => reader.skip()), error);
});

Deno.test("two readers that take turns do not disturb each other", () => {
  const readers = ["1", "2"].map((n) => onRoot(`<p:a xmlns:p="urn:${n}"><p:a n="${n}"/></p:a>`));
  for (const reader of readers) reader.next();
  assertEquals(readers.map((reader) => reader.namespace + reader.attribute("n")), [
    "urn:11",
    "urn:22",
  ]);
});
