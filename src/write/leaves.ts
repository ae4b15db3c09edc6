// Writes values: the text of attributes, of value elements and of an object's own element.

import { checkNotNil, writeNil } from "../features/nil/nil.ts";
import { checkOwnType } from "../features/subtypes/write.ts";
import type { Plan } from "../plan/plan.ts";
import { stepTo } from "../plan/require_plan.ts";
import { OWN_TEXT, type Slot } from "../plan/slot.ts";
import type { RestWriter } from "../session/feature.ts";
import type { WriteFrame } from "../session/write_frame.ts";
import type { WriteSession } from "../session/write_session.ts";
import type { Emitter } from "../syntax/print/emitter.ts";
import type { Tag } from "../syntax/print/tag.ts";
import { fieldValue, omitsDefaults } from "./field_values.ts";

/** A value's text, for an attribute of the element at hand or for its content. */
export function textOf(
  session: WriteSession,
  slot: Slot,
  value: unknown,
  attribute: Tag | undefined,
): string | undefined {
  if (slot.codec!.isText && typeof value === "string") return value;
  try {
    return session.values.write(slot, value, attribute);
  } catch (error) {
    return session.fault(error, slot, value);
  }
}

/** Refuses a field without a value, unless it is optional. */
export function checkMissing(session: WriteSession, plan: Plan, slot: Slot): undefined {
  if (!slot.isOptional) refuseMissing(session, plan, slot);
}

export function undefinedMessage(plan: Plan, slot: Slot): string {
  return `Cannot write the ${plan.name}: its required "${slot.key}" is undefined`;
}

function refuseMissing(session: WriteSession, plan: Plan, slot: Slot): void {
  if (slot.fallback && omitsDefaults(session)) return;
  try {
    session.emitter.fail("missing-value", undefinedMessage(plan, slot), stepTo(slot.tag));
  } catch (error) {
    session.fault(error, slot, undefined);
  }
}

/** Writes an element's text, with any kept nodes that stood in it. */
export function writeText(
  emitter: Emitter,
  isCdata: boolean,
  text: string,
  rest?: RestWriter,
): void {
  if (rest !== undefined) rest.writeText(text, (piece) => writeText(emitter, isCdata, piece));
  else if (isCdata) emitter.cdata(text);
  else emitter.text(text);
}

/** For an ID, the value is its text. */
function leafText(session: WriteSession, slot: Slot, value: unknown): string | undefined {
  return slot.isId ? value as string : textOf(session, slot, value, slot.carrier);
}

function writeCarried(emitter: Emitter, carrier: Tag, text: string | undefined): void {
  if (text === undefined) return;
  if (carrier.namespace !== "") checkNotNil(emitter, carrier, text);
  emitter.attribute(carrier, text);
}

function beginKeptText(emitter: Emitter, { ownText }: Slot, rest: RestWriter): void {
  // Indenting a comment would put white space into the value.
  emitter.keepVerbatim();
  if (ownText !== undefined) rest.beginStep(ownText);
}

/** Writes an element that holds one value, or is nil. */
export function writeLeaf(
  session: WriteSession,
  slot: Slot,
  value: unknown,
  tag: Tag | undefined,
  outer: RestWriter | undefined,
): void {
  const { emitter } = session;
  const { carrier } = slot;
  const isNil = value === null && slot.isNullable;
  const rest = outer?.insideValue(slot, isNil);
  emitter.start(tag ?? slot.planSet!.members[0].tag, rest?.bindings());
  if (slot.isList && (isNil || !slot.codec!.isText)) session.observer?.item?.(value);
  session.writeKey();
  if (isNil) writeNil(emitter);
  else if (carrier !== undefined) writeCarried(emitter, carrier, leafText(session, slot, value));
  // Kept attributes come first, since `load` takes what follows a link's spelling for that link.
  rest?.writeAttributes();
  if (carrier === undefined) {
    const text = isNil ? undefined : leafText(session, slot, value);
    if (rest !== undefined) beginKeptText(emitter, slot, rest);
    if (text !== undefined) writeText(emitter, slot.parts.cdata === true, text, rest);
  }
  rest?.end();
  emitter.end();
}

/** The text of an attribute or of the element itself. */
function fieldText(session: WriteSession, frame: WriteFrame, slot: Slot): string | undefined {
  if (slot.isId) return frame.id;
  const value = fieldValue(session, frame, slot);
  return value === undefined && !slot.spellsUndefined
    ? checkMissing(session, frame.plan, slot)
    : textOf(session, slot, value, slot.tag);
}

export function writeAttributes(session: WriteSession, frame: WriteFrame, isTyped: boolean): void {
  const { emitter, ids: { discardsOutput } } = session;
  const { attributes, text } = frame.plan;
  for (let i = 0; i < attributes.length; i++) {
    const slot = attributes[i];
    if (discardsOutput && !slot.isLinked) continue;
    const value = fieldText(session, frame, slot);
    if (value !== undefined) emitter.attribute(slot.tag!, value);
  }
  frame.rest?.writeAttributes(isTyped);
  if (text === undefined) return;
  emitter.keepVerbatim();
  // It is worked out now, because a name in it may need a declaration on the start tag.
  if (text.kind === OWN_TEXT) frame.text = fieldText(session, frame, text);
}

/** Reading looks for `xsi:nil` before it picks a model, so all that the name allows must keep it. */
function takesNil({ isNullable, tag, planSet }: Slot, plan: Plan): boolean {
  const { name } = planSet!.memberFor(plan)!;
  return isNullable || planSet!.members.some((one) => !one.rest && (!!tag || one.name === name));
}

/** A model may map `xsi:nil` and `xsi:type` only where reading leaves them to it. */
export function checkXsiFields(
  session: WriteSession,
  frame: WriteFrame,
  at: Slot | undefined,
  readsType: boolean,
  isTyped: boolean,
): void {
  const { emitter } = session;
  const { plan } = frame;
  const readsNil = at !== undefined && takesNil(at, plan);
  for (const slot of plan.xsiAttributes) {
    const text = fieldText(session, frame, slot);
    if (slot.tag!.localName === "type" && readsType) {
      // A default that is left out is read all the same, and could not be written again.
      const implied = text === undefined && slot.fallback ? "" : text;
      checkOwnType(emitter, plan, isTyped, implied);
    }
    if (readsNil) checkNotNil(emitter, slot.tag!, text ?? "");
  }
}
