// The IDs and links of versions that have no model, as `discover` finds them.

import { findLinks, type Overrides } from "../../discover/find_links.ts";
import type { Links, Reference as Found } from "../../discover/link.ts";
import { findPaths } from "../../discover/paths.ts";
import { holderOf, type Place, placesOf } from "../../discover/places.ts";
import type { Tag } from "../../discover/sample.ts";
import type { Scope } from "../../discover/scope.ts";
import { trim } from "../../syntax/characters.ts";
import { groupBy } from "../../syntax/grouping.ts";
import { BASE, type Node, OURS, THEIRS, valueOf, type Version } from "../version/node.ts";
import { addPath, type LinkSource } from "./link_source.ts";

function keyOf(...tags: (Tag | undefined)[]): string {
  return tags.map((tag) => tag && `${tag.namespace} ${tag.localName}`).join("\0");
}

function keyOfPlace({ parent, element, attribute }: Place): string {
  return keyOf(parent, element, attribute);
}

/** The places that hold IDs in any side. They count in every version, so that all agree. */
class IdPlaces {
  /** Earlier places win where an element has two. */
  readonly #scopes = new Map<string, [Scope, rank: number]>();
  readonly #seen = new Set<string>();
  /** The names under which several kinds of element each have IDs of their own. */
  readonly #byKind = new Set<Tag>();

  add({ scopes, places }: Links): void {
    for (const place of places) this.#seen.add(keyOfPlace(place));
    for (const [tag, alike] of groupBy(scopes, ({ places }) => places[0].tag)) {
      if (alike.length > 1) this.#byKind.add(tag);
    }
    for (const scope of scopes) {
      for (const place of scope.places) {
        for (const key of [keyOfPlace(place), keyOf(place.element, place.attribute)]) {
          if (!this.#scopes.has(key)) this.#scopes.set(key, [scope, this.#scopes.size]);
        }
      }
    }
  }

  identify(version: Version, places: readonly Place[]): void {
    const found = places.flatMap((place) => {
      const { element, attribute } = place;
      // Both sides may have moved all of a place's elements to another parent.
      const key = keyOfPlace(place);
      const known = this.#scopes.get(this.#seen.has(key) ? key : keyOf(element, attribute));
      return known ? [[place, ...known] as const] : [];
    });
    for (const [place, { extent: { within }, rank }] of found.sort((a, b) => a[2] - b[2])) {
      const scope = keyOf(place.tag, this.#byKind.has(place.tag) ? place.holder : undefined);
      const startsAfresh = within && (({ tag }: Node): boolean => tag === within);
      for (const datum of place.data) {
        const value = valueOf(version, datum);
        if (value === undefined || trim(value.text) === "") continue;
        const holder = version.elements[holderOf(datum).index];
        const id = { value, holder, scope, isAlwaysUnique: rank > 1, startsAfresh };
        holder.id ??= id;
        version.ids.push(id);
      }
    }
  }
}

function addReferences(version: Version, found: Iterable<readonly Found[]>): void {
  for (const references of found) {
    const value = references[0] && valueOf(version, references[0].datum);
    if (!value) continue;
    for (const { id, target, link } of references) {
      const reference = { value, id, target: target && version.elements[target.index] };
      if (link.form === "id") version.references.push(reference);
      else addPath(value, reference);
    }
  }
}

function addPaths(version: Version, places: readonly Place[]): void {
  for (const { references } of findPaths(places, version.samples).values()) {
    addReferences(version, references);
  }
}

/** `keys` are selectors of places that hold IDs, beside those that are found. */
export function discoveredLinks(keys: readonly string[]): LinkSource {
  return {
    link(versions) {
      const places = versions.map(({ samples }) => placesOf(samples));
      const idPlaces = new IdPlaces();
      const search = (at: number, overrides: Overrides): (readonly Found[])[] => {
        const links = findLinks(versions[at].samples, overrides, places[at]);
        idPlaces.add(links);
        return [...links.references.values()];
      };
      // Only a side can bring a link that a merge breaks, so of its base a merge needs just the paths.
      const searched = [OURS, versions[THEIRS] ? THEIRS : BASE];
      for (const at of keys.length > 0 ? searched : []) {
        const found = search(at, { ids: keys });
        addReferences(versions[at], found.filter(([first]) => first?.link.form === "id"));
      }
      for (const at of searched) addReferences(versions[at], search(at, {}));
      if (versions[THEIRS]) addPaths(versions[BASE], places[BASE]);
      versions.forEach((version, i) => idPlaces.identify(version, places[i]));
    },
    linkPaths: (merged) => addPaths(merged, placesOf(merged.samples)),
    isInList: () => undefined,
    spell: () => undefined,
    issuesOf: () => [],
  };
}
