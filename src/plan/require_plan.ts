// The model of a value that is to be written or referred to. One that has none is refused.

import { describe, withArticle } from "../syntax/display.ts";
import type { Locator } from "../syntax/locator.ts";
import type { Tag } from "../syntax/print/tag.ts";
import type { Plan } from "./plan.ts";
import { planFor } from "./plan_for.ts";
import type { PlanSet } from "./plan_set.ts";

/** The path's step from the element at hand to one of its attributes or children. */
export function stepTo(tag: Tag | undefined): string {
  return tag === undefined ? "" : `${tag.isAttribute ? "@" : ""}${tag.localName}`;
}

/** The model of an object where only one can stand, and nothing needs a closer look. */
export function onlyPlanFor({ only }: PlanSet, value: unknown): Plan | undefined {
  return typeof value === "object" && value !== null && !Array.isArray(value) &&
      only?.constants.length === 0
    ? only
    : undefined;
}

/** The model to write a value with, or to refer to it by. */
export function requirePlan(
  planSet: PlanSet,
  value: unknown,
  locator: Locator,
  tag: Tag | undefined,
  refuse?: (reason: string) => never,
): Plan {
  const plan = typeof value === "object" && value !== null
    ? planFor(planSet, value, refuse)
    : undefined;
  if (plan !== undefined && (plan.Class !== undefined || !Array.isArray(value))) return plan;
  const key = planSet.members[0].constants[0]?.key;
  const found = key && value instanceof Object
    ? ` whose "${key}" is ${describe(Reflect.get(value, key))}`
    : "";
  locator.fail(
    "wrong-type",
    `Cannot write ${describe(value)}${found}: expected ${withArticle(planSet.name)}`,
    stepTo(tag),
  );
}
