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

/** Gives nothing for a file that has another root. */
async function open<T>(model: x.Model<T>, input: Uint8Array): Promise<x.LoadedFile<T> | undefined> {
  try {
    return await x.loadAsync(model, input, { track: true });
  } catch (error) {
    if (!(error instanceof x.XmlError) || error.code !== "unexpected-element") throw error;
  }
}

async function edit(
  input: Uint8Array,
  command: string,
  [id, otherId]: string[],
): Promise<[x.LoadedFile<unknown>, string]> {
  const gedcom = await open(document, input);
  if (gedcom) return [gedcom, editAny(gedcom, command, personIn(gedcom.value.people, id))];
  const file = await x.loadAsync(database, input, { track: true });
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
  const [file, report] = await edit(await Deno.readFile(path), command, others);
  if (command !== "referrers") await Deno.writeFile(others.at(-1)!, file.saveStream());
  console.log(report);
} catch (error) {
  fail((error as Error).message);
}
