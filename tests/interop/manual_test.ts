// Follows the README and the tutorial as a newcomer does: in a clone, and from empty folders beside it.

import { assert, assertEquals } from "@std/assert";
import { existsSync } from "node:fs";
import { checkOutput, readPage, saveIn, type Snippet, snippetsOf } from "../docs/snippets.ts";
import { copyCheckout } from "./checkout.ts";
import { emptyFolder, run } from "./runtime/programs.ts";

const README = readPage("README.md");
const TUTORIAL = readPage("docs/tutorial.md");
const RECIPES = [
  "Send JSON to a client",
  "Work with several files",
  "Edit a config file",
  "Build an invoice from a schema",
];

/** A folder that holds the checkout's files as `graft`. */
async function besideAClone() {
  const folder = await emptyFolder();
  await copyCheckout(`${folder.path}/graft`);
  return folder;
}

function shell(script: string, cwd: string) {
  const deno = `deno() { "${Deno.execPath()}" "$@"; }`;
  return run(["bash", "-O", "expand_aliases", "-ec", `${deno}\n${script}`], cwd);
}

function commandsIn(page: string): string[] {
  return page.match(/(?<=^```sh\n)[^]*?(?=^```)/gm)!;
}

function aliasFor(place: string): string {
  return README.match(new RegExp(`^\\| In ${place} +\\| \`(.*)\``, "m"))![1];
}

function recipe(title: string): Snippet[] {
  const section = readPage("docs/recipes.md").split(/^## /m).find((text) => text.startsWith(title));
  return snippetsOf(title, section!);
}

async function follow(
  t: Deno.TestContext,
  snippets: Snippet[],
  folder: string,
  runner: string,
  alias: string,
) {
  assert(snippets.length > 0);
  for (const snippet of snippets) {
    await t.step(snippet.place, async () => {
      saveIn(folder, snippet);
      const script = snippet.name ? `${runner} ${snippet.name}` : `${alias}\n${snippet.source}`;
      const printed = await shell(script, folder);
      checkOutput(snippet.source, printed ? [printed] : []);
    });
  }
}

const SETUPS = [
  { name: "Deno", runner: "deno run -RW", place: "a Deno project" },
  { name: "Node", runner: "npx tsx", place: "an npm project" },
];

SETUPS.forEach(({ name, runner, place }, index) => {
  Deno.test(`on ${name}, the tutorial, the README and some recipes run as written`, async (t) => {
    await using top = await besideAClone();
    await shell(commandsIn(TUTORIAL)[index], top.path);
    assert(TUTORIAL.includes(`\`${runner} NAME\``));
    const project = `${top.path}/family`;
    const snippets = [
      ...snippetsOf("docs/tutorial.md"),
      ...snippetsOf("README.md"),
      ...RECIPES.flatMap(recipe),
    ];
    await follow(t, snippets, project, runner, aliasFor(place));
    if (name === "Deno") return;
    await t.step("the README's links lead somewhere in the npm package", () => {
      const links = README.match(/(?<=\]\()(?!https?:)[^)#]+/g)!;
      assertEquals(
        links.filter((link) => !existsSync(`${project}/node_modules/@graft/xml/${link}`)),
        [],
      );
    });
  });
});

Deno.test("in a clone, the README's programs and commands run as written", async (t) => {
  await using top = await besideAClone();
  const clone = `${top.path}/graft`;
  const [demo, test] = commandsIn(README)[0].trim().split("\n");
  assert((await shell(demo, clone)).includes("+    <Member"));
  // `.ci/run` runs the whole suite with this very command.
  assert(Deno.readTextFileSync(`${clone}/.ci/run`).includes(`tests ${test}\n`));
  await follow(t, snippetsOf("README.md"), clone, "npx -y deno@2 run", aliasFor("a clone"));
});
