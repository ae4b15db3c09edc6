// Builds dist/, the JavaScript and declarations that the npm package ships.
//
// A model works only with the copy of the library that made it. The package has two, ES modules and
// CommonJS, and `npm/manifest.ts` and `npm/entries.ts` see to it that a program gets one.

import { join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import config from "../deno.json" with { type: "json" };
import { writeCommonJs } from "./npm/commonjs.ts";
import { writeEntry, writeEntryTypes } from "./npm/entries.ts";
import { filesIn, run, specifierOf, write } from "./npm/host.ts";
import { BIN, checkManifest, COMMONJS, ENTRIES, ESM, RUN } from "./npm/manifest.ts";
import { dynamicImport, isVendored, vendor, vendorPath } from "./npm/vendor.ts";

/** `from "..."`, except in a JSDoc example. */
const STATIC_IMPORT = /(?<=^(?! *\* ).*\bfrom )"([^"]+)";$/gm;
const DYNAMIC_IMPORT = /\bimport\("([^"]+)"\)/g;
const CONFIG_IMPORT = /import (\w+) from "[./]+\/deno\.json" with \{[^}]*\};/g;

/** Gives the folder in which `deno pack` left the source as JavaScript and declarations. */
async function transpile(scratch: string): Promise<string> {
  const tarball = join(scratch, "packed.tgz");
  await run(Deno.execPath(), "pack", "--allow-dirty", "--no-source-maps", "-o", tarball);
  await run("tar", "-xzf", tarball, "-C", scratch);
  return join(scratch, "package");
}

async function writeModules(packed: string, scratch: string): Promise<void> {
  const vendored = new Set<string>();
  for (const file of filesIn(packed)) {
    if (!file.endsWith(".js")) continue;
    const target = join(ESM, relative(packed, file));
    const copyOf = (specifier: string): string => {
      vendored.add(specifier);
      return specifierOf(join(ESM, vendorPath(specifier)), target);
    };
    const text = Deno.readTextFileSync(file)
      .replace(CONFIG_IMPORT, `const $1 = ${JSON.stringify({ version: config.version })};`)
      .replace(STATIC_IMPORT, (all, name: string) => isVendored(name) ? `"${copyOf(name)}";` : all)
      .replace(
        DYNAMIC_IMPORT,
        (all, name: string) => isVendored(name) ? dynamicImport(name, copyOf(name)) : all,
      );
    write(target, text);
  }
  for (const specifier of vendored) {
    write(join(ESM, vendorPath(specifier)), await vendor(specifier, scratch));
  }
}

function writeBin(): void {
  const text = Deno.readTextFileSync(BIN)
    .replace(`"${specifierOf(`${ESM}/${RUN.stem}.js`, BIN)}"`, `"${RUN.name}"`);
  write(BIN, `#!/usr/bin/env node\n${text}`);
}

function writeDeclarations(packed: string): void {
  for (const file of filesIn(packed)) {
    if (!file.endsWith(".d.ts")) continue;
    write(join(COMMONJS, relative(packed, file)), Deno.readTextFileSync(file));
  }
  ENTRIES.forEach(writeEntryTypes);
  write(BIN.replace(/js$/, "d.ts"), "export {};\n");
}

async function build(scratch: string): Promise<void> {
  const packed = await transpile(scratch);
  checkManifest(JSON.parse(Deno.readTextFileSync(join(packed, "package.json"))));
  Deno.mkdirSync(ESM, { recursive: true });
  Deno.removeSync(ESM, { recursive: true });
  await writeModules(packed, scratch);
  for (const [stem, names] of await writeCommonJs([...ENTRIES, RUN.stem])) writeEntry(stem, names);
  writeBin();
  writeDeclarations(packed);
}

Deno.chdir(fileURLToPath(new URL("..", import.meta.url)));
const scratch = Deno.makeTempDirSync();
try {
  await build(scratch);
} finally {
  Deno.removeSync(scratch, { recursive: true });
}
