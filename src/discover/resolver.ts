// Follows references to IDs, and tells one that dangles from a value that is just text.

import { trim } from "../syntax/characters.ts";
import { EACH_DOCUMENT } from "./extents.ts";
import { entry, groupBy } from "../syntax/grouping.ts";
import { isColour, matchesByChance } from "./heuristics.ts";
import type { IdLink, Reference } from "./link.ts";
import { holderOf, type Place } from "./places.ts";
import type { RoleAssignment } from "./roles.ts";
import type { Datum } from "./sample.ts";
import type { Scope } from "./scope.ts";
import { idsIn, isNoneOrExternal } from "./spellings.ts";

const MOST_SCOPES_TRIED = 50;

export class Resolver {
  readonly #roles: RoleAssignment;
  /** By the local name that their IDs go by. */
  readonly #scopes: Map<string, Scope[]>;
  readonly #places: Map<string, Place[]>;
  readonly #values = new Map<string, Set<string>>();

  constructor(roles: RoleAssignment, scopes: readonly Scope[], places: readonly Place[]) {
    this.#roles = roles;
    const all = new Set([...roles.scopes, ...scopes].filter(({ places }) => places.length > 0));
    this.#scopes = groupBy(all, ({ places }) => places[0].tag.localName);
    const defining = places.filter((place) => !roles.links.has(place));
    this.#places = groupBy(defining, ({ tag }) => tag.localName);
  }

  follow(datum: Datum, link: IdLink): Reference[] {
    return idsIn(datum, link).flatMap((id) => {
      const found = link.scope.find(datum.element, id) ?? this.#findBeside(datum, id, link);
      if (!found && this.#isText(datum, id, link)) return [];
      return [{ datum, id, link, target: found && holderOf(found) }];
    });
  }

  /** One place may refer to several kinds whose IDs have one name, and form no scope together. */
  #findBeside({ element }: Datum, id: string, { scope, prefix }: IdLink): Datum | undefined {
    if (prefix === "" && matchesByChance(id)) return undefined;
    const others = this.#scopes.get(scope.places[0]?.tag.localName) ?? [];
    return others.slice(0, MOST_SCOPES_TRIED)
      .find((other) => other.find(element, id) && this.#roles.addScope(other))?.find(element, id);
  }

  #isText(datum: Datum, id: string, { scope, prefix, isStrict }: IdLink): boolean {
    if (!isStrict || isNoneOrExternal(id, datum)) return true;
    // `#888` may name a place, but among colours it is one of them.
    if (prefix === "#" && isColour(`#${id}`) && /colou?r|fill|stroke/i.test(nameOf(datum))) {
      return true;
    }
    if (scope.extent.within || prefix === "" && matchesByChance(id)) return false;
    // Something has this name, though its kind's names are not unique enough to be IDs.
    const name = scope.places[0]?.tag.localName ?? "id";
    const values = entry(this.#values, name, () =>
      new Set(
        this.#places.get(name)?.flatMap(({ data }) => data)
          .map(({ element, text }) => EACH_DOCUMENT.keyOf(element, trim(text))),
      ));
    return values.has(EACH_DOCUMENT.keyOf(datum.element, id));
  }
}

function nameOf({ attribute, element }: Datum): string {
  return (attribute ?? element.tag).localName;
}
