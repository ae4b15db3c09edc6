// Weighs whether the values of a place are references into a scope.

import { averageSize } from "./candidate_scopes.ts";
import { trim } from "../syntax/characters.ts";
import { areBeyondChance } from "./chance.ts";
import {
  endsInId,
  isColour,
  isEndpoint,
  isLabel,
  isReferenceName,
  isSlipOf,
  isUrl,
  keyRank,
  looksGenerated,
  matchesByChance,
  mayBeBuiltIn,
  normalized,
  saysReference,
  stemsOf,
} from "./heuristics.ts";
import { holderOf, type Place } from "./places.ts";
import { type Datum, type Element, isWithin } from "./sample.ts";
import { LONGEST_ID, type Scope } from "./scope.ts";
import { kindIn, type Spelling } from "./spellings.ts";

/** The points that make a link, and those that make one even when much of it is broken. */
export const ENOUGH = 3;
const STRONG = 5;
/** How far above an ID its record is looked for. */
const RECORD_LEVELS = 4;

/** One distinct value of a place, where it first occurs. */
export interface Mention {
  readonly id: string;
  readonly datum: Datum;
  count: number;
}

/** A place, held against a scope. */
export interface Comparison {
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

/** What the names say. */
interface Naming {
  /** Whether the place is called after the element that it would refer to. */
  readonly namesTarget: boolean;
  /** Whether it is called as references are. */
  readonly isPointing: boolean;
}

function usesOf(mentions: readonly Mention[]): number {
  return mentions.reduce((sum, { count }) => sum + count, 0);
}

/** Whether a value and its equal lie in one record, which has no other such ID. */
function isInOwnRecord({ datum }: Mention, id: Datum, scope: Scope): boolean {
  let record: Element | undefined = holderOf(id);
  for (let i = 0; record && i < RECORD_LEVELS; i++, record = record.parent) {
    if (!isWithin(datum.element, record)) continue;
    return !scope.neighboursOf(id).some(({ element }) => isWithin(element, record!));
  }
  return false;
}

/** Whether the values only say again what their own records say, as an item's link and GUID do. */
function isRestatement(comparison: Comparison, naming: Naming): boolean {
  const { place, scope, spelling, found, missed } = comparison;
  const areUrls = found.some(([{ id }]) => isUrl(id));
  const isMost = (test: (mention: Mention, id: Datum) => boolean): boolean =>
    found.filter(([mention, id]) => (areUrls || mention.count === 1) && test(mention, id)).length >
      found.length / 2;
  const areWords = !naming.isPointing && !naming.namesTarget &&
    found.filter(([{ id }]) => looksGenerated(id)).length < found.length / 2;
  const isLone = !naming.isPointing && !naming.namesTarget && found.length === 1 &&
    missed.length > 0;
  const isWeak = areUrls || areWords || isLone || scope.rank === 0 || isLabel(place.tag.localName);
  if (spelling.prefix === "" && isWeak) {
    if (isMost((mention, id) => isInOwnRecord(mention, id, scope))) return true;
  }
  // The text of an element does not refer to the elements that it stands among.
  const isPeer = ([, id]: readonly [Mention, Datum]): boolean =>
    holderOf(id).tag === place.element && holderOf(id).parent?.tag === place.parent;
  if (!place.attribute && !naming.isPointing && scope.rank < 2 && found.every(isPeer)) return true;
  const isOwn = ({ datum }: Mention, id: Datum): boolean => holderOf(datum) === holderOf(id);
  if (!naming.isPointing) return found.filter((pair) => isOwn(...pair)).length > found.length / 2;
  return found.length > 1 && !saysReference(place.tag.localName) && isMost(isOwn);
}

/** Whether the values are of a sort that two places often share, with neither defining them. */
function isSharedVocabulary(comparison: Comparison, { namesTarget, isPointing }: Naming): boolean {
  const { place, scope, spelling, found, missed } = comparison;
  const ids = found.map(([{ id }]) => id);
  const kind = kindIn(spelling);
  if (kind) return found.some(([, id]) => holderOf(id).tag.localName !== kind);
  if (spelling.prefix !== "") {
    return ids.every((id) => isColour(`#${id}`)) && missed.length > 0 && !isPointing &&
      missed.every(({ id }) => isColour(`#${id}`)) && missed.length > found.length;
  }
  if (ids.some(isUrl) && (found.length < 3 || !ids.every(isUrl))) return true;
  if (scope.rank > 1) return false;
  const isProse = ids.some((id) => /\s/.test(id));
  if (isProse && !isPointing && (!namesTarget || scope.rank === 0)) return true;
  const isReused = usesOf(found.map(([mention]) => mention)) > found.length;
  // Of two lists of the same URLs, the one whose elements say more defines them.
  if (isUrl(ids[0]) && !isReused && averageSize(place) > averageSize(scope.places[0])) return true;
  if (scope.rank === 0 && found.length < 2 && !(namesTarget && isPointing)) return true;
  if (scope.places[0].tag !== place.tag) return false;
  if (scope.rank === 0 && (isUrl(ids[0]) || ids[0].startsWith("urn:"))) return true;
  // Under one name, the element that mentions is called after the one that defines, and says less.
  const stems = new Set(stemsOf(place.holder.localName));
  const isCalledAfter = found.some(([, id]) => stems.has(normalized(holderOf(id).tag.localName)));
  const most = averageSize(place) +
    (scope.rank === 0 || scope.places[0].holder === place.holder ? 1 : 0);
  const isSmaller = found.every(([, id]) => most <= sizeOf(holderOf(id)));
  if (namesTarget || isCalledAfter && isSmaller || comparison.names.some(saysReference)) {
    return false;
  }
  return !isReused || !ids.every(looksGenerated) && (found.length < 5 || missed.length > 0);
}

function sizeOf({ attributes, children }: Element): number {
  return attributes.length + children.length;
}

/** Every link of this kind is broken, so the name and the look of the values must say it all. */
function scoreWithNoneFound(comparison: Comparison, { namesTarget, isPointing }: Naming): number {
  const { place, names, scope, spelling, missed } = comparison;
  if (spelling.prefix !== "" || scope.rank < 2 || missed.length === 0 || missed.length > 2) {
    return 0;
  }
  const isSaid = names.some(saysReference) || namesTarget && isPointing;
  const areAlike = missed.every(({ id }) =>
    id.length <= LONGEST_ID && scope.resembles(id) && (namesTarget || !matchesByChance(id))
  );
  const isSpeltOut = namesTarget && saysReference(place.tag.localName) && names.length === 1;
  return isSaid && areAlike || isSpeltOut ? ENOUGH : 0;
}

/** The points for the values that are IDs, before those that are not are weighed against them. */
function scoreFound(comparison: Comparison, naming: Naming): number {
  const { place, names, scope, spelling, found, missed } = comparison;
  const { namesTarget, isPointing } = naming;
  if (isRestatement(comparison, naming) || isSharedVocabulary(comparison, naming)) return 0;
  const named = (isPointing ? 1 : 0) + (namesTarget ? 2 : 0) + (spelling.prefix ? 2 : 0);
  const isDoubtful = found.length < 3 || missed.length > 0 || spelling.isList;
  if (named === 0 && isLabel(place.tag.localName) && isDoubtful) return 0;
  if (found.filter(([{ id }]) => matchesByChance(id)).length > found.length / 2) {
    const isNamed = namesTarget && (isPointing || found.length > 1);
    const isUnlikely = scope.rank > 1 &&
      areBeyondChance(found.map(([{ id }]) => id), missed.length, scope);
    if (named === 0 || scope.rank < 2 && !isNamed) return isUnlikely ? ENOUGH : 0;
    // Among several numbered kinds, a `parent` is of its holder's own, and a `source` of another.
    const isOwnKind = found.some(([, id]) => holderOf(id).tag === place.holder);
    // A number under a name such as `agencyID` may well come from a list outside the document.
    const isOutside = !namesTarget && !isOwnKind && !spelling.prefix && names.every(endsInId) &&
      (missed.length >= found.length || found.length < 2 && !scope.matchesByChance);
    // 0 and 1 may mean no and yes, under a name that only ends in a kind's, as `levelTasks` does.
    const isFlag = !isPointing && !spelling.prefix && found.every(([{ id }]) =>
      id === "0" || id === "1"
    ) &&
      !names.some((name) => scope.holders.has(normalized(name).replace(/id$/, "")));
    if (isOutside || isFlag) return 0;
    const isLikely = isOwnKind !== isEndpoint(place.tag.localName);
    return named + Math.min(scope.rank, 2) + (namesTarget ? 1 : isLikely ? 0.5 : 0);
  }
  const areGenerated = found.every(([{ id }]) => looksGenerated(id));
  const variety = found.length >= 8 ? 3 : Math.min(2, found.length - 1);
  const areDigits = scope.rank < 2 && !isPointing && found.every(([{ id }]) => /^\d+$/.test(id));
  return named + (scope.rank > 1 ? 3 : scope.rank) + (areGenerated ? 2 : 0) + variety -
    (areDigits ? 1 : 0);
}

function scoreSomeFound(comparison: Comparison, naming: Naming): number {
  const { scope, spelling, found, missed } = comparison;
  const { isPointing } = naming;
  const total = scoreFound(comparison, naming);
  const isMostly = usesOf(found.map(([mention]) => mention)) > usesOf(missed) ||
    found.length > missed.length || total > ENOUGH || scope.rank > 1 && isPointing;
  if (missed.length <= Math.max(1, found.length / 9) && isMostly) return total;
  const isFirm = total >= STRONG && scope.rank > 1 && (isPointing || !spelling.isList);
  const areAlike = (spelling.prefix !== "" || isPointing) &&
    !found.some(([{ id }]) => matchesByChance(id)) &&
    missed.every(({ id }) => spelling.prefix !== "" || scope.resembles(id));
  return isFirm && (found.length >= missed.length || areAlike) ? total - 1 : 0;
}

/** Whether the evidence is good enough to call a value that is no ID a fault. */
function isStrict({ place, scope, spelling, found, missed }: Comparison, naming: Naming): boolean {
  // A `#` says that the target is in this document, but a kind's name does not.
  if (kindIn(spelling)) return missed.length * 2 <= found.length;
  if (spelling.prefix !== "" || found.length === 0) return true;
  const isRare = usesOf(missed) * 9 <= usesOf(found.map(([mention]) => mention));
  const areGenerated = found.filter(([{ id }]) => looksGenerated(id)).length > found.length / 2;
  const isNamed = naming.isPointing || naming.namesTarget && place.tag.localName.length > 1;
  if (isNamed) return scope.rank > 0 || areGenerated;
  const areAlike = missed.every(({ id }) => scope.resembles(id));
  if (scope.rank < 2) return areGenerated && isRare && areAlike;
  if (mayBeBuiltIn(place.tag.localName) && !areAlike) return false;
  return (areGenerated || isRare) &&
    missed.every(({ id }) => !/[\s/]/.test(id) || scope.resembles(id));
}

function namingOf({ place, names, stems, scope, found }: Comparison): Naming {
  const targets = new Set(found.map(([, id]) => holderOf(id).tag));
  const isOwnId = keyRank(place.tag.localName, place.holder.localName) === 3;
  return {
    namesTarget: found.length > 0
      ? [...targets].some(({ localName }) => stems.has(normalized(localName)))
      : [...stems].some((stem) => scope.holders.has(stem)),
    isPointing: (isOwnId ? names.slice(1) : names).some(isReferenceName),
  };
}

/** The points that the place would have without a typing slip, if that is its one miss. */
function scoreWithSlip(comparison: Comparison): number {
  const { place, scope, found, missed: [miss, another] } = comparison;
  if (!miss || another || miss.count > 1 || scope.rank === 0 || isLabel(place.tag.localName)) {
    return 0;
  }
  const meant = scope.aboutAsLongAs(miss.id).find(({ text }) =>
    isSlipOf(miss.id, trim(text)) && scope.find(miss.datum.element, trim(text))
  );
  if (meant === undefined) return 0;
  const mended: Comparison = { ...comparison, found: [...found, [miss, meant]], missed: [] };
  const naming = namingOf(mended);
  const isNamed = naming.namesTarget || naming.isPointing;
  return isNamed || found.length >= 3 ? scoreFound(mended, naming) : 0;
}

export function score(comparison: Comparison): { points: number; isStrict: boolean } {
  const naming = namingOf(comparison);
  const points = (comparison.found.length > 0 ? scoreSomeFound : scoreWithNoneFound)(
    comparison,
    naming,
  );
  if (points >= ENOUGH && isStrict(comparison, naming)) return { points, isStrict: true };
  const withSlip = scoreWithSlip(comparison);
  return { points: Math.max(points, withSlip), isStrict: withSlip >= ENOUGH };
}
