// What the editor does. The first two functions work on a file of any model.

import type * as x from "@graft/xml";
import type { Database, Family, Person } from "./gramps.ts";

/** A line for each link to an object, with its place in the file. */
export function listReferrers(file: x.LoadedFile<unknown>, target: object): string[] {
  return file.referrers(target).map(({ from, path }) =>
    `${path} (line ${file.positionOf(from)?.line})`
  );
}

/** A relationship cannot do without either of its people, and so goes with them. */
export function deletePerson(file: x.LoadedFile<unknown>, person: object): x.RemoveResult {
  return file.remove(person, { cascade: true });
}

/** Gives `kept` the names and links of `old`, and puts it wherever `old` was linked to. */
export function mergePeople(
  file: x.LoadedFile<Database>,
  old: Person,
  kept: Person,
): x.RemoveResult {
  for (const family of old.childOf.filter((family) => kept.childOf.includes(family))) {
    family.children = family.children.filter(({ to }) => to !== old);
  }
  for (const name of old.names) name.alt = "1";
  const moved = [
    "names",
    "events",
    "media",
    "childOf",
    "parentIn",
    "associates",
    "notes",
    "citations",
    "tags",
  ] as const;
  for (const key of moved) {
    Object.assign(kept, { [key]: [...new Set<object>([...kept[key], ...old[key].splice(0)])] });
  }
  return file.replace(old, kept);
}

/** A tree of one person, the descendants, their families, and all that these cite. */
export function extractDescendants(file: x.LoadedFile<Database>, person: Person): Database {
  const people = new Set([person]);
  const families = new Set<Family>();
  for (const { parentIn } of people) {
    for (const family of parentIn) {
      families.add(family);
      for (const { to } of family.children) people.add(to);
    }
  }
  const chosen = new Set<object>([...people, ...families]);
  const others = new Set<object>([...file.value.people.all, ...file.value.families]).difference(
    chosen,
  );
  return file.extract(chosen, { follow: (target) => !others.has(target) });
}
