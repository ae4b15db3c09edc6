// The fields that contain objects, and those that refer to them. The order of the first in XML decides
// where a shared object stands in full, how new IDs are numbered, and the order of inverse lists.

import type { Plan } from "../plan/plan.ts";
import { type Content, MIXED, OBJECT, type Slot, WRAPPER } from "../plan/slot.ts";

let containers: WeakMap<Content, readonly Slot[]> | undefined;
let references: WeakMap<Content, readonly Slot[]> | undefined;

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
  let slots = (containers ??= new WeakMap()).get(content);
  if (slots === undefined) containers.set(content, slots = containersIn(content));
  return slots;
}

export function referencesOf({ content, slots: all }: Plan): readonly Slot[] {
  let slots = (references ??= new WeakMap()).get(content);
  if (slots === undefined) references.set(content, slots = all.filter(({ isLinked }) => isLinked));
  return slots;
}
