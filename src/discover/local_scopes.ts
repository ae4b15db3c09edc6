// Tells IDs that start afresh in each page, sheet or layer from IDs that are duplicated by mistake.

import { trim } from "../syntax/characters.ts";
import { EACH_DOCUMENT, EachElement } from "./extents.ts";
import { entry } from "../syntax/grouping.ts";
import { isReferenceName, matchesByChance } from "./heuristics.ts";
import { holderOf, type Place } from "./places.ts";
import { type Datum, type Element, isWithin, type Tag } from "./sample.ts";
import { Scope } from "./scope.ts";

const MOST_LEVELS = 8;

/** The names of the elements that enclose one of two equal IDs and not the other, outermost first. */
function namesBetween([again, first]: readonly [Datum, Datum]): Tag[] {
  const tags: Tag[] = [];
  let at = holderOf(again).parent;
  for (; at && !isWithin(first.element, at); at = at.parent) tags.push(at.tag);
  return tags.reverse().slice(0, MOST_LEVELS);
}

/** How many likely references find an ID in their own stretch, and how many only in another. */
function tally(local: Scope, whole: Scope, all: readonly Place[]): [near: number, far: number] {
  let [near, far] = [0, 0];
  const isInside = (datum?: Datum): boolean =>
    datum !== undefined && local.find(datum.element, trim(datum.text)) !== undefined;
  for (const place of all.filter((place) => !whole.has(place))) {
    const isNamed = isReferenceName(place.tag.localName);
    for (const { element, text } of place.data) {
      const id = trim(text).replace(/^#|^url\(#(.*)\)$/, "$1");
      if (!isInside(whole.ids.get(EACH_DOCUMENT.keyOf(element, id)))) continue;
      if (!isNamed && matchesByChance(id)) continue;
      if (local.find(element, id)) near++;
      else far++;
    }
  }
  return [near, far];
}

/** Whether the first ID of one stretch is also the first of another. */
function restarts({ ids }: Scope, extent: EachElement): boolean {
  const firsts = new Map<Element | undefined, Datum>();
  for (const id of ids.values()) entry(firsts, extent.around(id.element), () => id);
  const keys = Array.from(firsts.values(), (id) => EACH_DOCUMENT.keyOf(id.element, trim(id.text)));
  return new Set(keys).size < keys.length;
}

/**
 * The scope that those of the places form which lie in an enclosing element, if their values repeat
 * only from one such element to the next, by habit, and references stay inside their own.
 */
export function localScopeOf(whole: Scope, all: readonly Place[]): Scope | undefined {
  const { repeats, rank } = whole;
  const names = new Set([...repeats.slice(0, 3), ...repeats.slice(-1)].flatMap(namesBetween));
  for (const within of names) {
    const extent = new EachElement(within);
    const places = whole.places.filter(({ holder, data }) =>
      holder !== within && data.every(({ element }) => extent.around(element))
    );
    const local = new Scope(places, rank, extent);
    const gone = new Scope(places, rank).repeats.length - local.repeats.length;
    if (gone === 0 || local.repeats.length > Math.max(1, local.ids.size / 20)) continue;
    const [near, far] = tally(local, whole, all);
    if (far > Math.max(gone > 1 ? 1 : 0, near / 10)) continue;
    const isHabit = restarts(local, extent) && (near > 0 || gone > 1 || local.matchesByChance) ||
      gone > 1 && gone >= local.ids.size / (near > 0 ? 10 : 4);
    if (isHabit) return local;
  }
  return undefined;
}
