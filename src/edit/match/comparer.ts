import { FAULT, type Fault, isSameFault, isSameName, type Recording } from "../record/recording.ts";

/** Compares stretches of two recordings, entry by entry. */
export class Comparer {
  readonly #now: Recording;
  readonly #then: Recording;
  // The last stretch that was found equal, and whether a difference ended it. Without this, an edit
  // deep in a document would be looked for again from each of its ancestors.
  #start = 0;
  #end = 0;
  #offset = 0;
  #endsInDifference = false;

  constructor(now: Recording, then: Recording) {
    this.#now = now;
    this.#then = then;
  }

  /** Whether two entries are equal with all inside them, and hold the very same objects. */
  isIdentical(now: number, then: number): boolean {
    const end = this.#now.next(now);
    const offset = then - now;
    if (offset === this.#offset && now >= this.#start && now <= this.#end) {
      if (end <= this.#end) return true;
      if (this.#endsInDifference) return false;
    }
    let entry = now;
    // An element's first entry holds its length, so this cannot run past the other's end.
    while (entry < end && this.isSameEntry(entry, entry + offset)) {
      entry = offset === 0 ? this.#now.sharedUntil(this.#then, entry + 1, end) : entry + 1;
    }
    this.#start = now;
    this.#end = entry;
    this.#offset = offset;
    this.#endsInDifference = entry < end;
    return entry === end;
  }

  isSameEntry(now: number, then: number): boolean {
    const head = this.#now.head(now);
    const other = this.#then.head(then);
    const isSameKind = head === other ||
      typeof head !== "number" && typeof other !== "number" &&
        head.isAttribute === other.isAttribute && isSameName(head, other);
    const value = this.#now.value(now);
    return isSameKind &&
      (value === this.#then.value(then) ||
        head === FAULT && isSameFault(value as Fault, this.#then.value(then) as Fault));
  }
}
