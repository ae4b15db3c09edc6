// Writes a table as an XML Spreadsheet 2003 workbook. Each cell states its type, so text that
// starts with "=" stays text and "007" keeps its zeros.
//
//   deno run examples/spreadsheet.ts > table.xml

import * as x from "@graft/xml";

export interface Cell {
  type: "String" | "Number";
  text: string;
}

export interface Workbook {
  sheets: { name: string; rows: { cells: { data: Cell }[] }[] }[];
}

// The format has one namespace, as the default for elements and with a prefix for attributes.
const sheet = x.namespace("urn:schemas-microsoft-com:office:spreadsheet", "");
const ss = x.namespace(sheet.uri, "ss");

const data = x.model(sheet("Data"), {
  type: x.attribute(ss("Type"), x.enumeration(["String", "Number"])),
  text: x.text(x.string()),
});
const cell = x.model(sheet("Cell"), { data: x.element(data) });
const row = x.model(sheet("Row"), { cells: x.elements(cell) });
const worksheet = x.model(sheet("Worksheet"), {
  name: x.attribute(ss("Name"), x.string()),
  rows: x.elements(row, { wrapper: "Table", keepEmpty: true }),
});

export const workbook: x.Model<Workbook> = x.model(sheet("Workbook"), {
  sheets: x.elements(worksheet),
});

export default workbook;

function toCell(value: string | number): Cell {
  return { type: Number.isFinite(value) ? "Number" : "String", text: `${value}` };
}

export function toWorkbook(name: string, table: (string | number)[][]): string {
  const rows = table.map((values) => ({ cells: values.map((value) => ({ data: toCell(value) })) }));
  // The instruction is what makes Windows open the file in Excel.
  const instructions = { "mso-application": 'progid="Excel.Sheet"' };
  return x.serialize(workbook, { sheets: [{ name, rows }] }, { indent: 2, instructions });
}

if (import.meta.main) {
  console.log(toWorkbook("Stock", [
    ["Code", "Remark", "Price"],
    ["007", "=1+1", 4.5],
    ["3E4", "<fish> & chips", 12],
  ]));
}
