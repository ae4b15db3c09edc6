import { hasAlias, standInFor } from "../../features/shared/aliases.ts";
import { rememberedIds } from "../../model/identity.ts";
import type { Plan } from "../../plan/plan.ts";
import { incompleteObjects, rememberedPlans } from "../../plan/plan_for.ts";
import type { Matching } from "../match/matching.ts";
import type { Recording } from "./recording.ts";
import type { Sources } from "../read/read_sources.ts";

/** Gives a copy the ID that is remembered for its original, unless it has one. */
function inheritId(copy: object, original: object): boolean {
  const id = rememberedIds().get(original);
  if (id === undefined || rememberedIds().get(copy) !== undefined) return false;
  // Should the original come back, it has the better claim, since its ID was read.
  rememberedIds().open(copy).id = id;
  keepId(copy);
  return true;
}

/**
 * Gives a copy the model of its original, where its fields alone do not show that. One that lacks a
 * property of the original may be meant as another subtype.
 */
function inheritPlan(copy: object, original: object, plan: Plan): boolean {
  if (rememberedPlans().has(copy) || !Object.keys(original).every((key) => key in copy)) {
    return false;
  }
  rememberedPlans().set(copy, plan);
  if (incompleteObjects().has(original)) incompleteObjects().add(copy);
  return true;
}

let kept: WeakSet<object> | undefined;

/** Notes that a save gave an object its ID. */
export function keepId(object: object): void {
  (kept ??= new WeakSet()).add(object);
}

/** Forgets a number that `serialize` gave an object, since a deleted one may have had it. */
export function forgetNumberedId(object: object): void {
  const memory = rememberedIds().find(object);
  if (memory?.id && !memory.isRead && !kept?.has(object)) memory.id = undefined;
}

/** What is known of the objects as they were loaded, and which copies stand for them. */
export class Lineage {
  /** The object that each copy stands for, in the earliest graph that had it. */
  readonly originals: WeakMap<object, object> = new WeakMap();
  /** The objects that had no ID in their file. They get one only if something refers to them. */
  readonly withoutId: Set<object> = new Set();
  /** The ID of each object that lost it to an earlier one in its file. */
  readonly duplicateIds: Map<object, string> = new Map();
  readonly sources: Sources;
  /** How many copies have been adopted. */
  copyCount = 0;
  /** Whether a copy has given up its original's ID, by which a link could now find another object. */
  hasRenamedHeir = false;
  /** The copy that takes each original's place in the save at hand. */
  #successors = new Map<object, object>();
  /** The copies that a reference to their original may mean. */
  readonly #heirs = new WeakSet<object>();

  constructor(sources: Sources) {
    this.sources = sources;
  }

  originalOf(object: object): object {
    return this.copyCount > 0 && this.originals.get(object) || object;
  }

  /** The object that a reference to this one means. */
  successorOf(object: object): object {
    if (this.#successors.size === 0) return object;
    return this.#successors.get(object) ?? this.#successors.get(this.originalOf(object)) ?? object;
  }

  beginSave(): void {
    this.#successors = new Map();
  }

  /** Whether each copy that a matching found has been adopted. */
  knowsAll({ copies }: Matching): boolean {
    for (const copy of copies.keys()) if (!this.originals.has(copy)) return false;
    return true;
  }

  /** Lets the copies that a matching found stand for their originals. Gives whether any ID or model changed. */
  adopt({ copies, now, then }: Matching): boolean {
    let hasInherited = false;
    for (const [copy, earlier] of copies) {
      const previous = then.object(earlier)!;
      const original = this.originalOf(previous);
      const element = now.elementOf(copy)!;
      const hasOwnId = now.hasOwnId(element);
      if (!this.originals.has(copy)) this.copyCount++;
      if (original !== copy) this.originals.set(copy, original);
      // A link to a deleted object must not go to one that only looks like it.
      if (!hasOwnId || now.id(element) === then.id(earlier)) this.#heirs.add(copy);
      const isRenamed = then.hasOwnId(earlier) && now.id(element) !== then.id(earlier);
      if (isRenamed && this.#heirs.has(copy)) this.hasRenamedHeir = true;
      if (!hasOwnId && inheritId(copy, previous)) hasInherited = true;
      const plan = then.plan(earlier);
      if (plan !== now.plan(element) && inheritPlan(copy, previous, plan)) hasInherited = true;
      if (hasAlias(now.plan(element)) && inheritId(standInFor(copy), standInFor(previous))) {
        hasInherited = true;
      }
    }
    return hasInherited;
  }

  /** Points references at the copies whose originals have left the graph. Gives whether there are any. */
  findSuccessors(recording: Recording): boolean {
    if (this.copyCount === 0) return false;
    recording.forEachObject((object) => {
      const original = this.#heirs.has(object) && this.originalOf(object);
      if (original && recording.elementOf(original) === undefined) {
        // Of two copies of one original, each stands for itself.
        this.#successors.set(original, object).set(object, object);
      }
    });
    return this.#successors.size > 0;
  }
}
