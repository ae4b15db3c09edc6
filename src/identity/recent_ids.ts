// The IDs that a stream has written lately. All of them would not fit in bounded memory.

import type { Plan } from "../plan/plan.ts";
import type { PlanSet } from "../plan/plan_set.ts";
import type { XmlIssue } from "../syntax/error.ts";

const RECENT_IDS = 50_000;

/** The ID of an object in a lazy list. It has a plan once it has been written. */
export interface LateId {
  /** `null` if it was written without one. */
  readonly id: string | null;
  readonly plan?: Plan;
  readonly space: number;
  readonly isOwn: boolean;
}

/** Text that has been written, and would be misread if an object of these models had it as its ID. */
export interface Claim {
  readonly target: PlanSet;
  issue(plan: Plan): XmlIssue;
}

/** Keeps at least the last 50,000 entries of each scope. */
class Generations<T> {
  readonly #scopes = new Map<Plan, [Map<string, T>, Map<string, T>]>();

  get({ scope }: Plan, space: number, key: string): T | undefined {
    const maps = this.#scopes.get(scope);
    if (scope.idScope) key = `${space} ${key}`;
    return maps?.[0].get(key) ?? maps?.[1].get(key);
  }

  set({ scope }: Plan, space: number, key: string, value: T): void {
    let maps = this.#scopes.get(scope);
    if (maps === undefined || maps[0].size >= RECENT_IDS) {
      this.#scopes.set(scope, maps = [new Map(), maps?.[0] ?? new Map()]);
    }
    maps[0].set(scope.idScope ? `${space} ${key}` : key, value);
  }

  hasInAnyScope(space: number, key: string): boolean {
    for (const scope of this.#scopes.keys()) if (this.get(scope, space, key)) return true;
    return false;
  }
}

export class RecentIds {
  readonly #ids = new Generations<LateId>();
  readonly #claims = new Generations<Claim>();

  get(plan: Plan, space: number, key: string): LateId | undefined {
    return this.#ids.get(plan, space, key);
  }

  add(plan: Plan, space: number, key: string, late: LateId): void {
    this.#ids.set(plan, space, key, late);
  }

  claimOn(plan: Plan, space: number, key: string): Claim | undefined {
    return this.#claims.get(plan, space, key);
  }

  addClaim(plan: Plan, space: number, key: string, claim: Claim): void {
    this.#claims.set(plan, space, key, claim);
  }

  /** Whether a new ID should not be this one. */
  knows(space: number, key: string): boolean {
    return this.#ids.hasInAnyScope(space, key) || this.#claims.hasInAnyScope(space, key);
  }
}
