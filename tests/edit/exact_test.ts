// Edits that have one right result, whether or not the objects carry their origins.

import { assert, assertEquals, assertMatch, assertNotEquals } from "@std/assert";
import * as x from "@graft/xml";
import { edited, lines } from "./edited.ts";
import { refusal } from "./refused.ts";

function testBothWays(name: string, test: (options: x.LoadOptions) => void): void {
  Deno.test(`${name}, without track`, () => test({}));
  Deno.test(`${name}, with track`, () => test({ track: true }));
}

/** What `save` gives, or `undefined` if it refuses with one of these codes. */
function savedUnless(codes: x.XmlIssueCode[], file: x.LoadedFile<unknown>): string | undefined {
  try {
    return file.save();
  } catch (error) {
    if (!(error instanceof x.XmlError && codes.includes(error.code))) throw error;
  }
}

const id = x.attribute("id", x.id());
const name = x.attribute("name", x.string());

// Lists of references

const person = x.model("p", { id });
const tree = x.model("r", {
  people: x.elements(person),
  families: x.elements(
    x.model("f", { children: x.elements("childref", x.ref(person), { attribute: "hlink" }) }),
  ),
});
const PEOPLE = '<p id="ann"/><p id="bo"/><p id="cy"/>';
const ADOPTED = '<childref hlink="ann" mrel="Adopted"/>';
const CY = '<childref hlink="cy"/>';

testBothWays("a new link does not take the element of a link to another object", (options) => {
  assertEquals(
    edited(tree, `<r>${PEOPLE}<f>${ADOPTED}</f></r>`, ({ people, families }) => {
      families[0].children.splice(0, 1, people[1]);
    }, options),
    `<r>${PEOPLE}<f><childref hlink="bo"/></f></r>`,
  );
});

testBothWays("a link takes its element along to another object's list", (options) => {
  assertEquals(
    edited(tree, `<r>${PEOPLE}<f>${ADOPTED}</f><f>${CY}</f></r>`, ({ families }) => {
      families[1].children.push(families[0].children.pop()!);
    }, options),
    `<r>${PEOPLE}<f/><f>${CY}${ADOPTED}</f></r>`,
  );
});

// Replacements and copies

testBothWays("a newcomer with another ID inherits nothing, though all else is equal", (options) => {
  const user = x.model("u", { id, role: x.attribute("role", x.string()) });
  const input = lines`
    <r>
      <u id="ann" role="admin" k="A"/>
      <!-- Bob is on leave -->
      <u id="bob" role="user" k="B"/>
    </r>
  `;
  assertEquals(
    edited(x.model("r", { users: x.elements(user) }), input, ({ users }) => {
      users.pop();
      users.push({ id: "eve", role: "user" });
    }, options),
    lines`
      <r>
        <u id="ann" role="admin" k="A"/>
        <u id="eve" role="user"/>
      </r>
    `,
  );
});

testBothWays("cloned groups with unused optional IDs swap whole", (options) => {
  const part = x.model("p", { id: id.optional(), v: x.attribute("v", x.integer()) });
  const group = x.model("g", { id: id.optional(), parts: x.elements(part) });
  const a = '<g k="A"><p v="1" k="a"/></g>';
  const b = '<g k="B"><p v="2" k="b"/><p v="3" k="c"/></g>';
  assertEquals(
    edited(x.model("r", { groups: x.elements(group) }), `<r>${a}${b}</r>`, (value, file) => {
      file.value = structuredClone(value);
      file.value.groups.reverse();
    }, options),
    `<r>${b}${a}</r>`,
  );
});

testBothWays("an assigned value does not lose its attributes to a push after it", (options) => {
  const model = x.model("r", { all: x.elements("v", x.string()) });
  const file = x.load(model, '<r><v lang="en">old</v></r>', options);
  file.value.all[0] = "new";
  file.value.all.push("more");
  const saved = savedUnless(options.track ? ["not-editable"] : [], file);
  if (saved !== undefined) assertEquals(saved, '<r><v lang="en">new</v><v>more</v></r>');
});

testBothWays("an unchanged spread of a shared object with no ID field is as it was", (options) => {
  type Worker = { boss?: Worker };
  const worker: x.Model<Worker> = x.model("p", {
    boss: x.element("boss", () => worker).optional(),
  }, { shared: { id: "id", ref: "ref" } });
  const input = '<r><p id="ann"/><p id="bo" k="1"><boss ref="ann"/></p></r>';
  assertEquals(
    edited(x.model("r", { all: x.elements(worker) }), input, ({ all }) => {
      all[1] = { ...all[1] };
    }, options),
    input,
  );
});

// Several files

const book = x.model("book", {
  see: x.attribute("see", x.ref(person)).optional(),
  people: x.elements(person),
});
const BOOKS = {
  "a.xml": '<book see="b.xml#p1"><p id="p1" k="a"/></book>',
  "b.xml": '<book><p id="p1" k="b"/></book>',
};

testBothWays("a link to a removed object does not turn to another file's namesake", (options) => {
  const files = x.loadAll(book, BOOKS, options);
  files["b.xml"].value.people.pop();
  for (const save of [() => files["a.xml"].save(), () => files["b.xml"].save()]) {
    const { code, file, path, line } = refusal(save);
    assertEquals([code, file, path, line], ["dangling-reference", "a.xml", "/book/@see", 1]);
  }
});

testBothWays("a cloned root that links into another file is saved as it was", (options) => {
  const plain = { ...BOOKS, "a.xml": '<book see="b.xml#p1"/>' };
  for (const inputs of [plain, BOOKS]) {
    const { "a.xml": a, "b.xml": b } = x.loadAll(book, inputs, options);
    a.value = structuredClone(a.value);
    assertEquals({ "a.xml": a.save(), "b.xml": b.save() }, inputs);
  }
});

// What the model does not name

testBothWays("a new integer ID is above those of elements that are not modelled", (options) => {
  const numbered = x.model("p", { id: x.attribute("id", x.id(x.integer())).optional() });
  const model = x.model("r", { all: x.elements(numbered) });
  assertEquals(
    edited(model, '<r><p id="1"/><q id="2"/></r>', ({ all }) => all.push({}), options),
    '<r><p id="1"/><p id="3"/><q id="2"/></r>',
  );
  assertEquals(
    edited(model, '<r><q><q id="40"/></q><p id="1"/></r>', ({ all }) => all.push({}), options),
    '<r><q><q id="40"/></q><p id="1"/><p id="41"/></r>',
  );
});

const security = x.model("s", { name }, { shared: x.sharedByPath("reference") });

testBothWays("a path in unknown content never comes to lead to another object", (options) => {
  const [a, b] = ['<s name="A"/>', '<s name="B"/>'];
  const file = x.load(
    x.model("r", { all: x.elements(security) }),
    `<r>${a}${b}\n<buy><s reference="../../s[2]"/></buy></r>`,
    options,
  );
  file.value.all.reverse();
  const saved = savedUnless(["dangling-reference", "not-editable"], file);
  if (saved === undefined) return assertEquals(refusal(() => file.save()).line, 2);
  assertEquals(saved.replace("s[1]", "s"), `<r>${b}${a}\n<buy><s reference="../../s"/></buy></r>`);
});

testBothWays("an object shared by path is in full at its first place in the file", (options) => {
  const model = x.model("r", {
    late: x.element("late", security),
    early: x.element("early", security),
  });
  const input = '<r><early name="A"/><late name="B"/></r>';
  assertEquals(
    edited(model, input, (value) => value.early = value.late, options),
    '<r><early name="B"/><late reference="../early"/></r>',
  );
  assertEquals(
    edited(model, input, (value) => value.late = value.early, options),
    '<r><early name="A"/><late reference="../early"/></r>',
  );
});

// Values

testBothWays("a value that reading moves to other fields reads back as edited", (options) => {
  type Names = { name?: string; given?: string; surname?: string };
  function migrated<T extends Names>(names: T): T {
    if (names.name !== undefined) [names.given, names.surname] = names.name.split(" ");
    names.name = undefined;
    return names;
  }
  class Person {
    name?: string;
    given?: string;
    surname?: string;
    afterRead() {
      migrated(this);
    }
  }
  const fields = {
    name: name.optional(),
    given: x.attribute("given", x.string()).optional(),
    surname: x.attribute("surname", x.string()).optional(),
  };
  const models: x.Model<Names>[] = [
    x.model("p", Person, fields),
    x.model("p", fields, { create: (values) => migrated({ ...values }) }),
  ];
  for (const model of models) {
    const saved = edited(model, '<p name="Ann Lee" k="1"/>', (p) => p.surname = "Holm", options);
    // The place of `k` among the attributes is free.
    assertEquals(saved.replace(' k="1"', ""), '<p given="Ann" surname="Holm"/>');
    assert(saved.includes(' k="1"'), saved);
  }
});

testBothWays("a character that XML cannot hold is refused as serialize refuses it", (options) => {
  const model = x.model("r", { name, note: x.element("note", x.string()) });
  for (const key of ["name", "note"] as const) {
    for (const text of ["\ufffe", "a\ufffeb", "\uffff", "\ufffe0\uffff"]) {
      const file = x.load(model, '<r name="a"><note>b</note></r>', options);
      file.value[key] = text;
      const { code, path, message } = refusal(() => file.save());
      const expected = refusal(() => x.serialize(model, file.value));
      // A save locates it at the element, and quotes only the part of the text that has changed.
      assertEquals([code, path], ["invalid-character", expected.path.replace("/@name", "")]);
      assertEquals(message.split(": ").at(-1), expected.message.split(": ").at(-1));
    }
  }
});

// New IDs

const member = x.model("m", { id: id.optional(), name });
const club = x.model("r", {
  head: x.attribute("head", x.ref(member)).optional(),
  members: x.elements(member),
});
const CLUB = '<r><m id="ann" name="Ann"/></r>';

testBothWays("a new object gets one random ID, whichever call sees it first", (options) => {
  const ids = ["relink", "toJson", "save", "relink", "toJson"].map((first) => {
    const file = x.load(club, CLUB, options);
    const bo = { name: "Bo" };
    file.value.members.push(bo);
    file.value.head = bo;
    const inJson = () => (x.toJson(club, file.value) as { head: string }).head;
    if (first === "relink") x.relink(club, file.value);
    const early = first === "toJson" ? inJson() : undefined;
    const saved = file.save();
    const id = file.idOf(bo)!;
    assertMatch(id, /^id[0-9a-z]{12}$/, first);
    assertEquals(saved, `<r head="${id}"><m id="ann" name="Ann"/><m id="${id}" name="Bo"/></r>`);
    assertEquals([early ?? id, inJson()], [id, id], first);
    return id;
  });
  assertEquals(new Set(ids).size, ids.length);
});

testBothWays("a save that fails does not change the ID that serialize gives", (options) => {
  const file = x.load(club, CLUB, options);
  const bo = { name: "Bo" };
  file.value.members.push(bo);
  file.value.head = bo;
  const before = x.serialize(club, file.value);
  assertNotEquals(x.parseTree(before).root.attributes.head, undefined);
  file.value.head = { name: "Stranger" };
  assertEquals(refusal(() => file.save()).code, "dangling-reference");
  file.value.head = bo;
  assertEquals(x.serialize(club, file.value), before);
});

testBothWays('outside: "omit" refuses a required reference in every call alike', (options) => {
  const model = x.model("r", {
    head: x.attribute("head", x.ref(person)),
    people: x.elements(person),
  });
  const omit = { outside: "omit" } as const;
  const file = x.load(model, '<r head="ann"><p id="ann"/></r>', { ...options, ...omit });
  const ann = file.value.people.pop();
  const expected = refusal(() => x.serialize(model, file.value, omit));
  assertEquals(expected.code, "dangling-reference");
  const calls = [
    ["/r/@head", () => file.save()],
    ["/head", () => x.toJson(model, file.value, omit)],
    ["/head", () => x.relink(model, file.value, omit)],
  ] as const;
  for (const [place, call] of calls) {
    const { code, message, path } = refusal(call);
    assertEquals([code, message, path], [expected.code, expected.message, place]);
    assert(file.value.head === ann);
  }
});

// Layout

testBothWays('a comment goes with its item under a mapped xml:space="preserve"', (options) => {
  const xml = x.namespace("http://www.w3.org/XML/1998/namespace", "xml");
  const model = x.model("r", {
    space: x.attribute(xml("space"), x.string()),
    items: x.elements(x.model("i", { name })),
  });
  const input = lines`
    <r xml:space="preserve">
      <!-- About Ann -->
      <i name="Ann"/>
      <i name="Bob"/>
    </r>
  `;
  const saved = edited(model, input, ({ items }) => items.shift(), options);
  // White space is content here, so the lines that they stood on may stay.
  assertEquals(
    saved.replace(/\n *(?=\n)/g, ""),
    '<r xml:space="preserve">\n  <i name="Bob"/>\n</r>\n',
  );
});

testBothWays("an attribute keeps its line breaks between two changed words", (options) => {
  const input = '<r name="one two\n         three four\n         five six"/>';
  assertEquals(
    edited(x.model("r", { name }), input, (value) => {
      value.name = value.name.replace("one", "first").replace("six", "last");
    }, options),
    '<r name="first two\n         three four\n         five last"/>',
  );
});
