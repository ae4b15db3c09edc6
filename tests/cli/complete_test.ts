import { assertEquals, assertStringIncludes } from "@std/assert";
import { type Files, graft, inFolder } from "./run.ts";

const PEOPLE = '<r><p id="p1"/><p id="p2"/></r>';
const linking = (...links: string[]) =>
  `<r>${links.map((link) => `\n<a to="${link}"/>`).join("")}</r>`;
const absent = (link: string) =>
  `Cannot resolve reference "${link}": its file is not among those given; give it too, or mend the link`;

const modelWith = (options: string) =>
  `import * as x from "@graft/xml";
const p = x.model("p", { id: x.attribute("id", x.id()) });
const a = x.model("a", { to: x.attribute("to", x.list(x.ref(p, { ${options} }))) });
export default x.model("r", { p: x.elements(p), a: x.elements(a) });`;

/** For each XML file, its number of references and then its messages. */
function check(files: Files, ...flags: string[]): Promise<(number | string)[][]> {
  return inFolder(files, async (run) => {
    const names = Object.keys(files).filter((name) => name !== "m.ts");
    const model = "m.ts" in files ? ["--model", "m.ts"] : [];
    const { code, stdout } = await run("check", "--json", ...names, ...model, ...flags);
    const reports = stdout.trimEnd().split("\n").map((line) => JSON.parse(line));
    assertEquals(code, Number(reports.some(({ issues }) => issues.length > 0)));
    return reports.map(({ references, issues }) => [
      references,
      ...issues.map(({ message }: { message: string }) => message),
    ]);
  });
}

Deno.test("--complete shows a link to a file that was not given, as text and as JSON", async () => {
  const xml = linking("b.xml#p1");
  assertEquals(await graft(["check", "-", "--complete"], xml), {
    code: 1,
    stderr: "",
    stdout: `<stdin>:2:4: ${absent("b.xml#p1")}
    <a to="b.xml#p1"/></r>
       ^
<stdin>: 1 issue
  no IDs
  1 reference (a/@to)
`,
  });
  const { stdout } = await graft(["check", "-", "--complete", "--json"], xml);
  const [{ code, path, line, column }] = JSON.parse(stdout).issues;
  assertEquals([code, path, line, column], ["dangling-reference", "/r/a/@to", 2, 4]);
  assertEquals((await graft(["check", "-"], xml)).code, 0);
});

Deno.test("--complete knows a document by its extension, or by a path into it", async () => {
  const links = ["b.xml#p1", "../c.DITA#p1", "d.xml.gz#p1", "e.ecore#//Book", "b.xml#xpointer(/a)"];
  const files = { "a.dita": linking(...links, "url(f.dita#p1)", "t:Book g.xml#p1") };
  assertEquals(await check(files, "--complete"), [
    [7, ...[...links, "f.dita#p1", "g.xml#p1"].map(absent)],
  ]);
  assertEquals(await check(files), [[0]]);
});

const NO_LINKS = [
  "https://example.org/b.xml#p1",
  "http://www.eclipse.org/emf/2002/Ecore#//EString",
  "//example.org/b.xml#p1",
  "www.example.org/b.xml#p1",
  "/feeds/b.xml#top",
  "b.xml?page=2#top",
  "help.html#intro",
  "manual.pdf#page=2",
  "guide#intro",
  "fillColor=#fff",
];

Deno.test("--complete leaves web addresses and other text alone", async () => {
  const more =
    '<n>See b.xml#p1 for more</n><s xml:base="http://example.org/"><b to="b.xml#p1"/></s>';
  const a = linking("#p1", ...NO_LINKS).replace("</r>", `<p id="p1"/>${more}</r>`);
  assertEquals(await check({ "a.xml": a }, "--complete"), await check({ "a.xml": a }));
  const files = { "a.xml": a, "m.ts": modelWith('prefix: "#", orText: true') };
  assertEquals(await check(files, "--complete"), [[1]]);
});

Deno.test("--complete follows links into the given files, and into the file itself", async () => {
  const a = linking("b.xml#p1", "url(b.xml#p2)", "./b.xml#p9", "a.xml#p1", "c.xml#p1");
  assertEquals(await check({ "a.xml": a, "b.xml": PEOPLE }, "--complete"), [
    [
      5,
      'Cannot resolve reference "./b.xml#p9": no element in b.xml has this ID',
      'Cannot resolve reference "a.xml#p1": no element in a.xml has this ID',
      absent("c.xml#p1"),
    ],
    [0],
  ]);
});

Deno.test("a given file that is malformed is not called absent", async () => {
  const [a, b] = await check({ "a.xml": linking("b.xml#p1"), "b.xml": "<r>" }, "--complete");
  assertEquals([a, b.length], [[0], 2]);
});

Deno.test("with --complete, a bare ID that no file has dangles", async () => {
  const people = '<r><p id="p101"/><p id="p102"/><p id="p103"/></r>';
  const pets = `<r>${
    ["p101", "p102", "p103", "p904"].map((id) => `<pet p="${id}"/>`).join("")
  }</r>`;
  const files = { "a.xml": people, "b.xml": pets };
  assertEquals(await check(files), [[0], [3]]);
  assertEquals(await check(files, "--complete"), [
    [0],
    [4, 'Cannot resolve reference "p904": no p has this ID'],
  ]);
});

Deno.test("with a model, --complete links the files as loadAll does", async () => {
  const files = { "a.xml": linking("b.xml#p1 p2"), "b.xml": PEOPLE, "m.ts": modelWith("") };
  assertEquals(await check(files, "--complete"), [[2], [0]]);
  assertEquals((await check(files))[0].length, 3);
  const broken = { ...files, "a.xml": linking("b.xml#p9", "c.xml#p1", "b.xml#p1") };
  for (const flags of [[], ["--recover"]]) {
    const prefixed = { ...broken, "m.ts": modelWith('prefix: "#"') };
    assertEquals(await check(prefixed, "--complete", ...flags), [
      [
        3,
        'Cannot resolve reference "b.xml#p9": none of the given files has it',
        'Cannot resolve reference "c.xml#p1": none of the given files has it',
      ],
      [0],
    ]);
  }
});

Deno.test("with a model, --complete reports the broken links that orText keeps", async () => {
  const files = {
    "a.xml": linking("b.xml#p1 c.xml#p1", "b.xml#p9", "red")
      .replace("</r>", '<unknown to="c.xml#p1"/></r>'),
    "b.xml": PEOPLE,
    "m.ts": modelWith('prefix: "#", orText: true'),
  };
  assertEquals(await check(files), [[0], [0]]);
  assertEquals(await check(files, "--complete"), [
    [3, absent("c.xml#p1"), 'Cannot resolve reference "b.xml#p9": no element in b.xml has this ID'],
    [0],
  ]);
});

Deno.test("an inferred model's links dangle once their file is left out", () => {
  const files = {
    "a.xml": '<r><p id="p1"><see>b.xml#p2</see></p><p id="p3" next="b.xml#//@p.0" boss="p1"/></r>',
    "b.xml": '<r><p id="p2" boss="p3"/><p id="p4" boss="p2"/></r>',
  };
  return inFolder(files, async (run) => {
    await run("infer", "a.xml", "b.xml", "-o", "m.ts");
    const faults = async (...args: string[]) =>
      (await run("check", ...args, "--model", "m.ts")).stdout.match(/(?<=reference )".*?"/g);
    assertEquals(await faults("a.xml", "b.xml", "./a.xml", "--complete"), null);
    assertEquals(await faults("a.xml", "--complete"), ['"b.xml#p2"', '"b.xml#//@p.0"']);
    assertEquals(await faults("b.xml", "--complete"), ['"p3"']);
    assertEquals(await faults("a.xml", "b.xml"), null);
  });
});

Deno.test("with a model, one file's faults hide none of another's, nor its IDs", async () => {
  const [many, root, value, sound, last] = await check({
    "many.xml": linking(...Array(1100).fill("gone")),
    "root.xml": "<other/>",
    "value.xml": '<r><p id="p1"/><a/></r>',
    "sound.xml": linking("value.xml#p1"),
    "last.xml": linking("p9"),
    "m.ts": modelWith(""),
  }, "--complete");
  assertEquals([many.length, root.length], [1002, 2]);
  assertEquals([value, sound, last], [
    [0, 'Cannot find the required attribute "to"'],
    [1],
    [1, 'Cannot resolve reference "p9": no p has this ID'],
  ]);
});

Deno.test("--complete takes --ref, and refuses --no-links", async () => {
  const a = '<r><p id="p1"/><a to="p1"/><a to="b.xml#p1"/><b to="c.xml#p1"/></r>';
  assertEquals(await check({ "a.xml": a }, "--complete", "--ref", "a/@to"), [
    [2, absent("b.xml#p1")],
  ]);
  const { code, stderr } = await graft(["check", "-", "--complete", "--no-links"], a);
  assertEquals(code, 2);
  assertStringIncludes(stderr, "leave out --no-links");
});
