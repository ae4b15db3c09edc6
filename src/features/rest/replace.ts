// Lets what was kept on and beside a list's items stay with the items that take their places.

import type { Plan } from "../../plan/plan.ts";
import type { Slot } from "../../plan/slot.ts";
import { emptyRecord } from "../../tree/nodes.ts";
import { fieldKey, insideKeys, itemKey, itemsOf, rememberItems, sourcesOf } from "./keys.ts";
import type { Layout, Rest } from "./types.ts";

/** An object's kept content, for a list in which each of `items` is now the one at its index in `next`. */
export function withItemsReplaced(
  rest: Rest,
  plan: Plan,
  slot: Slot,
  items: readonly unknown[],
  next: readonly unknown[],
): Rest {
  // What was kept in a wrapper lies under that wrapper's name.
  const names: string[] = [];
  for (let at = slot.wrapper; at; at = at.wrapper) {
    names.unshift(fieldKey(at, (at.wrapper?.content ?? plan.content).steps));
  }
  const replacedIn = (outer: Rest, [name, ...others]: string[]): Rest => {
    if (name === undefined) return inList(outer, slot, items, next);
    const inner = outer.inside && Object.hasOwn(outer.inside, name)
      ? outer.inside[name]
      : undefined;
    const replaced = inner && replacedIn(inner, others);
    if (replaced === inner) return outer;
    return {
      ...outer,
      inside: Object.assign(emptyRecord<Rest>(), outer.inside, { [name]: replaced }),
    };
  };
  return replacedIn(rest, names);
}

function inList(
  rest: Rest,
  slot: Slot,
  items: readonly unknown[],
  next: readonly unknown[],
): Rest {
  const layout = rest.layout as Layout | undefined;
  const isNoted = layout?.items !== undefined && Object.hasOwn(layout.items, slot.key);
  if (slot.isKeyed || !isNoted && !rest.inside) return rest;
  const keys = items.map((item) => itemKey(slot, item));
  const before = isNoted ? layout.items![slot.key] : keys;
  const sources = sourcesOf(before, before, items, keys, !!slot.codec?.parts.link);
  const nextKeys = next.map((item) => itemKey(slot, item));
  // An item that has left the list must not be taken for one that is now spelled as it was.
  const [taken, spelled] = [new Set(sources), new Set(nextKeys)];
  const isRival = (i: number): boolean => !taken.has(i) && spelled.has(before[i]!);
  const after = before.map((key, i) => isRival(i) ? null : key);
  const read = before.map((_, i) => isRival(i) ? undefined : itemsOf(before)?.[i]);
  sources.forEach((source, i) => {
    if (source >= 0) [after[source], read[source]] = [nextKeys[i], next[i]];
  });
  rememberItems(after, read);
  const newNames = insideKeys(slot.key, after);
  const names = new Map(insideKeys(slot.key, before).map((name, i) => [name, newNames[i]]));
  const lists = Object.assign(emptyRecord(), layout?.items, { [slot.key]: after });
  const replaced: Rest = { ...rest, layout: { ...layout, items: lists } };
  if (rest.inside) replaced.inside = emptyRecord();
  for (const [name, kept] of Object.entries(rest.inside ?? {})) {
    replaced.inside![names.get(name) ?? name] = kept;
  }
  return replaced;
}
