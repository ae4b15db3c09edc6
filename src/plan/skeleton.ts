import { withArticle } from "../syntax/display.ts";
import type { Plan } from "./plan.ts";
import { prepare } from "./prepare.ts";
import { CONSTANT, INVERSE, MIXED, OBJECT, PARENT, type Slot, WRAPPER } from "./slot.ts";
import type { PlanSet } from "./plan_set.ts";
import type { ModelRef } from "../model/types.ts";

/** How much a skeleton holds. */
export interface SkeletonOptions {
  /** Only what must be there: no optional part, and no item in a list. */
  readonly required?: boolean;
}

/** The objects around a place, with their models, the outermost first. */
type Enclosing = readonly (readonly [Plan, object])[];

/** A large schema has more ways to nest its optional parts than memory has room for. */
const MOST_OBJECTS = 10_000;

/** The first model that can be made, and would not be inside itself. */
function planIn({ members, family }: PlanSet, enclosing: readonly Plan[]): Plan | undefined {
  return [...members, ...family].find((plan) => !plan.isAbstract && !enclosing.includes(plan));
}

/** Whether the slot gets a value or an item of its own. The next `levels` have optional parts. */
function isFilled({ choices }: Plan, slot: Slot, levels: number): boolean {
  const chosen = choices.flatMap((choice) => choice.fills(slot.key, levels > 0) ?? []);
  return !slot.fallback && !slot.isKeyed && slot.kind !== MIXED &&
    (chosen[0] ?? (levels > 0 || !slot.isOptional && !slot.isList));
}

/** Counts what `build` would make, downward from `room`, and stops once that is below zero. */
function roomAfter(planSet: PlanSet, enclosing: Plan[], levels: number, room: number): number {
  const plan = planIn(planSet, enclosing);
  if (plan === undefined) return room;
  room--;
  for (const slot of plan.slots) {
    if (room < 0 || slot.kind !== OBJECT || !isFilled(plan, slot, levels)) continue;
    room = roomAfter(slot.planSet!, [...enclosing, plan], levels - 1, room);
  }
  return room;
}

/** How many levels can have their optional parts. */
function levelsWithinBound(root: PlanSet): number {
  const fits = (levels: number): boolean => roomAfter(root, [], levels, MOST_OBJECTS) >= 0;
  if (fits(Infinity)) return Infinity;
  let levels = 0;
  while (fits(levels + 1)) levels++;
  return levels;
}

function blankOf(slot: Slot, enclosing: Enclosing, levels: number): unknown {
  if (slot.fallback) return slot.fallback();
  if (slot.kind === CONSTANT) return slot.parts.content;
  if (slot.kind === INVERSE) return [];
  if (slot.kind === PARENT) {
    return enclosing.slice(0, -1).findLast(([plan]) => slot.planSet!.includes(plan))?.[1];
  }
  if (!isFilled(enclosing.at(-1)![0], slot, levels)) {
    return slot.isList && (levels > 0 || !slot.isOptional) ? [] : undefined;
  }
  const item = slot.kind === OBJECT
    ? build(slot.planSet!, enclosing, levels - 1)
    : slot.codec?.parts.blank?.();
  if (slot.isList) return item === undefined ? [] : [item];
  return item === undefined && slot.isNullable ? null : item;
}

/** A conversion may refuse blanks. It is then given no item, or else left for the caller to fill. */
function propertyFor({ conversion, isList }: Slot, value: unknown): unknown {
  if (conversion === undefined) return value;
  for (const blank of isList ? [value, []] : [value]) {
    try {
      return conversion.read(blank);
    } catch {
      continue;
    }
  }
}

/** Recurses as deep as the model does, not as deep as any document. */
function build(planSet: PlanSet, enclosing: Enclosing, levels: number): object | undefined {
  const plan = planIn(planSet, enclosing.map(([outer]) => outer));
  if (plan === undefined) return undefined;
  const object = (plan.Class && !plan.create ? new plan.Class() : {}) as Record<string, unknown>;
  const inside: Enclosing = [...enclosing, [plan, object]];
  const mayBeLeftOut = enclosing.length > 0 && levels < Infinity;
  for (const slot of plan.slots) {
    const value = slot.kind === WRAPPER ? undefined : blankOf(slot, inside, levels);
    // Without a required part, it could not be written. A whole skeleton keeps it, to show the rest.
    if (value === undefined && slot.kind === OBJECT && !slot.isOptional && mayBeLeftOut) return;
    const property = value === undefined ? value : propertyFor(slot, value);
    if (property !== undefined) object[slot.key] = property;
  }
  return plan.create?.(object) ?? object;
}

/**
 * An object with every nested part present, as a template for a request. Values are empty or zero,
 * a list has one item, and a union or a choice takes its first member. IDs and references are left unset, and
 * so is a model inside itself. Where that would make more than 10,000 objects, the deeper levels
 * have only their required parts.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import * as x from "@graft/xml";
 *
 * const query = x.model("query", { word: x.element("word", x.string()).optional() });
 * assertEquals(x.skeleton(query), { word: "" });
 * ```
 */
export function skeleton<T>(model: ModelRef<T>, { required }: SkeletonOptions = {}): T {
  const planSet = prepare(model);
  const object = build(planSet, [], required ? 0 : levelsWithinBound(planSet));
  if (object === undefined) {
    throw new TypeError(`Cannot make ${withArticle(planSet.name)}: it is abstract`);
  }
  return object as T;
}
