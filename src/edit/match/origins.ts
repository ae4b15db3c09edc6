import { hasAlias, standInFor } from "../../features/shared/aliases.ts";
import { originOf } from "../../model/origin.ts";
import type { PlanSet } from "../../plan/plan_set.ts";
import { isSameName } from "../../syntax/namespace.ts";
import type { Baseline } from "../baseline.ts";
import type { Identity } from "../read/sources.ts";
import { LINK } from "../record/entries.ts";
import { errorAt } from "../record/located.ts";
import type { Recording } from "../record/recording.ts";
import { inheritId, inheritPlan } from "./inherit.ts";
import type { Replacements } from "./replacements.ts";

/** With more holders, an ID is one that each scope uses again, which says nothing by itself. */
const MOST_HOLDERS = 16;

const FOREIGN = "its $origin is of another input; load the version that it came from, load both " +
  "with loadAll, or delete its $origin to save it as new";

/** Which element of the baseline each object of one save stands for. */
export class Origins {
  readonly baseline: Baseline;
  readonly isTracked: boolean;
  /** What the objects without an origin were found to be, by their IDs or by a guess. */
  readonly found: Map<object, Identity> = new Map();
  /** For each link's target that is not contained, the object that its ID finds. */
  readonly foundById: Map<object, object> = new Map();
  /** The versions of shared objects that give way to another. */
  superseded: ReadonlyMap<object, object> = new Map();
  /** The elements whose objects the baseline does not have, itself or with that origin. */
  readonly strangers: number[] = [];
  /** The graphs, once they have been surveyed. */
  now: Recording | undefined = undefined;
  /** What the objects that `copy` and `extract` made stand for, where they have no origin. */
  copies: WeakMap<object, Identity> | undefined = undefined;
  replacements: Replacements | undefined = undefined;
  /** What earlier saves found, which holds where nothing speaks against it. */
  readonly #earlier: WeakMap<object, Identity> | undefined;
  /** The IDs of the objects that did not have them in the baseline. */
  readonly #newIds = new Set<string | undefined>();
  /** The contained object of each identity, and the further ones that have the same. */
  #holders: Map<Identity, object> | undefined;
  readonly #twins = new Set<object>();
  #idsByOwner: Map<string, number> | undefined;

  constructor(baseline: Baseline, earlier?: WeakMap<object, Identity>) {
    this.baseline = baseline;
    this.isTracked = !!baseline.options.track;
    this.#earlier = earlier;
  }

  identityOf(object: object): Identity {
    return (this.isTracked ? originOf(object) : undefined) ?? this.copies?.get(object) ??
      this.found.get(object) ??
      this.#earlier?.get(object) ?? object;
  }

  /** The element of the baseline that an object stands for. */
  entryOf(object: object): number | undefined {
    return this.baseline.recording.withIdentity(this.identityOf(object));
  }

  /** The object that was read from the element that this one stands for, or else itself. */
  readObjectOf(object: object): object {
    return this.baseline.sources.objectOf(this.identityOf(object)) ?? object;
  }

  /** The contained object that has an identity. */
  holderOf(identity: Identity): object | undefined {
    if (this.#holders === undefined) {
      const holders = this.#holders = new Map<Identity, object>();
      const [now, then] = [this.now ?? this.baseline.recording, this.baseline.recording];
      now.forEachObject((object, element) => {
        const identity = this.identityOf(object);
        const other = holders.get(identity);
        if (other !== undefined && other !== object) this.#twins.add(other).add(object);
        // Of several, a link to the original means the one that has kept its ID.
        const idOf = (one: object) => now.id(now.elementOf(one)!);
        const id = other && then.id(then.withIdentity(identity) ?? 0);
        if (!other || now.id(element) === id && idOf(other) !== id) holders.set(identity, object);
      });
    }
    return this.#holders.get(identity);
  }

  /** The object that a link to this one means: itself if it is contained, or else its copy. */
  successorOf(object: object): object {
    if (this.now === undefined) return object;
    object = this.superseded.get(object) ?? object;
    const holder = this.holderOf(this.identityOf(object));
    return holder === undefined || this.#twins.has(object) ? object : holder;
  }

  /**
   * Whether a link from this file must not go to another object with this one's ID. Without `track`,
   * it does within a file, as it would for `serialize`.
   */
  isRemoved(object: object, from: number): boolean {
    if (this.now === undefined || this.holderOf(this.identityOf(object))) return false;
    const entry = this.entryOf(object);
    return entry !== undefined &&
      (this.isTracked || this.baseline.recording.fileOf(entry) !== from);
  }

  /** For the walker of a tracked save: a copy takes its original's model before it is written. */
  get substitute(): ((planSet: PlanSet, value: unknown) => unknown) | undefined {
    const then = this.baseline.recording;
    if (!this.isTracked || then === undefined) return undefined;
    return (planSet, value) => {
      if (this.superseded.size > 0) value = this.superseded.get(value as object) ?? value;
      const entry = !planSet.only && Object(value) === value && this.entryOf(value as object);
      if (typeof entry === "number") inheritPlan(value as object, then, entry);
      return value;
    };
  }

  /** Matches the objects of a survey by their origins, and those without one by their IDs. */
  identify(now: Recording): void {
    const { recording: then, sources } = this.baseline;
    this.now = now;
    this.#holders = undefined;
    this.found.clear();
    this.strangers.length = 0;
    now.forEachChangedObject(then, (element) => {
      const [object, identity] = [now.object(element)!, now.identity(element)];
      const entry = then.withIdentity(identity);
      if (entry === undefined || now.id(element) !== then.id(entry)) {
        this.#newIds.add(now.id(element));
      }
      if (entry !== undefined && then.object(entry) === object) return entry;
      this.strangers.push(element);
      if (typeof identity !== "string") this.found.set(object, this.copies?.get(object) ?? object);
      else if (entry === undefined && !sources.find(identity)) {
        const message = `Cannot save the ${now.plan(element).name}: ${FOREIGN}`;
        throw errorAt(now, element, this, { code: "not-editable", message });
      }
      return entry;
    });
    for (const element of this.unclaimed()) {
      const root = then.roots[now.fileOf(element)];
      const isRoot = now.roots[now.fileOf(element)] === element;
      if (this.claimById(element) || !isRoot || !isSameName(now.tag(element), then.tag(root))) {
        continue;
      }
      this.claim(now.object(element)!, then.identity(root));
    }
    for (const element of this.unclaimed()) {
      const object = now.object(element)!;
      this.claim(object, this.#earlier?.get(object) ?? object);
    }
  }

  /** The strangers that have been found to stand for no other object. */
  unclaimed(): number[] {
    return this.strangers.filter((element) => this.isUnclaimed(this.now!.object(element)!));
  }

  isUnclaimed(object: object): boolean {
    return this.found.get(object) === object;
  }

  /** Lets an object stand for another, unless a contained one does. Gives whether it now does. */
  claim(object: object, identity: Identity): boolean {
    if (identity === object || !this.isUnclaimed(object) || this.holderOf(identity)) return false;
    this.found.set(object, identity);
    this.#holders!.set(identity, object);
    return true;
  }

  /** Where several elements have an ID, the one in the element of the object's owner counts. */
  claimById(element: number): boolean {
    const [now, then] = [this.now!, this.baseline.recording];
    const id = now.id(element);
    const holders = id === undefined ? [] : then.withId(id);
    if (holders.length === 0) return false;
    const isInScope = (entry: number) => then.plan(entry).scope === now.plan(element).scope;
    let alike = holders.length > MOST_HOLDERS ? holders : holders.filter(isInScope);
    if (alike.length > 1) {
      if (this.#idsByOwner === undefined) {
        const byOwner = this.#idsByOwner = new Map<string, number>();
        then.forEachObject((_, entry) => {
          const key = `${then.owner(entry)} ${then.id(entry)}`;
          if (!byOwner.has(key)) byOwner.set(key, entry);
        });
      }
      const owner = now.owner(element);
      const entry = this.#idsByOwner.get(
        `${owner < 0 ? -1 : this.entryOf(now.object(owner)!)} ${id}`,
      );
      alike = entry === undefined ? [] : [entry].filter(isInScope);
    }
    return alike.length === 1 && this.claim(now.object(element)!, then.identity(alike[0]));
  }

  /**
   * Gives each copy the ID that its object had in the `last` save. Gives whether the
   * survey is out of date, because of that or because a link now means another object.
   */
  inherit(last: Origins): boolean {
    const [now, then] = [this.now!, this.baseline.recording];
    let isStale = false;
    // A link by ID has found a copy already, or dangles, unless another object has taken its ID.
    let mayMislead = false;
    this.#newIds.delete(undefined);
    if (this.#newIds.size > 0) {
      then.forEachObject((_, at) => mayMislead ||= this.#newIds.has(then.id(at)));
    }
    for (const element of this.strangers) {
      const copy = now.object(element)!;
      if (this.isUnclaimed(copy)) continue;
      const identity = this.identityOf(copy);
      const entry = then.withIdentity(identity);
      const original = entry === undefined ? identity : then.object(entry)!;
      if (typeof original === "string") continue;
      mayMislead ||= now.markers.hasNotes || entry === undefined;
      const plan = now.plan(element);
      if (now.hasOwnId(element) && !hasAlias(plan) || !plan.hasIds) continue;
      if (!this.isTracked && this.baseline.withoutId.has(identity)) isStale = true;
      const from = last.now && last.holderOf(identity) || original;
      const isSure = typeof identity === "string" ||
        now.hasOwnId(element) && entry !== undefined && now.id(element) === then.id(entry);
      if (!now.hasOwnId(element) && inheritId(copy, from, isSure)) isStale = true;
      if (hasAlias(plan) && inheritId(standInFor(copy), standInFor(from), isSure)) isStale = true;
    }
    return isStale || mayMislead && this.#hasStaleLink();
  }

  #hasStaleLink(): boolean {
    const now = this.now!;
    for (let entry = 0; entry < now.length; entry++) {
      if (now.head(entry) !== LINK) continue;
      const target = now.value(entry) as object;
      const holder = this.holderOf(this.identityOf(target));
      if (holder === target || this.#twins.has(target)) continue;
      const element = holder && !now.markers.hasNotes ? now.elementOf(holder)! : undefined;
      const slot = element === undefined ? element : now.plan(element).id;
      if (slot === undefined || slot.valueIn(target) !== slot.valueIn(holder!)) return true;
    }
    return false;
  }
}
