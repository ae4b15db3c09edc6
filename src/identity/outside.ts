// The option `outside: "omit"`. `ref` and `pathRef` bring this code.

import type { PlanSet } from "../plan/plan_set.ts";
import type { Slot } from "../plan/slot.ts";
import type { ReferenceContext } from "./id_assigner.ts";
import { ownIdOfTarget, planOfTarget } from "./target.ts";

/** Whether the target of a reference by ID is in none of the documents that are being written. */
export function isOutside(
  { links, elsewhere, ids, emitter }: ReferenceContext,
  target: PlanSet,
  object: object,
  { tag }: Slot,
): boolean {
  object = links?.successorOf(object) ?? object;
  if (elsewhere?.(object, target)) return false;
  const plan = planOfTarget(target, object, emitter, tag);
  return !!ids.isOutside?.(object, plan, target, ownIdOfTarget(target, object, plan, emitter));
}

/** Whether a reference can be left out of a field: of a list, or where it may be missing. */
export function mayOmit({ isList, isOptional, spellsUndefined, codec }: Slot): boolean {
  return isList || isOptional || spellsUndefined || codec!.parts.inner !== undefined;
}

/** A field's value, less the references whose targets are outside the document. */
export function omitOutside(
  slot: Slot,
  value: unknown,
  isLeftOut: (object: object) => boolean,
): unknown {
  const isOmitted = (item: unknown): boolean =>
    typeof item === "object" && item !== null && !Array.isArray(item) && isLeftOut(item);
  const filtered = (item: unknown): unknown =>
    Array.isArray(item) ? item.filter((part) => !isOmitted(part)).map(filtered) : item;
  if (Array.isArray(value)) return filtered(value);
  // A lazy list cannot be looked into, and a required field must stay. Writing refuses those.
  return !slot.isList && mayOmit(slot) && isOmitted(value) ? undefined : value;
}
