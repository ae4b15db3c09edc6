import { assertEquals, assertRejects, assertThrows } from "@std/assert";
import * as x from "@graft/xml";

const s = x.string();
const plain = x.model("p", {});
const field = (fields: object) => () => x.model("r", fields as x.Fields);
const inField = (key: string, reason: string) => `Cannot use the field "${key}" of r: ${reason}`;
class Hooked {
  n = "";
  readXml() {}
  writeXml() {}
}
class Half {
  readXml() {}
}

const MISTAKES: [() => unknown, string][] = [
  [
    () => x.model("sl:Window", {}),
    'Cannot use "sl:Window" as an XML name: for a prefixed name, call namespace(uri, prefix)(localName)',
  ],
  [() => "r", 'Expected a model, but found "r"'],
  [() => Hooked, "Expected a model, but found a function"],
  [() => x.oneOf(), "oneOf needs at least one model"],
  [
    () => x.oneOf(plain, x.model("q", {})),
    "Cannot tell p from q in oneOf: give each its own class or constant() field",
  ],
  [
    () => x.oneOf(plain, x.model("p", Hooked)),
    "Cannot tell p from p in oneOf: give each its own name, or its own enumeration() for one attribute, which may be optional in one of them",
  ],
  [() => x.model("r", {}, { extends: x.oneOf(plain) }), "A model cannot extend a union or itself"],
  [
    () => x.model("r", Hooked, {}, { create: () => new Hooked() }),
    "Cannot use create for r: it has hooks",
  ],
  [
    () => x.model("r", Half),
    "Cannot use the class of r: it needs both readXml and writeXml, or neither",
  ],
  [
    () => x.model("r", Hooked, { n: x.text(s) }),
    inField("n", "a class with hooks can declare only parent, inverse and constant fields"),
  ],
  [
    () => x.namespace("urn:a", "xml"),
    'Cannot use the namespace "urn:a": the prefixes "xml" and "xmlns" and their namespaces are reserved',
  ],
  [() => x.list(x.id()), "Cannot make a list of id()"],
  [() => x.ref(plain).check({} as never), "Cannot check a reference: check its target's fields"],
  [field({ a: s }), inField("a", "it is not a field, such as attribute() makes")],
  [field({ ["__proto__"]: x.text(s) }), inField("__proto__", "that key is reserved")],
  [field({ a: x.attribute("a b", s) }), inField("a", 'Cannot use "a b" as an XML name')],
  [
    field({ a: x.attribute("xmlns", s) }),
    inField("a", "Cannot map xmlns as an attribute: use namespace()"),
  ],
  [
    field({ a: x.attribute("a", x.string as never) }),
    inField("a", "Expected a value type such as string(), but found a function"),
  ],
  [field({ a: x.element(s as never) }), inField("a", "an element that holds a value needs a name")],
  [
    field({ a: x.element(plain, { cdata: true }) }),
    inField("a", "the options attribute and cdata are for values, not models"),
  ],
  [
    field({ a: x.element("p", s), b: x.elements(plain) }),
    inField("b", 'the name "p" is taken by "a"'),
  ],
  [
    field({ a: x.element("w", s), b: x.elements(plain, { wrapper: "w" }) }),
    inField("b", 'its wrapper has the same name as "a"'),
  ],
  [
    field({ a: x.text(s), b: x.mixed() }),
    inField("b", "a model has one text or mixed field at most"),
  ],
  [field({ a: x.rest(), b: x.rest() }), inField("b", "a model has one rest field at most")],
  [
    field({ a: x.elements("a", x.id()) }),
    inField("a", "a model has one ID at most, and it cannot be a list, be nil or have a default"),
  ],
  [field({ a: x.text(x.ref(plain)) }), inField("a", "p has no id() field to refer to")],
  [field({ a: x.inverse(plain, "k" as never) }), inField("a", 'p has no field "k"')],
];

Deno.test("a mistake in a model is a TypeError at its first use, and at each later one", () => {
  for (const [make, message] of MISTAKES) {
    let model: unknown;
    const use = () => x.deserialize((model ??= make()) as x.Model<unknown>, "<r/>");
    assertEquals([use, use].map((again) => assertThrows(again, TypeError).message), [
      message,
      message,
    ]);
  }
});

Deno.test("a base that does not exist yet does not disturb other models", () => {
  const sub = x.model("sub", { b: x.attribute("b", s) }, { extends: () => base });
  assertEquals(x.deserialize(plain, "<p/>"), {});
  const base = x.model("base", { a: x.attribute("a", s) });
  assertEquals(x.deserialize(sub, '<sub a="1" b="2"/>'), { a: "1", b: "2" });
});

Deno.test("a wrong argument is named for what it is", async () => {
  assertThrows(
    () => x.deserialize(plain, Promise.resolve("<p/>") as never),
    TypeError,
    "Cannot read a promise that was not awaited",
  );
  assertThrows(
    () => x.deserialize(plain, "data/people.xml"),
    x.XmlError,
    "it looks like a file's name, not its content",
  );
  assertThrows(
    () => x.deserialize(x.model("r", { a: x.text(plain as never) }), "<r/>"),
    TypeError,
    "such as string(), but found a model",
  );
  const response = new Response("<p/>");
  await response.text();
  await assertRejects(
    () => x.deserializeAsync(plain, response),
    TypeError,
    "Cannot read the body: it has been read already",
  );
});
