import { assertEquals, assertInstanceOf, assertNotStrictEquals, assertThrows } from "@std/assert";
import * as x from "@graft/xml";
import {
  assertMaps,
  assertReads,
  assertRefuses,
  assertRewrites,
  assertWrites,
  checkRead,
  XSI,
} from "../ways_in.ts";

Deno.test("missing, empty and nil are three things, and each writes back as it was read", async () => {
  const r = x.model("r", { s: x.element("s", x.string()).optional().nullable() });
  await assertMaps(r, `<r ${XSI}/>`, {});
  await assertMaps(r, `<r ${XSI}><s/></r>`, { s: "" });
  await assertMaps(r, `<r ${XSI}><s xsi:nil="true"/></r>`, { s: null });
  await assertReads(r, `<r ${XSI}><s xsi:nil="0">a</s></r>`, { s: "a" });
});

Deno.test("objects and list items can be nil", async () => {
  const r = x.model("r", {
    o: x.element(x.model("o", {})).nullable(),
    n: x.elements("n", x.integer()).nullable(),
  });
  await assertMaps(r, `<r ${XSI}><o xsi:nil="true"/><n>1</n><n xsi:nil="true"/></r>`, {
    o: null,
    n: [1, null],
  });
});

Deno.test("nil is refused where it is not allowed, or has content", async () => {
  const r = x.model("r", {
    a: x.element("a", x.string()),
    b: x.element("b", x.string()).nullable(),
  });
  await assertRefuses(r, `<r ${XSI}>\n<a xsi:nil="1"/>\n<b xsi:nil="true">x</b></r>`, [
    'invalid-value /r/a 2:1 Cannot read the element "a": it is nil, but its field is not nullable(); empty: "missing" reads it as missing',
    'invalid-value /r/b 3:1 Cannot read the element "b": it is nil, but has text',
  ]);
});

Deno.test("a list is always an array, and gathers items that lie apart", async () => {
  const r = x.model("r", {
    z: x.elements("z", x.integer()),
    a: x.element("a", x.integer()).optional(),
  });
  await assertMaps(r, "<r/>", { z: [] });
  await assertMaps(r, "<r><z>1</z></r>", { z: [1] });
  await assertReads(r, "<r><z>1</z><a>2</a><z>3</z></r>", { z: [1, 3], a: 2 });
});

Deno.test("a single element or a wrapper that appears twice is an error", async () => {
  const r = x.model("r", {
    a: x.element("a", x.string()),
    i: x.elements("i", x.string(), { wrapper: "w" }),
  });
  await assertRefuses(r, "<r><a>1</a><a>2</a><w/><w/></r>", [
    'repeated-element /r/a[2] 1:12 Cannot read the element "a" again: its field holds one',
    'repeated-element /r/w[2] 1:24 Cannot read the element "w" again: a wrapper stands once; give it a model of its own, and list that with elements()',
  ]);
});

Deno.test("an empty list has no wrapper, unless it is kept or optional", async () => {
  const list = (options = {}) => x.elements("i", x.string(), { wrapper: "w", ...options });
  await assertMaps(x.model("r", { i: list() }), "<r/>", { i: [] });
  await assertMaps(x.model("r", { i: list() }), "<r><w><i>a</i><i/></w></r>", { i: ["a", ""] });
  await assertMaps(x.model("r", { i: list({ keepEmpty: true }) }), "<r><w/></r>", { i: [] });
  await assertMaps(x.model("r", { i: list().optional() }), "<r><w/></r>", { i: [] });
  await assertMaps(x.model("r", { i: list().optional() }), "<r/>", {});
  await assertReads(
    x.model("r", { i: list().optional() }),
    `<r ${XSI}><w xsi:nil="true"/></r>`,
    {},
  );
});

Deno.test("fields can share a wrapper, and a value can sit in a child's attribute", async () => {
  const r = x.model("r", {
    a: x.element("a", x.integer(), { wrapper: "w", attribute: "v" }),
    b: x.elements("b", x.string(), { wrapper: "w" }),
  });
  await assertMaps(r, '<r><w><a v="1"/><b>x</b></w></r>', { a: 1, b: ["x"] });
  await assertRefuses(r, "<r><w><a/></w></r>", [
    'missing-value /r/w/a 1:7 Cannot find the required attribute "v"',
  ]);
  await assertRefuses(r, "<r/>", [
    'missing-value /r 1:1 Cannot find the required element "a" in "w"',
  ]);
});

Deno.test("a default fills what is missing, is written, and is not shared", async () => {
  const r = x.model("r", {
    n: x.attribute("n", x.integer()).default(7),
    tags: x.attribute("tags", x.list(x.string())).default(["a"]),
    at: x.element("at", x.dateTime()).default(new Date(0)),
    o: x.element(x.model("o", { k: x.text(x.string()).default(() => "k") })).default({ k: "d" }),
  });
  await assertRewrites(
    r,
    "<r/>",
    '<r n="7" tags="a"><at>1970-01-01T00:00:00.000Z</at><o>d</o></r>',
  );
  assertEquals(x.deserialize(r, '<r n="0"><o/></r>'), {
    n: 0,
    tags: ["a"],
    at: new Date(0),
    o: { k: "k" },
  });
  const [a, b] = [x.deserialize(r, "<r/>"), x.deserialize(r, "<r/>")];
  for (const key of ["tags", "at", "o"] as const) assertNotStrictEquals(a[key], b[key]);
});

Deno.test("text keeps its white space, and joins CDATA, references and comments' neighbours", async () => {
  const t = x.model("t", { text: x.text(x.string()) });
  await assertMaps(t, "<t> salt &amp; oil </t>", { text: " salt & oil " });
  await assertReads(t, "<t>a<!--c-->b<![CDATA[<c>]]>&#x1F600;\r\né😀</t>", {
    text: "ab<c>😀\né😀",
  });
  await assertMaps(t, "<t/>", { text: "" });
});

Deno.test("markup inside a value is an error, not dropped", async () => {
  await assertRefuses(x.model("r", { s: x.element("s", x.string()) }), "<r><s>a<b>c</b></s></r>", [
    'invalid-value /r/s/b 1:8 Cannot read the element "b": expected only text in its parent',
  ]);
});

Deno.test("mixed content keeps text and children in order", async () => {
  const i = x.model("i", { text: x.text(x.string()) });
  await assertMaps(x.model("p", { parts: x.mixed(i) }), "<p>un<i>do</i>ne</p>", {
    parts: ["un", { text: "do" }, "ne"],
  });
  const untyped = x.model("p", { parts: x.mixed() });
  await assertMaps(untyped, '<p><b k="1">a</b> c</p>', { parts: [x.el("b", { k: 1 }, "a"), " c"] });
  await assertReads(untyped, "<p>a<![CDATA[b]]>c</p>", { parts: ["abc"] });
});

Deno.test("all missing and invalid values are reported together, each in its place", async () => {
  const r = x.model("r", { items: x.elements(x.model("i", { n: x.attribute("n", x.integer()) })) });
  await assertRefuses(r, '<r>\n<i n="x"/>\n<i/>\r\n<i N="1"/></r>', [
    'invalid-value /r/i/@n 2:4 Cannot read "x": expected an integer',
    'missing-value /r/i[2] 3:1 Cannot find the required attribute "n"',
    'missing-value /r/i[3] 4:1 Cannot find the required attribute "n"; did you mean "N", which is there?',
  ]);
});

Deno.test("unknown content is ignored, or refused on request", async () => {
  const r = x.model("r", {
    name: x.element("name", x.string()).optional(),
    k: x.element("k", x.string(), { attribute: "v" }),
  });
  const xml =
    `<r ${XSI} xsi:schemaLocation="a b"\nq="1">hi<Name><name>x</name></Name> <k v="1"><z/></k></r>`;
  await assertReads(r, xml, { k: "1" });
  await assertRefuses(r, xml, [
    'unknown-content /r/@q 2:1 Cannot read the attribute "q": no field names it',
    'unknown-content /r 2:7 Cannot read the text "hi": no field takes it',
    'unknown-content /r/Name 2:9 Cannot read the element "Name": no field names it; did you mean "name"?',
    'unknown-content /r/k/z 2:46 Cannot read the element "z": no field names it',
  ], { unknown: "error" });
  assertThrows(
    () => x.deserialize(r, xml, { unknown: "Error" as never }),
    TypeError,
    'Cannot set unknown to "Error"',
  );
});

Deno.test("what a document lacks does not come back from a class's initializer", async () => {
  class User {
    nick?: string = "anonymous";
    tags = ["new"];
    other = 1;
  }
  const user = x.model("user", User, {
    nick: x.attribute("nick", x.string()).optional(),
    tags: x.elements("tag", x.string()),
  });
  await checkRead(user, "<user/>", (value) => {
    assertInstanceOf(value, User);
    assertEquals({ ...value }, { nick: undefined, tags: [], other: 1 });
  });
});

Deno.test("a key that every object inherits is an ordinary field", async () => {
  const r = x.model("r", { constructor: x.attribute("constructor", x.string()).optional() });
  await assertWrites(r, {} as never, "<r/>");
  await assertRewrites(r, '<r constructor="c"/>');
});

Deno.test("an issue in a tree has a path but no line", () => {
  const r = x.model("r", { n: x.attribute("n", x.integer()) });
  assertEquals(assertThrows(() => x.deserialize(r, x.el("r", { n: "x" })), x.XmlError).issues, [
    { code: "invalid-value", message: 'Cannot read "x": expected an integer', path: "/r/@n" },
  ]);
});

Deno.test("a missing element is named with all its wrappers", () => {
  const r = x.model("r", { n: x.element("n", x.integer(), { wrapper: ["a", "b"] }) });
  assertThrows(() => x.deserialize(r, "<r/>"), x.XmlError, 'element "n" in "b" in "a"');
});

Deno.test("a default of a custom type is copied whole, also if it is an array", () => {
  const urls = x.custom({
    read: (text) => text.split(",").map((one) => new URL(one)),
    write: (all) => all.join(),
  });
  const r = x.model("r", {
    one: x.attribute("u", urls).default([new URL("a:b")]),
    list: x.elements("u", urls).default([[new URL("a:c")]]),
    record: x.record(urls).default({ k: [new URL("a:d")] }),
  });
  const read = () => {
    const { one, list, record } = x.deserialize(r, "<r/>");
    return [one[0], list[0][0], record.k[0]];
  };
  for (const url of read()) url.hash = "changed";
  assertEquals(read().map(String), ["a:b", "a:c", "a:d"]);
});

Deno.test("a field inside a field is a mistake that says what to do", () => {
  const r = x.model("r", { m: x.record(x.record(x.string()) as never) });
  assertThrows(
    () => x.deserialize(r, "<r/>"),
    TypeError,
    "put the inner one in a model of its own",
  );
});

Deno.test("a repeated wrapper is not met with the advice to recover, which would lose its items", () => {
  const project = x.model("Project", { items: x.elements("I", x.string(), { wrapper: "Group" }) });
  const read = () => x.deserialize(project, "<Project><Group/><Group><I/></Group></Project>");
  assertEquals(assertThrows(read, x.XmlError).message.includes("recover"), false);
});
