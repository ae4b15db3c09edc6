// A model's `choices` as JSON Schema. As in writing, an empty list has no value, and a default is one.

import { hasValue } from "../../features/choice/choice.ts";
import { jsonKey } from "../../json/form.ts";
import type { ChoiceRule, Plan } from "../../plan/plan.ts";
import { PARENT, type Slot } from "../../plan/slot.ts";
import { anyOf, type Schema } from "./keywords.ts";

/** What a key must hold, if it is there, for its field to have a value, or to have none. */
function contentOf({ isList, isKeyed, parts }: Slot, isSet: boolean): Schema | boolean {
  if (!isList) return isSet;
  const [type, unit] = parts.kind === "innerXml"
    ? ["string", "Length"]
    : isKeyed
    ? ["object", "Properties"]
    : ["array", "Items"];
  return isSet ? { type, [`min${unit}`]: 1 } : { type, [`max${unit}`]: 0 };
}

function alternativeSchema(slots: readonly Slot[], keys: ReadonlyMap<string, boolean>): Schema {
  const fixed = slots.filter(({ kind, key }) => kind < PARENT && keys.get(key) !== false);
  const required = fixed
    .filter((slot) => keys.has(slot.key) !== hasValue(slot, () => slot.fallback?.()))
    .map(({ key }) => jsonKey(key));
  const properties = fixed.map((slot) => [jsonKey(slot.key), contentOf(slot, keys.has(slot.key))]);
  return { properties: Object.fromEntries(properties), ...required.length > 0 && { required } };
}

/** An element whose kept attributes say that it is nil has no part of its choice. */
function nilSchema(slots: readonly Slot[], rest: Slot): Schema {
  const attributes = { type: "object", not: { propertyNames: { not: { pattern: ":nil$" } } } };
  const kept = { type: "object", properties: { attributes }, required: ["attributes"] };
  const key = jsonKey(rest.key);
  return {
    allOf: [alternativeSchema(slots, new Map()), { properties: { [key]: kept }, required: [key] }],
  };
}

export function choiceSchema(plan: Plan, choice: ChoiceRule): Schema {
  const slots = choice.slotsIn(plan);
  return anyOf(
    ...choice.alternatives.map((keys) => alternativeSchema(slots, keys)),
    ...plan.rest ? [nilSchema(slots, plan.rest)] : [],
  );
}
