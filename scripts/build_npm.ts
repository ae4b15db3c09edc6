// Builds dist/, the JavaScript and declarations that the npm package ships.
//
// The command is not bundled: a model that it loads imports the library, and both must get the
// same copy.

import { dirname, join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import config from "../deno.json" with { type: "json" };
import manifest from "../package.json" with { type: "json" };

/** `from "@std/..."`, except in a JSDoc example. */
const STD_IMPORT = /^((?! *\* ).*\bfrom )"(@std\/[^"]+)";$/gm;
const CONFIG_IMPORT = /import (\w+) from "[./]+\/deno\.json" with \{[^}]*\};/g;

async function run(program: string, ...args: string[]): Promise<void> {
  const { success, stderr } = await new Deno.Command(program, { args }).output();
  if (!success) {
    throw new Error(`${program} ${args[0]} failed:\n${new TextDecoder().decode(stderr)}`);
  }
}

function* filesIn(folder: string): Generator<string> {
  for (const { name, isDirectory } of Deno.readDirSync(folder)) {
    if (isDirectory) yield* filesIn(join(folder, name));
    else yield join(folder, name);
  }
}

function write(path: string, text: string): void {
  Deno.mkdirSync(dirname(path), { recursive: true });
  Deno.writeTextFileSync(path, text);
}

/** Stops the build if package.json has fallen behind deno.json, as `deno pack` read it. */
function checkManifest(packed: { exports: object; dependencies?: Record<string, string> }): void {
  const dependencies = Object.entries(packed.dependencies ?? {})
    .filter(([name]) => name !== "deno-std" && !name.includes("std__"))
    .map(([name, range]) => [name, range.replace("^", "")]);
  const expected = {
    version: config.version,
    exports: Object.fromEntries(
      Object.entries(config.exports).map(([name, path]) => [
        name,
        path.replace(/^\.(.*)\.ts$/, "./dist$1.js"),
      ]),
    ),
    dependencies: Object.fromEntries(dependencies),
  };
  const sorted = (value: string | object): string =>
    JSON.stringify(typeof value === "string" ? value : Object.entries(value).sort());
  for (const [key, value] of Object.entries(expected)) {
    if (sorted(value) !== sorted(manifest[key as keyof typeof expected])) {
      throw new Error(`Cannot build: set "${key}" in package.json to ${JSON.stringify(value)}`);
    }
  }
}

/** Bundles a module of Deno's standard library, which npm cannot resolve, with its licence. */
async function vendor(specifier: string, scratch: string): Promise<void> {
  const [entry, output] = [join(scratch, "entry.js"), join(scratch, "bundle.js")];
  write(entry, `export * from "${specifier}";`);
  await run(Deno.execPath(), "bundle", "--config=deno.json", "--minify", "-o", output, entry);
  const terms = Deno.readTextFileSync("LICENSE").replace(/^[^]*?(?=Permission)/, "");
  const notice = `/*! ${specifier}. Copyright the Deno authors. MIT license.\n\n${terms}*/\n`;
  write(vendorPath(specifier), notice + Deno.readTextFileSync(output));
}

function vendorPath(specifier: string): string {
  return join("dist", "vendor", `${specifier.slice(1).replace(/\W/g, "_")}.js`);
}

async function build(scratch: string): Promise<void> {
  const tarball = join(scratch, "packed.tgz");
  await run(Deno.execPath(), "pack", "--allow-dirty", "--no-source-maps", "-o", tarball);
  await run("tar", "-xzf", tarball, "-C", scratch);
  const packed = join(scratch, "package");
  checkManifest(JSON.parse(Deno.readTextFileSync(join(packed, "package.json"))));

  Deno.mkdirSync("dist", { recursive: true });
  Deno.removeSync("dist", { recursive: true });
  const standard = new Set<string>();
  for (const file of filesIn(packed)) {
    if (!/\.(js|d\.ts)$/.test(file)) continue;
    const target = join("dist", relative(packed, file));
    const text = Deno.readTextFileSync(file)
      .replace(CONFIG_IMPORT, `const $1 = ${JSON.stringify({ version: config.version })};`)
      .replace(STD_IMPORT, (_, start: string, specifier: string) => {
        standard.add(specifier);
        const path = relative(dirname(target), vendorPath(specifier)).replaceAll("\\", "/");
        return `${start}"./${path}";`;
      });
    write(target, target === join(manifest.bin.graft) ? `#!/usr/bin/env node\n${text}` : text);
  }
  for (const specifier of standard) await vendor(specifier, scratch);
}

Deno.chdir(fileURLToPath(new URL("..", import.meta.url)));
const scratch = Deno.makeTempDirSync();
try {
  await build(scratch);
} finally {
  Deno.removeSync(scratch, { recursive: true });
}
