import { withArticle } from "../syntax/display.ts";
import type { Plan } from "./plan.ts";
import { prepare } from "./prepare.ts";
import { CONSTANT, INVERSE, MIXED, OBJECT, PARENT, type Slot, WRAPPER } from "./slot.ts";
import type { Choice } from "./choice.ts";
import type { ModelRef } from "./types.ts";

type Enclosing = readonly (readonly [Plan, object])[];

function blankOf(slot: Slot, enclosing: Enclosing): unknown {
  if (slot.fallback) return slot.fallback();
  if (slot.kind === CONSTANT) return slot.parts.content;
  if (slot.kind === INVERSE || slot.kind === MIXED) return [];
  if (slot.kind === PARENT) {
    return enclosing.slice(0, -1).findLast(([plan]) => slot.choice!.includes(plan))?.[1];
  }
  const item = slot.kind === OBJECT ? build(slot.choice!, enclosing) : slot.codec?.parts.blank?.();
  if (slot.isList) return item === undefined ? [] : [item];
  return item === undefined && slot.isNullable ? null : item;
}

/** Recurses as deep as the model does, not as deep as any document. */
function build({ members, family }: Choice, enclosing: Enclosing): object | undefined {
  const plan = [...members, ...family].find((plan) =>
    !plan.isAbstract && !enclosing.some(([outer]) => outer === plan)
  );
  if (plan === undefined) return undefined;
  const object = (plan.Class && !plan.create ? new plan.Class() : {}) as Record<string, unknown>;
  for (const slot of plan.slots) {
    const value = slot.kind === WRAPPER ? undefined : blankOf(slot, [...enclosing, [plan, object]]);
    if (value !== undefined) object[slot.key] = value;
  }
  return plan.create?.(object) ?? object;
}

/**
 * An object with every nested part present, as a template for a request. Values are empty or zero,
 * a list has one item, and a union takes its first member. IDs and references are left unset, and
 * so is a model inside itself.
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
export function skeleton<T>(model: ModelRef<T>): T {
  const choice = prepare(model);
  const object = build(choice, []);
  if (object === undefined) {
    throw new TypeError(`Cannot make ${withArticle(choice.name)}: it is abstract`);
  }
  return object as T;
}
