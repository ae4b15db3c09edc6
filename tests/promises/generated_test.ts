// Each release's folder holds the module that it generated for shop.xsd, a program that uses the
// module, and what that printed. They end in .txt so that no formatter changes them.

import { generate } from "@graft/xml/schema";
import { assert, assertEquals } from "@std/assert";
import { projectWith, run } from "../schema/modules.ts";
import { CHECK } from "../type_check.ts";

const FOLDER = `${import.meta.dirname}/generated`;
const { source } = await generate(Deno.readFileSync(`${FOLDER}/shop.xsd`));

/** A module's exported types, and the names and types of its constants. */
function exportsOf(module: string): string[] {
  const declarations = /^export (interface [^]*?^}|type [^;]*|const [^=]*|default .*)/gm;
  return module.replace(/\/\*\*[^]*?\*\//g, "").match(declarations)!
    .map((text) => text.replace(/\s+/g, " "));
}

for (const { name: release, isDirectory } of Deno.readDirSync(FOLDER)) {
  if (!isDirectory) continue;
  const read = (name: string) => Deno.readTextFileSync(`${FOLDER}/${release}/${name}.txt`);

  Deno.test(`a schema gives the names and shapes that it gave in ${release}`, () => {
    assert(exportsOf(source).length > 20);
    assertEquals(exportsOf(source), exportsOf(read("shop.ts")));
  });

  for (const [when, module] of [["then", read("shop.ts")], ["now", source]]) {
    Deno.test(`a program of ${release} compiles and runs with the module generated ${when}`, async () => {
      await using folder = await projectWith({ "shop.ts": module, "main.ts": read("program.ts") });
      const deno = (...args: string[]) =>
        run(Deno.execPath(), [...args, "--quiet", "main.ts"], folder.path);
      assertEquals(await deno(...CHECK), { code: 0, stdout: "", stderr: "" });
      assertEquals(
        await deno("run"),
        { code: 0, stdout: read("output"), stderr: "" },
      );
    });
  }
}
