// Copies into the package, with their licences, the dependencies that not every tool can load.

import { join } from "node:path";
import { run, write } from "./host.ts";

const LIBXML = "libxml2-wasm";

/** The licence files of each npm package that is copied, as seen from its main module. */
const LICENCES: Record<string, string[]> = {
  // It is an ES module only, which Node cannot require before 20.19 and 22.12.
  "character-entities": ["license"],
  // It awaits at its top level, which CommonJS cannot do and Vite 5 refuses.
  [LIBXML]: ["../LICENSE", "../LICENSE.libxml2"],
};

/**
 * On Node, libxml2 imports `node:module` to reach files, and Jest allows no `import()`. Graft gives
 * it no files, so these make it run everywhere as it does in a browser.
 */
const WITHOUT_NODE = {
  "globalThis.process": "undefined",
  "import.meta.url": '""',
  "import(": "Promise.reject(",
};

/** Deno's standard library is copied too, because npm cannot resolve it. */
export function isVendored(specifier: string): boolean {
  return specifier.startsWith("@std/") || Object.hasOwn(LICENCES, specifier);
}

/** The copy's path in the folder of ES modules. */
export function vendorPath(specifier: string): string {
  return `vendor/${specifier.replace("@", "").replace(/\W/g, "_")}.js`;
}

async function bundle(source: string, scratch: string): Promise<string> {
  const [entry, output] = [join(scratch, "entry.js"), join(scratch, "bundle.js")];
  write(entry, source);
  const flags = ["--config=deno.json", "--platform=browser", "--minify"];
  await run(Deno.execPath(), "bundle", ...flags, "-o", output, entry);
  return Deno.readTextFileSync(output);
}

/** Makes libxml2 the body of an async function, where it may await. */
async function bundleLibxml(scratch: string): Promise<string> {
  let body = await bundle(`import * as all from "${LIBXML}"; libraryExports = all;`, scratch);
  for (const [text, replacement] of Object.entries(WITHOUT_NODE)) {
    if (!body.includes(text)) throw new Error(`Cannot build: ${LIBXML} no longer has "${text}"`);
    body = body.replaceAll(text, replacement);
  }
  return `export async function start() {\nlet libraryExports;\n${body}return libraryExports;\n}\n`;
}

/** The expression that stands for `import(specifier)`, where `path` leads to the copy. */
export function dynamicImport(specifier: string, path: string): string {
  return `import("${path}")${specifier === LIBXML ? ".then(({ start }) => start())" : ""}`;
}

async function termsOf(specifier: string): Promise<string> {
  if (specifier.startsWith("@std/")) {
    const terms = Deno.readTextFileSync("LICENSE").replace(/^[^]*?(?=Permission)/, "");
    return `Copyright the Deno authors. MIT license.\n\n${terms}`;
  }
  // Deno tells where a package lies only once it has loaded it.
  await import(specifier);
  const main = import.meta.resolve(specifier);
  return LICENCES[specifier].map((file) => Deno.readTextFileSync(new URL(file, main))).join("\n");
}

/** Gives a dependency as one ES module. */
export async function vendor(specifier: string, scratch: string): Promise<string> {
  const code = specifier === LIBXML
    ? await bundleLibxml(scratch)
    : await bundle(`export * from "${specifier}";`, scratch);
  return `/*! ${specifier}\n\n${await termsOf(specifier)}*/\n${code}`;
}
