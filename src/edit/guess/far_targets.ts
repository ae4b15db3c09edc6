// A deep copy of one file of `loadAll` has its own copies of the objects in other files that it links
// to. No file contains those, so they are known by their plain values.

import type { Origins } from "../match/origins.ts";
import { LINK } from "../record/entries.ts";
import type { Recording } from "../record/recording.ts";

/** The targets of one file's links, by their plain values, in the order of their first links. */
function targetsIn(
  recording: Recording,
  root: number,
  accepts: (target: object) => boolean,
): Map<string, Set<object>> {
  const groups = new Map<string, Set<object>>();
  for (let entry = root, end = recording.next(root); entry < end; entry++) {
    const target = recording.value(entry) as object;
    if (recording.head(entry) !== LINK || !accepts(target)) continue;
    const key = `${
      Object.entries(target).filter(([, value]) => Object(value) !== value).map(String)
    }`;
    groups.set(key, (groups.get(key) ?? new Set()).add(target));
  }
  return groups;
}

/** Takes them for the objects in other files that the file linked to in the `last` save. */
export function guessFarTargets(origins: Origins, last: Origins): void {
  const [now, then] = [origins.now!, last.now ?? origins.baseline.recording];
  const isUnknown = (target: object): boolean =>
    origins.identityOf(target) === target && !origins.holderOf(target) &&
    origins.entryOf(target) === undefined && then.elementOf(target) === undefined;
  now.roots.forEach((root, file) => {
    const copies = targetsIn(now, root, isUnknown);
    if (copies.size === 0) return;
    const isFar = (target: object) =>
      then.fileOf(then.elementOf(target) ?? then.roots[file]) !== file;
    const originals = targetsIn(then, then.roots[file], isFar);
    for (const [key, targets] of copies) {
      const far = [...originals.get(key) ?? []];
      if (far.length !== targets.size) continue;
      [...targets].forEach((target, i) => origins.found.set(target, origins.identityOf(far[i])));
    }
  });
}
