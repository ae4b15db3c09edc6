import * as x from "@graft/xml";
import { toXsd, validate } from "@graft/xml/schema";
import { assertEquals, assertRejects, assertStrictEquals, assertThrows } from "@std/assert";
import { CASES } from "./cases.ts";
import { roundTrip } from "../modules.ts";

for (const [name, { model, valid, invalid }] of Object.entries(CASES)) {
  Deno.test(`in an emitted schema, ${name}`, async () => {
    const files = toXsd(model);
    const load = (wanted: string) => files.find(({ location }) => location === wanted)?.text;
    for (const xml of valid) {
      for (const options of [{ indent: 2 }, { omitDefaults: true }]) {
        const written = x.serialize(model, x.deserialize(model, xml), options);
        await validate(written, files[0].text, { load });
      }
    }
    for (const xml of invalid) {
      const error = await assertRejects(
        () => validate(xml, files[0].text, { load }),
        x.XmlError,
        "",
        xml,
      );
      assertEquals(error.code, "schema");
    }
  });
}

const role = x.model("role", { id: x.attribute("id", x.id()) });
const site = x.model("site", { admin: x.attribute("admin", x.ref(role)), roles: x.elements(role) });

Deno.test("IDs and references are stated as key and keyref", () => {
  assertEquals(toXsd(site), [{
    location: "schema.xsd",
    text: `<?xml version="1.0" encoding="UTF-8"?>
<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">
  <xs:element name="site" type="site">
    <xs:key name="roleKey">
      <xs:selector xpath="role"/>
      <xs:field xpath="@id"/>
    </xs:key>
    <xs:keyref name="roleRef" refer="roleKey">
      <xs:selector xpath="."/>
      <xs:field xpath="@admin"/>
    </xs:keyref>
  </xs:element>
  <xs:complexType name="site">
    <xs:sequence>
      <xs:element name="role" type="role" minOccurs="0" maxOccurs="unbounded"/>
    </xs:sequence>
    <xs:attribute name="admin" type="xs:string" use="required"/>
  </xs:complexType>
  <xs:complexType name="role">
    <xs:attribute name="id" type="xs:string" use="required"/>
  </xs:complexType>
</xs:schema>
`,
  }]);
});

Deno.test("the models generated from an emitted schema have its links", async () => {
  const read = await roundTrip(toXsd(site)[0].text, '<site admin="a"><role id="a"/></site>');
  assertStrictEquals(read.admin, read.role[0]);
});

Deno.test("the schema says which references it does not check", () => {
  const notes = (name: string) =>
    x.findAll(x.parseTree(toXsd(CASES[name].model)[0].text), "xs:documentation").map(x.textOf);
  assertEquals(notes("references that no keyref can state are accepted"), [
    'Not checked: "all" of r is a list.',
    'Not checked: "href" of r has the option prefix or none.',
    'Not checked: "any" of r may mean models whose IDs can overlap.',
  ]);
  assertEquals(notes("a reference may lead into hooked content"), [
    "Not checked: references to cat: the hook of litter may write IDs.",
  ]);
  assertEquals(notes("IDs with an idScope are checked within each page"), []);
  assertEquals(
    [
      "cells outside every page do not clash with those inside",
      "pages may hold pages",
      "pages may stand among kept content",
      "a reference may be text, have a suffix or be a path",
      "a reference to a shared object may have a prefix",
      "an object may be shared by path",
    ].flatMap(notes).filter((note) => !note.includes("references to cat")),
    [
      "references to cell: those that are outside every page",
      "references to cell: their scope may hold another page",
      "references to cell: a wildcard stands for their page",
      '"or" of r has the option suffix or orText',
      '"end" of r has the option suffix or orText',
      '"path" of r is a path',
      '"all" of r is a list',
      '"href" of tag has a prefix',
      '"reference" of tag is a path',
    ].map((note) => `Not checked: ${note}.`),
  );
});

Deno.test("each namespace gets a file, named after the main one", () => {
  const files = toXsd(CASES["namespaces may meet in any way"].model, { location: "my shop.xsd" });
  assertEquals(files.map(({ location }) => location), [
    "my shop.xsd",
    "my shop.b.xsd",
    "my shop.no-namespace.xsd",
  ]);
});

Deno.test("two subtypes with one name are refused", () => {
  const family = (name: string) => {
    const base = x.model(name, {});
    x.model("Sub", { kind: x.constant(name) }, { extends: base });
    return x.element(base);
  };
  assertThrows(
    () => toXsd(x.model("r", { a: family("a"), b: family("b") })),
    TypeError,
    'Cannot make a schema: two models that xsi:type picks are both "Sub" in no namespace',
  );
});
