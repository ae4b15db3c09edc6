// Copies, new IDs and look-ups.

import {
  assert,
  assertEquals,
  assertMatch,
  assertNotEquals,
  assertStrictEquals,
  assertThrows,
} from "@std/assert";
import { produce } from "immer";
import * as x from "@graft/xml";
import { changedLines, edited, lines } from "./edited.ts";
import { family, member, newMember } from "./family.ts";

const HOLMS = lines`
  <family>
    <member id="a" name="Ada" spouse="b" eyes="blue">
      <member name="Cora" eyes="grey"/>
      <member name="Dag" eyes="green">
        <tags><tag lang="en">x</tag></tags>
      </member>
    </member>
    <member id="b" name="Ben" eyes="brown"/>
  </family>
`;
const NEW_ID = /id[\da-z]{12}/;

Deno.test("a copy stands for its original, whether spread, cloned or made by Immer", () => {
  const updates: ((value: x.Infer<typeof family>) => x.Infer<typeof family>)[] = [
    ({ members: [ada, ben] }) => ({
      members: [
        { ...ada, children: [{ ...ada.children[0], name: "Kora" }, ada.children[1]] },
        { ...ben, name: "Bo" },
      ],
    }),
    (value) => {
      const copy = structuredClone(value);
      [copy.members[0].children[0].name, copy.members[1].name] = ["Kora", "Bo"];
      return copy;
    },
    (value) =>
      produce(value, ({ members }) => {
        [members[0].children[0].name, members[1].name] = ["Kora", "Bo"];
      }),
  ];
  for (const update of updates) {
    assertEquals(
      edited(family, HOLMS, (value, file) => file.value = update(value)),
      HOLMS.replace("Cora", "Kora").replace("Ben", "Bo"),
    );
  }
});

Deno.test("a copy that has moved is known by its ID, or else by its content", () => {
  const saved = edited(family, HOLMS, (value, file) => {
    const { members } = file.value = structuredClone(value);
    members[0].children.push(members.pop()!);
    members.push(members[0].children.shift()!);
  });
  assertEquals(changedLines(HOLMS, saved).filter((line) => line[0] === "+"), [
    '+    <member id="b" name="Ben" eyes="brown"/>',
    '+  <member name="Cora" eyes="grey"/>',
  ]);
});

Deno.test("a newcomer in a deleted object's place gets neither its ID nor its unknown content", () => {
  const saved = edited(family, HOLMS, ({ members }) => {
    members[0].spouse = members[1] = newMember("Ben");
  });
  const id = NEW_ID.exec(saved)![0];
  assertEquals(saved, HOLMS.replaceAll('"b"', `"${id}"`).replace(' eyes="brown"', ""));
});

Deno.test("a link to a deleted object is refused, or left out on request", () => {
  const file = x.load(family, HOLMS);
  const ben = file.value.members.pop()!;
  const error = assertThrows(() => file.save(), x.XmlError, 'Cannot refer to the member "b"');
  assertEquals([error.code, error.path], ["dangling-reference", "/family/member/@spouse"]);
  file.value.members.push(ben);
  assertEquals(file.save(), HOLMS);
  assertEquals(
    edited(family, HOLMS, ({ members }) => members.pop(), { outside: "omit" }),
    HOLMS.replace(' spouse="b"', "").replace(/.*Ben.*\n/, ""),
  );
});

Deno.test("a new ID is random, and stays in later saves, also for a copy", () => {
  const [first, second] = [x.load(family, HOLMS), x.load(family, HOLMS)];
  for (const { value } of [first, second]) {
    value.members.push(newMember("Eli"));
    // This gives the newcomer a number, which two branches would both give.
    x.serialize(family, value);
  }
  const saved = first.save();
  const id = first.idOf(first.value.members[2])!;
  assertMatch(id, NEW_ID);
  assertEquals(changedLines(HOLMS, saved), [`+  <member id="${id}" name="Eli"/>`]);
  assertNotEquals(second.save(), saved);
  first.value = structuredClone(first.value);
  first.value.members[2].name = "Elin";
  assertEquals(first.save(), saved.replace("Eli", "Elin"));
  assertStrictEquals(first.get(member, id), first.value.members[2]);
});

Deno.test("an object without an ID gets one only while something refers to it", () => {
  const file = x.load(family, HOLMS);
  const [ada, ben] = file.value.members;
  ben.spouse = ada.children[0];
  const saved = file.save();
  const id = file.idOf(ada.children[0]);
  assertEquals(
    saved,
    HOLMS.replace('name="Cora"', `id="${id}" $&`).replace('"Ben"', `$& spouse="${id}"`),
  );
  delete ben.spouse;
  assertEquals(file.save(), HOLMS);
});

Deno.test("an integer key goes above the highest that the file has had", () => {
  const row = x.model("row", { id: x.attribute("id", x.id(x.integer())).optional() });
  const table = x.model("table", { rows: x.elements(row) });
  const file = x.load(table, '<table><row id="07"/><row id="3"/></table>');
  assertStrictEquals(file.get(row, 7), file.value.rows[0]);
  file.value.rows.splice(0, 1, {});
  assertEquals(file.save(), '<table><row id="8"/><row id="3"/></table>');
  file.value.rows.shift();
  file.save();
  file.value.rows.push({});
  assertEquals(file.save(), '<table><row id="3"/><row id="9"/></table>');
});

Deno.test("a key that must be a UUID gets one", () => {
  const uuid = x.custom({
    read: (text) => /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/.exec(text)![0],
    write: String,
  });
  const row = x.model("row", { id: x.attribute("id", x.id(uuid)).optional() });
  const table = x.model("table", { rows: x.elements(row) });
  assertMatch(
    edited(table, "<table/>", ({ rows }) => rows.push({})),
    /id="[\da-f]{8}-[\da-f]{4}-4/,
  );
});

Deno.test("newId makes the IDs, and is asked again for one that a deleted object had", () => {
  const answers = ["b", "z"];
  const saved = edited(family, HOLMS, ({ members }) => {
    members[0].spouse = members[1] = newMember("Zed");
  }, { newId: () => answers.shift()! });
  assertEquals(changedLines(HOLMS, saved).at(-1), '+  <member id="z" name="Zed"/>');
});

Deno.test("look-ups are as of the last load or save", () => {
  const file = x.load(family, HOLMS);
  const ben = file.get(member, "b")!;
  ben.id = "bo";
  assertEquals([file.idOf(ben), file.get(member, "bo")], ["b", undefined]);
  assertEquals(file.save(), HOLMS.replaceAll('"b"', '"bo"'));
  assertEquals([file.idOf(ben), file.get(member, "b"), file.idOf({})], [
    "bo",
    undefined,
    undefined,
  ]);
  assertStrictEquals(file.get(member, "bo"), ben);
});

Deno.test("positionOf gives the place of an object or of a property in the input", () => {
  const file = x.load(family, HOLMS);
  const dag = file.value.members[0].children[1];
  const at = (position?: x.XmlPosition) =>
    `${position?.path} ${position?.line}:${position?.column}`;
  assertEquals(at(file.positionOf(dag)), "/family/member/member[2] 4:5");
  assertEquals(at(file.positionOf(dag, "name")), "/family/member/member[2]/@name 4:13");
  assertEquals(at(file.positionOf(dag, "tags")), "/family/member/member[2]/tags/tag 5:13");
  assertEquals(at(file.positionOf(dag, "born")), "/family/member/member[2] 4:5");
  assertEquals(file.positionOf(newMember("Eli")), undefined);
  assert(file.positionOf(dag)!.excerpt!.includes("Dag"));
});

Deno.test("a shared object stays in full where the file has it", () => {
  const tag = x.model("tag", { name: x.attribute("name", x.string()) }, {
    shared: { id: "id", ref: "ref" },
  });
  const post = x.model("post", {
    first: x.element("first", tag),
    others: x.elements("other", tag),
  });
  const input = '<post><other id="t" name="a" z="1"/><other name="b"/><first ref="t"/></post>';
  assertEquals(edited(post, input, ({ first }) => first.name = "c"), input.replace('"a"', '"c"'));
  assertEquals(
    edited(post, input, ({ others }) => others.shift()),
    '<post><other name="b"/><first id="t" name="a" z="1"/></post>',
  );
  assertEquals(
    edited(post, input, ({ others }) => others.push(others[1]), { newId: () => "u" }),
    '<post><other id="t" name="a" z="1"/><other id="u" name="b"/><other ref="u"/><first ref="t"/></post>',
  );
});

Deno.test("a reference to a shared object further on in its list keeps its place", () => {
  const tag = x.model("tag", {}, { shared: { id: "id", ref: "ref" } });
  const post = x.model("post", { tags: x.elements(tag) });
  const input = '<post><tag ref="t"/><tag id="u"/><tag id="t"/></post>';
  const saved = edited(post, input, ({ tags }) => tags.splice(1, 0, {}), { newId: () => "n" });
  assertEquals(saved, input.replace('<tag id="u"', '<tag id="n"/>$&'));
  assertEquals(
    edited(post, input, ({ tags }) => tags.push(tags[0])),
    input.replace("</post>", '<tag ref="t"/>$&'),
  );
});

Deno.test("frozen objects, and those that create makes, are updated by copying", () => {
  class Point {
    constructor(readonly x: number, readonly y: number) {}
  }
  const fields = { x: x.attribute("x", x.number()), y: x.attribute("y", x.number()) };
  const point = x.model("p", Point, fields, {
    create: (read) => new Point(read.x, read.y),
    freeze: true,
  });
  const line = x.model("line", { points: x.elements(point) }, { freeze: true });
  const input = '<line><p x="1.0" y="2.0" z="a"/><p x="3.0" y="4.0" z="b"/></line>';
  assertEquals(
    edited(
      line,
      input,
      ({ points }, file) => file.value = { points: points.with(1, new Point(3, 5)) },
    ),
    input.replace("4.0", "5"),
  );
});

Deno.test("a path is worked out again, also where the file spelled it in another way", () => {
  const book = x.model("books", { name: x.attribute("name", x.string()) });
  const shelf = x.model("shelf", {
    best: x.attribute("best", x.pathRef(book, { name: "name" })),
    books: x.elements(book),
  });
  const input = '<shelf best="//@books.0"><books name="a"/></shelf>';
  assertEquals(
    edited(shelf, input, ({ books }) => books.push({ name: "b" })),
    '<shelf best="//@books.0"><books name="a"/><books name="b"/></shelf>',
  );
  assertEquals(
    edited(shelf, input, ({ books }) => books.unshift({ name: "b" })),
    '<shelf best="//a"><books name="b"/><books name="a"/></shelf>',
  );
  const tag = x.model("tag", {}, { shared: x.sharedByPath("reference") });
  const post = x.model("post", { tags: x.elements(tag) });
  assertEquals(
    edited(
      post,
      '<post><tag z="1"/><tag reference="/post/tag"/></post>',
      ({ tags }) => tags.unshift({}),
    ),
    '<post><tag/><tag z="1"/><tag reference="../tag[2]"/></post>',
  );
});

Deno.test("an element that links by path keeps its unknown content when the path changes", () => {
  const book = x.model("books", {});
  const shelf = x.model("shelf", {
    links: x.elements("link", x.pathRef(book)),
    books: x.elements(book),
  });
  const links = (first: number) =>
    `<link z="a">//@books.${first}</link><link z="b">//@books.${first + 1}</link>`;
  assertEquals(
    edited(shelf, `<shelf>${links(0)}<books/><books/></shelf>`, ({ books }) => books.unshift({})),
    `<shelf>${links(1)}<books/><books/><books/></shelf>`,
  );
});

Deno.test("a path in an element's own text changes nothing in the children before it", () => {
  const book = x.model("books", { n: x.attribute("n", x.integer()) });
  const link = x.model("link", { book: x.element(book), to: x.text(x.pathRef(book)) });
  const shelf = x.model("shelf", { link: x.element(link), books: x.elements(book) });
  const input = '<shelf><link><books n="01"/>//@books.0</link><books n="2"/></shelf>';
  assertEquals(
    edited(shelf, input, ({ books }) => books.unshift({ n: 3 })),
    input.replace(".0</link>", '.1</link><books n="3"/>'),
  );
});

Deno.test("a reference keeps its unknown content when its target is renamed and its list edited", () => {
  const p = x.model("p", { id: x.attribute("id", x.id()) });
  const forms: [x.Field<unknown[]>, (id: string, more?: string) => string][] = [
    [x.elements("u", x.ref(p)), (id, more = "") => `<u${more}>${id}</u>`],
    [x.elements("u", x.list(x.ref(p))), (id, more = "") => `<u${more}>${id}</u>`],
    [
      x.elements("u", x.ref(p, { prefix: "#" }), { attribute: "to" }),
      (id, more = "") => `<u${more} to="#${id}"/>`,
    ],
  ];
  for (const [u, link] of forms) {
    const text = (first: string, second: string, added = "") =>
      `<r><p id="${first}"/><p id="${second}"/><p id="c"/>${added}` +
      `${link(first, ' role="boss"')}${link(second, ' role="cook"')}</r>`;
    const file = x.load(x.model("r", { p: x.elements(p), u }), text("anna", "bert"));
    const { p: [anna, bert, cora], u: links } = file.value;
    [anna.id, bert.id] = ["zoe", "anna"];
    assertEquals(file.save(), text("zoe", "anna"));
    links.unshift(Array.isArray(links[0]) ? [cora] : cora);
    assertEquals(file.save(), text("zoe", "anna", link("c")));
  }
});

Deno.test("an unchanged copy that is moved into a removed object's place keeps its own source", () => {
  type Box = { boxes: Box[]; lid: { n: number } };
  const model: x.Model<Box> = x.model("b", {
    boxes: x.elements(() => model),
    lid: x.element(x.model("lid", { n: x.attribute("n", x.integer()) })),
  });
  const box = (n: number, inner = "", more = "") => `<b>${inner}<lid n="${n}"${more}/></b>`;
  const moved = box(2, box(2) + box(3), ' k="v"');
  const saved = edited(model, box(1, moved + box(4, box(1))), (value, file) => {
    value.boxes[1].boxes.pop();
    const { boxes } = file.value = structuredClone(value);
    boxes[1].boxes.push(boxes.shift()!);
  });
  assertEquals(saved, box(1, box(4, moved)));
});

Deno.test("a copy that only another copy shows is found in the first save, as in the next", () => {
  type Node = { v: number; all: Node[] };
  const model: x.Model<Node> = x.model("n", {
    v: x.element("v", x.integer()),
    all: x.elements(() => model),
  });
  const input = '<n><v>1</v><n><v>1</v><n><v>2</v></n><n k="v"><v>1</v></n></n></n>';
  const file = x.load(model, input);
  const { all } = file.value = structuredClone(file.value);
  all.unshift(all[0].all.shift()!);
  all[1].all[0].v = 7;
  const expected = '<n><v>1</v><n><v>2</v></n><n><v>1</v><n k="v"><v>7</v></n></n></n>';
  assertEquals([file.save(), file.save()], [expected, expected]);
});

Deno.test("a copy keeps a subtype that has an idScope of its own", () => {
  const base = x.model("b", {});
  const name = x.attribute("name", x.string());
  x.model("plain", { name }, { extends: base });
  x.model("scoped", { name }, { extends: base, idScope: () => model });
  const model: x.Model<{ all: object[] }> = x.model("r", { all: x.elements(base) });
  for (const type of ["plain", "scoped"]) {
    const input = '<r xmlns:i="http://www.w3.org/2001/XMLSchema-instance">' +
      `<b i:type="${type}" name="a" k="v"/></r>`;
    assertEquals(edited(model, input, ({ all }) => all[0] = { ...all[0] }), input);
  }
});

Deno.test("links to a renamed copy keep their source when their list also grows", () => {
  type Node = { id: string; links: Node[][] };
  const model: x.Model<Node> = x.model("n", {
    id: x.attribute("id", x.id()),
    links: x.elements("to", x.list(x.ref(() => model))),
  });
  const saved = edited(model, '<n id="a"><to>a a</to><to k="v">a</to></n>', (value, file) => {
    const copy = file.value = { ...value, id: "renamed" };
    copy.links = [[], [copy, copy], [copy]];
  });
  assertEquals(saved, '<n id="renamed"><to/><to>renamed renamed</to><to k="v">renamed</to></n>');
});

Deno.test("a link to one of two copies of an object stays with that copy", () => {
  type Item = { id?: string; to?: Item };
  const item: x.Model<Item> = x.model("i", {
    id: x.attribute("id", x.id()).optional(),
    to: x.attribute("to", x.ref(() => item)).optional(),
  });
  const file = x.load(x.model("r", { all: x.elements(item) }), '<r><i id="a"/></r>', {
    newId: () => "b",
  });
  const { all } = file.value;
  all[0].id = undefined;
  all.push({ id: "a", to: all[0] });
  const expected = '<r><i id="b"/><i id="a" to="b"/></r>';
  assertEquals(file.save(), expected);
  file.value = structuredClone(file.value);
  assertEquals(file.save(), expected);
});

Deno.test("a link to an outdated copy keeps its element, though another model has that ID too", () => {
  const id = x.attribute("id", x.id());
  const [tag, page] = [x.model("tag", { id }), x.model("page", { id })];
  const book = x.model("book", {
    tag: x.element("tag", tag),
    page: x.element("page", page),
    see: x.elements("see", x.ref(page)),
  });
  const xml = '<book><tag id="4"/><page id="4"/><see k="1">4</see></book>';
  for (const track of [false, true]) {
    const file = x.load(book, xml, { track });
    file.value.see = [{ id: "4" }];
    assertEquals(file.save(), xml);
  }
});
