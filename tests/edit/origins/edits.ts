// Random ordinary edits, as plans. How a plan is carried out is a matter of its own.

import type { Choices } from "../../law/choices.ts";
import { type Item, type Ledger, Thing, thingsIn } from "./ledger.ts";
import { type Kinship, liveOf, type Newcomers } from "./newcomers.ts";
import { isList, type Slot } from "./shape.ts";

/** A slot of one thing. */
interface Property {
  readonly holder: Thing;
  readonly slot: Slot;
  readonly items: readonly Item[];
}

/** Plans one edit. */
export class Edit {
  /** The items that properties are to have. */
  readonly changes: Property[] = [];
  /** The things that are to be replaced by copies. */
  readonly copies = new Set<Thing>();

  constructor(readonly choices: Choices, readonly ledger: Ledger, readonly newcomers: Newcomers) {}

  /** Picks a slot first, so that the few properties of a rare kind are met too. */
  pick(accepts: (slot: Slot, items: readonly Item[], holder: Thing) => unknown) {
    const all: Property[] = [];
    for (const holder of this.ledger.places.keys()) {
      for (const [slot, items] of holder.items) {
        if (accepts(slot, items, holder)) all.push({ holder, slot, items });
      }
    }
    const groups = [...Map.groupBy(all, ({ slot }) => slot).values()];
    return this.choices.pick(this.choices.pick(groups) ?? []) as Property | undefined;
  }

  itemsOf(holder: Thing, slot: Slot): readonly Item[] {
    return this.changes.findLast((change) => change.holder === holder && change.slot === slot)
      ?.items ?? holder.items.get(slot)!;
  }

  set({ holder, slot }: Omit<Property, "items">, items: readonly Item[]): void {
    this.changes.push({ holder, slot, items });
  }

  /** At the end of a list, or anywhere in it. Any other slot has only this item then. */
  add({ holder, slot }: Property, item: Item): void {
    const items = isList(slot) ? this.itemsOf(holder, slot) : [];
    const index = items.length - this.choices.below(2) * this.choices.below(items.length + 1);
    const key = this.newcomers.keyFor(slot);
    this.set({ holder, slot }, items.toSpliced(index, 0, { ...item, key }));
  }

  take({ holder, slot }: Omit<Property, "items">, item: Item): void {
    this.set({ holder, slot }, this.itemsOf(holder, slot).filter((other) => other !== item));
  }

  /** Changes one of a thing's values, if it has any. */
  touch(holder: Thing): void {
    const slots = holder.shape.slots.filter((slot) =>
      slot.sample && !isList(slot) && holder.items.get(slot)!.length > 0
    );
    const slot = this.choices.pick(slots);
    if (!slot) return;
    const [item] = holder.items.get(slot)!;
    const value = slot.sample!(this.choices, item.value);
    if (this.ledger.places.has(holder)) this.set({ holder, slot }, [{ ...item, value }]);
    else {
      holder.items.set(slot, [{ ...item, value }]);
      holder.live[slot.key] = slot.box ? { boxed: value } : value;
    }
  }

  make(pattern: Thing, kinship: Kinship): Thing {
    const thing = this.newcomers.make(this.choices.branch("new"), pattern, kinship);
    if (kinship === "other" || kinship === "twin") this.touch(thing);
    return thing;
  }

  /** A new item for a slot of values, links or objects. */
  newItem({ holder, slot, items }: Property): Item | undefined {
    const { choices, ledger } = this;
    if (slot.holds === "value") {
      const old = choices.pick(items)?.value;
      const value = old !== undefined && choices.chance(15) ? old : slot.sample?.(choices, old);
      return value === undefined ? undefined : { value };
    }
    const fitting = ledger.things.filter(({ shape }) => slot.shapes.includes(shape));
    if (slot.holds === "object") {
      const pattern = choices.pick(fitting);
      if (pattern?.shape.shared && choices.chance(40)) return { value: pattern };
      return pattern && { value: this.make(pattern, choices.pick(["other", "other", "alike"])) };
    }
    const target = choices.pick(
      fitting.filter((one) =>
        slot.link!.byPath || ledger.pageOf(one) === ledger.pageFor(one.shape, holder)
      ),
    );
    const value = slot.link!.isList ? [target] : target;
    return target && { value, live: liveOf(value) };
  }

  /** Mostly takes the links into what has gone out as well, as far as they may be left out. */
  unlink(gone: readonly Item[]): void {
    if (this.choices.chance(10)) return;
    const { ledger } = this;
    const tops = gone.flatMap(thingsIn).filter((thing) => ledger.places.get(thing)!.length === 1);
    const isGone = (thing: Thing) => ledger.lineOf(thing).some((own) => tops.includes(own));
    for (const link of ledger.links) {
      const isLoose = thingsIn(link.item).some(isGone) && !isGone(link.holder);
      if (isLoose && link.slot.isOptional) this.take(link, link.item);
    }
  }
}

const isThing = ({ value }: Item) => value instanceof Thing;
const holdsThings = (slot: Slot, items: readonly Item[]) =>
  slot.holds === "object" && items.some(isThing);
const mayGain = (slot: Slot, items: readonly Item[]) =>
  isList(slot) ? slot.isOptional || items.length > 0 : slot.isOptional && items.length === 0;
const mayLose = (slot: Slot, items: readonly Item[]) => items.length > (slot.isOptional ? 0 : 1);

function change(edit: Edit, accepts: (slot: Slot) => unknown): void {
  const property = edit.pick((slot, items) => accepts(slot) && items.length > 0);
  const fresh = property && edit.newItem(property);
  if (!fresh) return;
  const index = edit.choices.below(property.items.length);
  const { key, source } = property.items[index];
  const isAssigned = property.slot.holds === "value";
  edit.set(property, property.items.with(index, { ...fresh, key, ...isAssigned && { source } }));
}

function insert(edit: Edit, holds: Slot["holds"]): void {
  const property = edit.pick((slot, items) => slot.holds === holds && mayGain(slot, items));
  const item = property && edit.newItem(property);
  if (item) edit.add(property, item);
}

/** With `addsOne`, the same list gains another item. */
function remove(edit: Edit, holds: Slot["holds"], addsOne = false): void {
  const property = edit.pick((slot, items) =>
    slot.holds === holds && mayLose(slot, items) && (!addsOne || isList(slot))
  );
  if (!property) return;
  const item = edit.choices.pick(property.items);
  edit.take(property, item);
  if (holds === "object") edit.unlink([item]);
  const fresh = addsOne && edit.newItem(property);
  if (fresh) edit.add(property, fresh);
}

function reorder(edit: Edit, holds: Slot["holds"]): void {
  const property = edit.pick((slot, items) => slot.holds === holds && items.length > 1);
  if (!property) return;
  const { choices } = edit;
  const items = [...property.items];
  if (choices.chance(50)) items.reverse();
  else items.splice(choices.below(items.length), 0, items.pop()!);
  edit.set(property, items);
}

function move(edit: Edit, holds: "object" | "link"): void {
  const from = edit.pick((slot, items) =>
    slot.holds === holds && mayLose(slot, items) && items.some(isThing) &&
    (holds === "object" || slot.kind === "elements")
  );
  if (!from) return;
  const item = edit.choices.pick(from.items.filter(isThing));
  const thing = item.value as Thing;
  const to = edit.pick((slot, items, holder) =>
    items !== from.items && mayGain(slot, items) &&
    (holds === "link" ? slot === from.slot : slot.holds === holds &&
      slot.shapes.includes(thing.shape) && !edit.ledger.lineOf(holder).includes(thing))
  );
  if (!to) return;
  edit.take(from, item);
  edit.add(to, item);
  if (holds === "link" || !edit.choices.uses("move a changed copy", 30)) return;
  edit.copies.add(thing);
  edit.touch(thing);
}

function replace(edit: Edit, kinship: Kinship): void {
  const property = edit.pick(holdsThings);
  if (!property) return;
  const item = edit.choices.pick(property.items.filter(isThing));
  // The places of a shared object would then hold two objects with one ID.
  if (kinship === "heir" && (item.value as Thing).shape.shared) return;
  // An ID gives no claim to an element that a copy still has by its origin.
  const origins = edit.ledger.things.flatMap(({ origin }) => origin ?? []);
  if (kinship === "heir" && new Set(origins).size < origins.length) return;
  const value = edit.make(item.value as Thing, kinship);
  edit.set(property, property.items.map((own) => own === item ? { value, key: own.key } : own));
  if (!value.isHeir) edit.unlink([item]);
}

function duplicate(edit: Edit): void {
  const property = edit.pick((slot, items) => isList(slot) && holdsThings(slot, items));
  const thing = edit.choices.pick(property?.items.filter(isThing) ?? [])?.value as Thing;
  // Two shared objects with one origin are one object.
  if (property && !thing.shape.shared) edit.add(property, { value: edit.make(thing, "twin") });
}

/** `list.filter(...).map(...)` or `list.toSorted(...).map(...)`, with changed copies. */
function mapToCopies(edit: Edit, filters: boolean): void {
  const property = edit.pick((slot, items) => holdsThings(slot, items) && items.length > 1);
  if (!property) return;
  const { choices } = edit;
  const gone = filters ? [0, 1].map(() => choices.pick(property.items)) : [];
  const left = property.items.filter((item) => !gone.includes(item));
  const items = filters
    ? left
    : left.length > 8
    ? left.reverse()
    : choices.shuffled(left.reverse());
  edit.set(property, items);
  const areAll = choices.chance(60);
  for (const thing of new Set(items.flatMap(thingsIn))) {
    if (!areAll && choices.chance(50)) continue;
    edit.copies.add(thing);
    if (edit.changes.length < 12) edit.touch(thing);
  }
  edit.unlink(gone);
}

function changeId(edit: Edit): void {
  const property = edit.pick((slot, items, { isHeir }) =>
    slot.holds === "id" && items.length > 0 && !isHeir
  );
  if (!property) return;
  const [item] = property.items;
  edit.set(property, [{ ...item, value: edit.newcomers.id(property.slot, item.value) }]);
}

export const EDITS: Record<string, (edit: Edit) => void> = {
  "change a value": (edit) => change(edit, (slot) => slot.sample && !isList(slot)),
  "change an ID": changeId,
  "insert an object": (edit) => insert(edit, "object"),
  "remove an object": (edit) => remove(edit, "object"),
  "remove an object and add another": (edit) => remove(edit, "object", true),
  "reorder objects": (edit) => reorder(edit, "object"),
  "move an object": (edit) => move(edit, "object"),
  "replace by a new object": (edit) => replace(edit, "other"),
  "replace by a look-alike": (edit) => replace(edit, "alike"),
  "replace by a look-alike with the same ID": (edit) => replace(edit, "heir"),
  "add a changed copy beside its original": duplicate,
  "filter, with changed copies": (edit) => mapToCopies(edit, true),
  "sort, with changed copies": (edit) => mapToCopies(edit, false),
  "assign an item of a list": (edit) => change(edit, (slot) => slot.sample && isList(slot)),
  "add a value": (edit) => insert(edit, "value"),
  "remove a value": (edit) => remove(edit, "value"),
  "remove a value and add another": (edit) => remove(edit, "value", true),
  "reorder values": (edit) => reorder(edit, "value"),
  "change a link": (edit) => change(edit, (slot) => slot.link),
  "add a link": (edit) => insert(edit, "link"),
  "remove a link": (edit) => remove(edit, "link"),
  "remove a link and add another": (edit) => remove(edit, "link", true),
  "reorder links": (edit) => reorder(edit, "link"),
  "move a link to another list": (edit) => move(edit, "link"),
};
