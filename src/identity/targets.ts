// What a draft found out about its references, for those who set links in memory.

import type { DraftIds } from "./draft_ids.ts";
import { rememberedId } from "./id_assigner.ts";
import { REFERENCE_SIZE } from "./reference_log.ts";

/** How many references the draft has met so far. */
export function referenceCount({ references }: DraftIds): number {
  return references.end / REFERENCE_SIZE;
}

/**
 * The contained object that the draft's n-th reference finds, which may be a copy of the one that
 * was given. It holds after `dangling`, and is `undefined` for a target outside the document.
 */
export function targetOf({ references, contained }: DraftIds, n: number): object | undefined {
  const row = references.rowAt(n * REFERENCE_SIZE);
  return row < 0 ? undefined : contained.valueAt(row);
}

/** The ID of the object that the draft's n-th reference was given, if it has one. */
export function givenId({ references }: DraftIds, n: number): string | undefined {
  const at = n * REFERENCE_SIZE;
  return references.ownAt(at) ?? rememberedId(references.objectAt(at)!, references.planAt(at)) ??
    undefined;
}
