import { assert, assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import * as x from "@graft/xml";
import { inFolder, printed, SHOP } from "../cli/run.ts";
import { assertWellMade, importModel } from "./inferred.ts";

const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';

/** A sample, a document that its usual model refuses, and what the loose model reads there. */
const CASES: Record<string, [sample: string, other: string, value: unknown]> = {
  "a missing attribute and child": ['<r a="x"><b>y</b></r>', "<r/>", {}],
  "an object that repeats": [
    '<r><p a="x" b="y"/></r>',
    '<r><p a="u"/><p b="v"/></r>',
    { p: [{ a: "u" }, { b: "v" }] },
  ],
  "a link that repeats": [
    '<r><p id="p1"/><ref>p1</ref></r>',
    '<r><p id="p2"/><ref>p2</ref><ref>p2</ref></r>',
    { p: [{ id: "p2" }], refs: [{ id: "p2" }, { id: "p2" }] },
  ],
  "a link that looked like a second place of its target": [
    '<r><member id="m1"/><chair member="m1"/></r>',
    '<r><chair member="gone"/><chair/></r>',
    { members: [], chairs: [{ member: "gone" }, {}] },
  ],
  "what looked like a wrapper, twice": [
    "<r><w><n>x</n><n>y</n></w></r>",
    "<r><w><n>u</n></w><w/></r>",
    { w: [{ n: ["u"] }, { n: [] }] },
  ],
  "an element without its only attribute": ['<r><n v="x"/></r>', "<r><n/></r>", { n: [{}] }],
  "what looked like a number, a truth value, a date or a name": [
    '<r xmlns:t="urn:t" a="1" b="true" c="2024-02-29" d="t:A">2.5</r>',
    '<r a="SW1" b="maybe" c="1900" d="a b"/>',
    { a: "SW1", b: "maybe", c: "1900", d: "a b", value: "" },
  ],
  "what looked like a numeric ID": [
    "<r><p><Id>1</Id></p><p><Id>2</Id></p></r>",
    "<r><p><Id>a</Id></p><p/></r>",
    { p: [{ id: "a" }, {}] },
  ],
  "children in what was always empty": [
    "<r><n/></r>",
    "<r><n><new/></n><n>u</n></r>",
    { n: [{ value: "" }, { value: "u" }] },
  ],
  "a link to another kind of element": [
    '<r main="p1"><p id="p1"/></r>',
    '<r main="q1"><q id="q1"/></r>',
    { main: "q1", p: [] },
  ],
  "another xsi:type, and none": [
    `<r ${XSI}><s xsi:type="Dot"/><s xsi:type="Box" w="2"/></r>`,
    `<r ${XSI}><s xsi:type="Arc" w="3"/><s/></r>`,
    { s: [{ xsiType: "Arc", w: "3" }, {}] },
  ],
  "nil in another place": [
    `<r ${XSI}><a xsi:nil="true"/><b>x</b></r>`,
    `<r ${XSI}><a>u</a><b xsi:nil="true"/></r>`,
    { a: ["u"], b: null },
  ],
};

Deno.test("a loose model loads what the usual one refuses", (t) =>
  inFolder({}, async (run, folder) => {
    const cases = Object.entries(CASES);
    for (const [i, [name, [sample, other, value]]] of cases.entries()) {
      await t.step(name, async () => {
        await Deno.writeTextFile(`${folder}/a.xml`, sample);
        await run("infer", "a.xml", "-o", `usual${i}.ts`);
        await run("infer", "a.xml", "--loose", "-o", `loose${i}.ts`);
        const usual = await importModel(`${folder}/usual${i}.ts`);
        assertThrows(() => x.load(usual, other), x.XmlError);
        const file = x.load(await importModel(`${folder}/loose${i}.ts`), other);
        assertEquals([file.value, file.save()], [value, other]);
      });
    }
    await assertWellMade(folder, cases.map((_, i) => `loose${i}.ts`));
  }));

Deno.test("a loose model follows links, and writes each path as the sample has it", () => {
  const xml = '<r one="//@a" item="//@b.0" by="c1"><a n="x"/><b n="y"/><c id="c1"/></r>';
  return inFolder({ "a.xml": xml }, async (run, folder) => {
    await run("infer", "a.xml", "--loose", "-o", "m.ts");
    const model = await importModel(`${folder}/m.ts`);
    const root = x.deserialize(model, xml);
    assert(root.one === root.a && root.item === root.b[0] && root.by === root.c[0]);
    assertEquals(x.serialize(model, root, { declaration: false }), xml);
  });
});

Deno.test("a loose module says how it was made, and which type the samples would fit", async () => {
  const source = await printed(["infer", "-", "--loose"], '<r n="1"/>');
  assertStringIncludes(source, " * Made with `graft infer --loose`, to `load` files that differ");
  assertStringIncludes(source, "  /** The samples would fit `x.integer()`. */\n  n?: string;");
});

Deno.test("check points to --loose where a model from too few samples refuses a file", () => {
  const files = {
    "a.xml": SHOP,
    "b.xml": SHOP.replace("</shop>", '<order id="o2" buyer="c1"/></shop>'),
    "c.xml": SHOP.replace('buyer="c2"', 'buyer="c2" buyer="c2"'),
    "own.ts": 'import * as x from "@graft/xml";\n' +
      'export default x.model("shop", { n: x.attribute("n", x.string()) });',
  };
  return inFolder(files, async (run) => {
    await run("infer", "a.xml", "-o", "m.ts");
    await run("infer", "a.xml", "--loose", "-o", "loose.ts");
    const remark = async (...args: string[]) => (await run("check", ...args)).stderr;
    assertEquals(
      await remark("b.xml", "b.xml", "--model", "m.ts"),
      "m.ts knows only its samples; if these files are right, infer it from them too, " +
        "or with --loose\n",
    );
    assertEquals(await remark("a.xml", "c.xml", "--model", "m.ts"), "");
    assertEquals(await remark("b.xml", "--model", "own.ts"), "");
    assertEquals(await run("check", "b.xml", "--model", "loose.ts"), {
      code: 0,
      stdout: "b.xml: no issues against loose.ts\n",
      stderr: "",
    });
  });
});
