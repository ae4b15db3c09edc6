// The fields that contain objects. Their order in XML decides where a shared object stands in full,
// how new IDs are numbered, and the order of inverse lists.

import type { Plan } from "../plan/plan.ts";
import { type Content, MIXED, OBJECT, type Slot, WRAPPER } from "../plan/slot.ts";

let known: WeakMap<Content, readonly Slot[]> | undefined;

export function isContainer({ kind, planSet }: Slot): boolean {
  return kind === OBJECT || kind === MIXED && planSet !== undefined;
}

function containersIn({ steps }: Content): Slot[] {
  return steps.flatMap((slot) =>
    slot.kind === WRAPPER ? containersIn(slot.content!) : isContainer(slot) ? [slot] : []
  );
}

/** In the order in which XML has them. */
export function containersOf({ content }: Plan): readonly Slot[] {
  let slots = (known ??= new WeakMap()).get(content);
  if (slots === undefined) known.set(content, slots = containersIn(content));
  return slots;
}
