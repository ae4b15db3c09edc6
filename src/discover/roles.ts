// Gives each place its role, as IDs or as references.

import { trim } from "../syntax/characters.ts";
import { groupBy } from "../syntax/grouping.ts";
import {
  isGenericName,
  isLabel,
  isReferenceName,
  keyRank,
  looksGenerated,
  saysReference,
} from "./heuristics.ts";
import type { IdLink } from "./link.ts";
import { holderOf, type Place } from "./places.ts";
import type { Datum, Element } from "./sample.ts";
import type { Scope } from "./scope.ts";
import { idsIn } from "./spellings.ts";

/** Takes the strongest cases first. A place has one role, and an element has one ID. */
export class RoleAssignment {
  readonly scopes = new Set<Scope>();
  readonly links = new Map<Place, IdLink>();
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

  addLink(link: IdLink): void {
    if (this.isFree(link.place) && this.addScope(link.scope)) {
      this.links.set(link.place, link);
    }
  }

  isFree(place: Place): boolean {
    return !this.links.has(place) && !this.#keys.has(place);
  }
}

/** Whether most of a place's values are the ID of the very element that has them. */
function repeatsOwnId({ data }: Place, link: IdLink): boolean {
  const isOwn = (datum: Datum): boolean =>
    idsIn(datum, link).some((text) => {
      const id = link.scope.find(datum.element, text);
      return id !== undefined && holderOf(id) === holderOf(datum);
    });
  return data.filter(isOwn).length > data.length / 2;
}

/** A place whose few links are all broken is still known by the others of its name. */
export function addSameNamed(roles: RoleAssignment, places: readonly Place[]): void {
  const free = groupBy(places.filter((place) => roles.isFree(place)), ({ tag }) => tag);
  for (const [tag, links] of groupBy(roles.links.values(), ({ place }) => place.tag)) {
    const [link] = links;
    const { scope } = link;
    if (links.some((other) => other.scope !== scope) || scope.matchesByChance) continue;
    if (scope.rank === 0 || link.suffix !== "" || isGenericName(tag.localName)) continue;
    const sameNamed = free.get(tag)?.filter(({ name }) => name === link.place.name) ?? [];
    const name = tag.localName;
    const isKnown = !isLabel(name) && (saysReference(name) || links.length > sameNamed.length);
    for (const place of sameNamed) {
      const ids = [...new Set(place.data.flatMap((datum) => idsIn(datum, link)))];
      const areFound = place.data.every((datum) =>
        idsIn(datum, link).every((id) => scope.find(datum.element, id))
      );
      // An `id` or a `name` that no other element has is most likely its holder's own.
      const mayBeOwn = keyRank(name, place.holder.localName) > 0 && scope.places[0].tag === tag;
      if (ids.length === 0 || mayBeOwn && (!areFound || scope.rank < 2)) continue;
      if (!isReferenceName(name) && repeatsOwnId(place, link)) continue;
      const isLone = ids.length === 1 &&
        (isKnown || isReferenceName(name) && looksGenerated(ids[0]) || scope.sharesStart(ids[0]));
      if (isLone || ids.every((id) => scope.resembles(id))) roles.addLink({ ...link, place });
    }
  }
}
