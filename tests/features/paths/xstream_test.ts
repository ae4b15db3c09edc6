import { assert, assertEquals, assertRejects, assertStrictEquals } from "@std/assert";
import * as x from "@graft/xml";
import { streamed } from "../../identity/people.ts";
import { assertRefuses, assertRewrites, assertWrites, checkRead } from "../../ways_in.ts";

type Person = { spouse?: Person; children: Person[] };
const person: x.Model<Person> = x.model("p", {
  children: x.elements(() => person, { wrapper: "all" }),
  spouse: x.element("s", () => person).optional(),
}, { shared: x.sharedByPath("ref") });

const FAMILY =
  '<p><all><p/><p/></all><s><all><p ref="../../../all/p[2]"/></all><s ref="../.."/></s></p>';

Deno.test("a relative path leads to where the object is written in full", async () => {
  await checkRead(person, FAMILY, (root) => {
    assertStrictEquals(root.spouse!.spouse, root);
    assertStrictEquals(root.spouse!.children[0], root.children[1]);
  }, { unknown: "error" });
  await assertRewrites(person, FAMILY);
});

Deno.test("absolute paths, [1] and forward paths are read too", async () => {
  await assertRewrites(person, FAMILY.replace("../../../all", "/p[1]/all[1]"), FAMILY);
  await assertRewrites(
    person,
    '<p><all><p ref="./../../s"/></all><s/></p>',
    '<p><all><p/></all><s ref="../all/p"/></p>',
  );
});

Deno.test("relative paths are worked out again after an insertion", async () => {
  const root = x.deserialize(person, FAMILY);
  root.children.unshift({ children: [] });
  await assertWrites(person, root, FAMILY.replace("<p/>", "<p/><p/>").replace("[2]", "[3]"));
});

Deno.test("a relative path that leads nowhere is a located issue", async () => {
  const reasons = {
    "../all/p[9]": 'the element "all" has no "p[9]"',
    "../all/p[0]": 'the element "all" has no "p[0]"',
    "../all": 'it leads to the element "all", which holds no object',
    ".": 'it leads to the element "s", which holds no object',
    "../..": "it leads out of the document",
    "/q": 'the root is not "q"',
    "": 'the element "s" has no ""',
  };
  for (const [path, reason] of Object.entries(reasons)) {
    await assertRefuses(person, `<p><s ref="${path}"/><all><p/></all></p>`, [
      `dangling-reference /p/s/@ref 1:7 Cannot resolve reference "${path}": ${reason}`,
    ]);
  }
  await assertRefuses(person, '<p ref="."/>', [
    'dangling-reference /p/@ref 1:4 Cannot resolve reference ".": there is no object that it could lead to',
  ]);
});

Deno.test("a hook reads and writes objects that are shared by path", async () => {
  class Crowd {
    all: Person[] = [];
    readXml(reader: x.XmlReader, graph: x.ReadGraph) {
      for (const _ of reader.children()) this.all.push(graph.read(person));
    }
    writeXml(_writer: x.XmlWriter, graph: x.WriteGraph) {
      for (const each of this.all) graph.write(person, each);
    }
  }
  const crowd = x.model("c", Crowd);
  const xml = '<c><p/><p ref="../p"/><p/><p ref="../p[3]"/></c>';
  await checkRead(
    crowd,
    xml,
    ({ all }) => assertEquals(all.map((p) => all.indexOf(p)), [0, 0, 2, 2]),
  );
  await assertWrites(crowd, x.deserialize(crowd, xml), xml);
});

Deno.test("a path holds within a record, and cannot leave it", async () => {
  const records = (xml: string) =>
    Array.fromAsync(x.deserializeEach(person, new Blob([`<r>${xml}</r>`]).stream()));
  const read = await records(FAMILY.repeat(3));
  assertEquals(read.map((root) => root.spouse!.spouse === root), [true, true, true]);
  await assertRejects(
    () => records('<p/><p><s ref="../../p"/></p>'),
    x.XmlError,
    "out of the record",
  );
  await assertRejects(() => records('<p><s ref="/r/p"/></p>'), x.XmlError, "followed in a record");
});

Deno.test("an object that a lazy list repeats is refused, since its place is not known", async () => {
  const same = { children: [] };
  await assertRejects(
    () => streamed(person, { children: [same, same].values() }),
    x.XmlError,
    "Cannot write a reference by path: the graph has a list that is not an array",
  );
});

Deno.test("50,000 relative paths, and a ring of 4,000, round-trip", () => {
  const children: Person[] = Array.from({ length: 50_000 }, () => ({ children: [] }));
  const xml = x.serialize(person, { children: [...children, ...children] });
  const wide = x.deserialize(person, xml).children;
  assert(children.every((_, i) => wide[i] === wide[50_000 + i] && wide[i] !== wide[i + 1]));

  const ring = children.slice(0, 4000);
  ring.forEach((each, i) => each.spouse = ring[(i + 1) % 4000]);
  const first = x.deserialize(person, x.serialize(person, ring[0]));
  let length = 1;
  for (let at = first.spouse!; at !== first; at = at.spouse!) length++;
  assertEquals(length, 4000);
});
