// What a row of one of the manual's executed tables claims, as code.

export const IMPORTS = `
import * as graft from "@graft/xml";
import * as check from "@std/assert";`;

/** The rows leave out this declaration, to be short. */
const XSI = ' xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';
const withXsi = (xml: string) => xml.includes("xsi:") ? xml.replace(/^<[\w:]+/, `$&${XSI}`) : xml;

const bothWays = (xml: string, model: string, value: string, written = xml) => `
const row = ${model};
const expected: graft.Infer<typeof row> = ${value};
const read = graft.deserialize(row, ${JSON.stringify(withXsi(xml))});
check.assertEquals(read, expected);
for (const value of [expected, read]) {
  check.assertEquals(graft.serialize(row, value, { declaration: false }).replace('${XSI}', ""), ${
  JSON.stringify(written)
});
}`;

const refused = (xml: string, model: string, message: string) => `
const error: graft.XmlError = check.assertThrows(
  () => graft.deserialize(${model}, ${JSON.stringify(xml)}),
  graft.XmlError,
);
check.assertEquals(error.issues.map(({ message }) => message), [${JSON.stringify(message)}]);`;

const readsAs = (xml: string, model: string, options: string, value: string) => `
const xml = ${JSON.stringify(withXsi(xml))};
check.assertThrows(() => graft.deserialize(${model}, xml), graft.XmlError);
check.assertEquals<unknown>(graft.deserialize(${model}, xml, ${options}), ${value});`;

const writesAs = (value: string, model: string, options: string, xml: string) => `
check.assertEquals(
  graft.serialize(${model}, ${value}, { declaration: false, ...(${options}) }),
  ${JSON.stringify(xml.replaceAll("\\r", "\r").replaceAll("\\n", "\n"))},
);`;

const withFields = (fields: string) => `graft.model("r", { ${fields} })`;
const withType = (type: string) => withFields(`v: graft.attribute("v", ${type})`);
const holding = (text: string) => `<r v="${text}"/>`;

/** What a row claims, by the header of its table. */
export const CLAIMS: Record<string, (...cells: string[]) => string> = {
  "XML | Fields | Value": (xml, fields, value) => bothWays(xml, withFields(fields), value),
  "XML | Fields | Value | Written as": (xml, fields, value, written) =>
    bothWays(xml, withFields(fields), value, written),
  "XML | Fields | Error": (xml, fields, message) => refused(xml, withFields(fields), message),
  "XML | Model | Value": bothWays,
  "XML | Model | Options | Value": readsAs,
  "Options | XML": (options, xml) => writesAs("value", "model", options, xml),
  "Text | Type | Value | Written as": (text, type, value, written) =>
    bothWays(holding(text), withType(type), `{ v: ${value} }`, holding(written)),
  "Text | Type | Error": (text, type, message) => refused(holding(text), withType(type), message),
  "XML | Tree": (xml, tree) =>
    `check.assertEquals(graft.stringifyTree(${tree}), ${JSON.stringify(xml)});`,
};
