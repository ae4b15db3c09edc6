import { assert, assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import * as x from "@graft/xml";
import { Member, member, outline, sampleFamily } from "../../../examples/family.ts";
import { issuesOf } from "../../json/through.ts";

const BARE = { declaration: false };
const id = x.attribute("id", x.id());

Deno.test("a copy links within itself, keeps its links out, and gets new IDs beside its original", () => {
  const root = x.relink(member, sampleFamily());
  const [bela, cora] = root.children;
  cora.reference = bela;
  const twin = x.copy(member, cora);
  const [otto] = twin.children[0].children;
  assert(otto instanceof Member && otto.reference === twin && otto.parent === twin.children[0]);
  assert(twin.reference === bela && twin.parent === root);
  root.children.push(twin);
  assertEquals(x.relink(member, root).children.map(({ id }) => id), ["id2", "id3", "id6", "id7"]);
});

Deno.test("values are copied too, and afterRead and freeze apply as in reading", () => {
  class Event {
    id = "";
    when = new Date(0);
    where = new URL("about:blank");
    year = 0;
    afterRead() {
      this.year = this.when.getUTCFullYear();
    }
  }
  const url = x.custom({ read: (text) => new URL(text), write: (url) => url.href });
  const event = x.model("e", Event, {
    id,
    when: x.attribute("when", x.dateTime()),
    where: x.attribute("where", url),
  }, { freeze: true });
  const read = x.deserialize(event, '<e id="a" when="1999-01-01T00:00:00Z" where="urn:a"/>');
  const made = x.copy(event, read);
  assertEquals([made.id, made.year, made.where.href, Object.isFrozen(made)], [
    "",
    1999,
    "urn:a",
    true,
  ]);
  assert(made.when !== read.when && made.where !== read.where);
});

Deno.test("a map that is keyed by ID keeps all its copies, or the copy is refused", () => {
  const byId = <T extends { id: string }>(item: x.Model<T>) =>
    x.model("list", {
      items: x.elements(item).convert({
        read: (items) => new Map(items.map((one) => [one.id, one])),
        write: (map) => [...map.values()],
      }),
    });
  const xml = '<list><i id="a"/><i id="b"/></list>';
  const plain = byId(x.model("i", { id }));
  assertEquals(x.copy(plain, x.deserialize(plain, xml)).items.size, 2);
  const made = byId(x.model("i", { id }, { create: (values) => ({ ...values }) }));
  assertEquals(issuesOf(() => x.copy(made, x.deserialize(made, xml))), [
    'hook / Cannot copy the list: the conversion of "items" would lose some of the copies',
  ]);
});

Deno.test("an extract has the chosen objects whole, their containers and their targets", () => {
  const root = x.relink(member, sampleFamily());
  const [bela, , dag] = root.children;
  assertEquals(outline(x.extract(member, root, bela)), [
    "Agnes",
    "  Béla (child of Agnes; refers to Mira)",
    "  Cora (child of Agnes)",
    "    Mira (child of Cora)",
    "      Otto (child of Mira; refers to Cora)",
  ]);
  const asked: unknown[][] = [];
  const alone = x.extract(member, root, dag, { follow: (...link) => !asked.push(link) });
  assert(asked.length === 1 && asked[0].every((one, i) => one === [bela, dag, "reference"][i]));
  assertEquals(alone.children.map(({ id, reference }) => [id, reference]), [["id6", undefined]]);
  assertEquals(root, x.relink(member, sampleFamily()));
});

Deno.test("objects without IDs stay, and bring nothing along", () => {
  const node = x.model("n", { id });
  const edge = x.model("e", {
    ends: x.attribute("from", x.ref(node)),
    to: x.attribute("to", x.ref(node)),
  });
  const graph = x.model("g", {
    title: x.element("t", x.string()),
    nodes: x.elements(node),
    edges: x.elements(edge),
  });
  const value = x.deserialize(
    graph,
    '<g><t>T</t><n id="a"/><n id="b"/><n id="c"/><e from="a" to="b"/><e from="b" to="c"/></g>',
  );
  assertEquals(
    x.serialize(graph, x.extract(graph, value, value.nodes.slice(0, 2)), BARE),
    '<g><t>T</t><n id="a"/><n id="b"/><e from="a" to="b"/></g>',
  );
});

Deno.test("a required link that is not followed stops an extract, unless cascade takes its holder", () => {
  const author = x.model("author", { id });
  const book = x.model("book", { id, by: x.attribute("by", x.ref(author)) });
  const shelf = x.model("shelf", { id, books: x.elements(book) });
  const room = x.model("room", { shelves: x.elements(shelf), authors: x.elements(author) });
  const value = x.deserialize(
    room,
    '<room><shelf id="s"><book id="b" by="a"/></shelf><author id="a"/></room>',
  );
  const [{ books }] = value.shelves;
  const follow = () => false;
  assertEquals(issuesOf(() => x.extract(room, value, value.shelves, { follow })), [
    'dangling-reference /shelves/0/books/0/by Cannot leave out the author "a": the book "b" requires it in "by"; follow that link, or give cascade: true',
  ]);
  assertEquals(x.extract(room, value, value.shelves, { follow, cascade: true }), {
    shelves: [{ id: "s", books: [] }],
    authors: [],
  });
  assertThrows(
    () => x.extract(room, value, books, { follow, cascade: true }),
    x.XmlError,
    "follow that link",
  );
  const whole = x.extract(room, value, books);
  assertStrictEquals(whole.shelves[0].books[0].by, whole.authors[0]);
});

Deno.test("classes with private fields are copied through their accessors and create", () => {
  class Tag {
    readonly #id: string;
    #near: Tag[] = [];
    constructor(id = "") {
      this.#id = id;
    }
    get id() {
      return this.#id;
    }
    get near() {
      return this.#near;
    }
  }
  class Board {
    tags: Tag[] = [];
    #pinned: Tag[] = [];
    get pinned() {
      return this.#pinned;
    }
    set pinned(tags) {
      this.#pinned = [...tags];
    }
  }
  const tag: x.Model<Tag> = x.model("tag", Tag, {
    id,
    near: x.attribute("near", x.list(x.ref(() => tag))),
  }, { create: ({ id }) => new Tag(id) });
  const board = x.model("board", Board, {
    pinned: x.attribute("pinned", x.list(x.ref(tag))),
    tags: x.elements(tag),
  });
  const xml = '<board pinned="b"><tag id="a" near="b"/><tag id="b" near="a b"/></board>';
  const value = x.deserialize(board, xml);
  assertEquals(
    x.serialize(board, x.copy(board, value), BARE),
    xml.replace(/\ba\b/g, "id1").replace(/\bb\b/g, "id2"),
  );
  x.remove(board, value, value.tags[1]);
  assertEquals(x.serialize(board, value, BARE), '<board pinned=""><tag id="a" near=""/></board>');
});

Deno.test("an extract has no parent among the objects of the original", () => {
  const leaf = x.model("leaf", { up: x.parent((): x.Model<object> => twig) }, {
    shared: { id: "id", ref: "ref" },
  });
  const twig = x.model("twig", { id, leaf: x.element(leaf) });
  const pot = x.model("pot", { leaf: x.element(leaf) });
  const bush = x.model("bush", { twigs: x.elements(twig), pot: x.element(pot) });
  const value = x.deserialize(
    bush,
    '<bush><twig id="t"><leaf id="l"/></twig><pot><leaf ref="l"/></pot></bush>',
  );
  const { twigs, pot: kept } = x.extract(bush, value, value.pot);
  assertEquals([twigs, kept.leaf.up], [[], undefined]);
});
