import * as x from "@graft/xml";
import { generate } from "@graft/xml/schema";
import { assertEquals, assertRejects, assertThrows } from "@std/assert";
import { complex, importModel, modelFor, roundTrip, schema } from "../modules.ts";

const TARGET = 'targetNamespace="urn:t" xmlns="urn:t" elementFormDefault="qualified"';
const holding = (...parts: string[]) =>
  complex("r", `<xs:sequence>${parts.join("")}</xs:sequence>`);

Deno.test("includes and imports are asked for once each, relative to the main schema", async () => {
  const main = schema(
    '<xs:include schemaLocation="parts/a%20b.xsd"/>' +
      '<xs:import namespace="urn:o" schemaLocation="other.xsd"/>' +
      holding('<xs:element name="a" type="A"/>', '<xs:element ref="o:b" xmlns:o="urn:o"/>'),
    TARGET,
  );
  const files: Record<string, string> = {
    // It has no target namespace, so it takes that of the main schema.
    "parts/a b.xsd": schema(`<xs:import namespace="urn:o" schemaLocation="../other.xsd"/>
      <xs:simpleType name="A"><xs:restriction base="B"/></xs:simpleType>
      <xs:simpleType name="B"><xs:restriction base="xs:int"/></xs:simpleType>`),
    "other.xsd": schema(
      '<xs:import namespace="urn:t" schemaLocation="main.xsd"/><xs:element name="b" type="xs:boolean"/>',
      'targetNamespace="urn:o"',
    ),
    "main.xsd": main,
  };
  const asked: string[] = [];
  await generate(main, { load: (location) => (asked.push(location), files[location]) });
  assertEquals(asked, ["parts/a b.xsd", "other.xsd", "main.xsd"]);
  const xml = '<r xmlns="urn:t"><a>1</a><b xmlns="urn:o">true</b></r>';
  assertEquals(await roundTrip(main, xml, { load: (name) => files[name] }), { a: 1, b: true });
});

Deno.test("a redefinition replaces its original everywhere", async () => {
  const old = schema(`<xs:element name="r" type="T"/>
    <xs:complexType name="T"><xs:sequence><xs:element name="a" type="xs:int"/></xs:sequence></xs:complexType>`);
  const main = schema(`<xs:redefine schemaLocation="old.xsd"><xs:complexType name="T">
    <xs:complexContent><xs:extension base="T">
      <xs:sequence><xs:element name="b" type="xs:int"/></xs:sequence>
    </xs:extension></xs:complexContent>
  </xs:complexType></xs:redefine>`);
  assertEquals(await roundTrip(main, "<r><a>1</a><b>2</b></r>", { load: () => old }), {
    a: 1,
    b: 2,
  });
});

Deno.test("the xml namespace needs no file", async () => {
  const xsd = schema(
    '<xs:import namespace="http://www.w3.org/XML/1998/namespace" schemaLocation="http://localhost/xml.xsd"/>' +
      complex("r", '<xs:attribute ref="xml:lang"/>'),
  );
  assertEquals(await roundTrip(xsd, '<r xml:lang="en"/>'), { lang: "en" });
});

Deno.test("every global element is a root, unless root picks", async () => {
  const xsd = schema(complex("a", "") + complex("b", ""));
  assertEquals(x.deserialize(await modelFor(xsd), "<b/>"), { kind: "b" });
  const picked = await modelFor(xsd, { root: "a" });
  assertEquals(x.deserialize(picked, "<a/>"), {});
  assertEquals(
    assertThrows(() => x.deserialize(picked, "<b/>"), x.XmlError).code,
    "unexpected-element",
  );
  await assertRejects(
    () => generate(xsd, { root: "c" }),
    RangeError,
    'Cannot use "c" as the root: expected a global element, such as "a", "b"',
  );
});

Deno.test("what is not covered is named with its position, and its content is kept", async () => {
  const { source, notices } = await generate(schema(`<xs:import namespace="urn:o"/>
<xs:element name="r"><xs:complexType>
  <xs:openContent><xs:any/></xs:openContent>
  <xs:sequence><xs:element ref="o:b" xmlns:o="urn:o"/></xs:sequence>
  <xs:assert test="b"/>
</xs:complexType></xs:element>`));
  assertEquals(notices.map(({ line, column, message }) => `${line}:${column} ${message}`), [
    "3:3 Cannot model this openContent: its elements are kept by rest()",
    '4:16 Cannot find the element "b" in namespace "urn:o": no import gives its file, so its content is kept untyped',
    "5:3 Cannot model this assert: it is not checked",
  ]);
  const model = await importModel(source);
  const xml = '<r><any/><b xmlns="urn:o">t</b></r>';
  assertEquals(x.serialize(model, x.deserialize(model, xml), { declaration: false }), xml);
});

Deno.test("a faulty schema is refused at the fault", async () => {
  const faults = {
    '<xs:element name="r" type="Nope"/>': 'Cannot find the type "Nope" in no namespace',
    '<xs:element name="r" type="p:T"/>': 'Cannot read the name "p:T": its prefix is not declared',
    '<xs:element name="a b"/>': 'Cannot use "a b" as a name',
    '<xs:element name="r" substitutionGroup="r"/>':
      "Cannot use this element: it is defined by itself",
    '<xs:complexType name="T"><xs:complexContent><xs:extension base="T"/></xs:complexContent></xs:complexType>':
      "Cannot use this complexType: it is defined by itself",
    [
      `<xs:group name="g"><xs:sequence><xs:group ref="g"/></xs:sequence></xs:group>${
        complex("r", '<xs:group ref="g"/>')
      }`
    ]: "Cannot use this group: it is defined by itself",
    [complex("r", '<xs:sequence maxOccurs="many"/>')]: 'Cannot read "many" as maxOccurs',
    '<xs:include schemaLocation="https://localhost/a.xsd"/>':
      'Cannot include "https://localhost/a.xsd": nothing is fetched; give its content through the option load',
  };
  for (const [body, message] of Object.entries(faults)) {
    const { issues }: x.XmlError = await assertRejects(
      () => generate(schema(`\n${body}`)),
      x.XmlError,
    );
    assertEquals(issues.map((one) => [one.code, one.line, one.message]), [["schema", 2, message]]);
  }
  await assertRejects(() => generate("<html/>"), x.XmlError, 'Cannot use "html" as a schema');
  await assertRejects(() => generate(schema("")), x.XmlError, "no global element");
});

Deno.test("groups that double at each step, and long chains of elements, are no trouble", async () => {
  const groups = Array.from({ length: 40 }, (_, i) => {
    const next = i < 39 ? `<xs:group ref="g${i + 1}"/>` : '<xs:element ref="e0"/>';
    return `<xs:group name="g${i}"><xs:sequence>${next}${next}</xs:sequence></xs:group>`;
  });
  const chain = Array.from(
    { length: 3000 },
    (_, i) =>
      complex(
        `e${i}`,
        `<xs:sequence><xs:element ref="e${(i + 1) % 3000}" minOccurs="0"/></xs:sequence>`,
      ),
  );
  const xsd = schema(complex("r", '<xs:group ref="g0"/>') + groups.join("") + chain.join(""));
  const { source } = await generate(xsd, { root: "r" });
  assertEquals(source.match(/^export interface /gm)?.length, 3001);
});
