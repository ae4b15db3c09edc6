import { assert, assertEquals, assertStrictEquals } from "@std/assert";
import * as x from "@graft/xml";
import { Member, member, sampleFamily } from "../../examples/family.ts";
import { issuesOf, show } from "../json/through.ts";

const BARE = { declaration: false };

interface Person {
  id?: number;
  mother?: Person;
  father?: Person;
  friends?: Person[];
  children?: Person[];
  town?: Town;
}
interface Town {
  people: Person[];
}
const person: x.Model<Person> = x.model("person", {
  id: x.attribute("id", x.id(x.integer())).optional(),
  mother: x.attribute("mother", x.ref(() => person)).optional(),
  father: x.attribute("father", x.ref(() => person)).optional(),
  friends: x.attribute("friends", x.list(x.ref(() => person))).optional(),
  children: x.inverse(() => person, ["mother", "father"]),
  town: x.parent(() => town),
});
const town: x.Model<Town> = x.model("town", { people: x.elements(person) });

Deno.test("a graph built by hand becomes what reading its XML gives", () => {
  const family = sampleFamily();
  assertStrictEquals(x.relink(member, family), family);
  assertEquals(family, x.deserialize(member, x.serialize(member, sampleFamily())));
});

Deno.test("references go to the object with their ID, and inverses and parents follow", () => {
  const [ann, bob]: Person[] = [{ id: 7 }, { children: [{}], town: { people: [] } }];
  const cy: Person = { mother: { id: 7 }, father: bob, friends: [{ id: 7 }, bob] };
  const linked = x.relink(town, { people: [ann, bob, cy] });
  assertEquals(linked.people.map(({ id }) => id), [7, 8, 9]);
  for (const link of [cy.mother, cy.friends![0]]) assertStrictEquals(link, ann);
  for (const { children } of [ann, bob]) assert(children!.length === 1 && children![0] === cy);
  assertStrictEquals(bob.town, linked);
});

Deno.test("an ID is the one that writing would give, so an object read without one gets none", () => {
  const read = x.deserialize(town, '<town><person/><person/><person id="4"/></town>');
  read.people[2] = { mother: read.people[1] };
  assertEquals(x.relink(town, read).people.map(({ id }) => id), [undefined, 5, 6]);
  assertEquals(x.relink(member, new Member(), { newId: () => "mine" }).id, "mine");
});

Deno.test("new IDs keep clear of kept content and of text that is no link", () => {
  const item = x.model("item", { id: x.attribute("id", x.id()) });
  const list = x.model("list", {
    pick: x.attribute("pick", x.ref(item, { prefix: "#", orText: true })),
    items: x.elements(item),
    rest: x.rest(),
  });
  const read = x.deserialize(list, '<list pick="#id1"><odd><odd id="id2"/></odd></list>');
  read.items.push({} as never);
  assertEquals([x.relink(list, read).pick, read.items[0].id], ["#id1", "id3"]);
});

Deno.test("broken references are thrown before anything changes, or cleared with onIssue", () => {
  const build = (): Town => ({
    people: [{ id: 1 }, { mother: { id: 9 }, friends: [{}, { id: 1 }] }],
  });
  const graph = build();
  const thrown = issuesOf(() => x.relink(town, graph));
  assertEquals(thrown.map((issue) => issue.split(":")[0]), [
    'dangling-reference /people/1/mother Cannot refer to the person "9"',
    "dangling-reference /people/1/friends/0 Cannot refer to the person",
  ]);
  assertEquals(graph, build());
  const issues: string[] = [];
  const [first, second] =
    x.relink(town, graph, { onIssue: (issue) => issues.push(show(issue)) }).people;
  assertEquals(issues, thrown);
  assertEquals([second.mother, second.friends!.length], [undefined, 1]);
  assertStrictEquals(second.friends![0], first);
});

Deno.test("a branch keeps or loses the links that leave it, as outside says", () => {
  for (const outside of ["keep", "omit"] as const) {
    const cora = x.relink(member, sampleFamily()).children[1];
    const mira = x.relink(member, cora.children[0], { outside });
    for (const link of [mira.parent, mira.children[0].reference]) {
      assertStrictEquals(link, outside === "keep" ? cora : undefined);
    }
  }
});

Deno.test("what is right is not assigned, and a frozen object that is wrong is an error", () => {
  const xml = '<town><person id="1"/><person id="2" mother="1" friends="1"/></town>';
  const read = x.deserialize(town, xml);
  for (const one of read.people) [one, one.children, one.friends].forEach(Object.freeze);
  assertStrictEquals(x.relink(town, read), read);
  assertEquals(issuesOf(() => x.relink(town, { ...read })), [
    'hook /people/0 Cannot set "town" of the person: it is frozen; ' +
    "fromJson(model, toJson(model, root)) makes a linked copy",
  ]);
});

Deno.test("values are not checked, but containment is", () => {
  assertEquals(x.relink(member, { children: [{}] } as never).children[0].id, "id2");
  const codeOf = (people: unknown) =>
    issuesOf(() => x.relink(town, { people } as never))[0].split(" ", 2).join(" ");
  const one = {};
  assertEquals(codeOf([one, one]), "contained-twice /people/1");
  assertEquals(codeOf([{ id: 1 }, { id: 1 }]), "duplicate-id /people/1");
  assertEquals(codeOf([{ mother: 1 }]), "wrong-type /people/0/mother");
  assertEquals(codeOf({}), "invalid-value /people");
});

Deno.test("references in records and converted fields are set, within their idScope", () => {
  const cell: x.Model<{ id: string }> = x.model("cell", { id: x.attribute("id", x.id()) }, {
    idScope: (): x.Model<unknown> => page,
  });
  const page = x.model("page", {
    byName: x.record(x.ref(cell), { wrapper: "names" }),
    picked: x.elements("pick", x.ref(cell)).convert({
      read: (cells) => new Set(cells),
      write: (cells) => [...cells],
    }),
    cells: x.elements(cell),
  });
  const build = () => ({
    byName: { top: { id: "0" }, gone: { id: "9" } },
    picked: new Set([{ id: "0" }]),
    cells: [{ id: "0" }],
  });
  const book = x.model("book", { pages: x.elements(page) });
  const { pages } = x.relink(book, { pages: [build(), build()] }, { onIssue() {} });
  for (const { byName, picked, cells } of pages) {
    assertEquals(Object.keys(byName), ["top"]);
    assertStrictEquals(byName.top, cells[0]);
    assert(picked.has(cells[0]));
  }
});

Deno.test("a reference by path finds its target, or else a copy with its ID", () => {
  const book = x.model("book", { id: x.attribute("id", x.id()).optional() });
  const shelf = x.model("shelf", {
    best: x.attribute("best", x.list(x.pathRef(book))),
    books: x.elements(book),
  });
  const books = [{}, { id: "b" }];
  const { best } = x.relink(shelf, { best: [books[0], { id: "b" }], books });
  assert(best.every((one, i) => one === books[i]));
  assertEquals(issuesOf(() => x.relink(shelf, { best: [{}], books })), [
    "dangling-reference /best/0 Cannot refer to the book: that object is not in the graph, so it has no path",
  ]);
});

Deno.test("a hooked object's contents are linked, and so are the properties that its hook names", () => {
  class Club implements x.XmlSerializable {
    heads: Person[] = [];
    people: Person[] = [];
    readXml() {}
    writeXml(writer: x.XmlWriter, graph: x.WriteGraph) {
      writer.attribute("heads", this.heads.map((head) => graph.idOf(person, head)).join(" "));
      for (const one of this.people) graph.write(person, one);
    }
  }
  const club = x.model("club", Club);
  const people: Person[] = [{ id: 1 }, { mother: { id: 1 } }];
  const value = Object.assign(new Club(), { heads: [{ id: 1 }, { id: 5 }], people });
  x.relink(club, value, { onIssue() {} });
  for (const link of [value.heads[0], people[1].mother]) assertStrictEquals(link, people[0]);
  assertEquals(
    x.serialize(club, value, BARE),
    '<club heads="1"><person id="1"/><person id="2" mother="1"/></club>',
  );
});

Deno.test("a path to a copy is linked although another member of its union has the same ID", () => {
  const word = x.model("word", { kind: x.constant("word"), id: x.attribute("id", x.id()) });
  const key = x.model("key", { kind: x.constant("key"), id: x.attribute("id", x.id()) });
  const model = x.model("r", {
    to: x.attribute("to", x.pathRef(x.oneOf(word, key))),
    word: x.element(word),
    key: x.element(key),
  });
  const value = x.deserialize(model, '<r to="//@key"><word id="1"/><key id="1"/></r>');
  value.to = { ...value.to };
  assertStrictEquals(x.relink(model, value).to, value.key);
});

Deno.test("a new ID is not that of a path's target outside the graph", () => {
  const book = x.model("book", { id: x.attribute("id", x.id()).optional() });
  const shelf = x.model("shelf", {
    best: x.attribute("best", x.pathRef(book)),
    books: x.elements(book),
  });
  const { books } = x.relink(shelf, { best: { id: "id1" }, books: [{}] }, { outside: "keep" });
  assertEquals(books, [{ id: "id2" }]);
});
