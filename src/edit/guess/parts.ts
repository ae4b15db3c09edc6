import type { Matching } from "../match/matching.ts";

/** Pairs changed elements that alone have some attribute or child in common. */
export function pairByParts(
  { prints }: Matching,
  entries: number[],
  others: number[],
  sources: number[],
  before: readonly (string | null)[],
  after: string[],
): void {
  const [oldKeys, newKeys] = [new Set(before), new Set(after)];
  const holders = (list: number[], parts: (entry: number, i: number) => number[]) => {
    const found = new Map<number, number>();
    list.forEach((entry, i) => {
      for (const part of parts(entry, i)) found.set(part, (found.get(part) ?? i) === i ? i : -1);
    });
    return found;
  };
  const isKnown = new Set(sources);
  const old = holders(others, (other, i) => {
    const isChanged = before[i] !== null && !isKnown.has(i) && !newKeys.has(before[i]);
    return isChanged ? prints.then.parts(other) : [];
  });
  const fresh = holders(entries, (entry, i) => {
    return sources[i] < 0 && !oldKeys.has(after[i]) ? prints.now.parts(entry) : [];
  });
  const votes = new Map<number, number>();
  for (const [part, i] of fresh) {
    const source = old.get(part) ?? -1;
    const pair = i * others.length + source;
    if (i >= 0 && source >= 0) votes.set(pair, (votes.get(pair) ?? 0) + 1);
  }
  for (const [pair] of [...votes].sort((a, b) => b[1] - a[1])) {
    const [i, source] = [Math.floor(pair / others.length), pair % others.length];
    if (sources[i] >= 0 || isKnown.has(source)) continue;
    sources[i] = source;
    isKnown.add(source);
  }
}
