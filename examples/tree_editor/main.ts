// Edits a family tree, and changes only the lines that it must. It takes a Gramps file, gzipped as
// Gramps saves it or not. The first two commands also take GEDCOM X.
//
//   deno run --allow-read --allow-write examples/tree_editor/main.ts COMMAND
//
//   referrers   FILE ID
//   delete      FILE ID OUTPUT
//   merge       FILE OLD_ID KEPT_ID OUTPUT
//   descendants FILE ID OUTPUT

import * as x from "@graft/xml";
import { deletePerson, extractDescendants, listReferrers, mergePeople } from "./edits.ts";
import { document } from "./gedcomx.ts";
import { database } from "./gramps.ts";

const ARGUMENTS = new Map([["referrers", 2], ["delete", 3], ["merge", 4], ["descendants", 3]]);

function fail(message: string, code = 1): never {
  console.error(message.replace(/[^\P{Cc}\n]/gu, "\uFFFD"));
  Deno.exit(code);
}

function through(
  bytes: Uint8Array<ArrayBuffer>,
  stream: GenericTransformStream,
): Promise<Uint8Array<ArrayBuffer>> {
  return new Response(new Blob([bytes]).stream().pipeThrough(stream)).bytes();
}

function personIn<T extends { id?: string }>(people: readonly T[], id: string): T {
  return people.find((person) => person.id === id) ?? fail(`No person has the ID ${id}`);
}

function summary({ removed, unlinked }: x.RemoveResult): string {
  return `Removed ${removed.length} objects, and changed ${unlinked.length} links of others`;
}

/** Carries out a command that any model allows, and gives its report. */
function editAny(file: x.LoadedFile<unknown>, command: string, person: object): string {
  if (command === "referrers") return listReferrers(file, person).join("\n") || "No links";
  return command === "delete"
    ? summary(deletePerson(file, person))
    : fail(`${command} needs a Gramps file`);
}

function edit(
  input: Uint8Array,
  command: string,
  [id, otherId]: string[],
): [x.LoadedFile<unknown>, string] {
  const reader = new x.XmlReader(input);
  while (reader.kind !== "start" && reader.next());
  if (reader.localName === "gedcomx") {
    const file = x.load(document, input, { track: true });
    return [file, editAny(file, command, personIn(file.value.people, id))];
  }
  const file = x.load(database, input, { track: true });
  const { all } = file.value.people;
  const person = personIn(all, id);
  if (command === "merge") {
    return [file, summary(mergePeople(file, person, personIn(all, otherId)))];
  }
  if (command !== "descendants") return [file, editAny(file, command, person)];
  file.value = extractDescendants(file, person);
  return [file, `Kept ${file.value.people.all.length} of ${all.length} people`];
}

const [command, path, ...others] = Deno.args;
if (ARGUMENTS.get(command) !== Deno.args.length - 1) {
  fail(
    "Usage: main.ts referrers FILE ID | delete FILE ID OUTPUT | merge FILE OLD_ID KEPT_ID OUTPUT | " +
      "descendants FILE ID OUTPUT",
    2,
  );
}

try {
  const bytes = await Deno.readFile(path);
  const isPacked = bytes[0] === 0x1f && bytes[1] === 0x8b;
  const input = isPacked ? await through(bytes, new DecompressionStream("gzip")) : bytes;
  const [file, report] = edit(input, command, others);
  if (command !== "referrers") {
    const saved = file.saveBytes();
    await Deno.writeFile(
      others.at(-1)!,
      isPacked ? await through(saved, new CompressionStream("gzip")) : saved,
    );
  }
  console.log(report);
} catch (error) {
  fail((error as Error).message);
}
