// Decides which places hold IDs and which hold references, and follows the references.

import { isCoined, isLabel, isPointer, saysReference } from "./clues.ts";
import { Evidence, idsIn, isExcused, type Proposal } from "./evidence.ts";
import { holderOf, keyOf, type Place, placesOf } from "./places.ts";
import { groupBy } from "./grouping.ts";
import { trim } from "../../syntax/characters.ts";
import type { Datum, Element, Samples } from "./sample.ts";
import { candidateScopes, richness, type Scope } from "./scopes.ts";

/** Selectors of places, which replace what would be found. An empty list means none. */
export interface Overrides {
  readonly ids?: readonly string[];
  readonly references?: readonly string[];
}

/** One mention of an ID. */
export interface Reference {
  readonly datum: Datum;
  readonly id: string;
  /** `undefined` if the reference dangles. */
  readonly target: Element | undefined;
  readonly link: Proposal;
}

/** The IDs and references of some documents. */
export interface Links {
  readonly places: readonly Place[];
  readonly scopes: readonly Scope[];
  /** Where each identified element has its ID. */
  readonly ids: ReadonlyMap<Element, Datum>;
  /** Every value in a place that refers, with how it is spelled. */
  readonly linkOf: ReadonlyMap<Datum, Proposal>;
  /** The same values, with what they mention. One that says "none" mentions nothing. */
  readonly references: ReadonlyMap<Datum, readonly Reference[]>;
}

function compare(a: Proposal, b: Proposal): number {
  const [first, second] = [a.scope.places[0], b.scope.places[0]];
  return Number(b.share > 0) - Number(a.share > 0) || b.points - a.points || b.share - a.share ||
    b.scope.rank - a.scope.rank || Number(a.isList) - Number(b.isList) ||
    b.prefix.length - a.prefix.length || b.scope.ids.size - a.scope.ids.size ||
    richness(second) - richness(first);
}

/** Takes the strongest cases first. A place has one role, and an element has one ID. */
class Choices {
  readonly scopes = new Set<Scope>();
  readonly links = new Map<Place, Proposal>();
  readonly ids = new Map<Element, Datum>();
  readonly #keys = new Set<Place>();
  readonly #refused = new Set<Scope>();

  /** Whether the scope is in use now. Its places that have another role already are left out. */
  addScope(scope: Scope): boolean {
    if (this.scopes.has(scope)) return true;
    if (this.#refused.has(scope)) return false;
    const isTaken = (place: Place): boolean =>
      this.links.has(place) || place.data.some((datum) => this.ids.has(holderOf(datum)));
    if (scope.places.some(isTaken)) return !this.#refused.add(scope);
    this.scopes.add(scope);
    for (const place of scope.places) {
      this.#keys.add(place);
      for (const datum of place.data) if (trim(datum.text)) this.ids.set(holderOf(datum), datum);
    }
    return true;
  }

  addLink(proposal: Proposal): void {
    if (this.isFree(proposal.place) && this.addScope(proposal.scope)) {
      this.links.set(proposal.place, proposal);
    }
  }

  isFree(place: Place): boolean {
    return !this.links.has(place) && !this.#keys.has(place);
  }
}

/** A place whose few links are all broken is still known by the others of its name. */
function addNamesakes(choices: Choices, places: readonly Place[]): void {
  const free = groupBy(places.filter((place) => choices.isFree(place)), ({ tag }) => tag.localName);
  for (const [name, links] of groupBy(choices.links.values(), ({ place }) => place.tag.localName)) {
    const namesakes = free.get(name) ?? [];
    const [link] = links;
    if (links.some(({ scope }) => scope !== link.scope) || link.scope.isCommonplace) continue;
    const isKnown = !isLabel(name) && (saysReference(name) || links.length > namesakes.length);
    for (const place of namesakes) {
      const ids = [...new Set(place.data.flatMap((datum) => idsIn(datum, link)))];
      const isLone = ids.length === 1 && (isKnown || isPointer(name) && isCoined(ids[0]));
      if (isLone || ids.length > 0 && ids.every((id) => link.scope.resembles(id))) {
        choices.addLink({ ...link, place, share: 0 });
      }
    }
  }
}

function follow(datum: Datum, link: Proposal): Reference[] {
  return idsIn(datum, link).flatMap((id) => {
    const found = link.scope.ids.get(keyOf(datum.element, id));
    return !found && isExcused(id, datum)
      ? []
      : [{ datum, id, link, target: found && holderOf(found) }];
  });
}

/** Finds IDs and references from the values and names in the documents. */
export function findLinks(samples: Samples, overrides: Overrides = {}): Links {
  const places = placesOf(samples);
  const select = (selectors: readonly string[] | undefined): Place[] | undefined =>
    selectors && places.filter((place) => selectors.some((selector) => place.matches(selector)));
  const referring = select(overrides.references);
  const keys = (select(overrides.ids) ?? places).filter((place) => !referring?.includes(place));
  const scopes = candidateScopes(keys, overrides.ids !== undefined);
  const choices = new Choices();
  const evidence = new Evidence(scopes);
  const sure = scopes.filter(({ rank }) => rank >= 3);
  const sureKeys = new Set(sure.flatMap(({ places }) => places));

  const proposals = (referring ?? places).filter((place) => !sureKeys.has(place))
    .flatMap((place) => evidence.proposalsFor(place, referring !== undefined));
  for (const proposal of proposals.sort(compare)) choices.addLink(proposal);
  if (referring === undefined) addNamesakes(choices, places);
  // What is called an ID is one even if nothing refers to it, where its element has no other.
  for (const scope of sure) {
    if (choices.addScope(scope)) continue;
    const free = scope.places.filter(({ data }) => !data.some((d) => choices.ids.has(holderOf(d))));
    for (const part of candidateScopes(free, scope.rank > 3)) choices.addScope(part);
  }

  const linkOf = new Map<Datum, Proposal>();
  const references = new Map<Datum, Reference[]>();
  for (const place of places) {
    const link = choices.links.get(place);
    for (const datum of link ? place.data : []) {
      linkOf.set(datum, link!);
      references.set(datum, follow(datum, link!));
    }
  }
  return { places, scopes: [...choices.scopes], ids: choices.ids, linkOf, references };
}

/** Every reference, place by place. */
export function referencesOf({ references }: Links): Reference[] {
  return [...references.values()].flat();
}
