import { assertEquals, assertThrows } from "@std/assert";
import * as x from "@graft/xml";
import { assertRewrites, checkRead } from "../ways_in.ts";

Deno.test("inverse links list each referring object once, in document order", async () => {
  type Role = { id: string; users: User[] };
  type User = { roles: Role[] };
  const role: x.Model<Role> = x.model("role", {
    id: x.attribute("id", x.id()),
    users: x.inverse(() => user, "roles"),
  });
  const user: x.Model<User> = x.model("user", { roles: x.attribute("roles", x.list(x.ref(role))) });
  const site = x.model("site", { users: x.elements(user), roles: x.elements(role) });
  const xml =
    '<site><user roles="a a"/><user roles="b a"/><role id="a"/><role id="b"/><role id="c"/></site>';
  await checkRead(site, xml, ({ users, roles }) => {
    assertEquals(roles.map((r) => r.users.map((u) => users.indexOf(u))), [[0, 1], [1], []]);
  });
  await assertRewrites(site, xml);
});

type Person = { id: string; mother?: Person; father?: Person; children: Person[] };

function family(keys: ("mother" | "father")[]) {
  const person: x.Model<Person> = x.model("p", {
    id: x.attribute("id", x.id()),
    mother: x.attribute("m", x.ref(() => person)).optional(),
    father: x.attribute("f", x.ref(() => person)).optional(),
    children: x.inverse(() => person, keys),
  });
  return x.model("r", { all: x.elements(person) });
}

Deno.test("several keys give one list, in document order and without repeats", async () => {
  const xml = '<r><p id="a"/><p id="b" f="a"/><p id="c" m="a" f="b"/><p id="d" m="a" f="a"/></r>';
  await checkRead(family(["mother", "father"]), xml, ({ all }) => {
    assertEquals(all.map((p) => p.children.map(({ id }) => id).join("")), ["bcd", "c", "", ""]);
  });
});

Deno.test("each of several keys must be a field", () => {
  assertThrows(
    () => x.deserialize(family(["mother", "uncle" as never]), "<r/>"),
    TypeError,
    'Cannot use the field "children" of p: p has no field "uncle"',
  );
});

Deno.test("an inverse follows the links that a hook sets", async () => {
  class Hooked {
    mother?: Hooked;
    father?: Hooked;
    children: Hooked[] = [];
    readXml(reader: x.XmlReader, graph: x.ReadGraph) {
      graph.define(reader.attribute("id"));
      graph.link(hooked, reader.attribute("m"), (target) => this.mother = target);
      graph.link(hooked, reader.attribute("f"), (target) => this.father = target);
    }
    writeXml() {}
  }
  const hooked: x.Model<Hooked> = x.model("p", Hooked, {
    children: x.inverse(() => hooked, ["mother", "father"]),
  });
  const model = x.model("r", { all: x.elements(hooked) });
  await checkRead(model, '<r><p f="a"/><p id="a"/><p m="a"/></r>', ({ all }) => {
    assertEquals(all[1].children.map((child) => all.indexOf(child)), [0, 2]);
  });
});

Deno.test("an inverse follows records and converted fields, and can be converted itself", async () => {
  type Tag = { id: string; posts: Set<Post> };
  type Post = { named: Record<string, Tag>; main: { tag: Tag } };
  const tag: x.Model<Tag> = x.model("tag", {
    id: x.attribute("id", x.id()),
    posts: x.inverse(() => post, ["named", "main"])
      .convert({ read: (list) => new Set(list), write: (set) => [...set] }),
  });
  const post: x.Model<Post> = x.model("post", {
    main: x.attribute("main", x.ref(tag))
      .convert({ read: (tag) => ({ tag }), write: ({ tag }) => tag }),
    named: x.record(x.ref(tag)),
  });
  const site = x.model("r", { posts: x.elements(post), tags: x.elements(tag) });
  const xml = '<r><post main="a"><k>b</k></post><post main="b"/><tag id="a"/><tag id="b"/></r>';
  await checkRead(site, xml, ({ posts, tags }) => {
    assertEquals(tags.map((tag) => [...tag.posts].map((p) => posts.indexOf(p))), [[0], [0, 1]]);
    assertEquals(tags[0].posts.size, 1);
  });
});
