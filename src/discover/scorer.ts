// Finds the scopes that a place may refer into, without trying each place against each scope.

import { trim } from "../syntax/characters.ts";
import type { Extent } from "./extents.ts";
import { entry } from "../syntax/grouping.ts";
import {
  isGenericName,
  isReferenceName,
  keyRank,
  matchesByChance,
  normalized,
  stemsOf,
} from "./heuristics.ts";
import type { IdLink } from "./link.ts";
import { holderOf, type Place } from "./places.ts";
import { type Datum, isEmpty } from "./sample.ts";
import type { Scope } from "./scope.ts";
import { type Comparison, ENOUGH, type Mention, score } from "./scoring.ts";
import { idsIn, isNoneOrExternal, type Spelling, spellingsOf } from "./spellings.ts";

/** A case for taking a place's values as references. */
export interface Candidate extends IdLink {
  /** The more, the less likely it is that the values agree by chance. */
  readonly points: number;
  /** The share of the distinct values that are IDs. */
  readonly share: number;
}

/** How many of a place's values are tried, before all are, against a scope. */
const SCREENED = 200;
const FEW_SCOPES = 24;

type Mentions = Map<string, Mention>;

/** The distinct IDs that a place mentions, by the extent's key, up to about so many. */
function mentionsIn(place: Place, spelling: Spelling, extent: Extent, most: number): Mentions {
  const found: Mentions = new Map();
  for (const datum of place.data) {
    if (found.size >= most) break;
    for (const id of idsIn(datum, spelling)) {
      const key = extent.keyOf(datum.element, id);
      const mention = found.get(key);
      if (mention) mention.count++;
      else found.set(key, { id, datum, count: 1 });
    }
  }
  return found;
}

/** The names that describe a place. `ref` alone says little, so its element's name counts too. */
function namesOf({ tag, element, attribute, data }: Place): string[] {
  const isVague = isReferenceName(tag.localName) || isGenericName(tag.localName) ||
    keyRank(tag.localName, element.localName) > 0;
  const isBare = attribute !== undefined &&
    (/^(id)?refs?$/i.test(tag.localName) || isVague &&
        data.every(({ element }) => element.attributes.length === 1 && isEmpty(element)));
  return isBare ? [tag.localName, element.localName] : [tag.localName];
}

/** A place is not taken to dangle in one scope while another, less likely one has all its values. */
function withoutPartial(all: readonly Comparison[]): readonly Comparison[] {
  const isWhole = ({ place, scope, spelling, found, missed }: Comparison): boolean =>
    missed.length === 0 && found.length > 1 && (scope.rank > 0 || spelling.prefix !== "") &&
    scope.places[0].tag !== place.tag && !found.some(([{ id }]) => matchesByChance(id)) &&
    !found.every(([{ datum }, id]) => holderOf(datum) === holderOf(id));
  return all.some(isWhole) ? all.filter(({ missed }) => missed.length === 0) : all;
}

export class LinkScorer {
  readonly #scopes: readonly Scope[];
  /** By the normalized name of an element that has such IDs. */
  readonly #byHolder = new Map<string, Scope[]>();
  /** By ID. It is worth building only where there are many scopes. */
  readonly #byId: Map<string, Set<Scope>> | undefined;

  constructor(scopes: readonly Scope[]) {
    this.#scopes = [...scopes].sort((a, b) => b.rank - a.rank);
    this.#byId = scopes.length > FEW_SCOPES ? new Map() : undefined;
    for (const scope of this.#scopes) {
      for (const holder of scope.holders) entry(this.#byHolder, holder, () => []).push(scope);
      for (const { text } of this.#byId ? scope.ids.values() : []) {
        entry(this.#byId!, trim(text), () => new Set()).add(scope);
      }
    }
  }

  /** The cases for a place that hold up. With `isGiven`, the user has said that it refers. */
  candidatesFor(place: Place, isGiven: boolean): Candidate[] {
    const names = namesOf(place);
    const stems = new Set(names.flatMap(stemsOf));
    const holders = [...stems, normalized(place.holder.localName)];
    const isNamedAsReference = isGiven || names.some(isReferenceName);
    const candidates: Candidate[] = [];
    for (const spelling of this.#scopes.length > 0 ? spellingsOf(place) : []) {
      const first = [...mentionsIn(place, spelling, this.#scopes[0].extent, SCREENED).values()];
      const all = new Map<Extent, Mentions>();
      const comparisons: Comparison[] = [];
      for (const scope of this.#likelyScopes(first, holders)) {
        const hits = first.filter(({ datum, id }) => scope.find(datum.element, id)).length;
        const isWorthIt = isNamedAsReference
          ? hits > 0 || scope.rank > 1 && first.length > 0 && (isGiven || first.length < SCREENED)
          : hits > 0 && hits >= first.length / 4;
        // A lone value may be a slip for an ID.
        const isLone = first.length === 1 && place.data.length === 1 &&
          (isNamedAsReference || [...stems].some((stem) => scope.holders.has(stem)));
        if (!isWorthIt && !isLone || scope.has(place)) continue;
        const { extent } = scope;
        const mentions = entry(all, extent, () => mentionsIn(place, spelling, extent, Infinity));
        const found: [Mention, Datum][] = [];
        const missed: Mention[] = [];
        for (const [key, mention] of mentions) {
          const id = scope.ids.get(key);
          if (id) found.push([mention, id]);
          else if (!isNoneOrExternal(mention.id, mention.datum)) missed.push(mention);
        }
        comparisons.push({ place, names, stems, scope, spelling, found, missed });
      }
      for (const comparison of isGiven ? comparisons : withoutPartial(comparisons)) {
        const { scope, found, missed } = comparison;
        const verdict = score(comparison);
        const share = found.length / (found.length + missed.length || 1);
        if (verdict.points < ENOUGH && !isGiven) continue;
        const { points, isStrict } = isGiven ? { ...verdict, isStrict: true } : verdict;
        candidates.push({ form: "id", ...spelling, place, scope, points, share, isStrict });
      }
    }
    return candidates;
  }

  /** A value that very many scopes have, such as `1`, says nothing, and then only names can. */
  #likelyScopes(mentions: readonly Mention[], holders: readonly string[]): Iterable<Scope> {
    if (this.#byId === undefined) return this.#scopes;
    const named = holders.flatMap((name) => this.#byHolder.get(name)?.slice(0, FEW_SCOPES) ?? []);
    const holding = mentions.flatMap(({ id }) => {
      const scopes = this.#byId!.get(id);
      return scopes && scopes.size <= FEW_SCOPES ? [...scopes] : [];
    });
    return new Set([this.#scopes[0], ...named, ...holding]);
  }
}
