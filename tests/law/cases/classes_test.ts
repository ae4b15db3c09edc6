import { assertEquals, assertMatch, assertStrictEquals, assertThrows } from "@std/assert";
import * as x from "@graft/xml";
import { read } from "./written.ts";

Deno.test("create is given a whole list that has a reference to a shared object in it", () => {
  const tag = x.model("tag", { n: x.attribute("n", x.string()) }, {
    shared: { id: "id", ref: "ref" },
  });
  const post = x.model("post", { tags: x.elements(tag) }, {
    create: ({ tags }) => Object.freeze({ tags: [...tags] }),
  });
  const { tags } = read(post, '<post><tag id="a" n="1"/><tag ref="a"/><tag id="b" n="2"/></post>');
  assertEquals(tags, [{ n: "1" }, { n: "1" }, { n: "2" }]);
  assertStrictEquals(tags[1], tags[0]);
});

Deno.test("an inverse is filled on a class whose setter copies its array", () => {
  class Member {
    id?: string;
    mentor?: Member;
    #pupils: Member[] = [];
    get pupils() {
      return this.#pupils;
    }
    set pupils(pupils) {
      this.#pupils = [...pupils];
    }
  }
  const member: x.Model<Member> = x.model("m", Member, {
    id: x.attribute("id", x.id()).optional(),
    mentor: x.attribute("mentor", x.ref(() => member)).optional(),
    pupils: x.inverse(() => member, "mentor"),
  });
  const school = x.model("r", { all: x.elements(member) });
  const { all } = read(school, '<r><m id="a"/><m mentor="a"/><m mentor="a"/></r>');
  assertEquals(all[0].pupils.map((pupil) => all.indexOf(pupil)), [1, 2]);
});

Deno.test("a property with only a getter, which create has filled, is not assigned again", () => {
  class Leaf {
    readonly #owner: unknown;
    constructor(owner: unknown) {
      this.#owner = owner;
    }
    get owner() {
      return this.#owner;
    }
  }
  const leaf = x.model("leaf", Leaf, { owner: x.parent((): x.Model<unknown> => tree) }, {
    create: ({ owner }) => new Leaf(owner),
  });
  const tree = x.model("tree", { leaf: x.element(leaf) });
  const value = read(tree, "<tree><leaf/></tree>");
  assertStrictEquals(value.leaf.owner, value);
});

Deno.test("a list with only a getter, which create has filled, is not assigned again", () => {
  class Post {
    readonly #tags: object[];
    constructor(tags: object[]) {
      this.#tags = tags;
    }
    get tags() {
      return this.#tags;
    }
  }
  const tag: x.Model<object> = x.model("tag", {}, { shared: { id: "id", ref: "ref" } });
  const post = x.model("post", Post, { tags: x.elements(tag) }, {
    create: ({ tags }) => new Post(tags),
  });
  const { tags } = read(post, '<post><tag id="a"/><tag ref="a"/></post>');
  assertEquals(tags.map((item) => tags.indexOf(item)), [0, 0]);
});

Deno.test("a link that cannot be set is an error that names the property", () => {
  class Step {
    constructor(readonly id: string) {}
    get next(): Step | undefined {
      return undefined;
    }
  }
  const step: x.Model<Step> = x.model("step", Step, {
    id: x.attribute("id", x.id()),
    next: x.attribute("next", x.ref(() => step)).optional(),
  }, { create: ({ id }) => new Step(id) });
  const error = assertThrows(() => read(step, '<step id="a" next="a"/>'), x.XmlError, '"next"');
  assertMatch(error.message, /setter|writable/);
});
