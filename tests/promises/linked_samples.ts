// The models and values of the documents from 0.2.0 on. Add to them, and never change them.

import * as x from "@graft/xml";

type Sample = [model: x.Model<unknown>, value: unknown, options?: x.SerializeBytesOptions];

type Cell = { id: string; parent?: Cell; fill: Cell | string };
const cell: x.Model<Cell> = x.model("cell", {
  id: x.attribute("id", x.id()),
  parent: x.attribute("parent", x.ref(() => cell)).optional(),
  fill: x.attribute("fill", x.ref(() => cell, { prefix: "url(#", suffix: ")", orText: true })),
}, { idScope: () => page });
const page = x.model("page", { cells: x.elements(cell) });
const drawing = x.model("drawing", { pages: x.elements(page) });

function aPage(fill: string): { cells: Cell[] } {
  const first = { id: "0", fill };
  return { cells: [first, { id: "1", parent: first, fill: first }] };
}

const book = x.model("books", { title: x.attribute("title", x.string()) });
const tag = x.model("tag", { name: x.text(x.string()) }, { shared: x.sharedByPath("reference") });
const author = x.model("author", { name: x.attribute("name", x.string()) }, {
  shared: { id: "id", ref: "href", prefix: "#" },
});
const shelf = x.model("shelf", {
  best: x.attribute("best", x.pathRef(book)),
  next: x.attribute("next", x.pathRef(book, { prefix: "#", name: "title" })),
  books: x.elements(book),
  tags: x.elements(tag, { wrapper: "tags" }),
  authors: x.elements(author),
});

function aShelf(): x.Infer<typeof shelf> {
  const books = [{ title: "Ulysses" }, { title: "Emma" }];
  const [old, read, jane] = [{ name: "old" }, { name: "read" }, { name: "Jane" }];
  return { best: books[1], next: books[0], books, tags: [old, read, read], authors: [jane, jane] };
}

type Person = { id: string; mother?: Person; father?: Person; children: Person[] };
const person: x.Model<Person> = x.model("person", {
  id: x.attribute("id", x.id()),
  mother: x.attribute("mother", x.ref(() => person)).optional(),
  father: x.attribute("father", x.ref(() => person)).optional(),
  children: x.inverse(() => person, ["mother", "father"]),
});
const parents = x.model("people", { people: x.elements(person) });

function twoParents(): { people: Person[] } {
  const cora: Person = { id: "cora", children: [] };
  cora.mother = { id: "agnes", children: [cora] };
  cora.father = { id: "viktor", children: [cora] };
  return { people: [cora, cora.mother, cora.father] };
}

enum Level {
  Low = 1,
  High = 2,
}
const settings = x.model("settings", {
  level: x.attribute("level", x.enumeration(Level)),
  unit: x.attribute("unit", x.string()).default("m"),
  sizes: x.record(x.integer(), { wrapper: ["all", "sizes"] }),
  prices: x.record(x.decimal(), { name: "price", key: "of" }).convert({
    read: (object) => new Map(Object.entries(object)),
    write: (map) => Object.fromEntries(map),
  }),
  values: x.elements(x.oneOf(
    x.model("v", { is: x.attribute("is", x.enumeration(["int"])), n: x.text(x.integer()) }),
    x.model("v", { is: x.attribute("is", x.enumeration(["text"])), s: x.text(x.string()) }),
  )),
  blank: x.element(x.model("blank", { text: x.text(x.string()).optional() })),
  note: x.element(
    x.model(x.namespace("urn:example:note")("note"), { xml: x.innerXml() }, { declareHere: true }),
  ),
});

const someSettings: x.Infer<typeof settings> = {
  level: Level.High,
  unit: "m",
  sizes: { small: 1, "größer": 2 },
  prices: new Map([["a € <b>", "1.50"]]),
  values: [{ is: "int", n: 1 }, { is: "text", s: "1" }],
  blank: { text: "" },
  note: { xml: "Do <b>not</b><!-- press --> 🌳" },
};

export const LINKED_SAMPLES: Record<string, Sample> = {
  "scopes": [drawing, { pages: [aPage("red"), aPage("url(#gone)")] }],
  "paths": [shelf, aShelf()],
  "parents": [parents, twoParents(), { encoding: "UTF-16" }],
  "settings": [settings, someSettings, {
    encoding: "ISO-8859-1",
    doctype: { system: "settings.dtd" },
    newline: "\r\n",
    selfClose: false,
    omitDefaults: true,
  }],
};
