// An `xsi:type` from another vocabulary is kept like any other attribute, and its element is read
// with the declared model.

import type { Plan } from "../../plan/plan.ts";
import type { PlanSet } from "../../plan/plan_set.ts";
import { trim } from "../../syntax/characters.ts";
import { declarationName, splitName, XSI_URI } from "../../syntax/namespace.ts";
import type { Tokenizer } from "../../syntax/parse/tokenizer.ts";
import type { Rest } from "./types.ts";

/** An unknown name in a namespace that the models do know is more likely a mistake. */
function isForeign({ family }: PlanSet, uri: string | undefined): boolean {
  return uri !== undefined && !family.some(({ tag }) => tag.namespace === uri);
}

function prefixIn(name: string): string {
  return splitName(trim(name))[0];
}

export function keepsType(planSet: PlanSet, { attributes, bindings }: Tokenizer): boolean {
  const index = attributes.find(XSI_URI, "type");
  return index >= 0 && isForeign(planSet, bindings.lookup(prefixIn(attributes.values[index])));
}

export function hasKeptType(planSet: PlanSet, plan: Plan, object: object): boolean {
  const attributes = (plan.rest!.valueIn(object) as Rest | undefined)?.attributes ?? {};
  const uriOf = (name: unknown): string | undefined =>
    typeof name === "string" ? attributes[declarationName(prefixIn(name))] : undefined;
  return Object.entries(attributes).some(([name, value]) =>
    name.endsWith(":type") && uriOf(name) === XSI_URI && isForeign(planSet, uriOf(value))
  );
}
