// The quick form of a draft's IDs, for a graph in which every object has its own.

import { keyOfText } from "../model/identity.ts";
import type { Plan } from "../plan/plan.ts";
import { PagedArray } from "../syntax/paged_array.ts";
import { hashOf, inSpace } from "./id_table.ts";
import { REFERENCE_SIZE, type ReferenceLog } from "./reference_log.ts";
import type { Lookup } from "./scopes.ts";

/** The places in an entry, after the object itself. */
const PLAN = 1;
const ID = 2;
const HASH = 3;
const ENTRY_SIZE = 4;

/** A hash table with open addressing, in pairs: a hash, and its entry plus one, or 0. */
type Cells = number[] | Int32Array;

/** Up to this many cells, a plain array is quicker to make than a typed one. */
const FEW_CELLS = 512;

/**
 * Objects with their own IDs, in document order. Checking them all after the walk, and not each as
 * it comes, saves about a tenth of the time to write a large graph.
 */
export class OwnIdLog {
  readonly #entries = new PagedArray<unknown>();
  /** The object at the last power of two. */
  #checkpoint: object | undefined = undefined;

  /**
   * Gives false, and adds nothing, for an object that was plainly met before. A graph that holds
   * its objects again and again could otherwise take exponential time to reach the check.
   */
  add(object: object, plan: Plan, space: number, id: string): boolean {
    if (object === this.#checkpoint) return false;
    const index = this.#entries.pushFour(object, plan, id, inSpace(hashOf(id), space));
    if ((index & index - 1) === 0) this.#checkpoint = object;
    return true;
  }

  forEach(visit: (object: object, plan: Plan, id: string) => void): void {
    for (let index = 0; index < this.#entries.length; index += ENTRY_SIZE) {
      visit(this.#objectAt(index), this.#planAt(index), this.#idAt(index));
    }
  }

  /** Whether the IDs are surely distinct, and each reference surely finds its target here. */
  satisfies(references: ReferenceLog): boolean {
    const cells = this.#index();
    if (cells === undefined) return false;
    for (let i = 0; i < references.end; i += REFERENCE_SIZE) {
      const own = references.ownAt(i);
      const object = references.objectAt(i);
      if (own === undefined || object === undefined) return false;
      const lookup = references.lookupAt(i);
      const index = this.#find(cells, object, own, references.hashAt(i), lookup);
      if (index < 0) return false;
      const plan = this.#planAt(index);
      // The model of a union's member is only a guess.
      if (plan !== references.planAt(i) && this.#idAt(index) !== own) return false;
      if (!lookup.target.includes(plan)) return false;
    }
    return true;
  }

  /** The object's entry; or -1 if it has none, or if its ID might find another in another scope. */
  #find(cells: Cells, object: object, id: string, idHash: number, lookup: Lookup): number {
    const { target, spaces } = lookup;
    const mask = cells.length - 2;
    let found = -1;
    for (let scope = 0; scope < spaces.length; scope++) {
      const hash = inSpace(idHash, spaces[scope]);
      for (let at = hash & mask, index; (index = cells[at + 1] - 1) >= 0; at = at + 2 & mask) {
        if (cells[at] !== hash) continue;
        if (this.#objectAt(index) === object && found < 0) found = index;
        else if (spaces.length > 1) return -1;
        if (spaces.length === 1 && found >= 0) return found;
      }
      // The text "01" also finds the integer key 1.
      if ((keyOfText(target.idCodecs[scope], id) ?? id) !== id) return -1;
    }
    return found;
  }

  /** There is none if an ID may repeat. */
  #index(): Cells | undefined {
    const entries = this.#entries;
    const size = 2 ** (32 - Math.clz32(entries.length));
    const cells = size > FEW_CELLS ? new Int32Array(size) : new Array<number>(size).fill(0);
    const mask = size - 2;
    for (let index = 0; index < entries.length; index += ENTRY_SIZE) {
      const hash = entries.get(index + HASH) as number;
      let at = hash & mask;
      for (; cells[at + 1] !== 0; at = at + 2 & mask) {
        if (cells[at] === hash && this.#idAt(cells[at + 1] - 1) === this.#idAt(index)) return;
      }
      cells[at] = hash;
      cells[at + 1] = index + 1;
    }
    return cells;
  }

  #objectAt(index: number): object {
    return this.#entries.get(index) as object;
  }

  #planAt(index: number): Plan {
    return this.#entries.get(index + PLAN) as Plan;
  }

  #idAt(index: number): string {
    return this.#entries.get(index + ID) as string;
  }
}
