// The other tests call the command in their own process. These hold a real one to the same results.

import { assert, assertEquals } from "@std/assert";
import { ARGS, deno, graft, gzip, inFolder, SHOP } from "./run.ts";

const FILES = {
  "shop.xml": SHOP,
  "n.xsd":
    '<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="n" type="int"/></schema>',
  "m.ts": `import * as x from "@graft/xml";
    export default x.model("n", { value: x.text(x.integer()) });`,
};

const CASES: [line: string, code: number, input?: string | Uint8Array][] = [
  ["--help", 0],
  ["chekc shop.xml", 2],
  ["tree missing.xml", 1],
  ["check - --model m.ts --xsd n.xsd", 1, "<n>x</n>"],
  ["tree -", 0, await gzip(SHOP)],
  ["get shop.xml //@name", 0],
  ["set - //note é", 0, SHOP],
  ["add shop.xml /shop <a/>", 0],
  ["remove shop.xml //nothing", 1],
  ["graph shop.xml --format svg", 0],
  ["infer shop.xml", 0],
  ["to-json -", 0, `<a>${"<b>é</b>".repeat(20_000)}</a>`],
  ["from-csv -", 0, "a,b\n1,é\n"],
  ["from-csv -", 1, Uint8Array.of(0x61, 0x0a, 0x4d, 0x75, 0xf1, 0x6f, 0x7a, 0x0a)],
  ["generate n.xsd", 0],
  ["xsd m.ts", 0],
];

for (const [line, code, input] of CASES) {
  Deno.test(`graft ${line} exits with ${code} as a process, and prints the same`, async () => {
    await inFolder(FILES, async (_, folder) => {
      const result = await deno([...ARGS, ...line.split(" ")], folder, input);
      assertEquals(result.code, code, result.stderr);
      assert(result.stdout + result.stderr !== "");
      assertEquals(result, await graft(line.split(" "), input, folder));
    });
  });
}

Deno.test("a process writes -o into the folder that it runs in", async () => {
  await inFolder(FILES, async (run, folder) => {
    assertEquals((await deno([...ARGS, "tree", "shop.xml", "-o", "out.txt"], folder)).code, 0);
    const { stdout } = await run("tree", "shop.xml");
    assertEquals(await Deno.readTextFile(`${folder}/out.txt`), stdout);
  });
});
