import { assert, assertEquals, assertStrictEquals } from "@std/assert";
import * as x from "@graft/xml";
import { checkRead } from "../ways_in.ts";

Deno.test("a parent is the nearest enclosing object of its model", async () => {
  type Folder = { folders: Folder[]; up?: Folder; disk?: Disk };
  type Disk = { top: Folder };
  const folder: x.Model<Folder> = x.model("f", {
    folders: x.elements(() => folder, { wrapper: "in" }),
    up: x.parent(() => folder),
    disk: x.parent(() => disk),
  });
  const disk: x.Model<Disk> = x.model("d", { top: x.element(folder) });
  await checkRead(disk, "<d><f><in><f><in><f/></in></f><f/></in></f></d>", (value) => {
    const [first, second] = value.top.folders;
    assertEquals(value.top.up, undefined);
    assertStrictEquals(second.up, value.top);
    assertStrictEquals(first.folders[0].up, first);
    assertStrictEquals(first.folders[0].disk, value);
  });
});

Deno.test("a created object gets its parent, whether or not create uses it", async () => {
  type Tree = { leaf: { up?: Tree } };
  for (const create of [() => ({}), Object.freeze]) {
    const leaf: x.Model<Tree["leaf"]> = x.model("leaf", { up: x.parent(() => tree) }, { create });
    const tree: x.Model<Tree> = x.model("tree", { leaf: x.element(leaf) });
    await checkRead(tree, "<tree><leaf/></tree>", (root) => assertStrictEquals(root.leaf.up, root));
  }
});

Deno.test("leaves at every depth find a far parent, and the right one of several", () => {
  type Leaf = { doc?: Doc };
  type Section = { leaf: Leaf; sections: Section[]; docs: Doc[] };
  type Doc = { top: Section };
  const leaf: x.Model<Leaf> = x.model("l", { doc: x.parent(() => doc) });
  const section: x.Model<Section> = x.model("s", {
    leaf: x.element(leaf),
    sections: x.elements(() => section),
    docs: x.elements(() => doc),
  });
  const doc: x.Model<Doc> = x.model("d", { top: x.element(section) });
  const nested = (inner: string) => `<d>${"<s><l/>".repeat(50)}${inner}${"</s>".repeat(50)}</d>`;
  const docs = [x.deserialize(doc, nested(nested("") + nested("")))];
  for (const each of docs) {
    for (let at = each.top; at; at = at.sections[0]) {
      assert(at.leaf.doc === each);
      docs.push(...at.docs);
    }
  }
  assertEquals(docs.length, 3);
});
