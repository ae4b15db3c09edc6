// Jest and Vitest, with no configuration.

import { assertEquals } from "@std/assert";
import { run } from "../runtime/programs.ts";
import { REPORT } from "./one_copy.ts";
import { tool, writeFiles } from "./project.ts";

/** Vitest reports in Jest's format. */
async function assertPasses(count: number, command: string[], folder: string): Promise<void> {
  const { numPassedTests, numTotalTests } = JSON.parse(await run(command, folder));
  assertEquals([numPassedTests, numTotalTests], [count, count]);
}

export async function checkTestRunners(t: Deno.TestContext, app: string): Promise<void> {
  await writeFiles(app, { "jest/package.json": {}, "one_copy/expected.json": REPORT });
  await t.step("it passes under Jest", async () => {
    const jest = [...tool(app, "jest/bin/jest.js"), "--json", `--cacheDirectory=${app}/.jest`];
    await assertPasses(4, jest, `${app}/jest`);
  });
  for (const name of ["vitest", "vitest2"]) {
    await t.step(`it passes under ${name}`, async () => {
      const vitest = [...tool(app, `${name}/vitest.mjs`), "run", "--reporter=json"];
      await assertPasses(1, vitest, `${app}/one_copy`);
    });
  }
}
