// Type-checks and runs every `ts` block of the README and docs/, and every row of the mapping guide.

import { assert, assertEquals } from "@std/assert";
import { pathToFileURL } from "node:url";

const ROOT = `${import.meta.dirname}/..`;
const GUIDE = "docs/mapping.md";

interface Snippet {
  /** The page and line, as `docs/mapping.md:12`. */
  place: string;
  source: string;
}

const IMPORTS = `
import * as graft from "@graft/xml";
import * as check from "@std/assert";`;

const bothWays = (xml: string, model: string, value: string, written = xml) => `
const row = ${model};
const expected: graft.Infer<typeof row> = ${value};
const read = graft.deserialize(row, ${JSON.stringify(xml)});
check.assertEquals(read, expected);
for (const value of [expected, read]) {
  check.assertEquals(graft.serialize(row, value, { declaration: false }), ${
  JSON.stringify(written)
});
}`;

const refused = (xml: string, model: string, message: string) => `
const error: graft.XmlError = check.assertThrows(
  () => graft.deserialize(${model}, ${JSON.stringify(xml)}),
  graft.XmlError,
);
check.assertEquals(error.issues.map(({ message }) => message), [${JSON.stringify(message)}]);`;

const withFields = (fields: string) => `graft.model("r", { ${fields} })`;
const withType = (type: string) => withFields(`v: graft.attribute("v", ${type})`);
const holding = (text: string) => `<r v="${text}"/>`;

/** What a row of the guide claims, as code, by the header of its table. */
const CLAIMS: Record<string, (...cells: string[]) => string> = {
  "XML | Fields | Value": (xml, fields, value) => bothWays(xml, withFields(fields), value),
  "XML | Fields | Value | Written as": (xml, fields, value, written) =>
    bothWays(xml, withFields(fields), value, written),
  "XML | Fields | Error": (xml, fields, message) => refused(xml, withFields(fields), message),
  "XML | Model | Value": bothWays,
  "Text | Type | Value | Written as": (text, type, value, written) =>
    bothWays(holding(text), withType(type), `{ v: ${value} }`, holding(written)),
  "Text | Type | Error": (text, type, message) => refused(holding(text), withType(type), message),
  "XML | Tree": (xml, tree) =>
    `check.assertEquals(graft.stringifyTree(${tree}), ${JSON.stringify(xml)});`,
};

function cellsOf(row: string): string[] {
  return row.split(/(?<!\\)\|/).slice(1, -1)
    .map((cell) => cell.trim().replace(/^`(.*)`$/, "$1").replaceAll("\\|", "|"));
}

/** A row of the guide can use what the last block above it declares. */
function snippetsOf(page: string, markdown: string): Snippet[] {
  const snippets: Snippet[] = [];
  const lineAt = (offset: number) => markdown.slice(0, offset).split("\n").length;
  const blocksAndTables = /^([ >]*)(`{3,})(\w*).*\n([^]*?)^\1\2\s*?$|(?:^\|.*\n)+/gm;
  let scope = "";
  for (const match of markdown.matchAll(blocksAndTables)) {
    const [whole, margin, fence, language, body] = match;
    const line = lineAt(match.index);
    if (language === "ts" || language === "typescript") {
      scope = body.replace(new RegExp(`^[ >]{0,${margin.length}}`, "gm"), "");
      // The padding makes an error's line number that of the page.
      snippets.push({ place: `${page}:${line}`, source: "\n".repeat(line) + scope });
    } else if (fence === undefined && page === GUIDE) {
      const [header, , ...rows] = whole.trimEnd().split("\n").map(cellsOf);
      const claim = CLAIMS[header.join(" | ")];
      assert(claim, `${page}:${line}: no check is known for a table with this header`);
      rows.forEach((cells, i) =>
        snippets.push({
          place: `${page}:${line + 2 + i}`,
          source: `${scope}${IMPORTS}\n{${claim(...cells)}}`,
        })
      );
    }
  }
  return snippets;
}

Deno.test("snippets are found in lists, in quotes and in the guide's tables", () => {
  const markdown =
    "```sh\nls\n```\n- a\n  ```ts\n  one;\n  ```\n\n> ```ts ignore\n> two;\n> ```\n" +
    "\n| XML | Tree |\n| - | - |\n| `<a/>` | `b \\|\\| c` |\n";
  assertEquals(
    snippetsOf(GUIDE, markdown).map(({ place, source }) => [place, source.trim()]),
    [
      [`${GUIDE}:5`, "one;"],
      [`${GUIDE}:9`, "two;"],
      [
        `${GUIDE}:15`,
        `two;\n${IMPORTS}\n{check.assertEquals(graft.stringifyTree(b || c), "<a/>");}`,
      ],
    ],
  );
});

Deno.test("the manual's code compiles and does what it says", async (t) => {
  const pages = ["", "docs/"].flatMap((folder) =>
    Array.from(Deno.readDirSync(`${ROOT}/${folder}`), ({ name }) => folder + name)
  ).filter((page) => /^(README|docs\/.*)\.md$/.test(page));
  const snippets = pages.sort().flatMap((page) =>
    snippetsOf(page, Deno.readTextFileSync(`${ROOT}/${page}`).replaceAll("\r\n", "\n"))
  );
  assert(snippets.length > 0);

  const folder = await Deno.makeTempDir();
  const fileOf = ({ place }: Snippet) => `${folder}/${place.replace(/\W/g, "_")}.ts`;
  try {
    for (const snippet of snippets) Deno.writeTextFileSync(fileOf(snippet), snippet.source);
    await t.step("every snippet type-checks", async () => {
      const { success, stderr } = await new Deno.Command(Deno.execPath(), {
        args: ["check", "--quiet", "--config", `${ROOT}/deno.json`, ...snippets.map(fileOf)],
      }).output();
      assert(success, new TextDecoder().decode(stderr));
    });
    for (const snippet of snippets) {
      await t.step(snippet.place, () => import(pathToFileURL(fileOf(snippet)).href));
    }
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
});
