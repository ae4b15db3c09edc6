// Finds the places that could hold IDs, and which of them share one set of IDs.

import { isCommonplace, isPointer, keyRank, patternOf, squashed } from "./clues.ts";
import { holderOf, keyOf, type Place } from "./places.ts";
import { groupBy } from "./grouping.ts";
import { trim } from "../../syntax/characters.ts";
import type { Datum } from "./sample.ts";

/** Longer text is prose. */
export const LONGEST_ID = 256;

/** Places of one name whose values do not repeat. */
export class Scope {
  readonly places: readonly Place[];
  /** From `keyRank`. A scope that the user named has the highest. */
  readonly rank: number;
  /** The first datum with each value, by `keyOf`. */
  readonly ids = new Map<string, Datum>();
  /** Each datum that repeats a value, with the first that has it. */
  readonly repeats: [again: Datum, first: Datum][] = [];
  /** The squashed names of the elements that have these IDs. */
  readonly holders: ReadonlySet<string>;
  readonly #places: ReadonlySet<Place>;
  #patterns: Set<string> | undefined;

  constructor(places: readonly Place[], rank: number) {
    this.places = places;
    this.rank = rank;
    this.holders = new Set(places.map(({ holder }) => squashed(holder.localName)));
    this.#places = new Set(places);
    const data = places.length === 1 ? places[0].data : places.flatMap(({ data }) => data)
      .sort((a, b) => a.element.sample - b.element.sample || a.element.index - b.element.index);
    for (const datum of data) {
      const text = trim(datum.text);
      if (text === "") continue;
      const key = keyOf(datum.element, text);
      const first = this.ids.get(key);
      if (first) this.repeats.push([datum, first]);
      else this.ids.set(key, datum);
    }
  }

  has(place: Place): boolean {
    return this.#places.has(place);
  }

  get isCommonplace(): boolean {
    for (const { text } of this.ids.values()) if (!isCommonplace(trim(text))) return false;
    return true;
  }

  /** Whether text looks like one of these IDs. */
  resembles(text: string): boolean {
    this.#patterns ??= new Set(Array.from(this.ids.values(), ({ text }) => patternOf(trim(text))));
    return this.#patterns.has(patternOf(text));
  }
}

/** How much a place's elements say, on average. What is defined says more than what points. */
export function richness({ data }: Place): number {
  let parts = 0;
  for (const datum of data) {
    const { attributes, children, value } = holderOf(datum);
    parts += attributes.length + children.length + (value && trim(value.text) ? 1 : 0);
  }
  return parts / data.length;
}

/** Whether each element has at most one such value, of a size that suits an ID. */
function suitsIds({ data, attribute, parent }: Place): boolean {
  return data.every((datum, i) =>
    datum.text.length <= LONGEST_ID &&
    (attribute !== undefined ||
      parent !== undefined && datum.element.attributes.length === 0 &&
        datum.element.parent !== data[i - 1]?.element.parent)
  );
}

/** One repeated value must not hide the IDs among which it is a fault. */
function isNearlyUnique({ ids, repeats, rank }: Scope): boolean {
  if (rank < 2) return repeats.length <= (ids.size < 3 ? 0 : Math.max(1, ids.size / 20));
  return repeats.length <= Math.max(1, ids.size / 3);
}

/** Whether the values start again under each parent, as the lines of orders do. */
function isLocalNumbering(scope: Scope): boolean {
  return scope.repeats.length > 0 && scope.isCommonplace &&
    scope.repeats.every(([again, first]) =>
      holderOf(again).parent !== holderOf(first).parent &&
      holderOf(again).parent?.children.find(({ tag }) => tag === holderOf(again).tag) ===
        holderOf(again)
    );
}

/** Whether one place only mentions what another defines, as a book's `<author id="a1"/>` does. */
function echoes(echo: Scope, original: Scope): boolean {
  const [[place], [other]] = [echo.places, original.places];
  if (place.holder !== other.holder && echo.isCommonplace) return false;
  let found = 0;
  for (const key of echo.ids.keys()) if (original.ids.has(key)) found++;
  if (found === 0 || found < echo.ids.size / 2) return false;
  const own = richness(place);
  // A single match is more likely a duplicate ID, unless the element says nothing else.
  return own < richness(other) && (own === 1 || found > 1 && found >= echo.ids.size * 0.8);
}

function join(scopes: readonly Scope[]): Scope {
  const rank = scopes.reduce((rank, scope) => Math.max(rank, scope.rank), 0);
  return scopes.length === 1 ? scopes[0] : new Scope(scopes.flatMap(({ places }) => places), rank);
}

/** The parts as one scope if their values keep apart, but for a few faults where those may be. */
function joinIfApart(parts: Scope[], forgives: boolean): Scope[] {
  if (parts.length < 2) return parts;
  const whole = join(parts);
  const overlap = whole.repeats.length - parts.reduce((sum, part) => sum + part.repeats.length, 0);
  const isFault = forgives && whole.rank > 1 && !whole.isCommonplace;
  return overlap <= (isFault ? Math.max(1, whole.ids.size / 10) : 0) ? [whole] : parts;
}

/**
 * Scopes for places of one name: one for all if their values keep apart, or else one for each
 * namespace or element. An extension's `id` that repeats one of its host's is no duplicate.
 */
function scopesOfName(all: readonly Scope[]): Scope[] {
  // Comparing pairs is for the usual handful of places, not for thousands of element names.
  const own = all.length > 300 ? all : all.filter((a) => !all.some((b) => a !== b && echoes(a, b)));
  const byElement = [...groupBy(own, ({ places }) => places[0].holder).values()].map(join)
    .filter((scope) => scope.rank > 3 || isNearlyUnique(scope));
  const byNamespace = groupBy(byElement, ({ places }) => places[0].holder.namespace);
  return joinIfApart([...byNamespace.values()].flatMap((parts) => joinIfApart(parts, true)), false);
}

/** The scopes that the places could form. With `areGiven`, they hold IDs whatever their values. */
export function candidateScopes(places: readonly Place[], areGiven: boolean): Scope[] {
  const singles = places.filter((place) => areGiven || suitsIds(place)).flatMap((place) => {
    const name = place.tag.localName;
    const rank = areGiven ? 4 : keyRank(name, place.holder.localName);
    if (rank === 0 && isPointer(name) && !/(id|key)$/i.test(name)) return [];
    const scope = new Scope([place], rank);
    return areGiven || isNearlyUnique(scope) && !isLocalNumbering(scope) ? [scope] : [];
  });
  return [true, false].flatMap((isAttribute) => {
    const alike = singles.filter(({ places }) => !!places[0].attribute === isAttribute);
    return [...groupBy(alike, ({ places }) => places[0].tag).values()].flatMap(scopesOfName);
  });
}
