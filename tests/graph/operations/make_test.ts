import {
  assertEquals,
  assertInstanceOf,
  assertNotStrictEquals,
  assertStrictEquals,
  assertThrows,
} from "@std/assert";
import * as x from "@graft/xml";
import { assertHolds } from "../../law/holds.ts";
import { making } from "./make_property.ts";

class Member {
  id?: string;
  name = "";
  parent?: Member;
  mentor?: Member;
  pupils: Member[] = [];
  children: Member[] = [];
  selected?: boolean;
}
const member: x.Model<Member> = x.model("member", Member, {
  id: x.attribute("id", x.id()).optional(),
  name: x.attribute("name", x.string()),
  mentor: x.attribute("mentor", x.ref(() => member)).optional(),
  pupils: x.inverse(() => member, "mentor"),
  children: x.elements(() => member),
  parent: x.parent(() => member),
});

Deno.test("make fills in lists, records, defaults and constants, and leaves out null", () => {
  const line = x.model("line", { tags: x.attribute("tags", x.list(x.string())) });
  const order = x.model("order", {
    kind: x.constant("order"),
    note: x.attribute("note", x.string()).optional(),
    state: x.attribute("state", x.string()).default("new"),
    due: x.element("due", x.dateTime()).nullable().optional(),
    sizes: x.elements("size", x.integer()).default([1]),
    maybe: x.elements("maybe", x.integer()).optional(),
    extras: x.record(x.string(), { wrapper: "extras" }),
    lines: x.elements(line),
    rest: x.rest(),
  });
  const input = { kind: "order", state: "old", note: null, due: null, lines: [{}] } as const;
  const whole = { kind: "order" as const, sizes: [1], extras: {} };
  assertEquals(x.make(order, input), { ...whole, state: "old", due: null, lines: [{ tags: [] }] });
  assertEquals(input.lines, [{}]);
  assertEquals(x.make(order, {} as never), { ...whole, state: "new", lines: [] });
  assertNotStrictEquals(x.make(order, input).sizes, x.make(order, input).sizes);
});

Deno.test("make gives instances, with the links between them", () => {
  const bo = { name: "Bo", selected: true };
  const made = x.make(member, { id: "a", name: "Ann", children: [{ name: "Cy", mentor: bo }, bo] });
  const [cy, madeBo] = made.children;
  assertInstanceOf(madeBo, Member);
  assertEquals([made.id, madeBo.selected], ["a", true]);
  assertStrictEquals(cy.mentor, madeBo);
  assertStrictEquals(madeBo.pupils[0], cy);
  assertStrictEquals(madeBo.parent, made);
});

Deno.test("an object that is whole stays itself, and takes its source along", () => {
  for (const track of [false, true]) {
    const xml = '<member id="a" name="A"><member name="B" born="1931"/></member>';
    const file = x.load(member, xml, { track, newIds: "referenced" });
    const bo = file.value.children.pop()!;
    const made = x.make(member, { name: "C", mentor: file.value, children: [bo] });
    assertStrictEquals(made.children[0], bo);
    assertStrictEquals(made.mentor, file.value);
    assertStrictEquals(bo.parent, made);
    file.value.children.push(made);
    assertEquals(
      file.save(),
      '<member id="a" name="A"><member name="C" mentor="a"><member name="B" born="1931"/></member></member>',
    );
  }
});

Deno.test("one input gives a new object each time", () => {
  const tag = x.model("tag", { name: x.text(x.string()) });
  const blank = { name: "" };
  x.make(tag, blank).name = "a";
  assertEquals(x.make(tag, blank), { name: "" });
});

Deno.test("an instance is completed in place, and keeps its private state", () => {
  class Vault {
    #code = 0;
    tags!: string[];
    owners: Member[] = [];
    lock(): number {
      return ++this.#code;
    }
  }
  const vault = x.model("vault", Vault, {
    tags: x.elements("tag", x.string()),
    owners: x.elements(member),
  });
  const mine = new Vault();
  mine.lock();
  mine.owners.push({ name: "Ann", pupils: [], children: [] });
  assertStrictEquals(x.make(vault, mine), mine);
  assertEquals([mine.lock(), mine.tags], [2, []]);
  assertInstanceOf(mine.owners[0], Member);
});

Deno.test("an object that stays itself gains the new sources of its inverse", () => {
  const xml = '<member name="A" mentor="b"><member id="b" name="B"/></member>';
  const ann = x.deserialize(member, xml);
  const made = x.make(member, { name: "C", mentor: ann.children[0], children: ann.children });
  assertEquals(ann.children[0].pupils.map(({ name }) => name), ["A", "C"]);
  assertStrictEquals(ann.children[0].pupils[1], made);
});

Deno.test("what make gives is written with the model that it was given", () => {
  const pet = x.model("Pet", { name: x.text(x.string()) }, { abstract: true });
  const [dog, cat] = ["Dog", "Cat"].map((name) => x.model(name, {}, { extends: pet }));
  const home = x.model("home", { pets: x.elements(pet) });
  const pets = [cat, dog].map((model) => x.make(model, { name: "" }));
  assertEquals(x.serialize(home, { pets }).match(/Cat|Dog/g), ["Cat", "Dog"]);
});

Deno.test("a literal is frozen at any depth, and a value that could not be read stays unset", () => {
  const leaf = x.model("leaf", {}, { freeze: true });
  const item = x.model("item", { n: x.attribute("n", x.integer()).default(1) });
  const list = x.model("list", { leaves: x.elements(leaf), items: x.elements(item) });
  assertEquals(x.make(list, { leaves: [{}] }).leaves.map(Object.isFrozen), [true]);
  const file = x.load(list, "<list><item n='bad'/></list>", { recover: true, onIssue() {} });
  file.value = x.make(list, { items: file.value.items });
  assertEquals(file.save(), "<list><item n='bad'/></list>");
});

Deno.test("a function is asked once for each default that is filled in", () => {
  let count = 0;
  const line = x.model("line", { n: x.attribute("n", x.integer()).default(() => ++count) });
  const order = x.model("order", { lines: x.elements(line) });
  assertEquals(x.make(order, { lines: [{}, {}] } as never), { lines: [{ n: 1 }, { n: 2 }] });
});

Deno.test("make refuses what is no object of the model, at its place", () => {
  const input = { name: "A", children: [{ name: "B", children: "none" }] };
  const error = assertThrows(() => x.make(member, input as never), x.XmlError);
  assertEquals([error.code, error.path], ["invalid-value", "/children/0/children"]);
});

Deno.test("make gives an equal graph for 600 random sets of models", () =>
  assertHolds(making, { seed: 0, cases: 600, least: { filled: 30, copied: 100 } }));
