import { assert, assertEquals } from "@std/assert";

const SOURCE = new URL("../src/", import.meta.url);
/** A folder may import those with a lower number. */
const LAYERS: Record<string, number> = {
  syntax: 0,
  tree: 1,
  document: 1.5,
  model: 2,
  plan: 3,
  identity: 4,
  session: 4.5,
  features: 5,
  read: 6,
  write: 6,
  graph: 6.5,
  json: 7,
  edit: 7,
  discover: 8,
  merge: 8.5,
  codegen: 9,
  infer: 10,
  schema: 11,
  xpath: 11,
  cli: 12,
};

function* sources(folder = ""): Generator<{ path: string; layer: string; code: string }> {
  for (const { name, isDirectory } of Deno.readDirSync(new URL(folder, SOURCE))) {
    const path = folder + name;
    if (isDirectory) yield* sources(`${path}/`);
    else {
      const code = Deno.readTextFileSync(new URL(path, SOURCE)).replace(
        /\/\*[^]*?\*\/|^\s*\/\/.*/gm,
        "",
      );
      yield { path, layer: path.split("/")[0], code };
    }
  }
}

function importsOf(code: string): string[] {
  return Array.from(
    code.matchAll(/^(?:import|export|\})[^"\n]* from "([^"]+)"|\bimport\("([^"]+)"/gm),
    (match) => match[1] ?? match[2],
  );
}

Deno.test("imports point one way", () => {
  const wrong = [];
  let crossings = 0;
  for (const { path, layer, code } of sources()) {
    for (const specifier of importsOf(code).filter((specifier) => specifier.startsWith("."))) {
      const { href } = new URL(specifier, new URL(path, SOURCE));
      const target = href.startsWith(SOURCE.href)
        ? href.slice(SOURCE.href.length).split("/")[0]
        : "mod.ts";
      if (target === layer) continue;
      crossings++;
      if (!((LAYERS[target] ?? LAYERS.edit) < LAYERS[layer])) wrong.push(`${path} -> ${specifier}`);
    }
  }
  assertEquals(wrong, []);
  assert(crossings > 50);
});

Deno.test("the core and merge have no dependency, no runtime's own API and no eval", () => {
  const wrong = [...sources()].filter(({ layer, code }) =>
    LAYERS[layer] <= LAYERS.merge &&
    (importsOf(code).some((specifier) => !specifier.startsWith(".")) ||
      /\b(Deno\.|process\.|eval\(|Function\(|fetch\()/.test(code))
  );
  assertEquals(wrong.map(({ path }) => path), []);
});
