// What a field has to write: its property, converted, unless an option leaves it out.

import { writeConverted } from "../features/convert/write.ts";
import { planFor } from "../plan/plan_for.ts";
import { ATTRIBUTE, PARENT, type Slot, WRAPPER } from "../plan/slot.ts";
import type { WriteFrame } from "../session/write_frame.ts";
import type { WriteSession } from "../session/write_session.ts";
import type { SerializeOptions } from "./options.ts";

export function omitsDefaults({ emitter }: WriteSession): boolean {
  return (emitter.options as SerializeOptions).omitDefaults === true;
}

/** Whether the two would be written alike. It goes no deeper than the second, a default. */
function isSame(slot: Slot, a: unknown, b: unknown): boolean {
  if (Object.is(a, b) && !slot.planSet) return true;
  if (Object(a) !== a || Object(b) !== b) return Object.is(a, b);
  if (Array.isArray(a) && Array.isArray(b)) {
    return a.length === b.length && b.every((item, i) => isSame(slot, a[i], item));
  }
  const codec = slot.codec?.parts.inner ?? slot.codec;
  if (codec) {
    try {
      return !slot.isLinked && codec.write(a, undefined!) === codec.write(b, undefined!);
    } catch {
      return false;
    }
  }
  const plan = slot.planSet && planFor(slot.planSet, a as object);
  // Something may refer to an object that can have an ID.
  return !!plan && !plan.hasIds && !plan.shared && plan === planFor(slot.planSet!, b as object) &&
    plan.slots.every((inner) =>
      inner.kind === WRAPPER || inner.kind >= PARENT ||
      isSame(inner, inner.valueIn(a as object), inner.valueIn(b as object))
    );
}

/** Whether reading would fill in the value, and nothing else would be lost with it. */
function isImplied(frame: WriteFrame, slot: Slot, value: unknown): boolean {
  if (slot.kind !== ATTRIBUTE && frame.plan.rest?.valueIn(frame.object)) return false;
  // Inside a wrapper that another field needs, a list without items reads as empty.
  if (slot.isList && slot.wrapper && slot.wrapper.content!.steps.length > 1) return false;
  return !slot.spellsUndefined && isSame(slot, value, slot.fallback!());
}

/** The value to write for a field, or `undefined` if it is left out. */
export function fieldValue(session: WriteSession, frame: WriteFrame, slot: Slot): unknown {
  const value = slot.conversion === undefined && slot.fallback === undefined &&
      session.values.outside === undefined
    ? slot.valueIn(frame.object)
    : adjustedValue(session, frame, slot);
  const { observer } = session;
  if (observer?.unset !== undefined && isStandIn(frame, slot, value)) observer.unset(slot);
  return value;
}

/** Whether the property is unset and is written as set, or is an empty list that is written as unset. */
function isStandIn({ object }: WriteFrame, slot: Slot, value: unknown): boolean {
  if (slot.isList) return slot.isOptional && !slot.wrapper && (value as unknown[])?.length === 0;
  return (slot.fallback !== undefined || Array.isArray(value)) &&
    slot.propertyOf(object) === undefined;
}

function adjustedValue(session: WriteSession, frame: WriteFrame, slot: Slot): unknown {
  const value = slot.conversion === undefined
    ? slot.valueIn(frame.object)
    : writeConverted(session.emitter, session.values.surveyor?.results, frame.object, slot);
  if (slot.fallback !== undefined && omitsDefaults(session) && isImplied(frame, slot, value)) {
    return;
  }
  return slot.isLinked ? session.values.present(slot, value) : value;
}
