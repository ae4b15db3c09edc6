import { assertEquals, assertStrictEquals } from "@std/assert";
import * as x from "@graft/xml";
import { assertUnchanged, read, refusal, written } from "./written.ts";

const key = x.attribute("id", x.id(x.integer())).optional();
const id = x.attribute("id", x.id()).optional();

function site<U, R>(user: x.Model<U>, role: x.Model<R>) {
  return x.model("r", {
    owner: x.attribute("owner", x.ref(x.oneOf(user, role))),
    user: x.element(user),
    role: x.element(role),
  });
}

Deno.test("a reference to a union is refused if two of its members have the ID", async () => {
  const model = site(x.model("user", { id: key }), x.model("role", { id: key }));
  const role = { id: 1 };
  assertEquals(
    (await refusal(model, { owner: role, user: { id: 1 }, role })).code,
    "ambiguous-reference",
  );
});

Deno.test("a reference finds its copy in either of two members that look alike", async () => {
  const model = site(x.model("user", { id }), x.model("role", { id }));
  const parts = read(model, '<r owner="u"><user id="u"/><role id="r"/></r>');
  for (const target of ["user", "role"] as const) {
    const value = { ...parts, owner: { ...parts[target] } };
    assertEquals(
      await written(model, value),
      `<r owner="${parts[target].id}"><user id="u"/><role id="r"/></r>`,
    );
    assertStrictEquals(x.relink(model, value).owner, parts[target]);
  }
});

Deno.test("a member with other fields is no copy, though it has the ID", async () => {
  const text = (name: string) => x.attribute(name, x.string());
  const model = site(
    x.model("user", { id, mail: text("mail") }),
    x.model("role", { id, title: text("title") }),
  );
  const parts = { user: { id: "u", mail: "m" }, role: { id: "r", title: "t" } };
  for (const owner of [{ id: "r", mail: "gone" }, { id: "u", title: "gone" }]) {
    assertEquals((await refusal(model, { ...parts, owner })).code, "dangling-reference");
  }
});

Deno.test("a new ID does not make a reference to a union ambiguous", async () => {
  const model = site(x.model("user", { id }), x.model("role", { id: key }));
  for (const target of ["user", "role"] as const) {
    const parts = { user: { id: "1" }, role: {} };
    const value = read(model, await written(model, { ...parts, owner: parts[target] }));
    assertStrictEquals(value.owner, value[target]);
  }
});

Deno.test("a reference to a union takes the ID of the model that its target is written with", async () => {
  const model = site(x.model("user", { id }), x.model("role", { id: key }));
  const role = { id: 5 };
  assertEquals(
    await written(model, { owner: role, user: { id: "a" }, role }),
    '<r owner="5"><user id="a"/><role id="5"/></r>',
  );
});

Deno.test("two hooked objects that write the same own ID are refused", async () => {
  class Part {
    id = "a";
    readXml(reader: x.XmlReader, graph: x.ReadGraph) {
      graph.define(this.id = reader.attribute("id")!);
    }
    writeXml(writer: x.XmlWriter) {
      writer.attribute("id", this.id);
    }
  }
  const model = x.model("r", { all: x.elements(x.model("part", Part)) });
  assertEquals((await refusal(model, { all: [new Part(), new Part()] })).code, "duplicate-id");
});

Deno.test("a reference to a subtype is refused an object of its base or of a sibling", async () => {
  const base: x.Model<object> = x.model("base", { id });
  const sub: x.Model<object> = x.model("sub", { a: x.attribute("a", x.string()) }, {
    extends: base,
  });
  x.model("sibling", { b: x.attribute("b", x.string()) }, { extends: base });
  const model = x.model("r", { to: x.attribute("to", x.ref(sub)), item: x.element(base) });
  for (const item of [{ id: "i" }, { id: "i", b: "1" }]) {
    assertEquals((await refusal(model, { to: item, item })).code, "wrong-type");
  }
});

Deno.test("a reference to an object that is written with another model is refused", async () => {
  const user = x.model("user", { id });
  const model = x.model("r", {
    to: x.attribute("to", x.ref(user)),
    role: x.element(x.model("role", { id })),
  });
  for (const role of [{ id: "a" }, {}]) await refusal(model, { to: role, role });
});

Deno.test("one object under two models is written alike whole and streamed, whatever IDs others have", async () => {
  const [user, role] = [x.model("user", { id }), x.model("role", { id })];
  const model = x.model("r", { users: x.elements(user), roles: x.elements(role) });
  const outcomes = new Set();
  for (const other of [{ id: "z" }, {}]) {
    const both = { id: "a" };
    const value = { users: [both, other], roles: [both] };
    outcomes.add(
      await written(model, value).then(
        () => "written",
        async () => (await refusal(model, value)).code,
      ),
    );
  }
  assertEquals(outcomes.size, 1);
});

Deno.test("an object without an ID in a lazy list can be referred to later, whatever IDs others have", async () => {
  const p = x.model("p", { id });
  const model = x.model("r", { all: x.elements(p), best: x.element("best", x.ref(p)) });
  const loaded = () => read(p, "<p/>");
  for (
    const [first, other] of [[loaded, () => ({ id: "z" })], [loaded, () => ({})], [
      () => ({}),
      loaded,
    ]]
  ) {
    const [whole, lazy] = [0, 1].map(() => [first(), other()]);
    const stream = x.serializeStream(model, { all: lazy.values(), best: lazy[0] });
    assertEquals(
      await new Response(stream).text(),
      x.serialize(model, { all: whole, best: whole[0] }),
    );
  }
});

Deno.test("a counter for newId goes on past 1,000 answers that are in use", () => {
  const model = x.model("r", { all: x.elements(x.model("p", { id })) });
  const all: { id?: string }[] = Array.from({ length: 1500 }, (_, i) => ({ id: `n${i + 1}` }));
  let count = 0;
  const xml = x.serialize(model, { all: [...all, {}] }, { newId: () => `n${++count}` });
  assertEquals(read(model, xml).all.at(-1), { id: "n1501" });
});

Deno.test("an inverse follows the references in a record, and in a converted value", () => {
  const tag: x.Model<{ id?: string; posts: object[] }> = x.model("tag", {
    id,
    posts: x.inverse(() => post, ["named", "best"]),
  });
  const post: x.Model<{ named: object; best?: object }> = x.model("post", {
    named: x.record(x.ref(tag)),
    best: x.attribute("best", x.list(x.ref(tag))).optional()
      .convert({ read: (tags) => ({ tags }), write: ({ tags }) => tags }),
  });
  const model = x.model("r", { tag: x.element(tag), posts: x.elements(post) });
  const value = read(model, '<r><tag id="t"/><post><a>t</a></post><post/><post best="t"/></r>');
  assertEquals(value.tag.posts.map((one) => value.posts.indexOf(one as never)), [0, 2]);
});

Deno.test("a path keeps its place in a list, beside a single element of that name in another namespace", async () => {
  const item = x.model("a", {});
  for (const other of [x.model("other", {}), item]) {
    const model = x.model("r", {
      to: x.attribute("to", x.pathRef(item)),
      single: x.element(x.namespace("urn:n", "n")("a"), other).optional(),
      list: x.elements(item),
    });
    await assertUnchanged(model, '<r xmlns:n="urn:n" to="//@a.0"><a/></r>');
  }
});
