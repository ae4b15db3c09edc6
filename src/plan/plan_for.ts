// Which model an object is written with. Its class and constants decide, and then its fields.

import { isPlainObject } from "../model/codec.ts";
import { rememberedIds } from "../model/identity.ts";
import type { Plan } from "./plan.ts";
import { lookAlike, type PlanSet } from "./plan_set.ts";
import { CONSTANT, PARENT, REST, type Slot, WRAPPER } from "./slot.ts";

function hasConstants(plan: Plan, object: object): boolean {
  for (const slot of plan.constants) if (slot.valueIn(object) !== slot.parts.content) return false;
  return true;
}

/** Whether an object is one of the plan's, as far as its class and constants show. */
export function fits(plan: Plan, object: object): boolean {
  return (plan.Class === undefined || object instanceof plan.Class) && hasConstants(plan, object);
}

/** The models that the object's class and constants leave open. */
function candidatesFor({ family, usual }: PlanSet, object: object): Plan[] {
  if (!isPlainObject(object)) {
    const first = family.find((plan) => fits(plan, object));
    if (first) return family.filter((plan) => lookAlike(plan, first));
  } else {
    // A literal can stand for an instance, as TypeScript allows, and a clone has lost its class.
    const open = family.filter((plan) => !plan.isHooked && hasConstants(plan, object));
    const most = open.reduce((count, { constants }) => Math.max(count, constants.length), 0);
    if (open.length > 0) return open.filter(({ constants }) => constants.length === most);
  }
  return usual?.constants.every((slot) => slot.valueIn(object) === undefined) ? [usual] : [];
}

/** The properties that the object has, some of these models name, and the plan would leave out. */
function keysLeftOut(plan: Plan, candidates: readonly Plan[], object: object): string[] {
  const keys: string[] = [];
  for (const other of candidates) {
    if (other === plan) continue;
    for (const slot of other.slots) {
      if (slot.kind >= PARENT || slot.kind === WRAPPER || plan.fields.has(slot.key)) continue;
      if (slot.propertyOf(object) !== undefined && !keys.includes(slot.key)) keys.push(slot.key);
    }
  }
  return keys;
}

/** Whether a slot can hold the value, as far as a look at that value alone can tell. */
function holds(slot: Slot, value: unknown): boolean {
  if (value === null) return slot.isNullable;
  if (!slot.codec || slot.isLinked) return !slot.planSet || typeof value === "object";
  try {
    slot.codec.write(value, { qualifiedName: () => "" } as never);
    return true;
  } catch {
    return false;
  }
}

function holdsAll(slot: Slot, value: unknown): boolean {
  if (!slot.isList) return holds(slot, value);
  if (!Array.isArray(value)) return Object(value) === value;
  return value.every((item) => holds(slot, slot.isKeyed ? item[1] : item));
}

/** How badly the plan suits the object's values. Of two that suit it, the smaller is better. */
function misfit(plan: Plan, object: object): number {
  let score = plan.isAbstract ? 1e4 : 0;
  // A literal stands for an instance only if no model of plain objects will do.
  if (plan.Class !== undefined && isPlainObject(object)) score += 1e3;
  for (const slot of plan.slots) {
    if (slot.kind === WRAPPER || slot.kind === CONSTANT) continue;
    const value = slot.propertyOf(object);
    if (slot.kind >= REST) {
      // Having kept nothing, or having no parent, speaks against no model.
      if (value !== undefined) score--;
    } else if (value === undefined) {
      const isRequired = !slot.isId && !slot.isOptional && !slot.fallback;
      score += isRequired && slot.valueIn(object) === undefined && !slot.spellsUndefined ? 1e6 : 1;
    } else if (!holdsAll(slot, slot.valueIn(object))) {
      // An enumeration shows which model was meant, so that the error is about the other value.
      score += slot.codec?.parts.choices ? 1e8 : 1e6;
    }
  }
  return score;
}

/** Whether nothing about an object speaks more for the model that was guessed than for another. */
export function suitsAsWell(other: Plan, guess: Plan, object: object): boolean {
  return lookAlike(other, guess) &&
    keysLeftOut(other, [guess], object).length === 0 &&
    misfit(other, object) <= misfit(guess, object);
}

/**
 * The model to write an object with, if there is one. `refuse` is told why, if that model would
 * lose a field of the object's, or is only a guess at its class.
 */
export function planFor(
  planSet: PlanSet,
  object: object,
  refuse?: (reason: string) => never,
): Plan | undefined {
  const { only, family } = planSet;
  if (only !== undefined && only.constants.length === 0) return only;
  const first = family.find((plan) => fits(plan, object));
  if (first && !first.hasLookAlike && (first.Class || first.constants.length > 0)) return first;
  const candidates = candidatesFor(planSet, object);
  if (candidates.length < 2) return candidates[0];
  const memory = rememberedIds().find(object);
  const known = memory?.plan as Plan | undefined;
  const suits = (plan: Plan): boolean =>
    keysLeftOut(plan, candidates, object).length === 0 &&
    (misfit(plan, object) < 5e5 || memory!.isIncomplete);
  if (known && candidates.includes(known) && suits(known)) return known;
  const [best, next] = candidates.reverse().map((plan) => {
    const lost = keysLeftOut(plan, candidates, object);
    return { plan, lost, score: lost.length * 1e12 + misfit(plan, object) };
  }).sort((a, b) => a.score - b.score);
  const { plan, lost } = best;
  if (lost.length > 0) {
    refuse?.(`no one model has all its fields; ${plan.name} would lose "${lost.join('", "')}"`);
  }
  if (
    next.score === best.score && plan.Class && next.plan.Class !== plan.Class &&
    !next.plan.isA(plan)
  ) {
    refuse?.(`its fields suit both ${plan.name} and ${next.plan.name}; give an instance of one`);
  }
  return plan;
}
