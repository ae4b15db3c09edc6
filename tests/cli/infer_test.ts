import { assert, assertEquals, assertStrictEquals, assertStringIncludes } from "@std/assert";
import { assertWellMade, contentOf, importModel, roundTrip } from "./inferred.ts";
import { inFolder, printed, SHOP } from "./run.ts";

Deno.test("infer prints a module with named types and links", async () => {
  assertEquals(
    await printed(["infer", "-"], SHOP),
    `/**
 * Models inferred from a sample document.
 *
 * @module
 */

import * as x from "@graft/xml";

export interface Customer {
  id: string;
  name: string;
}

export const customer: x.Model<Customer> = x.model("customer", {
  id: x.attribute("id", x.id()),
  name: x.attribute("name", x.string()),
});

export interface Order {
  id: string;
  buyer: Customer;
  note: string;
}

export const order: x.Model<Order> = x.model("order", {
  id: x.attribute("id", x.id()),
  buyer: x.attribute("buyer", x.ref(customer)),
  note: x.element("note", x.string()),
});

export interface Shop {
  customers: Customer[];
  order: Order;
}

export const shop: x.Model<Shop> = x.model("shop", {
  customers: x.elements(customer),
  order: x.element(order),
});

export default shop;
`,
  );
});

Deno.test("a value is narrower than a string only if it would be written back unchanged", async () => {
  const types: [string, ...string[]][] = [
    ["boolean", "true", "false"],
    ["integer", "1", "0", "-42"],
    ["bigint", "1", "9007199254740993"],
    ["number", "1", "2.5", "INF"],
    ["decimal", "2.10", "3"],
    ["isoDate", "2024-02-29"],
    ["isoDateTime", "2031-03-09T02:30:00", "2024-02-29T23:59:59.1234567Z"],
    ["string", "1", "007"],
    ["string", "3E4"],
    ["string", "+42"],
    ["string", "1", " 2"],
    ["string", "1", ""],
    ["string", "true", "1"],
    ["string", "2023-02-30"],
  ];
  const xml = types.map(([, ...texts], i) =>
    texts.map((text) => `<v${i}>${text}</v${i}>`).join("")
  );
  const source = await printed(["infer", "-"], `<r>${xml.join("")}</r>`);
  assertEquals(
    Array.from(source.matchAll(/"v\d+", x\.(\w+)/g), (match) => match[1]),
    types.map(([type]) => type),
  );
});

const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';

/** Samples, and what must hold for the objects that are read from them. */
// deno-lint-ignore no-explicit-any
const CASES: Record<string, [samples: string[], check: (...roots: any[]) => void]> = {
  "recursion, and a reference up the tree": [
    ['<dir id="d1"><dir id="d2"><dir id="d3" homeRef="d1"/></dir><dir id="d4"/></dir>'],
    (root) => assertStrictEquals(root.dirs[0].dirs[0].home, root),
  ],
  "what several samples show to be optional or a list": [
    ['<r a="1"><i>x</i></r>', "<r><i>y</i><i>z</i><n>2</n></r>"],
    (a, b) =>
      assertEquals([a.a, a.i, a.n, b.a, b.i, b.n], [1, ["x"], undefined, undefined, ["y", "z"], 2]),
  ],
  "samples with different roots": [
    ["<ok>1</ok>", "<error>busy</error>"],
    (a, b) => assertEquals([a, b], [{ kind: "ok", value: 1 }, { kind: "error", value: "busy" }]),
  ],
  "missing, empty and nil": [
    [`<r ${XSI}><p/><p><s/><tags/></p><p><s xsi:nil="true"/><tags><tag>a</tag></tags></p></r>`],
    ({ p }) =>
      assertEquals(p.map(({ s, tags }: Record<string, unknown>) => [s, tags]), [
        [undefined, undefined],
        ["", []],
        [
          null,
          ["a"],
        ],
      ]),
  ],
  "names that alternate": [
    ["<r><up/><left>2</left><up/></r>"],
    ({ items }) =>
      assertEquals(items, [{ kind: "up" }, { kind: "left", value: 2 }, { kind: "up" }]),
  ],
  "mixed content with a link in it": [
    ['<doc><p id="p1">See <a href="#p1">this</a>, <b>twice</b>.</p></doc>'],
    ({ p }) => assertStrictEquals(p.content[1].href, p),
  ],
  "lists of references to several models": [
    ['<r><cat id="c1"/><dog id="d1"/><walk with="d1 c1"/></r>'],
    ({ cat, dog, walk }) => assert(walk[0] === dog && walk[1] === cat),
  ],
  "one name that both defines and refers": [
    ['<r><all><author id="a1" name="A"/></all><book n="1"><author id="a1"/></book></r>'],
    ({ all, book }) => assertStrictEquals(book.author, all.author),
  ],
  "shared objects": [
    ['<P Id="i1"><Name>A</Name><Mate Id="i2"><Name>B</Name><Mate Ref="i1"/></Mate></P>'],
    (root) => assertStrictEquals(root.mate.mate, root),
  ],
  "xsi:type": [
    [`<r ${XSI}><s xsi:type="Dot"/><s xsi:type="Box" w="2"/><t xsi:type="Only"/></r>`],
    ({ s }) => assertEquals(s, [{ kind: "Dot" }, { kind: "Box", w: 2 }]),
  ],
  "one xsi:type in a place, of several elsewhere": [
    [`<r ${XSI}><s xsi:type="Dot"/><g><s xsi:type="Box"/></g></r>`],
    ({ s, g }) => assertEquals([s.kind, g.s.kind], ["Dot", "Box"]),
  ],
  "a reference that is both empty and missing": [
    ['<r><p id="p1"/><p id="p2" boss=""/><p id="p3" boss="p1"/></r>'],
    ({ p }) => assertEquals([p[0].boss, p[1].boss, p[2].boss], [undefined, "", "p1"]),
  ],
  "a nil that has attributes": [
    [`<r ${XSI}><a>1</a><b xsi:nil="true" why="unknown"/><c>2</c></r>`],
    ({ a, c }) => assertEquals([a, c], [1, 2]),
  ],
  "namespaces, and a prefixed name as a value": [
    ['<r xmlns="urn:r" xmlns:m="urn:m" xmlns:v="urn:v" t="v:Money" m:t="1" xml:lang="en"><t xmlns="">2</t><m:t>3</m:t></r>'],
    (root) => assertEquals([root.t.namespace, root.mT, root.lang], ["urn:v", 1, "en"]),
  ],
  "names and namespaces that look like code": [
    ['<class xmlns="urn:*/&quot;;throw 1;//${x}\\" __proto__="a" constructor="b"><x a-b="1" a.b="2"/><Object default="" é="1"/></class>'],
    (root) => assertEquals([root.proto, root.x.aB], ["a", 1]),
  ],
};

Deno.test("inferred modules are well made, and write their samples back", async (t) => {
  const cases = Object.entries(CASES);
  const files = cases.flatMap(([, [samples]], i) =>
    samples.map((xml, j) => [`s${i}_${j}.xml`, xml])
  );
  await inFolder(Object.fromEntries(files), async (run, folder) => {
    for (const [i, [name, [samples, check]]] of cases.entries()) {
      await t.step(name, async () => {
        const inputs = samples.map((_, j) => `s${i}_${j}.xml`);
        const { code, stderr } = await run("infer", ...inputs, "-o", `m${i}.ts`);
        assertEquals(code, 0, stderr);
        const model = await importModel(`${folder}/m${i}.ts`);
        const results = samples.map((xml) => roundTrip(model, xml));
        assertEquals(results.map(([, xml]) => contentOf(xml)), samples.map(contentOf));
        check(...results.map(([value]) => value));
      });
    }
    await assertWellMade(folder, cases.map((_, i) => `m${i}.ts`));
  });
});

Deno.test("a broken link in a sample still gives a reference, with a warning", async () => {
  const xml = SHOP.replace("</shop>", '<order id="o2" buyer="c9"/></shop>');
  await inFolder({ "a.xml": xml }, async (run) => {
    assertStringIncludes((await run("infer", "a.xml", "-o", "m.ts")).stderr, "Warning: 1 dangling");
    assertStringIncludes(
      (await run("check", "a.xml", "--model", "m.ts")).stdout,
      'a.xml:5:16: Cannot resolve reference "c9": no customer has this ID',
    );
  });
});
