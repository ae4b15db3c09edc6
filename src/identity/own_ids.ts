import type { Plan } from "../plan/plan.ts";
import type { PlanSet } from "../plan/plan_set.ts";
import type { XmlIssue } from "../syntax/error.ts";
import { type IdAssigner, PLACEHOLDER } from "./id_assigner.ts";

/** Is told what a walk says about IDs. */
export interface IdListener {
  /** With `isMention`, a hooked object has not asked for its ID, but has one of its own. */
  identified(isMention: boolean): void;
  referred(object: object, target: PlanSet): void;
}

/** For a walk whose text is not kept. It takes own IDs as they are, and neither checks nor makes any. */
export class OwnIds implements IdAssigner {
  readonly #listener: IdListener | undefined;
  readonly #hidesIds: boolean;

  /** With `hidesIds`, every object has the same ID. */
  constructor(listener?: IdListener, hidesIds = false) {
    this.#hidesIds = hidesIds;
    this.#listener = listener;
  }

  contain(_object: object, _plan: Plan, own: string | undefined): string {
    this.#listener?.identified(false);
    return !this.#hidesIds && own || PLACEHOLDER;
  }

  mention(): void {
    this.#listener?.identified(true);
  }

  refer(object: object, _plan: Plan, target: PlanSet, own: string | undefined): string {
    this.#listener?.referred(object, target);
    return !this.#hidesIds && own || PLACEHOLDER;
  }

  reserve(): void {}

  dangling(): XmlIssue[] {
    return [];
  }
}
