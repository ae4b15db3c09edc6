// Finds the nearest enclosing object of a model, for `parent` and `idScope`.

import type { Plan } from "../plan/plan.ts";
import type { PlanSet } from "../plan/plan_set.ts";

/** An open element that holds an object, when reading or writing. */
export interface OpenFrame {
  readonly object: object;
  readonly plan: Plan;
  readonly outer: OpenFrame | undefined;
  /** The nearest frame further out of each set of models, where finding it took long. */
  nearest: Map<PlanSet, OpenFrame | undefined> | undefined;
}

/** A search that passes more frames than this leaves its answer on them, to keep the total linear. */
const SHORT_SEARCH = 8;

/** The first frame of one of these models, from `start` outwards. */
export function nearest<F extends OpenFrame>(
  start: F | undefined,
  planSet: PlanSet,
): F | undefined {
  let last: OpenFrame | undefined = start;
  let steps = 0;
  for (; last && !planSet.includes(last.plan) && !last.nearest?.has(planSet); steps++) {
    last = last.outer;
  }
  const found = last?.nearest?.has(planSet) ? last.nearest.get(planSet) : last;
  for (
    let frame: OpenFrame | undefined = start;
    steps > SHORT_SEARCH && frame !== last;
    frame = frame!.outer
  ) {
    (frame!.nearest ??= new Map()).set(planSet, found);
  }
  return found as F | undefined;
}
