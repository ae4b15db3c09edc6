// Finds the places that could hold IDs, and which of them share one set of IDs.

import { trim } from "../syntax/characters.ts";
import { XML_URI } from "../syntax/namespace.ts";
import { groupBy } from "../syntax/grouping.ts";
import { EACH_DOCUMENT } from "./extents.ts";
import { isReferenceName, keyRank, normalized, wordsOf } from "./heuristics.ts";
import { localScopeOf } from "./local_scopes.ts";
import { holderOf, type Place } from "./places.ts";
import type { Datum } from "./sample.ts";
import { LONGEST_ID, Scope } from "./scope.ts";

/** The rank of places that the user names. */
export const GIVEN = 4;
/** Comparing pairs is for the usual handful of places, not for thousands of element names. */
const MOST_COMPARED = 300;

const sizes = new WeakMap<Place, number>();

/** How much a place's elements say, on average. What is defined says more than what points. */
export function averageSize(place: Place): number {
  if (sizes.has(place)) return sizes.get(place)!;
  let parts = 0;
  for (const datum of place.data) {
    const { attributes, children, value } = holderOf(datum);
    parts += attributes.length + children.length + (value && trim(value.text) ? 1 : 0);
  }
  return sizes.set(place, parts / place.data.length).get(place)!;
}

/** Whether each element has at most one such value, of a size that suits an ID. */
function suitsIds({ data, attribute, parent, tag, holder }: Place): boolean {
  // `<id type="guid">` holds an ID, but any other element with attributes is a record of its own.
  const mayHaveAttributes = keyRank(tag.localName, holder.localName) === 3;
  return data.every(({ text, element }, i) =>
    text.length <= LONGEST_ID &&
    (attribute !== undefined ||
      parent !== undefined && (mayHaveAttributes || element.attributes.length === 0) &&
        element.parent !== data[i - 1]?.element.parent)
  );
}

export function areSiblings([again, first]: readonly [Datum, Datum]): boolean {
  return holderOf(again).parent === holderOf(first).parent;
}

/** How many repeats so many values may have, if their name does not say that they are IDs. */
function mostRepeats(count: number): number {
  return Math.max(1, count / 20);
}

/** One repeated value must not hide the IDs among which it is a fault. */
function isNearlyUnique({ ids, repeats, rank }: Scope): boolean {
  if (rank < 2) return repeats.length <= (ids.size < 3 ? 0 : mostRepeats(ids.size));
  return repeats.length <=
    Math.max(ids.size > 1 || repeats.every(areSiblings) ? 1 : 0, ids.size / 3);
}

/** Whether so many values repeat that the place cannot be nearly unique. That mostly shows soon. */
function repeatsEarly({ data }: Place): boolean {
  const most = mostRepeats(data.length);
  const seen = new Set<string>();
  let repeats = 0;
  for (const { element, text } of data.slice(0, 4 * most)) {
    const id = trim(text);
    if (id !== "" && seen.size === seen.add(EACH_DOCUMENT.keyOf(element, id)).size) repeats++;
  }
  return repeats > most;
}

/** Whether elements in different parents are called after each other, as `score-part` and `part` are. */
function areNamesakes(a: Place, b: Place): boolean {
  const ends = ({ holder }: Place, other: Place): boolean =>
    wordsOf(holder.localName).slice(1).at(-1) === normalized(other.holder.localName);
  return !!a.attribute && a.parent !== b.parent && (ends(a, b) || ends(b, a));
}

/** Whether one place only mentions what another defines, as a book's `<author id="a1"/>` does. */
function onlyRefersTo(referring: Scope, original: Scope): boolean {
  const [[place], [other]] = [referring.places, original.places];
  const own = averageSize(place);
  if (own > 1 && averageSize(other) > 1 && areNamesakes(place, other)) {
    const [element, first] = [place.data[0].element, other.data[0].element];
    const isLater = (element.sample - first.sample || element.index - first.index) > 0;
    return isLater && !referring.matchesByChance &&
      [...referring.ids.keys()].every((key) => original.ids.has(key));
  }
  if (own >= averageSize(other)) return false;
  if (place.holder !== other.holder && referring.matchesByChance) return false;
  let found = 0;
  for (const key of referring.ids.keys()) if (original.ids.has(key)) found++;
  if (found === 0 || found < referring.ids.size / 2) return false;
  // A single match is more likely a duplicate ID, unless the element says little else.
  const isBrief = own === 1 || own <= 2 && !place.attribute && found === referring.ids.size;
  return isBrief || found > 1 && found >= referring.ids.size * 0.8;
}

function join(scopes: readonly Scope[]): Scope {
  const rank = scopes.reduce((rank, scope) => Math.max(rank, scope.rank), 0);
  return scopes.length === 1 ? scopes[0] : new Scope(scopes.flatMap(({ places }) => places), rank);
}

/** The parts as one scope if their values keep apart, but for a few faults where those may be. */
function joinIfApart(parts: Scope[], allowsDuplicates: boolean): Scope[] {
  if (parts.length < 2) return parts;
  const whole = join(parts);
  const overlap = whole.repeats.length - parts.reduce((sum, part) => sum + part.repeats.length, 0);
  // One attribute for all kinds of element is a habit of documents. Child elements are columns.
  const isFault = allowsDuplicates && whole.rank > 1 && !whole.matchesByChance &&
    whole.places[0].attribute !== undefined;
  return overlap <= (isFault ? Math.max(1, whole.ids.size / 10) : 0) ? [whole] : parts;
}

/** The scopes of IDs that start afresh: one for all the places, or else one for each element. */
function localScopesOf(singles: readonly Scope[], all: readonly Place[]): Scope[] {
  const attempt = (parts: readonly Scope[]): Scope[] => {
    const whole = join(parts);
    // `xml:id` holds in the whole document by definition.
    if (whole.places[0].tag.namespace === XML_URI) return [];
    const local = whole.rank > 2 && whole.repeats.length > 0 && localScopeOf(whole, all);
    return local ? [local] : [];
  };
  const joint = singles.length > 0 ? attempt(singles) : [];
  const kinds = [...groupBy(singles, ({ places }) => places[0].holder).values()];
  return joint.length > 0 || kinds.length < 2 || kinds.length > MOST_COMPARED
    ? joint
    : kinds.flatMap(attempt);
}

/**
 * Scopes for places of one name: one for all if their values keep apart, or else one for each
 * namespace or element. An extension's `id` that repeats one of its host's is no duplicate.
 */
function scopesOfName(singles: readonly Scope[], all: readonly Place[]): Scope[] {
  const isFit = (scope: Scope): boolean => scope.rank === GIVEN || isNearlyUnique(scope);
  const fit = singles.filter(isFit);
  const defining = singles.length > MOST_COMPARED
    ? singles
    : singles.filter((a) => !fit.some((b) => a !== b && onlyRefersTo(a, b)));
  const local = localScopesOf(defining, all);
  const others = defining.filter((one) => isFit(one) && !local.some((a) => a.has(one.places[0])));
  const byElement = [...groupBy(others, ({ places }) => places[0].holder).values()]
    .flatMap((parts) => parts[0].rank < 2 ? joinIfApart(parts, false) : join(parts)).filter(isFit);
  const byNamespace = groupBy(byElement, ({ places }) => places[0].holder.namespace);
  const joined = [...byNamespace.values()].flatMap((parts) => joinIfApart(parts, true));
  return [...local, ...joinIfApart(joined, false)];
}

/**
 * The scopes that some of all the places could form. With `areGiven`, they hold IDs whatever their
 * values.
 */
export function candidateScopes(
  places: readonly Place[],
  all: readonly Place[],
  areGiven: boolean,
): Scope[] {
  const singles = places.flatMap((place) => {
    const name = place.tag.localName;
    const rank = areGiven ? GIVEN : keyRank(name, place.holder.localName);
    if (rank === 0 && isReferenceName(name) && !/(id|key)$/i.test(name)) return [];
    if (rank === 0 && place.tag.namespace === XML_URI) return [];
    if (rank < 2 && repeatsEarly(place) || !areGiven && !suitsIds(place)) return [];
    if (rank === 0 && place.data.some(({ named }) => named)) return [];
    const scope = new Scope([place], rank);
    return rank > 1 || isNearlyUnique(scope) ? [scope] : [];
  });
  return [true, false].flatMap((isAttribute) => {
    const alike = singles.filter(({ places }) => !!places[0].attribute === isAttribute);
    return [...groupBy(alike, ({ places }) => places[0].tag).values()]
      .flatMap((named) => scopesOfName(named, all));
  });
}
