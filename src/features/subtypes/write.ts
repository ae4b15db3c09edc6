// Which model an object is written with, and the `xsi:type` that says so.

import type { Plan } from "../../plan/plan.ts";
import type { PlanSet } from "../../plan/plan_set.ts";
import { onlyPlanFor, requirePlan, stepTo } from "../../plan/require_plan.ts";
import { restFeatureOf } from "../../session/feature.ts";
import { trim } from "../../syntax/characters.ts";
import { describe } from "../../syntax/display.ts";
import type { Locator } from "../../syntax/locator.ts";
import { type Binding, splitName, XSI_URI } from "../../syntax/namespace.ts";
import type { Emitter } from "../../syntax/print/emitter.ts";
import type { Tag } from "../../syntax/print/tag.ts";

/** The model that writes all of the value. */
export function planToWrite(
  planSet: PlanSet,
  value: unknown,
  locator: Locator,
  tag: Tag | undefined,
): Plan {
  const only = onlyPlanFor(planSet, value);
  return only !== undefined && !only.isAbstract ? only : choosePlan(planSet, value, locator, tag);
}

function choosePlan(
  planSet: PlanSet,
  value: unknown,
  locator: Locator,
  tag: Tag | undefined,
): Plan {
  const refuse = (reason: string, at = tag ?? planSet.usual?.tag): never =>
    locator.fail("wrong-type", `Cannot write ${describe(value)}: ${reason}`, stepTo(at));
  const plan = requirePlan(planSet, value, locator, tag ?? planSet.only?.tag, refuse);
  if (plan.isAbstract) {
    const member = tag ? planSet.usual : planSet.memberFor(plan);
    const isKept = plan === member && plan.rest &&
      restFeatureOf(plan.rest).hasKeptType?.(planSet, plan, value as object);
    if (!isKept) refuse(`${plan.name} is abstract`, tag ?? member!.tag);
  }
  return plan;
}

/** A type in no namespace has no prefix, so no default namespace may be in scope. */
export function bindingsForType(plan: Plan, others?: Binding[]): Binding[] | undefined {
  return plan.tag.namespace === "" ? [...others ?? [], ["", ""]] : others;
}

export function writeType(emitter: Emitter, plan: Plan): void {
  emitter.attribute(emitter.tag(XSI_URI, "type", "xsi", true), emitter.qualifiedName(plan.tag));
}

/** Whether reading looks at an element's `xsi:type`. `isByName` says that its name picks a member. */
export function readsType(planSet: PlanSet, member: Plan | undefined, isByName: boolean): boolean {
  return !planSet.only && (!isByName || member!.spec.derived.length > 0);
}

/** Refuses a field's own `xsi:type` where reading would take it to name another model. */
export function checkOwnType(
  emitter: Emitter,
  plan: Plan,
  isTyped: boolean,
  text: string | undefined,
): void {
  const [prefix, localName] = splitName(trim(text ?? ""));
  const isOwn = localName === plan.name &&
    emitter.prefixes.bindings.lookup(prefix) === plan.tag.namespace;
  if (!isTyped && (text === undefined || isOwn)) return;
  const message =
    `Cannot write the ${plan.name}: xsi:type picks its model here, so no field can map it`;
  emitter.fail("invalid-value", message, "@type");
}
