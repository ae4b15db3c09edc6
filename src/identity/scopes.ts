// Where IDs must be unique. A space is one model's scope: in the document, or in one `idScope`.

import type { Plan } from "../plan/plan.ts";
import type { PlanSet } from "../plan/plan_set.ts";
import { prepareTarget } from "../plan/prepare.ts";
import { nearest, type OpenFrame } from "./nearest.ts";

/** Where a reference looks for its target. */
export interface Lookup {
  readonly target: PlanSet;
  /** One for each of the target's scopes. */
  readonly spaces: readonly number[];
}

/** The object within which a model's IDs hold, from `frame` outwards, if they have an `idScope`. */
export function scopeOwnerOf({ idScope }: Plan, frame: OpenFrame | undefined): object | undefined {
  return idScope && nearest(frame, prepareTarget(idScope))?.object;
}

/** Numbers the spaces of one document. */
export class IdScopes {
  /** Gives the frame of the innermost open object. */
  openFrame: () => OpenFrame | undefined = () => undefined;
  #count = 0;
  /** Objects of one model mostly come in a row. */
  #lastPlan: Plan | undefined = undefined;
  #lastSpace = 0;
  /** So do references to one model. */
  #lastLookup: Lookup | undefined = undefined;
  readonly #spaces = new Map<object, number>();
  #spacesByOwner: WeakMap<object, Map<object, number>> | undefined = undefined;
  /** Those that are the same all through the document. */
  readonly #lookups = new Map<PlanSet, Lookup>();

  /** The space for the ID of the innermost open object, which has this model. */
  spaceOf(plan: Plan): number {
    if (plan.idScope) return this.spaceFor(plan.scope, scopeOwnerOf(plan, this.openFrame()?.outer));
    if (plan !== this.#lastPlan) this.#lastSpace = this.spaceFor((this.#lastPlan = plan).scope);
    return this.#lastSpace;
  }

  /** Where a reference from the innermost open object looks. */
  lookup(target: PlanSet): Lookup {
    if (this.#lastLookup?.target === target) return this.#lastLookup;
    let lookup = this.#lastLookup = this.#lookups.get(target);
    if (lookup === undefined) {
      const { scopes } = target;
      const frame = this.openFrame();
      lookup = {
        target,
        spaces: scopes.map((plan) => this.spaceFor(plan, scopeOwnerOf(plan, frame))),
      };
      if (!scopes.some(({ idScope }) => idScope)) this.#lookups.set(target, lookup);
    }
    return lookup;
  }

  spaceFor(scope: object, owner?: object): number {
    let spaces = owner ? (this.#spacesByOwner ??= new WeakMap()).get(owner) : this.#spaces;
    if (spaces === undefined) this.#spacesByOwner!.set(owner!, spaces = new Map());
    let space = spaces.get(scope);
    if (space === undefined) spaces.set(scope, space = this.#count++);
    return space;
  }
}

/** For messages: where a reference to these models looks, if not in the whole document. */
export function withinScope({ scopes }: PlanSet): string {
  const idScope = scopes.find((plan) => plan.idScope)?.idScope;
  return idScope ? ` in this ${prepareTarget(idScope).name}` : "";
}
