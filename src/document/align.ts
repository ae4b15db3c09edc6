// Matches the items of an edited list with those of the list that was read.

/** An unequal gap with more pairs than this is not searched for likenesses. */
const MOST_PAIRS = 400;

/** The share of the longer text that the two have in common at their starts and ends. */
function likeness(a: string, b: string): number {
  const [head, tail] = commonEnds(a, b);
  return (head + tail) / Math.max(a.length, b.length, 1);
}

/** How many items two texts or lists share at their starts, and then at their ends. */
export function commonEnds<T>(a: ArrayLike<T>, b: ArrayLike<T>): [head: number, tail: number] {
  const most = Math.min(a.length, b.length);
  let head = 0;
  while (head < most && a[head] === b[head]) head++;
  let tail = 0;
  while (head + tail < most && a[a.length - 1 - tail] === b[b.length - 1 - tail]) tail++;
  return [head, tail];
}

/** The position of the one highest score, if that is a half or more; or else -1. */
function clearBest(scores: number[]): number {
  const best = Math.max(...scores);
  const at = scores.indexOf(best);
  return best >= 0.5 && at === scores.lastIndexOf(best) ? at : -1;
}

/**
 * For each item after an edit, the index that it had before, or -1 if it is new. Items are known
 * by their keys, and `known` has the matches that identity has shown already, or -1. A `null` key
 * matches nothing. It takes linear time.
 *
 * This is Heckel's diff, which follows moves: keys that occur once are matched, then their equal
 * neighbours, then other equal keys. Last, an item counts as changed if it has the place of one
 * that is gone. Where more or fewer items have that place, only a clear likeness counts.
 */
export function alignLists(
  before: readonly (string | null)[],
  after: readonly string[],
  known?: ArrayLike<number>,
): number[] {
  const sources = after.map(() => -1);
  const isTaken = before.map((key) => key === null);
  const match = (now: number, then: number): void => {
    sources[now] = then;
    isTaken[then] = true;
  };
  const isFree = (then: number): boolean => isTaken[then] === false;
  for (let i = 0; known && i < after.length; i++) if (isFree(known[i])) match(i, known[i]);

  const groups = new Map<string | null, { then: number[]; now: number[] }>();
  before.forEach((key, i) => {
    if (!isFree(i)) return;
    if (!groups.has(key)) groups.set(key, { then: [], now: [] });
    groups.get(key)!.then.push(i);
  });
  after.forEach((key, i) => sources[i] < 0 && groups.get(key)?.now.push(i));
  for (const { then, now } of groups.values()) {
    if (then.length === 1 && now.length === 1) match(now[0], then[0]);
  }

  // The two ends of the lists count as matched.
  const sourceOf = (i: number): number =>
    i < 0 ? -1 : i === after.length ? before.length : sources[i] < 0 ? NaN : sources[i];
  const extend = (i: number, step: number): void => {
    if (sources[i] >= 0) return;
    let then = sourceOf(i - step) + step;
    while (before[then] === null) then += step;
    if (isFree(then) && before[then] === after[i]) match(i, then);
  };
  for (let i = 0; i < after.length; i++) extend(i, 1);
  for (let i = after.length; i-- > 0;) extend(i, -1);
  for (const { then, now } of groups.values()) {
    const free = then.filter(isFree);
    now.filter((i) => sources[i] < 0).forEach((i, n) => n < free.length && match(i, free[n]));
  }

  const gapFrom = (first: number, step: number): number[] => {
    const gap: number[] = [];
    for (let then = first; isFree(then) || before[then] === null; then += step) {
      if (isFree(then)) gap.push(then);
    }
    return step > 0 ? gap : gap.reverse();
  };
  for (let start = 0, end = 0; start < after.length; start = ++end) {
    const run: number[] = [];
    for (; sources[end] < 0; end++) run.push(end);
    if (run.length === 0) continue;
    const gaps = [gapFrom(sourceOf(start - 1) + 1, 1), gapFrom(sourceOf(end) - 1, -1)];
    const equal = gaps.find((gap) => gap.length === run.length);
    const gap = gaps[0].length > 0 ? gaps[0] : gaps[1];
    if (equal) run.forEach((i, n) => match(i, equal[n]));
    else if (gap.length * run.length <= MOST_PAIRS) {
      const scores = run.map((i) => gap.map((then) => likeness(after[i], before[then]!)));
      scores.forEach((row, n) => {
        const best = clearBest(row);
        if (best >= 0 && clearBest(scores.map((other) => other[best])) === n) {
          match(run[n], gap[best]);
        }
      });
    }
  }
  return sources;
}

/** The positions of the most items that have kept their order. The others are new, or were moved. */
export function itemsInOrder(sources: readonly number[]): Set<number> {
  // The longest increasing subsequence: `ends[n]` ends the best run of n + 1 items so far.
  const ends: number[] = [];
  const previous = sources.map((source, i) => {
    if (source < 0) return -1;
    let low = 0;
    for (let high = ends.length; low < high;) {
      const middle = low + high >> 1;
      if (sources[ends[middle]] < source) low = middle + 1;
      else high = middle;
    }
    ends[low] = i;
    return low > 0 ? ends[low - 1] : -1;
  });
  const kept = new Set<number>();
  for (let i = ends.at(-1) ?? -1; i >= 0; i = previous[i]) kept.add(i);
  return kept;
}
