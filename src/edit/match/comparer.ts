import { isSameName } from "../../syntax/namespace.ts";
import { FAULT, isPlan, ITEM, LINK, OBJECT, SHARED } from "../record/entries.ts";
import { type Fault, isSameFault } from "../record/recorded_element.ts";
import type { Recording } from "../record/recording.ts";
import type { Matching } from "./matching.ts";

/** Compares stretches of two recordings, entry by entry. */
export class Comparer {
  readonly #matching: Matching;
  readonly #now: Recording;
  readonly #then: Recording;
  // The last stretch that was found equal, and whether a difference ended it. Without this, an edit
  // deep in a document would be looked for again from each of its ancestors.
  #start = 0;
  #end = 0;
  #offset = 0;
  #endsInDifference = false;

  constructor(matching: Matching) {
    this.#matching = matching;
    this.#now = matching.now;
    this.#then = matching.then;
  }

  /** Whether two entries are equal with all inside them, and hold the same objects or their copies. */
  isIdentical(now: number, then: number): boolean {
    const end = this.#now.next(now);
    const offset = then - now;
    if (offset === this.#offset && now >= this.#start && now <= this.#end) {
      if (end <= this.#end) return true;
      if (this.#endsInDifference) return false;
    }
    let entry = now;
    // An element's first entry holds its length, so this cannot run past the other's end.
    while (
      (entry = this.#now.equalUntil(this.#then, entry, offset, end)) < end &&
      this.#isSameEntry(entry, entry + offset)
    ) entry++;
    this.#start = now;
    this.#end = entry;
    this.#offset = offset;
    this.#endsInDifference = entry < end;
    return entry === end;
  }

  /** What the links to one object have in common, or nothing if it is in no file. */
  targetAt(recording: Recording, entry: number): unknown {
    const { origins } = this.#matching;
    const target = recording.value(entry) as object;
    const identity = origins.identityOf(target);
    if (origins.entryOf(target) !== undefined || origins.holderOf(identity)) return identity;
    const holder = origins.foundById.get(target);
    return holder && origins.identityOf(holder);
  }

  #isSameEntry(now: number, then: number): boolean {
    const head = this.#now.head(now);
    const other = this.#then.head(then);
    const isSameKind = head === other ||
      typeof head !== "number" && typeof other !== "number" &&
        head.isAttribute === other.isAttribute && isSameName(head, other);
    return isSameKind &&
      (this.#now.value(now) === this.#then.value(then) || this.#isEquivalent(now, then));
  }

  #isEquivalent(now: number, then: number): boolean {
    const matching = this.#matching;
    const [head, a, b] = [this.#now.head(now), this.#now.value(now), this.#then.value(then)];
    if (head === OBJECT) {
      return matching.isSameObject(now - 1, then - 1) ||
        matching.origins.entryOf(a as object) === undefined && matching.isMade(then - 1);
    }
    if (head === LINK || head === SHARED) {
      return matching.origins.identityOf(a as object) ===
          matching.origins.identityOf(b as object) ||
        this.targetAt(this.#now, now) === this.targetAt(this.#then, then);
    }
    if (isPlan(head)) return matching.isSameObject(now - 2, then - 2);
    return head === ITEM || head === FAULT && isSameFault(a as Fault, b as Fault);
  }
}
