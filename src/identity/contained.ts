import { type IdMemory, keyOf } from "../model/identity.ts";
import { ByObject } from "../model/origin.ts";
import type { Plan } from "../plan/plan.ts";
import { suitsAsWell } from "../plan/plan_for.ts";
import { withArticle } from "../syntax/display.ts";
import { type Fault, notWritten } from "./id_assigner.ts";
import { IdTable } from "./id_table.ts";
import type { Lookup } from "./scopes.ts";

/** The places in a row, after those of an `IdTable`. */
const PLAN = 3;
const ID = 4;
const MEMORY = 5;
export const ROW_SIZE = 6;

/** The objects that a draft wrote in full and that can have IDs, in document order. */
export class ContainedObjects extends IdTable<object> {
  /** Each object's rows, as far as `#indexed`. Only unusual references need this. */
  #byObject: ByObject<number> | undefined = undefined;
  #indexed = 0;

  /** An object with an ID of its own has no memory here. */
  add(
    object: object,
    plan: Plan,
    space: number,
    id: string | null | undefined,
    memory: IdMemory | undefined,
  ): number {
    const row = this.addRow(space, object, plan);
    this.rows.pushPair(id, memory);
    return row;
  }

  planAt(row: number): Plan {
    return this.rows.get(row + PLAN) as Plan;
  }

  /** `undefined` while it needs a new one; `null` while it needs none. */
  idAt(row: number): string | null | undefined {
    return this.rows.get(row + ID) as string | null | undefined;
  }

  memoryAt(row: number): IdMemory | undefined {
    return this.rows.get(row + MEMORY) as IdMemory | undefined;
  }

  /** Changes a row's ID. It is not found by the new one until it is entered. */
  setId(row: number, id: string | null | undefined): void {
    this.leave(row);
    this.rows.set(row + ID, id);
  }

  /** Enters a row under its ID, and gives -1; or gives the row that has that ID already. */
  enterId(row: number): number {
    return this.enter(row, keyOf(this.planAt(row).id?.codec, this.idAt(row)!));
  }

  /** An own ID has a better claim than one that was read, and that than one that was given. */
  claimOf(row: number): number {
    const memory = this.memoryAt(row);
    return memory ? +memory.isRead : 2;
  }

  holds(row: number, object: object): boolean {
    return row >= 0 && row < this.end && this.valueAt(row) === object;
  }

  rowsOf(object: object): readonly number[] {
    return this.#index().own(object);
  }

  /** Whether a reference can find this row. */
  isWithin(row: number, { target, spaces }: Lookup): boolean {
    return spaces.includes(this.spaceAt(row)) && target.includes(this.planAt(row));
  }

  /** A row but `other` that a reference with this text finds, or -1. */
  holderOf(text: string, lookup: Lookup, other = -1): number {
    const { target, spaces } = lookup;
    for (let i = 0; i < spaces.length; i++) {
      const row = this.findText(text, spaces[i], target.idCodecs[i]);
      if (row >= 0 && row !== other && target.includes(this.planAt(row))) return row;
    }
    return -1;
  }

  /** The row of a reference's target, or else of the copy that has its origin or its own ID, or -1. */
  targetOf(object: object, plan: Plan, own: string | undefined, lookup: Lookup): number {
    const rows = this.#index().orCopy(object);
    if (rows.length > 0 || own === undefined) {
      // An object that a hook only mentioned may have lost its ID to another.
      return rows.find((row) => this.isWithin(row, lookup) && !this.#isShadowed(row)) ?? -1;
    }
    const { target, spaces } = lookup;
    let row = this.find(keyOf(plan.id?.codec, own), spaces[target.scopes.indexOf(plan.scope)]);
    if (row < 0) {
      // The model of a union's member is only a guess.
      row = this.holderOf(own, lookup);
      if (row >= 0 && !suitsAsWell(this.planAt(row), plan, object)) return -1;
    }
    return row >= 0 && !this.memoryAt(row) && this.isWithin(row, lookup) ? row : -1;
  }

  /** Why a reference cannot find an object, if that object is in the document. */
  faultFor(object: object, { target }: Lookup): Fault | undefined {
    const [row] = this.rowsOf(object);
    if (row === undefined) return undefined;
    const plan = this.planAt(row);
    if (this.#isShadowed(row)) return ["duplicate-id", `another ${plan.name} has its ID`];
    if (target.includes(plan)) return notWritten(target, true);
    return ["wrong-type", `that object is written as ${withArticle(plan.name)}`];
  }

  #index(): ByObject<number> {
    const byObject = this.#byObject ??= new ByObject();
    for (; this.#indexed < this.end; this.#indexed += ROW_SIZE) {
      byObject.add(this.valueAt(this.#indexed), this.#indexed);
    }
    return byObject;
  }

  #isShadowed(row: number): boolean {
    return this.keyAt(row) === undefined && !this.memoryAt(row);
  }
}

export function ambiguity(plan: Plan): Fault {
  return ["ambiguous-reference", `${withArticle(plan.name)} has the same ID`];
}
