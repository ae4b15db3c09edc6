// Which elements the items of a list may have, if they are values or links. Such an item carries no
// origin, so a save sees only the lists before and after, and some edits cannot be told apart.

import { markerOf } from "./elements.ts";
import { type Item, type Ledger, type Place, Thing } from "./ledger.ts";
import type { Slot } from "./shape.ts";
import { areEqual } from "./values.ts";

type Items = readonly Item[];
type Markers = readonly (string | undefined)[];

const markOf = (item?: Item) => markerOf(item?.source?.element);
const equalsOf = (items: Items, { value }: Item) =>
  items.filter((own) => areEqual(own.value, value));

/** Whether the length and the order are unchanged, so that items were at most assigned. */
export function isInPlace(before: Items, after: Items): boolean {
  if (before.length !== after.length) return false;
  const differs = (_: Item, i: number) => !areEqual(before[i].value, after[i].value);
  const olds = before.filter(differs);
  return after.filter(differs).every((item) => equalsOf(olds, item).length === 0);
}

/** Whether several assignments of elements to values explain the change. */
export function isOpen(before: Items, after: Items): boolean {
  if (isInPlace(before, after)) return false;
  const surplus = (item: Item) => equalsOf(after, item).length - equalsOf(before, item).length;
  if (before.some((item) => surplus(item) < 0) && after.some((item) => surplus(item) > 0)) {
    return true;
  }
  const common = (items: Items, others: Items) =>
    items.filter((item) => equalsOf(others, item).length > 0).map(({ value }) => value);
  const hasEquals = before.some((item) =>
    equalsOf(before, item).length * equalsOf(after, item).length > 1
  );
  return hasEquals && !areEqual(common(before, after), common(after, before));
}

/** The kind of fault, if the markers that the items have in the saved text are not allowed. */
export function faultOfValues(before: Items, after: Items, found: Markers): string | undefined {
  if (isInPlace(before, after)) {
    // Equal arrays or dates that changed places can be told apart, so they may take theirs along.
    const isAssigned = (item: Item, i: number) =>
      !item.source && !areEqual(item.value, before[i].value);
    const isKept = [before, after].some((items) =>
      items.every((item, i) => markOf(item) === found[i] && !isAssigned(item, i))
    );
    return isKept ? undefined : "a value that kept its place has another element";
  }
  const had = found.map((mark) => before.findIndex((item) => mark && markOf(item) === mark));
  if (found.some((mark, i) => mark && (had[i] < 0 || found.indexOf(mark) < i))) {
    return "a value has an element from elsewhere";
  }
  const isKept = (i: number) => had[i] >= 0 && areEqual(before[had[i]].value, after[i].value);
  /** Whether the new item stands where the old one did: beside the same neighbour that was kept. */
  const isWhere = (i: number, old: number) => {
    const kept = had.flatMap((was, at) => isKept(at) ? [{ was, at }] : []);
    return kept.every(({ was, at }) => was < old === at < i);
  };
  for (const [i, item] of after.entries()) {
    const [olds, nows] = [equalsOf(before, item).filter(markOf), equalsOf(after, item)];
    const kept = nows.filter((own) => isKept(after.indexOf(own)));
    const own = before.findIndex(({ source }) => source && source === item.source);
    if (kept.length < Math.min(olds.length, nows.length)) return "an equal value lost its element";
    if (had[i] === own) continue;
    if (isKept(i)) {
      // Equal neighbours show nothing by their order, so to drop one of them is a guess.
      const between = before.slice(Math.min(own, had[i]), Math.max(own, had[i]) + 1);
      const isGuess = own >= 0 && nows.length < olds.length && !had.includes(own) &&
        equalsOf(between, item).length === between.length;
      if (isGuess) return "the wrong one of equal values was removed";
    } else if (had[i] >= 0) {
      // A removal and an insertion in one place look like an assignment, which may be kept.
      if (!isWhere(i, had[i])) return "a new value has the element of a removed one";
    } else if (!had.includes(own) && isWhere(i, own) && !areEqual(before[own].value, item.value)) {
      return "an assigned value lost its element";
    }
  }
}

/** Judges the elements of lists of references, and of references to shared objects. */
export class LinkElements {
  readonly #ledger: Ledger;
  /** The links that were loaded, by their markers. */
  readonly #loaded = new Map<string | undefined, Place>();

  constructor(ledger: Ledger) {
    this.#ledger = ledger;
    for (const { thing: holder, items } of ledger.origins) {
      for (const [slot, all] of items) {
        for (const item of all) {
          if (item.value instanceof Thing && item.source) {
            this.#loaded.set(markOf(item), { holder, slot, item });
          }
        }
      }
    }
  }

  /** `after` are items that are written as references, and `found` their markers. */
  faultOf(holder: Thing, slot: Slot, after: Items, found: Markers): string | undefined {
    const before = holder.origin?.items.get(slot) ?? [];
    for (const [i, item] of after.entries()) {
      // In a record, a place is known by its key too.
      const isAlike = ({ key }: Item) => key === item.key;
      const olds = equalsOf(before, item).filter(isAlike).filter(markOf).map(markOf);
      const nows = equalsOf(after, item).filter(isAlike).map((own) => found[after.indexOf(own)]);
      // Links to one target are alike, so any of them may have any of their elements.
      const kept = new Set(nows.filter((mark) => olds.includes(mark)));
      const source = found[i] === undefined ? undefined : this.#loaded.get(found[i]);
      // A single reference keeps its element when it is set, and so does a record's entry.
      if (slot.kind === "element" && found[i] === markOf(before[0])) continue;
      if (
        slot.kind === "record" && found[i] &&
        before.some((own) => isAlike(own) && markOf(own) === found[i])
      ) continue;
      if (found[i] && !areEqual(source?.item.value, item.value)) {
        return "a link has the element of a link to another object";
      }
      if (kept.size < Math.min(olds.length, nows.length)) return "a link lost its element";
      if (slot.holds === "object" || olds.includes(found[i])) continue;
      // To remove a link here and add one there is to move it, for all that a save can see.
      if (source && !this.#hasLost(source)) return "a new link has the element of one that stayed";
      if (!source && item.source && nows.every((mark) => mark !== markOf(item))) {
        if (this.#isEvidentMove(slot, item)) return "a moved link lost its element";
      }
    }
  }

  #hasLost({ holder, slot, item }: Place): boolean {
    const { length } = equalsOf(holder.origin!.items.get(slot)!, item);
    const heirs = this.#ledger.things.filter(({ origin }) => origin === holder.origin);
    return heirs.length === 0 ||
      heirs.some(({ items }) => equalsOf(items.get(slot)!, item).length < length);
  }

  /** Whether just one list has lost a link to the target, and just one has gained one. */
  #isEvidentMove(slot: Slot, item: Item): boolean {
    const lost = [...this.#loaded.values()].filter((place) =>
      place.slot.link && areEqual(place.item.value, item.value) && this.#hasLost(place)
    );
    const gained = this.#ledger.links.filter((link) =>
      link.slot.kind === "elements" && areEqual(link.item.value, item.value) &&
      equalsOf(link.holder.items.get(link.slot)!, item).length >
        equalsOf(link.holder.origin?.items.get(link.slot) ?? [], item).length
    );
    return lost.length === 1 && gained.length === 1 && lost[0].slot === slot;
  }
}
