// Tells the members of a union apart, by an attribute where they have one name.

import { mistake, type Plan } from "../../plan/plan.ts";
import { lookAlike, type Namesakes, type PlanSet } from "../../plan/plan_set.ts";
import type { Slot } from "../../plan/slot.ts";
import type { ReadSession } from "../../session/read_session.ts";
import { EMPTY_HINT } from "../../session/value_reader.ts";
import { trim } from "../../syntax/characters.ts";
import { quote } from "../../syntax/display.ts";
import { siteOf } from "../../syntax/parse/issues.ts";

/** The members by the values of this slot's attribute, if each has its own, with its subtypes. */
function byAttribute(planSet: PlanSet, group: Plan[], { tag }: Slot): Namesakes | undefined {
  const plans = new Map<string | undefined, Plan>();
  for (const plan of new Set([...group, ...planSet.family])) {
    const member = planSet.memberFor(plan)!;
    if (!group.includes(member)) continue;
    const slot = plan.attributeTable.get(tag!.localName, tag!.namespace)?.slot;
    const choices = slot?.codec?.parts.choices;
    if (!choices) return undefined;
    for (const value of slot.isOptional || slot.fallback ? [...choices, undefined] : choices) {
      if ((plans.get(value) ?? member) !== member) return undefined;
      plans.set(value, member);
    }
  }
  return { attribute: tag!, plans };
}

function namesakesOf(planSet: PlanSet, group: Plan[]): Namesakes {
  const { name, attributes } = group[0];
  const refuse = (remedy: string): never =>
    mistake(`Cannot tell ${name} from ${name} in oneOf: give each its own name${remedy}`);
  // A reference to a shared object has no attribute to go by.
  if (planSet.family.some((plan) => plan.shared && group.includes(planSet.memberFor(plan)!))) {
    refuse(", since it is shared");
  }
  return attributes.map((slot) => byAttribute(planSet, group, slot)).find(Boolean) ??
    refuse(", or its own enumeration() for one attribute, which may be optional in one of them");
}

export function distinguish(planSet: PlanSet): void {
  const { members } = planSet;
  const groups = new Map<string, Plan[]>();
  members.forEach((plan, index) => {
    const name = `${plan.name} ${plan.tag.namespace}`;
    const group = groups.get(name) ?? [];
    for (const other of members.slice(0, index)) {
      if (!lookAlike(plan, other) || plan.isA(other) || other.isA(plan)) continue;
      if (group.includes(other)) plan.hasLookAlike = other.hasLookAlike = true;
      else {
        mistake(
          `Cannot tell ${other.name} from ${plan.name} in oneOf: give each its own class or constant() field`,
        );
      }
    }
    groups.set(name, [...group, plan]);
  });
  for (const group of groups.values()) {
    if (group.length === 1) continue;
    const namesakes = namesakesOf(planSet, group);
    for (const plan of group) (planSet.namesakes ??= new Map()).set(plan, namesakes);
    planSet.hasOneName = groups.size === 1;
  }
}

export function pick(
  { tokens, issues, values }: ReadSession,
  planSet: PlanSet,
  named: Plan,
  isNeeded: boolean,
): Plan | undefined {
  const { attribute, plans } = planSet.namesakes!.get(named)!;
  const index = tokens.attributes.find(attribute.namespace, attribute.localName);
  const text = index < 0 ? undefined : tokens.attributes.values[index];
  const word = text && trim(text);
  const plan = plans.get(text) ?? plans.get(word) ??
    (word === "" && values.isEmptyMissing ? plans.get(undefined) : undefined);
  if (plan !== undefined) return plan;
  const choices = [...plans.keys()].filter((value) => value !== undefined).map(quote).join(", ");
  const message = `Cannot tell the element's type: expected ${quote(attribute.localName)} to be ` +
    `one of ${choices}, but ${text === undefined ? "it is missing" : `found ${quote(text)}`}` +
    (word === "" && plans.has(undefined) ? EMPTY_HINT : "");
  issues[isNeeded ? "addFatal" : "add"]("unknown-type", message, siteOf(tokens, index));
}
