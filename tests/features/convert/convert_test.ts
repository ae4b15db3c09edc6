import { assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import * as x from "@graft/xml";
import {
  assertMaps,
  assertReads,
  assertRefuses,
  assertRewrites,
  assertUnwritable,
  assertWrites,
  checkRead,
  XSI,
} from "../../ways_in.ts";

function asSet<T>(): x.Conversion<T[], Set<T>> {
  return { read: (items) => new Set(items), write: (set) => [...set] };
}

interface Dog {
  id: string;
  friend?: Dog;
}
const dog: x.Model<Dog> = x.model("dog", {
  id: x.attribute("id", x.id()),
  friend: x.attribute("friend", x.ref(() => dog)).optional(),
});

Deno.test("any field's value can have another type", async () => {
  const doubled = { read: (n: number) => n * 2, write: (n: number) => n / 2 };
  const r = x.model("r", {
    a: x.attribute("a", x.integer()).convert(doubled),
    b: x.element("b", x.integer()).optional().convert(doubled),
    c: x.elements("c", x.string(), { wrapper: "all" }).convert(asSet()),
    d: x.text(x.integer()).convert(doubled).convert(doubled),
  });
  await assertMaps(r, '<r a="1"><all><c>x</c></all>1</r>', { a: 2, c: new Set(["x"]), d: 4 });
  await assertMaps(r, '<r a="1"><b>2</b>1</r>', { a: 2, b: 4, c: new Set<string>(), d: 4 });
});

Deno.test("a default is converted like a value that was read", async () => {
  const tags = x.elements("t", x.string()).default(["new"]).convert(asSet());
  const r = x.model("r", { tags });
  await assertReads(r, "<r/>", { tags: new Set(["new"]) });
  const outer = x.model("o", { r: x.element(r).default({ tags: new Set(["a"]) }) });
  x.deserialize(outer, "<o/>").r.tags.clear();
  assertEquals(x.deserialize(outer, "<o/>").r.tags, new Set(["a"]));
});

Deno.test("read sees the targets of references, and objects whose links are set", async () => {
  const r = x.model("r", {
    fed: x.attribute("fed", x.list(x.ref(dog))).convert(asSet()),
    byFriend: x.elements(dog).convert({
      read: (dogs) => new Map(dogs.map((dog) => [dog.friend!.id, dog])),
      write: (map) => [...map.values()],
    }),
  });
  const xml = '<r fed="b"><dog id="a" friend="b"/><dog id="b" friend="a"/></r>';
  await checkRead(r, xml, (read) => {
    assertEquals(Object.keys(read), ["fed", "byFriend"]);
    assertEquals([...read.byFriend].map(([key, { id }]) => key + id), ["ba", "ab"]);
    assertStrictEquals([...read.fed][0], read.byFriend.get("a"));
  });
  await assertRewrites(r, xml);
});

Deno.test("create is given the converted value, and a link afterwards", async () => {
  const given: unknown[] = [];
  const r = x.model("r", {
    dogs: x.elements(dog).convert(asSet()),
    fed: x.elements("fed", x.ref(dog)).convert(asSet()),
  }, { create: (values) => (given.push(values.dogs.size, values.fed.size), { ...values }) });
  const read = x.deserialize(r, '<r><dog id="a"/><fed>a</fed></r>');
  assertEquals(given, [1, 0]);
  assertStrictEquals([...read.fed][0], [...read.dogs][0]);

  const tag = x.model("tag", {}, { shared: { id: "id", ref: "ref" } });
  const post = x.model("post", { tags: x.elements(tag).convert(asSet()) }, {
    create: ({ tags }) => Object.freeze({ tags: new Set(tags) }),
  });
  const blog = x.model("blog", { posts: x.elements(post) });
  const xml = '<blog><post><tag id="a"/></post><post><tag ref="a"/></post></blog>';
  await checkRead(
    blog,
    xml,
    ({ posts: [a, b] }) => assertStrictEquals([...b.tags][0], [...a.tags][0]),
  );
});

Deno.test("objects that write makes get their IDs", async () => {
  const named = x.model("n", { id: x.attribute("id", x.id()), text: x.text(x.string()) });
  const names = x.elements(named).convert({
    read: (items) => items.map(({ text }) => text),
    write: (texts) => texts.map((text) => ({ text } as x.Infer<typeof named>)),
  });
  const r = x.model("r", { names });
  const xml = '<r><n id="id1">a</n><n id="id2">b</n></r>';
  const options = { declaration: false };
  assertEquals(x.serialize(r, { names: ["a", "b"] }, options), xml);
  assertEquals(
    await new Response(x.serializeStream(r, { names: ["a", "b"] }, options)).text(),
    xml,
  );
});

Deno.test("an inverse follows a converted field, and can be converted", () => {
  const owner = x.model("owner", {
    dogs: x.attribute("of", x.list(x.ref(() => pet))).convert(asSet()),
  });
  const pet: x.Model<{ id: string; owners: Set<unknown> }> = x.model("pet", {
    id: x.attribute("id", x.id()),
    owners: x.inverse(owner, "dogs").convert(asSet<x.Infer<typeof owner>>()),
  });
  const r = x.model("r", { owner: x.element(owner), pets: x.elements(pet) });
  const read = x.deserialize(r, '<r><owner of="a"/><pet id="a"/><pet id="b"/></r>');
  assertEquals(read.pets.map(({ owners }) => [owners.size, owners.has(read.owner)]), [[1, true], [
    0,
    false,
  ]]);
});

Deno.test("what a conversion throws is a located issue", async () => {
  const refuse = (): never => {
    throw new Error("no");
  };
  const c = x.model("c", {
    n: x.attribute("n", x.integer()).convert({ read: refuse, write: refuse }),
  });
  const r = x.model("r", { c: x.element(c) });
  await assertRefuses(r, '<r><c n="1"/></r>', ['invalid-value /r/c 1:4 Cannot convert "n": no']);
  await assertRefuses(r, '<r><c n="x"/></r>', [
    'invalid-value /r/c/@n 1:7 Cannot read "x": expected an integer',
  ]);
  await assertUnwritable(r, { c: { n: 1 } }, ['invalid-value /r/c Cannot write 1 as "n": no']);
});

Deno.test("a conversion needs both directions, and cannot hide an ID", () => {
  const id = x.attribute("id", x.id());
  assertThrows(() => id.convert({ read: String } as never), TypeError, "both read and write");
  const r = x.model("r", { id: id.convert({ read: String, write: String }) });
  assertThrows(() => x.deserialize(r, "<r/>"), TypeError, "an ID cannot be converted");
});

const refusing = {
  read(): never {
    throw new Error("no");
  },
  write: (value: never) => value,
};

Deno.test("a conversion may give null or undefined for a value that is there", async () => {
  const r = x.model("r", {
    a: x.attribute("a", x.string()).optional().convert({
      read: (text) => text || null,
      write: (text) => text ?? "",
    }),
    n: x.element("n", x.integer()).nullable().convert({
      read: (n) => n ?? undefined,
      write: (n) => n ?? null,
    }),
  });
  const value = { a: null, n: undefined };
  await assertMaps(r, `<r ${XSI} a=""><n xsi:nil="true"/></r>`, value);
  assertEquals(x.fromJson(r, x.toJson(r, value)), value);
});

Deno.test("null and undefined are missing where a conversion would not give them back", async () => {
  const text = x.attribute("s", x.string());
  const loose = { read: (text: string): unknown => [text], write: String };
  const r = x.model("r", {
    s: text.optional().convert(loose),
    tags: x.elements("t", x.string()).default(["new"]).convert(asSet()),
  });
  await assertWrites(r, { s: null, tags: null as never }, "<r><t>new</t></r>");
  await assertUnwritable(x.model("r", { s: text.convert(loose) }), {}, [
    'missing-value /r/@s Cannot write the r: its required "s" is undefined',
  ]);
});

Deno.test("an initializer does not stand in for what a conversion left unset", async () => {
  class Box {
    a?: number = 5;
    b?: number = 5;
  }
  const box = x.model("r", Box, {
    a: x.attribute("a", x.integer()).convert({ read: (n) => n || undefined, write: (n) => n ?? 0 }),
    b: x.attribute("b", x.integer()).convert<number>(refusing),
  });
  await checkRead(
    box,
    '<r a="0" b="1"/>',
    ({ a, b }) => assertEquals([a, b], [undefined, undefined]),
    {
      recover: true,
      onIssue() {},
    },
  );
});

Deno.test("a conversion that waits for links is not run on what another refused", async () => {
  const kid = x.model("k", { pet: x.attribute("pet", x.ref(dog)).convert<Dog>(refusing) });
  const r = x.model("r", {
    ids: x.elements(kid).convert({ read: (all) => all.map(({ pet }) => pet.id), write: () => [] }),
    dog: x.element(dog),
  });
  await assertRefuses(r, '<r><k pet="a"/><k pet="a"/><dog id="a"/></r>', [
    'invalid-value /r/k 1:4 Cannot convert "pet": no',
    'invalid-value /r/k[2] 1:16 Cannot convert "pet": no',
  ]);
});

Deno.test("with create, a conversion of references need not take an empty list", async () => {
  const r = x.model("r", {
    first: x.attribute("of", x.list(x.ref(dog))).convert({
      read: (dogs) => ({ id: dogs[0].id, dogs }),
      write: ({ dogs }) => dogs,
    }),
    dog: x.element(dog),
  }, { create: (values) => ({ ...values }) });
  await checkRead(r, '<r of="a"><dog id="a"/></r>', ({ first }) => assertEquals(first.id, "a"));
});

Deno.test("read sees a parent that create makes", async () => {
  const toy: x.Model<{ box?: { n: number } }> = x.model("toy", { box: x.parent(() => box) });
  const bag = x.model("bag", {
    sizes: x.elements(toy).convert({
      read: (all) => all.map(({ box }) => box!.n),
      write: () => [],
    }),
  });
  const box = x.model("box", { n: x.attribute("n", x.integer()), bag: x.element(bag) }, {
    create: (values) => ({ ...values }),
  });
  await assertReads(box, '<box n="2"><bag><toy/></bag></box>', { n: 2, bag: { sizes: [2] } });
});

Deno.test("a converted link that cannot be set is no fault of the document's", async () => {
  const r = x.model("r", {
    fed: x.elements("fed", x.ref(dog)).convert(asSet()),
    dog: x.element(dog),
  }, { create: (values) => Object.freeze(values) });
  await assertRefuses(r, '<r><fed>a</fed><dog id="a"/></r>', [
    'hook /r 1:1 Cannot set "fed": links are set after an object is made; give the property a ' +
    "setter or leave it writable, and use the option freeze in place of Object.freeze",
  ], { recover: true, onIssue() {} });
});

Deno.test("a skeleton does without the blanks that a conversion refuses", () => {
  const urls = {
    read: (texts: string[]) => texts.map((text) => new URL(text)),
    write: (urls: URL[]) => urls.map(String),
  };
  const r = x.model("r", {
    all: x.elements("u", x.string()).convert(urls),
    one: x.attribute("u", x.string()).convert({ read: (text) => new URL(text), write: String }),
  });
  assertEquals<unknown>(x.skeleton(r), { all: [] });
});

Deno.test("a Set in a list without a conversion is refused, with a pointer to convert", () => {
  const model = x.model("r", { tags: x.elements("tag", x.string()) });
  assertThrows(
    () => x.serialize(model, { tags: new Set(["a"]) as never }),
    x.XmlError,
    'Cannot write an instance of Set as "tags": expected an array; only serializeStream takes ' +
      "other iterables, outside hooks, and convert() allows any type",
  );
});
