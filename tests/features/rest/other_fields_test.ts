// Kept content beside records, nested wrappers, empty values and local declarations.

import * as x from "@graft/xml";
import { assertMaps, assertRewrites, assertWrites, XSI } from "../../ways_in.ts";

const int = x.integer();

Deno.test("what is kept on a record's entry goes by its key", async () => {
  const r = x.model("r", { m: x.record(int), rest: x.rest() });
  const value = x.deserialize(r, '<r><a u="a">1</a><b u="b">2</b></r>');
  await assertWrites(r, { ...value, m: { a: 5, c: 3 } }, '<r><a u="a">5</a><c>3</c></r>');
  await assertWrites(r, { ...value, m: { b: 1, a: 2 } }, '<r><b u="b">1</b><a u="a">2</a></r>');
});

Deno.test("copies that differ only in a record's values keep their comments", async () => {
  const r = x.model("r", { all: x.elements(x.model("i", { m: x.record(int) })), rest: x.rest() });
  const [one, two] = [1, 2].map((n) => `<!--${n}--><i><a>${n}</a></i>`);
  const copy = structuredClone(x.deserialize(r, `<r>${one}${two}</r>`));
  copy.all.reverse();
  await assertWrites(r, copy, `<r>${two}${one}</r>`);
});

Deno.test("an outer wrapper keeps its content when the list further in is missing", async () => {
  const r = x.model("r", {
    all: x.elements("i", int, { wrapper: ["a", "b"] }).optional(),
    rest: x.rest(),
  });
  await assertRewrites(r, '<r><a u="1"><!--c--></a></r>');
  await assertRewrites(r, `<r ${XSI}><a><b xsi:nil="true"/></a></r>`);
  const nil = x.deserialize(r, `<r ${XSI}><a xsi:nil="true"/></r>`);
  await assertWrites(r, nil, `<r ${XSI}><a xsi:nil="true"/></r>`);
  await assertWrites(r, { ...nil, all: [] }, `<r ${XSI}><a><b/></a></r>`);
});

Deno.test("a value does not take what was on an empty element before it", async () => {
  const r = x.model("r", { n: x.element("n", int), rest: x.rest() });
  const value = x.deserialize(r, '<r><n u="a"/><n u="b">2</n></r>', { empty: "missing" });
  await assertWrites(r, value, '<r><n u="b">2</n></r>');
});

Deno.test("the declaration that declareHere makes is not kept", async () => {
  for (
    const [prefix, xml] of [[undefined, '<S xmlns="urn:a"/>'], ["a", '<a:S xmlns:a="urn:a"/>']]
  ) {
    const s = x.model(x.namespace("urn:a", prefix)("S"), { rest: x.rest() }, { declareHere: true });
    const r = x.model("r", { s: x.element(s) });
    await assertMaps(r, `<r>${xml}</r>`, { s: {} });
  }
});
