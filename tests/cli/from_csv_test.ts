import { assertEquals, assertStringIncludes } from "@std/assert";
import { ARGS, bytesOf, graft, gzip, latin1, printed, spawn, utf16 } from "./run.ts";

const CSV = 'name,note,price\nInés,"a, ""b""\nc",3\nJoel,<&>,\n';
const XML = `<?xml version="1.0" encoding="UTF-8"?>
<rows>
  <row>
    <name>Inés</name>
    <note>a, "b"
c</note>
    <price>3</price>
  </row>
  <row>
    <name>Joel</name>
    <note>&lt;&amp;&gt;</note>
    <price/>
  </row>
</rows>
`;

const separated = (by: string) => CSV.replace(/,(?! )/g, by);

async function compact(csv: string | Uint8Array, ...flags: string[]): Promise<string> {
  return (await printed(["from-csv", "-", ...flags], csv)).replace(/^<\?.*?>|\n */g, "");
}

async function refusal(csv: string | Uint8Array, ...flags: string[]): Promise<string> {
  const { code, stderr } = await graft(["from-csv", "-", ...flags], csv);
  assertEquals(code, 1);
  return stderr;
}

Deno.test("CSV reads the same however it was saved", async (t) => {
  const forms: Record<string, string | Uint8Array> = {
    "plain": CSV,
    "with a byte-order mark and CRLF": `\ufeff${CSV.replaceAll("\n", "\r\n")}`,
    "with CR, and no last line end": CSV.trimEnd().replaceAll("\n", "\r"),
    "as UTF-16 with tabs": utf16(`\ufeff${separated("\t")}`),
    "as UTF-16 with no mark": utf16(CSV),
    "with semicolons": separated(";"),
    "with a sep= line": `sep=|\n${separated("|")}`,
    "with a space after each comma": separated(", "),
    "with a space after each comma but before a quote": separated(", ").replace(', "a', ',"a'),
    "with empty rows": `\n,,\n${CSV.replace("3\n", "3\n\n,,\n")},,\n\n`,
    "with empty columns at the end": CSV.replace(/(price|3|,)\n/g, "$1,,\n"),
    "with a title": `Sales, all shops\n\n${CSV}`,
    "with a padded title and notes": `Sales;;\nExported:;today;\n;;\n${separated(";")}`,
    "in a Markdown fence": `\`\`\`csv\n${CSV}\`\`\`\n`,
    "in a fence, between sentences": `Here it is:\n\n~~~\n${CSV}~~~\n\nEnjoy, and "bye.\n`,
    "gzipped": await gzip(CSV),
  };
  for (const [name, csv] of Object.entries(forms)) {
    await t.step(name, async () => assertEquals(await printed(["from-csv", "-"], csv), XML));
  }
});

Deno.test("a title is never left out silently, and --skip overrides the guess", async () => {
  const csv = "total,\n1,2\n3,4\n";
  assertEquals(
    (await graft(["from-csv", "-"], csv)).stderr,
    'Left out line 1 as a title ("total"); --skip N says where the table begins\n',
  );
  assertStringIncludes(await compact(csv, "--skip", "0"), "<total>1</total><column2>2</column2>");
});

Deno.test("a row of group names above the header is a title", async () => {
  assertEquals(
    await compact("Who,,What,\na,b,c,d\n1,2,3,4\n"),
    "<rows><row><a>1</a><b>2</b><c>3</c><d>4</d></row></rows>",
  );
});

Deno.test("a code page needs --encoding, and the message says so", async () => {
  const csv = latin1("name\nJoel\nIn\xe9s \x80\n");
  assertEquals(
    await refusal(csv),
    "<stdin>:3: Cannot decode this line as utf-8: give the file's encoding with --encoding, " +
      'such as --encoding windows-1252, which reads "Inés €"\n',
  );
  assertStringIncludes(await compact(csv, "--encoding", "windows-1252"), "<name>Inés €</name>");
  assertStringIncludes(await compact(latin1("a\n\x93\xfa\n"), "--encoding", "cp932"), "<a>日</a>");
});

Deno.test("the code page that is suggested is the one that reads the file", async () => {
  const cases = [
    ["windows-1251", "\xc8\xe2\xe0\xed,\xcc\xee\xf1\xea\xe2\xe0", "Иван Москва"],
    ["windows-1250", "\xa3ukasz,Gda\xf1sk", "Łukasz Gdańsk"],
    ["windows-1252", "Jos\xe9,Mu\xf1oz", "José Muñoz"],
    ["shift_jis", "\x8eR\x93c\x91\xbe\x98Y,\x93\x8c\x8b\x9e\x93s", "山田太郎 東京都"],
  ];
  for (const [name, row, words] of cases) {
    const csv = latin1(`a,b\n${row}\n`);
    assertStringIncludes(await refusal(csv), `--encoding ${name}, which reads "${words}"\n`);
    assertStringIncludes(await compact(csv, "--encoding", name), `<b>${words.split(" ")[1]}</b>`);
  }
});

Deno.test("a fence is never left out silently, and marks in a cell are no fence", async () => {
  assertEquals(
    (await graft(["from-csv", "-"], "```\na\n1\n```\nBye\n")).stderr,
    "Left out the code fence on line 1\n" +
      "Left out the text from line 5 on, which lies after the code fence\n",
  );
  assertEquals(
    await compact('a\n"x\n```js\ny"\n~~~\n2\n'),
    "<rows><row><a>x```jsy</a></row><row><a>~~~</a></row><row><a>2</a></row></rows>",
  );
});

Deno.test("a row of units or totals is converted, with a remark", async () => {
  const remarks = async (csv: string) => {
    const { stdout, stderr } = await graft(["from-csv", "-"], csv);
    assertEquals(stdout.match(/<row>/g)!.length, csv.split("\n").length - 1);
    return stderr.replaceAll("; it was converted like any other", "");
  };
  assertEquals(
    await remarks("item,mass\n,kg\na,1\nb,2"),
    'Line 2 looks like a row of units ("kg")\n',
  );
  assertEquals(
    await remarks("item,n\na,1\nb,2\nTotal,3"),
    'Line 4 looks like a row of totals ("Total 3")\n',
  );
  assertEquals(
    await remarks("item;n\na;1.000,50\nb;20\nYhteensä;1.020,50"),
    'Line 4 looks like a row of totals ("Yhteensä 1.020,50")\n',
  );
  assertEquals(await remarks("item,n,m\na,1,n/a\nb,2,5\nc,3,6"), "");
});

Deno.test("decimal commas and inch marks are part of their cells", async () => {
  assertEquals(
    await compact('a;b\n1,5;5" disk\n'),
    '<rows><row><a>1,5</a><b>5" disk</b></row></rows>',
  );
});

Deno.test("headings become valid, distinct names", async () => {
  const xml = await compact(
    "First name,2024,a,a,a_2,,Price (€),x:y,名前,__proto__\n1,1,1,1,1,1,1,1,1,1",
  );
  assertEquals(
    Array.from(xml.matchAll(/<([^<>]+)>1/g), (match) => match[1]),
    ["First_name", "_2024", "a", "a_3", "a_2", "column6", "Price", "x_y", "名前", "__proto__"],
  );
});

Deno.test("--root, --row and --no-header name the parts", async () => {
  assertEquals(
    await compact("007,\n", "--root", "all", "--row", "one", "--no-header"),
    "<all><one><column1>007</column1><column2/></one></all>",
  );
});

Deno.test("a bad row is refused with its line, counting empty lines and quoted breaks", async () => {
  const start = 'a,b\n"1\n\n1",2\n\n';
  const quotes = "its quotes must come first and last, and each one inside must be doubled";
  assertEquals(
    await refusal(`${start}3,"open\n5,6\n`),
    `<stdin>:6: Cannot read cell 2: ${quotes}\n`,
  );
  assertEquals(
    await refusal(`${start}"3"x,4\n5,"6"\n`),
    `<stdin>:6: Cannot read cell 1: ${quotes}\n`,
  );
  assertEquals(
    await refusal(`${start}3,\x0b\n`),
    "<stdin>:6: Cannot convert cell 2: XML cannot hold its character U+000B\n",
  );
  assertEquals(
    await refusal(`${start}3,4,5\n`),
    "<stdin>:6: Cannot read the row: it has 3 cells, but the table has 2; " +
      "quote a cell that holds the separator, or give --separator or --skip\n",
  );
});

Deno.test("what is not CSV is refused as what it is", async () => {
  const start = "graft: Cannot read <stdin> as CSV: it";
  assertEquals(await refusal("\n"), `${start} has no rows\n`);
  assertEquals(
    await refusal("PK\x03\x04"),
    `${start} is a spreadsheet or an archive; save it as CSV first\n`,
  );
});

const NESTING = ["--id", "id", "--parent", "Reports to"];

Deno.test("--id and --parent nest the rows, in any order", async () => {
  const row = (id: string, parent: string, inside = "") =>
    `<row><id>${id}</id>${
      parent ? `<Reports_to>${parent}</Reports_to>` : "<Reports_to/>"
    }${inside}</row>`;
  assertEquals(
    await compact("id,Reports to\nc,b\nb,a\na,\nd,\n", ...NESTING),
    `<rows>${row("a", "", row("b", "a", row("c", "b")))}${row("d", "")}</rows>`,
  );
});

Deno.test("a parent that a data frame wrote as 1.0 is row 1", async () => {
  assertEquals(
    await compact("id,Reports to\n1,\n2,1.0\n", ...NESTING),
    "<rows><row><id>1</id><Reports_to/><row><id>2</id><Reports_to>1.0</Reports_to></row></row></rows>",
  );
});

Deno.test("a column may be named in any case, unless two headings then fit", async () => {
  assertEquals(
    await compact("ID,Reports To\na,\nb,a\n", ...NESTING),
    "<rows><row><ID>a</ID><Reports_To/><row><ID>b</ID><Reports_To>a</Reports_To></row></row></rows>",
  );
  const { code, stderr } = await graft(["from-csv", "-", ...NESTING], "ID,Id,Reports to\n1,2,\n");
  assertEquals([code, stderr.split("\n")[0]], [
    2,
    "graft: --id id fits 2 columns, ID, Id; spell it exactly",
  ]);
});

Deno.test("cycles, unknown parents and duplicate IDs are reported together", async () => {
  assertEquals(
    await refusal("id,Reports to\na,b\nb,a\nc,z\nc,\ne,e\n", ...NESTING),
    `<stdin>:2: Cannot nest the row: its parents form a cycle, "a" → "b" → "a"
<stdin>:4: Cannot nest the row under the unknown parent "z": no row has this ID
<stdin>:5: Cannot use the ID "c" again: line 4 has it
<stdin>:6: Cannot nest the row: its parents form a cycle, "e" → "e"
`,
  );
});

Deno.test("a chain of 20,000 rows is nested", async () => {
  const rows = Array.from({ length: 20_000 }, (_, i) => `${i + 1},${i || ""}\n`).join("");
  const xml = await compact(`id,Reports to\n${rows}`, ...NESTING);
  assertEquals(xml.slice(xml.indexOf("</row>")), `${"</row>".repeat(20_000)}</rows>`);
});

Deno.test("rows are written while the input is still open", async () => {
  const child = spawn([...ARGS, "from-csv", "-"], ".");
  const writer = child.stdin.getWriter();
  await writer.write(bytesOf(`n\n${"1\n".repeat(100)}last\n`));
  let [xml, closing] = ["", undefined as Promise<void> | undefined];
  for await (const text of child.stdout.pipeThrough(new TextDecoderStream())) {
    if ((xml += text).includes("<n>last</n>")) closing ??= writer.close();
  }
  await closing;
  await child.stderr.cancel();
  assertEquals([(await child.status).code, xml.slice(-8)], [0, "</rows>\n"]);
});
