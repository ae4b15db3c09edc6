// The options `empty` and `recover`.

import { assert, assertEquals, assertThrows } from "@std/assert";
import * as x from "@graft/xml";
import { assertReads, assertRefuses, checkRead, lineOf, XSI } from "../ways_in.ts";

const empty = { empty: "missing" } as const;
const int = x.integer();

/** Checks the value and the issues, on every way in. */
async function assertRecovers(
  model: x.Model<unknown>,
  xml: string,
  value: unknown,
  expected: string[],
) {
  const issues: x.XmlIssue[] = [];
  await checkRead(model, xml, (read) => {
    assertEquals(read, value);
    assertEquals(issues.splice(0).map(({ code, path }) => `${code} ${path}`), expected);
  }, { recover: true, onIssue: (issue) => issues.push(issue) });
}

Deno.test("an empty value counts as missing on request, unless its type can be empty", async () => {
  const dog = x.model("dog", { id: x.attribute("id", x.id()).optional() });
  const r = x.model("r", {
    a: x.attribute("a", int).optional(),
    s: x.attribute("s", x.string()).optional(),
    l: x.attribute("l", x.list(int)).optional(),
    best: x.attribute("best", x.ref(dog)).optional(),
    d: x.element("d", int).default(7),
    v: x.element("v", int, { attribute: "val" }).optional(),
    i: x.elements("i", int),
    m: x.record(int, { wrapper: "m" }),
    dogs: x.elements(dog),
  });
  const xml =
    '<r a=" " s="" l="" best=""><d/><v val=""/><i>1</i><i/><i>2</i><m><p/><q>3</q></m><dog id=""/><dog id=""/></r>';
  await assertReads(r, xml, { s: "", l: [], d: 7, i: [1, 2], m: { q: 3 }, dogs: [{}, {}] }, empty);
});

Deno.test("nil counts as missing on request, unless its field is nullable", async () => {
  const c = x.model("c", {});
  const r = x.model("r", {
    a: x.element("a", int).optional(),
    b: x.element("b", int).nullable(),
    c: x.elements(c),
  });
  const xml = `<r ${XSI}><a xsi:nil="true"/><b xsi:nil="true"/><c xsi:nil="true"/><c/></r>`;
  await assertReads(r, xml, { b: null, c: [{}] }, empty);
});

Deno.test("a required value that is empty is then missing", async () => {
  const r = x.model("r", { a: x.attribute("a", int), t: x.text(int) });
  await assertRefuses(r, '<r a=""/>', [
    'missing-value /r 1:1 Cannot find the required attribute "a"',
    'missing-value /r 1:1 Cannot find the required text for "t"',
  ], empty);
});

Deno.test("an error names the options that would avoid it", () => {
  const r = x.model("r", { a: x.attribute("a", int).optional() });
  const error: x.XmlError = assertThrows(() => x.deserialize(r, '<r a=""/>'), x.XmlError);
  assertEquals(error.issues.map(lineOf), [
    'invalid-value /r/@a 1:4 Cannot read "": expected an integer; empty: "missing" reads it as missing',
  ]);
  const hint = "\nTo read the rest, give the options recover: true and onIssue.";
  assert(error.message.endsWith(hint) && error.stack!.includes(hint));
  assert(!assertThrows(() => x.deserialize(r, "<r>"), x.XmlError).message.includes("recover"));
});

Deno.test("recover reports each fault once, and loses nothing else", async () => {
  const base = x.model("b", {});
  x.model("sub", { n: x.attribute("n", int) }, { extends: base });
  const r = x.model("r", {
    bad: x.attribute("bad", int).default(1),
    gone: x.attribute("gone", int),
    once: x.element("once", int),
    i: x.elements("i", int),
    b: x.elements(base),
    m: x.record(int, { wrapper: "m" }),
  });
  await assertRecovers(
    r,
    `<r ${XSI} bad="x"><once>1</once><once>2</once><i>1</i><i>x</i><i>2<b/><b/></i><i xsi:nil="true"/><i>3</i>` +
      '<b xsi:type="other"><i/></b><b/><m><p>x</p><q>1</q><q>2</q></m></r>',
    { once: 1, i: [1, 3], b: [{}], m: { q: 1 } },
    [
      "invalid-value /r/@bad",
      "repeated-element /r/once[2]",
      "invalid-value /r/i[2]",
      "invalid-value /r/i[3]/b",
      "invalid-value /r/i[4]",
      "unknown-type /r/b/@xsi:type",
      "invalid-value /r/m/p",
      "repeated-element /r/m/q[2]",
      "missing-value /r",
    ],
  );
});

Deno.test("under recover, a class's initializer does not stand in for a bad value", async () => {
  class Row {
    n? = 5;
  }
  const row = x.model("row", Row, { n: x.attribute("n", int) });
  await assertRecovers(row, '<row n="x"/>', Object.assign(new Row(), { n: undefined }), [
    "invalid-value /row/@n",
  ]);
});

Deno.test("kept content stays with its item when another is left out", () => {
  const r = x.model("r", { i: x.elements("i", int), rest: x.rest() });
  const xml = '<r><i u="a">x</i><i u="b"/><i u="c">1</i></r>';
  const read = x.deserialize(r, xml, { ...empty, recover: true, onIssue() {} });
  assertEquals(x.serialize(r, read, { declaration: false }), '<r><i u="c">1</i></r>');
});

Deno.test("deserializeEach goes on past bad records", async () => {
  const row = x.oneOf(
    x.model("row", { is: x.attribute("is", x.enumeration(["a"])), n: x.text(int) }),
    x.model("row", { is: x.attribute("is", x.enumeration(["b"])) }),
  );
  const xml = '<t><row is="a">x</row><row is="c"><row is="b"/></row><row is="a">1</row></t>';
  const issues: string[] = [];
  const rows = x.deserializeEach(row, new Response(xml), {
    recover: true,
    onIssue: ({ code, column }) => issues.push(`${code} ${column}`),
  });
  assertEquals<unknown>(await Array.fromAsync(rows), [{ is: "a" }, { is: "a", n: 1 }]);
  assertEquals(issues, ["invalid-value 4", "unknown-type 28"]);
});

Deno.test("recover still throws for ill-formed XML, a limit, and a root of no known type", () => {
  const r = x.model("r", {}, { abstract: true });
  const codeOf = (model: x.Model<unknown>, xml: string) =>
    assertThrows(
      () => x.deserialize(model, xml, { recover: true, onIssue() {}, limits: { depth: 2 } }),
      x.XmlError,
    ).code;
  const open = x.model("r", {});
  assertEquals([codeOf(open, "<r></a>"), codeOf(open, "<r><a><b/></a></r>"), codeOf(r, "<r/>")], [
    "malformed",
    "limit",
    "unknown-type",
  ]);
});

Deno.test("a slip in these options is a TypeError", () => {
  const r = x.model("r", {});
  assertThrows(() => x.deserialize(r, "<r/>", { recover: true }), TypeError, "without onIssue");
  assertThrows(() => x.deserialize(r, "<r/>", { empty: "null" as never }), TypeError, '"missing"');
});

Deno.test("the error for too many issues names recover too", () => {
  const r = x.model("r", { n: x.elements("n", int) });
  const read = () => x.deserialize(r, "<r><n>a</n><n>b</n></r>", { limits: { issues: 1 } });
  assertThrows(read, x.XmlError, "give the options recover: true and onIssue");
});
