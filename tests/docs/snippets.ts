// Finds the code in the manual, and checks what it prints.
//
// - A `ts` block is a program. If its first line is a comment such as `// family.ts`, the blocks
//   below it can import it by that name.
// - A block that is opened as "```xml family.xml" is a file that the blocks below it can read.
// - A block that is opened as "```sh run" holds `graft` commands.
// - A row of a table whose header is in `rows.ts` can use what the last program above it declares.

import { assert, assertEquals } from "@std/assert";
import { CLAIMS, IMPORTS } from "./rows.ts";

export const ROOT = `${import.meta.dirname}/../..`;
export const GUIDE = "docs/mapping.md";

export interface Snippet {
  /** The page and line, as `docs/mapping.md:12`. */
  place: string;
  /** The file to save it as. Commands have none. */
  name?: string;
  source: string;
  /** The files that its page has shown so far, by name. */
  files: Record<string, string>;
}

export function pages(): string[] {
  return ["", "docs/"].flatMap((folder) =>
    Array.from(Deno.readDirSync(`${ROOT}/${folder}`), ({ name }) => folder + name)
  ).filter((page) => page.endsWith(".md")).sort();
}

export function readPage(page: string): string {
  return Deno.readTextFileSync(`${ROOT}/${page}`).replaceAll("\r\n", "\n");
}

function cellsOf(row: string): string[] {
  return row.split(/(?<!\\)\|/).slice(1, -1)
    .map((cell) => cell.trim().replace(/^`(.*)`$/, "$1").replaceAll("\\|", "|"));
}

export function snippetsOf(page: string, markdown = readPage(page)): Snippet[] {
  const snippets: Snippet[] = [];
  const blocksAndTables = /^([ >]*)(`{3,})(\w*) *(.*)\n([^]*?)^\1\2\s*?$|(?:^\|.*\n)+/gm;
  let scope = "";
  let files: Record<string, string> = {};
  const add = (line: number, source: string, name = `line_${line}.ts`) =>
    snippets.push({ place: `${page}:${line}`, name, source, files });
  for (const match of markdown.matchAll(blocksAndTables)) {
    const [whole, margin, fence, language, label, body] = match;
    const line = markdown.slice(0, match.index).split("\n").length;
    if (language === "ts" || language === "typescript") {
      scope = body.replace(new RegExp(`^[ >]{0,${margin.length}}`, "gm"), "");
      // The padding makes an error's line number that of the page.
      add(line, "\n".repeat(line) + scope, scope.match(/^\/\/ (\w+\.ts)\n/)?.[1]);
    } else if (language === "sh") {
      if (label === "run") snippets.push({ place: `${page}:${line}`, source: body, files });
    } else if (label) files = { ...files, [label]: body };
    else if (fence === undefined) {
      const [header, , ...rows] = whole.trimEnd().split("\n").map(cellsOf);
      const claim = CLAIMS[header.join(" | ")];
      assert(claim || page !== GUIDE, `${page}:${line}: no check is known for this table`);
      rows.forEach((cells, i) =>
        claim && add(line + 2 + i, `${scope}${IMPORTS}\n{${claim(...cells)}}`)
      );
    }
  }
  return snippets;
}

/** Writes the snippet, and the files that it may read, into a folder. */
export function saveIn(folder: string, { name, source, files }: Snippet): void {
  for (const [file, text] of Object.entries(name ? { ...files, [name]: source } : files)) {
    Deno.writeTextFileSync(`${folder}/${file}`, text);
  }
}

/** Checks that what was printed stands in the comments, and that no `console.log` claims more. */
export function checkOutput(source: string, printed: string[]): void {
  const comments = source.split("\n").flatMap((line) => {
    const [, code, text] = line.match(/^(\s*|.*?; )(?:\/\/|#) ?(.*)$/) ?? [];
    return text === undefined ? [] : [{ text, isClaim: code.includes("console.log(") }];
  });
  const left = printed.flatMap((text) => text.replace(/\n$/, "").split(/\r?\n/));
  for (const { text, isClaim } of comments) {
    if (text === left[0]?.trimEnd()) left.shift();
    else if (isClaim) assertEquals(left[0], text);
  }
  assertEquals(left, [], "These lines are printed, but no comment shows them");
}
