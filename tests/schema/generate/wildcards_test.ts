import * as x from "@graft/xml";
import { generate } from "@graft/xml/schema";
import { assert, assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import { contentOf } from "../content.ts";
import { testClean } from "../clean.ts";
import { complex, modelFor, roundTrip, schema, XSI } from "../modules.ts";
import { attribute, choice, derive, element, MANY, sequence } from "../parts.ts";

const [a, b] = [element("a"), element("b")];
const any = (more = "") => `<xs:any processContents="skip" ${more}/>`;
const root = (...parts: string[]) => schema(complex("r", sequence(...parts)));
const keptIn = ({ rest }: { rest?: x.Rest }) =>
  rest?.children.map((node) => x.textOf(node as x.XmlElement));

Deno.test("an element that a wildcard matches is kept, although a field has its name", async () => {
  const cases = [
    [root(a, any()), "<r><a>1</a><a>2</a></r>", { a: "1" }],
    [root(a, any(), b), "<r><a>1</a><a>2</a><b>3</b></r>", { a: "1", b: "3" }],
    [root(any(), a, b), "<r><b>2</b><a>1</a><b>3</b></r>", { a: "1", b: "3" }],
    [root(element("a", "xs:string", MANY), b, any()), "<r><b>1</b><a>2</a></r>", { a: [], b: "1" }],
    [root(a, any('namespace="##local"')), "<r><a>1</a><a><z>2</z></a></r>", { a: "1" }],
  ] as const;
  for (const [xsd, xml, fields] of cases) {
    const read = await roundTrip(xsd, xml);
    assertEquals({ ...read, rest: keptIn(read) }, { ...fields, rest: ["2"] });
  }
  await roundTrip(root(choice(a, b), any()), "<r><a>1</a><b>2</b></r>");
});

Deno.test("a wildcard that matches no field's name changes nothing", async () => {
  const model = await modelFor(root(a, any('namespace="##other"')));
  assertThrows(() => x.deserialize(model, "<r><a/><a/></r>"), x.XmlError, "again");
});

const EXTENDED = schema(
  `<xs:complexType name="Base">${sequence(a)}</xs:complexType>` +
    derive("Open", "extension", "Base", sequence(any(MANY))) + element("r", "Base"),
);

Deno.test("a subtype's wildcard may match its base's fields", async () => {
  const read = await roundTrip(EXTENDED, `<r ${XSI} xsi:type="Open"><a>1</a><a>2</a></r>`);
  assertEquals([read.a, keptIn(read)], ["1", ["2"]]);
  const model = await modelFor(EXTENDED);
  assertThrows(() => x.deserialize(model, "<r><a/><a/></r>"), x.XmlError, "again");
});

/** An abstract type, alone or with a subtype, in each place that an element can have. */
function roles(hasSubtype: boolean): string {
  return schema(
    `<xs:complexType name="Role" abstract="true">${sequence(a)}${attribute("id", "xs:ID")}` +
      `</xs:complexType>${hasSubtype ? derive("Known", "extension", "Role") : ""}` +
      element("role", "Role") + complex(
        "r",
        sequence(
          element("one", "Role"),
          `<xs:choice ${MANY}>${element("item", "Role")}${b}</xs:choice>`,
        ) + attribute("to", "xs:IDREF"),
      ),
  );
}

const NAMES = `${XSI} xmlns:fed="urn:fed"`;
const FOREIGN = 'xsi:type="fed:Service" port="1"><a>1</a><fed:key>2</fed:key>';

for (const hasSubtype of [false, true]) {
  const kind = hasSubtype ? "that has subtypes" : "that has none";
  Deno.test(`an xsi:type from another schema is kept, for an abstract type ${kind}`, async () => {
    const model = await modelFor(roles(hasSubtype));
    const xml = `<r ${NAMES} to="k"><one id="k" ${FOREIGN}</one><item id="i" ${FOREIGN}</item></r>`;
    for (const text of [xml, `<role ${NAMES} id="r" ${FOREIGN}</role>`]) {
      const read = x.deserialize(model, text);
      for (const value of [read, structuredClone(read), x.fromJson(model, x.toJson(model, read))]) {
        assertEquals(contentOf(x.serialize(model, value)), contentOf(text));
      }
    }
    const read = x.deserialize(model, xml);
    assertStrictEquals(read.to, read.one);
    assertEquals([read.one.kind, read.one.a, keptIn(read.one)], [undefined, "1", ["2"]]);

    delete read.one.rest;
    assertThrows(() => x.serialize(model, read), x.XmlError, "Role is abstract");
    for (const type of ["", 'xsi:type="Unknown"', 'xsi:type="undeclared:Service"']) {
      const refused = `<r ${NAMES}><one ${type}><a/></one></r>`;
      assertEquals(
        assertThrows(() => x.deserialize(model, refused), x.XmlError).code,
        "unknown-type",
      );
    }
  });
}

Deno.test("an xsi:type from another schema is kept for a type that is not abstract", async () => {
  const model = await modelFor(EXTENDED);
  const xml = `<r ${NAMES} ${FOREIGN}</r>`;
  assertEquals(contentOf(x.serialize(model, x.deserialize(model, xml))), contentOf(xml));
});

testClean("modules with wildcards pass deno fmt, lint and check", async () => {
  const { source } = await generate(EXTENDED);
  assert(!source.includes('"rest"'), "a subtype's interface does not replace rest");
  return { "extended.ts": source, "roles.ts": (await generate(roles(true))).source };
});
