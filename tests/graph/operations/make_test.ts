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

Deno.test("make refuses what is no object of the model, at its place", () => {
  const input = { name: "A", children: [{ name: "B", children: "none" }] };
  const error = assertThrows(() => x.make(member, input as never), x.XmlError);
  assertEquals([error.code, error.path], ["invalid-value", "/children/0/children"]);
});

Deno.test("make gives an equal graph for 600 random sets of models", () =>
  assertHolds(making, { seed: 0, cases: 600, least: { filled: 30, copied: 100 } }));
