// With `track`, each object says which element it came from, so that a save never has to guess.

import {
  assert,
  assertEquals,
  assertMatch,
  assertNotEquals,
  assertStrictEquals,
} from "@std/assert";
import { reactive } from "@vue/reactivity";
import { produce } from "immer";
import * as x from "@graft/xml";
import { changedLines, edited, lines } from "./edited.ts";
import { refusal } from "./refused.ts";

const TRACK = { track: true } as const;

const name = x.attribute("name", x.string());
const item = x.model("i", { name });
const list = x.model("r", { items: x.elements(item) });
const ANN = '<i name="Ann" k="1"/>';
const BOB = '<i name="Bob" k="2"/>';
const CY = '<i name="Cy" k="3"/>';
const THREE = `<r>${ANN}${BOB}${CY}</r>`;

const user = x.model("u", { id: x.attribute("id", x.id()) });
const users = x.model("r", {
  best: x.attribute("best", x.ref(user)).optional(),
  users: x.elements(user),
});

const strings = x.model("r", { all: x.elements("v", x.string()) });

function originOf(object: object): string | undefined {
  return (object as { $origin?: string }).$origin;
}

function withoutOrigin<T extends object>(object: T): T {
  const copy: T & { $origin?: string } = { ...object };
  delete copy.$origin;
  return copy;
}

function renamed<T extends { name: string }>(one: T): T {
  return { ...one, name: `${one.name}!` };
}

/** What is saved after the root has been replaced. */
function updated<T>(model: x.Model<T>, input: string, update: (value: T) => T): string {
  return edited(model, input, (value, file) => file.value = update(value), TRACK);
}

/** The issue for which an edit is refused. */
function refused<T>(model: x.Model<T>, input: string, edit: (value: T) => unknown): x.XmlIssue {
  const file = x.load(model, input, TRACK);
  edit(file.value);
  return refusal(() => file.save());
}

// Copies and replacements

Deno.test("renamed copies of a filtered list keep their own unknown attributes", () => {
  assertEquals(
    updated(list, THREE, ({ items }) => ({
      items: items.filter((one) => one.name !== "Bob").map(renamed),
    })),
    '<r><i name="Ann!" k="1"/><i name="Cy!" k="3"/></r>',
  );
});

Deno.test("renamed copies of a reversed list keep their own unknown attributes", () => {
  assertEquals(
    updated(list, THREE, ({ items }) => ({ items: items.toReversed().map(renamed) })),
    '<r><i name="Cy!" k="3"/><i name="Bob!" k="2"/><i name="Ann!" k="1"/></r>',
  );
});

Deno.test("a new object in a removed one's place inherits nothing", () => {
  for (const name of ["Di", "Cy"]) {
    assertEquals(
      edited(list, THREE, ({ items }) => items.splice(2, 1, { name }), TRACK),
      `<r>${ANN}${BOB}<i name="${name}"/></r>`,
    );
  }
});

Deno.test("cloned items that change parents take their unknown attributes along", () => {
  const groups = x.model("r", { groups: x.elements("g", list) });
  assertEquals(
    updated(groups, `<r><g k="A">${ANN}</g><g k="B">${BOB}</g></r>`, (value) => {
      const clone = structuredClone(value);
      const [a, b] = clone.groups;
      [a.items, b.items] = [b.items, a.items];
      return clone;
    }),
    `<r><g k="A">${BOB}</g><g k="B">${ANN}</g></r>`,
  );
});

const TWINS = '<r><d k="a" v="1"/><d k="b" v="1"/></r>';

Deno.test("of two cloned objects that look alike, the one that was taken out is removed", () => {
  const twin = x.model("d", { v: x.attribute("v", x.string()) });
  const twins = x.model("r", { all: x.elements(twin) });
  for (const [remove, left] of [["shift", "b"], ["pop", "a"]] as const) {
    assertEquals(
      updated(twins, TWINS, (value) => {
        const clone = structuredClone(value);
        clone.all[remove]();
        return clone;
      }),
      `<r><d k="${left}" v="1"/></r>`,
    );
  }
});

Deno.test("removing one of two equal values with different unknown content is refused", () => {
  const twins = x.model("r", { all: x.elements("d", x.string(), { attribute: "v" }) });
  const { code, line } = refused(twins, TWINS, ({ all }) => all.shift());
  assertEquals([code, line], ["not-editable", 1]);
});

const WITH_CHILDREN = lines`
  <r>
    <i name="Ann"><pet>cat</pet></i>
    <i name="Bob"><pet>dog</pet></i>
    <i name="Cy"><pet>eel</pet></i>
  </r>
`;
const WITHOUT_ANN = lines`
  <r>
    <i name="Rob"><pet>dog</pet></i>
    <i name="Cy"><pet>eel</pet></i>
  </r>
`;

Deno.test("under Vue's reactive, a renamed survivor of a filter keeps its unknown children", () => {
  for (const isAssigned of [false, true]) {
    const saved = edited(list, WITH_CHILDREN, (value, file) => {
      const state = reactive(value);
      state.items = state.items.filter((one) => one.name !== "Ann");
      state.items[0].name = "Rob";
      if (isAssigned) file.value = state;
    }, TRACK);
    assertEquals(saved, WITHOUT_ANN);
  }
});

Deno.test("under Immer, an item that is shifted and edited keeps its unknown children", () => {
  const saved = updated(list, WITH_CHILDREN, (value) =>
    produce(value, ({ items }) => {
      items.shift();
      items[0].name = "Rob";
    }));
  assertEquals(saved, WITHOUT_ANN);
});

Deno.test("a heading after a blank line stays when the first item under it is removed", () => {
  const input = lines`
    <r>
      ${ANN}

      <!-- Test only -->
      ${BOB}
      ${CY}
    </r>
  `;
  assertEquals(
    edited(list, input, ({ items }) => items.splice(1, 1), TRACK),
    input.replace(`  ${BOB}\n`, ""),
  );
});

// The property

Deno.test("each object that is read has an own, enumerable string that names its element", () => {
  const { value } = x.load(list, `<r>${ANN}${ANN}</r>`, TRACK);
  const objects = [value, ...value.items];
  for (const object of objects) {
    const property = Object.getOwnPropertyDescriptor(object, "$origin");
    assertEquals([typeof property?.value, property?.enumerable], ["string", true]);
  }
  assertEquals(new Set(objects.map(originOf)).size, 3);
});

Deno.test("instances, frozen objects and what create or a hook makes have an origin too", () => {
  class Plain {
    name = "";
  }
  class Hooked {
    name = "";
    readXml(reader: x.XmlReader) {
      this.name = reader.attribute("name")!;
    }
    writeXml(writer: x.XmlWriter) {
      writer.attribute("name", this.name);
    }
  }
  const models: x.Model<{ name: string }>[] = [
    x.model("i", Plain, { name }),
    x.model("i", Hooked),
    x.model("i", { name }, { freeze: true }),
    x.model("i", { name }, { create: ({ name }) => ({ name }) }),
  ];
  for (const model of models) {
    const file = x.load(x.model("r", { items: x.elements(model) }), THREE, TRACK);
    assertEquals(file.value.items.map((one) => typeof originOf(one)), Array(3).fill("string"));
    assertEquals(file.save(), THREE);
  }
});

Deno.test("loadAll gives origins that name the input as well as the element", () => {
  const { a, b } = x.loadAll(list, { a: `<r>${ANN}</r>`, b: `<r>${BOB}</r>` }, TRACK);
  assertEquals(typeof originOf(a.value.items[0]), "string");
  assertNotEquals(originOf(a.value.items[0]), originOf(b.value.items[0]));
});

Deno.test("spread, structuredClone, JSON, Immer and Vue all carry an origin", () => {
  type Item = x.Infer<typeof item>;
  const ways: ((one: Item) => Item)[] = [
    (one) => ({ ...one }),
    (one) => structuredClone(one),
    (one) => JSON.parse(JSON.stringify(one)),
    (one) => ({ ...produce(one, (draft) => void (draft.name = "")) }),
    (one) => reactive(one),
  ];
  for (const copy of ways) {
    assertEquals(
      updated(list, THREE, ({ items }) => ({
        items: [items[2], items[0]].map((one) => Object.assign(copy(one), { name: "X" })),
      })),
      '<r><i name="X" k="3"/><i name="X" k="1"/></r>',
    );
  }
});

Deno.test("without track, no object has an origin", () => {
  for (const options of [{}, { track: false }]) {
    assertEquals(x.load(list, `<r>${ANN}</r>`, options).value, { items: [{ name: "Ann" }] });
  }
});

Deno.test("an origin is never written as XML", () => {
  const open = x.model("r", { items: x.elements(x.model("i", { name, rest: x.rest() })) });
  const file = x.load(open, THREE, TRACK);
  assertEquals(typeof originOf(file.value), "string");
  assertEquals(x.serialize(open, file.value, { declaration: false }), THREE);
  file.value = structuredClone(file.value);
  assertEquals(file.save(), THREE);
});

Deno.test("lists, values and a record's object have no origin", () => {
  const model = x.model("r", {
    when: x.attribute("when", x.dateTime()),
    kind: x.attribute("kind", x.qname()),
    words: x.attribute("words", x.list(x.string())),
    items: x.elements(item),
    settings: x.record(x.string(), { wrapper: "settings" }),
  });
  const { value } = x.load(
    model,
    `<r when="2020-01-01T00:00:00Z" kind="a" words="a b">${ANN}<settings><a>1</a></settings></r>`,
    TRACK,
  );
  assertEquals(typeof originOf(value), "string");
  const { when, kind, words, items, settings } = value;
  for (const part of [when, kind, words, items, settings]) assert(!("$origin" in part));
});

// Which element an object stands for

const TWO_USERS = '<r><u id="ann" k="1"/><u id="bob" k="2"/></r>';

Deno.test("an object stands for the element that its origin names, whatever its ID", () => {
  assertEquals(
    updated(users, TWO_USERS, ({ users: [ann, bob] }) => ({
      users: [{ ...ann, id: "bob" }, { ...bob, id: "ann" }],
    })),
    '<r><u id="bob" k="1"/><u id="ann" k="2"/></r>',
  );
});

Deno.test("an object without an origin stands for the element with its ID", () => {
  assertEquals(
    updated(users, TWO_USERS, () => ({ users: [{ id: "bob" }, { id: "ann" }] })),
    '<r><u id="bob" k="2"/><u id="ann" k="1"/></r>',
  );
});

Deno.test("an ID does not give an object the element that another claims by its origin", () => {
  assertEquals(
    updated(users, TWO_USERS, ({ users: [ann, bob] }) => ({
      users: [{ id: "ann" }, { ...ann, id: "anna" }, bob],
    })),
    '<r><u id="ann"/><u id="anna" k="1"/><u id="bob" k="2"/></r>',
  );
});

Deno.test("a copy with neither an origin nor an ID is new, however alike it looks", () => {
  assertEquals(
    updated(list, THREE, ({ items }) => ({ items: items.with(1, withoutOrigin(items[1])) })),
    `<r>${ANN}<i name="Bob"/>${CY}</r>`,
  );
});

Deno.test("a root with no origin stands for the root, and one with an origin brings its own source", () => {
  type Tree = { name: string; children: Tree[] };
  const tree: x.Model<Tree> = x.model("i", { name, children: x.elements(() => tree) });
  const input = `<!-- top --><i name="Root" k="0">${ANN}</i>`;
  assertEquals(
    updated(tree, input, ({ children }) => ({ name: "New", children })),
    `<!-- top --><i name="New" k="0">${ANN}</i>`,
  );
  assertEquals(
    updated(tree, input, ({ children }) => children[0]),
    '<!-- top --><i name="Ann" k="1"/>',
  );
});

// Links

Deno.test("a link by ID leads to the contained copy of its target, also under a new ID", () => {
  assertEquals(
    updated(users, '<r best="ann"><u id="ann" k="1"/></r>', ({ best, users: [ann] }) => ({
      best,
      users: [{ id: "ann" }, { ...ann, id: "anna" }],
    })),
    '<r best="anna"><u id="ann"/><u id="anna" k="1"/></r>',
  );
});

const shelf = x.model("r", {
  best: x.attribute("best", x.pathRef(item)),
  items: x.elements(item),
});

Deno.test("a link by path leads to the contained copy of its target", () => {
  assertEquals(
    updated(shelf, `<r best="//@i.0">${ANN}${BOB}</r>`, ({ best, items }) => ({
      best,
      items: items.toReversed().map(renamed),
    })),
    '<r best="//@i.1"><i name="Bob!" k="2"/><i name="Ann!" k="1"/></r>',
  );
});

Deno.test("a link leads to its very target if that is contained, and not to a copy before it", () => {
  assertEquals(
    edited(shelf, `<r best="//@i.0">${ANN}</r>`, ({ items }) => {
      items.unshift(renamed(items[0]));
    }, TRACK),
    `<r best="//@i.1"><i name="Ann!" k="1"/>${ANN}</r>`,
  );
});

Deno.test("a shared object that is spread at each of its places stays one object", () => {
  const forms = [
    [{ id: "id", ref: "ref" }, '<r><i id="a" name="Ann" k="1"/><i ref="a"/></r>'],
    [x.sharedByPath("ref"), '<r><i name="Ann" k="1"/><i ref="../i"/></r>'],
  ] as const;
  for (const [shared, input] of forms) {
    const model = x.model("r", { items: x.elements(x.model("i", { name }, { shared })) });
    assertEquals(
      updated(model, input, ({ items }) => ({ items: items.map(renamed) })),
      input.replace("Ann", "Ann!"),
    );
    for (const at of [0, 1]) {
      assertEquals(
        updated(model, input, ({ items }) => ({ items: items.with(at, { ...items[at] }) })),
        input,
      );
    }
  }
});

Deno.test("idOf and positionOf take a copy or a proxy", () => {
  const file = x.load(users, '<r>\n<u id="ann"/>\n<u id="bob"/></r>', TRACK);
  const bob = file.value.users[1];
  for (const other of [{ ...bob }, structuredClone(bob), reactive(bob)]) {
    assertEquals(file.idOf(other), "bob");
    const { path, line, column } = file.positionOf(other, "id")!;
    assertEquals([path, line, column], ["/r/u[2]/@id", 3, 4]);
    assertEquals(file.positionOf(other), file.positionOf(bob));
  }
});

// Two objects with one origin

Deno.test("two contained objects with one origin both get its source", () => {
  const source = (name: string) => `<i name='${name}' k="1"><!-- ours --><pet>cat</pet></i>`;
  assertEquals(
    edited(list, `<r>${source("Ann")}${BOB}</r>`, ({ items }) => {
      items.push(renamed(items[0]));
    }, TRACK),
    `<r>${source("Ann")}${BOB}${source("Ann!")}</r>`,
  );
});

Deno.test("a second copy is refused if it would repeat an ID inside unknown content", () => {
  for (const unknown of ['<pet xml:id="rex"/>', '<pet id="rex"/>', '<pets><a id="rex"/></pets>']) {
    const { code, line } = refused(users, `<r>\n<u id="ann">${unknown}</u></r>`, ({ users }) => {
      users.push({ ...users[0], id: "bob" });
    });
    assertEquals([code, line], ["duplicate-id", 2], unknown);
  }
});

Deno.test("a second copy may repeat an attribute that is not named as the model's IDs are", () => {
  assertEquals(
    edited(users, '<r><u id="ann"><pet key="rex"/></u></r>', ({ users }) => {
      users.push({ ...users[0], id: "bob" });
    }, TRACK),
    '<r><u id="ann"><pet key="rex"/></u><u id="bob"><pet key="rex"/></u></r>',
  );
});

// Origins outside the process

Deno.test("equal inputs give equal origins, and different ones do not", () => {
  const origins = (input: string | Uint8Array) => {
    const { value } = x.load(list, input, TRACK);
    return [value, ...value.items].map(originOf);
  };
  const bytes = () => new TextEncoder().encode(THREE);
  assertEquals(origins(THREE), origins(THREE));
  assertEquals(origins(bytes()), origins(bytes()));
  assertEquals(new Set([...origins(THREE), ...origins(THREE.replace('"3"', '"4"'))]).size, 8);
});

Deno.test("toJson and fromJson carry origins", () => {
  const { value } = x.load(list, THREE, TRACK);
  const json = x.toJson(list, value);
  assertEquals(json, {
    $origin: originOf(value)!,
    items: value.items.map((one) => ({ $origin: originOf(one)!, name: one.name })),
  });
  assertEquals(x.fromJson(list, json, { unknown: "error" }), value);
});

Deno.test("JSON that comes back edited is saved into a new load as a one-line diff", () => {
  const sent = JSON.stringify(x.toJson(list, x.load(list, WITH_CHILDREN, TRACK).value));
  const afterEditing = (edit: (items: { name: string }[]) => unknown) => {
    const data = JSON.parse(sent);
    edit(data.items);
    const file = x.load(list, WITH_CHILDREN, TRACK);
    file.value = x.fromJson(list, data);
    return file.save();
  };
  assertEquals(changedLines(WITH_CHILDREN, afterEditing((items) => items[1].name = "Rob")), [
    '-  <i name="Bob"><pet>dog</pet></i>',
    '+  <i name="Rob"><pet>dog</pet></i>',
  ]);
  assertEquals(afterEditing((items) => (items.shift(), items[0].name = "Rob")), WITHOUT_ANN);
});

Deno.test("an origin from another input is refused, with the remedies", () => {
  const [stranger] = x.load(list, `<r>${BOB}</r>`, TRACK).value.items;
  const { code, path, message } = refused(list, `<r>${ANN}</r>`, (r) => r.items.push(stranger));
  assertEquals([code, path], ["not-editable", "/r/i[2]"]);
  for (const remedy of [/version/, /loadAll/, /delete/, /\$origin/]) assertMatch(message, remedy);
});

Deno.test("an object from another input is saved as new once its origin is deleted", () => {
  const [stranger] = x.load(list, `<r>${BOB}</r>`, TRACK).value.items;
  assertEquals(
    edited(list, `<r>${ANN}</r>`, ({ items }) => items.push(withoutOrigin(stranger)), TRACK),
    `<r>${ANN}<i name="Bob"/></r>`,
  );
});

Deno.test("under loadAll, a copy takes its source along to another file", () => {
  const files = x.loadAll(list, { a: `<r>${ANN}</r>`, b: `<r>${BOB}</r>` }, TRACK);
  files.a.value.items.push(renamed(files.b.value.items.pop()!));
  assertEquals(x.saveAll(files), { a: `<r>${ANN}<i name="Bob!" k="2"/></r>`, b: "<r/>" });
});

// Values in lists

const [A, B, C] = ['<v k="1">a</v>', '<v k="2">b</v>', '<v k="3">c</v>'];

Deno.test("equal values keep their elements", () => {
  const saved = (all: string[]) => updated(strings, `<r>${A}${B}${C}</r>`, () => ({ all }));
  assertEquals(saved(["c", "b", "a"]), `<r>${C}${B}${A}</r>`);
  assertEquals(saved(["b", "c"]), `<r>${B}${C}</r>`);
  assertEquals(saved(["a", "new", "b", "c"]), `<r>${A}<v>new</v>${B}${C}</r>`);
});

Deno.test("in a list of unchanged length and order, an assigned value edits its element", () => {
  const saved = (all: string[]) => updated(strings, `<r>${A}${B}${C}</r>`, () => ({ all }));
  assertEquals(saved(["a", "y", "c"]), `<r>${A}<v k="2">y</v>${C}</r>`);
  assertEquals(saved(["x", "y", "c"]), `<r><v k="1">x</v><v k="2">y</v>${C}</r>`);
});

Deno.test("an open choice among values is refused, with the advice to give them a model", () => {
  const { code, message } = refused(strings, `<r>${A}${B}${C}</r>`, ({ all }) => {
    all.splice(0, 2, "x");
  });
  assertEquals(code, "not-editable");
  assertMatch(message, /model/);
});

Deno.test("an open choice among values is saved if no unknown content is at stake", () => {
  const saved = (items: string, all: string[]) =>
    updated(strings, `<r>${items}${C}</r>`, () => ({ all }));
  assertEquals(saved("<v>a</v><v>b</v>", ["x", "c"]), `<r><v>x</v>${C}</r>`);
  assertEquals(saved("<v>a</v><v>a</v>", ["a", "c"]), `<r><v>a</v>${C}</r>`);
});

// IDs that unknown content mentions

const beside = (unknown: string, id = "ann") => `<r>\n<u id="${id}"/>\n${unknown}\n</r>`;

Deno.test("removing or changing an ID that unknown content mentions is refused at that line", () => {
  const mentions = [
    '<note about="ann"/>',
    "<note>ann</note>",
    '<note about="bob ann cy"/>',
    "<note>bob ann</note>",
    '<note href="#ann"/>',
    '<note fill="url(#ann)"/>',
    '<notes><note about="ann"/></notes>',
    '<u id="bob" boss="ann"/>',
  ];
  for (const unknown of mentions) {
    const removed = refused(users, beside(unknown), ({ users }) => users.shift());
    assertEquals([removed.code, removed.line], ["dangling-reference", 3], unknown);
    const changed = refused(users, beside(unknown), ({ users }) => users[0].id = "anna");
    assertEquals([changed.code, changed.line], ["dangling-reference", 3], unknown);
  }
});

Deno.test("part of a word is no mention of an ID, and nor is a comment", () => {
  for (const unknown of ['<note about="anna"/>', "<note>joann</note>", "<note><!--ann--></note>"]) {
    assertEquals(
      edited(users, beside(unknown), ({ users }) => users.shift(), TRACK),
      `<r>\n${unknown}\n</r>`,
    );
  }
});

Deno.test("a mention that is removed along with the ID does not stop a save", () => {
  const input = '<r><u id="ann"><note about="ann"/></u><u id="bob" boss="ann"/><u id="cy"/></r>';
  assertEquals(
    edited(users, input, ({ users }) => users.splice(0, 2), TRACK),
    '<r><u id="cy"/></r>',
  );
});

Deno.test("a bare number is a mention only under the name of a reference, or with #", () => {
  for (const unknown of ['<note best="7"/>', '<note href="#7"/>']) {
    const { code, line } = refused(users, beside(unknown, "7"), ({ users }) => users.shift());
    assertEquals([code, line], ["dangling-reference", 3], unknown);
  }
  for (const unknown of ['<note width="7"/>', "<note>7</note>"]) {
    assertEquals(
      edited(users, beside(unknown, "7"), ({ users }) => users.shift(), TRACK),
      `<r>\n${unknown}\n</r>`,
    );
  }
});

Deno.test('outside: "keep" lets a mention of a removed ID pass', () => {
  const options = { ...TRACK, outside: "keep" } as const;
  assertEquals(
    edited(users, beside('<note about="ann"/>'), ({ users }) => users.shift(), options),
    '<r>\n<note about="ann"/>\n</r>',
  );
});

Deno.test("a save that was refused for a mention succeeds once the object is back", () => {
  const input = beside('<note about="ann"/>');
  const file = x.load(users, input, TRACK);
  const ann = file.value.users.pop()!;
  assertEquals(refusal(() => file.save()).code, "dangling-reference");
  assertStrictEquals(file.get(user, "ann"), ann);
  file.value.users.push(ann);
  assertEquals(file.save(), input);
});
