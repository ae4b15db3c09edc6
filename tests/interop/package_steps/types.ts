// The declarations, under the oldest and the newest `tsc` and each way of finding a package.

import { assertEquals } from "@std/assert";
import { run } from "../runtime/programs.ts";
import { tool, writeFiles } from "./project.ts";

export const COMPILERS = ["typescript5", "typescript"];

/** Compiles files of a folder in the project, and throws with the messages if there are any. */
export async function compile(
  compiler: string,
  app: string,
  folder: string,
  config: { files: string[]; compilerOptions: object },
): Promise<void> {
  const compilerOptions = {
    strict: true,
    target: "es2022",
    // The tools' own declarations are no part of the test.
    types: [],
    skipDefaultLibCheck: true,
    declaration: true,
    outDir: "out",
    ...config.compilerOptions,
  };
  await writeFiles(`${app}/${folder}`, { "tsconfig.json": { ...config, compilerOptions } });
  await run(tool(app, `${compiler}/bin/tsc`), `${app}/${folder}`);
}

export async function checkTypes(t: Deno.TestContext, app: string): Promise<void> {
  for (const compiler of COMPILERS) {
    const build = (module: string, file: string) =>
      compile(compiler, app, "types", { files: [file], compilerOptions: { module } });
    await t.step(`${compiler} finds every entry point under module: commonjs`, async () => {
      await build("commonjs", "model.cts");
      const graft = ["node_modules/.bin/graft", "check", "-", "--model", "types/out/model.cjs"];
      await run(["sh", "-c", `echo '<table><row count="1"/></table>' | ${graft.join(" ")}`], app);
    });
    for (const module of ["node16", "preserve"]) {
      await t.step(
        `${compiler} gives .cts and .mts one Model under module: ${module}`,
        async () => {
          await build(module, "program.mts");
          if (module === "preserve") return;
          const printed = await run(["node", "types/out/program.mjs"], app);
          assertEquals(printed, '<list><row count="1"/></list>\n');
        },
      );
    }
  }
}
