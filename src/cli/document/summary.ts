// Says what was taken for IDs and references, and where.

import { type Links, referencesOf } from "../../discover/link.ts";
import type { Place } from "../../discover/places.ts";
import { entry, groupBy } from "../../syntax/grouping.ts";
import { trim } from "../../syntax/characters.ts";
import type { Datum } from "../../discover/sample.ts";
import { counted, printable } from "../terminal/text.ts";

const PLACES_SHOWN = 8;

/** Places as `--id` and `--ref` would name them, as briefly as is exact, the fullest first. */
function describe(chosen: readonly Place[], links: Links, count: (datum: Datum) => number): string {
  const isChosen = new Set(chosen);
  const others = links.places.filter((place) => !isChosen.has(place));
  const taken = new Set(others.flatMap(({ name, path }) => [name, path]));
  const counts = new Map<string, number>();
  for (const [name, places] of groupBy(chosen, ({ name }) => name)) {
    const isEnough = !taken.has(name) && places.some(({ path }) => path !== places[0].path);
    for (const { path, parent, attribute, data } of places) {
      const outer = taken.has(path) && parent && attribute ? `${parent.localName}/` : "";
      const key = isEnough ? name : outer + path;
      counts.set(key, data.reduce((sum, datum) => sum + count(datum), entry(counts, key, () => 0)));
    }
  }
  const parts = [...counts].sort((a, b) => b[1] - a[1])
    .map(([name, n]) => counts.size > 1 ? `${n.toLocaleString("en-US")} in ${name}` : name);
  const more = parts.splice(parts.length > PLACES_SHOWN + 1 ? PLACES_SHOWN : parts.length).length;
  return printable(parts.join(", ")) + (more > 0 ? `, and ${more} more places` : "");
}

/** A phrase for the IDs, and one for the references. */
export function describeLinks(links: Links): [ids: string, references: string] {
  const { ids, scopes, references } = links;
  const all = referencesOf(links);
  const total = all.length;
  const keys = scopes.flatMap(({ places }) => places);
  const referring = [...new Set(all.map(({ link }) => link.place))];
  return [
    ids.size === 0
      ? "no IDs"
      : `${counted(ids.size, "ID")} (${describe(keys, links, ({ text }) => trim(text) ? 1 : 0)})`,
    total === 0
      ? "no references"
      : `${counted(total, "reference")} (${
        describe(referring, links, (datum) => references.get(datum)?.length ?? 0)
      })`,
  ];
}

/** What the commands other than `check` say on standard error. */
export function summaryOf(links: Links): string {
  const broken = referencesOf(links).filter(({ target }) => !target).length +
    links.duplicates.length;
  const found = `Found ${describeLinks(links).join(" and ")}`;
  const warning = `Warning: ${
    counted(broken, "dangling or duplicate ID")
  }; graft check shows where`;
  return broken === 0 ? found : `${found}\n${warning}`;
}
