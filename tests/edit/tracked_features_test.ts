// Origins where they meet other features: shared objects, mentions of IDs, mixed content and JSON.

import { assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import { reactive } from "@vue/reactivity";
import * as x from "@graft/xml";
import { refusal } from "./refused.ts";

const TRACK = { track: true } as const;
const name = x.attribute("name", x.string());

Deno.test("an input has the origins that released JSON holds for it", () => {
  const list = x.model("r", { items: x.elements(x.model("i", { name })) });
  const { value } = x.load(list, '<r><u/><i name="Åsa"/></r>', TRACK);
  assertEquals(x.toJson(list, value), {
    $origin: "1uho3qq18o3pc4.0",
    items: [{ $origin: "1uho3qq18o3pc4.2", name: "Åsa" }],
  });
});

const person = x.model("p", { name }, { shared: { id: "id", ref: "ref" } });
const pair = x.model("r", {
  a: x.element("a", person).optional(),
  b: x.element("b", person),
});

Deno.test("a full form is refused in place of a reference with unknown content of its own", () => {
  const xml = '<r>\n<a id="x" name="Ann" k="1"/>\n<b ref="x" k="2"/>\n</r>';
  const file = x.load(pair, xml, TRACK);
  const { a } = file.value;
  file.value.a = undefined;
  const { code, line, column, message } = refusal(() => file.save());
  assertEquals([code, line, column], ["not-editable", 3, 12]);
  assertEquals(
    message,
    "Cannot write the shared p in full in place of this reference, whose unknown content would " +
      "be lost; remove that from the file, or keep the object's first place",
  );
  file.value.a = a;
  assertEquals(file.save(), xml);
});

Deno.test("a reference's unknown content does not change places with the full form", () => {
  const groups = x.model("r", { groups: x.elements(x.model("g", { all: x.elements(person) })) });
  const xml = '<r><g><p id="x" name="Ann"/></g><g><p ref="x" k="2"/></g></r>';
  const file = x.load(groups, xml, TRACK);
  file.value.groups.reverse();
  assertEquals(refusal(() => file.save()).code, "not-editable");

  const group = (inner: string) => `<g>\n${inner}\n</g>`;
  const [full, reference] = ['<p id="x" name="Ann"/>', '<p ref="x"/>'];
  const other = x.load(groups, `<r>${group(full)}${group(`<!-- B -->\n${reference}`)}</r>`, TRACK);
  other.value.groups.reverse();
  assertEquals(other.save(), `<r>${group(`<!-- B -->\n${full}`)}${group(reference)}</r>`);
});

Deno.test("a list that loses one of an object's two places is refused only if the first one went", () => {
  const model = x.model("r", { all: x.elements(person) });
  const [ann, bo] = ['<p id="x" name="Ann"/>', '<p id="y" name="Bo"/>'];
  const file = x.load(model, `<r>${ann}${bo}<p ref="x" k="1"/></r>`, TRACK);
  const { all } = file.value;
  file.value.all = all.slice(1);
  assertEquals(refusal(() => file.save()).code, "not-editable");
  file.value.all = all.slice(0, 2);
  assertEquals(file.save(), `<r>${ann}${bo}</r>`);
});

Deno.test("a full form replaces a reference that has only a comment, and what both have", () => {
  const xml = '<r>\n<a id="x" name="Ann" k="1"/>\n<!-- B -->\n<b ref="x" k="1"/>\n</r>';
  const file = x.load(pair, xml, TRACK);
  file.value.a = undefined;
  assertEquals(file.save(), '<r>\n<!-- B -->\n<b id="x" name="Ann" k="1"/>\n</r>');
});

const user = x.model("u", { id: x.attribute("id", x.id()), name: name.optional() });
const users = x.model("r", {
  best: x.attribute("best", x.ref(user)).optional(),
  users: x.elements(user, { wrapper: "all" }),
});

Deno.test("a mention counts in an object's own text, on an emptied wrapper, and as a reference", () => {
  for (
    const xml of [
      '<r>see ann<all><u id="ann"/></all></r>',
      '<r><all head="ann"><u id="ann"/></all></r>',
      '<r head="&#97;nn"><all><u id="ann"/></all></r>',
    ]
  ) {
    const file = x.load(users, xml, TRACK);
    file.value.users = [];
    assertEquals(refusal(() => file.save()).code, "dangling-reference", xml);
  }
});

Deno.test("a link to a removed object does not go to a copy that has taken its ID", () => {
  const file = x.load(users, '<r best="a"><all><u id="a"/><u id="b"/></all></r>', TRACK);
  file.value.users = [{ ...file.value.users[1], id: "a" }];
  assertEquals(refusal(() => file.save()).code, "dangling-reference");
});

Deno.test("toJson, serialize and relink follow a link to the copy with its target's origin", () => {
  const { value } = x.load(users, '<r best="a"><all><u id="a"/></all></r>', TRACK);
  value.users = [{ ...value.users[0], id: "z" }];
  const wanted = '<r best="z"><all><u id="z"/></all></r>';
  const written = (root: typeof value) =>
    x.serialize(users, root, { declaration: false, indent: "" });
  assertEquals(written(value), wanted);
  assertEquals(written(x.fromJson(users, x.toJson(users, value))), wanted);
  x.relink(users, value);
  assertStrictEquals(value.best, value.users[0]);
});

Deno.test("a new object in a copied graph does not get a removed one's number, or its element", () => {
  const item = x.model("i", { id: x.attribute("id", x.id(x.integer())).optional() });
  const list = x.model("r", {
    best: x.attribute("best", x.ref(item)).optional(),
    items: x.elements(item),
  });
  const file = x.load(list, '<r><i id="1" k="old"/></r>', TRACK);
  const added = {};
  const data = x.toJson(list, { ...file.value, best: added, items: [added] });
  file.value = x.fromJson(list, data);
  const { id } = file.value.items[0];
  assertEquals(file.save(), `<r best="${id}"><i id="${id}"/></r>`);
});

Deno.test("an emptied wrapper keeps its unknown content beside an absent, optional list", () => {
  const model = x.model("r", {
    a: x.elements("a", x.string(), { wrapper: "w" }),
    b: x.elements("b", x.string(), { wrapper: ["w", "u"] }).optional(),
  });
  for (const track of [false, true]) {
    for (const more of ["", "<u><b>2</b></u>"]) {
      const file = x.load(model, `<r><w k="1"><a>1</a>${more}</w></r>`, { track });
      Object.assign(file.value, { a: [], b: undefined });
      assertEquals(file.save(), '<r><w k="1"/></r>');
      assertEquals(x.deserialize(model, file.save()).b, undefined);
    }
  }
});

Deno.test("under rest(), a link keeps its element through JSON when its target is replaced by ID", () => {
  const model = x.model("r", {
    users: x.elements(user),
    links: x.elements("to", x.ref(user)),
    rest: x.rest(),
  });
  const xml = '<r><u id="a"/><to k="1">a</to></r>';
  const file = x.load(model, xml, TRACK);
  file.value.users = [{ id: "a" }];
  file.value = x.fromJson(model, x.toJson(model, file.value));
  assertEquals(file.save(), xml);
});

Deno.test("nil items among references keep their own elements", () => {
  const model = x.model("r", { all: x.elements("a", person).nullable() });
  const start = '<r xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"><a id="x" name="Ann"/>';
  const end = '<a xsi:nil="true" k="1"/><a ref="x" k="2"/><a xsi:nil="true"/></r>';
  const file = x.load(model, start + end, TRACK);
  file.value.all.unshift(file.value.all[0]);
  assertEquals(file.save(), `${start}<a ref="x"/>${end}`);
});

Deno.test("saveAll refuses what loadAll did not give", () => {
  assertThrows(
    () => x.saveAll({ "a.xml": { value: {} } as never }),
    TypeError,
    "as loadAll gave them",
  );
});

Deno.test("a copy's reference is not filled either, if that would lose its unknown content", () => {
  const groups = x.model("r", { groups: x.elements(x.model("g", { all: x.elements(person) })) });
  const xml = '<r><g><p id="x" name="Ann"/></g><g><p ref="x" k="2"/></g></r>';
  const file = x.load(groups, xml, TRACK);
  const [first, second] = file.value.groups;
  file.value.groups = [{ ...second }, first, second];
  assertEquals(refusal(() => file.save()).code, "not-editable");
  file.value.groups = [first, { ...second }, second];
  assertEquals(file.save(), xml.replace("</r>", '<g><p ref="x" k="2"/></g></r>'));
});

Deno.test("a shared object and its proxy are one, although only one of them remembers an ID", () => {
  interface Node {
    see: Node;
    label: string;
    all: Node[];
  }
  const node: x.Model<Node> = x.model("n", {
    see: x.attribute("see", x.ref(() => node)),
    label: x.attribute("label", x.string()),
    all: x.elements(() => node),
  }, { shared: { id: "id", ref: "ref" } });
  const xml = '<n id="a" see="a" label="old"><n ref="a" k="1"/></n>';
  const file = x.load(node, xml, TRACK);
  const state = reactive(file.value);
  state.all = [...state.all];
  state.label = "new";
  assertEquals(file.save(), xml.replace("old", "new"));
});

Deno.test("a reference that moves down its list keeps its comment from the full form", () => {
  const model = x.model("r", { a: x.element("a", person).optional(), all: x.elements(person) });
  const [ann, reference] = ['id="x" name="Ann"', '<p ref="x"/>'];
  const others = '<p id="y" name="Bo"/>\n<p id="z" name="Cy"/>';
  const file = x.load(model, `<r>\n<a ${ann}/>\n<!-- B -->\n${reference}\n${others}\n</r>`, TRACK);
  const { all } = file.value;
  file.value = { ...file.value, a: undefined, all: [...all, all[0]] };
  assertEquals(file.save(), `<r>\n<p ${ann}/>\n${others}\n<!-- B -->\n${reference}\n</r>`);
});

Deno.test("a shared object yields to its copy, although a path in its text then leads further", () => {
  interface Node {
    note: { name: string; tag: string; about: Node };
    self?: Node;
  }
  const note = x.model("note", {
    name,
    tag: x.element("tag", x.string()),
    about: x.text(x.pathRef(() => node)),
  });
  const node: x.Model<Node> = x.model("n", {
    note: x.element("note", note),
    self: x.element("self", () => node).optional(),
  }, { shared: { id: "id", ref: "ref" } });
  const xml = '<n id="a"><note name="old"><tag>t</tag>/</note><self ref="a"/></n>';
  const file = x.load(node, xml, TRACK);
  file.value = { ...file.value, note: { ...file.value.note, name: "new" } };
  assertEquals(file.save(), xml.replace("old", "new"));
});

Deno.test("a list of words takes its element to another owner only if all its words are the same", () => {
  const page = x.model("page", { id: x.attribute("id", x.id()) });
  const words = x.elements("w", x.list(x.ref(page, { orText: true })));
  const model = x.model("r", {
    page: x.element("page", page),
    all: x.elements(x.model("g", { words })),
  });
  const within = (groups: string) => `<r><page id="p"/>${groups}</r>`;
  const file = x.load(model, within('<g><w k="1">red p</w></g><g/>'), TRACK);
  const [first, second] = file.value.all;
  [first.words, second.words] = [[], first.words];
  assertEquals(file.save(), within('<g/><g><w k="1">red p</w></g>'));
  second.words = [[file.value.page]];
  assertEquals(file.save(), within("<g/><g><w>p</w></g>"));
});
