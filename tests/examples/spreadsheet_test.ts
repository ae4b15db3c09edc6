import { assertEquals } from "@std/assert";
import * as x from "@graft/xml";
import { toWorkbook, workbook } from "../../examples/spreadsheet.ts";
import { runExample } from "./run_example.ts";

Deno.test("the spreadsheet example prints a workbook whose cells state their types", async () => {
  const { code, stdout } = await runExample("spreadsheet");
  assertEquals(code, 0);
  const [{ name, rows }] = x.deserialize(workbook, stdout, { unknown: "error" }).sheets;
  assertEquals(name, "Stock");
  assertEquals(rows.map(({ cells }) => cells.map(({ data }) => `${data.type} ${data.text}`)), [
    ["String Code", "String Remark", "String Price"],
    ["String 007", "String =1+1", "Number 4.5"],
    ["String 3E4", "String <fish> & chips", "Number 12"],
  ]);
});

Deno.test("text that looks like a formula or like markup is written as text", () => {
  assertEquals(
    toWorkbook('"A"', [["=1+1", '</Data><Data ss:Formula="=1">', NaN]]),
    `<?xml version="1.0" encoding="UTF-8"?>
<?mso-application progid="Excel.Sheet"?>
<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet" xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet">
  <Worksheet ss:Name="&quot;A&quot;">
    <Table>
      <Row>
        <Cell>
          <Data ss:Type="String">=1+1</Data>
        </Cell>
        <Cell>
          <Data ss:Type="String">&lt;/Data&gt;&lt;Data ss:Formula="=1"&gt;</Data>
        </Cell>
        <Cell>
          <Data ss:Type="String">NaN</Data>
        </Cell>
      </Row>
    </Table>
  </Worksheet>
</Workbook>`,
  );
});
