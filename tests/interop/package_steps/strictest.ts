// Generated modules, inferred modules and a Hono app, under the strictest flags of `tsc`.

import { assertEquals } from "@std/assert";
import { CHECKOUT, run } from "../runtime/programs.ts";
import { writeFiles } from "./project.ts";
import { compile, COMPILERS } from "./types.ts";

const STRICTEST = {
  module: "nodenext",
  erasableSyntaxOnly: true,
  exactOptionalPropertyTypes: true,
  isolatedModules: true,
  noFallthroughCasesInSwitch: true,
  noImplicitOverride: true,
  noImplicitReturns: true,
  noPropertyAccessFromIndexSignature: true,
  noUncheckedIndexedAccess: true,
  noUnusedLocals: true,
  noUnusedParameters: true,
  verbatimModuleSyntax: true,
};

/** TypeScript 5.7 lacks one of the flags. */
function flagsFor(compiler: string): object {
  return compiler === "typescript5" ? { ...STRICTEST, erasableSyntaxOnly: undefined } : STRICTEST;
}

const XSD = `${CHECKOUT}tests/promises/generated/shop.xsd`;
const MODULES = {
  "generated.ts": ["generate", XSD],
  "lean.ts": ["generate", XSD, "--lean"],
  "inferred.ts": ["infer", "good.xml"],
  "loose.ts": ["infer", "good.xml", "--loose"],
};

export async function checkStrictest(t: Deno.TestContext, app: string): Promise<void> {
  for (const [name, args] of Object.entries(MODULES)) {
    const source = await run(["node_modules/.bin/graft", ...args], app);
    await writeFiles(app, { [`modules/${name}`]: source });
  }
  for (const compiler of COMPILERS) {
    await t.step(
      `${compiler} takes generated and inferred modules under its strictest flags`,
      () =>
        compile(compiler, app, "modules", {
          files: Object.keys(MODULES),
          compilerOptions: flagsFor(compiler),
        }),
    );
  }

  await t.step("a Hono app validates JSON with standardSchema", async () => {
    for (const compiler of COMPILERS) {
      await compile(compiler, app, "hono", {
        files: ["app.ts"],
        compilerOptions: flagsFor(compiler),
      });
    }
    const bodies = [
      { lead: 1, users: [{ id: 1, mail: "m" }] },
      { lead: 2, users: [{ id: 1, mail: "m" }, { id: "two", phone: "p" }] },
      { lead: 1, users: [{ id: 1, mail: "m", phone: "p" }] },
    ];
    const printed = await run([
      "node",
      "hono/requests.mjs",
      ...bodies.map((one) => JSON.stringify(one)),
    ], app);
    assertEquals(JSON.parse(printed), [
      ["lead"],
      [200, { isLinked: true, xml: '<team lead="1"><user id="1" mail="m"/></team>' }],
      [400, [["dangling-reference", ["lead"]], ["invalid-value", ["users", 1, "id"]]]],
      [400, [["invalid-value", ["users", 0]]]],
    ]);
  });
}
