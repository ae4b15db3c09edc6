// Runs and type-checks the code of the README and docs/, and follows their links.
// `deno test -A tests/docs_test.ts -- docs/mapping.md` runs one page.

import { assert, assertEquals, assertThrows } from "@std/assert";
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { format } from "node:util";
import { IMPORTS } from "./docs/rows.ts";
import {
  checkOutput,
  GUIDE,
  pages,
  readPage,
  ROOT,
  saveIn,
  type Snippet,
  snippetsOf,
} from "./docs/snippets.ts";

async function run(program: string, args: string[], cwd?: string): Promise<string> {
  const env = { NO_COLOR: "1", DENO: Deno.execPath(), ROOT };
  const { success, stdout, stderr } = await new Deno.Command(program, { args, cwd, env }).output();
  assert(success, new TextDecoder().decode(stderr));
  return new TextDecoder().decode(stdout);
}

async function runCommands({ source }: Snippet, folder: string): Promise<void> {
  const graft = 'graft() { "$DENO" run -qRWE -c "$ROOT/deno.json" "$ROOT/src/cli/main.ts" "$@"; }';
  const printed = await run("bash", ["-ec", `${graft}\n${source}`], folder);
  checkOutput(source, printed ? [printed] : []);
}

async function runProgram({ name, source }: Snippet, folder: string): Promise<void> {
  const [start, { log }] = [Deno.cwd(), console];
  const printed: string[] = [];
  try {
    Deno.chdir(folder);
    console.log = (...values) => printed.push(format(...values));
    await import(pathToFileURL(`${folder}/${name}`).href);
  } finally {
    console.log = log;
    Deno.chdir(start);
  }
  checkOutput(source, printed);
}

Deno.test("a snippet must show what it prints", () => {
  checkOutput("// Why.\nconsole.log(a); // 1\nconsole.log(b);\n// <a>\n//   <b/>", [
    "1",
    "<a>\n  <b/>",
  ]);
  assertThrows(() => checkOutput("console.log(a); // 2", ["1"]));
  assertThrows(() => checkOutput("console.log(a);\n// 2", ["1"]));
  assertThrows(() => checkOutput("if (no) console.log(a); // 2", []));
});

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
  const chosen = pages().filter((page) => Deno.args.includes(page));
  const top = await Deno.makeTempDir();
  const programs: string[] = [];
  try {
    for (const page of chosen.length > 0 ? chosen : pages()) {
      const folder = `${top}/${page.replace(/\W/g, "_")}`;
      Deno.mkdirSync(folder);
      for (const snippet of snippetsOf(page)) {
        saveIn(folder, snippet);
        if (snippet.name) programs.push(`${folder}/${snippet.name}`);
        await t.step(
          snippet.place,
          () => (snippet.name ? runProgram : runCommands)(snippet, folder),
        );
      }
    }
    assert(programs.length > 0);
    await t.step("every program type-checks", async () => {
      await run(Deno.execPath(), [
        "check",
        "--quiet",
        "--config",
        `${ROOT}/deno.json`,
        ...programs,
      ]);
    });
  } finally {
    await Deno.remove(top, { recursive: true });
  }
});

Deno.test("every link in the manual leads to a file, and to a heading that it has", () => {
  const prose = (page: string) => readPage(page).replace(/^ *```[^]*?^ *```/gm, "");
  const anchors = (page: string) =>
    prose(page).match(/(?<=^#+ ).*/gm)!.map((title) =>
      title.toLowerCase().replace(/[^\w -]/g, "").replaceAll(" ", "-")
    );
  const dead = pages().flatMap((page) =>
    Array.from(prose(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g))
      .filter(([, path, anchor]) => {
        const target = path ? join(dirname(page), path) : page;
        return !existsSync(`${ROOT}/${target}`) || anchor && !anchors(target).includes(anchor);
      })
      .map(([link]) => `${page}: ${link}`)
  );
  assertEquals(dead, []);
});
