// Which model an object in JSON has. `$type` names it, where its constants do not show it.

import type { Plan } from "../plan/plan.ts";
import type { PlanSet } from "../plan/plan_set.ts";
import { restFeatureOf } from "../session/feature.ts";
import { describe } from "../syntax/display.ts";
import { type Data, jsonKey, own } from "./form.ts";

let tables: WeakMap<readonly Plan[], Map<unknown, Plan[]>> | undefined;

export function expandedName({ tag }: Plan): string {
  return `{${tag.namespace}}${tag.localName}`;
}

/** The models that a `$type` may mean. */
export function plansNamed({ family }: PlanSet, type: unknown): readonly Plan[] {
  let table = (tables ??= new WeakMap()).get(family);
  if (table === undefined) {
    tables.set(family, table = new Map());
    for (const plan of family) {
      for (const name of [plan.name, expandedName(plan)]) {
        table.get(name)?.push(plan) ?? table.set(name, [plan]);
      }
    }
  }
  return table.get(type) ?? [];
}

/** A model's `$type`: its name, with its namespace if another model there has that name. */
export function typeNameOf(planSet: PlanSet, plan: Plan): string {
  const isClear = plansNamed(planSet, plan.name)
    .every(({ tag }) => tag.namespace === plan.tag.namespace);
  return isClear ? plan.name : expandedName(plan);
}

/** Whether the model's objects are JSON objects. */
export function isDeclared({ isAbstract, isHooked }: Plan): boolean {
  return !isAbstract && !isHooked;
}

/** The one of these models that all the others extend. */
function baseOf(plans: readonly Plan[]): Plan | undefined {
  const last = plans.at(-1);
  return plans.every((plan) => plan.isA(last!)) ? last : undefined;
}

/** The models whose constants the data has, and that have the most of them. */
function byConstants(plans: readonly Plan[], data: Data): Plan[] {
  const open = plans.filter((plan) =>
    plan.constants.length > 0 && isDeclared(plan) &&
    plan.constants.every(({ key, parts }) => own(data, jsonKey(key)) === parts.content)
  );
  const most = open.reduce((count, { constants }) => Math.max(count, constants.length), 0);
  return open.filter(({ constants }) => constants.length === most);
}

/** The key of the attribute that tells this model from others of its name, if there are any. */
function namesakeKey({ namesakes }: PlanSet, plan: Plan): string | undefined {
  const tag = namesakes?.get(plan)?.attribute;
  return tag && jsonKey(plan.attributeTable.get(tag.localName, tag.namespace)!.slot.key);
}

/** Of the members that have this one's name, the one that the attribute picks. */
function byAttribute(planSet: PlanSet, first: Plan, data: Data): Plan | undefined {
  const plans = planSet.namesakes?.get(first)?.plans;
  if (plans === undefined) return undefined;
  let isMissing = true;
  for (const plan of new Set(plans.values())) {
    const value = own(data, namesakeKey(planSet, plan)!) ?? undefined;
    isMissing &&= value === undefined;
    if (value !== undefined && Object(value) !== value && plans.get(String(value)) === plan) {
      return plan;
    }
  }
  return isMissing ? plans.get(undefined) : undefined;
}

/** The model that reads this object, if it shows one. */
export function planOfData(planSet: PlanSet, data: Data): Plan | undefined {
  const type = own(data, "$type") ?? undefined;
  const { only, family, usual, hasOneName, members } = planSet;
  let plan: Plan | undefined;
  if (type === undefined) {
    plan = only ?? baseOf(byConstants(family, data)) ??
      (hasOneName ? byAttribute(planSet, members[0], data) : undefined) ?? usual;
  } else {
    const named = plansNamed(planSet, type);
    plan = named.length < 2
      ? named[0]
      : baseOf(byConstants(named, data)) ?? byAttribute(planSet, named[0], data);
  }
  if (plan === undefined || isDeclared(plan)) return plan;
  return plan.rest && restFeatureOf(plan.rest).hasKeptType?.(planSet, plan, data)
    ? plan
    : undefined;
}

/** Says what would have shown the object's model. */
export function unknownTypeMessage(planSet: PlanSet, data: Data): string {
  const type = own(data, "$type") ?? undefined;
  const plans = planSet.family.filter(isDeclared);
  const named = type === undefined && planSet.hasOneName ? plans : plansNamed(planSet, type);
  const attribute = named[0] && namesakeKey(planSet, named[0]);
  const constant = type === undefined ? plans[0].constants[0]?.key : undefined;
  const choices = attribute
    ? [...planSet.namesakes!.get(named[0])!.plans.keys()]
    : plans.map((plan) =>
      constant === undefined
        ? typeNameOf(planSet, plan)
        : plan.constants.find(({ key }) => key === constant)?.parts.content
    );
  const shown = [...new Set(choices)].filter((choice) => choice !== undefined).map(describe);
  const key = attribute ?? (constant === undefined ? "$type" : jsonKey(constant));
  const found = own(data, key);
  return `Cannot tell the object's type: expected "${key}" to be ` +
    (shown.length > 6 ? [...shown.slice(0, 5), "another"] : shown).join(" or ") +
    `, but ${found === undefined ? "it is missing" : `found ${describe(found)}`}`;
}
