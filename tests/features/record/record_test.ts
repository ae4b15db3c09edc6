import { assert, assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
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

const entries = { name: "e", key: "k" };

Deno.test("a record takes the children that no other field names", async () => {
  const r = x.model("r", { title: x.element("title", x.string()), n: x.record(x.integer()) });
  await assertMaps(r, "<r><title>t</title><a>1</a><b>2</b></r>", { title: "t", n: { a: 1, b: 2 } });
  await assertMaps(r, "<r><title>t</title></r>", { title: "t", n: {} });
  await assertUnwritable(r, { title: "t", n: { title: 1 } }, [
    'invalid-name /r Cannot write the key "title" of "n": the field "title" would read it',
  ]);
});

Deno.test("a record's names are in its model's namespace, and others are unknown", async () => {
  const r = x.model(x.namespace("urn:a", "a")("r"), { n: x.record(x.integer()), rest: x.rest() });
  const xml = '<a:r xmlns:a="urn:a"><a:p>1</a:p><other/><a:q>2</a:q></a:r>';
  await checkRead(r, xml, ({ n }) => assertEquals(n, { p: 1, q: 2 }));
  await assertRewrites(r, xml);
});

Deno.test("a key that is no XML name needs an attribute", async () => {
  for (const key of ["", "a b", "1", "a:b", "a><b"]) {
    await assertUnwritable(x.model("r", { n: x.record(x.integer()) }), { n: { [key]: 1 } }, [
      `invalid-name /r Cannot write the key "${key}" of "n": it is no XML name; the options name and key allow any text`,
    ]);
  }
  const r = x.model("r", { n: x.record(x.integer(), entries) });
  await assertMaps(r, '<r><e k="">1</e><e k=" a&lt;">2</e></r>', { n: { "": 1, " a<": 2 } });
});

Deno.test("__proto__ and constructor are ordinary keys", async () => {
  const r = x.model("r", { n: x.record(x.model("v", {})) });
  const xml = "<r><__proto__/><constructor/></r>";
  await checkRead(r, xml, ({ n }) => {
    assertEquals(Object.keys(n), ["__proto__", "constructor"]);
    assertStrictEquals(Object.getPrototypeOf(n), Object.prototype);
  });
  await assertRewrites(r, xml);
});

Deno.test("a repeated or missing key is an error", async () => {
  await assertRefuses(
    x.model("r", { n: x.record(x.integer(), entries) }),
    '<r><e k="a">1</e><e>2</e><e k="a">3</e></r>',
    [
      'missing-value /r/e[2] 1:18 Cannot find the required attribute "k"',
      'repeated-element /r/e[3]/@k 1:29 Cannot read the key "a" again: a record holds one value for each',
    ],
  );
});

Deno.test("a record has the options and modifiers of a list", async () => {
  const add = x.record(x.string(), { name: "add", key: "key", attribute: "value", wrapper: "all" });
  await assertMaps(x.model("r", { add }), '<r><all><add key="a" value="1"/></all></r>', {
    add: { a: "1" },
  });
  await assertMaps(x.model("r", { add: add.optional() }), "<r/>", {});
  await assertMaps(x.model("r", { add: add.optional() }), "<r><all/></r>", { add: {} });
  await assertMaps(
    x.model("r", { n: x.record(x.integer(), entries).nullable() }),
    `<r ${XSI}><e k="a" xsi:nil="true"/></r>`,
    { n: { a: null } },
  );
  const preset = x.model("r", { add: add.default({ a: "1" }) });
  x.deserialize(preset, "<r/>").add.b = "2";
  await assertReads(preset, "<r/>", { add: { a: "1" } });
  await assertWrites(preset, { add: { a: "1" } }, "<r/>", { omitDefaults: true });
  const frozen = x.model("r", { add }, { freeze: true });
  assert(Object.isFrozen(x.deserialize(frozen, "<r/>").add));
});

Deno.test("a record holds references, shared objects and subtypes", async () => {
  const dog = x.model("dog", { id: x.attribute("id", x.id()) });
  const r = x.model("r", { dogs: x.elements(dog), pets: x.record(x.ref(dog)) });
  const xml = '<r><dog id="a"/><ann>a</ann></r>';
  await checkRead(r, xml, ({ dogs, pets }) => assertStrictEquals(pets.ann, dogs[0]));
  await assertRewrites(r, xml);
  const broken = x.deserialize(r, '<r><dog id="a"/><bo>b</bo><ann>a</ann></r>', { onIssue() {} });
  assertEquals(broken.pets, { ann: { id: "a" } });
  await assertWrites(r, { dogs: [], pets: { ann: { id: "a" } } }, "<r/>", { outside: "omit" });

  const tag = x.model("tag", {}, { shared: { id: "id", ref: "ref" } });
  const tags = x.model("r", { tags: x.record(tag, entries) });
  const twice = '<r><e k="a" id="t"/><e k="b" ref="t"/></r>';
  await checkRead(tags, twice, ({ tags }) => assertStrictEquals(tags.b, tags.a));
  await assertRewrites(tags, twice);

  const move = x.oneOf(x.model("up", { is: x.constant(1) }), x.model("in", { is: x.constant(2) }));
  await assertMaps(x.model("r", { m: x.record(move) }), `<r ${XSI}><a xsi:type="in"/></r>`, {
    m: { a: { is: 2 } },
  });
});

Deno.test("kept content stays with its key", () => {
  const r = x.model("r", { n: x.record(x.integer(), entries), rest: x.rest() });
  const read = x.deserialize(r, '<r><e k="a" u="m">1</e><!--b--><e k="b" u="kg">1</e></r>');
  read.n = { b: 5, c: 1 };
  assertEquals(
    x.serialize(r, read, { declaration: false }),
    '<r><!--b--><e k="b" u="kg">5</e><e k="c">1</e></r>',
  );
});

Deno.test("a Map is refused, unless the record is converted", async () => {
  const n = x.record(x.integer());
  const map = new Map([["a", 1]]);
  await assertUnwritable(x.model("r", { n }), { n: map }, [
    'invalid-value /r Cannot write an instance of Map as "n": expected a plain object; convert() allows other types',
  ]);
  const asMap = n.convert({
    read: (object) => new Map(Object.entries(object)),
    write: (map) => Object.fromEntries(map),
  });
  await assertMaps(x.model("r", { n: asMap }), "<r><a>1</a></r>", { n: map });
});

Deno.test("a record that could not be read back is a mistake in the model", () => {
  const text = x.string();
  const mistakes: [x.Fields, string][] = [
    [{ a: x.record(text, { name: "e" }) }, "give both name and key, or neither"],
    [{ b: x.record(text), a: x.record(text) }, '"b" takes every name already'],
    [{ b: x.mixed(), a: x.record(text) }, '"b" takes every name already'],
    [{ a: x.record(text, { ...entries, attribute: "k" }) }, 'the attribute "k" belongs to its'],
    [{ a: x.record(x.model("v", { k: x.attribute("k", text) }), entries) }, 'the attribute "k"'],
  ];
  for (const [fields, reason] of mistakes) {
    const message = `Cannot use the field "a" of r: ${reason}`;
    assertThrows(() => x.deserialize(x.model("r", fields), "<r/>"), TypeError, message);
  }
});

Deno.test("a record is frozen after afterRead, and not in a skeleton", async () => {
  class Stock {
    counts: Record<string, number> = {};
    afterRead() {
      this.counts.nuts ??= 0;
    }
  }
  const stock = x.model("r", Stock, { counts: x.record(x.integer()) }, { freeze: true });
  await checkRead(stock, "<r/>", ({ counts }) => {
    assertEquals([counts, Object.isFrozen(counts)], [{ nuts: 0 }, true]);
  });
  assert(!Object.isFrozen(x.skeleton(stock).counts));
});

Deno.test("a record whose model lacks its namespace does not read as empty", async () => {
  const bare = x.model("i", { m: x.record(x.integer()) });
  const r = x.model(x.namespace("urn:a")("r"), { i: x.element("i", bare) });
  await assertRefuses(r, '<r xmlns="urn:a"><i><k>1</k></i></r>', [
    'unknown-content /r/i 1:18 Cannot read the element "k" in namespace "urn:a": "m" expects it in no namespace; ' +
    "name its model with namespace()",
  ]);
});
