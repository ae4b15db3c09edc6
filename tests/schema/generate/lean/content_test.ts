// What a lean module leaves out, and what it must keep for a loaded document's sake.

import * as x from "@graft/xml";
import { generate, type GenerateOptions, validate } from "@graft/xml/schema";
import { assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import { graft } from "../../../cli/run.ts";
import { testClean } from "../../clean.ts";
import { complex, folderWith, modelFor, schema, XSI } from "../../modules.ts";
import { attribute, choice, derive, element, key, keyref, MANY, sequence } from "../../parts.ts";
import { ANY, leanSource, many, type, typesIn } from "./shapes.ts";

const [a, b, c] = [..."abc"].map((name) => element(name));
const optional = (name: string) => element(name, "xs:string", 'minOccurs="0"');
const U = '<u xmlns="urn:u"/>';

async function loaded(xsd: string, xml: string, options?: GenerateOptions) {
  await validate(xml, xsd);
  return x.load(await modelFor(xsd, { ...options, lean: true }), xml);
}

const SHAPES = type("Shape", sequence(a)) + derive("Circle", "extension", "Shape", sequence(b));
const OPTIONAL_TYPES = schema(
  SHAPES + complex(
    "r",
    sequence(
      element("one", "Shape"),
      element("circle", "Circle", 'minOccurs="0"'),
      many(element("p", "Shape"), element("q", "Shape")),
    ),
  ),
);

testClean("a subtype that no document needs gets no type, no kind and no rest", async () => {
  const source = await leanSource(OPTIONAL_TYPES);
  assertEquals(typesIn(source), {
    R: "{ one: Shape; circle?: Circle; pOrQ: RItem[]; }",
    Shape: "{ a: string; }",
    Circle: "{ a: string; b: string; }",
    P: '{ kind: "p"; a: string; }',
    Q: '{ kind: "q"; a: string; }',
    RItem: "P | Q",
  });
  return { "lean.ts": source };
});

Deno.test("--lean is the option lean", async () => {
  await using folder = await folderWith({ "r.xsd": OPTIONAL_TYPES });
  assertEquals(
    await graft(["generate", "r.xsd", "--lean"], "", folder.path),
    { code: 0, stdout: await leanSource(OPTIONAL_TYPES), stderr: "" },
  );
});

Deno.test("an xsi:type that was left out stays with its element, through edits and moves", async () => {
  const circle = (name: string, text: string) =>
    `<${name} xsi:type="Circle"><a>${text}</a><b>r</b></${name}>`;
  const plain = "<q><a>3</a></q>";
  const file = await loaded(
    OPTIONAL_TYPES,
    `<r ${XSI}>${circle("one", "1")}${circle("p", "2")}${plain}</r>`,
  );
  assertEquals(file.value, {
    one: { a: "1" },
    pOrQ: [{ kind: "p", a: "2" }, { kind: "q", a: "3" }],
  });
  file.value.one.a = "4";
  file.value.pOrQ.reverse()[1].a = "5";
  assertEquals(file.save(), `<r ${XSI}>${circle("one", "4")}${plain}${circle("p", "5")}</r>`);
});

Deno.test("a subtype that was left out may repeat its base's names, or match them with a wildcard", async () => {
  const xml = `<r ${XSI} xsi:type="More"><a>1</a><b>2</b><a>3</a></r>`;
  const any = '<xs:any processContents="lax" maxOccurs="2"/>';
  for (const [added, expected] of [[b + a, ["1", "3"]], [any, "1"]] as const) {
    const xsd = schema(
      type("Base", sequence(a)) + derive("More", "extension", "Base", sequence(added)) +
        element("r", "Base"),
    );
    const file = await loaded(xsd, xml);
    assertEquals(file.value.a, expected);
    file.value.a = typeof expected === "string" ? "4" : ["4", "3"];
    assertEquals(file.save(), xml.replace(">1<", ">4<"));
  }
});

testClean("an abstract type keeps its subtypes, in a field and in a list", async () => {
  const xsd = schema(
    type("Shape", sequence(a), 'abstract="true"') +
      derive("Circle", "extension", "Shape", sequence(b)) +
      derive("Ring", "extension", "Circle", sequence(c)) +
      complex(
        "r",
        sequence(element("one", "Shape"), element("two", "Circle"), many(element("p", "Shape"), a)),
      ),
  );
  const ring = 'xsi:type="Ring"><a>1</a><b>2</b><c>3</c>';
  const foreign = '<p xmlns:f="urn:f" xsi:type="f:Own"><a>4</a><f:own/></p>';
  const xml = `<r ${XSI}><one ${ring}</one><two ${ring}</two><p ${ring}</p>${foreign}</r>`;
  const file = x.load(await modelFor(xsd, { lean: true }), xml);
  const { one, two, pOrA } = file.value;
  for (const each of [one, two, pOrA[0]]) assertEquals([each.kind, each.c], ["Ring", "3"]);
  pOrA[1].a = "5";
  assertEquals(file.save(), xml.replace(">4<", ">5<"));
  pOrA[1] = { kind: "Circle", a: "6", b: "7" };
  await validate(x.serialize(await modelFor(xsd, { lean: true }), file.value), xsd);
  return { "lean.ts": await leanSource(xsd) };
});

const ID = attribute("id", "xs:ID");
const nodes = (base: string, added: string, constraints = "") =>
  schema(
    type("Node", base) + derive("More", "extension", "Node", added) +
      complex("r", sequence(element("n", "Node", MANY)), "", constraints),
  );
const LINKED: Record<string, [xsd: string, content: string, options?: GenerateOptions]> = {
  "an ID": [nodes(attribute("to", "xs:IDREF"), ID), '<n xsi:type="More" id="k"/><n to="k"/>'],
  "a reference": [nodes(ID, attribute("to", "xs:IDREF")), '<n id="k"/><n xsi:type="More" to="k"/>'],
  "a key": [
    nodes(
      attribute("to"),
      attribute("id"),
      key("k", "n", "@id").replaceAll("xs:key", "xs:unique") + keyref("k", "n", "@to"),
    ),
    '<n xsi:type="More" id="k"/><n to="k"/>',
  ],
  "a declared reference": [
    nodes(ID, attribute("to")),
    '<n id="k"/><n xsi:type="More" to="k"/>',
    { refs: { to: "Node" } },
  ],
  "nothing, but is a declared target": [
    nodes(ID + attribute("to"), ""),
    '<n xsi:type="More" id="k"/><n to="k"/>',
    { refs: { to: "More" } },
  ],
};

for (const [name, [xsd, content, options]] of Object.entries(LINKED)) {
  Deno.test(`a subtype is kept if it adds ${name}`, async () => {
    const file = await loaded(xsd, `<r ${XSI}>${content}</r>`, options);
    const [target, source] = file.value.n;
    assertStrictEquals(source.to, target);
    target.id = "m";
    assertEquals(file.save(), `<r ${XSI}>${content.replaceAll('"k"', '"m"')}</r>`);
  });
}

Deno.test("a subtype is kept for an ID deep inside it, but not if nothing can refer to one", async () => {
  const inner = sequence(complex("outer", sequence(complex("inner", ID))));
  const { value } = await loaded(
    nodes(attribute("to", "xs:IDREF"), inner),
    `<r ${XSI}><n xsi:type="More" to="k"><outer><inner id="k"/></outer></n></r>`,
  );
  assertStrictEquals(value.n[0].to, value.n[0].outer.inner);
  assertEquals(Object.keys(typesIn(await leanSource(nodes("", inner)))), ["Node", "R"]);
});

testClean(
  "an IDREF's target has a kind only if it must have an ID, and is linked without one",
  async () => {
    const xsd = schema(complex(
      "r",
      sequence(
        complex("must", attribute("id", "xs:ID", 'use="required"'), MANY),
        complex("may", ID, MANY),
        complex("might", ID + attribute("n"), MANY),
      ) + attribute("to", "xs:IDREFS"),
    ));
    const source = await leanSource(xsd);
    const { Must, May } = typesIn(source);
    assertEquals([Must, May], ['{ kind: "must"; id: string; }', "{ id?: string; }"]);
    const model = await modelFor(xsd, { lean: true });
    const [must, may, might] = [{ kind: "must", id: "m" }, {}, { n: "1" }];
    const value = x.make(model, {
      must: [must],
      may: [may],
      might: [might],
      to: [might, must, may],
    });
    const written = x.serialize(model, value);
    await validate(written, xsd);
    for (const read of [x.deserialize(model, written), x.fromJson(model, x.toJson(model, value))]) {
      [read.might, read.must, read.may].forEach(([one], i) => assertStrictEquals(read.to[i], one));
    }
    return { "lean.ts": source };
  },
);

Deno.test("a wildcard that only keeps content gets no field, and load keeps the content", async () => {
  const open = '<xs:anyAttribute processContents="lax"/>';
  const xsd = schema(complex(
    "r",
    sequence(
      complex("only", sequence(ANY) + open),
      complex("first", sequence(ANY, optional("a"))),
      complex("last", sequence(a, optional("b"), ANY)),
    ),
  ));
  assertEquals((await leanSource(xsd)).match(/rest/g), null);
  const xml = (first: string, last: string) =>
    `<r><only k="v">${U}</only><first>${U}${first}</first><last><a/>${last}${U}</last></r>`;
  const file = await loaded(xsd, xml("", ""));
  file.value.first.a = "1";
  file.value.last.b = "2";
  assertEquals(file.save(), xml("<a>1</a>", "<b>2</b>"));
});

testClean("a field stays where it tells a new child its side of the unknown ones", async () => {
  const fields = sequence(optional("a"));
  const middle = schema(complex("r", sequence(optional("a"), ANY, optional("b"))));
  const extended = schema(
    type("Base", fields) + derive("More", "extension", "Base", sequence(c)) + element("r", "Base"),
  );
  const typed = `<r ${XSI} xsi:type="More">`;
  for (
    const [xsd, before, after] of [
      [middle, `<r>${U}</r>`, `<r><a>1</a>${U}<b>2</b></r>`],
      [middle, `<r><a>1</a>${U}</r>`, `<r><a>1</a>${U}<b>2</b></r>`],
      [extended, `${typed}<c/></r>`, `${typed}<a>1</a><c/></r>`],
    ]
  ) {
    const file = await loaded(xsd, before);
    Object.assign(file.value, { a: "1" }, xsd === middle && { b: "2" });
    assertEquals(file.save(), after);
  }
  return { "middle.ts": await leanSource(middle), "extended.ts": await leanSource(extended) };
});

Deno.test("a field stays where a valid element needs content for a wildcard", async () => {
  const xsd = schema(complex("r", sequence('<xs:any processContents="lax"/>')));
  const rest = { attributes: {}, children: [x.el("u")] };
  await validate(x.serialize(await modelFor(xsd, { lean: true }), { rest }), xsd);
});

Deno.test("a field stays where a wildcard's elements stand amid text", async () => {
  const xsd = schema(type("Text", many(a, ANY), 'mixed="true"') + element("r", "Text"));
  const { value } = await loaded(xsd, '<r>Do <u xmlns="urn:u">not</u> run</r>');
  assertEquals(value.rest.children.map(x.textOf), ["not"]);
});

Deno.test("a field stays where only it can tell nil from empty", async () => {
  const xsd = schema(complex("r", many(element("a", "xs:string", 'nillable="true"'), b)));
  const { value } = await loaded(xsd, `<r ${XSI}><a xsi:nil="true"/><a/></r>`);
  assertEquals(value.aOrB.map(({ rest }: { rest?: x.Rest }) => rest?.attributes["xsi:nil"]), [
    "true",
    undefined,
  ]);
});

Deno.test("elements that all branches have in one order get a field each", async () => {
  const xsd = schema(
    complex("r", choice(sequence(optional("x"), b), sequence(c, a), sequence(element("y"), a, b))),
  );
  assertEquals(typesIn((await generate(xsd)).source).R.includes("items"), true);
  assertEquals(
    typesIn(await leanSource(xsd)).R,
    "{ x?: string; c?: string; y?: string; a?: string; b?: string; }",
  );
  const model = await modelFor(xsd, { lean: true });
  await validate(x.serialize(model, { b: "1", a: "2", y: "3" }), xsd);
  assertThrows(() => x.serialize(model, { c: "1", b: "2" }), x.XmlError, "expected");
});

Deno.test("a notice says that load keeps what a lean module leaves out", async () => {
  const xsd = schema(
    '<xs:element name="r"><xs:complexType><xs:openContent><xs:any/></xs:openContent>' +
      "<xs:sequence/></xs:complexType></xs:element>",
  );
  const { notices } = await generate(xsd, { lean: true });
  assertEquals(notices.map(({ message }) => message), [
    "Cannot model this openContent: its elements are kept by load",
  ]);
});
