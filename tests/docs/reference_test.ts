import { assert, assertEquals } from "@std/assert";
import { readPage, ROOT } from "./snippets.ts";

Deno.test("the reference names every function, class, method and option", async () => {
  const { stdout } = await new Deno.Command(Deno.execPath(), {
    args: ["doc", "--json", "mod.ts", "src/merge/mod.ts", "src/schema/mod.ts", "src/xpath/mod.ts"],
    cwd: ROOT,
  }).output();
  const modules = Object.values<{ symbols: Record<string, never>[] }>(
    JSON.parse(new TextDecoder().decode(stdout)).nodes,
  );
  const names = modules.flatMap(({ symbols }) => symbols).flatMap(({ name, declarations }) => {
    const { kind, def: { methods = [], properties = [] } } = declarations[0];
    const members: { name: string }[] = [...methods, .../Options$/.test(name) ? properties : []];
    return [.../function|class/.test(kind) ? [name] : [], ...members.map(({ name }) => name)];
  }).filter((name) => !name.startsWith("~"));
  assert(names.length > 150);

  const code = readPage("docs/reference.md").match(/`[^`]+`/g)!.join(" ");
  const listed = new Set(code.match(/\w+/g));
  assertEquals(names.filter((name) => !listed.has(name)), []);
});
