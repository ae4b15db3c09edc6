// What a property holds once it has lost all its objects, if it can.

import type { Slot } from "../../plan/slot.ts";
import type { GraphNode, Property } from "../edges.ts";
import { tryHookWith } from "../hook_adapter.ts";

/** The value of a field that is no list, and that `mayBeEmpty`. */
export function emptyValueOf(slot: Slot | undefined): unknown {
  if (slot === undefined || slot.spellsUndefined || slot.isOptional && !slot.fallback) return;
  return slot.isNullable ? null : slot.fallback!();
}

export function mayBeEmpty({ holder, key, slot, shape }: Property): boolean {
  if (slot === undefined) {
    // A hook says that it needs a property only by failing without it.
    return shape.isList || tryHookWith(holder, new Map([[key!, undefined]])) !== undefined;
  }
  if (!slot.isList) {
    return slot.isOptional || slot.spellsUndefined || slot.isNullable ||
      slot.fallback !== undefined;
  }
  // Without a wrapper, an empty list would read as its default.
  return slot.wrapper !== undefined || !(slot.fallback?.() as unknown[] | undefined)?.length;
}

/** Whether a holder's choices can do without these properties, if they held before. */
export function keepsChoices({ plan, object }: GraphNode, emptied: readonly Property[]): boolean {
  if (plan.choices.length === 0) return true;
  const unset = emptied.map(({ slot }) => slot!)
    .filter((slot) => slot.isList || emptyValueOf(slot) === undefined);
  return plan.choices.every((choice) =>
    choice.allows(plan, object, unset) || !choice.allows(plan, object, [])
  );
}
