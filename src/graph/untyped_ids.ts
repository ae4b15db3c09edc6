// Untyped content may hold IDs that the model does not know of. New IDs keep clear of them.

import type { Rest } from "../features/rest/types.ts";
import type { IdAssigner } from "../identity/id_assigner.ts";
import { MIXED, REST, type Slot } from "../plan/slot.ts";

export function isUntyped({ kind, planSet }: Slot): boolean {
  return kind === REST || kind === MIXED && planSet === undefined;
}

/** Takes the value of a `rest()` or `mixed()` field, which need not be valid. */
export function reserveUntyped(ids: IdAssigner, value: unknown): void {
  const parts = new Set<Partial<Rest> | undefined>(Array.isArray(value) ? value : [value]);
  for (const part of parts) {
    for (const text of Object.values(part?.attributes ?? {})) ids.reserve(`${text}`);
    for (const inner of Object.values(part?.inside ?? {})) parts.add(inner);
    for (const child of Object.values(part?.children ?? [])) parts.add(child as Partial<Rest>);
  }
}
