// Lean modules for the real schemas.

import * as x from "@graft/xml";
import { assert, assertEquals } from "@std/assert";
import { graft } from "../cli/run.ts";
import { assertClean } from "../schema/clean.ts";
import { assertLeanReads, importModel } from "../schema/modules.ts";
import { assertValid, bpmn, realSchemas } from "./real_schemas.ts";

async function leanSource(xsd: string, flags: string[]): Promise<string> {
  const { code, stdout, stderr } = await graft(["generate", xsd, "--lean", ...flags]);
  assertEquals(code, 0, stderr);
  return stdout;
}

Deno.test("each real schema gives a lean module that misreads nothing of its documents", async (t) => {
  await using folder = await bpmn();
  const sources: Record<string, string> = {};
  for (const [name, [xsd, flags, documents]] of Object.entries(realSchemas(folder))) {
    await t.step(name, async () => {
      const source = sources[`${name}.ts`] = await leanSource(xsd, flags);
      for (const names of [/(?<=^export (interface|type) )\w+/gm, /(?<=^export const )\w+/gm]) {
        const folded = source.match(names)!.map((one) => one.toLowerCase());
        assertEquals(new Set(folded).size, folded.length);
      }
      const model = await importModel(source);
      for (const path of documents) {
        const bytes = await Deno.readFile(path);
        assertLeanReads(model, bytes);
        await assertValid(x.serialize(model, x.deserialize(model, bytes)), xsd);
      }
    });
  }
  await assertClean(sources);
});

Deno.test("BPMN diagrams stay valid where all that a lean model has read is edited", async () => {
  await using folder = await bpmn();
  const [xsd, flags, diagrams] = realSchemas(folder).bpmn_refs;
  const source = await leanSource(xsd, flags);
  const model = await importModel(source);
  let types = 0;
  for (const path of diagrams) {
    const original = await Deno.readFile(path);
    const file = x.load(model, original, { newIds: "referenced" });
    let added = 0;
    for (const { object } of [...x.walk(model, file.value)]) {
      const { documentation } = object as { documentation?: unknown };
      if (!Array.isArray(documentation)) continue;
      documentation.push({ content: ["Checked"] });
      added++;
    }
    const saved = x.parseTree(file.save());
    await assertValid(file.save().replace(/ encoding="[^"]*"/, ""), xsd);
    const [before, after] = [x.parseTree(original), saved].map((tree) => ({
      elements: x.findAll(tree, () => true).length,
      typed: x.findAll(tree, ({ attributes }) => "xsi:type" in attributes).length,
    }));
    assert(added > 0);
    assertEquals(after, { ...before, elements: before.elements + added }, path);
    types += before.typed;
  }
  assert(types > 0);
});
