import { assertEquals, assertRejects, assertStrictEquals } from "@std/assert";
import * as x from "@graft/xml";
import {
  assertRefuses,
  assertRewrites,
  assertUnwritable,
  assertWrites,
  checkRead,
} from "../ways_in.ts";
import { streamed, testBoth } from "./people.ts";

const scoped = { isScoped: true };
const PAGE = '<r><p id="0" to="1"/><p id="1" to="0"/></r>';
const BOOK = `<book>${PAGE}${PAGE}</book>`;

testBoth("each page has IDs of its own, and links within itself", async ({ book }) => {
  await checkRead(book, BOOK, ({ pages }) => {
    for (const { all: [a, b] } of pages) {
      assertStrictEquals(a.to, b);
      assertStrictEquals(b.to, a);
    }
  });
  const { pages } = x.deserialize(book, BOOK);
  await assertWrites(book, { pages }, BOOK);
  const lazy = pages.map(({ all }) => ({ all: all.values() }));
  assertEquals(await streamed(book, { pages: lazy.values() }), BOOK);
}, scoped);

testBoth("an ID is unique within its page", async ({ book, make }) => {
  await assertRefuses(book, '<book><r><p id="a"/><p id="a"/></r></book>', [
    'duplicate-id /book/r/p[2]/@id 1:24 Cannot use the ID "a" again: the p at line 1, column 13 has it',
  ]);
  const pages = [{ all: [make({ id: "a" }), make({ id: "a" })] }];
  for (const list of [pages, pages.values()]) {
    const error = await assertRejects(() => streamed(book, { pages: list }), x.XmlError);
    assertEquals([error.code, error.path], ["duplicate-id", "/book/r/p[2]"]);
  }
}, scoped);

testBoth("a reference does not leave its page", async ({ book, make, isHooked }) => {
  await assertRefuses(book, '<book><r><p id="a"/></r><r><p to="a"/></r></book>', [
    'dangling-reference /book/r[2]/p/@to 1:31 Cannot resolve reference "a": no p in this r has this ID',
  ]);
  // The second page has an "a" too, which the reference must not be taken for.
  const far = make({ id: "a" });
  const pages = [{ all: [far] }, { all: [make({ id: "a", to: far })] }];
  await assertUnwritable(book, { pages }, [
    `dangling-reference /book/r[2]/p${
      isHooked ? "" : "/@to"
    } Cannot refer to the p "a": that object is not written with an ID in this r`,
  ]);
  const error = await assertRejects(() => streamed(book, { pages: pages.values() }), x.XmlError);
  assertEquals(error.code, "dangling-reference");
}, scoped);

testBoth("a reference to a copy finds the one in its own page", async ({ book, make }) => {
  const { pages } = x.deserialize(book, BOOK);
  await assertWrites(book, { pages: pages.map(({ all }) => ({ all: all.map(make) })) }, BOOK);
}, scoped);

testBoth("pages that are read as records link within themselves", async ({ page }) => {
  const pages = await Array.fromAsync(x.deserializeEach(page, new Blob([BOOK]).stream()));
  assertEquals(pages.map(({ all }) => all.indexOf(all[0].to!)), [1, 1]);
}, scoped);

testBoth("outside any page, IDs hold in the whole document", async ({ person, page }) => {
  const model = x.model("d", { loose: x.elements(person), page: x.element(page) });
  await assertRewrites(model, `<d><p id="0" to="0"/>${PAGE}</d>`);
}, scoped);

Deno.test("the nearest page counts, and a page's own references look inside it", async () => {
  type Cell = { id: string };
  type Sheet = { first?: Cell; cells: Cell[]; sheets: Sheet[] };
  const cell = x.model("c", { id: x.attribute("id", x.id()) }, { idScope: () => sheet });
  const sheet: x.Model<Sheet> = x.model("s", {
    first: x.attribute("first", x.ref(cell)).optional(),
    cells: x.elements(cell, { wrapper: "w" }),
    sheets: x.elements(() => sheet),
  });
  const xml = '<s first="a"><w><c id="a"/></w><s first="a"><w><c id="a"/></w></s></s>';
  await checkRead(sheet, xml, (outer) => {
    for (const each of [outer, outer.sheets[0]]) assertStrictEquals(each.first, each.cells[0]);
  });
  await assertRewrites(sheet, xml);
});

Deno.test("a shared object is not referred to from another page, or from its own written again", async () => {
  const item = x.model("i", {}, { shared: { id: "id", ref: "ref" }, idScope: () => page });
  const page: x.Model<{ all: object[] }> = x.model("p", { all: x.elements(item) });
  const book = x.model("b", { pages: x.elements(page) });
  const same = {};
  const first = { all: [same, same] };
  await assertWrites(book, { pages: [first] }, '<b><p><i id="id1"/><i ref="id1"/></p></b>');
  for (const second of [first, { all: [same] }]) {
    await assertUnwritable(book, { pages: [first, second] }, [
      "dangling-reference /b/p[2]/i Cannot refer to the i: it is not written in this p",
    ]);
  }
});

Deno.test("a wrapper does not begin another page for shared objects", async () => {
  const item = x.model("i", {}, { shared: { id: "id", ref: "ref" }, idScope: () => page });
  const page: x.Model<{ a: object[]; b: object[] }> = x.model("p", {
    a: x.elements(item, { wrapper: ["v", "w"] }),
    b: x.elements(item),
  });
  await assertRewrites(page, '<p><v><w><i id="a"/></w></v><i ref="a"/></p>');
});

testBoth(
  "a lazy list cannot refer into a page that refers to the same object",
  async ({ book, make }) => {
    const far = make({ id: "a" });
    const pages = [{ all: [make({ to: far })].values() }, { all: [make({ to: far }), far] }];
    await assertRejects(
      () => streamed(book, { pages }),
      x.XmlError,
      "not written with an ID in this r",
    );
  },
  scoped,
);

testBoth(
  "an object in a later page of a lazy list is not taken for a copy",
  async ({ book, make }) => {
    const far = make({ id: "a" });
    const pages = [{ all: [make({ id: "a", to: far })] }, { all: [far] }];
    await assertRejects(
      () => streamed(book, { pages: pages.values() }),
      x.XmlError,
      'Cannot write the p "a" here: a reference to it stands outside this r',
    );
  },
  scoped,
);
