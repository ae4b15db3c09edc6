// Compares the recording of a save with that of the saved text, loaded again.

import { Fingerprints } from "./match/fingerprints.ts";
import type { Matching } from "./match/matching.ts";
import { pathsIn } from "./record/markers.ts";
import type { Recording } from "./record/recording.ts";

/** Whether one file's graph would be written alike from both. */
export function isWrittenAlike({ now, prints }: Matching, read: Recording, file: number): boolean {
  return prints.now.of(now.roots[file]) === new Fingerprints(read).of(read.roots[file]);
}

/** How many references by path lead to each element. */
export function pathTargets(recording: Recording): Map<string, number> {
  const counts = new Map<string, number>();
  for (let entry = 0; entry < recording.length; entry++) {
    const value = recording.value(entry);
    if (typeof value !== "string") continue;
    for (const path of pathsIn(value)) counts.set(path, (counts.get(path) ?? 0) + 1);
  }
  return counts;
}

/**
 * An element that fewer paths lead to than should. Paths are worked out from the graph, so they
 * miscount where the file has a sibling with the same local name that gave no value.
 */
export function missedTarget(
  targets: ReadonlyMap<string, number>,
  read: Recording | undefined,
): string | undefined {
  const found = read && pathTargets(read);
  return [...targets].find(([path, count]) => (found?.get(path) ?? 0) < count)?.[0];
}
