// Own IDs are checked together, after the walk. That must change no outcome.

import { assert, assertEquals, assertThrows } from "@std/assert";
import * as x from "@graft/xml";

type Node = { id?: string; n?: number; to?: Node; in?: Node[] };
const node: x.Model<Node> = x.model("n", {
  id: x.attribute("id", x.id()).optional(),
  n: x.attribute("n", x.integer()).optional(),
  to: x.attribute("to", x.ref(() => node)).optional(),
  in: x.elements(() => node).optional(),
});

function faultIn<T>(model: x.Model<T>, value: T) {
  const [{ code, path }] =
    assertThrows(() => x.serialize(model, value as never), x.XmlError).issues;
  return `${code} ${path}`;
}

const nodes = (count: number): Node[] => Array.from({ length: count }, (_, i) => ({ id: `n${i}` }));

Deno.test("a repeated ID is refused at its own element, whatever comes after it", () => {
  for (const count of [3, 5000]) {
    for (const last of [{ id: "last" }, {}, { id: "last", n: 0.5 }, { id: "last", to: {} }]) {
      const root = { id: "root", in: [...nodes(count), { id: "n1" }, last] };
      assertEquals(faultIn(node, root), `duplicate-id /n/n[${count + 1}]`);
    }
  }
});

Deno.test("a graph that holds its objects again and again is refused early", () => {
  let visits = 0;
  let root: Node = { id: "leaf" };
  for (let depth = 0; depth < 60; depth++) {
    const twice = [root, root];
    root = {
      id: `n${depth}`,
      get in() {
        assert(++visits < 10_000);
        return twice;
      },
    };
  }
  assertEquals(faultIn(node, root), `contained-twice ${"/n".repeat(61)}[2]`);
});

Deno.test("among many sound references, one that dangles is found", () => {
  const all = nodes(5000);
  all.forEach((one, i) => one.to = all[i * 7 % all.length]);
  const root = { id: "root", in: all };
  assertEquals(x.deserialize(node, x.serialize(node, root)).in![4000].to!.id, "n3000");
  all[4000].to = { id: "gone" };
  assertEquals(faultIn(node, root), "dangling-reference /n/n[4001]/@to");
});

Deno.test("a reference to a union is refused if its text would also find another member", () => {
  class Word {
    constructor(readonly id = "") {}
  }
  class Key {
    constructor(readonly id = 0) {}
  }
  const word = x.model("word", Word, { id: x.attribute("id", x.id()) });
  const key = x.model("key", Key, { id: x.attribute("id", x.id(x.integer())) });
  const root = x.model("r", {
    to: x.attribute("to", x.ref(x.oneOf(word, key))),
    word: x.element(word),
    key: x.element(key),
  });
  for (const text of ["1", "01"]) {
    const target = new Word(text);
    const value = { to: target, word: target, key: new Key(1) };
    assertEquals(faultIn(root, value), "ambiguous-reference /r/@to");
    const read = x.deserialize(root, x.serialize(root, { ...value, key: new Key(2) }));
    assert(read.to === read.word);
  }
});
