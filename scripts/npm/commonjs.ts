// Makes the copy of the library that Node and Jest run, which is CommonJS.

import { isAbsolute } from "node:path";
import { rollup } from "@rollup/wasm-node";
import { write } from "./host.ts";
import { COMMONJS, ESM } from "./manifest.ts";

/**
 * Converts the ES modules that these entry points reach, so that what they share exists once. Gives
 * the names that each exports.
 */
export async function writeCommonJs(stems: string[]): Promise<Map<string, string[]>> {
  const build = await rollup({
    input: Object.fromEntries(stems.map((stem) => [stem, `${ESM}/${stem}.js`])),
    external: (specifier) => !specifier.startsWith(".") && !isAbsolute(specifier),
    treeshake: false,
    onwarn(warning) {
      if (warning.code !== "CIRCULAR_DEPENDENCY") throw new Error(`Cannot build: ${warning}`);
    },
  });
  const { output } = await build.generate({
    format: "cjs",
    generatedCode: "es2015",
    chunkFileNames: "chunks/[name].js",
  });
  write(`${COMMONJS}/package.json`, '{ "type": "commonjs" }\n');
  const exports = new Map<string, string[]>();
  for (const chunk of output) {
    if (chunk.type !== "chunk") continue;
    write(`${COMMONJS}/${chunk.fileName}`, chunk.code);
    if (chunk.isEntry) exports.set(chunk.name, chunk.exports);
  }
  return exports;
}
