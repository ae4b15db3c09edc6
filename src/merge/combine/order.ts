// Puts the children of one merged node in order.

import { itemsInOrder } from "../../document/align.ts";
import { entry } from "../../syntax/grouping.ts";
import type { Match } from "../version/node.ts";

/** The children in each version. Only the members belong to the merged node. */
export interface Lists {
  readonly base: readonly Match[];
  readonly ours: readonly Match[];
  readonly theirs: readonly Match[];
  isMember(child: Match): boolean;
  /** Whether a child is a comment that ends the line before it, or one that heads what follows. */
  clingsTo(child: Match): "previous" | "next" | undefined;
}

export interface Order {
  readonly children: Match[];
  /** The children that a side has moved among their siblings. */
  readonly moved: ReadonlySet<Match>;
  /** Whether it has all that each side changed about the order, and nothing else. */
  readonly isFaithful: boolean;
}

function placesIn(list: readonly Match[]): Map<Match, number> {
  return new Map(list.map((child, i) => [child, i]));
}

/** For each child that is new or was moved, the place in `reference` that it comes after, or -1. */
function arrivalsIn(list: readonly Match[], reference: Map<Match, number>): Map<Match, number> {
  const sources = list.map((child) => reference.get(child) ?? -1);
  const staying = itemsInOrder(sources);
  const arrivals = new Map<Match, number>();
  let slot = -1;
  list.forEach((child, i) => staying.has(i) ? slot = sources[i] : arrivals.set(child, slot));
  return arrivals;
}

/** How many pairs two orders of the same items have the other way round. */
function distance(a: readonly Match[], b: readonly Match[]): number {
  const places = placesIn(a);
  // A Fenwick tree counts the items so far that come no later in `a`.
  const counts = new Int32Array(a.length + 1);
  let pairs = 0;
  b.forEach((child, seen) => {
    pairs += seen;
    for (let i = places.get(child)! + 1; i > 0; i -= i & -i) pairs -= counts[i];
    for (let i = places.get(child)! + 1; i < counts.length; i += i & -i) counts[i]++;
  });
  return pairs;
}

/** What the sides put at one place: ours first, unless what both have added says otherwise. */
function interleave(ours: Match[], theirs: Match[], lists: Lists): Match[] {
  if (ours.length === 0 || theirs.length === 0) return [...ours, ...theirs];
  const places = placesIn(theirs);
  const run: Match[] = [];
  let taken = 0;
  const takeUpTo = (end: number): void => {
    for (; taken < end; taken++) run.push(theirs[taken]);
  };
  while (taken < theirs.length && lists.clingsTo(theirs[taken]) === "previous") takeUpTo(taken + 1);
  let heading = ours.length;
  while (heading > 0 && lists.clingsTo(ours[heading - 1]) === "next") heading--;
  ours.forEach((child, i) => {
    takeUpTo(places.get(child) ?? (i === heading ? theirs.length : 0));
    run.push(child);
  });
  takeUpTo(theirs.length);
  return run;
}

export function mergeOrder(lists: Lists): Order {
  const { base, ours, theirs } = lists;
  const inAll = [base, ours, theirs].map((list) => new Set(list));
  const isCommon = (child: Match): boolean => inAll.every((list) => list.has(child));
  const common = [base, ours, theirs].map((list) => list.filter(isCommon));
  const areSame = (a: number, b: number): boolean =>
    common[a].every((one, i) => one === common[b][i]);
  const isSameReordering = areSame(1, 2) && !areSame(0, 1);
  const reference = isSameReordering ? ours.filter((child) => inAll[0].has(child)) : base;
  const places = placesIn(reference);
  const arrivals = [ours, theirs].map((list) => arrivalsIn(list, places));
  const runs = arrivals.map((slots) => {
    const bySlot = new Map<number, Match[]>();
    for (const [child, slot] of slots) entry(bySlot, slot, () => []).push(child);
    return bySlot;
  });
  const children = new Set<Match>();
  const moved = new Set<Match>();
  let waiting: Match[] = [];
  for (let slot = -1; slot < reference.length; slot++) {
    const child = reference[slot];
    if (arrivals[0].has(child) || arrivals[1].has(child)) moved.add(child);
    else if (child && lists.isMember(child)) children.add(child);
    const [ourRun = [], next] = [runs[0].get(slot), reference[slot + 1]];
    waiting = runs[1].get(slot) ?? waiting;
    // What theirs put in the place of removed nodes may as well stand after them, and so after ours.
    if (
      ourRun.length === 0 &&
      (waiting.length === 0 || next && !inAll[2].has(next) && !lists.isMember(next))
    ) continue;
    // What both sides put in goes where ours has it.
    const theirRun = waiting.filter((one) => (arrivals[0].get(one) ?? slot) === slot);
    waiting = [];
    for (const one of interleave(ourRun, theirRun, lists)) {
      if (lists.isMember(one)) children.add(one);
    }
  }
  const merged = [...children];
  if (areSame(0, 1) || areSame(0, 2) || areSame(1, 2)) {
    return { children: merged, moved, isFaithful: true };
  }
  const result = merged.filter(isCommon);
  const [then, a, b] = common.map((list) => list.filter(lists.isMember));
  const isBetween = (from: Match[], via: Match[], to: Match[]): boolean =>
    distance(from, via) + distance(via, to) === distance(from, to);
  const isFaithful = isBetween(then, a, result) && isBetween(then, b, result) &&
    isBetween(a, result, b) &&
    [...moved].every((one) =>
      !arrivals.every((slots) => slots.has(one)) || arrivals[0].get(one) === arrivals[1].get(one)
    );
  return { children: merged, moved, isFaithful };
}

/**
 * The same, and whether the order is faithful however the lists are read. Of two neighbours that were
 * swapped, either may be the one that moved; and either side may be ours.
 */
export function mergeOrderSurely(lists: Lists): Order & { readonly isSure: boolean } {
  const order = mergeOrder(lists);
  if (order.moved.size === 0) return { ...order, isSure: order.isFaithful };
  const swapped = (one: Lists): Lists => ({ ...one, ours: one.theirs, theirs: one.ours });
  const [base, ours, theirs] = [lists.base, lists.ours, lists.theirs].map((one) =>
    one.toReversed()
  );
  const reversed = { ...lists, base, ours, theirs };
  const others = [swapped(lists), reversed, swapped(reversed)];
  return {
    ...order,
    isSure: order.isFaithful && others.every((one) => mergeOrder(one).isFaithful),
  };
}
