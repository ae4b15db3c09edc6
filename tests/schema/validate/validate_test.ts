import { XmlError } from "@graft/xml";
import { validate } from "@graft/xml/schema";
import { assertEquals, assertRejects } from "@std/assert";
import { pathToFileURL } from "node:url";
import { complex, folderWith, schema, XSI } from "../modules.ts";

const XSD = schema(complex(
  "r",
  `<xs:sequence>${
    complex(
      "i",
      '<xs:simpleContent><xs:extension base="xs:string"><xs:attribute name="k" type="xs:int"/><xs:attribute name="to" type="xs:int"/></xs:extension></xs:simpleContent>',
      'maxOccurs="unbounded"',
    )
  }</xs:sequence>`,
  "",
  `<xs:unique name="k"><xs:selector xpath="i"/><xs:field xpath="@k"/></xs:unique>
   <xs:keyref name="to" refer="k"><xs:selector xpath="i"/><xs:field xpath="@to"/></xs:keyref>`,
));

async function faults(...args: Parameters<typeof validate>): Promise<string[]> {
  const { issues }: XmlError = await assertRejects(() => validate(...args), XmlError);
  return issues.map(({ code, line, column, path }) => `${code} ${line}:${column} ${path}`);
}

Deno.test("each fault has its line, column, path and libxml2's words", async () => {
  const xml = '<r>\r\n  <i>é\n</i><i\n  k="x"/><j/></r>';
  assertEquals(await faults(xml, XSD), ["schema 4:3 /r/i[2]/@k", "schema 4:10 /r/j"]);
  const { issues }: XmlError = await assertRejects(() => validate("<r><j/></r>", XSD), XmlError);
  assertEquals(issues, [{
    code: "schema",
    message: "Element 'j': This element is not expected. Expected is ( i ).",
    path: "/r/j",
    line: 1,
    column: 4,
    excerpt: "<r><j/></r>\n   ^",
  }]);
});

Deno.test("faults are located past libxml2's 65,535 lines", async () => {
  const items = Array.from({ length: 130_000 }, () => "<i/>");
  items[70_000] = '<i to="1"/>';
  items[129_998] = '<i k="x"/>';
  const found = await faults(`<r>\n${items.join("\n")}</r>`, XSD);
  assertEquals(found, [
    "schema 70002:1 /r/i[70001]",
    "schema 130000:4 /r/i[129999]/@k",
  ]);
});

Deno.test("documents and schemas are decoded as Graft decodes them", async () => {
  const xsd = schema('<xs:element name="é" type="xs:string" fixed="€"/>');
  const utf16 = new Uint8Array(Uint16Array.from(`\ufeff${xsd}`, (c) => c.charCodeAt(0)).buffer);
  const legacy = (text: string) =>
    Uint8Array.from(`<?xml version="1.0" encoding="windows-1252"?>${text}`, (c) => c.charCodeAt(0));
  await validate(legacy("<\xe9>\x80</\xe9>"), utf16);
  await validate(
    '<?xml version="1.0" encoding="utf-16"?><!DOCTYPE é [<!ENTITY e "€">]><é>&e;</é>',
    xsd,
  );
  assertEquals(await faults(legacy("<\xe9>\x81</\xe9>"), utf16), ["schema 1:46 /é"]);
});

Deno.test("a document that is not well-formed gets the reader's own error", async () => {
  assertEquals(await faults("<r><i></r>", XSD), ["malformed 1:7 /r/i"]);
});

Deno.test("limits.issues bounds the report", async () => {
  const xml = `<r>${'<i z="1"/>'.repeat(9)}</r>`;
  assertEquals((await faults(xml, XSD, { limits: { issues: 2 } })).length, 2);
});

Deno.test("no file is opened, whatever a document or schema names", async () => {
  await using folder = await folderWith({ "text": "1", "r.xsd": schema('<xs:element name="o"/>') });
  const url = pathToFileURL(folder.path).href;
  const entity = `<!DOCTYPE r [<!ENTITY e SYSTEM "${url}/text">]><r><i>&e;</i></r>`;
  assertEquals(
    (await assertRejects(() => validate(entity, XSD), XmlError)).code,
    "external-entity",
  );
  assertEquals(await faults(`<o ${XSI} xsi:noNamespaceSchemaLocation="${url}/r.xsd"/>`, XSD), [
    "schema 1:1 /o",
  ]);
  await assertRejects(
    () => validate("<o/>", schema(`<xs:include schemaLocation="${url}/r.xsd"/>`)),
    XmlError,
    "nothing is fetched",
  );
});

Deno.test("no request is made, whatever a document or schema names", async () => {
  let requests = 0;
  await using server = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    () => new Response(`${++requests}`),
  );
  const url = `http://127.0.0.1:${server.addr.port}/a`;
  await validate(`<!DOCTYPE r SYSTEM "${url}"><r><i/></r>`, `<!DOCTYPE s SYSTEM "${url}">${XSD}`);
  await assertRejects(
    () => validate("<r/>", schema(`<xs:include schemaLocation="${url}"/>`)),
    XmlError,
  );
  assertEquals(requests, 0);
});

Deno.test("a fault in a schema is located in the file that has it", async () => {
  const main = schema('<xs:include schemaLocation="a.xsd"/>');
  const load = () => schema('\n\n  <xs:element name="r" type="Nope"/>');
  const error = await assertRejects(
    () => validate("<r/>", main, { load }),
    XmlError,
    'In the schema "a.xsd": ',
  );
  assertEquals([error.code, error.line, error.column], ["schema", 3, 3]);
});

Deno.test("calls that overlap keep their own files", async () => {
  const main = schema('<xs:include schemaLocation="a.xsd"/>');
  const results = await Promise.allSettled(
    ["int", "date", "byte"].map((type) =>
      validate("<r>1</r>", main, {
        load: () => Promise.resolve(schema(`<xs:element name="r" type="xs:${type}"/>`)),
      })
    ),
  );
  assertEquals(results.map(({ status }) => status), ["fulfilled", "rejected", "fulfilled"]);
});
