// What is remembered beside an object, and passes to a copy that stands for it.

import { lastingId } from "../../identity/random_ids.ts";
import { rememberedIds } from "../../model/identity.ts";
import type { Recording } from "../record/recording.ts";

/** Gives whether the copy's ID has changed. One that it has yields only if the match `isSure`. */
export function inheritId(copy: object, original: object, isSure: boolean): boolean {
  const memory = rememberedIds().find(original);
  const own = rememberedIds().get(copy);
  if (memory?.id === undefined || own === memory.id || !isSure && lastingId(copy)) return false;
  if (memory.id === null && own !== undefined) return false;
  // Should the original come back, it has the better claim, since its ID was read.
  const isLasting = memory.isRead || memory.isLasting;
  Object.assign(rememberedIds().open(copy), { id: memory.id, isRead: false, isLasting });
  if (memory.spare === memory.id) rememberedIds().open(copy).spare = memory.spare;
  return memory.id !== null;
}

/** Gives a copy the model of an earlier element, unless it has one. Gives whether it did. */
export function inheritPlan(copy: object, then: Recording, element: number): boolean {
  const original = then.object(element)!;
  if (copy === original || rememberedIds().find(copy)?.plan) return false;
  const memory = rememberedIds().open(copy);
  memory.plan = then.plan(element);
  memory.isIncomplete = !!rememberedIds().find(original)?.isIncomplete;
  return true;
}
