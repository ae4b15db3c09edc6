// Objects that were read must not share a default that can be changed, so each gets a copy.

import { type Codec, isPlainObject } from "../model/codec.ts";
import { isBuiltIn } from "../syntax/realm.ts";
import { planFor } from "./plan_for.ts";
import { PARENT, type Slot } from "./slot.ts";

type Properties = Record<string, unknown>;

function copyValue(codec: Codec, value: object): unknown {
  const { type, inner } = codec.parts;
  if (type === "list" && Array.isArray(value)) {
    return value.map((item) => Object(item) === item ? copyValue(inner!, item) : item);
  }
  if (type === "qname") return value;
  if (isBuiltIn(value, Date) || isBuiltIn(value, Uint8Array)) return structuredClone(value);
  // Only its own type knows how to make another instance of a class, or the items of an array.
  if (!isPlainObject(value)) return codec.read(codec.write(value, undefined!), undefined!);
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, copyItem(part)]));
}

/** `copies` keeps the links inside the default, such as a child's to its parent, inside the copy. */
function copyItem(value: unknown, slot?: Slot, copies = new Map<unknown, unknown>()): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (copies.has(value)) return copies.get(value);
  if (slot?.codec && !slot.isLinked) return copyValue(slot.codec, value);
  if (Array.isArray(value)) return value.map((item) => copyItem(item, slot, copies));
  // A reference's default is its target, not a likeness of it.
  if (slot && (slot.isLinked || slot.kind >= PARENT)) return value;
  const plan = slot?.planSet && planFor(slot.planSet, value);
  if (!plan && !isPlainObject(value)) return isBuiltIn(value, Date) ? new Date(value) : value;
  const copy = (plan?.Class && !plan.create ? new plan.Class() : {}) as Properties;
  if (!plan?.create) copies.set(value, copy);
  for (const key of new Set([...Object.keys(value), ...plan?.fields.keys() ?? []])) {
    const part = (value as Properties)[key];
    const inner = plan?.slots.find((slot) => slot.key === key);
    const copied = inner?.conversion && part !== undefined && part !== null && inner.kind < PARENT
      ? inner.conversion.read(copyField(inner.conversion.write(part), inner, copies))
      : copyField(part, inner, copies);
    if (copied !== copy[key]) Reflect.set(copy, key, copied);
  }
  return plan?.create?.(copy) ?? copy;
}

function copyField(value: unknown, slot?: Slot, copies = new Map<unknown, unknown>()): unknown {
  if (!slot?.isList || !Array.isArray(value)) return copyItem(value, slot, copies);
  return value.map((item) =>
    slot.isKeyed ? [item[0], copyItem(item[1], slot, copies)] : copyItem(item, slot, copies)
  );
}

/** The function that gives a slot's default. */
export function fallbackFor(slot: Slot, value: unknown): () => unknown {
  return typeof value === "function" ? value as () => unknown : () => copyField(value, slot);
}
