import { assertEquals, assertInstanceOf, assertStrictEquals } from "@std/assert";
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

const up = x.model("up", { go: x.constant("up") });
const left = x.model("left", {
  go: x.constant("left"),
  by: x.attribute("by", x.integer()).optional(),
});
const move = x.oneOf(up, left);

Deno.test("in an unnamed field or at the root, the element's name picks the model", async () => {
  await assertMaps(x.model("r", { moves: x.elements(move) }), '<r><up/><left by="2"/><up/></r>', {
    moves: [{ go: "up" }, { go: "left", by: 2 }, { go: "up" }],
  });
  await assertMaps(move, "<left/>", { go: "left" });
  await assertRefuses(move, "<down/>", [
    'unexpected-element /down 1:1 Expected the root "up" or "left", but found "down"',
  ]);
  await assertUnwritable(move, { go: "down" }, [
    'wrong-type / Cannot write an object whose "go" is "down": expected an up or left',
  ]);
});

Deno.test("in a named field, xsi:type picks the model", async () => {
  const r = x.model("r", { moves: x.elements("m", move) });
  await assertMaps(r, `<r ${XSI}><m xsi:type="left"/><m xsi:type="up"/></r>`, {
    moves: [{ go: "left" }, { go: "up" }],
  });
  await assertRefuses(r, `<r ${XSI}>\n<m/><m xsi:type="Up"/><m xsi:type="t:up"/></r>`, [
    "unknown-type /r/m 2:1 Cannot tell the element's type: it needs an xsi:type, such as up",
    'unknown-type /r/m[2]/@xsi:type 2:8 Expected the type "up", but found "Up"',
    "unknown-type /r/m[3]/@xsi:type 2:26 Cannot tell the element's type: it needs an xsi:type whose prefix is declared",
  ]);
});

Deno.test("a subclass stands in for an abstract base, with inherited fields first", async () => {
  const t = x.namespace("urn:t", "t");
  abstract class Shape {
    name = "";
  }
  class Circle extends Shape {
    r = 0;
  }
  class Unlisted extends Circle {}
  const shape = x.model(t("shape"), Shape, { name: x.element("name", x.string()) }, {
    abstract: true,
  });
  x.model(t("Circle"), Circle, { r: x.element("r", x.number()) }, { extends: () => shape });
  const xml = `<t:shape xmlns:t="urn:t" ${XSI} xsi:type="t:Circle"><t:name/><t:r>0</t:r></t:shape>`;
  await checkRead(shape, xml, (value) => assertInstanceOf(value, Circle));
  await assertWrites(shape, new Unlisted(), xml);
  await assertUnwritable(shape, { name: "" }, [
    "wrong-type /shape Cannot write an object: shape is abstract",
  ]);
  await assertRefuses(shape, '<shape xmlns="urn:t"/>', [
    "unknown-type /shape 1:1 Cannot tell the element's type: it needs an xsi:type, such as Circle",
  ]);
});

Deno.test("a model that is extended after its first use accepts the newcomer", async () => {
  const base = x.model("base", { a: x.attribute("a", x.string()) });
  await assertMaps(base, '<base a="1"/>', { a: "1" });
  const wider = x.model("Wider", { b: x.attribute("b", x.string()) }, { extends: base });
  const value: x.Infer<typeof wider> = { a: "1", b: "2" };
  await assertMaps(base, `<base ${XSI} xsi:type="Wider" a="1" b="2"/>`, value);
  await assertMaps(base, `<base ${XSI} a="1"/>`, { a: "1" });
  await assertMaps(wider, '<Wider a="1" b="2"/>', value);
});

Deno.test("a type in no namespace is written clear of the default namespace", () => {
  const r = x.model(x.namespace("urn:r")("r"), { m: x.element("m", move) });
  assertEquals(x.deserialize(r, x.serialize(r, { m: { go: "up" } })), { m: { go: "up" } });
});

Deno.test("xsi:type is plain data where there is no choice", async () => {
  await assertReads(x.model("r", {}), `<r ${XSI} xsi:type="Other"/>`, {});
});

Deno.test("a shared object is written once, and read back as one object", async () => {
  const z = x.namespace("urn:z", "z");
  type Kin = { spouse?: Kin; children: Kin[] };
  const kin: x.Model<Kin> = x.model("P", {
    children: x.elements(() => kin),
    spouse: x.element("S", () => kin).optional(),
  }, {
    shared: { id: z("Id"), ref: z("Ref") },
  });
  const xml =
    '<P xmlns:z="urn:z" z:Id="i1"><P z:Id="i2"/><S z:Id="i3"><P z:Ref="i2"/><P z:Id="i4"/><S z:Ref="i1"/></S></P>';
  await checkRead(kin, xml, (root) => {
    assertStrictEquals(root.spouse!.spouse, root);
    assertStrictEquals(root.spouse!.children[0], root.children[0]);
    assertEquals(root.spouse!.children.length, 2);
  }, { unknown: "error" });
  await assertRewrites(kin, xml);
  await checkRead(
    kin,
    `<P xmlns:z="urn:z" ${XSI} z:Id="1"><S z:Ref="1" xsi:nil="true"/></P>`,
    (root) => {
      assertStrictEquals(root.spouse, root);
    },
  );
  const named = x.model("P", { name: x.element("N", x.string()).nullable() }, {
    shared: { id: z("Id"), ref: z("Ref") },
  });
  await assertRefuses(named, `<P xmlns:z="urn:z" ${XSI}>\n<N z:Ref="2" xsi:nil="true"/></P>`, [
    'invalid-value /P/N 2:1 Cannot read the element "N" as a reference: only objects can be shared',
  ]);
  const single: Kin = { children: [] };
  single.spouse = single;
  await assertWrites(kin, single, '<P xmlns:z="urn:z" z:Id="id1"><S z:Ref="id1"/></P>');
  await assertRefuses(kin, '<P xmlns:z="urn:z" z:Ref="i9"/>', [
    'dangling-reference /P/@z:Ref 1:20 Cannot resolve reference "i9": no P has this ID',
  ]);

  class Pair {
    both: Kin[] = [];
    readXml(reader: x.XmlReader, graph: x.ReadGraph) {
      this.both = Array.from(reader.children(), () => graph.read(kin));
    }
    writeXml() {}
  }
  await checkRead(
    x.model("pair", Pair),
    '<pair xmlns:z="urn:z"><P z:Id="a"/><P z:Ref="a"/></pair>',
    ({ both }) => {
      assertStrictEquals(both[0], both[1]);
    },
  );
});
