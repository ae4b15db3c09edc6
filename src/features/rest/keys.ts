// Keys for items and nodes. Identity shows which is which after an edit, and keys do in a copy.

import { alignLists } from "../../document/align.ts";
import type { WriteContext } from "../../model/codec.ts";
import { originOf } from "../../model/origin.ts";
import { planFor } from "../../plan/plan_for.ts";
import { prepareTarget } from "../../plan/prepare.ts";
import { OBJECT, REST, type Slot, WRAPPER } from "../../plan/slot.ts";
import type { XmlNode } from "../../tree/nodes.ts";

/** An object without an ID is known by this many of its values, the nearest first. */
const VALUES_IN_KEY = 48;
const KEY_LENGTH = 200;

/** Those that are missing are left out, however the object says so. */
function plainValuesOf(object: object): string {
  return Object.values(object).filter((part) =>
    part !== undefined && part !== null && Object(part) !== part
  ).map(String).join();
}

const context: WriteContext = {
  qualifiedName: ({ namespace, localName }) => namespace + localName,
  reference(target, object) {
    const origin = originOf(object as object);
    if (origin !== undefined) return origin;
    const own = planFor(prepareTarget(target), object as object)?.id?.valueIn(object as object);
    // An ID that is only remembered would not do, since a copy lacks it, or is given another's.
    return `${own ?? (object as { id?: unknown }).id ?? plainValuesOf(object as object)}`;
  },
};

/** A long text is cut, and a hash stands for the whole. */
function shortened(text: string): string {
  if (text.length <= KEY_LENGTH) return text;
  let hash = 0;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash, 31) + text.charCodeAt(i) | 0;
  return text.slice(0, KEY_LENGTH) + hash;
}

export function nodeKey(node: XmlNode): string {
  const parts: string[] = [];
  for (const queue = [node]; queue.length > 0 && parts.length < VALUES_IN_KEY;) {
    const next = queue.shift();
    if (next?.type !== "element") parts.push(`${next?.instruction?.data ?? next?.text}`);
    else {
      parts.push([next.name.raw, ...Object.values(next.attributes)].join(" "));
      queue.push(...next.children.slice(0, VALUES_IN_KEY));
    }
  }
  return shortened(parts.join("|"));
}

function valueKey({ codec }: Slot, value: unknown): string {
  try {
    return value === null ? "null" : codec!.write(value, context);
  } catch {
    // Writing reports a bad value, with its place.
    return "";
  }
}

/** The key of one item of a list. A record's entry has its own. */
export function itemKey(listSlot: Slot, item: unknown): string {
  const parts: string[] = [];
  if (listSlot.isKeyed) return (item as [string])[0];
  // This differs from the key of an object whose only value is null.
  if (item === null) return "<nil>";
  const queue: [Slot, unknown][] = [[listSlot, item]];
  for (let i = 0; i < queue.length && i < VALUES_IN_KEY; i++) {
    const [slot, value] = queue[i];
    if (slot.codec) parts.push(valueKey(slot, value));
    else if (typeof value !== "object" || value === null) parts.push(String(value));
    else if (!slot.planSet) parts.push(nodeKey(value as XmlNode));
    else if (originOf(value) !== undefined) parts.push(originOf(value)!);
    else {
      const plan = planFor(slot.planSet, value);
      const id = plan?.id?.valueIn(value) ?? undefined;
      if (id !== undefined && id !== "") parts.push(`${plan!.scope.name}#${id}`);
      else if (plan === undefined || plan.isHooked) {
        parts.push(plainValuesOf(value));
      } else {
        parts.push(...plan.constants.map(({ parts }) => `${parts.content}`));
        for (const inner of plan.slots) {
          if (inner.kind >= REST || inner.kind === WRAPPER) continue;
          const part = inner.valueIn(value);
          const items = inner.isList && Array.isArray(part) ? part.slice(0, VALUES_IN_KEY) : [part];
          // An object without values would otherwise leave no trace in the key.
          if (inner.kind === OBJECT && Array.isArray(part)) parts.push(`${part.length}`);
          for (const each of items) {
            if (each === undefined) continue;
            if (inner.isKeyed) parts.push(each[0]);
            queue.push([inner, inner.isKeyed ? each[1] : each]);
          }
        }
      }
    }
  }
  return shortened(parts.join("|"));
}

/** The name under which a field's items, text or wrapper go. */
export function fieldKey(slot: Slot, steps: readonly Slot[]): string {
  if (slot.kind !== WRAPPER) return slot.key;
  const { localName } = slot.tag!;
  const first = steps.find(({ kind, tag }) => kind === WRAPPER && tag!.localName === localName);
  return `<${localName}>${first === slot ? "" : slot.step}`;
}

/** The names in `inside` for a list's items: the field, the item's key, and which of those it is. */
export function insideKeys(field: string, keys: readonly (string | null)[]): string[] {
  const counts = new Map<unknown, number>();
  return keys.map((key) => {
    const count = (counts.get(key) ?? 0) + 1;
    counts.set(key, count);
    return `${field}=${key}#${count}`;
  });
}

let originals: WeakMap<object, readonly unknown[]> | undefined;

/** Notes, beside a part of the layout, the items that it was made from. */
export function rememberItems(part: object, items: readonly unknown[]): void {
  (originals ??= new WeakMap()).set(part, items);
}

/** The items that a part of the layout was made from. A copy of that part has none. */
export function itemsOf(part: object): readonly unknown[] | undefined {
  return originals?.get(part);
}

/** For each entry of a record, its index before, or -1. One with another key is another entry. */
export function sourcesByKey(
  before: readonly (string | null)[],
  keys: readonly string[],
): number[] {
  const indexes = new Map(before.map((key, i) => [key, i]));
  return keys.map((key) => indexes.get(key) ?? -1);
}

/** For each item, its index when `part` was made, or -1. */
export function sourcesOf(
  part: object,
  before: readonly (string | null)[],
  items: readonly unknown[],
  keys: readonly string[],
  areLinks = false,
): number[] {
  const read = itemsOf(part) ?? [];
  const firsts = new Map<unknown, number>();
  const repeated = new Set<unknown>();
  read.forEach((item, i) => {
    if (firsts.has(item)) repeated.add(item);
    else if (Object(item) === item) firsts.set(item, i);
  });
  const seen = new Set<unknown>();
  for (const item of items) {
    if (firsts.has(item) && seen.size === seen.add(item).size) repeated.add(item);
  }
  // An object that stands twice, as a reference can, gets a key of its own, and is left to its neighbours.
  const keyOf = <Key>(item: unknown, key: Key): Key | string =>
    repeated.has(item) && seen.has(item) ? `\0${firsts.get(item)}\0` : key;
  return alignLists(
    before.map((key, i) => keyOf(read[i], key)),
    keys.map((key, i) => keyOf(items[i], key)),
    items.map((item) => repeated.has(item) ? -1 : firsts.get(item) ?? -1),
  ).map((source, i) => {
    // A link never takes what was kept on a link to another object, which a deep copy cannot tell.
    const isOther = areLinks && read.length > 0 && read[source] !== items[i] &&
      before[source] !== keys[i];
    return isOther && (Object(items[i]) === items[i] || Object(read[source]) === read[source])
      ? -1
      : source;
  });
}
