import {
  assert,
  assertEquals,
  assertInstanceOf,
  assertStrictEquals,
  assertThrows,
} from "@std/assert";
import * as x from "@graft/xml";
import { Member, member } from "../../examples/family.ts";
import {
  assertRefuses,
  assertRewrites,
  assertUnwritable,
  assertWrites,
  checkRead,
  lineOf,
  XSI,
} from "../ways_in.ts";

type Node = { id: string; to?: Node };
const node: x.Model<Node> = x.model("a", {
  id: x.attribute("id", x.id()),
  to: x.attribute("to", x.ref(() => node)).optional(),
});
const nodes = x.model("r", { all: x.elements(node) });

Deno.test("references go forward, backward, in a cycle and to their own object", async () => {
  await checkRead(
    nodes,
    '<r><a id="1" to="2"/><a id="2" to=" 1 "/><a id="3" to="3"/></r>',
    ({ all }) => {
      assertStrictEquals(all[0].to, all[1]);
      assertStrictEquals(all[1].to, all[0]);
      assertStrictEquals(all[2].to, all[2]);
    },
  );
});

Deno.test("any text is an ordinary ID", async () => {
  const ids = ["čaj", "7f-1", "constructor", "__proto__"];
  const xml = `<r>${ids.map((id, i) => `<a id="${id}" to="${ids[(i + 1) % 4]}"/>`).join("")}</r>`;
  await checkRead(
    nodes,
    xml,
    ({ all }) => all.forEach((a, i) => assertStrictEquals(a.to, all[(i + 1) % 4])),
  );
  await assertRewrites(nodes, xml);
});

Deno.test("all link problems are reported together, a duplicate with both positions", async () => {
  await assertRefuses(nodes, '<r><a id="x" to="m7"/>\n<a id="x" to="X"/><a id=""/></r>', [
    'dangling-reference /r/a/@to 1:14 Cannot resolve reference "m7": no a has this ID',
    'duplicate-id /r/a[2]/@id 2:4 Cannot use the ID "x" again: the a at line 1, column 7 has it',
    'dangling-reference /r/a[2]/@to 2:11 Cannot resolve reference "X": no a has this ID; did you mean "x"?',
    'invalid-value /r/a[3]/@id 2:22 Cannot read "": expected an ID; empty: "missing" reads it as missing',
  ]);
});

Deno.test("a target inside an unknown element is missed with an error", async () => {
  const p = x.model("p", { id: x.attribute("id", x.id()) });
  const r = x.model("r", {
    p: x.elements(p),
    use: x.element("use", x.ref(p), { attribute: "ref" }),
  });
  await assertRefuses(r, '<r><newer><p id="a"/></newer><use ref="a"/></r>', [
    'dangling-reference /r/use/@ref 1:35 Cannot resolve reference "a": no p has this ID',
  ]);
});

const cat = x.model("cat", { k: x.attribute("k", x.id(x.integer())) });
const dog = x.model("dog", { key: x.attribute("k", x.id(x.integer())) });
const pets = x.model("r", {
  cats: x.elements(cat),
  dogs: x.elements(dog),
  walk: x.element("walk", x.list(x.ref(dog)), { attribute: "dogs" }).optional(),
  feed: x.elements("feed", x.ref(x.oneOf(cat, dog), { prefix: "#" })),
});

Deno.test("IDs are scoped by model, and keys match by value", async () => {
  const xml = '<r><cat k="1"/><dog k="1"/><dog k="2"/><walk dogs="1 +02"/><feed>#2</feed></r>';
  await checkRead(pets, xml, ({ dogs, walk, feed }) => {
    assertStrictEquals(walk![0], dogs[0]);
    assertStrictEquals(walk![1], dogs[1]);
    assertStrictEquals(feed[0], dogs[1]);
  });
  await assertRewrites(pets, xml, xml.replace("+02", "2"));
});

Deno.test("an ID of another model, or of two, is refused", async () => {
  await assertRefuses(
    pets,
    '<r><cat k="1"/><cat k="2"/><dog k="2"/><walk dogs="1 z"/><feed>#2</feed><feed>1</feed></r>',
    [
      'wrong-type /r/walk/@dogs 1:46 Cannot resolve reference "1": no dog has this ID, but a cat does',
      'dangling-reference /r/walk/@dogs 1:46 Cannot resolve reference "z": no dog has this ID',
      'ambiguous-reference /r/feed 1:58 Cannot resolve reference "2": both a cat and a dog have this ID',
      'invalid-value /r/feed[2] 1:73 Cannot read "1": expected a reference that begins with "#"',
    ],
  );
});

Deno.test("with onIssue, broken links stay unset and reading goes on", () => {
  const issues: string[] = [];
  const onIssue = (issue: x.XmlIssue) => issues.push(lineOf(issue));
  const { dogs, walk } = x.deserialize(pets, '<r><dog k="1"/><dog k="1"/><walk dogs="9 1"/></r>', {
    onIssue,
  });
  assertEquals(walk!.length, 1);
  assertStrictEquals(walk![0], dogs[0]);
  assertEquals(x.deserialize(node, '<a id="1" to="2"/>', { onIssue }).to, undefined);
  assertEquals(issues.map((line) => line.split(" ")[0]), [
    "duplicate-id",
    "dangling-reference",
    "dangling-reference",
  ]);
  assertEquals(
    assertThrows(() => x.deserialize(node, "<a/>", { onIssue }), x.XmlError).code,
    "missing-value",
  );
});

Deno.test("resolve supplies objects from outside, and they must be of the class", () => {
  const outside = new Member();
  const asked: unknown[] = [];
  const xml = '<Member Name="a" ReferenceID="far"/>';
  const read = x.deserialize(member, xml, {
    resolve: (id, model) => (asked.push(id, model), outside),
  });
  assertStrictEquals(read.reference, outside);
  assertEquals(asked[0], "far");
  assertStrictEquals(asked[1], member);
  assertThrows(
    () => x.deserialize(member, xml, { resolve: () => new Date() }),
    x.XmlError,
    "resolve gave an instance of Date, not a Member",
  );
});

Deno.test("the text for none reads as undefined, and is written for it", async () => {
  type Step = { id: string; next?: Step };
  const step: x.Model<Step> = x.model("s", {
    id: x.element("id", x.id()),
    next: x.element("next", x.ref(() => step, { none: "0" })),
  });
  await checkRead(
    step,
    "<s><id>a</id><next>0</next></s>",
    (value) => assertEquals(value, { id: "a" }),
  );
  await assertRewrites(step, "<s><id>a</id><next>0</next></s>");
  await assertRewrites(step, "<s><id>a</id><next>a</next></s>");
});

Deno.test("a reference to a base model finds the instance of the subclass", async () => {
  class Animal {
    id = "";
  }
  class Bird extends Animal {}
  const animal = x.model("animal", Animal, { id: x.attribute("id", x.id()) });
  const bird = x.model("Bird", Bird, {}, { extends: animal });
  const zoo = x.model("zoo", {
    star: x.attribute("star", x.ref(animal)),
    flyer: x.attribute("flyer", x.ref(bird)).optional(),
    all: x.elements(animal),
  });
  const xml = `<zoo ${XSI} star="b" flyer="b"><animal xsi:type="Bird" id="b"/></zoo>`;
  await checkRead(zoo, xml, ({ star, all }) => {
    assertInstanceOf(star, Bird);
    assertStrictEquals(star, all[0]);
  });
  await assertRewrites(zoo, xml);
  await assertRefuses(zoo, '<zoo star="a" flyer="a"><animal id="a"/></zoo>', [
    'wrong-type /zoo/@flyer 1:15 Cannot resolve reference "a": no Bird has this ID, but an animal does',
  ]);
  const plain = new Animal();
  assertThrows(
    () => x.serialize(zoo, { star: plain, flyer: plain, all: [plain] }),
    x.XmlError,
    "Cannot refer to an instance of Animal: expected a Bird",
  );
});

class Part {
  id = "";
  size = 0;
  twin?: Part;
  seen?: number;
  afterRead() {
    if (this.size < 0) throw new RangeError("negative size");
    this.seen = this.twin?.size;
  }
}
const part: x.Model<Part> = x.model("p", Part, {
  id: x.attribute("id", x.id()),
  size: x.attribute("size", x.integer()),
  twin: x.attribute("twin", x.ref(() => part)).optional(),
}, { freeze: true });
const parts = x.model("r", { all: x.elements(part) }, { freeze: true });

Deno.test("afterRead sees objects that come later, and runs before freezing", async () => {
  await checkRead(parts, '<r><p id="a" size="1" twin="b"/><p id="b" size="2"/></r>', (value) => {
    assertEquals(value.all[0].seen, 2);
    assert([value, value.all, value.all[0]].every(Object.isFrozen));
  });
});

Deno.test("what afterRead throws is located, and kept as the cause", () => {
  const error = assertThrows(
    () => x.deserialize(parts, '<r>\n<p id="a" size="-1"/></r>'),
    x.XmlError,
  );
  assertEquals(error.issues.map(lineOf), [
    "hook /r/p 2:4 Cannot finish afterRead of p: negative size",
  ]);
  assertInstanceOf(error.cause, RangeError);
});

class Branch {
  up?: Branch;
  like?: Branch;
  constructor(readonly id: string, readonly twigs: readonly Branch[]) {
    if (id === "bad") throw new Error("bad branch");
    if (id === "stiff") Object.freeze(this);
  }
}
const branch: x.Model<Branch> = x.model("b", Branch, {
  id: x.attribute("id", x.id()),
  like: x.attribute("like", x.ref(() => branch)).optional(),
  twigs: x.elements(() => branch),
  up: x.parent(() => branch),
}, { create: ({ id, twigs }) => new Branch(id, twigs) });

Deno.test("objects made by create are linked like any other", async () => {
  await checkRead(branch, '<b id="1" like="2"><b id="2" like="1"/></b>', (root) => {
    assertInstanceOf(root.twigs[0], Branch);
    assertStrictEquals(root.like, root.twigs[0]);
    assertStrictEquals(root.twigs[0].like, root);
    assertStrictEquals(root.twigs[0].up, root);
  });
});

Deno.test("a create that throws, or gives an object that cannot be linked, is a located issue", async () => {
  await assertRefuses(branch, '<b id="1"><b id="bad"/></b>', [
    "hook /b/b 1:11 Cannot create a b: bad branch",
  ]);
  assertThrows(
    () => x.deserialize(branch, '<b id="stiff" like="stiff"/>'),
    x.XmlError,
    'Cannot set "like"',
  );
});

Deno.test("100,000 siblings that each refer to the next round-trip", () => {
  const all: Node[] = Array.from({ length: 100_000 }, (_, i) => ({ id: `n${i}` }));
  all.forEach((a, i) => a.to = all[i + 1]);
  const copy = x.deserialize(nodes, x.serialize(nodes, { all })).all;
  assertEquals(copy.length, all.length);
  assert(copy.every((a, i) => a.id === `n${i}` && a.to === copy[i + 1]));
});

Deno.test("4,000 generations round-trip", () => {
  const root = new Member();
  for (let last = root, i = 1; i < 4000; i++) {
    last.children.push(last = Object.assign(new Member(), { reference: last }));
  }
  let generations = 1;
  for (
    let at = x.deserialize(member, x.serialize(member, root, { indent: 1 }));
    at.children[0];
    generations++
  ) {
    assert(at.children[0].parent === at && at.children[0].reference === at);
    at = at.children[0];
  }
  assertEquals(generations, 4000);
});

Deno.test("a suffix stands after the ID, and a reference without it is refused", async () => {
  const paint = x.model("g", { id: x.attribute("id", x.id()) });
  const svg = x.model("svg", {
    fill: x.attribute("fill", x.ref(paint, { prefix: "url(#", suffix: ")" })),
    paint: x.element(paint),
  });
  const xml = '<svg fill="url(#a)"><g id="a"/></svg>';
  await checkRead(svg, xml, ({ fill, paint }) => assertStrictEquals(fill, paint));
  await assertRewrites(svg, xml);
  await assertRefuses(svg, xml.replace(")", ""), [
    'invalid-value /svg/@fill 1:6 Cannot read "url(#a": expected a reference that begins with "url(#" and ends with ")"',
  ]);
  await assertRefuses(svg, xml.replace("#", "b.svg#"), [
    'dangling-reference /svg/@fill 1:6 Cannot resolve reference "b.svg#a": it is in another file; use loadAll, resolve or orText',
  ]);
});

Deno.test("normalize says which IDs are the same, and each keeps its spelling", async () => {
  const normalize = (text: string) => text.toLowerCase();
  const item = x.model("i", { id: x.attribute("id", x.id(x.string(), { normalize })).optional() });
  const list = x.model("r", {
    to: x.attribute("to", x.ref(item)).optional(),
    all: x.elements(item),
  });
  await assertRewrites(list, '<r to="aB"><i id="Ab"/></r>', '<r to="Ab"><i id="Ab"/></r>');
  await assertWrites(
    list,
    { to: { id: "AB" }, all: [{ id: "ab" }] },
    '<r to="ab"><i id="ab"/></r>',
  );
  await assertWrites(list, { all: [{}, { id: "ID1" }] }, '<r><i id="id2"/><i id="ID1"/></r>');
  await assertUnwritable(list, { all: [{ id: "a" }, { id: "A" }] }, [
    'duplicate-id /r/i[2] Cannot use the ID "A" again: another i has it',
  ]);
});

Deno.test("a dangling reference to a large union has a short message", async () => {
  const id = x.attribute("id", x.id());
  const any = x.oneOf(...Array.from({ length: 200 }, (_, i) => x.model(`m${i}`, { id })));
  const model = x.model("r", { to: x.attribute("to", x.ref(any)) });
  const names = "m0 or m1 or m2 or m3 or m4 or other";
  await assertRefuses(model, '<r to="a"/>', [
    `dangling-reference /r/@to 1:4 Cannot resolve reference "a": no ${names} has this ID`,
  ]);
  await assertUnwritable(model, { to: { id: "a" } }, [
    `dangling-reference /r/@to Cannot refer to the ${names} "a": that object is not written with an ID anywhere in the document; add it, or give the option outside`,
  ]);
});

Deno.test("an empty reference names the option that reads it as missing", async () => {
  await assertRefuses(node, '<a id="1" to=" "/>', [
    'dangling-reference /a/@to 1:11 Cannot resolve reference "": no a has this ID; empty: "missing" reads it as missing',
  ]);
});
