// Takes a new item of a list of values for a changed one, by its place and its likeness.

import { alignLists } from "../../document/align.ts";
import type { Matching } from "../match/matching.ts";
import { entryValue, isFixed, isOnlyChild, type ValueList } from "../match/values.ts";
import { pairByParts } from "./parts.ts";

/** An entry of a record whose key is gone has been renamed, if a new one has its value. */
export function pairRenamed(matching: Matching, { entries, others, sources }: ValueList): void {
  const taken = new Set(sources);
  const gone = new Map<string, number>();
  others.forEach((other, i) => taken.has(i) || gone.set(entryValue(matching, "then", other), i));
  entries.forEach((entry, i) => {
    const value = sources[i] < 0 && entryValue(matching, "now", entry);
    if (value === false || !gone.has(value)) return;
    if (!matching.now.object(entry) !== !matching.then.object(others[gone.get(value)!])) return;
    sources[i] = gone.get(value)!;
    gone.delete(value);
  });
}

export function guessValues(matching: Matching, list: ValueList): void {
  const { entries, others, before, after, sources, slot } = list;
  if (!sources.includes(-1) || !matching.now.isElement(entries[0])) return;
  if (slot?.keyAttribute) return pairRenamed(matching, list);
  // A hook's only child of a name is taken for a single field, whatever it refers to.
  if (isOnlyChild(matching, list)) return void (sources[0] = 0);
  const known = [...sources];
  if (slot?.codec === undefined) pairByParts(matching, entries, others, known, before, after);
  const aligned = alignLists(before, after, known);
  const taken = new Set(aligned);
  aligned.forEach((source, i) => {
    // An item that was set, before others that were added, has the place of the first that is gone.
    const next = i === 0 ? 0 : aligned[i - 1] < 0 ? -1 : aligned[i - 1] + 1;
    const isSet = source < 0 && next >= 0 && next < others.length && !taken.has(next);
    if (isSet && entries.length > others.length) taken.add(source = aligned[i] = next);
    if (source >= 0 && !isFixed(after[i]) && !isFixed(before[source])) sources[i] = source;
  });
}
