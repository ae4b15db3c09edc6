// Weighs whether the values of a place are references into a scope.

import {
  isCoined,
  isCommonplace,
  isLabel,
  isPointer,
  keyRank,
  meansNone,
  saysReference,
  squashed,
  stemsOf,
} from "./clues.ts";
import { holderOf, keyOf, type Place } from "./places.ts";
import { entry } from "./grouping.ts";
import { trim } from "../../syntax/characters.ts";
import type { Datum } from "./sample.ts";
import { LONGEST_ID, type Scope } from "./scopes.ts";

/** How references are spelled. */
export interface Spelling {
  /** `"#"` or `""`. Where there is one, a value without it points outside the document. */
  readonly prefix: string;
  /** Whether white space separates several. */
  readonly isList: boolean;
}

/** A case for taking a place's values as references. */
export interface Proposal extends Spelling {
  readonly place: Place;
  readonly scope: Scope;
  /** The more, the less likely it is that the values agree by chance. */
  readonly points: number;
  /** The share of the distinct values that are IDs. */
  readonly share: number;
}

/** The points that make a link, and those that make one even when much of it is broken. */
const ENOUGH = 3;
const STRONG = 5;
/** How many of a place's values are tried, before all are, against a scope. */
const SCREENED = 200;
const FEW_SCOPES = 24;

/** The IDs that a value spells. */
export function idsIn({ text }: Datum, { prefix, isList }: Spelling): string[] {
  const words = isList ? trim(text).split(/[ \t\r\n]+/) : [trim(text)];
  return words.filter((word) => word.length > prefix.length && word.startsWith(prefix))
    .map((word) => word.slice(prefix.length));
}

/** Whether a value that is no ID is still no fault: it says "none", or points to another document. */
export function isExcused(id: string, { named }: Datum): boolean {
  return meansNone(id) || named !== undefined || /^[a-z][a-z\d+.-]*:\/\//.test(id);
}

interface Mention {
  readonly id: string;
  readonly datum: Datum;
  count: number;
}

function spellingsOf({ data }: Place): Spelling[] {
  const prefixes = data.some(({ text }) => /^\s*#\S/.test(text)) ? ["", "#"] : [""];
  const lists = data.some(({ text }) => /\S\s+\S/.test(text)) ? [false, true] : [false];
  return prefixes.flatMap((prefix) => lists.map((isList) => ({ prefix, isList })));
}

/** The distinct IDs that a place mentions, by `keyOf`, up to about so many. */
function mentionsIn(place: Place, spelling: Spelling, most: number): Map<string, Mention> {
  const found = new Map<string, Mention>();
  for (const datum of place.data) {
    if (found.size >= most) break;
    for (const id of idsIn(datum, spelling)) {
      entry(found, keyOf(datum.element, id), () => ({ id, datum, count: 0 })).count++;
    }
  }
  return found;
}

/** The names that describe a place. `ref` alone says little, so its element's name counts too. */
function namesOf({ tag, element, attribute, data }: Place): string[] {
  const isVague = isPointer(tag.localName) || keyRank(tag.localName, element.localName) > 0;
  const isBare = attribute !== undefined &&
    (/^(id)?refs?$/i.test(tag.localName) || isVague &&
        data.every(({ element }) => element.attributes.length + element.children.length === 1));
  return isBare ? [tag.localName, element.localName] : [tag.localName];
}

/** Finds the scopes that a place may refer into, without trying each place against each scope. */
export class Evidence {
  readonly #scopes: readonly Scope[];
  /** By the squashed name of an element that has such IDs. */
  readonly #byHolder = new Map<string, Scope[]>();
  /** By ID. It is worth building only where there are many scopes. */
  readonly #byId: Map<string, Scope[]> | undefined;

  constructor(scopes: readonly Scope[]) {
    this.#scopes = [...scopes].sort((a, b) => b.rank - a.rank);
    this.#byId = scopes.length > FEW_SCOPES ? new Map() : undefined;
    for (const scope of this.#scopes) {
      for (const holder of scope.holders) entry(this.#byHolder, holder, () => []).push(scope);
      for (const key of this.#byId ? scope.ids.keys() : []) {
        entry(this.#byId!, key, () => []).push(scope);
      }
    }
  }

  /** The cases for a place that hold up. With `isGiven`, the user has said that it refers. */
  proposalsFor(place: Place, isGiven: boolean): Proposal[] {
    const names = namesOf(place);
    const stems = new Set(names.flatMap(stemsOf));
    const isOutspoken = isGiven || names.some(isPointer);
    const proposals: Proposal[] = [];
    for (const spelling of spellingsOf(place)) {
      const first = [...mentionsIn(place, spelling, SCREENED).keys()];
      let all: Map<string, Mention> | undefined;
      for (const scope of this.#candidates(first, [...stems, squashed(place.holder.localName)])) {
        const hits = first.filter((key) => scope.ids.has(key)).length;
        const isWorthIt = isOutspoken
          ? hits > 0 || scope.rank > 1 && first.length > 0 && (isGiven || first.length < SCREENED)
          : hits > 0 && hits >= first.length / 4;
        if (!isWorthIt || scope.has(place)) continue;
        const found: [Mention, Datum][] = [];
        const missed: Mention[] = [];
        for (const [key, mention] of all ??= mentionsIn(place, spelling, Infinity)) {
          const id = scope.ids.get(key);
          if (id) found.push([mention, id]);
          else if (!isExcused(mention.id, mention.datum)) missed.push(mention);
        }
        const points = weigh({ place, names, stems, scope, spelling, found, missed });
        const share = found.length / (found.length + missed.length || 1);
        if (points >= ENOUGH || isGiven) {
          proposals.push({ ...spelling, place, scope, points, share });
        }
      }
    }
    return proposals;
  }

  /** A value that very many scopes have, such as `1`, says nothing, and then only names can. */
  #candidates(keys: readonly string[], holders: readonly string[]): Iterable<Scope> {
    if (this.#byId === undefined) return this.#scopes;
    const named = holders.map((name) => this.#byHolder.get(name)?.slice(0, FEW_SCOPES) ?? []);
    const holding = keys.map((key) => this.#byId!.get(key) ?? []).filter(({ length }) =>
      length <= FEW_SCOPES
    );
    return new Set([this.#scopes[0], ...named.flat(), ...holding.flat()]);
  }
}

interface Case {
  readonly place: Place;
  readonly names: readonly string[];
  /** From `stemsOf`. */
  readonly stems: ReadonlySet<string>;
  readonly scope: Scope;
  readonly spelling: Spelling;
  /** Each distinct value that is an ID, with that ID. */
  readonly found: readonly [Mention, Datum][];
  readonly missed: readonly Mention[];
}

function weigh({ place, names, stems, scope, spelling, found, missed }: Case): number {
  const targets = new Set(found.map(([, id]) => holderOf(id).tag));
  const isOwnId = keyRank(place.tag.localName, place.holder.localName) === 3;
  const namesTarget = found.length > 0
    ? [...targets].some(({ localName }) => stems.has(squashed(localName)))
    : [...stems].some((stem) => scope.holders.has(stem));
  const pointers = isOwnId ? names.slice(1) : names;
  const isPointing = pointers.some(isPointer);
  const looksLikeId = ({ id }: Mention): boolean => id.length <= LONGEST_ID && scope.resembles(id);

  if (found.length === 0) {
    // Every link of this kind is broken, so the name and the look of the values must say it all.
    const isSaid = names.some(saysReference) || namesTarget && isPointing;
    const areAlike = missed.every((mention) =>
      spelling.prefix !== "" || looksLikeId(mention) && (namesTarget || !isCommonplace(mention.id))
    );
    const isSpeltOut = namesTarget && saysReference(place.tag.localName) && names.length === 1;
    return (isSaid && areAlike || isSpeltOut) && missed.length > 0 && missed.length < 3
      ? ENOUGH
      : 0;
  }
  // A name that repeats its own element's ID is a label.
  const selves = found.filter(([{ datum }, id]) => holderOf(datum) === holderOf(id)).length;
  if (selves > found.length / 2 && !isPointing) return 0;

  let total = (isPointing ? 1 : 0) + (namesTarget ? 2 : 0) + (spelling.prefix ? 2 : 0);
  const isDoubtful = found.length < 3 || missed.length > 0 || spelling.isList;
  if (total === 0 && isLabel(place.tag.localName) && isDoubtful) return 0;
  const numbers = found.filter(([{ id }]) => isCommonplace(id)).length;
  if (numbers > found.length / 2) {
    const isNamed = namesTarget && (isPointing || found.length > 1);
    if (total === 0 || scope.rank < 2 && !isNamed) return 0;
    // Among several numbered kinds, a `parent` is most likely of its holder's own.
    total += Math.min(scope.rank, 2) + (namesTarget ? 1 : targets.has(place.holder) ? 0.5 : 0);
  } else {
    const isNamesake = scope.rank < 2 && scope.places[0].tag === place.tag;
    const areCoined = found.every(([{ id }]) => isCoined(id));
    if (isNamesake && !areCoined && !namesTarget) return 0;
    const variety = found.length >= 8 ? 3 : Math.min(2, found.length - 1);
    total += (scope.rank > 1 ? 3 : scope.rank) + (areCoined ? 2 : 0) + variety;
    if (scope.rank < 2 && found.every(([{ id }]) => /^\d+$/.test(id)) && !isPointing) total -= 1;
  }

  const uses = (mentions: readonly Mention[]): number =>
    mentions.reduce((sum, { count }) => sum + count, 0);
  const isMostly = uses(found.map(([mention]) => mention)) > uses(missed) ||
    found.length > missed.length || total > ENOUGH || scope.rank > 1 && isPointing;
  if (missed.length <= Math.max(1, found.length / 9) && isMostly) return total;
  const isFirm = total >= STRONG && scope.rank > 1 && (isPointing || !spelling.isList);
  const areAlike = numbers === 0 && isPointing && missed.every(looksLikeId);
  return isFirm && (found.length >= missed.length || areAlike) ? total - 1 : 0;
}
