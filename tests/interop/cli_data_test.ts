// The command on files that other programs wrote.

import { assert, assertEquals, assertStrictEquals } from "@std/assert";
import { assertWellMade, contentOf, importModel, roundTrip } from "../infer/inferred.ts";
import { graft, inFolder, printed } from "../cli/run.ts";
import { dataPath } from "./shared_data.ts";

async function grampsExample(): Promise<string> {
  const { stdout } = await new Deno.Command("dpkg", { args: ["-L", "gramps"] }).output();
  return /^.*example\.gramps(\.gz)?$/m.exec(new TextDecoder().decode(stdout))![0];
}

function filesIn(folder: string, ending: string): string[] {
  return [...Deno.readDirSync(dataPath(folder))].filter(({ name }) => name.endsWith(ending))
    .map(({ name }) => dataPath(`${folder}/${name}`)).sort();
}

/** Infers a module for each group of files. Gives what it reads, and holds it to what it writes. */
function readBack(groups: string[][], arrange = (lines: string[]) => lines) {
  return inFolder({}, async (run, folder) => {
    const roots = [];
    for (const [i, files] of groups.entries()) {
      assertEquals((await run("infer", ...files, "-o", `m${i}.ts`)).code, 0);
      const model = await importModel(`${folder}/m${i}.ts`);
      for (const file of files) {
        const xml = await Deno.readFile(file);
        const [root, written] = roundTrip(model, xml);
        assertEquals(arrange(contentOf(written)), arrange(contentOf(xml)), file);
        roots.push(root);
      }
    }
    await assertWellMade(folder, groups.map((_, i) => `m${i}.ts`));
    return roots;
  });
}

Deno.test("check finds every link in the Gramps example, and one that is broken", async () => {
  const path = await grampsExample();
  assertEquals(
    await printed(["check", path]),
    `${path}: no issues\n  10,534 IDs (@handle)\n` +
      "  18,239 references (18,238 in @hlink, 1 in people/@home)\n",
  );
  const lines = (await Deno.readTextFile(path)).split("\n");
  // One of many fathers, and the only link of its kind.
  for (const tag of ["<father ", "<sealed_to "]) {
    const at = lines.findIndex((line) => line.includes(tag));
    const broken = lines.with(at, lines[at].replace(/hlink="\w+"/, 'hlink="nowhere"'));
    const { code, stdout } = await graft(["check", "-", "--json"], broken.join("\n"));
    const [{ line, column, message }, ...more] = JSON.parse(stdout).issues;
    assertEquals([code, line, column, more], [1, at + 1, lines[at].indexOf("hlink") + 1, []]);
    assertEquals(message, 'Cannot resolve reference "nowhere": no element has this ID');
  }
});

Deno.test("the model inferred from the Gramps example writes it back, with links as objects", async () => {
  const [{ people, families }] = await readBack([[await grampsExample()]]);
  const everyone = new Set(people.people);
  const count = (key: string) =>
    families.filter((family: never) => everyone.has(family[key])).length;
  assertEquals([everyone.size, count("father"), count("mother")], [2157, 760, 689]);
  assert(families[0].father.parentins.includes(families[0]));
});

Deno.test("the models inferred from the .NET documents write them back", async () => {
  const roots = await readBack(filesIn("dotnet", ".xml").map((file) => [file]));
  const [accounts, envelope, family, agnes, values] = roots;
  assertEquals(roots.length, 6);
  assertStrictEquals(accounts.roles[1].users[0].role, accounts.roles[1]);
  assertEquals(envelope.body[1], { kind: "Cancel", reason: null, refund: null });
  const [bela, , dag] = family.familyTree[0].familyTree;
  assertStrictEquals(dag.reference, bela);
  assertStrictEquals(agnes.spouse.spouse, agnes);
  assertStrictEquals(agnes.spouse.children[0], agnes.children[0]);
  assertEquals([values.long, values.code], [9007199254740993n, "007"]);
});

Deno.test("the BPMN diagrams have no issue, and their models write them back", async () => {
  const files = filesIn("bpmn", ".bpmn");
  assertEquals((await printed(["check", ...files])).match(/: no issues$/gm)?.length, 10);
  // Exporters spell prefixes and order siblings each in their own way, and one model has only one.
  const loosely = (lines: string[]) =>
    lines.map((line) => line.replace(/(\}type=)\w+:/, "$1")).sort();
  const roots = [
    ...await readBack(files.map((file) => [file]), loosely),
    ...await readBack([files], loosely),
  ];
  for (const [i, root] of roots.entries()) {
    const objects = new Set([root]);
    for (const object of objects) {
      for (const value of Object.values(object)) if (value instanceof Object) objects.add(value);
    }
    const flows = [...objects].filter(({ source, target }) => source?.id && target?.id);
    const xml = await Deno.readTextFile(files[i % files.length]);
    const joined = new Set(flows.map(({ source, target }) => `${source.id} ${target.id}`));
    for (const [tag] of xml.matchAll(/<(\w+:)?sequenceFlow [^>]*/g)) {
      const [source, target] = ["source", "target"].map((end) =>
        tag.match(`${end}Ref="(.*?)"`)![1]
      );
      assert(joined.has(`${source} ${target}`), tag);
    }
  }
});
