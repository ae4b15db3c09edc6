// References whose spelling says what they are, even where none of their targets exists.

import { trim } from "../syntax/characters.ts";
import { EACH_DOCUMENT } from "./extents.ts";
import { isColour, isUriName } from "./heuristics.ts";
import type { Place } from "./places.ts";
import type { RoleAssignment } from "./roles.ts";
import { Scope } from "./scope.ts";
import { CSS_URL, idsIn, type Spelling } from "./spellings.ts";

const FRAGMENT: Spelling = { prefix: "#", suffix: "", isList: false };

/** The scope that a fragment would name: the largest of attributes that are called IDs, or none. */
function usualScope(scopes: Iterable<Scope>): Scope {
  const named = [...scopes].filter(({ rank, places }) => rank >= 3 && places[0]?.attribute);
  return named.sort((a, b) => b.ids.size - a.ids.size)[0] ?? new Scope([], 3);
}

/** Links each place in which some value has `url(#id)`. */
export function addCssUrls(
  roles: RoleAssignment,
  places: readonly Place[],
  scopes: readonly Scope[],
): void {
  const scope = usualScope(scopes);
  for (const place of places) {
    if (!place.has("(") || !place.data.some((datum) => idsIn(datum, CSS_URL).length > 0)) continue;
    roles.addLink({ form: "id", ...CSS_URL, place, scope, isStrict: true });
  }
}

/** Links each place that is named for a URI, and whose fragments name nothing in the document. */
export function addBrokenFragments(
  roles: RoleAssignment,
  places: readonly Place[],
  all: readonly Place[],
): void {
  const fragmentsIn = ({ data }: Place): string[] =>
    data.flatMap((datum) =>
      idsIn(datum, FRAGMENT).filter((id) => /^[\p{L}_][\p{L}\d_.-]*$/u.test(id))
        .filter((id) => !isColour(`#${id}`)).map((id) => EACH_DOCUMENT.keyOf(datum.element, id))
    );
  const suspects = places.filter((place) =>
    place.has("#") && roles.isFree(place) && isUriName(place.tag.localName) &&
    fragmentsIn(place).length > 0
  );
  if (suspects.length === 0) return;
  // A value that is also found elsewhere may be defined there, in a way that was not understood.
  const elsewhere = new Set(
    all.filter(({ tag }) => !isUriName(tag.localName)).flatMap(({ data }) => data)
      .map(({ element, text }) => EACH_DOCUMENT.keyOf(element, trim(text).replace(/^#/, ""))),
  );
  const scope = usualScope(roles.scopes);
  for (const place of suspects) {
    if (fragmentsIn(place).some((key) => elsewhere.has(key))) continue;
    roles.addLink({ form: "id", ...FRAGMENT, place, scope, isStrict: true });
  }
}
