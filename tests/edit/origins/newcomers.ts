// Makes new objects after the pattern of those that a graph has.

import type { Choices } from "../../law/choices.ts";
import { type Item, Thing, thingsIn } from "./ledger.ts";
import { type Data, isList, propertyOf, type Slot } from "./shape.ts";

/**
 * - `other`: a new object, with shorter lists and new IDs.
 * - `alike`: a new object that equals the pattern, but for its IDs.
 * - `heir`: the same with the IDs too, by which it stands for the pattern's element.
 * - `twin`: a deep copy made by spreading, with new IDs, which stands for that element as well.
 */
export type Kinship = "other" | "alike" | "heir" | "twin";

export function spread(object: Data): Data {
  return Object.assign(Object.create(Object.getPrototypeOf(object)), object);
}

/** What a graph holds for a value of the ledger. */
export function liveOf(value: unknown, find = (thing: Thing) => thing.live): unknown {
  if (value instanceof Thing) return find(value);
  const hasThings = Array.isArray(value) && value.some((one) => one instanceof Thing);
  return hasThings ? value.map((one) => liveOf(one, find)) : value;
}

export class Newcomers {
  #count = 0;

  /** One that no document has. Its text also fits the types that compare IDs as numbers. */
  id(slot: Slot, old: unknown): unknown {
    // Graft numbers an object that has no ID upwards from the highest, so these go downwards.
    const number = 780000 - ++this.#count;
    if (typeof old === "bigint") return BigInt(number);
    if (typeof old === "string") return slot.isNumeric ? `${number}` : `fe${number}`;
    return slot.isNumeric ? number : `fe${number}`;
  }

  keyFor(slot: Slot): string | undefined {
    return slot.kind === "record" ? `key${++this.#count}` : undefined;
  }

  make(choices: Choices, pattern: Thing, kinship: Kinship): Thing {
    const made = new Map<unknown, Thing>();
    const thing = this.#make(choices, pattern, kinship, made);
    const inward = (value: unknown): unknown =>
      Array.isArray(value) ? value.map(inward) : made.get(value) ?? value;
    for (const one of made.values()) {
      for (const [slot, given] of one.items) {
        const items = given.map((item) =>
          slot.link && thingsIn(item).length > 0 ? { ...item, value: inward(item.value) } : item
        );
        one.items.set(slot, items);
        for (const item of items) item.live = liveOf(item.value);
        if (items.length === 0 && !isList(slot)) delete one.live[slot.key];
        else one.live[slot.key] = propertyOf(slot, items.map(({ key, live }) => [key, live]));
      }
    }
    return thing;
  }

  #make(choices: Choices, pattern: Thing, kinship: Kinship, made: Map<unknown, Thing>): Thing {
    const { shape, live } = pattern;
    const thing = new Thing(
      shape,
      kinship === "twin" ? spread(live) : Object.create(Object.getPrototypeOf(live)),
    );
    made.set(pattern, thing);
    for (const key of shape.carried) if (key in live) thing.live[key] = live[key];
    // Without the `rest` of its pattern, an heir would be an edit of the unknown content.
    thing.isHeir = kinship === "heir" && pattern.id !== undefined && !shape.hasRest &&
      !shape.pages && pattern.origin?.thing === pattern && hasFirstId(pattern);
    if (thing.isHeir || kinship === "twin" && !pattern.isHeir) thing.origin = pattern.origin;
    for (const [slot, items] of pattern.items) {
      const branch = choices.branch(slot.key);
      const kept = kinship === "other" && isList(slot)
        ? items.slice(0, 1 + branch.below(2))
        : items;
      const copy = ({ value, key, source }: Item, i: number): Item => {
        const isOwned = slot.holds === "object" && value instanceof Thing && !value.shape.shared;
        if (isOwned) value = this.#make(branch.branch(i), value as Thing, kinship, made);
        return { value, key, source: thing.origin && source };
      };
      if (slot.holds !== "id" || thing.isHeir) thing.items.set(slot, kept.map(copy));
      else if (items.length === 0 || kinship !== "twin" && slot.isOptional && branch.chance(30)) {
        thing.items.set(slot, []);
      } else thing.items.set(slot, [{ value: this.id(slot, items[0].value) }]);
    }
    return thing;
  }
}

/** Whether it has the ID that its element had. */
export function hasFirstId({ origin, shape, id }: Thing): boolean {
  const slot = shape.slots.find(({ holds }) => holds === "id");
  return id !== undefined && origin?.items.get(slot!)?.[0]?.value === id;
}
