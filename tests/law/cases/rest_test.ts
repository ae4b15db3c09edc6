import { assertEquals } from "@std/assert";
import * as x from "@graft/xml";
import { assertUnchanged, edited, read, refusal } from "./written.ts";

const withRest = <F extends x.Fields>(fields: F) => x.model("r", { ...fields, rest: x.rest() });
const strings = withRest({ s: x.elements("s", x.string()) });

Deno.test("what is kept on a date stays with that date", async () => {
  const life = withRest({ d: x.elements("d", x.dateTime()) });
  const born = '<d kind="born">1815-12-10T00:00:00.000Z</d>';
  const died = '<d kind="died">1852-11-27T00:00:00.000Z</d>';
  const xml = `<r>${born}${died}</r>`;
  assertEquals(await edited(life, xml, ({ d }) => void d.shift()), `<r>${died}</r>`);
  assertEquals(await edited(life, xml, ({ d }) => void d.reverse()), `<r>${died}${born}</r>`);
  const cloned = await edited(
    life,
    xml,
    (value) => structuredClone({ ...value, d: value.d.slice(1) }),
  );
  assertEquals(cloned, `<r>${died}</r>`);
});

Deno.test("what is kept on a value stays when the value is mended", async () => {
  assertEquals(
    await edited(strings, '<r><s name="hi">Helo</s><s name="bye">Bye</s></r>', ({ s }) => {
      s[0] = "Hello";
    }),
    '<r><s name="hi">Hello</s><s name="bye">Bye</s></r>',
  );
});

Deno.test("long values that begin alike are told apart", async () => {
  const [a, b] = ["a", "b"].map((end) => `<s n="${end}">${"x".repeat(300)}${end}</s>`);
  assertEquals(await edited(strings, `<r>${a}${b}</r>`, ({ s }) => void s.shift()), `<r>${b}</r>`);
});

Deno.test("what is kept on a reference stays, however its ID is spelled or changed", async () => {
  const c = x.model("c", { id: x.attribute("id", x.id(x.integer())) });
  const model = withRest({ c: x.elements(c), u: x.elements("u", x.ref(c), { attribute: "to" }) });
  const xml = '<r><c id="01"/><u to="01" role="boss"/></r>';
  assertEquals(await edited(model, xml), '<r><c id="1"/><u to="1" role="boss"/></r>');
  assertEquals(
    await edited(model, xml, ({ c }) => void (c[0].id = 7)),
    '<r><c id="7"/><u to="7" role="boss"/></r>',
  );
});

Deno.test("what is kept on nil items stays on each of them", async () => {
  const c = x.model("c", { n: x.attribute("n", x.integer()) });
  await assertUnchanged(
    withRest({ c: x.elements(c).nullable() }),
    '<r><c n="1"/><c xsi:nil="true" why="a"/><c xsi:nil="true" why="b"/></r>',
  );
});

Deno.test("a comment stays before its element when the fields have another order", async () => {
  const model = withRest({
    host: x.element("host", x.string()),
    port: x.element("port", x.integer()),
  });
  const xml = await edited(model, "<r><!--P--><port>1</port><!--H--><host>h</host></r>");
  assertEquals(xml.match(/<!--.--><\w+>/g)!.sort(), ["<!--H--><host>", "<!--P--><port>"]);
});

Deno.test("a comment stays before its item when the list is edited", async () => {
  const model = withRest({ d: x.elements(x.model("d", { n: x.attribute("n", x.string()) })) });
  const [a, b, c] = ['<d n="a"/>', '<!--pin b--><d n="b"/>', '<d n="c"/>'];
  const xml = `<r>${a}${b}${c}</r>`;
  assertEquals(await edited(model, xml, ({ d }) => void d.shift()), `<r>${b}${c}</r>`);
  assertEquals(
    await edited(model, xml, ({ d }) => void d.unshift({ n: "c" })),
    `<r>${c}${a}${b}${c}</r>`,
  );
  assertEquals(await edited(model, xml, ({ d }) => void d.push(d.shift()!)), `<r>${b}${c}${a}</r>`);
});

Deno.test("kept nodes stay in place in a clone, and when another is added", async () => {
  const model = withRest({
    a: x.element("a", x.string()),
    b: x.element("b", x.string(), { wrapper: "w" }),
  });
  const xml = "<r><first/><a/><mid/><w><inner/><b/></w></r>";
  assertEquals(await edited(model, xml, (value) => structuredClone(value)), xml);
  const added = await edited(model, xml, ({ rest }) => void rest!.children.unshift(x.el("new")));
  assertEquals([added.includes("<new/>"), added.replace("<new/>", "")], [true, xml]);
});

Deno.test("kept nodes keep their places in an element's own text", async () => {
  const model = withRest({ text: x.text(x.string()) });
  await assertUnchanged(model, "<r>Do <b>not</b> press</r>");
  await assertUnchanged(model, "<r><!--a-->Do<!--b--> press<!--c--></r>");
  assertEquals(read(x.model("r", { text: x.text(x.string()) }), "<r>Hi <b>you</b></r>"), {
    text: "Hi ",
  });
});

Deno.test("a comment in a value is kept", async () => {
  await assertUnchanged(strings, "<r><s>1.2<!-- pinned --></s><s><!--a-->1<!--b-->2</s></r>");
  assertEquals(
    await edited(strings, "<r><s>1.2<!-- pinned --></s></r>", ({ s }) => void (s[0] = "1.3")),
    "<r><s>1.3<!-- pinned --></s></r>",
  );
});

Deno.test("wrappers with one local name in two namespaces each keep their own", async () => {
  const model = withRest({
    a: x.element("a", x.string(), { wrapper: "w" }),
    b: x.element("b", x.string(), { wrapper: x.namespace("urn:n", "n")("w") }),
  });
  await assertUnchanged(model, '<r xmlns:n="urn:n"><w k="1"><a/></w><n:w k="2"><b/></n:w></r>');
});

Deno.test("a list that is unset loses the wrapper that it was read with", async () => {
  const model = withRest({ s: x.elements("s", x.string(), { wrapper: "all" }).optional() });
  const xml = await edited(model, "<r><all/></r>", (value) => void (value.s = undefined));
  assertEquals(read(model, xml).s, undefined);
});

Deno.test("kept content that a field would read is refused", async () => {
  const model = withRest({
    n: x.attribute("n", x.string()).optional(),
    s: x.elements("s", x.string()),
  });
  await refusal(model, { s: [], rest: { attributes: { n: "1" }, children: [] } });
  await refusal(model, { s: [], rest: { attributes: {}, children: [x.el("s", "1")] } });
});

Deno.test("what is kept on a list of references stays, in a field that is converted", async () => {
  const c = x.model("c", { id: x.attribute("id", x.id(x.integer())) });
  const model = withRest({
    c: x.element(c),
    d: x.elements("d", x.list(x.ref(c)))
      .convert({ read: (lists) => ({ lists }), write: ({ lists }) => lists }),
  });
  assertEquals(
    await edited(
      model,
      '<r><c id="1"/><d k="x">01</d><d>01 01</d></r>',
      ({ d }) => void d.lists.pop(),
    ),
    '<r><c id="1"/><d k="x">1</d></r>',
  );
});

Deno.test("what is kept on a reference stays there in a clone, whose targets have lost their IDs", async () => {
  const p = x.model("p", {}, { shared: { id: "id", ref: "ref" } });
  const model = withRest({ p: x.elements(p), u: x.elements("u", x.ref(p)) });
  assertEquals(
    await edited(
      model,
      '<r><p id="id2"/><p id="id1"/><u k="first">id2</u><u>id1</u></r>',
      (value) => structuredClone(value),
    ),
    '<r><p id="id1"/><p id="id2"/><u k="first">id1</u><u>id2</u></r>',
  );
});

Deno.test("what is kept on a reference follows a target that has no ID, and stands twice", async () => {
  const p = x.model("p", {});
  const model = withRest({ p: x.elements(p), u: x.elements("u", x.pathRef(p)) });
  const [first, second] = ['<u k="1">//@p.0</u><u k="2">//@p.0</u>', "<u>//@p.1</u><u>//@p.1</u>"];
  assertEquals(
    await edited(
      model,
      `<r><p/><p/>${first}${second}</r>`,
      ({ u }) => void u.push(...u.splice(0, 2)),
    ),
    `<r><p/><p/>${second}${first}</r>`,
  );
});

Deno.test("what is kept on a converted list of references follows it when its target is renamed", async () => {
  const p = x.model("p", { id: x.attribute("id", x.id()) });
  const model = withRest({
    p: x.element(p),
    u: x.elements("u", x.list(x.ref(p))).convert({
      read: (lists) => ({ lists }),
      write: ({ lists }) => lists,
    }),
  });
  assertEquals(
    await edited(model, '<r><p id="a"/><u/><u/><u k="1">a</u></r>', (value) => {
      value.p.id = "b";
      value.u.lists.reverse();
    }),
    '<r><p id="b"/><u k="1">b</u><u/><u/></r>',
  );
});

Deno.test("objects in a clone are told apart by how many they contain", async () => {
  const group = x.model("g", { all: x.elements(x.model("e", {})) });
  const model = withRest({ g: x.elements(group) });
  assertEquals(
    await edited(model, "<r><g/><!--full--><g><e/></g></r>", (value) => {
      const copy = structuredClone(value);
      copy.g.reverse();
      return copy;
    }),
    "<r><!--full--><g><e/></g><g/></r>",
  );
});

Deno.test("what is kept on a nil item stays there when an object with a nil value is added", () => {
  const item = x.model("c", { v: x.element("v", x.string()).nullable() });
  const model = withRest({ c: x.elements(item).nullable() });
  const root = '<r xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">';
  const value = x.deserialize(model, `${root}<c xsi:nil="true" k="1"/></r>`);
  value.c.unshift({ v: null });
  assertEquals(
    x.serialize(model, value, { declaration: false }),
    `${root}<c><v xsi:nil="true"/></c><c xsi:nil="true" k="1"/></r>`,
  );
});
