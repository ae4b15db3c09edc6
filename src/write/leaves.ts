import { prepareTarget } from "../model/prepare.ts";
import type { Slot } from "../model/slot.ts";
import type { Emitter } from "../syntax/emitter.ts";
import { XSI_URI } from "../syntax/namespace.ts";
import { rememberedIds } from "../model/identity.ts";
import type { Kept } from "./kept.ts";
import { ownId } from "./own_id.ts";
import { planFor, type ValueWriter } from "./values.ts";

/** What a list's item is known by among the kept content: a reference goes by its ID. */
function keyOf(slot: Slot, value: unknown, emitter: Emitter): unknown {
  const link = slot.codec?.parts.link;
  if (link === undefined || value === null || value === undefined) return value;
  const plan = planFor(prepareTarget(link.target), value, emitter, slot.tag);
  return ownId(value as object, plan, emitter) ?? rememberedIds().get(value as object);
}

export function writeText(emitter: Emitter, slot: Slot, text: string): void {
  if (slot.parts.cdata) emitter.cdata(text);
  else emitter.text(text);
}

/** Writes an element that holds one value, or is nil. For an ID, the value is its text. */
export function writeLeaf(
  emitter: Emitter,
  values: ValueWriter,
  slot: Slot,
  value: unknown,
  outer: Kept | undefined,
): void {
  const kept = outer?.hasInside ? outer.inside(slot, keyOf(slot, value, emitter)) : undefined;
  emitter.start(slot.tag ?? slot.choice!.members[0].tag, kept?.bindings());
  const { carrier } = slot;
  let text: string | undefined;
  if (value === null && slot.isNullable) {
    emitter.attribute(emitter.tag(XSI_URI, "nil", "xsi", true), "true");
  } else text = slot.isId ? value as string : values.write(slot, value, carrier);
  if (text !== undefined && carrier !== undefined) emitter.attribute(carrier, text);
  kept?.writeAttributes();
  if (text !== undefined && carrier === undefined) writeText(emitter, slot, text);
  kept?.writeUpTo(Infinity, Infinity);
  emitter.end();
}
