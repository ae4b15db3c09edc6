import * as x from "@graft/xml";
import { assertEquals, assertThrows } from "@std/assert";
import { complex, modelFor, schema, XSI } from "../modules.ts";
import { attribute, choice, element, key, keyref, MANY, sequence } from "../parts.ts";

const [a, b] = [element("a"), element("b")];

Deno.test("a file that breaks a choice is saved, and only a new breach is refused", async () => {
  const model = await modelFor(schema(complex("r", sequence(complex("c", choice(a, b), MANY)))));
  const xml = "<r><c><a>1</a><b>2</b></c><c/><c><a>3</a></c></r>";
  const file = x.load(model, xml);
  assertEquals(file.save(), xml);
  file.value.c[0].a = "4";
  assertEquals(file.save(), xml.replace("1", "4"));
  file.value.c[2].b = "5";
  assertThrows(() => file.save(), x.XmlError, '"a" and "b"');
  delete file.value.c[2].a;
  delete file.value.c[0].b;
  file.value.c[1].a = "6";
  assertEquals(file.save(), "<r><c><a>4</a></c><c><a>6</a></c><c><b>5</b></c></r>");
});

Deno.test("an edit beside a wildcard's element of the same name changes only the field", async () => {
  const model = await modelFor(schema(complex("r", sequence(a, '<xs:any minOccurs="0"/>', b))));
  const xml = "<r><a>1</a><a k='v'>1</a><b>3</b></r>";
  const file = x.load(model, xml);
  file.value.a = "4";
  assertEquals(file.save(), xml.replace("1", "4"));
  file.value.rest.children.length = 0;
  assertEquals(file.save(), "<r><a>4</a><b>3</b></r>");
});

Deno.test("an element of an unknown type can be edited", async () => {
  const model = await modelFor(schema(
    `<xs:complexType name="Role" abstract="true">${sequence(a)}</xs:complexType>` +
      complex("r", sequence(element("role", "Role"))),
  ));
  const xml = `<r ${XSI} xmlns:f='urn:f'><role xsi:type='f:Own'><a>old</a><f:key/></role></r>`;
  const file = x.load(model, xml);
  file.value.role.a = "new";
  assertEquals(file.save(), xml.replace("old", "new"));
});

Deno.test("a reference keeps its own spelling of a decimal key", async () => {
  const model = await modelFor(schema(complex(
    "r",
    sequence(complex("a", attribute("k", "xs:decimal") + attribute("to", "xs:decimal"), MANY)),
    "",
    key("k", "a", "@k") + keyref("k", "a", "@to"),
  )));
  const file = x.load(model, '<r><a k="5" to="5.0"/><a k="6.00"/></r>');
  file.value.a[1].to = file.value.a[1];
  assertEquals(file.save(), '<r><a k="5" to="5.0"/><a k="6.00" to="6.00"/></r>');
});
