// Holds generated modules to the formatter, the linter and the compiler.

import { assertEquals } from "@std/assert";
import { CHECK } from "../type_check.ts";
import { projectWith, run } from "./modules.ts";

type Sources = Record<string, string>;

/** Requires modules to pass `deno fmt --check`, `deno lint` and `deno check`, as they come. */
export async function assertClean(sources: Sources): Promise<void> {
  await using folder = await projectWith(sources);
  for (const command of [["fmt", "--check"], ["lint"], CHECK]) {
    const args = [...command, ...Object.keys(sources)];
    const { code, stdout, stderr } = await run(Deno.execPath(), args, folder.path);
    assertEquals(code, 0, (stdout + stderr).slice(0, 6000));
  }
}

const makers: (() => Promise<Sources>)[] = [];
let areAllClean: Promise<boolean> | undefined;

async function assertAllClean(): Promise<void> {
  const all: Sources = {};
  for (const [i, make] of makers.entries()) {
    for (const [name, source] of Object.entries(await make())) all[`${i}/${name}`] = source;
  }
  await assertClean(all);
}

/**
 * Declares a test that `make` succeeds, and that the modules it gives pass `assertClean`.
 *
 * The compiler takes about 2 s to start, so the first such test checks the modules of all that are
 * loaded. If that fails, each checks its own, and so only those at fault fail.
 */
export function testClean(name: string, make: () => Promise<Sources>): void {
  makers.push(make);
  Deno.test(name, async () => {
    areAllClean ??= assertAllClean().then(() => true, () => false);
    if (!await areAllClean) await assertClean(await make());
  });
}
