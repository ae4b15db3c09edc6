import * as x from "@graft/xml";
import { generate } from "@graft/xml/schema";
import { assertEquals } from "@std/assert";
import * as fc from "fast-check";
import { testClean } from "../schema/clean.ts";
import { complex, importModel, roundTrip, schema } from "../schema/modules.ts";

const escape = (text: string) => text.replace(/[&<"\s]/g, (char) => `&#${char.charCodeAt(0)};`);
const doc = (text: string) =>
  `<xs:annotation><xs:documentation>${escape(text)}</xs:documentation></xs:annotation>`;

testClean("a schema's text stays text, and any name gives a usable identifier", async () => {
  const texts = [
    '*/ throw new Error("comment"); /*',
    '"]); throw new Error(`${"string"}`); // \\',
    "@ts-nocheck",
    "deno-fmt-ignore-file",
    'it\'s "so" \u2028\u202e\u00a0\u200b\t\n😀',
  ];
  const names = `__proto__ constructor toString class x Object Omit string undefined a-b a.b aB _
    _1 kind rest value 名前 имя default NaN`.split(/\s+/);
  const facets = texts.map((text) =>
    `<xs:enumeration value="${escape(text)}">${doc(text)}</xs:enumeration>`
  );
  const attributes = names.map((name, i) =>
    `<xs:attribute name="${name}" type="t:T">${doc(texts[i % texts.length])}</xs:attribute>`
  );
  const elements = names.map((name) => complex(name, attributes.join("")));
  const uri = "urn:a'*/$b";
  const xsd = schema(
    doc(texts[2]) +
      `<xs:simpleType name="T"><xs:restriction base="xs:string">${
        facets.join("")
      }</xs:restriction></xs:simpleType>` +
      complex("r", `<xs:choice maxOccurs="99">${elements.join("")}</xs:choice>`),
    `targetNamespace="${uri}" xmlns:t="${uri}"`,
  );
  const values = names.map((name, i) => `${name}="${escape(texts[i % texts.length])}"`).join(" ");
  const xml = `<t:r xmlns:t="${uri}">${names.map((name) => `<${name} ${values}/>`).join("")}</t:r>`;
  const { items } = await roundTrip(xsd, xml);
  assertEquals(Object.keys(items[0]).length, names.length + 1);
  return {
    "names.ts": (await generate(xsd)).source,
    "lean.ts": (await generate(xsd, { lean: true })).source,
  };
});

testClean("names of any length are laid out as deno fmt would", async () => {
  const lengths = fc.array(fc.integer({ min: 1, max: 85 }), { minLength: 9, maxLength: 9 });
  const sources: Record<string, string> = {};
  for (const [i, sample] of (await fc.sample(lengths, { seed: 8, numRuns: 60 })).entries()) {
    const [root, base, sub, list, mode, a, b, c, d] = sample
      .map((length, n) => "abcdefghi"[n].repeat(i % 2 ? length : Math.ceil(length / 2)));
    const xsd = schema(
      `<xs:simpleType name="${mode}"><xs:restriction base="xs:string">
        <xs:enumeration value="${a}"/><xs:enumeration value="${b}"/>
      </xs:restriction></xs:simpleType>
      <xs:simpleType name="L"><xs:list itemType="t:${mode}"/></xs:simpleType>
      <xs:complexType name="${base}" abstract="${i % 3 === 0}">
        <xs:attribute name="${a}" type="xs:ID"/><xs:attribute name="${b}" type="xs:IDREFS"/>
        <xs:attribute name="${c}" type="t:L" form="qualified"/>
        <xs:attribute name="${d}" fixed="${a}"/>
      </xs:complexType>
      <xs:complexType name="${sub}" mixed="true"><xs:complexContent><xs:restriction base="t:${base}">
        <xs:choice><xs:element name="${list}" type="t:${mode}" default="${a}"/></xs:choice>
        <xs:attribute name="${b}" type="xs:IDREFS" use="required"/>
      </xs:restriction></xs:complexContent></xs:complexType>` + complex(
        root,
        `<xs:sequence>
          <xs:element name="${list}" type="t:${base}" nillable="true" maxOccurs="9"/>
          <xs:element name="${a}" type="t:${mode}" nillable="true" minOccurs="0" default="${a}"/>
          <xs:element ref="t:${root}" minOccurs="0"/>
        </xs:sequence>`,
      ),
      `targetNamespace="urn:${d}" xmlns:t="urn:${d}"`,
    );
    for (const lean of [false, true]) {
      const source = sources[`m${i}${lean}.ts`] = (await generate(xsd, { lean })).source;
      const model = await importModel(source);
      assertEquals(Object.values(x.deserialize(model, `<t:${root} xmlns:t="urn:${d}"/>`)), [[]]);
    }
  }
  return sources;
});
