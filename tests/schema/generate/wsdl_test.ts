import * as x from "@graft/xml";
import { generate } from "@graft/xml/schema";
import { assertEquals, assertRejects, assertStringIncludes } from "@std/assert";
import { testClean } from "../clean.ts";
import { complex, modelFor, schema } from "../modules.ts";
import { element, sequence } from "../parts.ts";

function wsdl(...lines: string[]): string {
  return `<definitions xmlns="http://schemas.xmlsoap.org/wsdl/" targetNamespace="urn:service"
    xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:m="urn:m" xmlns:t="urn:t">
${lines.join("\n")}</definitions>`;
}

const inline = (uri: string, body: string) =>
  `<xs:schema targetNamespace="${uri}">${body}</xs:schema>`;
const message = (name: string) =>
  `<message name="${name}"><part name="body" element="m:${name}"/></message>`;

const MONEY = `<xs:complexType name="Money">${sequence(element("sum", "xs:int"))}</xs:complexType>`;
const SERVICE = wsdl(
  "<types>",
  inline("urn:m", `<xs:import namespace="urn:t"/>${complex("Ask", "")}`),
  inline("urn:m", element("Answer", "t:Money") + element("Unused")),
  inline("urn:t", MONEY),
  "</types>",
  message("Ask"),
  message("Answer"),
);
const ANSWER = '<m:Answer xmlns:m="urn:m"><sum>5</sum></m:Answer>';

testClean(
  "a WSDL file's schemas see each other and its prefixes, and its messages are the roots",
  async () => {
    const { source, notices } = await generate(SERVICE);
    assertEquals(notices, []);
    assertStringIncludes(source, "export type RootElement = Ask | Answer;");
    const model = await modelFor(SERVICE);
    assertEquals(x.deserialize(model, ANSWER), { kind: "Answer", sum: 5 });
    assertEquals(x.serialize(model, { kind: "Answer", sum: 5 }, { declaration: false }), ANSWER);
    assertStringIncludes((await generate(SERVICE, { root: "Unused" })).source, "default unused;");
    return { "service.ts": source };
  },
);

Deno.test("a WSDL file may import other WSDL files and schemas", async () => {
  const files: Record<string, string> = {
    "a/types.wsdl": wsdl(
      `<types><xs:schema><xs:import namespace="urn:m" schemaLocation="m.xsd"/></xs:schema></types>`,
      '<import namespace="urn:service" location="../main.wsdl"/>',
    ),
    "a/m.xsd": schema(element("Answer", "t:Money"), 'targetNamespace="urn:m" xmlns:t="urn:t"'),
    "t.xsd": schema(MONEY, 'targetNamespace="urn:t"'),
    "main.wsdl": wsdl(
      '<import namespace="urn:service" location="a/types.wsdl"/>',
      '<import namespace="urn:t" location="t.xsd"/>',
      message("Answer"),
    ),
  };
  const model = await modelFor(files["main.wsdl"], { load: (location) => files[location] });
  assertEquals(x.deserialize(model, ANSWER), { sum: 5 });
});

Deno.test("faults and notices have their place in the WSDL file", async () => {
  const types = (body: string) =>
    `<types>${inline("urn:t", MONEY)}\n${inline("urn:m", `\n${body}`)}</types>`;
  const error = await assertRejects(() => generate(wsdl(types(element("A", "t:No")))), x.XmlError);
  assertEquals([error.line, error.column, error.path], [
    5,
    1,
    "/definitions/types/xs:schema[2]/xs:element",
  ]);

  const rpc = '<message name="B"><part name="n" type="xs:int"/></message>';
  const { notices } = await generate(wsdl(types(element("A")), rpc));
  assertEquals(notices.map(({ line, message }) => [line, message]), [
    [6, "Cannot model this part: it has a type, and no element"],
  ]);
  await assertRejects(() => generate(wsdl(rpc)), x.XmlError, "a service in RPC style");
});

Deno.test("each interface's operations are reported as left out, with the next step", async () => {
  const { notices } = await generate(wsdl(
    `<types>${inline("urn:m", element("Ask"))}</types>${message("Ask")}`,
    '<portType name="Desk"><operation name="ask"/><operation name="tell"/></portType>',
    '<portType name="Idle"/><binding name="Soap"><operation name="ask"/></binding>',
  ));
  assertEquals(notices.map(({ line, message }) => [line, message]), [[
    4,
    'Cannot generate the operations of "Desk": the models describe only what goes in a SOAP body; ' +
    "put that in an envelope and send it with fetch, as Graft's examples/soap.ts does",
  ]]);
});
