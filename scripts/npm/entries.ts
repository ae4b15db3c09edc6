// Writes the small files that `exports` leads to, beside the ES module of each entry point.

import { basename } from "node:path";
import { specifierOf, write } from "./host.ts";
import { COMMONJS, ESM } from "./manifest.ts";

/**
 * Conditions alone cannot keep a program to one copy. Deno leaves out `deno` when it requires, and
 * Jest with jsdom has the same conditions as a bundler that lacks `module`. So the file for
 * `require` looks at what runs it, and the file for Node's `import` follows its choice.
 */
export function writeEntry(stem: string, exports: string[]): void {
  const [path, sibling] = [`${ESM}/${stem}`, `./${basename(stem)}`];
  write(
    `${path}.cjs`,
    `// Node and Jest get CommonJS. Deno and bundlers get the ES module, as they do for an import.
module.exports = module.paths && typeof Deno === "undefined"
  ? require("${specifierOf(`${COMMONJS}/${stem}.js`, path)}")
  : require("${sibling}.js");
`,
  );
  write(
    `${path}.mjs`,
    `import entry from "${sibling}.cjs";\nexport const { ${exports.join(", ")} } = entry;\n`,
  );
}

/** Each type is declared once, as CommonJS, which both kinds of module can import. */
export function writeEntryTypes(stem: string): void {
  const path = `${ESM}/${stem}`;
  for (const extension of ["d.ts", "d.cts", "d.mts"]) {
    write(
      `${path}.${extension}`,
      `export * from "${specifierOf(`${COMMONJS}/${stem}.js`, path)}";\n`,
    );
  }
}
