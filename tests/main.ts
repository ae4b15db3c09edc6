// What `deno task test` runs: the tests and the JSDoc examples, in parallel.
//
// Deno gives each test file an isolate, which loads the library and warms it up anew. So the files
// of each folder are imported by one module, which saves about 0.3 s of processor time a file.
// Arguments go to `deno test`, and the files then run apart.

import { fileURLToPath } from "node:url";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
/** The same in every run, so that Deno's caches apply. Git ignores it. */
const JOINED = ".tests";
/** These have tasks of their own. */
const LEFT_OUT = ["tests/interop", "tests/std_xml"];
/** Where JSDoc examples are looked for. */
const SOURCES = ["mod.ts", "src", "examples", "bench", "scripts"];

function testsIn(folder: string): string[] {
  if (LEFT_OUT.includes(folder)) return [];
  return Array.from(Deno.readDirSync(ROOT + folder)).flatMap(({ name, isDirectory }) => {
    const path = `${folder}/${name}`;
    if (isDirectory) return testsIn(path);
    // The names that `deno test` looks for.
    return /(^|[_.])test\.(m?[jt]s|[jt]sx)$/.test(name) ? [path] : [];
  }).sort();
}

/** Writes a module for each entry of tests/ that has tests, and gives their paths. */
function joinTests(): string[] {
  Deno.mkdirSync(ROOT + JOINED, { recursive: true });
  const groups = Map.groupBy(testsIn("tests"), (path) => path.split("/")[1]);
  return Array.from(groups, ([name, files]) => {
    if (files.length === 1) return files[0];
    const path = `${JOINED}/${name}.ts`;
    Deno.writeTextFileSync(ROOT + path, files.map((file) => `import "../${file}";\n`).join(""));
    return path;
  });
}

const { code } = await new Deno.Command(Deno.execPath(), {
  args: [
    ...["test", "-A", "--parallel", "--doc", `--ignore=README.md,dist,docs,${LEFT_OUT.join(",")}`],
    ...Deno.args.length > 0 ? Deno.args : [...joinTests(), ...SOURCES],
  ],
  cwd: ROOT,
}).spawn().status;
Deno.exit(code);
