import { assert, assertEquals, assertRejects, assertStrictEquals, assertThrows } from "@std/assert";
import * as x from "@graft/xml";
import { streamed } from "../../identity/people.ts";
import {
  assertRefuses,
  assertRewrites,
  assertUnwritable,
  assertWrites,
  checkRead,
} from "../../ways_in.ts";

type Book = { name?: string; see?: Book; cover?: Book; books: Book[] };

function bookModel(options?: { prefix?: string; name?: string }): x.Model<Book> {
  const book: x.Model<Book> = x.model("b", {
    name: x.attribute("name", x.string()).optional(),
    see: x.attribute("see", x.pathRef(() => book, options)).optional(),
    cover: x.element("c", () => book).optional(),
    books: x.elements(() => book),
  });
  return book;
}
const book = bookModel();
const named = bookModel({ prefix: "#", name: "name" });

Deno.test("paths go forward, backward, to a single child and to the root", async () => {
  const xml = '<b see="//@b.1/@c"><b see="/"/><b><c see="//@b.0"/></b></b>';
  await checkRead(book, xml, (root) => {
    assertStrictEquals(root.see, root.books[1].cover);
    assertStrictEquals(root.books[0].see, root);
    assertStrictEquals(root.see!.see, root.books[0]);
  });
  await assertRewrites(book, xml);
});

Deno.test("paths are worked out again after an insertion", async () => {
  const root = x.deserialize(book, '<b see="//@b.0/@b.0"><b><b/></b></b>');
  root.books[0].books.unshift({ books: [] });
  root.books.unshift({ books: [] });
  await assertWrites(book, root, '<b see="//@b.1/@b.1"><b/><b><b/><b/></b></b>');
});

Deno.test("a step by name finds its object, whatever the name and however often it occurs", () => {
  const names = ["A", "A", "A.1", "a/b c", "@b.0", "100%", "é#", "__proto__", "7", undefined, ""];
  const books: Book[] = names.map((name) => ({ name, books: [{ name: "x", books: [] }] }));
  for (const each of books) each.see = each.books[0];
  const xml = x.serialize(named, { books });
  assertEquals(
    Array.from(xml.matchAll(/see="#\/\/(.*?)\/x"/g), (match) => match[1]),
    [
      "A",
      "A.1",
      "A%2E1",
      "a%2Fb%20c",
      "%40b%2E0",
      "100%25",
      "é%23",
      "__proto__",
      "7",
      "@b.9",
      "@b.10",
    ],
  );
  assert(x.deserialize(named, xml).books.every(({ see, books }) => see === books[0]));
});

Deno.test("the children of an XMI element are roots, each with its number", async () => {
  const several = x.model("XMI", { roots: x.elements(book) });
  const xml = '<XMI><b see="/1/@b.0"/><b see="/0"><b/></b></XMI>';
  await checkRead(several, xml, ({ roots }) => assertStrictEquals(roots[0].see, roots[1].books[0]));
  await assertRewrites(several, xml);
});

Deno.test("a path that leads nowhere is a located issue", async () => {
  const reasons = {
    "//@b.3": 'the element "b" has no "@b.3"',
    "//Emma": 'the element "b" has no "Emma"; for steps by name, give pathRef the option name',
    "/2": 'the document has no root "2"',
    "//@new.0": 'it leads to the element "new", which holds no object',
    "b.xmi#//@b.0": "it is in another file; use loadAll, resolve or orText",
  };
  for (const [path, reason] of Object.entries(reasons)) {
    await assertRefuses(book, `<b see="${path}"><new/><b/></b>`, [
      `dangling-reference /b/@see 1:4 Cannot resolve reference "${path}": ${reason}`,
    ]);
  }
  await assertRefuses(named, '<b see="//@b.0"/>', [
    'invalid-value /b/@see 1:4 Cannot read "//@b.0": expected a path that begins with "#/"',
  ]);
});

const item = x.model("i", {});
const shelf = x.model("r", {
  one: x.attribute("one", x.pathRef(item)).optional(),
  many: x.attribute("many", x.list(x.pathRef(item, { orText: true }))).optional(),
  items: x.elements(item),
  other: x.element(x.model("o", {})).optional(),
});

Deno.test("a path to an object of another model is refused, both ways", async () => {
  await assertRefuses(shelf, '<r one="//@o"><o/></r>', [
    'wrong-type /r/@one 1:4 Cannot resolve reference "//@o": it leads to an o, not an i',
  ]);
  const other = {};
  await assertUnwritable(shelf, { one: other, other, items: [] }, [
    "wrong-type /r/@one Cannot refer to the i: that object is written as an o",
  ]);
});

Deno.test("an object outside the document has no path, and can only be omitted", async () => {
  const [inside, outside] = [{}, {}];
  const value = { one: outside, many: [outside, inside], items: [inside] };
  for (const options of [{}, { outside: "keep" } as const]) {
    await assertUnwritable(shelf, value, [
      "dangling-reference /r/@one Cannot refer to the i: that object is not written in the document, so it has no path",
    ], options);
  }
  await assertWrites(shelf, value, '<r many="//@i.0"><i/></r>', { outside: "omit" });
});

Deno.test("with orText, what is no path to such an object stays text", async () => {
  const xml = '<r many="//@i.0 //@i.1 b.xmi#//@i.0 red"><i/></r>';
  await checkRead(
    shelf,
    xml,
    ({ many }) => assertEquals(many, [{}, "//@i.1", "b.xmi#//@i.0", "red"]),
  );
  await assertRewrites(shelf, xml);
  await assertUnwritable(shelf, { many: ["//@i.0"], items: [{}] }, [
    'invalid-value /r/@many Cannot write text that would read as a link to the i "//@i.0": give the object itself',
  ]);
});

Deno.test("a path leads into and out of an object with hooks", async () => {
  class Box {
    books: Book[] = [];
    readXml(reader: x.XmlReader, graph: x.ReadGraph) {
      for (const _ of reader.children("b")) this.books.push(graph.read(book));
    }
    writeXml(_writer: x.XmlWriter, graph: x.WriteGraph) {
      for (const each of this.books) graph.write(book, each);
    }
  }
  const model = x.model("r", { book: x.element(book), box: x.element(x.model("box", Box)) });
  const xml = '<r><b see="//@box/@b.1"/><box><b/><b see="//@b"/></box></r>';
  await checkRead(model, xml, ({ book, box }) => {
    assertStrictEquals(book.see, box.books[1]);
    assertStrictEquals(book.see!.see, book);
  });
  await assertRewrites(model, xml);
});

Deno.test("records and lazy lists have no paths from the root, and say so", async () => {
  const records = x.deserializeEach(book, new Blob(['<all><b see="/"/></all>']).stream());
  await assertRejects(() => Array.fromAsync(records), x.XmlError, "cannot be followed in a record");
  const one = {};
  await assertRejects(
    () => streamed(shelf, { one, items: [one].values() }),
    x.XmlError,
    "Cannot write a reference by path: the graph has a list that is not an array",
  );
});

Deno.test("50,000 paths, and one of 9,000 steps, round-trip", () => {
  const books: Book[] = Array.from({ length: 50_000 }, () => ({ name: "same", books: [] }));
  books.forEach((each, i) => each.see = books[i + 1]);
  const deep: Book = { books: [] };
  for (let last = deep, i = 0; i < 9000; i++) deep.see = last = last.cover = { books: [] };
  const options = { limits: { depth: 10_000 } };
  for (const model of [book, named]) {
    const wide = x.deserialize(model, x.serialize(model, { books })).books;
    assert(wide.every((each, i) => each.see === wide[i + 1]));
    const { see, cover } = x.deserialize(model, x.serialize(model, deep), options);
    assert(see && !see.cover && cover!.cover);
  }
});

Deno.test("a very long path fails with a short message", () => {
  const xml = `<b see="/${"/@b.0".repeat(200_000)}"/>`;
  assert(assertThrows(() => x.deserialize(book, xml), x.XmlError).message.length < 500);
});
