import { assertEquals, assertInstanceOf } from "@std/assert";
import * as x from "@graft/xml";
import { assertReads, checkRead, XSI } from "../../ways_in.ts";
import { refusal } from "../inputs.ts";

const v1 = x.namespace("urn:v1", "v");
const options = { namespaceAliases: { "urn:v2": "urn:v1", "": "urn:v1" } };
const order = x.model(v1("order"), {
  plain: x.attribute("n", x.integer()),
  qualified: x.attribute(v1("n"), x.integer()).optional(),
  lines: x.elements("line", x.qname()),
});

Deno.test("elements, attributes and names in values are read in the alias's namespace", async () => {
  await assertReads(
    order,
    '<order xmlns="urn:v2" xmlns:p="urn:v2" n="1" p:n="2"><line>a</line><p:line>p:b</p:line></order>',
    { plain: 1, qualified: 2, lines: [v1("a"), v1("b")] },
    options,
  );
});

Deno.test("the alias of no namespace applies to elements, not to attributes", async () => {
  await assertReads(
    order,
    '<order n="1"><line xmlns="">a</line></order>',
    { plain: 1, lines: [v1("a")] },
    options,
  );
});

Deno.test("xsi:type follows an alias", async () => {
  class Pet {}
  class Cat extends Pet {}
  const pet = x.model(v1("Pet"), Pet, {});
  x.model(v1("Cat"), Cat, {}, { extends: pet });
  const xml = `<Pet xmlns:p="urn:v2" ${XSI} xsi:type="p:Cat"/>`;
  await checkRead(pet, xml, (value) => assertInstanceOf(value, Cat), options);
});

Deno.test("an alias is applied once, so two namespaces can change places", () => {
  const namespaceAliases = { a: "b", b: "a" };
  const tree = x.parseTree('<r xmlns="a"><s xmlns="b"/><t xmlns="constructor"/></r>', {
    namespaceAliases,
  });
  assertEquals(x.stringifyTree(tree), '<r xmlns="b"><s xmlns="a"/><t xmlns="constructor"/></r>');
});

Deno.test("an alias can take a namespace away", () => {
  const xml = '<p:r xmlns:p="u" p:n="1"><s xmlns="u">2</s></p:r>';
  const namespaceAliases = { u: "" };
  const plain = x.model("r", { n: x.attribute("n", x.integer()), s: x.element("s", x.integer()) });
  assertEquals(x.deserialize(plain, xml, { namespaceAliases }), { n: 1, s: 2 });
  assertEquals(x.stringifyTree(x.parseTree(xml, { namespaceAliases })), '<r n="1"><s>2</s></r>');
});

Deno.test("two attributes that an alias makes alike are refused", async () => {
  const xml = '<r xmlns:a="a" xmlns:b="b" n="0" a:n="1" b:n="2"/>';
  assertEquals(
    await refusal(xml, { namespaceAliases: { b: "a" } }),
    'malformed /r 1:42 The attribute "b:n" appears twice',
  );
  assertEquals(
    await refusal('<r xmlns:a="a" n="0" a:n="1"/>', { namespaceAliases: { a: "" } }),
    'malformed /r 1:22 The attribute "a:n" appears twice',
  );
});
