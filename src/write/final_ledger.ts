import type { Choice } from "../model/choice.ts";
import type { Plan } from "../model/plan.ts";
import type { Emitter } from "../syntax/emitter.ts";
import type { XmlIssue } from "../syntax/error.ts";
import type { DraftLedger } from "./draft_ledger.ts";
import {
  danglingIssue,
  type Ledger,
  refuseDuplicate,
  refuseTwice,
  rememberedId,
} from "./ledger.ts";

/** The draft cannot see into iterables, and all of their IDs would not fit in bounded memory. */
const RECENT_IDS = 50_000;

/**
 * The pass whose output stands. It holds written objects weakly, and names on the way those that
 * the draft did not see.
 */
export class FinalLedger implements Ledger {
  readonly #emitter: Emitter;
  readonly #draft: DraftLedger;
  readonly #written = new WeakSet<object>();
  /** The first reference to each object that has not been written yet. */
  readonly #awaited = new Map<object, XmlIssue>();
  /** For each scope, the IDs written lately, and those before them. */
  readonly #recent = new Map<Plan, [Set<string>, Set<string>]>();

  constructor(emitter: Emitter, draft: DraftLedger) {
    this.#emitter = emitter;
    this.#draft = draft;
  }

  contain(object: object, plan: Plan, own: string | undefined): string | undefined {
    let id = own ?? this.#knownId(object, plan);
    if (id === null) return undefined;
    if (this.#written.has(object)) refuseTwice(this.#emitter, plan, id);
    let recent = this.#recent.get(plan.scope);
    if (recent === undefined || recent[0].size >= RECENT_IDS) {
      this.#recent.set(plan.scope, recent = [new Set(), recent?.[0] ?? new Set()]);
    }
    if (id !== undefined && (recent[0].has(id) || recent[1].has(id))) {
      if (own !== undefined || this.#awaited.has(object)) refuseDuplicate(this.#emitter, plan, id);
      id = undefined;
    }
    recent[0].add(id ??= this.#name(object, plan));
    this.mention(object);
    return id;
  }

  mention(object: object): void {
    this.#written.add(object);
    if (this.#awaited.size > 0) this.#awaited.delete(object);
  }

  refer(
    object: object,
    plan: Plan,
    target: Choice,
    own: string | undefined,
    attribute?: string,
  ): string {
    const id = own ?? this.#knownId(object, plan) ?? this.#name(object, plan);
    if (!this.#written.has(object) && !this.#awaited.has(object)) {
      const { trail, node } = this.#emitter;
      this.#awaited.set(object, danglingIssue(target, own, trail.path(node, attribute)));
    }
    return id;
  }

  reserve(): void {
    // Kept text matters only to new IDs, and the draft has seen all of it that can be seen in time.
  }

  dangling(): XmlIssue[] {
    return [...this.#awaited.values()];
  }

  #knownId(object: object, plan: Plan): string | null | undefined {
    return this.#draft.replaced.get(object) ?? rememberedId(object, plan);
  }

  #name(object: object, plan: Plan): string {
    const isTaken = (id: string): boolean =>
      [...this.#recent.values()].flat().some((ids) => ids.has(id));
    return this.#draft.name(object, plan, this.#emitter, isTaken);
  }
}
