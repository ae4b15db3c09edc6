import { assertEquals, assertStrictEquals } from "@std/assert";
import * as x from "@graft/xml";
import { Member, member, sampleFamily } from "../../examples/family.ts";
import { issuesOf, show, through } from "./through.ts";

const BARE = { declaration: false };
const user = x.model("user", { id: x.attribute("id", x.id(x.integer())) });

Deno.test("a family has the IDs that its XML has, and its objects are not changed", () => {
  const family = sampleFamily();
  const read = x.fromJson(member, JSON.parse(JSON.stringify(x.toJson(member, family))));
  assertEquals(family, sampleFamily());
  assertEquals(read, x.deserialize(member, x.serialize(member, sampleFamily())));
  assertEquals(x.toJson(member, new Member(), { newId: () => "new" }), {
    id: "new",
    name: "",
    notes: [],
    children: [],
  });
});

Deno.test("a reference is its target's ID, in that ID's type and with no prefix", () => {
  const team = x.model("team", {
    lead: x.attribute("lead", x.ref(user, { prefix: "url(#", suffix: ")" })),
    all: x.attribute("all", x.list(x.ref(user, { none: "-" }))),
    deputy: x.attribute("deputy", x.ref(user, { none: "0" })),
    seats: x.elements("seat", x.ref(user, { none: "0" })).nullable(),
    users: x.elements(user),
  });
  const one = { id: 7 };
  const value = { lead: one, all: [undefined, one], seats: [null, undefined, one], users: [one] };
  const read = through(team, value, {
    lead: 7,
    all: [null, 7],
    seats: [null, { $ref: null }, 7],
    users: [{ id: 7 }],
  });
  assertEquals(read, value);
  assertStrictEquals(read.all[1], read.users[0]);
});

Deno.test("with orText, a string is always text, and a link has $ref", () => {
  const paint = x.model("paint", { id: x.attribute("id", x.id()) });
  const svg = x.model("svg", {
    fills: x.elements("fill", x.ref(paint, { prefix: "#", orText: true })),
    paints: x.elements(paint),
  });
  const red = { id: "red" };
  const read = through(svg, { fills: ["red", red, "#id1"], paints: [red, {} as never] }, {
    fills: ["red", { $ref: "red" }, "#id1"],
    paints: [{ id: "red" }, { id: "id2" }],
  });
  assertEquals(read.fills[0], "red");
  assertStrictEquals(read.fills[1], read.paints[0]);
});

Deno.test("IDs hold within their idScope, and inverses follow several keys", () => {
  interface Cell {
    id: string;
    from?: Cell;
    to?: Cell;
    edges: Cell[];
  }
  const cell: x.Model<Cell> = x.model("cell", {
    id: x.attribute("id", x.id()),
    from: x.attribute("from", x.ref(() => cell)).optional(),
    to: x.attribute("to", x.ref(() => cell)).optional(),
    edges: x.inverse(() => cell, ["from", "to"]),
  }, { idScope: () => page });
  const page: x.Model<{ cells: Cell[] }> = x.model("page", { cells: x.elements(cell) });
  const book = x.model("book", { pages: x.elements(page) });
  const cells = [{ id: "0" }, { id: "1", from: "0" }, { id: "2", to: "0" }];
  const data = { pages: [{ cells }, { cells }] };
  const read = x.fromJson(book, data);
  for (const { cells: [first, ...others] } of read.pages) {
    assertEquals(first.edges.map((edge) => others.indexOf(edge)), [0, 1]);
  }
  assertEquals(x.toJson(book, read), data);
});

Deno.test("a shared object stands in full once, and then as $ref", () => {
  interface Person {
    spouse?: Person;
  }
  const shared = { id: "Id", ref: "Ref" };
  const person: x.Model<Person> = x.model("person", {
    spouse: x.element("spouse", () => person).optional(),
  }, { shared });
  const xml = '<person Id="a"><spouse Id="b"><spouse Ref="a"/></spouse></person>';
  const read = through(person, x.deserialize(person, xml), {
    $id: "a",
    spouse: { $id: "b", spouse: { $ref: "a" } },
  });
  assertStrictEquals(read.spouse!.spouse, read);
  assertEquals(x.serialize(person, read, BARE), xml);

  const keyed = x.model("k", { key: x.element("key", x.id(x.integer())) }, { shared });
  const plain = x.model("p", { id: x.attribute("Id", x.id(x.integer())) }, { shared });
  const both = x.model("both", { ks: x.elements(keyed), ps: x.elements(plain) });
  const text = '<both><k Id="i1"><key>5</key></k><k Ref="i1"/><p Id="3"/><p Ref="3"/></both>';
  const again = through(both, x.deserialize(both, text), {
    ks: [{ $id: "i1", key: 5 }, { $ref: "i1" }],
    ps: [{ id: 3 }, { $ref: 3 }],
  });
  assertEquals(x.serialize(both, again, BARE), text);
});

Deno.test("$ref has a $type where two members of a union may have one ID", () => {
  const [a, b] = (["a", "b"] as const).map((kind) =>
    x.model(kind, { kind: x.constant(kind) }, { shared: { id: "id", ref: "ref" } })
  );
  const list = x.model("list", { items: x.elements(x.oneOf(a, b)) });
  const { items } = through(
    list,
    x.deserialize(list, '<list><a id="1"/><b id="1"/><b ref="1"/></list>'),
    {
      items: [{ $id: "1", kind: "a" }, { $id: "1", kind: "b" }, { $type: "b", $ref: "1" }],
    },
  );
  assertStrictEquals(items[2], items[1]);
});

Deno.test("a shared object is refused in a second idScope, even if one object is both", () => {
  const pin: x.Model<object> = x.model("pin", {}, {
    shared: { id: "id", ref: "ref" },
    idScope: () => page,
  });
  const page = x.model("page", { pins: x.elements(pin) });
  const album = x.model("album", { pages: x.elements(page) });
  const one = {};
  const both = { pins: [one, one] };
  assertEquals(x.toJson(album, { pages: [both] }), {
    pages: [{ pins: [{ $id: "id1" }, { $ref: "id1" }] }],
  });
  assertEquals(issuesOf(() => x.toJson(album, { pages: [both, both] })), [
    "dangling-reference /pages/1/pins/0 Cannot refer to the pin: it is not written in this page",
  ]);
});

const book = x.model("book", {}, { shared: x.sharedByPath("reference") });
const shelf = x.model("shelf", {
  best: x.attribute("best", x.pathRef(book)).optional(),
  books: x.record(book, { name: "book", key: "key" }),
});

Deno.test("a reference by path is a JSON Pointer", () => {
  const one = {};
  const pointer = { $ref: "#/books/a~1b%20%23%25" };
  const read = through(shelf, { best: one, books: { "a/b #%": one, again: one } }, {
    best: pointer,
    books: { "a/b #%": {}, again: pointer },
  });
  assertStrictEquals(read.best, read.books["a/b #%"]);
  assertStrictEquals(read.best, read.books.again);
});

Deno.test("a pointer must lead to an object of the right model", () => {
  const refusal = (best: unknown) => issuesOf(() => x.fromJson(shelf, { best }));
  for (const $ref of ["#/books/none", "#/__proto__", "#/%"]) {
    assertEquals(refusal({ $ref }), [
      `dangling-reference /best Cannot resolve reference "${$ref}": it does not lead to an object`,
    ]);
  }
  assertEquals(refusal({ $ref: "#" }), [
    'wrong-type /best Cannot resolve reference "#": it leads to a shelf, not a book',
  ]);
  assertEquals(refusal("//@books.0"), [
    'invalid-value /best Cannot read "//@books.0": expected a pointer, as in { "$ref": "#/items/0" }',
  ]);
  assertEquals(issuesOf(() => x.toJson(shelf, { best: {}, books: {} })), [
    "dangling-reference /best Cannot refer to the book: that object is not in the graph, so it has no path",
  ]);
  assertEquals(x.toJson(shelf, { best: {}, books: {} }, { outside: "omit" }), { books: {} });
});

Deno.test("a path reaches a hooked object, but never leads into its XML or out of it", () => {
  class Crate implements x.XmlSerializable {
    books: object[] = [];
    readXml(reader: x.XmlReader, graph: x.ReadGraph) {
      for (const _ of reader.children()) this.books.push(graph.read(book));
    }
    writeXml(writer: x.XmlWriter, graph: x.WriteGraph) {
      writer.comment("fragile");
      for (const one of this.books) graph.write(book, one);
    }
  }
  const crate = x.model("crate", Crate);
  const van = x.model("van", {
    top: x.attribute("top", x.pathRef(x.oneOf(crate, book))),
    crate: x.element(crate),
  });
  const full = Object.assign(new Crate(), { books: [{}] });
  const read = through(van, { top: full, crate: full }, {
    top: { $ref: "#/crate" },
    crate: "<crate><!--fragile--><book/></crate>",
  });
  assertStrictEquals(read.top, read.crate);
  assertEquals(
    issuesOf(() => x.toJson(van, { top: full.books[0], crate: full }, { outside: "omit" })),
    [
      "dangling-reference /top Cannot refer to the crate or book: that object is inside a hooked " +
      "object, and in JSON no path leads into its XML",
    ],
  );
  full.books.push(full.books[0]);
  assertEquals(issuesOf(() => x.toJson(van, { top: full, crate: full })), [
    "invalid-value /crate/crate/book[2] Cannot write a reference by path inside a hooked object: " +
    "in JSON, its XML stands alone",
  ]);
  const data = { top: { $ref: "#/crate" }, crate: '<crate><book reference="../../x"/></crate>' };
  assertEquals(issuesOf(() => x.fromJson(van, data))[0].split(" ")[0], "dangling-reference");
});

Deno.test("a target outside the graph is an error, kept or omitted, and resolve finds it", () => {
  const team = x.model("team", {
    all: x.attribute("all", x.list(x.ref(user))),
    users: x.elements(user),
  });
  const [inside, outside] = [{ id: 1 }, { id: 2 }];
  const value = { all: [outside, { ...inside }], users: [inside] };
  assertEquals(issuesOf(() => x.toJson(team, value)).map((issue) => issue.split(":")[0]), [
    'dangling-reference /all/0 Cannot refer to the user "2"',
  ]);
  assertEquals(x.toJson(team, value, { outside: "omit" }), { all: [1], users: [inside] });
  const data = x.toJson(team, value, { outside: "keep" });
  assertEquals(data, { all: [2, 1], users: [inside] });
  assertStrictEquals(x.fromJson(team, data, { resolve: () => outside }).all[0], outside);
  const issues: string[] = [];
  assertEquals(x.fromJson(team, data, { onIssue: (issue) => issues.push(show(issue)) }).all, [
    inside,
  ]);
  assertEquals(issues, [
    'dangling-reference /all/0 Cannot resolve reference "2": no user has this ID',
  ]);
});

Deno.test("toJson refuses a graph that would not read back", () => {
  const codeOf = (change: (family: Member) => unknown) => {
    const family = sampleFamily();
    change(family);
    return issuesOf(() => x.toJson(member, family))[0].split(" ", 2).join(" ");
  };
  assertEquals(
    codeOf((root) => root.children[0].children.push(root)),
    "cycle /children/0/children/0",
  );
  assertEquals(codeOf(({ children }) => children.push(children[0])), "contained-twice /children/3");
  assertEquals(codeOf((root) => root.id = root.children[2].id = "a"), "duplicate-id /children/2");
});

Deno.test("the further place of a shared subtype with IDs of its own names its base", () => {
  const part = x.model("part", {});
  const kit = x.model("kit", { parts: x.elements(part) });
  x.model("bolt", { size: x.attribute("size", x.integer()) }, {
    extends: part,
    shared: { id: "id", ref: "ref" },
    idScope: kit,
  });
  const bolt = { size: 3 };
  assertEquals(x.toJson(kit, { parts: [bolt, bolt] }), {
    parts: [{ $type: "bolt", $id: "id1", size: 3 }, { $type: "part", $ref: "id1" }],
  });
});
