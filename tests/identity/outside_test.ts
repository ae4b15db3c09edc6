import { assertEquals, assertRejects, assertThrows } from "@std/assert";
import * as x from "@graft/xml";
import { assertUnwritable, assertWrites } from "../ways_in.ts";
import { streamed, testBoth } from "./people.ts";

const keep = { outside: "keep" } as const;
const omit = { outside: "omit" } as const;
const NOT_WRITTEN = "that object is not written with an ID anywhere in the document";
const CANNOT_OMIT = `${NOT_WRITTEN}, and a required field, a hook or a lazy list cannot omit it`;

testBoth("one branch is refused by default, and keeps its links on request", async ({ page }) => {
  const { all } = x.deserialize(page, '<r><p id="a" to="cousin"/><p id="cousin"/></r>');
  const branch = { all: [all[0]] };
  assertThrows(() => x.serialize(page, branch), x.XmlError, "add it, or give the option outside");
  const expected = '<r><p id="a" to="cousin"/></r>';
  await assertWrites(page, branch, expected, keep);
  assertEquals(await streamed(page, { all: branch.all.values() }, keep), expected);
});

testBoth("an object from resolve is written by the ID that found it", async ({ page, make }) => {
  const xml = '<r><p id="a" to="far"/></r>';
  await assertWrites(page, x.deserialize(page, xml, { resolve: () => make({}) }), xml, keep);
});

testBoth("a new ID is not one that is kept for an outside object", async ({ page, make }) => {
  const value = () => ({ all: [make({}), make({ id: "a", to: make({ id: "id1" }) })] });
  const expected = '<r><p id="id2"/><p id="a" to="id1"/></r>';
  await assertWrites(page, value(), expected, keep);
  const saved = value();
  x.serialize(page, { all: [saved.all[0]] });
  await assertWrites(page, saved, expected, keep);
});

testBoth("an outside object without an ID cannot be kept", async ({ page, make, isHooked }) => {
  await assertUnwritable(page, { all: [make({ id: "a", to: make({}) })] }, [
    `dangling-reference /r/p${
      isHooked ? "" : "/@to"
    } Cannot refer to the p: ${NOT_WRITTEN}, and has no ID to keep`,
  ], keep);
});

const item = x.model("i", { id: x.attribute("id", x.id()).optional() });

Deno.test("each member of a union gives up a given ID that is kept for another object", async () => {
  const other = x.model("o", { id: x.attribute("id", x.id()).optional() });
  const model = x.model("r", {
    to: x.attribute("to", x.ref(x.oneOf(item, other))),
    item: x.element(item),
    other: x.element(other),
  });
  const value = { to: { id: "id1" }, item: {}, other: {} };
  x.serialize(item, value.item);
  x.serialize(other, value.other);
  await assertWrites(model, value, '<r to="id1"><i id="id2"/><o id="id3"/></r>', keep);
});

Deno.test("omit leaves out attributes, elements and the items of lists", async () => {
  const model = x.model("r", {
    one: x.attribute("one", x.ref(item)).optional(),
    none: x.attribute("none", x.ref(item, { none: "-" })),
    list: x.attribute("list", x.list(x.ref(item))),
    each: x.elements("e", x.ref(item, { orText: true })),
    wrapped: x.elements("e", x.ref(item), { wrapper: "w" }),
    all: x.elements(item),
  });
  for (const gone of [{ id: "gone" }, {}]) {
    const [a, b] = [{ id: "a" }, {}];
    await assertWrites(
      model,
      {
        one: gone,
        none: gone,
        list: [b, gone, { ...a }],
        each: [gone, "red", a],
        wrapped: [gone],
        all: [a, b],
      },
      '<r none="-" list="id1 a"><e>red</e><e>a</e><i id="a"/><i id="id1"/></r>',
      omit,
    );
  }
});

Deno.test("omit leaves out the entries of a record", async () => {
  const a = { id: "a" };
  for (
    const [options, entry] of [[{}, "<in>a</in>"], [
      { name: "e", key: "k" },
      '<e k="in">a</e>',
    ]] as const
  ) {
    const model = x.model("r", { to: x.record(x.ref(item), options), item: x.element(item) });
    const value = { to: { out: { id: "b" }, in: a }, item: a };
    await assertWrites(model, value, `<r>${entry}<i id="a"/></r>`, omit);
  }
});

Deno.test("a required reference is not omitted", async () => {
  const model = x.model("r", { to: x.attribute("to", x.ref(item)) });
  await assertUnwritable(model, { to: { id: "a" } }, [
    `dangling-reference /r/@to Cannot refer to the i "a": ${CANNOT_OMIT}`,
  ], omit);
});

testBoth("a hook and a lazy list cannot omit, and say so", async ({ page, make, isHooked }) => {
  const all = [make({ id: "a", to: make({ id: "b" }) })];
  for (const list of isHooked ? [all, all.values()] : [all.values()]) {
    await assertRejects(() => streamed(page, { all: list }, omit), x.XmlError, CANNOT_OMIT);
  }
  if (isHooked) assertThrows(() => x.serialize(page, { all }, omit), x.XmlError, CANNOT_OMIT);
  all.push(all[0].to!);
  const whole = '<r><p id="a" to="b"/><p id="b"/></r>';
  await assertWrites(page, { all }, whole, omit);
  assertEquals(await streamed(page, { all: all.values() }, omit), whole);
});

Deno.test("another value of the option is a mistake", () => {
  assertThrows(() => x.serialize(item, {}, { outside: "drop" as never }), TypeError, "outside");
});
