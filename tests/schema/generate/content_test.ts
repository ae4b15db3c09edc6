import * as x from "@graft/xml";
import { generate, validate } from "@graft/xml/schema";
import { assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import * as fc from "fast-check";
import { contentOf } from "../content.ts";
import { assertLeanReads, complex, modelFor, roundTrip, schema, XSI } from "../modules.ts";

const el = (name: string, more = "", type = "xs:int") =>
  `<xs:element name="${name}" type="${type}" ${more}/>`;
const sequence = (...parts: string[]) => `<xs:sequence>${parts.join("")}</xs:sequence>`;
const MANY = 'minOccurs="0" maxOccurs="unbounded"';

Deno.test("a sequence is written in the schema's order, whatever the object's", async () => {
  const xsd = schema(complex("r", sequence(el("b"), el("a", 'minOccurs="0"'), el("c", MANY))));
  assertEquals(await roundTrip(xsd, "<r><b>1</b><c>2</c></r>"), { b: 1, c: [2] });
  const model = await modelFor(xsd);
  assertEquals(
    x.serialize(model, { c: [3], a: 2, b: 1 }, { declaration: false }),
    "<r><b>1</b><a>2</a><c>3</c></r>",
  );
  assertThrows(() => x.deserialize(model, "<r/>"), x.XmlError, '"b"');
});

Deno.test("a choice gives optional fields, and what all branches share stays one field", async () => {
  const branches = sequence(el("a"), el("b"), el("z")) + sequence(el("c"), el("a"), el("z"));
  const xsd = schema(complex("r", `<xs:choice>${branches}</xs:choice>`));
  assertEquals(await roundTrip(xsd, "<r><c>2</c><a>1</a><z>3</z></r>"), { a: 1, c: 2, z: 3 });
  assertStringIncludes(
    (await generate(xsd)).source.replace(/^ +\/\*\*.*\n/gm, ""),
    "  c?: number;\n  a: number;\n  b?: number;\n  z: number;\n",
  );
});

Deno.test("a repeated group is one list in document order", async () => {
  const xsd = schema(
    `<xs:group name="step"><xs:choice>${el("up")}${el("left")}</xs:choice></xs:group>` +
      complex("r", sequence(`<xs:group ref="step" ${MANY}/>`)),
  );
  assertEquals(await roundTrip(xsd, "<r><up>1</up><left>2</left><up>3</up></r>"), {
    step: [{ kind: "up", value: 1 }, { kind: "left", value: 2 }, { kind: "up", value: 3 }],
  });
});

Deno.test("a name that occurs twice shares a list with what lies between", async () => {
  const xsd = schema(complex("r", sequence(el("a"), el("b"), el("a"), el("c"))));
  const { aOrB, c } = await roundTrip(xsd, "<r><a>1</a><b>2</b><a>3</a><c>4</c></r>");
  assertEquals([aOrB.map(({ value }: { value: number }) => value), c], [[1, 2, 3], 4]);
});

Deno.test("all is read in any order", async () => {
  const xsd = schema(
    complex("r", `<xs:all>${el("a")}${el("b")}${el("c", 'minOccurs="0"')}</xs:all>`),
  );
  assertEquals(x.deserialize(await modelFor(xsd), "<r><b>2</b><a>1</a></r>"), { a: 1, b: 2 });
});

Deno.test("a restriction may put the elements of an all in another order", async () => {
  const xsd = schema(
    `<xs:complexType name="Any"><xs:all>${el("a")}${el("b")}</xs:all></xs:complexType>` + complex(
      "r",
      `<xs:complexContent><xs:restriction base="Any">${sequence(el("b"), el("a"))}` +
        "</xs:restriction></xs:complexContent>",
    ),
  );
  assertEquals(await roundTrip(xsd, "<r><b>2</b><a>1</a></r>"), {
    aOrB: [{ kind: "b", value: 2 }, { kind: "a", value: 1 }],
  });
});

Deno.test("elements of one name may have different fixed values", async () => {
  const parts = ["", 'fixed="x"', 'fixed="y"'].map((fixed) => el("a", fixed, "xs:string"));
  const xsd = schema(complex("r", sequence(...parts, el("n"), el("n", 'default="1"'))));
  assertEquals(await roundTrip(xsd, "<r><a>w</a><a>x</a><a>y</a><n>2</n><n/></r>"), {
    a: ["w", "x", "y"],
    n: [2, ""],
  });
});

Deno.test("mixed content keeps text and elements in turn, and a subtype widens it", async () => {
  const xsd = schema(`
    <xs:complexType name="Text" mixed="true">${
    sequence(el("b", MANY, "xs:string"))
  }</xs:complexType>
    <xs:element name="p"><xs:complexType mixed="true"><xs:complexContent>
      <xs:extension base="Text">${sequence(el("i", MANY, "xs:string"))}</xs:extension>
    </xs:complexContent></xs:complexType></xs:element>`);
  assertEquals(await roundTrip(xsd, "<p>un<b>do</b>ne<i>!</i></p>"), {
    content: ["un", { kind: "b", value: "do" }, "ne", { kind: "i", value: "!" }],
  });
});

Deno.test("wildcards and anyType keep their content in place", async () => {
  const any = `<xs:any namespace="##other" processContents="lax" ${MANY}/>`;
  const xsd = schema(complex(
    "r",
    sequence(el("a"), any, '<xs:element name="b"/>') + '<xs:anyAttribute processContents="skip"/>',
  ));
  const read = await roundTrip(
    xsd,
    '<r k="v"><a>1</a><o:x xmlns:o="urn:o"/><b n="1">t<c/></b></r>',
  );
  assertEquals([read.rest.attributes.k, read.rest.children[0].name.local], ["v", "x"]);
  assertEquals([read.b.content[0], read.b.content[1].name.local], ["t", "c"]);
});

Deno.test("nil is null in a field, and is kept in a list of several names", async () => {
  const nil = 'nillable="true"';
  const full = complex("c", sequence(el("d")), nil);
  const xsd = schema(complex(
    "r",
    sequence(el("a", nil), `<xs:choice ${MANY}>${el("b", nil)}${full}</xs:choice>`),
  ));
  const read = await roundTrip(
    xsd,
    `<r ${XSI}><a xsi:nil="true"/><c xsi:nil="true"/><b xsi:nil="true"/><b>1</b></r>`,
  );
  assertEquals(read.a, null);
  assertEquals(read.bOrC.map(({ value }: { value?: number }) => value), [undefined, undefined, 1]);
});

Deno.test("forms decide which local names are qualified", async () => {
  const xsd = schema(
    complex(
      "r",
      sequence(el("a"), el("b", 'form="qualified"')) +
        '<xs:attribute name="c" type="xs:int"/><xs:attribute name="d" form="unqualified"/>',
    ),
    'targetNamespace="urn:t" attributeFormDefault="qualified"',
  );
  assertEquals(
    {
      ...await roundTrip(xsd, '<t:r xmlns:t="urn:t" t:c="3" d="4"><a>1</a><t:b>2</t:b></t:r>'),
      rest: 0,
    },
    { a: 1, b: 2, c: 3, d: "4", rest: 0 },
  );
});

type Particle =
  & { least: number; most: number }
  & (
    | { kind: "element"; name: string }
    | { kind: "sequence" | "choice"; items: Particle[] }
  );

const occurs = { least: fc.integer({ min: 0, max: 1 }), most: fc.constantFrom(1, 1, 1, 3) };
const particles = (depth: number): fc.Arbitrary<Particle> => {
  const element = fc.record({
    ...occurs,
    kind: fc.constant("element"),
    name: fc.constantFrom(..."abcdefgh"),
  });
  if (depth === 0) return element as fc.Arbitrary<Particle>;
  const items = fc.array(particles(depth - 1), { minLength: 1, maxLength: 3 });
  const group = fc.record({ ...occurs, kind: fc.constantFrom("sequence", "choice"), items });
  return fc.oneof(element, group, group) as fc.Arbitrary<Particle>;
};

function declare(particle: Particle): string {
  const times = `minOccurs="${particle.least}" maxOccurs="${particle.most}"`;
  if (particle.kind === "element") return el(particle.name, times);
  return `<xs:${particle.kind} ${times}>${
    particle.items.map(declare).join("")
  }</xs:${particle.kind}>`;
}

function instance(particle: Particle, random: (below: number) => number): string {
  const count = particle.least + random(particle.most - particle.least + 1);
  return Array.from({ length: count }, () => {
    if (particle.kind === "element") return `<${particle.name}>${random(99)}</${particle.name}>`;
    const { kind, items } = particle;
    const chosen = kind === "choice" ? [items[random(items.length)]] : items;
    return chosen.map((item) => instance(item, random)).join("");
  }).join("");
}

Deno.test("any content model, also split over a base type, keeps its documents' order", async () => {
  await fc.assert(
    fc.asyncProperty(particles(3), particles(2), fc.gen(), async (first, second, gen) => {
      const xsd = schema(
        `<xs:complexType name="Base">${sequence(declare(first))}</xs:complexType>` +
          complex(
            "r",
            `<xs:complexContent><xs:extension base="Base">${sequence(declare(second))}` +
              "</xs:extension></xs:complexContent>",
          ),
      );
      const models = [await modelFor(xsd), await modelFor(xsd, { lean: true })];
      const random = (below: number) => gen(fc.nat, below - 1);
      for (let i = 0; i < 5; i++) {
        const xml = `<r>${instance(first, random)}${instance(second, random)}</r>`;
        for (const model of models) {
          const read = x.deserialize(model, xml);
          assertEquals(read.rest, undefined);
          assertEquals(contentOf(x.serialize(model, read)), contentOf(xml));
        }
      }
    }),
    { seed: 8, numRuns: 150 },
  );
});

Deno.test("a lean model misreads nothing of any content that a subtype adds", async () => {
  await fc.assert(
    fc.asyncProperty(particles(2), particles(2), fc.gen(), async (first, second, gen) => {
      const xsd = schema(
        `<xs:complexType name="Base">${sequence(declare(first))}</xs:complexType>` +
          '<xs:complexType name="More"><xs:complexContent><xs:extension base="Base">' +
          `${sequence(declare(second))}</xs:extension></xs:complexContent></xs:complexType>` +
          '<xs:element name="r" type="Base"/>',
      );
      const model = await modelFor(xsd, { lean: true });
      const random = (below: number) => gen(fc.nat, below - 1);
      for (let i = 0; i < 5; i++) {
        const content = instance(first, random) + instance(second, random);
        assertLeanReads(model, `<r ${XSI} xsi:type="More">${content}</r>`);
      }
    }),
    { seed: 8, numRuns: 100 },
  );
});

Deno.test("an object made by hand is written as a valid document", async () => {
  const xsd = schema(
    complex("r", sequence(complex("a", sequence(el("n"))), el("b", 'minOccurs="0"'))),
    'targetNamespace="urn:t" elementFormDefault="qualified"',
  );
  const xml = x.serialize(await modelFor(xsd), { a: { n: 1 } }, { declaration: false });
  assertEquals(xml, '<r xmlns="urn:t"><a><n>1</n></a></r>');
  await validate(xml, xsd);
});
