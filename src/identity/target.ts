// What a reference's target says of itself, before it is known where that is written.

import type { Plan } from "../plan/plan.ts";
import { fits } from "../plan/plan_for.ts";
import type { PlanSet } from "../plan/plan_set.ts";
import { onlyPlanFor, requirePlan, stepTo } from "../plan/require_plan.ts";
import { describe, withArticle } from "../syntax/display.ts";
import type { Locator } from "../syntax/locator.ts";
import type { Tag } from "../syntax/print/tag.ts";
import { ownId } from "./own_id.ts";

/** The model that a reference's target most likely has. Where it is written decides. */
export function planOfTarget(target: PlanSet, object: object, locator: Locator, at?: Tag): Plan {
  const only = onlyPlanFor(target, object);
  if (only !== undefined && only.base === undefined) return only;
  const plan = requirePlan(target, object, locator, at);
  if (plan.base?.Class && !fits(plan, object)) {
    const message = `Cannot refer to ${describe(object)}: expected ${withArticle(target.name)}`;
    locator.fail("wrong-type", message, stepTo(at));
  }
  if (target.only !== undefined || plan.isHooked || hasOwnId(plan, object)) return plan;
  // The members of a union that is only referred to may look alike but for their ID fields.
  return target.family.find((other) => fits(other, object) && hasOwnId(other, object)) ?? plan;
}

/** The ID that a reference's target holds, if it is of the model that `planOfTarget` gave. */
export function ownIdOfTarget(
  target: PlanSet,
  object: object,
  plan: Plan,
  locator: Locator,
): string | undefined {
  const isGuess = target.only === undefined && !plan.isHooked && !hasOwnId(plan, object);
  return isGuess ? undefined : ownId(object, plan, locator);
}

/** Whether the object holds an ID of the type that the model gives it. */
function hasOwnId({ id }: Plan, object: object): boolean {
  const value = id?.valueIn(object);
  try {
    return value !== undefined && id!.codec!.write(value, undefined!) !== "";
  } catch {
    return false;
  }
}
