// Holds generated and inferred modules to the strictest flags of `tsc`.

import { assert, assertEquals } from "@std/assert";
import { HELPERS } from "../../src/codegen/helpers.ts";
import { graft } from "../cli/run.ts";
import { bpmn, realSchemas } from "./real_schemas.ts";
import { emptyFolder, run } from "./runtime/programs.ts";
import { FLAGS, installCompilers } from "./runtime/tsc.ts";
import { dataPath } from "./shared_data.ts";

const STRICTEST = `noUnusedLocals noUnusedParameters noUncheckedIndexedAccess
  noPropertyAccessFromIndexSignature noImplicitOverride noImplicitReturns verbatimModuleSyntax
  erasableSyntaxOnly declaration exactOptionalPropertyTypes`.split(/\s+/).map((one) => `--${one}`);

function filesIn(folder: string): string[] {
  return [...Deno.readDirSync(folder)].flatMap(({ name, isDirectory }) =>
    isDirectory ? filesIn(`${folder}/${name}`) : /\.(tsv|cs)$/.test(name) ? [] : `${folder}/${name}`
  );
}

Deno.test("generated and inferred modules pass the strictest flags of tsc", async (t) => {
  await using app = await emptyFolder();
  await using schemas = await bpmn();
  const { path } = app;
  const compilers = await installCompilers(path);

  const samples = [
    ...filesIn(dataPath("files")),
    ...filesIn(dataPath("dotnet")),
    "/usr/share/doc/gramps/example/gramps/example.gramps",
  ];
  assert(samples.length > 30);
  const commands = [
    ...Object.values(realSchemas(schemas)).flatMap(([xsd, flags]) => [
      ["generate", xsd, ...flags],
      ["generate", xsd, ...flags, "--lean"],
    ]),
    ...samples.map((sample) => ["infer", sample]),
  ];
  for (const [i, command] of commands.entries()) {
    const { code, stderr } = await graft([...command, "-o", `m${i}.ts`], "", path);
    assertEquals(code, 0, stderr);
  }
  // No real schema needs all the functions that a module may carry.
  const helpers = Object.entries(HELPERS).map(([name, print]) => `${print(name)}\nvoid ${name};`);
  await Deno.writeTextFile(
    `${path}/helpers.ts`,
    ['import * as x from "@graft/xml";', ...helpers].join("\n"),
  );

  const files = ["helpers.ts", ...commands.map((_, i) => `m${i}.ts`)];
  for (const [version, tsc] of Object.entries(compilers)) {
    await t.step(version, async () => {
      // That flag came with TypeScript 5.8.
      const isKnown = (flag: string) =>
        flag !== "--erasableSyntaxOnly" || !/^5\.[0-7]$/.test(version);
      const flags = [...FLAGS, ...STRICTEST.filter(isKnown), "--emitDeclarationOnly"];
      assertEquals(await run([tsc, ...flags, "--outDir", version, ...files], path), "");
    });
  }
});
