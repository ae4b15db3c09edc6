import { assertEquals, assertStringIncludes } from "@std/assert";
import { graft, inFolder, latin1, printed, SHOP, utf16 } from "./run.ts";

const BROKEN = SHOP.replace('buyer="c2"', 'buyer="c2"/>\n  <order id="o1" buyer="C1"');

Deno.test("check says what it took for IDs and references", async () => {
  assertEquals(
    await printed(["check", "-"], SHOP),
    "<stdin>: no issues\n  3 IDs (@id)\n  1 reference (order/@buyer)\n",
  );
});

Deno.test("check locates dangling and duplicate IDs, with excerpts", async () => {
  assertEquals(await graft(["check", "-"], BROKEN), {
    code: 1,
    stderr: "",
    stdout: `<stdin>:5:10: Cannot use the ID "o1" again: the order at line 4, column 10 has it
    <order id="o1" buyer="C1"><note>Ring twice</note></orde…
           ^
<stdin>:5:18: Cannot resolve reference "C1": no element has this ID; did you mean "c1"?
    <order id="o1" buyer="C1"><note>Ring twice</note></order>
                   ^
<stdin>: 2 issues
  4 IDs (@id)
  2 references (order/@buyer)
`,
  });
});

Deno.test("--json prints one line for each file, even one that cannot be read", async () => {
  await inFolder({ "a.xml": SHOP, "b.xml": BROKEN, "c.xml": "<a>\n<b></a>" }, async (run) => {
    const { code, stdout } = await run("check", "--json", "a.xml", "b.xml", "c.xml", "d.xml");
    const [a, b, c, d, ...more] = stdout.trimEnd().split("\n").map((line) => JSON.parse(line));
    assertEquals([code, more], [1, []]);
    assertEquals(a, { file: "a.xml", ids: 3, references: 1, issues: [] });
    const { excerpt: _, ...issue } = b.issues[1];
    assertEquals(issue, {
      code: "dangling-reference",
      message: 'Cannot resolve reference "C1": no element has this ID; did you mean "c1"?',
      path: "/shop/order[2]/@buyer",
      line: 5,
      column: 18,
    });
    assertEquals([c.issues[0].code, c.issues[0].line], ["malformed", 2]);
    assertEquals(d.issues[0].message, "Cannot read d.xml: no such file or folder");
  });
});

Deno.test("check reads UTF-16, and points to --encoding for a code page", async () => {
  const expected = await printed(["check", "-"], SHOP);
  assertEquals(await printed(["check", "-"], utf16(`\ufeff${SHOP}`)), expected);
  const legacy = latin1(SHOP.replace("Ines", "Inés"));
  const { code, stdout } = await graft(["check", "-"], legacy);
  assertEquals([code, stdout.slice(0, 13)], [1, "<stdin>:2:29:"]);
  assertStringIncludes(stdout, "with --encoding");
  assertEquals(await printed(["check", "-", "--encoding", "cp1252"], legacy), expected);
});

const MODEL = `import * as x from "@graft/xml";
const customer = x.model("customer", { id: x.attribute("id", x.id()) });
const order = x.model("order", { buyer: x.attribute("buyer", x.ref(customer)) });
export default x.model("shop", { customers: x.elements(customer), orders: x.elements(order) });`;

Deno.test("--model checks against a module's default export", async () => {
  const files = { "m.ts": MODEL, "a.xml": SHOP, "b.xml": SHOP.replace('buyer="c2"', "") };
  await inFolder(files, async (run) => {
    const { code, stdout } = await run("check", "a.xml", "b.xml", "--model", "m.ts");
    assertEquals([code, ...stdout.split("\n").filter((line) => !line.startsWith(" "))], [
      1,
      "a.xml: no issues against m.ts",
      'b.xml:4:3: Cannot find the required attribute "buyer"',
      "b.xml: 1 issue against m.ts",
      "",
    ]);
    const strict = await run("check", "a.xml", "--model", "m.ts", "--strict", "--json");
    assertEquals([strict.code, JSON.parse(strict.stdout).issues[0].code], [1, "unknown-content"]);
  });
});

Deno.test("--model --json counts the model's own IDs and references", async () => {
  const files = {
    "m.ts": MODEL,
    "a.xml": SHOP.replace("<note>", '<note about="c1">'),
    "b.xml": BROKEN,
    "c.xml": SHOP.replace("<order", '<order/><order buyer="c1"/><order'),
  };
  await inFolder(files, async (run) => {
    const { stdout } = await run("check", "a.xml", "b.xml", "c.xml", "--model", "m.ts", "--json");
    assertEquals(
      stdout.trimEnd().split("\n").map((line) => JSON.parse(line))
        .map(({ ids, references, issues }) => [ids, references, issues.length]),
      [[2, 1, 0], [2, 2, 1], [2, 2, 1]],
    );
  });
});

Deno.test("--recover lists every issue, where reading would stop at a limit", async () => {
  const orders = "\n<order/>".repeat(1050) + '\n<order buyer="c9"/></shop>';
  await inFolder({ "m.ts": MODEL, "a.xml": SHOP.replace("\n</shop>", orders) }, async (run) => {
    const found = async (...flags: string[]) => {
      const { code, stdout } = await run("check", "a.xml", "--model", "m.ts", "--json", ...flags);
      const { issues } = JSON.parse(stdout);
      return [code, issues.length, issues.at(-1).code, issues.at(-1).line];
    };
    assertEquals(await found(), [1, 1001, "limit", 1005]);
    assertEquals(await found("--recover"), [1, 1051, "dangling-reference", 1055]);
    const { code, stderr } = await run("check", "a.xml", "--recover");
    assertEquals(code, 2);
    assertStringIncludes(stderr, "give --model too");
  });
});

Deno.test("a message names no option that the command lacks", async () => {
  for (const xml of ["<a>&nbsp;</a>", "<a/><a/>"]) {
    const { code, stdout } = await graft(["check", "-"], xml);
    assertEquals([code, stdout.match(/option/)], [1, null]);
  }
});

Deno.test("a module that gives no usable model is refused in one line", async () => {
  const files = {
    "a.xml": SHOP,
    "none.ts": "export const a = 1;",
    "throws.ts": 'throw new Error("not today");',
    "syntax.ts": "export default {{",
    "wrong.ts": MODEL.replace("x.id()", "x.string()"),
  };
  await inFolder(files, async (run) => {
    const cases = [
      ["none.ts", "Cannot load a model from none.ts: its default export is not a model"],
      ["throws.ts", "Cannot load a model from throws.ts: not today"],
      ["syntax.ts", "Cannot load a model from syntax.ts: "],
      ["wrong.ts", 'Cannot use the model in wrong.ts: Cannot use the field "buyer" of order'],
    ];
    for (const [name, start] of cases) {
      const { code, stderr } = await run("check", "a.xml", "--model", name);
      assertEquals([code, stderr.split("\n").length], [1, 2], stderr);
      assertStringIncludes(stderr, `graft: ${start}`);
    }
  });
});

Deno.test("--xsd also validates against a schema", async () => {
  const xsd =
    '<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="n" type="int"/></schema>';
  await inFolder({ "n.xsd": xsd, "a.xml": "<n>1</n>", "b.xml": "\n<n>x</n>" }, async (run) => {
    const { code, stdout } = await run("check", "a.xml", "b.xml", "--xsd", "n.xsd", "--json");
    const [a, b] = stdout.trimEnd().split("\n").map((line) => JSON.parse(line).issues);
    assertEquals([code, a, b[0].code, b[0].line], [1, [], "schema", 2]);
  });
});
