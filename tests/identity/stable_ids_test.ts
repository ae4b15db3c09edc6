import { assertEquals, assertStrictEquals } from "@std/assert";
import * as x from "@graft/xml";
import { assertUnwritable, assertWrites } from "../ways_in.ts";
import { streamed, testBoth } from "./people.ts";

const [ANN, BOB, ZOE] = ["Ann", "Bob", "Zoe"].map((n, i) => `<p id="id${i + 1}" n="${n}"/>`);

testBoth("a newcomer does not take the ID of one who was removed", async ({ page, make }) => {
  for (const [removed, left] of [BOB, ANN].entries()) {
    const read = () => x.deserialize(page, `<r>${ANN}${BOB}</r>`);
    const edited = ({ all } = read()) => [...all.toSpliced(removed, 1), make({ n: "Zoe" })];
    const expected = `<r>${left}${ZOE}</r>`;
    const inPlace = read();
    inPlace.all = edited(inPlace);
    await assertWrites(page, inPlace, expected);
    await assertWrites(page, { all: edited() }, expected);
    const lazy = read();
    assertEquals(
      await streamed(page, Object.assign(lazy, { all: edited(lazy).values() })),
      expected,
    );
  }
});

testBoth("the highest ID outlives all who had IDs, and a second save", async ({ page, make }) => {
  const root = x.deserialize(page, `<r>${ANN}${BOB}</r>`);
  root.all = [make({ n: "Zoe" })];
  await assertWrites(page, root, `<r>${ZOE}</r>`);
  root.all = [make({})];
  await assertWrites(page, root, '<r><p id="id4"/></r>');
});

Deno.test("a copied root among many objects without IDs still knows the highest", async () => {
  const row = x.model("row", { key: x.attribute("k", x.id(x.integer())).optional() });
  const table = x.model("t", { notes: x.elements(x.model("n", {})), rows: x.elements(row) });
  const { rows } = x.deserialize(table, `<t>${"<n/>".repeat(100)}<row k="4"/><row k="9"/></t>`);
  await assertWrites(table, { notes: [], rows: [rows[0], {}] }, '<t><row k="4"/><row k="10"/></t>');
});

Deno.test("a new ID is unused even where its type spells it otherwise", async () => {
  const upper = x.custom({ read: (text) => text.toUpperCase(), write: (text: string) => text });
  const list = x.model("r", {
    all: x.elements(x.model("p", { id: x.attribute("id", x.id(upper)).optional() })),
  });
  await assertWrites(list, { all: [{}, { id: "ID1" }] }, '<r><p id="ID2"/><p id="ID1"/></r>');
});

testBoth("a reference to an object that a copy has replaced is written", async ({ page, make }) => {
  const xml = '<r><p id="a" to="b"/><p id="b" n="Bob" to="b"/><p id="c" to="b"/></r>';
  const { all } = x.deserialize(page, xml);
  const updated = all.with(1, make({ ...all[1], n: "Rob" }));
  const expected = xml.replace("Bob", "Rob");
  await assertWrites(page, { all: updated }, expected);
  assertEquals(await streamed(page, { all: updated.values() }), expected);
  const read = x.deserialize(page, expected).all;
  assertStrictEquals(read[0].to, read[1]);
});

testBoth("an ID that was only given makes no object a copy", async ({ page, make }) => {
  const given = make({});
  x.serialize(page, { all: [given] });
  await assertUnwritable(page, { all: [given, make({ id: "b", to: make({ id: "id1" }) })] }, [
    `dangling-reference /r/p[2]${
      given.constructor === Object ? "/@to" : ""
    } Cannot refer to the p "id1": that object is not written with an ID anywhere in the document; add it, or give the option outside`,
  ]);
});

Deno.test("a clone of a graph keeps the IDs in its fields", async () => {
  type Node = { id: string; to?: Node };
  const node: x.Model<Node> = x.model("p", {
    id: x.attribute("id", x.id()),
    to: x.attribute("to", x.ref(() => node)).optional(),
  });
  const list = x.model("r", { all: x.elements(node) });
  const xml = '<r><p id="b" to="a"/><p id="a" to="b"/></r>';
  await assertWrites(list, structuredClone(x.deserialize(list, xml)), xml);
});

Deno.test("a given ID stays with an object that is frozen later, and shows in no property", () => {
  const item = x.model("i", { id: x.attribute("id", x.id()).optional() });
  const list = x.model("r", { all: x.elements(item) });
  const all = [{}, Object.seal({}), new Proxy({}, {})];
  x.serialize(list, { all });
  assertEquals(all.map(Reflect.ownKeys), [[], [], []]);
  all.reverse().forEach(Object.freeze);
  assertEquals(
    x.serialize(list, { all: [...all, { ...all[0] }] }, { declaration: false }),
    '<r><i id="id3"/><i id="id2"/><i id="id1"/><i id="id4"/></r>',
  );
});
