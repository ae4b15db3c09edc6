import { assert, assertEquals, assertStrictEquals, assertStringIncludes } from "@std/assert";
import { assertWellMade, importModel, meaningOf, roundTrip } from "./inferred.ts";
import { loadAll } from "@graft/xml";
import { inFolder, printed, SHOP } from "../cli/run.ts";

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
    ({ p }) => assertEquals([p[0].boss, p[1].boss, p[2].boss], [undefined, "", p[0]]),
  ],
  "a nil that has attributes": [
    [`<r ${XSI}><a>1</a><b xsi:nil="true" why="unknown"/><c>2</c></r>`],
    ({ a, c }) => assertEquals([a, c], [1, 2]),
  ],
  "namespaces, and a prefixed name as a value": [
    ['<r xmlns="urn:r" xmlns:m="urn:m" xmlns:v="urn:v" t="v:Money" m:t="1" xml:lang="en"><t xmlns="">2</t><m:t>3</m:t></r>'],
    (root) => assertEquals([root.t.namespace, root.mT, root.lang], ["urn:v", 1, "en"]),
  ],
  "an item's link that equals its GUID": [
    [`<feed>${
      ["a", "b", "c"].map((n) => `http://e.org/${n}`)
        .map((url) => `<item><link>${url}</link><guid>${url}</guid></item>`).join("")
    }</feed>`],
    ({ items }) => assertEquals(items[0], { link: "http://e.org/a", guid: "http://e.org/a" }),
  ],
  "IDs that start afresh in each page": [
    [`<r>${'<page><c id="0"/><c id="1" parent="0"/></page>'.repeat(2)}</r>`],
    ({ pages }) =>
      assert(pages.every(({ c }: { c: { parent: object }[] }) => c[1].parent === c[0])),
  ],
  "url(#id) beside a dangling one and a colour": [
    ['<r><g id="a"/><rect fill="url(#a)"/><rect fill="url(#gone)"/><rect fill="red"/></r>'],
    ({ g, rects: [a, b, c] }) => {
      assertStrictEquals(a, g);
      assertEquals([b, c], ["url(#gone)", "red"]);
    },
  ],
  "a fragment here, and a URL there": [
    ['<r><p id="p1"/><see resource="#p1" n="1"/><see resource="http://e.org/p" n="2"/></r>'],
    ({ p, sees }) => assert(sees[0].resource === p && sees[1].resource === "http://e.org/p"),
  ],
  "an order that differs from one element to the next": [
    ["<r><row><img/><txt/></row><row><txt/><img/></row></r>"],
    ({ rows }) => assertEquals(rows[1].items, [{ kind: "txt" }, { kind: "img" }]),
  ],
  "prefixes that only values use": [
    ['<r xmlns:e="urn:e" xmlns:mc="urn:mc" xmlns:w14="urn:w" mc:Ignorable="w14"><a xmlns:n="urn:t" e:arrayType="n:Item[3]"/></r>'],
    (root) => assertEquals([root.ignorable, root.a], ["w14", "n:Item[3]"]),
  ],
  "one prefix in values for two namespaces": [
    ['<r><a xmlns:n="urn:1" t="n:Item[3]"/><a xmlns:n="urn:2" t="n:Item[1]"/></r>'],
    ({ a }) => assertEquals(a[1].t, "n:Item[1]"),
  ],
  "a prefix that one sample uses in names, and another in values": [
    ['<r xmlns:n="urn:1"><n:b/></r>', '<r xmlns:n="urn:2"><a t="n:Item[1]"/></r>'],
    (_, { a }) => assertEquals(a.t, "n:Item[1]"),
  ],
  "white space that is to be kept": [
    ['<r><t xml:space="preserve"> </t></r>'],
    ({ t }) => assertEquals(t.value, " "),
  ],
  "paths by feature, to the only item of a list": [
    ['<r best="//@book.0" lost="//@book.0 //@book.3"><book/></r>'],
    ({ best, lost, books }) =>
      assert(best === books[0] && lost[0] === best && lost[1] === "//@book.3"),
  ],
  "paths by name": [
    ['<r><kind name="A"><part name="b" of="#//A"/></kind><kind name="C" like="#//A/b"/></r>'],
    ({ kinds: [a, c] }) => assert(a.part.of === a && c.like === a.part),
  ],
  "objects shared by path, under several names": [
    ['<r><all><sec><n>1</n></sec><sec><n>2</n></sec></all><buy><what reference="../../all/sec[2]"/><as class="sec" reference="../../all/sec"/></buy></r>'],
    ({ all, buy }) => assert(buy.what === all[1] && buy.as.reference === "../../all/sec"),
  ],
  "shared objects among other names, and among text": [
    ['<r><a n="1"/><b/><a ref="../a"/><p>See <a ref="../../a"/>.</p></r>'],
    ({ items, p }) => assert(items[2] === items[0] && p.content[1] === items[0]),
  ],
  "shared objects whose references have a prefix": [
    ['<r><p id="a1"><n>1</n></p><p href="#a1"/></r>'],
    ({ p }) => assertStrictEquals(p[1], p[0]),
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
        assertEquals(
          results.map(([, xml]) => meaningOf(xml)),
          samples.map((xml) => meaningOf(xml)),
        );
        check(...results.map(([value]) => value));
      });
    }
    await assertWellMade(folder, cases.map((_, i) => `m${i}.ts`));
  });
});

Deno.test("a broken link in a sample stays text beside the others, with a warning", async () => {
  const xml = SHOP.replace("</shop>", '<order id="o2" buyer="c9"/></shop>');
  await inFolder({ "a.xml": xml }, async (run, folder) => {
    assertStringIncludes((await run("infer", "a.xml", "-o", "m.ts")).stderr, "Warning: 1 dangling");
    const [{ customers, orders }] = roundTrip(await importModel(`${folder}/m.ts`), xml);
    assertStrictEquals(orders[0].buyer, customers[1]);
    assertEquals(orders[1].buyer, "c9");
  });
});

Deno.test("a model of files that link to each other reads each alone, and links them together", async () => {
  const files = {
    "a.xml":
      '<r><p id="p1" n="1"><see href="b.xml#p2"/></p><p id="p3" n="3" next="b.xml#//@p.0"/></r>',
    "b.xml": '<r><p id="p2" n="2"><see href="#p4"/></p><p id="p4" n="4"/></r>',
  };
  await inFolder(files, async (run, folder) => {
    await run("infer", "a.xml", "b.xml", "-o", "m.ts");
    const model = await importModel(`${folder}/m.ts`);
    for (const xml of Object.values(files)) {
      assertEquals(meaningOf(roundTrip(model, xml)[1]), meaningOf(xml));
    }
    const { "a.xml": { value: a }, "b.xml": { value: b } } = loadAll(model, files);
    assertStrictEquals(a.p[0].see, b.p[0]);
    assertStrictEquals(a.p[1].next, b.p[0]);
    assertStrictEquals(b.p[0].see, b.p[1]);
  });
});
