import { assertEquals, assertStringIncludes } from "@std/assert";
import { inFolder, SHOP } from "./run.ts";

const schema = (content: string) =>
  `<schema xmlns="http://www.w3.org/2001/XMLSchema">${content}</schema>`;
const FILES = {
  "f.xml": SHOP,
  "f.csv": "a,b\n1,2\n",
  "f.xsd": schema('<include schemaLocation="part.xsd"/>'),
  "part.xsd": schema('<element name="n" type="int"/>'),
  "f.ts": 'import * as x from "@graft/xml";\nexport default x.model("n", {});',
};
const LINES = [
  ...["infer", "tree", "graph", "to-json"].map((command) => [`${command} f.xml`, "f.xml"]),
  ["get f.xml //note", "f.xml"],
  ["set f.xml //note x", "f.xml"],
  ["from-csv f.csv", "f.csv"],
  ["generate f.xsd", "f.xsd"],
  ["generate f.xsd", "part.xsd"],
  ["xsd f.ts", "f.ts"],
];

Deno.test("no command writes over its input, by any name or link", () =>
  inFolder(FILES, async (run, folder) => {
    for (const [i, [line, input]] of LINES.entries()) {
      const names = [input, `./${input}`, `${folder}/${input}`, `hard${i}`];
      await Deno.link(`${folder}/${input}`, `${folder}/hard${i}`);
      if (Deno.build.os !== "windows") {
        await Deno.symlink(input, `${folder}/soft${i}`);
        names.push(`soft${i}`);
      }
      for (const name of names) {
        const { code, stderr } = await run(...line.split(" "), "-o", name);
        assertStringIncludes(stderr, `that would destroy the input ${input}`);
        assertEquals(code, 2);
      }
    }
    for (const [name, text] of Object.entries(FILES)) {
      assertEquals(await Deno.readTextFile(`${folder}/${name}`), text);
    }
  }));
