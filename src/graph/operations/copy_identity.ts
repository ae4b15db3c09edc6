// What a copy takes along of its original's identity: its ID, its origin, and what is remembered.

import { hasAlias, standInFor } from "../../features/shared/aliases.ts";
import { rememberedIds } from "../../model/identity.ts";
import { originOf, setOrigin } from "../../model/origin.ts";
import type { Plan } from "../../plan/plan.ts";
import type { GraphNode } from "../edges.ts";

/** What the copies take along, beside the values. */
export interface Kept {
  readonly ids: boolean;
  readonly origins: boolean;
}

/** Without its ID, all that is remembered of that is whether the object needs one. */
function copyMemory(object: object, copy: object, keepsId: boolean): void {
  const memory = rememberedIds().find(object);
  if (memory === undefined) return;
  const { id, plan, isIncomplete } = memory;
  const kept = keepsId || id === null ? { ...memory, row: -1 } : { plan, isIncomplete };
  Object.assign(rememberedIds().open(copy), kept);
}

export function copyIdentity(
  { object, plan }: GraphNode,
  copy: object,
  { ids, origins }: Kept,
): void {
  // Two shared objects with one origin would be taken for versions of one.
  const origin = origins && (ids || !plan.shared) ? originOf(object) : undefined;
  if (origin !== undefined) setOrigin(copy, origin);
  copyMemory(object, copy, ids);
  if (ids && hasAlias(plan)) copyMemory(standInFor(object), standInFor(copy), true);
}

/** Takes an object's own ID away. An empty one counts as none, and suits the type of a required one. */
export function clearId(values: Record<string, unknown>, { id, idKey, Class }: Plan): void {
  const key = id?.key ?? idKey;
  if (values[key] === undefined) return;
  const isRequired = id ? !id.isOptional : (new Class!() as typeof values)[key] !== undefined;
  if (isRequired && typeof values[key] === "string") values[key] = "";
  else if (Class) values[key] = undefined;
  else delete values[key];
}
