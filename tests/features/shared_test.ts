import { assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import * as x from "@graft/xml";
import { streamed } from "../identity/people.ts";
import {
  assertRefuses,
  assertRewrites,
  assertUnwritable,
  assertWrites,
  checkRead,
} from "../ways_in.ts";

const tag = x.model("tag", { n: x.attribute("n", x.string()) }, {
  shared: { id: "id", ref: "href", prefix: "#" },
});
const post = x.model("post", { tags: x.elements(tag) });
const TWICE = '<post><tag id="a" n="1"/><tag href="#a"/></post>';

Deno.test("a prefix stands before the ID in a reference, which may come first", async () => {
  const forward = '<post><tag href="#a"/><tag id="a" n="1"/></post>';
  await checkRead(post, forward, ({ tags }) => assertStrictEquals(tags[0], tags[1]));
  await assertRewrites(post, forward, TWICE);
  const { tags } = x.deserialize(post, forward);
  assertEquals(await streamed(post, { tags: tags.values() }), TWICE);
});

Deno.test("a reference without the prefix is refused", async () => {
  await assertRefuses(post, TWICE.replace("#", ""), [
    'dangling-reference /post/tag[2]/@href 1:31 Cannot resolve reference "a": it does not begin with "#"',
  ]);
});

Deno.test("a hook reads and writes shared objects with their prefix", async () => {
  class Post {
    tags: x.Infer<typeof tag>[] = [];
    readXml(reader: x.XmlReader, graph: x.ReadGraph) {
      for (const _ of reader.children()) this.tags.push(graph.read(tag));
    }
    writeXml(_writer: x.XmlWriter, graph: x.WriteGraph) {
      for (const each of this.tags) graph.write(tag, each);
    }
  }
  const hooked = x.model("post", Post);
  await checkRead(hooked, TWICE, ({ tags }) => assertStrictEquals(tags[0], tags[1]));
  await assertWrites(hooked, x.deserialize(hooked, TWICE), TWICE);
});

Deno.test("a reference in a record has its key", async () => {
  const model = x.model("r", { tags: x.record(tag, { name: "e", key: "k" }) });
  await assertRewrites(model, '<r><e k="one" id="a" n="1"/><e k="two" href="#a"/></r>');
});

Deno.test("the models in one field must spell one attribute for references in one way", () => {
  for (const shared of [{ id: "id", ref: "ref", prefix: "#" }, x.sharedByPath("ref")]) {
    const base = x.model("B", {}, { shared: { id: "id", ref: "ref" } });
    x.model("Sub", { n: x.attribute("n", x.string()) }, { extends: base, shared });
    assertThrows(() => x.serialize(base, {}), TypeError, "give both the same option shared");
  }
});

Deno.test("create may keep a list whose shared object comes later, but not look into it", async () => {
  const forward = '<r><post><tag href="#a"/></post><tag id="a" n="1"/></r>';
  class Post {
    readonly #tags: x.Infer<typeof tag>[];
    constructor(tags: x.Infer<typeof tag>[]) {
      this.#tags = tags;
    }
    get tags() {
      return this.#tags;
    }
  }
  const siteOf = (create: (values: Post) => Post) =>
    x.model("r", {
      post: x.element(x.model("post", Post, { tags: x.elements(tag) }, { create })),
      tag: x.element(tag),
    });
  await checkRead(siteOf(({ tags }) => new Post(tags)), forward, ({ post, tag }) => {
    assertEquals(post.tags.length, 1);
    assertStrictEquals(post.tags[0], tag);
  });
  await assertRefuses(siteOf(({ tags }) => new Post([...tags])), forward, [
    'hook /r/post 1:4 Cannot create a post: "tags" refers to "a", which is not made yet; keep the list as it is given, and look at its items in afterRead',
  ]);
});

Deno.test("a hook cannot hold the shared object that create is still to make", async () => {
  class Inner {
    outer?: object;
    readXml() {}
    writeXml(_writer: x.XmlWriter, graph: x.WriteGraph) {
      graph.write(outer, this.outer!);
    }
  }
  const outer: x.Model<object> = x.model("o", { inner: x.element(x.model("i", Inner)) }, {
    shared: { id: "id", ref: "ref" },
    create: (values) => ({ ...values }),
  });
  const value = { inner: new Inner() };
  value.inner.outer = value;
  await assertUnwritable(outer, value, [
    "cycle /o/i/o Cannot write the o inside itself: create would not have made it when the hook reads this; use graph.idOf",
  ]);
});
