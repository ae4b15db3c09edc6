// Says which file of the package each tool gets, and holds package.json to that.

import config from "../../deno.json" with { type: "json" };
import manifest from "../../package.json" with { type: "json" };
import { isVendored } from "./vendor.ts";

export const ESM = "./dist";
export const COMMONJS = "./dist/cjs";

const { "./cli": command, ...library } = config.exports;

/** A module's path in either folder, without its extension. */
function stemOf(source: string): string {
  return source.slice("./".length, -".ts".length);
}

export const ENTRIES: string[] = Object.values(library).map(stemOf);
export const BIN = `${ESM}/${stemOf(command)}.js`;
/** All that the command's first file imports. It must come from the copy that a model imports. */
export const RUN = { name: "#run", stem: "src/cli/run" };

/** A tool takes the first condition that it knows. `entries.ts` writes the .cjs and .mjs files. */
function conditionsOf(stem: string): object {
  const path = `${ESM}/${stem}`;
  return {
    // Bundlers, Deno and Bun can all require an ES module. Vitest on Vite 5 resolves an import as a
    // bundler does, but leaves `require` to Node, so it needs Node's file.
    module: { node: { development: `${path}.mjs`, default: `${path}.js` }, default: `${path}.js` },
    deno: `${path}.js`,
    bun: `${path}.js`,
    require: `${path}.cjs`,
    node: `${path}.mjs`,
    default: `${path}.js`,
  };
}

/** Stops the build if package.json has fallen behind deno.json, as `deno pack` read it. */
export function checkManifest(packed: { dependencies?: Record<string, string> }): void {
  const entries = Object.entries(library).map(([name, source]) => [name, stemOf(source)]);
  const dependencies = Object.entries(packed.dependencies ?? {})
    .filter(([name]) => name !== "deno-std" && !name.includes("std__") && !isVendored(name))
    .map(([name, range]) => [name, range.replace("^", "")])
    .sort();
  const expected = {
    version: config.version,
    exports: {
      ...Object.fromEntries(entries.map(([name, stem]) => [name, conditionsOf(stem)])),
      "./cli": BIN,
    },
    imports: { [RUN.name]: conditionsOf(RUN.stem) },
    // TypeScript 5 reads no `exports` under `module: commonjs`.
    typesVersions: {
      "*": Object.fromEntries(
        entries.filter(([name]) => name !== ".")
          .map(([name, stem]) => [name.slice("./".length), [`${COMMONJS}/${stem}.d.ts`]]),
      ),
    },
    dependencies: Object.fromEntries(dependencies),
  };
  for (const [key, value] of Object.entries(expected)) {
    // Conditions are tried in their order, so the order counts.
    if (JSON.stringify(value) !== JSON.stringify(manifest[key as keyof typeof manifest])) {
      throw new Error(`Cannot build: set "${key}" in package.json to ${JSON.stringify(value)}`);
    }
  }
}
