// A shared object's IDs hold in the `idScope` element in which it is written in full. One object
// without an ID may be written as two such elements, and the second then lacks those IDs.

import { nearest } from "../../identity/nearest.ts";
import { withinScope } from "../../identity/scopes.ts";
import type { ModelRef } from "../../model/types.ts";
import type { Plan } from "../../plan/plan.ts";
import type { PlanSet } from "../../plan/plan_set.ts";
import { prepareTarget } from "../../plan/prepare.ts";
import { PARENT } from "../../plan/slot.ts";
import type { WriteSession } from "../../session/write_session.ts";
import { byPathOf } from "./by_path.ts";

/** An open element of a scope: its object, and something that is new for each element. */
type ScopeElement = readonly [object: object, element: object] | undefined;

let scopesByPlan: WeakMap<Plan, ModelRef<unknown>[]> | undefined;
let written: WeakMap<WriteSession, WeakMap<object, ScopeElement[]>> | undefined;

/** The `idScope` of the model, and those of all that it can contain. */
function scopesIn(plan: Plan): ModelRef<unknown>[] {
  let scopes = (scopesByPlan ??= new WeakMap()).get(plan);
  if (scopes !== undefined) return scopes;
  const plans = new Set([plan]);
  for (const { slots } of plans) {
    for (const { kind, planSet } of slots) {
      if (kind < PARENT) planSet?.family.forEach((inner) => plans.add(inner));
    }
  }
  scopes = [...new Set([...plans].flatMap(({ idScope }) => idScope ?? []))];
  scopesByPlan.set(plan, scopes);
  return scopes;
}

function openScope(session: WriteSession, scope: ModelRef<unknown>): ScopeElement {
  let frame = nearest(session.openFrame(), prepareTarget(scope));
  // A wrapper has a frame of its own. A node of an index has no steps.
  while (frame?.steps && frame.steps !== frame.plan.content.steps) frame = frame.outer;
  return frame && [frame.object, frame.nearest ??= new Map()];
}

/** Notes the scopes in which a shared object is written in full. */
export function noteScopes(session: WriteSession, object: object, plan: Plan): void {
  const scopes = scopesIn(plan);
  if (scopes.length === 0) return;
  if (!(written ??= new WeakMap()).has(session)) written.set(session, new WeakMap());
  written.get(session)!.set(object, scopes.map((scope) => openScope(session, scope)));
}

/** Refuses a reference to a shared object from a scope in which its IDs would not be found. */
export function checkInScope(
  session: WriteSession,
  target: PlanSet,
  object: object,
  plan: Plan,
): void {
  written?.get(session)?.get(object)?.forEach((first, i) => {
    const scope = scopesIn(plan)[i];
    const open = scope && openScope(session, scope);
    if (!open || open[1] === first?.[1]) return;
    const reason = scope === plan.idScope && !byPathOf(plan)
      ? `it is not written${withinScope(target)}`
      : open[0] === first?.[0] &&
        `this ${prepareTarget(scope).name} is a scope of IDs, and is contained twice`;
    if (reason) {
      session.emitter.fail("dangling-reference", `Cannot refer to the ${plan.name}: ${reason}`);
    }
  });
}
