import { rememberedIds } from "../model/identity.ts";
import type { Plan } from "../plan/plan.ts";
import type { PlanSet } from "../plan/plan_set.ts";
import { XmlError, type XmlIssue } from "../syntax/error.ts";
import type { Emitter } from "../syntax/print/emitter.ts";
import { ROW_SIZE } from "./contained.ts";
import type { DraftIds } from "./draft_ids.ts";
import {
  type Fault,
  type IdAssigner,
  idIn,
  notWritten,
  referenceIssue,
  rememberedId,
} from "./id_assigner.ts";
import { REFERENCE_SIZE } from "./reference_log.ts";

/**
 * The pass whose output stands. It meets what the draft met, in the same order, so it takes each ID
 * from the draft's next entry. Only getters that make new objects, and hooks, can stray from that.
 */
export class FinalIds implements IdAssigner {
  protected readonly emitter: Emitter;
  protected readonly draft: DraftIds;
  #nextRow = 0;
  #nextReference = 0;

  constructor(emitter: Emitter, draft: DraftIds) {
    this.emitter = emitter;
    this.draft = draft;
  }

  contain(object: object, plan: Plan, own: string | undefined): string | undefined {
    const row = this.rowOf(object);
    if (own !== undefined) return own;
    if (row >= 0) return this.draft.contained.idAt(row) ?? undefined;
    return (this.draft.spares(plan) ? rememberedId(object, plan) : this.#strayId(object, plan)) ??
      undefined;
  }

  mention(object: object, _plan: Plan, _own: string): void {
    this.rowOf(object);
  }

  refer(
    object: object,
    plan: Plan,
    target: PlanSet,
    own: string | undefined,
    attribute?: string,
  ): string {
    const row = this.targetRow(object, plan, target, own);
    if (row < 0 && this.draft.outside === "omit") {
      this.fail(
        notWritten(target, false, "omit"),
        target,
        own ?? rememberedId(object, plan) ?? undefined,
        attribute,
      );
    }
    const id = row < 0 ? own ?? this.#strayId(object, plan) : this.draft.contained.idAt(row);
    return id ?? this.name(object, plan);
  }

  avoid(_target: PlanSet, _id: string, _attribute?: string): void {
    this.#nextReference += REFERENCE_SIZE;
  }

  isOutside(object: object, plan: Plan, target: PlanSet, own: string | undefined): boolean {
    const { contained, scopes } = this.draft;
    return contained.targetOf(object, plan, own, scopes.lookup(target)) < 0;
  }

  reserve(): void {
    // Kept text matters only to new IDs, and the draft has seen all of it that can be seen in time.
  }

  dangling(): XmlIssue[] {
    return [];
  }

  /** The draft's row for the object that is being written, or -1. */
  protected rowOf(object: object): number {
    const { contained } = this.draft;
    let row = this.#nextRow;
    if (!contained.holds(row, object)) row = contained.rowsOf(object)[0] ?? -1;
    if (row >= 0) this.#nextRow = row + ROW_SIZE;
    return row;
  }

  /** The draft's row for the target of the reference that is being written, or -1. */
  protected targetRow(
    object: object,
    plan: Plan,
    target: PlanSet,
    own: string | undefined,
  ): number {
    const { contained, references, scopes, outside } = this.draft;
    const next = this.#nextReference;
    if (
      next < references.end && references.objectAt(next) === object &&
      references.lookupAt(next).target === target && outside !== "omit"
    ) {
      this.#nextReference += REFERENCE_SIZE;
      return references.rowAt(next);
    }
    return contained.targetOf(object, plan, own, scopes.lookup(target));
  }

  protected name(object: object, plan: Plan, isTaken?: (key: string) => boolean): string {
    const memory = rememberedIds().open(object);
    return this.draft.newIds.name(object, memory, plan, this.emitter, isTaken);
  }

  protected path(attribute: string | undefined): string {
    return this.emitter.paths.path(this.emitter.node, attribute);
  }

  protected fail(fault: Fault, target: PlanSet, id: string | undefined, attribute?: string): never {
    throw this.emitter.lastError = new XmlError([
      referenceIssue(fault, target, id, this.path(attribute)),
    ]);
  }

  #strayId(object: object, plan: Plan): string | null {
    const id = idIn(rememberedIds().find(object), plan);
    return id === undefined ? this.name(object, plan) : id;
  }
}
