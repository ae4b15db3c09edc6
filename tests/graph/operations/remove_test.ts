import { assert, assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import { produce } from "immer";
import { reactive } from "@vue/reactivity";
import * as x from "@graft/xml";
import { Member, member } from "../../../examples/family.ts";
import { issuesOf } from "../../json/through.ts";

const BARE = { declaration: false };
const id = x.attribute("id", x.id());
const person = x.model("p", { id });
const childref = x.model("childref", { to: x.attribute("to", x.ref(person)) });
const family = x.model("f", {
  id,
  father: x.attribute("father", x.ref(person)).optional(),
  children: x.elements(childref),
});
const party = x.model("party", { to: x.attribute("to", x.ref(person)) });
const couple = x.model("couple", {
  id,
  first: x.element("a", party),
  second: x.element("b", party),
});
const people = x.model("people", {
  home: x.attribute("home", x.ref(person)),
  all: x.elements(person),
});
const tree = x.model("tree", {
  people: x.element(people).optional(),
  families: x.elements(family),
  couples: x.elements(couple),
  photos: x.elements(x.model("photo", { id, of: x.attribute("of", x.ref(couple)) })),
});

const PEOPLE = '<people home="h"><p id="h"/><p id="ann"/><p id="bob"/></people>';
const FAMILY = '<f id="f" father="ann"><childref to="bob"/><childref to="ann"/></f>';
const COUPLE = '<couple id="c"><a to="ann"/><b to="bob"/></couple><photo id="ph" of="c"/>';
const read = (...parts: string[]) => x.deserialize(tree, `<tree>${PEOPLE}${parts.join("")}</tree>`);

Deno.test("an optional link is cleared, and a holder that is only part of a link goes", () => {
  const value = read(FAMILY);
  const [ann, [only]] = [value.people!.all[1], value.families];
  const link = only.children[1];
  const { removed, unlinked } = x.remove(tree, value, ann);
  assert(removed.length === 2 && removed[0] === ann && removed[1] === link);
  assertEquals(unlinked, [{ from: only, key: "father", path: "/families/0/father" }]);
  assertEquals(value.families, [{ id: "f", children: [{ to: { id: "bob" } }] }]);
});

Deno.test("every holder that stops a removal is listed, and nothing changes", () => {
  const value = read(FAMILY, COUPLE);
  assertEquals(issuesOf(() => x.remove(tree, value, value.people!.all)), [
    'dangling-reference /people/home Cannot remove the p "h": the people requires it in "home"; give it another first',
    'dangling-reference /couples/0/first/to Cannot remove the p "ann": the couple "c" requires it in "first"; remove that too, or give cascade: true',
    'dangling-reference /couples/0/second/to Cannot remove the p "bob": the couple "c" requires it in "second"; remove that too, or give cascade: true',
  ]);
  assertEquals(value, read(FAMILY, COUPLE));
});

Deno.test("cascade removes the holders with IDs, one after another, and never a mere container", () => {
  const value = read(COUPLE);
  const [home, ann] = value.people!.all;
  assertThrows(() => x.remove(tree, value, home, { cascade: true }), x.XmlError, '"home"');
  assertEquals(x.remove(tree, value, ann, { cascade: true, dryRun: true }).removed.length, 5);
  assertEquals(value, read(COUPLE));
  x.remove(tree, value, ann, { cascade: true });
  assertEquals(
    x.serialize(tree, value, BARE),
    '<tree><people home="h"><p id="h"/><p id="bob"/></people></tree>',
  );
});

Deno.test("the root, a required part and a stranger are refused", () => {
  const value = read(COUPLE);
  assertEquals(
    [value, value.couples[0].first, { id: "ann" }].flatMap((one) =>
      issuesOf(() => x.remove(tree, value, one))
    ),
    [
      "missing-value / Cannot remove the tree: it is the root",
      'missing-value /couples/0/first Cannot remove the party: the couple "c" requires it in "first"; give it another first',
      "dangling-reference / Cannot remove an object: the graph does not contain it",
    ],
  );
  assertThrows(() => x.remove(tree, value, undefined!), TypeError, "Cannot remove undefined");
  assertEquals(x.remove(tree, value, []), { removed: [], unlinked: [] });
});

Deno.test("a holder that was read without its optional ID has none, and a new one is to have one", () => {
  const vote = x.model("vote", { id: id.optional(), by: x.attribute("by", x.ref(person)) });
  const poll = x.model("poll", { people: x.elements(person), votes: x.elements(vote) });
  const value = x.deserialize(poll, '<poll><p id="a"/><p id="b"/><vote by="a"/></poll>');
  value.votes.push({ by: value.people[1] });
  assertThrows(() => x.remove(poll, value, value.people[1]), x.XmlError, "cascade");
  assertEquals(x.remove(poll, value, value.people[0]).removed.length, 2);
});

Deno.test("a link to an earlier copy of the object is cut too", () => {
  const value = read(FAMILY);
  const all = value.people!.all = value.people!.all.map((one) => ({ ...one }));
  assertEquals(x.referrers(tree, value, all[1]).map(({ key }) => key), ["father", "to"]);
  x.remove(tree, value, value.families[0].father!);
  assertEquals([value.people!.all.length, value.families[0].father], [2, undefined]);
});

Deno.test("it works on an Immer draft and under Vue, and refuses what is frozen", () => {
  const expected = read(FAMILY);
  x.remove(tree, expected, expected.people!.all[1]);
  const frozen = produce(read(FAMILY), () => {});
  assertEquals(
    produce(frozen, (draft) => void x.remove(tree, draft, draft.people!.all[1])),
    expected,
  );
  const state = reactive(read(FAMILY));
  x.remove(tree, state, state.people!.all[1]);
  assertEquals(x.serialize(tree, state), x.serialize(tree, expected));
  for (const dryRun of [true, false]) {
    assertEquals(issuesOf(() => x.remove(tree, frozen, frozen.people!.all[1], { dryRun })), [
      'hook /people Cannot set "all" of the people: it is frozen; edit an Immer draft, or use extract, which makes a new graph',
    ]);
  }
  assertEquals(frozen, read(FAMILY));
});

Deno.test("a setter that throws has the changes before it taken back", () => {
  const value = read(FAMILY);
  const { father } = value.families[0];
  Object.defineProperty(value.families[0], "father", {
    get: () => father,
    set() {
      throw new Error("no");
    },
  });
  const { all } = value.people!;
  assertThrows(
    () => x.remove(tree, value, father!),
    x.XmlError,
    'Cannot set "father" of the f: no',
  );
  assertStrictEquals(value.people!.all, all);
  assertEquals(all.length, 3);
});

Deno.test("a removed object loses its parent, and keeps its own links", () => {
  const root = x.deserialize(
    member,
    '<Member ID="a" Name="A"><FamilyTree><Member Name="B" ReferenceID="a"/></FamilyTree></Member>',
  );
  const [child] = root.children;
  x.remove(member, root, child);
  assertEquals([child.parent, child.reference === root, root.children], [undefined, true, []]);
});

Deno.test("a conversion that makes link objects reads its list again", () => {
  const club = x.model("club", {
    people: x.elements(person),
    members: x.elements(childref).convert({
      read: (links) => new Set(links.map(({ to }) => to)),
      write: (members) => [...members].map((to) => ({ to })),
    }),
  });
  const value = x.deserialize(
    club,
    '<club><p id="a"/><p id="b"/><p id="c"/><childref to="a"/><childref to="b"/></club>',
  );
  const [a, b, c] = value.people;
  x.remove(club, value, a);
  x.replace(club, value, b, c);
  assert(value.members.size === 1 && value.members.has(c));
});

Deno.test("a getter that makes link objects is refused, since a change to them would be lost", () => {
  const club = x.model("club", { people: x.elements(person), links: x.elements(childref) });
  const [a, b] = [{ id: "a" }, { id: "b" }];
  const value = {
    people: [a, b],
    get links() {
      return [{ to: a }];
    },
  };
  assertThrows(() => x.replace(club, value, a, b), x.XmlError, "gives that anew each time");
  assertThrows(() => x.remove(club, value, a), x.XmlError, 'Cannot set "links"');
  assertEquals(value.people, [a, b]);
});

Deno.test("replace merges two objects with one ID, and refuses a link that cannot take the other", () => {
  const value = x.deserialize(
    tree,
    `<tree>${PEOPLE.replace('"bob"', '"ann"')}<f id="f" father="ann"/></tree>`,
    { onIssue() {} },
  );
  const [, first, second] = value.people!.all;
  assertEquals(issuesOf(() => x.replace(tree, value, first, value.families[0])), [
    'wrong-type /families/0/father Cannot replace the p "ann" with the f "f": the f "f" needs a p in "father"',
  ]);
  assertThrows(() => x.replace(tree, value, first, first), x.XmlError, "they are one object");
  assertThrows(() => x.replace(tree, value, value.people!, first), x.XmlError, "move it out first");
  x.replace(tree, value, first, second);
  assertStrictEquals(value.families[0].father, second);
  assertEquals(x.deserialize(tree, x.serialize(tree, value)), value);
});

Deno.test("replace does not point a link into another scope", () => {
  const cell = x.model("cell", { id }, { idScope: (): x.Model<unknown> => page });
  const page = x.model("page", { top: x.attribute("top", x.ref(cell)), cells: x.elements(cell) });
  const book = x.model("book", { pages: x.elements(page) });
  const value = x.deserialize(
    book,
    `<book>${'<page top="1"><cell id="1"/></page>'.repeat(2)}</book>`,
  );
  assertEquals(issuesOf(() => x.replace(book, value, value.pages[0].top, value.pages[1].top)), [
    'dangling-reference /pages/0/top Cannot have the page refer to the cell "1": that object is not written with an ID in this page',
  ]);
});

Deno.test("every place of a shared object is a link, but a list with both loses the old one", () => {
  const user = x.model("u", {}, { shared: { id: "id", ref: "ref" } });
  const site = x.model("site", { users: x.elements(user), owner: x.element("owner", user) });
  const value = x.deserialize(site, '<site><u id="a"/><u id="b"/><owner ref="a"/></site>');
  x.replace(site, value, value.users[0], value.users[1]);
  assertEquals(x.serialize(site, value, BARE), '<site><u id="b"/><owner ref="b"/></site>');
});

Deno.test("what rest() kept on a link stays when replace redirects it, also through JSON", () => {
  const kin = x.model("kin", {
    people: x.elements(person),
    links: x.elements("c", x.ref(person), { attribute: "to", wrapper: "all" }),
    rest: x.rest(),
  });
  const value = x.deserialize(
    kin,
    '<kin><p id="a"/><p id="b"/><all><c to="a" k="1"/><!--b--><c to="b" k="2"/></all></kin>',
  );
  x.replace(kin, value, value.people[0], value.people[1]);
  for (const one of [value, x.fromJson(kin, x.toJson(kin, value))]) {
    assertEquals(
      x.serialize(kin, one, BARE),
      '<kin><p id="b"/><all><c to="b" k="1"/><!--b--><c to="b" k="2"/></all></kin>',
    );
  }
});

Deno.test("no operation uses the call stack, or repeats its work for each step of a cascade", () => {
  const size = 50_000;
  const line = Array.from({ length: size }, (_, i) => Object.assign(new Member(), { id: `m${i}` }));
  line.forEach((one, i) =>
    [one.children, one.reference] = [line.slice(i + 1, i + 2), line[size - 1]]
  );
  const [root, last] = [line[0], line[size - 1]];
  assertEquals([[...x.walk(member, root)].length, x.referrers(member, root, last).length], [
    size,
    size,
  ]);
  for (const made of [x.copy(member, root), x.extract(member, root, last)]) {
    assertEquals([...x.walk(member, made)].length, size);
  }
  assertEquals(x.replace(member, root, last, root).unlinked.length, size - 1);

  type Step = { id: string; after: Step };
  const step: x.Model<Step> = x.model("step", {
    id,
    after: x.attribute("after", x.ref(() => step)),
  });
  const steps = line.map(({ id }) => ({ id }) as Step);
  steps.forEach((one, i) => one.after = steps[Math.max(i - 1, 0)]);
  const plan = x.model("plan", { steps: x.elements(step) });
  assertEquals(x.remove(plan, { steps }, steps[1], { cascade: true }).removed.length, size - 1);
});
