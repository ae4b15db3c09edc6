import * as x from "@graft/xml";
import { generate } from "@graft/xml/schema";
import { assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { testClean } from "../clean.ts";
import { complex, modelFor, roundTrip, schema, XSI } from "../modules.ts";
import { attribute, derive, facet, restrict } from "../parts.ts";

const choices = (...values: string[]) => facet("enumeration", ...values);

const SHAPES =
  `<xs:complexType name="Shape" abstract="true">${attribute("x", "xs:int")}</xs:complexType>` +
  derive("Circle", "extension", "Shape", attribute("r", "xs:int")) +
  derive("Dot", "extension", "Circle", "") +
  derive("Fixed", "restriction", "Shape", attribute("x", "xs:int", 'use="required"'));

const SCHEMAS = {
  family: schema(
    SHAPES + complex(
      "r",
      '<xs:sequence><xs:element name="s" type="Shape" maxOccurs="9"/><xs:element name="c" type="Circle"/></xs:sequence>',
    ),
  ),
  variants: schema(
    SHAPES + complex(
      "r",
      '<xs:choice maxOccurs="9"><xs:element name="a" type="Shape"/><xs:element name="b" type="Circle"/></xs:choice>',
    ),
  ),
  substitution: schema(`${SHAPES}
    <xs:element name="shape" type="Shape" abstract="true"/>
    <xs:element name="circle" type="Circle" substitutionGroup="shape"/>
    <xs:element name="ring" substitutionGroup="circle"/>
    ${complex("r", '<xs:sequence><xs:element ref="shape" maxOccurs="9"/></xs:sequence>')}`),
  narrowed: schema(`${SHAPES}
    <xs:complexType name="Box"><xs:sequence>
      <xs:element name="s" type="Shape" minOccurs="0" maxOccurs="9"/>
    </xs:sequence></xs:complexType>
    ${
    derive(
      "One",
      "restriction",
      "Box",
      '<xs:sequence><xs:element name="s" type="Circle"/></xs:sequence>',
    )
  }
    <xs:element name="r" type="One"/>`),
  simple: schema(
    derive("Text", "extension", "xs:string", attribute("lang", "xs:string"), "simple") +
      derive("Answer", "restriction", "Text", choices("yes", "no"), "simple") +
      derive("Price", "extension", "xs:decimal", '<xs:attributeGroup ref="money"/>', "simple") +
      `<xs:attributeGroup name="money">${
        attribute("in", "xs:string", 'use="required"')
      }</xs:attributeGroup>` +
      complex(
        "r",
        '<xs:sequence><xs:element name="a" type="Answer"/><xs:element name="p" type="Price"/></xs:sequence>',
      ),
  ),
  values: schema(
    restrict("Size", "xs:token", choices("S", "L")) + restrict("Huge", "xs:token", choices("XL")) +
      restrict("Code", "xs:int", '<xs:pattern value="\\d{4}"/>') +
      restrict("Big", "xs:integer", '<xs:totalDigits value="20"/>') +
      '<xs:simpleType name="Sizes"><xs:union memberTypes="Size Huge"/></xs:simpleType>' +
      '<xs:simpleType name="Width"><xs:union memberTypes="Size xs:int"/></xs:simpleType>' +
      '<xs:simpleType name="Row"><xs:list itemType="xs:double"/></xs:simpleType>' +
      complex(
        "r",
        [
          "Sizes",
          "Width",
          "Row",
          "Code",
          "Big",
          "xs:long",
          "xs:boolean",
          "xs:date",
          "xs:QName",
          "xs:base64Binary",
        ]
          .map((type) => attribute(type.replace("xs:", ""), type)).join(""),
      ),
  ),
  defaults: schema(complex(
    "r",
    `<xs:sequence>
      <xs:element name="n" type="xs:int" default="5" maxOccurs="9">
        <xs:annotation><xs:documentation>How many.</xs:documentation></xs:annotation>
      </xs:element>
    </xs:sequence>${attribute("on", "xs:boolean", 'default="true"')}${
      attribute("v", "xs:string", 'fixed="2.0"')
    }`,
  )),
};

Deno.test("xsi:type picks among the subtypes of a field's type", async () => {
  const read = await roundTrip(
    SCHEMAS.family,
    `<r ${XSI}><s xsi:type="Dot" r="1"/><s xsi:type="Circle"/><s xsi:type="Fixed" x="2"/><c/></r>`,
  );
  assertEquals(read, {
    s: [{ kind: "Dot", r: 1 }, { kind: "Circle" }, { kind: "Fixed", x: 2 }],
    c: { kind: "Circle" },
  });
});

Deno.test("an abstract type and a restriction's required attribute are enforced", async () => {
  const model = await modelFor(SCHEMAS.family);
  const code = (s: string) =>
    assertThrows(() => x.deserialize(model, `<r ${XSI}>${s}<c/></r>`), x.XmlError).code;
  assertEquals([code("<s/>"), code('<s xsi:type="Fixed"/>')], ["unknown-type", "missing-value"]);
});

Deno.test("an xsi:type that only repeats the declared type is kept", async () => {
  const xml = `<r ${XSI}><s xsi:type="Dot"/><c xsi:type="Circle" r="1"/></r>`;
  assertEquals((await roundTrip(SCHEMAS.family, xml)).c.r, 1);
});

Deno.test("xsi:type also works where the element's name picks the model", async () => {
  const { aOrB } = await roundTrip(
    SCHEMAS.variants,
    `<r ${XSI}><a xsi:type="Dot" r="1"/><b r="2"/><b xsi:type="Dot" r="3"/><b xsi:type="Circle" r="4"/></r>`,
  );
  assertEquals(aOrB.map(({ r }: { r: number }) => r), [1, 2, 3, 4]);
  assertEquals(new Set(aOrB.map(({ kind }: { kind: string }) => kind)).size, 4);
});

Deno.test("a substitution group is a union of its members, at any depth", async () => {
  assertEquals(
    await roundTrip(SCHEMAS.substitution, '<r><ring r="1"/><circle x="2"/></r>', { root: "r" }),
    {
      shape: [{ kind: "ring", r: 1 }, { kind: "circle", x: 2 }],
    },
  );
});

Deno.test("a restriction narrows a child's type and number", async () => {
  assertEquals((await roundTrip(SCHEMAS.narrowed, '<r><s r="1"/></r>')).s, {
    kind: "Circle",
    r: 1,
  });
});

Deno.test("simple content is a value beside its attributes", async () => {
  const read = await roundTrip(SCHEMAS.simple, '<r><a lang="en">no</a><p in="EUR">1.50</p></r>');
  assertEquals(read, { a: { lang: "en", value: "no" }, p: { in: "EUR", value: "1.50" } });
  assertStringIncludes((await generate(SCHEMAS.simple)).source, ' = "yes" | "no";');
});

Deno.test("each simple type gets a value type that writes it back valid", async () => {
  const { rest: _, ...read } = await roundTrip(
    SCHEMAS.values,
    `<r Sizes="XL" Width="7" Row="1.5 2" Code="0042" Big="12345678901234567890" boolean="1"
      long="9007199254740993" date="2024-02-29" QName="q:a" xmlns:q="urn:q" base64Binary="AQI="/>`,
  );
  assertEquals(read, {
    sizes: "XL",
    width: "7",
    row: [1.5, 2],
    code: "0042",
    big: 12345678901234567890n,
    long: 9007199254740993n,
    boolean: true,
    date: "2024-02-29",
    qName: { namespace: "urn:q", localName: "a" },
    base64Binary: new Uint8Array([1, 2]),
  });
  assertStringIncludes((await generate(SCHEMAS.values)).source, 'Sizes = "S" | "L" | "XL";');
});

Deno.test("a default adds nothing, and an element that has one may be empty", async () => {
  assertEquals(await roundTrip(SCHEMAS.defaults, "<r><n/><n>2</n></r>"), { n: ["", 2] });
  const model = await modelFor(SCHEMAS.defaults);
  const { issues }: x.XmlError = assertThrows(
    () => x.deserialize(model, '<r v="1"><n>x</n></r>'),
    x.XmlError,
  );
  assertEquals(issues.map(({ message }) => message), [
    'Cannot read "1": expected one of "2.0"',
    'Cannot read "x": expected an integer',
  ]);
});

Deno.test("annotations, defaults and fixed values become JSDoc", async () => {
  assertStringIncludes(
    (await generate(SCHEMAS.defaults)).source,
    `export interface R {
  /** Default: \`true\`. */
  on?: boolean;
  /** Fixed: \`2.0\`. */
  v?: "2.0";
  /**
   * How many.
   *
   * Default: \`5\`.
   *
   * 1 to 9 items.
   */
  n: (number | "")[];
  rest?: x.Rest;
}`,
  );
});

testClean("the modules pass deno fmt, lint and check, and their types narrow", async () => {
  const sources: Record<string, string> = {
    "use.ts": `import { deserialize } from "@graft/xml";
import model from "./family.ts";

const [shape] = deserialize(model, "").s;
export const x: number = shape.kind === "Fixed" ? shape.x : shape.r ?? 0;
// @ts-expect-error: only some shapes have a radius
shape.r;
`,
  };
  for (const [name, xsd] of Object.entries(SCHEMAS)) {
    sources[`${name}.ts`] = (await generate(xsd)).source;
  }
  return sources;
});
