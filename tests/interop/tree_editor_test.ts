// The editor of examples/tree_editor on real files. Needs Debian's gramps.

import { assert, assertEquals } from "@std/assert";
import { gunzipSync, gzipSync } from "node:zlib";
import { printing, runExample } from "../examples/run_example.ts";
import { attempt, emptyFolder, run } from "./runtime/programs.ts";
import { dataPath } from "./shared_data.ts";

const [examplePath] = (await run(["dpkg", "-L", "gramps"])).match(/^.*\/example\.gramps$/m)!;
const original = await Deno.readTextFile(examplePath);
/** The handles of I0044, who is the home person, of his adopted son I0624, and of I0001. */
const [LEWIS, RAYMOND, OTHER] = ["I0044", "I0624", "I0001"].map((id) =>
  original.match(new RegExp(`<person handle="(\\w+)"[^>]* id="${id}"`))![1]
);

/** Runs the editor on a gzipped copy of the text, and gives what it printed and wrote. */
async function edit(text: string, command: string, ...ids: string[]) {
  await using folder = await emptyFolder();
  const [input, output] = [`${folder.path}/in`, `${folder.path}/out`];
  await Deno.writeFile(input, gzipSync(text));
  const writes = command !== "referrers";
  const flags = ["--allow-read", "--allow-write"];
  const result = await runExample("tree_editor/main", flags, [
    command,
    input,
    ...ids,
    ...writes ? [output] : [],
  ]);
  assertEquals(result.stderr, "");
  const packed = writes ? await Deno.readFile(output) : gzipSync("");
  return { result, packed, saved: gunzipSync(packed).toString() };
}

/** What Gramps says on importing and checking a file, and how many people it then has. */
async function checkedByGramps(packed: Uint8Array) {
  await using home = await emptyFolder();
  const [input, output] = [`${home.path}/in.gramps`, `${home.path}/out.gramps`];
  await Deno.writeFile(input, packed);
  const settings = [`GRAMPSHOME=${home.path}`, "LC_ALL=C.UTF-8"];
  const check = ["-a", "tool", "-p", "name=check"];
  const { code, stdout, stderr } = await attempt([
    "env",
    ...settings,
    "gramps",
    "-y",
    "-q",
    "-i",
    input,
    ...check,
    "-e",
    output,
  ]);
  assertEquals(code, 0, stderr);
  assert(stderr.includes("name=check"), stderr);
  const exported = gunzipSync(await Deno.readFile(output)).toString();
  // The pictures of the example are not where it says.
  const faults = `${stdout}${stderr}`.split("\n").filter((line) =>
    /FAIL|Error|broken/.test(line) && !/media file/.test(line)
  );
  // Gramps makes a placeholder for each missing target.
  const known = new Set(handlesIn(original));
  const placeholders = handlesIn(exported).filter((handle) => !known.has(handle));
  return { faults: [...faults, ...placeholders], people: exported.match(/<person /g)!.length };
}

function handlesIn(xml: string): string[] {
  return Array.from(xml.matchAll(/ handle="(\w+)"/g), ([, handle]) => handle);
}

function blockOf(handle: string): string {
  return original.match(new RegExp(`^ {4}<person handle="${handle}"[^]*?</person>\\n`, "m"))![0];
}

/** Stops at the first difference, because a diff of this many lines would take minutes. */
function assertSameLines(actual: string, expected: string) {
  const [lines, wanted] = [actual.split("\n"), expected.split("\n")];
  wanted.forEach((line, i) => assertEquals(lines[i], line, `line ${i + 1}`));
  assertEquals(lines.length, wanted.length);
}

Deno.test("Gramps notices a broken link, so its silence below means something", async () => {
  const { saved } = await edit(original, "descendants", "I0044");
  const { faults } = await checkedByGramps(gzipSync(saved.replace('<noteref hlink="_', "$&gone")));
  assert(faults.length > 0);
});

Deno.test("the editor lists each link to a person", async () => {
  const { result } = await edit(original, "referrers", "I0044");
  assertEquals(original.split(`="${LEWIS}"`).length - 2, 4);
  assertEquals(
    result,
    printing(`/people/home (line 17981)
/people/all/1525/associates/0/to (line 34256)
/families/207/children/0/to (line 42641)
/families/231/father (line 42875)
`),
  );
});

Deno.test("deleting a person takes out only that person and the lines that link there", async () => {
  const { packed, saved } = await edit(original, "delete", "I0044");
  const expected = original.replace(blockOf(LEWIS), "").replace(` home="${LEWIS}"`, "")
    .replace(new RegExp(`^.* hlink="${LEWIS}".*/>\\n`, "gm"), "");
  assertSameLines(saved, expected);
  assertEquals(await checkedByGramps(packed), { faults: [], people: 2156 });
});

Deno.test("a merged person's links keep their mrel and role", async () => {
  const { packed, saved } = await edit(original, "merge", "I0624", "I0001");
  const merged =
    saved.match(new RegExp(`^ {4}<person handle="${OTHER}"[^]*?</person>\\n`, "m"))![0];
  const expected = original.replace(blockOf(RAYMOND), "").replace(blockOf(OTHER), merged)
    .replaceAll(`hlink="${RAYMOND}"`, `hlink="${OTHER}"`);
  assertSameLines(saved, expected);
  const moved = blockOf(RAYMOND).replace('Name">', 'Name" alt="1">').split("\n").slice(2, -2);
  assertEquals(merged.split("\n").sort(), [...blockOf(OTHER).split("\n"), ...moved].sort());
  assert(merged.includes('role="Informant"'));
  assert(saved.includes(`<childref hlink="${OTHER}" mrel="Adopted"/>`));
  assertEquals(await checkedByGramps(packed), { faults: [], people: 2156 });
});

Deno.test("an extract has the descendants, and only lines of the original", async () => {
  const { result, packed, saved } = await edit(original, "descendants", "I0044");
  const descendants = new Set([LEWIS]);
  const families = original.match(/<family [^]*?<\/family>/g)!;
  for (const parent of descendants) {
    for (
      const family of families.filter((one) =>
        /<(father|mother) /.test(one) && one.includes(`ther hlink="${parent}"`)
      )
    ) {
      for (const [, child] of family.matchAll(/<childref hlink="(\w+)"/g)) descendants.add(child);
    }
  }
  assertEquals(new Set(saved.match(/(?<=<person handle=")\w+/g)), descendants);
  assertEquals(result, printing(`Kept ${descendants.size} of 2157 people\n`));
  const lines = original.split("\n");
  let at = 0;
  for (const line of saved.split("\n")) assert((at = lines.indexOf(line, at) + 1) > 0, line);
  assertEquals(await checkedByGramps(packed), { faults: [], people: descendants.size });
});

Deno.test("the same functions delete a person and their relationships from GEDCOM X", async () => {
  const spec = await Deno.readTextFile(dataPath("files/gedcomx/spec.xml"));
  const { result } = await edit(spec, "referrers", "BBB-BBBB");
  assertEquals(result, printing("/relationships/0/person1/resource (line 66)\n"));
  const { saved } = await edit(spec, "delete", "BBB-BBBB");
  assertEquals(
    saved,
    spec.replace(/ *<person id="BBB-BBBB">[^]*?<\/person>\r?\n/, "").replace(
      / *<relationship [^]*?<\/relationship>\r?\n/,
      "",
    ),
  );
});
