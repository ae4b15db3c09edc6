// Without `track`, a copy that has no ID is known only by its place and its likeness. That is a
// guess, which programs that do not track rely on. Nothing new should.

import { alignLists } from "../../document/align.ts";
import type { Plan } from "../../plan/plan.ts";
import { inheritPlan } from "../match/inherit.ts";
import { type Guesser, Matching, type Namesakes } from "../match/matching.ts";
import type { Origins } from "../match/origins.ts";
import { entryValue, opaque } from "../match/values.ts";
import { LINK, OBJECT } from "../record/entries.ts";
import type { Recording } from "../record/recording.ts";
import { pairByParts } from "./parts.ts";
import { guessValues } from "./values.ts";

/** A chain of copies that each show the next could otherwise take quadratic time. */
const MOST_ROUNDS = 4;

/** The share of the longer list that is in both. Two empty ones are alike. */
function overlap(a: readonly number[], b: readonly number[]): number {
  const inA = new Set(a);
  const most = Math.max(a.length, b.length);
  return most === 0 ? 1 : b.filter((part) => inA.has(part)).length / most;
}

function topmost(plan: Plan): Plan {
  return plan.base ? topmost(plan.base) : plan;
}

class CopyGuesser implements Guesser {
  readonly values = guessValues;
  /** The objects that no earlier save has judged. */
  readonly #open: ReadonlySet<object>;
  #isDeepCopy: boolean | undefined;
  /** How many objects have each content. */
  readonly #counts = new Map<Recording, Map<number, number>>();

  constructor(open: ReadonlySet<object>) {
    this.#open = open;
  }

  objects(matching: Matching, { entries, others, slot }: Namesakes): void {
    const { now, origins, prints } = matching;
    const positions = new Map(others.map((other, i) => [other, i]));
    for (const entry of entries) {
      // An ID that is unique only within its owner counts once that owner is known.
      if (matching.partner(entry) >= 0 || !origins.claimById(entry)) continue;
      const identity = origins.identityOf(now.object(entry)!);
      matching.pair(entry, matching.find(identity) ?? -1);
    }
    if (others.length === 0 || entries.every((entry) => matching.partner(entry) >= 0)) return;
    if (slot?.keyAttribute) {
      const keyIn = (recording: Recording, at: number) => recording.valueIn(at, slot.keyAttribute);
      this.#pairBy(matching, entries, others, (side, at) => keyIn(matching[side], at));
      return this.#pairBy(matching, entries, others, (side, at) => entryValue(matching, side, at));
    }
    // What has come from elsewhere is left out, and what has gone elsewhere matches nothing here.
    const local = entries.filter((at) =>
      matching.partner(at) < 0 || positions.has(matching.partner(at))
    );
    const sources = local.map((entry) => positions.get(matching.partner(entry)) ?? -1);
    const isKnown = new Set(sources);
    const before = others.map((other, i) =>
      isKnown.has(i) ? "" : matching.isFree(other) ? opaque(prints.then.of(other)) : null
    );
    const after = local.map((entry, i) => sources[i] >= 0 ? "" : opaque(prints.now.of(entry)));
    if (local.length > 1 || others.length > 1) {
      pairByParts(matching, local, others, sources, before, after);
    }
    alignLists(before, after, sources).forEach((source, i) => {
      if (source >= 0) this.#pairIfCopy(matching, local[i], others[source]);
    });
  }

  /** A copy without an ID that has also moved can be known only by its content. */
  findMoved(matching: Matching): void {
    const { now, then, prints } = matching;
    const isNew = (element: number) =>
      matching.partner(element) < 0 && this.#open.has(now.object(element)!);
    const strangers = matching.changed.filter((at) => isNew(at) && now.id(at) === undefined);
    if (strangers.length === 0) return;
    const only = (found: Map<number, number>, print: number, element: number) =>
      found.set(print, found.has(print) ? -1 : element);
    const [fresh, gone] = [new Map<number, number>(), new Map<number, number>()];
    for (const element of strangers) only(fresh, prints.now.ofContent(element), element);
    const plans = new Set(strangers.map((element) => now.plan(element)));
    then.forEachObject((_, element) => {
      if (!plans.has(then.plan(element)) || then.hasOwnId(element)) return;
      if (matching.isFree(element)) only(gone, prints.then.ofContent(element), element);
    });
    for (const [print, element] of fresh) {
      const earlier = gone.get(print) ?? -1;
      if (element < 0 || earlier < 0 || !isNew(element)) continue;
      // Empty objects are all alike.
      if (prints.now.parts(element).length === 0 && !this.#isAllCopied(matching)) continue;
      if (this.#pair(matching, element, earlier)) matching.descend([element]);
    }
  }

  #pair(matching: Matching, element: number, earlier: number): boolean {
    const object = matching.now.object(element)!;
    const isClaimed = this.#open.has(object) &&
      matching.origins.claim(object, matching.identityAt(earlier));
    if (isClaimed) matching.pair(element, earlier);
    return isClaimed;
  }

  #pairIfCopy(matching: Matching, element: number, earlier: number | undefined): void {
    if (earlier === undefined || matching.partner(element) >= 0) return;
    if (this.#mayBeCopy(matching, element, earlier)) this.#pair(matching, element, earlier);
  }

  #pairBy(
    matching: Matching,
    entries: number[],
    others: number[],
    keyOf: (side: "now" | "then", entry: number) => string,
  ): void {
    const free = others.filter((other) => matching.isFree(other));
    const byKey = new Map(free.map((other) => [keyOf("then", other), other]));
    for (const entry of entries) this.#pairIfCopy(matching, entry, byKey.get(keyOf("now", entry)));
  }

  /** A newcomer in the place of a deleted object must not get its ID, nor its unknown content. */
  #mayBeCopy(matching: Matching, element: number, earlier: number): boolean {
    const { now, then, prints } = matching;
    if (topmost(now.plan(element)) !== topmost(then.plan(earlier))) return false;
    const [id, earlierId] = [now.id(element), then.id(earlier)];
    if (id !== undefined && (earlierId === undefined || id === earlierId)) return true;
    const parts = prints.now.parts(element);
    const likeness = overlap(parts, prints.then.parts(earlier));
    // One that is unlike the object in its place, and just like another, was moved here.
    if (id === undefined && likeness < 0.5 && parts.length > 1) {
      const print = prints.now.ofContent(element);
      if (this.#count(matching, "now", print) === 1 && this.#count(matching, "then", print) === 1) {
        return false;
      }
    }
    if (earlierId === undefined) return true;
    if (!then.hasOwnId(earlier)) {
      return id === undefined && (likeness >= 0.5 || this.#isAllCopied(matching));
    }
    // If the old object had its own ID, a different ID matches only when all else is equal, and
    // something shows that it was copied: it has a list of the old one's, or the whole graph is new.
    const lists = new Set(Object.values(then.object(earlier)!).filter(Array.isArray));
    return now.hasOwnId(element) && parts.length > 0 && likeness === 1 &&
      (Object.values(now.object(element)!).some((value) => lists.has(value)) ||
        this.#isAllCopied(matching));
  }

  /** Whether none of the earlier objects is left or linked to, as after `structuredClone`. */
  #isAllCopied({ now, then }: Matching): boolean {
    if (this.#isDeepCopy === undefined) {
      this.#isDeepCopy = true;
      for (let entry = 0; entry < now.length && this.#isDeepCopy; entry++) {
        const isObject = now.head(entry) === OBJECT || now.head(entry) === LINK;
        this.#isDeepCopy = !isObject || then.elementOf(now.value(entry) as object) === undefined;
      }
    }
    return this.#isDeepCopy;
  }

  #count(matching: Matching, side: "now" | "then", print: number): number {
    const recording = matching[side];
    let counts = this.#counts.get(recording);
    if (counts === undefined) {
      this.#counts.set(recording, counts = new Map());
      recording.forEachObject((_, element) => {
        const each = matching.prints[side].ofContent(element);
        counts!.set(each, (counts!.get(each) ?? 0) + 1);
      });
    }
    return counts.get(print) ?? 0;
  }
}

/**
 * Lets the objects that nothing has identified stand for those that they look like: in the `last`
 * save, and then in the baseline. Those that were `judged` in an earlier save stay what they were.
 * A copy may turn out to be of a subtype with more fields, and the graphs are then surveyed again.
 */
export function guessCopies(
  origins: Origins,
  last: Origins,
  judged: WeakMap<object, unknown>,
  survey: () => Recording,
): void {
  matchAlike(origins, last, judged);
  for (let round = 1; inheritPlans(origins) && round < MOST_ROUNDS; round++) {
    origins.identify(survey());
    matchAlike(origins, last, judged);
  }
}

/** One that lacks a property of its original may be meant as another subtype. */
function inheritPlans(origins: Origins): boolean {
  const [now, then] = [origins.now!, origins.baseline.recording];
  return origins.strangers.filter((element) => {
    const copy = now.object(element)!;
    const entry = origins.entryOf(copy);
    return entry !== undefined && now.plan(element) !== then.plan(entry) &&
      Object.keys(then.object(entry)!).every((key) => key in copy) &&
      inheritPlan(copy, then, entry);
  }).length > 0;
}

function matchAlike(origins: Origins, last: Origins, judged: WeakMap<object, unknown>): void {
  const now = origins.now!;
  for (const earlier of last.now ? [last, undefined] : [undefined]) {
    // Each copy that is known may show which another is.
    for (let round = 0, count = Infinity; round < MOST_ROUNDS; round++) {
      const open = new Set(
        origins.unclaimed().map((at) => now.object(at)!).filter((one) => !judged.has(one)),
      );
      if (open.size === 0 || open.size === count) break;
      count = open.size;
      const guesser = new CopyGuesser(open);
      guesser.findMoved(new Matching(now, origins, guesser, earlier));
    }
  }
}
