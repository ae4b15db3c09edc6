import { assertEquals, assertThrows } from "@std/assert";
import * as x from "@graft/xml";
import { member, sampleFamily } from "../../examples/family.ts";
import { assertRewrites, assertUnwritable, assertWrites } from "../ways_in.ts";

type Node = { id?: string; to?: Node; in?: Node[] };
const node: x.Model<Node> = x.model("n", {
  id: x.attribute("id", x.id()).optional(),
  to: x.attribute("to", x.ref(() => node)).optional(),
  in: x.elements(() => node).optional(),
});

Deno.test("new IDs are numbered in document order, above those in use, and change no object", async () => {
  const last = Object.freeze({});
  const root = Object.freeze({ to: last, in: [{ id: "" }, last, { id: "id2" }] });
  await assertWrites(
    node,
    root,
    '<n id="id3" to="id5"><n id="id4"/><n id="id5"/><n id="id2"/></n>',
  );
});

Deno.test("equal fresh graphs give equal bytes", () => {
  assertEquals(x.serialize(member, sampleFamily()), x.serialize(member, sampleFamily()));
});

Deno.test("an object keeps the ID that it was first given", async () => {
  const root: Node = { in: [{}] };
  x.serialize(node, root);
  root.in!.unshift({});
  await assertWrites(node, root, '<n id="id1"><n id="id3"/><n id="id2"/></n>');
});

Deno.test("load, insert, save changes only the inserted element", async () => {
  const root = x.deserialize(node, '<n id="id1"><n id="id2"/><n/></n>');
  root.in!.unshift({});
  await assertWrites(node, root, '<n id="id1"><n id="id3"/><n id="id2"/><n/></n>');
});

Deno.test("an object read without an ID gets one only when it is referred to", async () => {
  await assertRewrites(node, "<n><n/><n/></n>");
  const root = x.deserialize(node, "<n><n/><n/></n>");
  root.in![1].to = root.in![0];
  await assertWrites(node, root, '<n><n id="id1"/><n to="id1"/></n>');
});

Deno.test("objects from two documents that remember one ID are told apart", async () => {
  const [a, b, c]: Node[] = [{}, {}, {}];
  for (const lone of [a, b, c]) x.serialize(node, lone);
  await assertWrites(
    node,
    { id: "r", to: b, in: [a, b] },
    '<n id="r" to="id2"><n id="id1"/><n id="id2"/></n>',
  );
  await assertWrites(
    node,
    { id: "r", to: c, in: [c, { id: "id1" }] },
    '<n id="r" to="id2"><n id="id2"/><n id="id1"/></n>',
  );
  await assertWrites(node, c, '<n id="id1"/>');
});

Deno.test("newId makes the IDs, and is asked again for one in use", async () => {
  let next = 0;
  await assertWrites(node, { in: [{ id: "k1" }] }, '<n id="k2"><n id="k1"/></n>', {
    newId: () => `k${++next}`,
  });
  const refusal = "Cannot make an ID for a n: give a newId that makes valid, unused ones";
  assertThrows(() => x.serialize(node, { in: [{}] }, { newId: () => "same" }), x.XmlError, refusal);
  assertThrows(() => x.serialize(node, {}, { newId: () => " " }), x.XmlError, refusal);
});

Deno.test("a new key has the key's type", async () => {
  const row = x.model("row", { key: x.element("key", x.id(x.integer())).optional() });
  await assertWrites(
    x.model("t", { rows: x.elements(row) }),
    { rows: [{}, { key: 1 }] },
    "<t><row><key>2</key></row><row><key>1</key></row></t>",
  );
});

Deno.test("one object without an ID is written twice", async () => {
  const point = x.model("p", { n: x.attribute("n", x.integer()) });
  const same = { n: 1 };
  await assertWrites(x.model("r", { a: x.element("a", point), b: x.element("b", point) }), {
    a: same,
    b: same,
  }, '<r><a n="1"/><b n="1"/></r>');
});

Deno.test("references to objects outside the document are all reported", async () => {
  await assertUnwritable(node, { id: "a", to: { id: "b" }, in: [{ to: {} }] }, [
    'dangling-reference /n/@to Cannot refer to the n "b": that object is not written with an ID anywhere in the document; add it, or give the option outside',
    "dangling-reference /n/n/@to Cannot refer to the n: that object is not written with an ID anywhere in the document; add it, or give the option outside",
  ]);
});

Deno.test("an ID used twice, and an object contained twice, are refused", async () => {
  await assertUnwritable(node, { id: "a", in: [{ id: "a" }] }, [
    'duplicate-id /n/n Cannot use the ID "a" again: another n has it',
  ]);
  const advice =
    "again: an object with an ID is contained in one place; use ref() in the others, or the option shared";
  const [named, fresh] = [{ id: "b" }, {}];
  await assertUnwritable(node, { in: [named, named] }, [
    `contained-twice /n/n[2] Cannot write the n "b" ${advice}`,
  ]);
  await assertUnwritable(node, { in: [fresh, fresh] }, [
    `contained-twice /n/n[2] Cannot write the n ${advice}`,
  ]);
  await assertUnwritable(node, { id: " a" }, [
    'invalid-value /n/@id Cannot write " a" as the ID of a n: expected an ID with no white space around it',
  ]);
});

Deno.test("a containment cycle is refused where it closes, with or without IDs", async () => {
  const bare: x.Model<Node> = x.model("n", {
    in: x.elements(() => bare, { wrapper: "w" }).optional(),
  });
  const message =
    "Cannot write the n inside itself: use ref() or parent() for a link that leads back";
  for (const length of [1, 2, 3, 7, 40]) {
    const ring: Node[] = Array.from({ length }, () => ({}));
    ring.forEach((link, i) => link.in = [ring[(i + 1) % length]]);
    await assertUnwritable(node, { in: [ring[0]] }, [
      `cycle ${"/n".repeat(length + 2)} ${message}`,
    ]);
    await assertUnwritable(bare, { in: [ring[0]] }, [
      `cycle /n${"/w/n".repeat(length + 1)} ${message}`,
    ]);
  }
});
