// A scope is one set of IDs: the values of some places of one name.

import { trim } from "../syntax/characters.ts";
import { groupBy } from "../syntax/grouping.ts";
import { EACH_DOCUMENT, type Extent } from "./extents.ts";
import { matchesByChance, normalized, patternOf } from "./heuristics.ts";
import type { Place } from "./places.ts";
import type { Datum, Element } from "./sample.ts";

/** Longer text is prose. */
export const LONGEST_ID = 256;

export class Scope {
  readonly places: readonly Place[];
  /** From `keyRank`. A scope that the user named has the highest. */
  readonly rank: number;
  readonly extent: Extent;
  /** The first datum with each value, by the extent's key, in document order. */
  readonly ids = new Map<string, Datum>();
  /** Each datum that repeats a value, with the first that has it. */
  readonly repeats: [again: Datum, first: Datum][] = [];
  /** The normalized names of the elements that have these IDs. */
  readonly holders: ReadonlySet<string>;
  readonly #places: ReadonlySet<Place>;
  #byLength: Map<number, Datum[]> | undefined;
  #patterns: Set<string> | undefined;
  #neighbours: Map<Datum, Datum[]> | undefined;

  constructor(places: readonly Place[], rank: number, extent: Extent = EACH_DOCUMENT) {
    this.places = places;
    this.rank = rank;
    this.extent = extent;
    this.holders = new Set(places.map(({ holder }) => normalized(holder.localName)));
    this.#places = new Set(places);
    const data = places.length === 1 ? places[0].data : places.flatMap(({ data }) => data)
      .sort((a, b) => a.element.sample - b.element.sample || a.element.index - b.element.index);
    for (const datum of data) {
      const text = trim(datum.text);
      if (text === "") continue;
      const key = extent.keyOf(datum.element, text);
      const first = this.ids.get(key);
      if (first) this.repeats.push([datum, first]);
      else this.ids.set(key, datum);
    }
  }

  has(place: Place): boolean {
    return this.#places.has(place);
  }

  /** The ID that a reference in an element would find. */
  find(from: Element, id: string): Datum | undefined {
    return this.ids.get(this.extent.keyOf(from, id));
  }

  /** The IDs that are as long as a text, or one character longer or shorter. */
  aboutAsLongAs({ length }: string): Datum[] {
    const byLength = this.#byLength ??= groupBy(this.ids.values(), ({ text }) => trim(text).length);
    return [length, length - 1, length + 1].flatMap((near) => byLength.get(near) ?? []);
  }

  /** The IDs just before and after one. */
  neighboursOf(id: Datum): readonly Datum[] {
    this.#neighbours ??= new Map(
      [...this.ids.values()].map((one, i, all) => [one, [all[i - 1], all[i + 1]].filter(Boolean)]),
    );
    return this.#neighbours.get(id)!;
  }

  get matchesByChance(): boolean {
    for (const { text } of this.ids.values()) if (!matchesByChance(trim(text))) return false;
    return true;
  }

  /** Whether text begins as every one of several IDs does, as with `node_` or `@+id/`. */
  sharesStart(text: string): boolean {
    const [start] = /^.{2,}?[^\p{L}\d]/u.exec(text) ?? [];
    if (start === undefined || this.ids.size < 3) return false;
    for (const id of this.ids.values()) if (!trim(id.text).startsWith(start)) return false;
    return true;
  }

  /** Whether text looks like one of these IDs. */
  resembles(text: string): boolean {
    this.#patterns ??= new Set(Array.from(this.ids.values(), ({ text }) => patternOf(trim(text))));
    return this.#patterns.has(patternOf(text));
  }
}
