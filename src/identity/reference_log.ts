import type { Plan } from "../plan/plan.ts";
import type { Locator } from "../syntax/locator.ts";
import { PagedArray } from "../syntax/paged_array.ts";
import { hashOf } from "./id_table.ts";
import type { Lookup } from "./scopes.ts";

/** The places in a reference's entry, after its target. */
const LOOKUP = 1;
const PLAN = 2;
const OWN = 3;
/** Of the own ID, taken while that is in the cache. */
const HASH = 4;
const ROW = 5;
const NODE = 6;
const ATTRIBUTE = 7;
export const REFERENCE_SIZE = 8;

/** The references that a draft wrote, in document order. Each is known by its index here. */
export class ReferenceLog {
  readonly #entries = new PagedArray<unknown>();

  /** The index after the last. */
  get end(): number {
    return this.#entries.length;
  }

  /** Text that must not be a link has no object and no plan. */
  add(
    object: object | undefined,
    lookup: Lookup,
    plan: Plan | undefined,
    own: string | undefined,
    node: number,
    attribute: string | undefined,
  ): void {
    const entries = this.#entries;
    entries.pushFour(object, lookup, plan, own);
    entries.pushFour(own === undefined ? 0 : hashOf(own), -1, node, attribute);
  }

  objectAt(index: number): object | undefined {
    return this.#entries.get(index) as object | undefined;
  }

  lookupAt(index: number): Lookup {
    return this.#entries.get(index + LOOKUP) as Lookup;
  }

  planAt(index: number): Plan {
    return this.#entries.get(index + PLAN) as Plan;
  }

  ownAt(index: number): string | undefined {
    return this.#entries.get(index + OWN) as string | undefined;
  }

  hashAt(index: number): number {
    return this.#entries.get(index + HASH) as number;
  }

  /** The target's row, or -1. */
  rowAt(index: number): number {
    return this.#entries.get(index + ROW) as number;
  }

  /** The rows of all the targets. */
  rows(): Set<number> {
    const rows = new Set<number>();
    for (let index = 0; index < this.end; index += REFERENCE_SIZE) rows.add(this.rowAt(index));
    return rows;
  }

  setRow(index: number, row: number): void {
    this.#entries.set(index + ROW, row);
  }

  /** The element that holds the reference, in the emitter's `paths`. */
  nodeAt(index: number): number {
    return this.#entries.get(index + NODE) as number;
  }

  pathAt(index: number, paths: Locator["paths"]): string {
    return paths.path(this.nodeAt(index), this.#entries.get(index + ATTRIBUTE) as string);
  }
}
