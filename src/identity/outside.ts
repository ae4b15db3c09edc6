// The option `outside: "omit"`. `ref` and `pathRef` bring this code.

import type { Slot } from "../plan/slot.ts";

/** Whether a reference can be left out of a field: of a list, or where it may be missing. */
export function mayOmit({ isList, isOptional, spellsUndefined, codec }: Slot): boolean {
  return isList || isOptional || spellsUndefined || codec!.parts.inner !== undefined;
}

/** A field's value, less the references whose targets are outside the document. */
export function omitOutside(
  slot: Slot,
  value: unknown,
  isOutside: (object: object) => boolean,
): unknown {
  const isOmitted = (item: unknown): boolean =>
    typeof item === "object" && item !== null && !Array.isArray(item) && isOutside(item);
  const filtered = (item: unknown): unknown =>
    Array.isArray(item) ? item.filter((part) => !isOmitted(part)).map(filtered) : item;
  if (Array.isArray(value)) return filtered(value);
  // A lazy list cannot be looked into, and a required field must stay. Writing refuses those.
  return !slot.isList && mayOmit(slot) && isOmitted(value) ? undefined : value;
}
