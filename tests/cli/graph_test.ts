import { assertEquals, assertMatch } from "@std/assert";
import * as x from "@graft/xml";
import { member, sampleFamily } from "../../examples/family.ts";
import { graft, inFolder, printed, ROOT, SHOP } from "./run.ts";

const FAMILY = x.serialize(member, sampleFamily());
const svg = x.namespace("http://www.w3.org/2000/svg");

function textsIn(picture: string): string[] {
  const reader = new x.XmlReader(picture);
  const texts = [];
  while (reader.next()) if (reader.is(svg("text"))) texts.push(reader.text());
  return texts;
}

/** The lines of a Mermaid picture, with each box shown by its label. */
async function linesIn(xml: string, ...flags: string[]): Promise<string[]> {
  const text = await printed(["graph", "-", "--format", "mmd", ...flags], xml);
  const boxes = [...text.matchAll(/(n\d+)\("(?:.*?<br>)?(.*)"\)/g)];
  const labels = new Map(boxes.map(([, name, label]) => [name, label]));
  return text.split("\n").filter((line) => /^ {2}n\d+ /.test(line))
    .map((line) => line.trim().replace(/\bn\d+/g, (name) => labels.get(name)!));
}

Deno.test("containment is solid, references are dashed, and wrappers are left out", async () => {
  assertEquals(await linesIn(FAMILY), [
    "Agnes --- Béla",
    "Agnes --- Cora",
    "Cora --- Mira",
    "Mira --- Otto",
    "Agnes --- Dag",
    'Béla -.->|"ReferenceID"| Mira',
    'Otto -.->|"ReferenceID"| Cora',
    'Dag -.->|"ReferenceID"| Béla',
  ]);
});

Deno.test("--focus and --depth choose a part, and say what is left out", async () => {
  assertEquals(await linesIn(FAMILY, "--focus", "Otto", "--depth", "1"), [
    "Cora --- Mira",
    "Mira --- Otto",
    'Otto -.->|"ReferenceID"| Cora',
  ]);
  assertEquals((await linesIn(FAMILY, "--depth", "1"))[1], "Agnes --- Cora<br>+ 1 more inside");
});

Deno.test("a part lends its name to its reference, and a mutual pair shares a line", async () => {
  const xml =
    `<r><a id="a1"><wife ref="a2"/></a><a id="a2"><husband ref="a1"/><son ref="a7"/></a></r>`;
  assertEquals(await linesIn(xml), [
    'a1 <-.->|"wife / husband"| a2',
    'a2 -.->|"son"| a7',
  ]);
});

const CITED = `<db>
  <person id="p1" name="Ann"><cite ref="c1"/><fact id="x1"><date>1900</date></fact></person>
  <person id="p2" name="Bob"><cite ref="c1"/></person>
  <family id="f1"><mother ref="p1"/><child ref="p2"/></family>
  <citation id="c1"><about ref="p1"/></citation>
</db>`;

Deno.test("a root that only holds everything has no lines, and details have no boxes", async () => {
  assertEquals(await linesIn(CITED), [
    'Ann <-.->|"cite / about"| c1',
    'Bob -.->|"cite"| c1',
    'f1 -.->|"mother"| Ann',
    'f1 -.->|"child"| Bob',
  ]);
});

Deno.test("--only draws some kinds, and says which kind would join them", async () => {
  const family = ['f1 -.->|"mother"| Ann', 'f1 -.->|"child"| Bob'];
  assertEquals(await linesIn(CITED, "--only", "person,family"), family);
  assertEquals(
    await linesIn(CITED, "--only", "person", "--only", "family", "--focus", "Bob"),
    family,
  );
  const remark = async (name: string) => {
    const { code, stderr } = await graft(["graph", "-", "--only", name], CITED);
    return [code, stderr.split("\n").find((line) => line.includes("--only"))];
  };
  assertEquals(await remark("person"), [
    0,
    "No line joins these elements; add what links them, as with --only family",
  ]);
  assertEquals(await remark("persn"), [
    2,
    "graft: --only persn names no element; did you mean person?",
  ]);
});

Deno.test("the target of a path gets a box", async () => {
  const xml = '<r><b name="B"/><c name="C" type="#//B"/></r>';
  assertEquals(await linesIn(xml), ['C -.->|"type"| B']);
});

Deno.test("the output's name gives the format", async () => {
  await inFolder({ "a.xml": SHOP }, async (run, folder) => {
    const drawn = async (name: string) => {
      assertEquals((await run("graph", "a.xml", "-o", name)).code, 0);
      return await Deno.readTextFile(`${folder}/${name}`);
    };
    assertMatch(await drawn("a.dot"), /^digraph \{[^]*n2 -> n1 \[style=dashed/);
    assertMatch(await drawn("a.mmd"), /^flowchart LR\n/);
    assertEquals(
      textsIn(await drawn("a.SVG")).map((text) => text.trim()).sort(),
      ["Ines", "Joel", "buyer", "customer", "customer", "o1", "order"],
    );
  });
});

Deno.test("the picture in the docs is what the command draws for the demo family", async () => {
  const picture = await printed(["graph", "-", "--format", "svg"], FAMILY);
  assertEquals(picture, await Deno.readTextFile(`${ROOT}/docs/family.svg`));
});

Deno.test("a document's text stays text in SVG, DOT and Mermaid", async () => {
  const names = [
    '"];x[y="',
    "<script>a</script>",
    "&amp; &lt;b&gt; &x;",
    "\\N \\n a\\",
    "]]> --> `a` %%",
  ];
  const item = x.model("i", {
    id: x.attribute("id", x.string()),
    name: x.attribute("name", x.string()),
  });
  const items = names.map((name, i) => ({ id: `${name}${i}`, name }));
  const xml = x.serialize(x.model("r", { items: x.elements(item) }), { items });
  const picture = await printed(["graph", "-", "--format", "svg"], xml);
  assertEquals(textsIn(picture).filter((text) => text.length > 1), names);
  assertEquals([...new Set(picture.match(/<\w+/g))].sort(), [
    "<a",
    "<g",
    "<path",
    "<polygon",
    "<svg",
    "<text",
  ]);
  const [, ...lines] = await linesIn(xml);
  assertEquals(lines[0], "r --- #60;script#62;a#60;/script#62;");
  for (const line of lines) assertMatch(line, /^r --- ([\w /-]|#\d+;)+$/);
});

Deno.test("Mermaid is not given a formula", async () => {
  assertEquals(await linesIn('<r><a name="$$x"/></r>'), ["r --- #36;#8203;#36;x"]);
});

Deno.test("a big picture comes with a hint, and a huge SVG is refused", async () => {
  const chain = (count: number) =>
    `<r>${
      Array.from({ length: count }, (_, i) => `<a id="a${i}" next="a${(i + 1) % count}"/>`).join("")
    }</r>`;
  const hint = "choose a part with --focus ID or --depth N, such as --focus a0";
  const big = await graft(["graph", "-"], chain(200));
  assertEquals([big.code, big.stderr.split("\n")[1]], [
    0,
    `With 200 elements and 200 lines, the picture is hard to read: ${hint}`,
  ]);
  const huge = await graft(["graph", "-", "--format", "svg"], chain(2000));
  assertEquals([huge.code, huge.stdout, huge.stderr.split("\n")[1]], [
    1,
    "",
    `graft: Cannot draw 2,000 elements and 2,000 lines in one picture: ${hint}`,
  ]);
});
