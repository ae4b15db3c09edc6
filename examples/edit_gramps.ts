// Renames one person in a Gramps family tree, and adds a child to that person's first family. Only
// those lines of the file change. It must be unpacked, as Gramps exports it without compression.
//
//   deno run --allow-read --allow-write examples/edit_gramps.ts FILE PERSON_ID NEW_NAME CHILD_NAME

import * as x from "@graft/xml";
import { database, type Person } from "./gramps.ts";

if (Deno.args.length !== 4) {
  console.error("Usage: edit_gramps.ts FILE PERSON_ID NEW_NAME CHILD_NAME");
  Deno.exit(2);
}
const [path, id, newName, childName] = Deno.args;

// Gramps saves with gzip, which is unpacked here and packed again below.
const file = await x.loadAsync(database, await Deno.readFile(path));
const { people } = file.value;
const parent = people.all.find((person) => person.id === id);
const family = parent?.parentIn[0];
if (!parent?.names[0] || !family) {
  console.error(`No named parent has the ID ${id}`);
  Deno.exit(1);
}

parent.names[0].first = newName;

const child: Person = {
  // An empty ID counts as none, so saving gives the child a new one.
  handle: "",
  gender: "U",
  names: [{ first: childName, surnames: parent.names[0].surnames.slice(0, 1) }],
  events: [],
  childOf: [family],
  parentIn: [],
};
people.all.push(child);
family.children.push(child);

await Deno.writeFile(path, file.saveStream());
console.log(`Added ${childName} with the handle ${file.idOf(child)}`);
