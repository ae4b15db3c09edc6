// Decides which places hold IDs and which hold references, and follows the references.

import { averageSize, candidateScopes, GIVEN } from "./candidate_scopes.ts";
import { Resolver } from "./resolver.ts";
import { addBrokenFragments, addCssUrls } from "./fragments.ts";
import { duplicatesIn } from "./duplicates.ts";
import type { Link, Links, Reference } from "./link.ts";
import { findPaths } from "./paths.ts";
import { holderOf, type Place, placesOf } from "./places.ts";
import { addSameNamed, RoleAssignment } from "./roles.ts";
import type { Datum, Samples } from "./sample.ts";
import type { Scope } from "./scope.ts";
import { type Candidate, LinkScorer } from "./scorer.ts";

/** Selectors of places, which replace what would be found. An empty list means none. */
export interface Overrides {
  readonly ids?: readonly string[];
  readonly references?: readonly string[];
}

/** Sorts the strongest case first. */
export function compare(a: Candidate, b: Candidate): number {
  const [first, second] = [a.scope.places[0], b.scope.places[0]];
  return Number(b.share > 0) - Number(a.share > 0) || b.points - a.points || b.share - a.share ||
    b.scope.rank - a.scope.rank || Number(a.isList) - Number(b.isList) ||
    b.prefix.length - a.prefix.length || b.scope.ids.size - a.scope.ids.size ||
    averageSize(second) - averageSize(first);
}

/** What is called an ID is one even if nothing refers to it, where its element has no other. */
function addUnusedIds(roles: RoleAssignment, sure: readonly Scope[], all: readonly Place[]): void {
  // Numbers that start afresh, as the lines of orders do, are IDs only if something refers to them.
  const isNumbering = (scope: Scope): boolean =>
    scope.rank !== GIVEN && scope.extent.within !== undefined && scope.matchesByChance;
  for (const scope of sure) {
    if (isNumbering(scope) || roles.addScope(scope)) continue;
    const free = scope.places.filter(({ data }) => !data.some((d) => roles.ids.has(holderOf(d))));
    for (const part of candidateScopes(free, all, scope.rank === GIVEN)) {
      if (!isNumbering(part)) roles.addScope(part);
    }
  }
}

/** Finds IDs and references from the values and names in the documents. */
export function findLinks(
  samples: Samples,
  overrides: Overrides = {},
  places: readonly Place[] = placesOf(samples),
): Links {
  const select = (selectors: readonly string[] | undefined): Place[] | undefined =>
    selectors && places.filter((place) => selectors.some((selector) => place.matches(selector)));
  const given = select(overrides.references);
  const paths = findPaths(given ?? places, samples);
  const referring = (given ?? places).filter((place) => !paths.has(place));
  const keys = (select(overrides.ids) ?? places)
    .filter((place) => !given?.includes(place) && !paths.has(place));
  const scopes = candidateScopes(keys, places, overrides.ids !== undefined);
  const sure = scopes.filter(({ rank }) => rank >= 3);
  const sureKeys = new Set(sure.flatMap(({ places }) => places));
  const free = referring.filter((place) => !sureKeys.has(place));

  const roles = new RoleAssignment();
  addCssUrls(roles, free, scopes);
  const scorer = new LinkScorer(scopes);
  const candidates = free.flatMap((place) => scorer.candidatesFor(place, given !== undefined));
  for (const candidate of candidates.sort(compare)) roles.addLink(candidate);
  if (given === undefined) addSameNamed(roles, free);
  addUnusedIds(roles, sure, places);
  if (given === undefined) addBrokenFragments(roles, free, places);

  const resolver = new Resolver(roles, scopes, places);
  const linkOf = new Map<Datum, Link>();
  const references = new Map<Datum, readonly Reference[]>();
  for (const place of places) {
    const [link, path] = [roles.links.get(place), paths.get(place)];
    for (const [i, datum] of (link || path ? place.data : []).entries()) {
      linkOf.set(datum, link ?? path!.link);
      references.set(datum, link ? resolver.follow(datum, link) : path!.references[i]);
    }
  }
  const used = [...roles.scopes].filter(({ places }) => places.length > 0);
  const byId = used.some(({ repeats }) => repeats.length > 0)
    ? [...references.values()].flat().filter(({ link }) => link.form === "id")
    : [];
  const targets = new Set(byId.map(({ target }) => target));
  const duplicates = used.flatMap((scope) => duplicatesIn(scope, used, targets));
  return { places, scopes: used, ids: roles.ids, duplicates, linkOf, references };
}
