// Carries an edit out, in the ledger and in the graph, in one of the ways that programs do.

import { reactive } from "@vue/reactivity";
import { enableMapSet, isDraft, produce } from "immer";
import type { Edit } from "./edits.ts";
import { type Item, type Ledger, livesOf, Thing } from "./ledger.ts";
import { liveOf, spread } from "./newcomers.ts";
import { type Data, propertyOf, type Slot } from "./shape.ts";

enableMapSet();

export type Way = "in place" | "by spreading" | "under Immer" | "under Vue";

export function isPlain(ledger: Ledger): boolean {
  return ledger.things.every(({ live }) => Object.getPrototypeOf(live) === Object.prototype);
}

export function hasRepeats({ places, root }: Ledger): boolean {
  return [...places].some(([thing, { length }]) => length > (thing === root ? 0 : 1));
}

/** Whether the edit puts a thing into itself. Immer then leaves a revoked draft in its result. */
export function nestsInItself({ changes }: Edit): boolean {
  return changes.some(({ holder, slot, items }) =>
    !slot.link && items.some(({ value }) => value === holder)
  );
}

/**
 * Whether the program has left two objects for one shared thing that the manual says are two: it is
 * new, and so has no origin, or a version of it is in a place that it did not have.
 */
export function hasSplit({ places, root }: Ledger): boolean {
  return [...places].some(([thing, all]) => {
    const versions = new Set([
      ...all.map(({ item }) => item.live),
      ...thing === root ? [root.live] : [],
    ]);
    const isOld = ({ holder, slot }: (typeof all)[0]) =>
      holder.origin?.items.get(slot)?.some(({ value }) =>
        (value as Thing)?.origin === thing.origin
      );
    return versions.size > 1 && (!thing.origin || !all.every(isOld));
  });
}

/** Finds each thing from a root that may be a draft or a proxy, where it was before the edit. */
function finder(ledger: Ledger, root: Data): (thing: Thing) => Data {
  const { places } = ledger;
  const found = new Map([[ledger.root, root]]);
  const before = new Map(ledger.things.map((thing) => [thing, new Map(thing.items)]));
  return function find(thing): Data {
    if (!places.has(thing)) return thing.live;
    if (!found.has(thing)) {
      const { holder, slot, item } = places.get(thing)![0];
      const items = before.get(holder)!.get(slot)!;
      found.set(thing, livesOf(find(holder), slot, items)[items.indexOf(item)] as Data);
    }
    return found.get(thing)!;
  };
}

/** Gives the root. What is frozen is copied, and so is all that changes if `isImmutable`. */
function write(edit: Edit, root: Data, isImmutable: boolean, leavesShared: boolean): Data {
  const { ledger } = edit;
  const [find, before] = [finder(ledger, root), ledger.places];
  for (const { holder, slot, items } of edit.changes) holder.items.set(slot, items);
  ledger.survey();

  const copies = new Map<Thing, Data>();
  const dirty: { holder: Thing; slot: Slot }[] = [...edit.changes];
  // A newcomer must hold the draft of a shared thing, or it would miss what this edit does to that.
  for (const [thing, places] of isDraft(root) ? ledger.places : []) {
    if (before.has(thing)) dirty.push(...places.filter(({ holder }) => !before.has(holder)));
  }
  const copy = (thing: Thing) => {
    if (copies.has(thing) || !ledger.places.has(thing)) return;
    copies.set(thing, spread(find(thing)));
    const home = ledger.homeOf(thing);
    dirty.push(...leavesShared ? home ? [home] : [] : ledger.places.get(thing)!);
  };
  edit.copies.forEach(copy);
  for (const { holder } of dirty) if (isImmutable || Object.isFrozen(find(holder))) copy(holder);

  const current = (thing: Thing) => copies.get(thing) ?? find(thing);
  const writes = dirty.filter(({ holder }) => ledger.places.has(holder)).map(({ holder, slot }) => {
    // A link that was there is left as it is, even if a copy has replaced its target.
    const valueOf = (item: Item) => slot.link ? item.live : liveOf(item.value, current);
    const entries = holder.items.get(slot)!.map((item) => [item.key, valueOf(item)]);
    return [current(holder), slot, propertyOf(slot, entries as [string, unknown][])] as const;
  });
  for (const [object, { key, kind }, value] of writes) {
    const old = object[key];
    const isSpliced = kind === "elements" && Array.isArray(old) && !Object.isFrozen(old) &&
      copies.size === 0 && edit.choices.chance(50) &&
      // Immer takes the assignment of one zero over the other for no change.
      !(isDraft(old) && old.includes(0));
    if (isSpliced) old.splice(0, old.length, ...value as unknown[]);
    else object[key] = value;
  }
  return current(ledger.root);
}

/**
 * Gives the new root. With `leavesShared`, the copy of a shared object is put only where it is
 * written in full, and its other places keep the original.
 */
export function carryOut(edit: Edit, way: Way, leavesShared: boolean): Data {
  const { live } = edit.ledger.root;
  const root = way === "under Immer"
    ? produce(live, (draft) => void write(edit, draft, false, false))
    : write(
      edit,
      way === "under Vue" ? reactive(live) : live,
      way === "by spreading",
      leavesShared,
    );
  // Some programs save the proxy, and some the object behind it.
  const saved = way === "under Vue" && edit.choices.chance(50) && root === reactive(live)
    ? live
    : root;
  edit.ledger.rebind(saved);
  return saved;
}

/** The edit in words. Call it before the edit is carried out. */
export function planOf({ ledger, changes, copies }: Edit): string[] {
  const show = (value: unknown): string => {
    if (Array.isArray(value)) return `[${value.map(show).join(", ")}]`;
    if (!(value instanceof Thing)) return Deno.inspect(value, { strAbbreviateSize: 40 });
    const mark = value.origin ? ` ~${value.origin.layout.own.element.index}~` : "";
    if (ledger.places.has(value)) return ledger.pathOf(value) + mark;
    const kind = value.origin && !value.isHeir ? `a copy of${mark}` : `new ${value.shape.label}`;
    return value.id === undefined ? kind : `${kind} with ID ${value.id}`;
  };
  const lines = changes.map(({ holder, slot, items }) => {
    const old = holder.items.get(slot)!;
    const texts = items.map((item) =>
      old.length > 6 && old.includes(item)
        ? `#${old.indexOf(item)}`
        : (item.key === undefined ? "" : `${item.key}: `) + show(item.value)
    );
    return `${ledger.pathOf(holder)}.${slot.key} = ‹${texts.join(", ").slice(0, 300)}›`;
  });
  const copied = [...copies].slice(0, 6).map(show).join(", ");
  return [...copied ? [`spread ${copied}`] : [], ...lines.slice(0, 8)];
}
