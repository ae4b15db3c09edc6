// A model that was made through `require` works with functions that came through `import`.

import { assertEquals } from "@std/assert";
import config from "../../../deno.json" with { type: "json" };
import { CHECKOUT, npmProgram, run } from "../runtime/programs.ts";
import { checkModel } from "./basics.ts";

const DENO = Deno.execPath();

async function exportsOfEachEntry() {
  const entries = Object.entries(config.exports).filter(([name]) => name !== "./cli");
  const names = entries.map(async ([name, path]) => {
    return [name, Object.keys(await import(CHECKOUT + path))];
  });
  return Object.fromEntries(await Promise.all(names));
}

/** What ../package/one_copy/report.mjs must find. */
export const REPORT = {
  sharedExports: await exportsOfEachEntry(),
  isLinked: true,
  changes: 1,
  selected: ["b"],
  invalid: [true, "schema", 2],
};

export async function checkReport(command: string[], folder: string): Promise<void> {
  assertEquals(JSON.parse(await run(command, folder)), REPORT);
}

export async function checkOneCopy(t: Deno.TestContext, app: string): Promise<void> {
  const bun = [await npmProgram("bun"), "--no-install"];
  const runtimes = {
    Node: ["node"],
    "a Node that cannot require an ES module": ["node", "--no-experimental-require-module"],
    Deno: [DENO, "run", "-RWE"],
    Bun: bun,
  };
  for (const [name, runtime] of Object.entries(runtimes)) {
    await t.step(`import and require give one library on ${name}`, async () => {
      await checkReport([...runtime, "one_copy/print.mjs"], app);
    });
    await t.step(`graft takes a CommonJS model on ${name}`, async () => {
      const graft = [...runtime, name === "Deno" ? "npm:@graft/xml" : "node_modules/.bin/graft"];
      await checkModel(graft, "family.cjs", app);
      await checkModel(graft, "family_compiled.cjs", app);
    });
  }
}
