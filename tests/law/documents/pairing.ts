// Which element of a document has become which, as far as the graphs of the two can tell.

import type { Data, Graph } from "../graphs/graph.ts";
import { sharedOf } from "../models/description.ts";
import { canonical } from "../models/values.ts";
import type { Place } from "./document.ts";
import type { Survey } from "./kept.ts";

/** Pairs the elements of one object, before and after, wherever there can be no doubt. */
export class Pairing {
  readonly successors = new Map<Place, Place>();
  /** Items that were surely inserted. */
  readonly added = new Set<Place>();

  /** `isSaved` says that the second document is from `save`, and not from `serialize`. */
  constructor(
    readonly graph: Graph,
    readonly before: Survey,
    readonly after: Survey,
    readonly isSaved: boolean,
  ) {}

  pairParts(old: Place, now: Place): void {
    this.successors.set(old, now);
    const partsOf = ({ places }: Survey, owner: Place) =>
      Map.groupBy(places.filter((place) => place.owner === owner), ({ step }) => step);
    const oldParts = partsOf(this.before, old);
    for (const [step, items] of partsOf(this.after, now)) {
      const olds = oldParts.get(step) ?? [];
      if (!this.isSaved || !olds.some((place) => this.#isShared(place))) {
        this.#pairItems(olds, items);
        continue;
      }
      // A shared object's source follows its full form, and the references to it are links.
      for (const isFull of [true, false]) {
        const hasForm = ({ model }: Place) => isFull === (model !== undefined);
        this.#pairItems(olds.filter(hasForm), items.filter(hasForm), true);
      }
    }
  }

  /** Whether an element that has no certain successor can have become this one. */
  maySucceed(old: Place, now: Place): boolean {
    const { graph } = this;
    const isTaken = this.added.has(now) || [...this.successors.values()].includes(now);
    const areObjects = graph.modelOf(old.value) && graph.modelOf(now.value);
    if (!this.isSaved || !areObjects) return !isTaken;
    if (graph.originOf(old.value as Data) === graph.originOf(now.value as Data)) return true;
    if (isTaken) return false;
    // Only a place that holds one link, or has a key, keeps its element under another target.
    if (!old.model && old.field?.kind !== "elements" && old.field?.kind !== "mixed") return true;
    // Otherwise the object must be new, and stand for the old one: by its ID, or by a guess.
    const origin = graph.originOf(now.value as Data);
    if (this.before.places.some(({ value }) => value === origin)) return false;
    const id = this.before.objectIds.get(old);
    return id === undefined ? !graph.isTracked(graph.root) : id === this.after.objectIds.get(now);
  }

  #isShared({ field, value }: Place): boolean {
    const model = field?.content?.is === "object" && this.graph.modelOf(value);
    return !!model && sharedOf(model) !== undefined;
  }

  /** The same value, the same object, or a copy of it. */
  #isAlike(old: Place, now: Place): boolean {
    const [{ value: a, field }, { value: b }] = [old, now];
    if (field?.kind === "record" && this.before.ids.get(old) !== this.after.ids.get(now)) {
      return false;
    }
    if (field?.content?.is === "value") return canonical(a) === canonical(b);
    const origins = (value: unknown) =>
      [value].flat().map((one) => this.graph.originOf(one as Data));
    const [first, second] = [origins(a), origins(b)];
    return Array.isArray(a) === Array.isArray(b) && first.length === second.length &&
      first.every((origin, i) => origin === second[i]);
  }

  /** Whether Graft can know that they are alike: a copy with no ID, or a new one, shows nothing. */
  #isEvident(old: Place, now: Place): boolean {
    if (old.field?.content?.is === "value" || old.value === now.value) return true;
    if (this.graph.modelOf(now.value) && this.graph.isKnownAs(now.value as Data, old.value)) {
      return true;
    }
    const id = this.before.ids.get(old);
    return id !== undefined && id === this.after.ids.get(now);
  }

  /** An object that is new to the list, with the ID of an item that was in it. */
  #hasTakenId(olds: Place[], now: Place): boolean {
    const id = this.after.ids.get(now);
    return id !== undefined &&
      olds.some((old) => this.before.ids.get(old) === id && !this.#isAlike(old, now));
  }

  /** With `isPart`, these are not all the items of their list. */
  #pairItems(olds: Place[], nows: Place[], isPart = false): void {
    if (nows.some((now) => this.#hasTakenId(olds, now))) return;
    const changed = olds.filter((old, i) => !nows[i] || !this.#isAlike(old, nows[i]));
    const hasMoved = nows.some(({ value }, i) =>
      value instanceof Object && value !== olds[i]?.value && olds.some((old) => old.value === value)
    );
    const isInPlace = olds.length === nows.length && !hasMoved &&
      (changed.length === 0 || changed.length === 1 &&
          this.#isMended(changed[0], nows[olds.indexOf(changed[0])], olds, nows));
    if (isInPlace) return olds.forEach((old, i) => this.successors.set(old, nows[i]));
    for (const old of olds) {
      const [now, ...others] = nows.filter((now) => this.#isAlike(old, now));
      const isUnique = now && others.length === 0 &&
        olds.filter((other) => this.#isAlike(other, now)).length === 1;
      if (isUnique && this.#isEvident(old, now)) this.successors.set(old, now);
    }
    if (isPart || !olds.every((old) => this.successors.has(old))) return;
    const paired = new Set(this.successors.values());
    for (const now of nows) if (!paired.has(now)) this.added.add(now);
  }

  /** A value that was changed where it stands, into one that the list did not have. */
  #isMended(old: Place, now: Place, olds: Place[], nows: Place[]): boolean {
    const hasKey = old.field?.kind !== "record" ||
      this.before.ids.get(old) === this.after.ids.get(now);
    return hasKey && old.field?.content?.is === "value" &&
      (old.value === null) === (now.value === null) &&
      !olds.some((other) => this.#isAlike(other, now)) &&
      !nows.some((other) => this.#isAlike(old, other));
  }
}
