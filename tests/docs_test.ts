// Runs and type-checks the code of the README and docs/, and follows their links.
// `deno test -A tests/docs_test.ts -- docs/mapping.md` runs one page.

import { assert, assertEquals, assertThrows } from "@std/assert";
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { IMPORTS } from "./docs/rows.ts";
import type { Outcome } from "./docs/run_snippets.ts";
import { checkOutput, GUIDE, pages, readPage, ROOT, snippetsOf } from "./docs/snippets.ts";
import { CHECK } from "./type_check.ts";

async function deno(command: string[], args: string[]): Promise<void> {
  const { success, stderr } = await new Deno.Command(Deno.execPath(), {
    args: [...command, "--quiet", "--config", `${ROOT}/deno.json`, ...args],
    env: { NO_COLOR: "1" },
  }).output();
  assert(success, new TextDecoder().decode(stderr));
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
  try {
    const [runner, report] = [`${ROOT}/tests/docs/run_snippets.ts`, `${top}/outcomes.json`];
    await deno(["run", "-A"], [runner, top, report, ...chosen.length > 0 ? chosen : pages()]);
    const outcomes: Outcome[] = JSON.parse(await Deno.readTextFile(report));
    for (const { place, failure } of outcomes) {
      await t.step(place, () => assert(failure === undefined, failure));
    }
    const programs = outcomes.flatMap(({ program }) => program ?? []);
    assert(programs.length > 0);
    await t.step("every program type-checks", () => deno(CHECK, programs));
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
