// A `rest` field for the places that an XML Schema leaves open.

import { field } from "../../model/fields.ts";
import type { Field } from "../../model/types.ts";
import type { Plan } from "../../plan/plan.ts";
import { LEAF, OBJECT, type Slot } from "../../plan/slot.ts";
import type { RestFeature } from "../../session/feature.ts";
import type { ReadFrame } from "../../session/read_frame.ts";
import type { ReadSession } from "../../session/read_session.ts";
import { RestCollector } from "./read.ts";
import type { Rest } from "./types.ts";
import { hasKeptType, keepsType } from "./unknown_types.ts";
import { restOfObject } from "./write.ts";

function holdsElements({ kind }: Slot): boolean {
  return kind === LEAF || kind === OBJECT;
}

/** Follows one element's children. Writing asks it too, so that what is kept reads back as kept. */
class ChildOrder {
  readonly #plan: Plan;
  readonly #filled = new Set<Slot>();
  #last = -1;
  /** Fields that came out of order are written in another, where a kept child might be theirs. */
  #isInOrder = true;

  constructor(plan: Plan) {
    this.#plan = plan;
  }

  /** Notes that a child went to a field. */
  pass(slot: Slot): void {
    if (!holdsElements(slot)) return;
    this.#filled.add(slot);
    this.#isInOrder &&= slot.step >= this.#last;
    this.#last = slot.step;
  }

  /** Whether the next child is kept although it has this field's name. */
  keeps(slot: Slot): boolean {
    if (!holdsElements(slot) || !this.#isInOrder) return false;
    const { content, rest } = this.#plan;
    const awaited =
      content.steps.find((step) =>
        holdsElements(step) && !step.isList && !step.isOptional && !step.fallback &&
        !this.#filled.has(step)
      )?.step ?? Infinity;
    // The wildcard cannot be reached while a field before it is still to come.
    return awaited > rest!.step &&
      (!slot.isList && this.#filled.has(slot) || slot.step < this.#last || slot.step > awaited);
  }
}

class OrderedCollector extends RestCollector {
  readonly #order: ChildOrder;

  constructor(session: ReadSession, frame: ReadFrame) {
    super(session, frame);
    this.#order = new ChildOrder(frame.plan);
  }

  keeps(slot: Slot): boolean {
    return this.#order.keeps(slot);
  }

  override pass(slot: Slot, size?: number): void {
    super.pass(slot, size);
    this.#order.pass(slot);
  }
}

/**
 * Like `rest`, but it keeps more. With `elements`, it keeps a child that has a field's name, if that
 * field is full or the child is out of the fields' order. With `types`, it keeps an `xsi:type` from
 * a namespace that none of the subtypes has, and the declared model reads the element, even if it
 * is abstract.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import * as x from "@graft/xml";
 *
 * const note = x.model("note", {
 *   title: x.element("p", x.string()),
 *   rest: x.wildcard({ elements: true }),
 * });
 *
 * const { title, rest } = x.deserialize(note, "<note><p>Hello</p><p>again</p></note>");
 * assertEquals([title, rest?.children.length], ["Hello", 1]);
 * ```
 */
export function wildcard(
  { elements, types }: { readonly elements?: boolean; readonly types?: boolean },
): Field<Rest | undefined> {
  const feature: RestFeature = {
    reader(session, frame) {
      const collector = new (elements ? OrderedCollector : RestCollector)(session, frame);
      collector.home = frame.plan.rest;
      return collector;
    },
    derive: (_, frame) => frame.rest!.finish(frame.text),
    writer: (session, object, plan, planSet, slot) =>
      // Most objects have kept nothing, and need none of this.
      plan.rest!.valueIn(object) === undefined
        ? undefined
        : restOfObject(session, object, plan, planSet, slot, {
          ...elements && { order: new ChildOrder(plan) },
          ...types && hasKeptType(planSet, plan, object) && { allowsType: () => true },
        }),
    keepsNamesakes: elements,
    ...types && { keepsType, hasKeptType },
  };
  return field({ kind: "rest", feature });
}
