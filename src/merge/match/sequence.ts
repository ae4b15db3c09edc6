// Finds the equal items of two sequences that have kept their order.

import { commonEnds, itemsInOrder } from "../../document/align.ts";

/** After this many edits the search settles for its best start, which keeps the time linear. */
const MOST_EDITS = 128;

/** A stretch of the earlier sequence, `from` and `to`, with one of the later, `start` and `end`. */
export interface Stretch {
  from: number;
  to: number;
  start: number;
  end: number;
}

/**
 * Ukkonen's edit distance. `rows[d][d + k]` is how far `d` edits get in `before` on the diagonal `k`.
 * A replacement counts as one edit, so in a row of equal values, a changed one keeps its place.
 */
function alignStart<T>(
  before: readonly T[],
  after: readonly T[],
  at: Stretch,
  sources: number[],
): void {
  const { from, start } = at;
  const [height, width] = [at.to - from, at.end - start];
  const rows: Int32Array[] = [];
  /** Where the last edit leaves the diagonal `k`, if it came from the diagonal `k + step`. */
  const reach = (d: number, k: number, step: number): number => {
    const last = Math.abs(k + step) < d ? rows[d - 1][d - 1 + k + step] : -1;
    const i = step < 0 ? last : last + 1;
    return last < 0 || i > height || i + k > width ? -1 : i;
  };
  const begin = (d: number, k: number): number =>
    d === 0 ? 0 : Math.max(reach(d, k, 0), reach(d, k, 1), reach(d, k, -1));
  let [edits, diagonal, most] = [0, 0, -1];
  for (let d = 0; d <= MOST_EDITS && most < height + width; d++) {
    const row = rows[d] = new Int32Array(2 * d + 1);
    for (let k = -d; k <= d; k++) {
      let i = begin(d, k);
      while (i >= 0 && i < height && i + k < width && before[from + i] === after[start + i + k]) {
        i++;
      }
      row[d + k] = i;
      if (i >= 0 && 2 * i + k > most) [edits, diagonal, most] = [d, k, 2 * i + k];
    }
  }
  at.from += rows[edits][edits + diagonal];
  at.start += rows[edits][edits + diagonal] + diagonal;
  for (let d = edits, k = diagonal; d >= 0; d--) {
    const first = begin(d, k);
    for (let i = first; i < rows[d][d + k]; i++) sources[start + i + k] = from + i;
    if (d > 0) k += [0, 1, -1].find((step) => reach(d, k, step) === first)!;
  }
}

/** The earlier places of some items, with -1 for each that is not among the most that kept their order. */
export function onlyInOrder(sources: readonly number[]): number[] {
  const inOrder = itemsInOrder(sources);
  return sources.map((source, i) => inOrder.has(i) ? source : -1);
}

/** What lies between the items that have an earlier place. The earlier sequence had `length` items. */
export function stretchesBetween(sources: readonly number[], length: number): Stretch[] {
  const stretches: Stretch[] = [];
  for (let [from, start, end] = [0, 0, 0]; end <= sources.length; end++) {
    const to = sources[end] ?? length;
    if (to < 0) continue;
    if (from < to || start < end) stretches.push({ from, to, start, end });
    [from, start] = [to + 1, end + 1];
  }
  return stretches;
}

/** The place of each item that occurs once, and -1 for each of the others. */
export function placesOfUnique<T>(items: readonly T[]): Map<T, number> {
  const places = new Map<T, number>();
  items.forEach((item, i) => places.set(item, places.has(item) ? -1 : i));
  return places;
}

/** For each item of `after`, the place of its equal in `before`, or -1. The places only increase. */
export function alignSequences<T>(before: readonly T[], after: readonly T[]): number[] {
  const [head, tail] = commonEnds(before, after);
  const middle = alignAtUnique(
    before.slice(head, before.length - tail),
    after.slice(head, after.length - tail),
  );
  return after.map((_, i) => {
    if (i < head) return i;
    const source = middle[i - head];
    return source === undefined
      ? i + before.length - after.length
      : source < 0
      ? -1
      : head + source;
  });
}

/** Items that occur once on each side are the anchors, and part the work into short stretches. */
function alignAtUnique<T>(before: readonly T[], after: readonly T[]): number[] {
  const [then, now] = [placesOfUnique(before), placesOfUnique(after)];
  const sources = onlyInOrder(after.map((item) => now.get(item)! < 0 ? -1 : then.get(item) ?? -1));
  for (const at of stretchesBetween(sources, before.length)) {
    if (!after.slice(at.start, at.end).some((item) => then.has(item))) continue;
    while (at.from < at.to && at.start < at.end) alignStart(before, after, at, sources);
  }
  return sources;
}
