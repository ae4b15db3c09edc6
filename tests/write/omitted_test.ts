// What the caller may leave out of a value, and what writing leaves out on request.

import * as x from "@graft/xml";
import { assertMaps, assertReads, assertUnwritable, assertWrites, XSI } from "../ways_in.ts";

const int = x.integer();

async function assertOmits<T>(model: x.Model<T>, value: NoInfer<T>, xml: string) {
  await assertWrites(model, value, xml, { omitDefaults: true });
  await assertReads(model, xml, value);
}

Deno.test("an omitted list is empty, and null is missing where it cannot be written", async () => {
  const r = x.model("r", {
    a: x.attribute("a", int).optional(),
    d: x.attribute("d", int).default(1),
    e: x.element(x.model("e", {})).optional(),
    n: x.element("n", int).nullable().optional(),
    i: x.elements("i", int, { wrapper: "all", keepEmpty: true }),
    o: x.elements("o", int).nullable().optional(),
    m: x.record(int, { wrapper: "m" }),
  });
  const value = { a: null, d: null, e: null, n: null, o: null };
  await assertWrites<unknown>(r, value, `<r ${XSI} d="1"><n xsi:nil="true"/><all/></r>`);
  await assertUnwritable(x.model("r", { a: x.attribute("a", int) }), { a: null }, [
    "invalid-value /r/@a Cannot write null: expected a safe integer",
  ]);
});

Deno.test("omitDefaults leaves out each kind of value that equals its default", async () => {
  const size = x.model("size", { n: x.attribute("n", int) });
  const r = x.model("r", {
    a: x.attribute("a", x.number()).default(0),
    l: x.attribute("l", x.list(int)).default([1]),
    d: x.element("d", x.dateTime(), { wrapper: "w" }).default(new Date(0)),
    i: x.elements("i", int, { wrapper: "all" }).default([1, 2]),
    size: x.element(size).default({ n: 1 }),
  });
  await assertOmits(r, { a: 0, l: [1], d: new Date(0), i: [1, 2], size: { n: 1 } }, "<r/>");
  await assertOmits(
    r,
    { a: -0, l: [], d: new Date(1), i: [], size: { n: 2 } },
    '<r a="-0" l=""><w><d>1970-01-01T00:00:00.001Z</d></w><all/><size n="2"/></r>',
  );
  await assertOmits(x.model("r", { t: x.text(x.string()).default("a") }), { t: "a" }, "<r/>");
});

Deno.test("omitDefaults writes a default where leaving it out would change the reading", async () => {
  const shared = x.model("r", {
    i: x.elements("i", int, { wrapper: "w" }).default([1]),
    n: x.element("n", int, { wrapper: "w" }),
  });
  await assertOmits(shared, { i: [1], n: 2 }, "<r><w><i>1</i><n>2</n></w></r>");
  const kept = x.model("r", { n: x.element("n", int).default(1), rest: x.rest() });
  const xml = '<r><n unit="m">1</n></r>';
  await assertOmits(kept, x.deserialize(kept, xml), xml);
});

Deno.test("several wrappers are written as far as a field needs them", async () => {
  const r = x.model("r", {
    i: x.elements("i", int, { wrapper: ["a", "b"] }),
    n: x.element("n", int, { wrapper: "a" }).optional(),
    o: x.elements("o", int, { wrapper: ["a", "c"] }).optional(),
  });
  await assertMaps(r, "<r/>", { i: [] });
  await assertMaps(r, "<r><a><n>1</n></a></r>", { i: [], n: 1 });
  await assertMaps(r, "<r><a><b><i>1</i></b><c/></a></r>", { i: [1], o: [] });
});

Deno.test("declareHere puts a namespace on each of its model's elements", async () => {
  const fields = { n: x.element("n", int) };
  const plain = x.model(x.namespace("urn:s")("S"), fields, { declareHere: true });
  const prefixed = x.model(x.namespace("urn:p", "p")("P"), fields, { declareHere: true });
  const r = x.model(x.namespace("urn:r")("r"), {
    s: x.elements(plain),
    p: x.element("named", prefixed),
  });
  await assertMaps(
    r,
    '<r xmlns="urn:r"><S xmlns="urn:s"><n>1</n></S><S xmlns="urn:s"><n>2</n></S>' +
      '<named xmlns:p="urn:p"><p:n>3</p:n></named></r>',
    { s: [{ n: 1 }, { n: 2 }], p: { n: 3 } },
  );
  await assertMaps(plain, '<S xmlns="urn:s"><n>1</n></S>', { n: 1 });
});
