// Follows the message for a DTD or RELAX NG to its end. Needs Debian's trang, gramps and
// libxml2-utils.

import * as x from "@graft/xml";
import { assert, assertEquals } from "@std/assert";
import { graft } from "../cli/run.ts";
import { assertClean } from "../schema/clean.ts";
import { folderWith, importModel, run } from "../schema/modules.ts";

const SCHEMA = "/usr/share/gramps/grampsxml";
const EXAMPLE = "/usr/share/doc/gramps/example/gramps/example.gramps";

async function succeed(program: string, args: string[], cwd: string): Promise<void> {
  const { code, stderr } = await run(program, args, cwd);
  assertEquals(code, 0, stderr.slice(0, 2000));
}

for (const language of ["dtd", "rng", "rnc"]) {
  Deno.test(`the command that is advised for Gramps' ${language} leads to models that edit its example`, async () => {
    await using folder = await folderWith({});
    const { path } = folder;
    // The copy has no extension, so that neither Graft nor trang can go by that.
    if (language !== "rnc") await Deno.copyFile(`${SCHEMA}.${language}`, `${path}/FILE`);
    else await succeed("trang", ["-O", "rnc", `${SCHEMA}.rng`, "FILE"], path);
    const refusal = await graft(["generate", "FILE"], "", path);
    const [program, ...args] = refusal.stderr.match(/"(trang [^"]*)"/)![1].split(" ");
    await succeed(program, args, path);

    const sources: Record<string, string> = {};
    for (const flags of [[], ["--lean"]]) {
      const line = ["generate", "schema.xsd", "--root", "database", ...flags];
      const { code, stdout, stderr } = await graft(line, "", path);
      assertEquals([code, stderr], [0, ""]);
      sources[`model${flags}.ts`] = stdout;

      const original = await Deno.readTextFile(EXAMPLE);
      const file = x.load(await importModel(stdout), original, { unknown: "error" });
      const { people: { person }, families: { family } } = file.value;
      assertEquals([person.length, family.length], [2157, 762]);
      const people = new Set(person);
      const children = family.flatMap(({ childref }: { childref: unknown[] }) => childref);
      assertEquals(
        children.filter(({ hlink }: { hlink: unknown }) => people.has(hlink)).length,
        1377,
      );

      family[0].childref.push({ ...children[0], hlink: person[0] });
      const saved = file.save();
      assert(saved.length > original.length);
      await Deno.writeTextFile(`${path}/saved.xml`, saved);
      await succeed(
        "xmllint",
        ["--nonet", "--noout", "--relaxng", `${SCHEMA}.rng`, "saved.xml"],
        path,
      );
    }
    await assertClean(sources);

    // Gramps' RELAX NG has a content model that XML Schema forbids, as the manual says.
    const { code, stdout, stderr } = await graft(
      ["check", "--xsd", "schema.xsd", EXAMPLE],
      "",
      path,
    );
    assertEquals(
      [code, (stdout + stderr).includes("not determinist")],
      language === "dtd" ? [0, false] : [1, true],
    );
  });
}
