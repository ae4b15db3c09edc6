// Works out, from all the versions, which elements form lists and what tells their items apart.

import {
  isPluralOf,
  isReferenceName,
  keyRank,
  matchesByChance,
} from "../../discover/heuristics.ts";
import { GIVEN } from "../../discover/candidate_scopes.ts";
import { Place } from "../../discover/places.ts";
import type { Tag } from "../../discover/sample.ts";
import { entry, groupBy } from "../../syntax/grouping.ts";
import type { LinkSource } from "../links/link_source.ts";
import {
  DOCTYPE,
  DOCUMENT,
  ENTRY,
  type Node,
  TEXT,
  type Value,
  type Version,
} from "../version/node.ts";

/** An attribute, or the text of a child that occurs once. */
interface Field {
  readonly name: Tag;
  readonly isChild: boolean;
  /** How firmly it is said to be a key: by its name as in `keyRank`, or by the user. */
  readonly rank: number;
}

/** Fields whose values together are unique among siblings. */
export type Key = readonly Field[];

/** The elements of one name under parents of one name. */
export interface Kind {
  /** Otherwise a parent has only one, which is the same thing whatever it holds. */
  readonly isList: boolean;
  /** Whether a parent may get one from each side. */
  readonly mayRepeat: boolean;
  /** What tells the items of a list apart. */
  readonly key: Key | undefined;
  /**
   * From 1 on, the key's name says that it is one. At 0, it may be a value that is unique by chance.
   * In between, it is made of references.
   */
  readonly keyRank: number;
  /** What a merge must keep unique among siblings. */
  readonly unique: readonly Key[];
}

const REFERENCE = 0.5;
/** A key is among the first fields, or has a name that says so. */
const MOST_FIELDS = 16;
/** What most elements of a kind have shows in so many of them, or of their parents. */
const MOST_SEARCHED = 500;
/** So many parents with exactly one of a kind show that it is no list. */
const ENOUGH_PARENTS = 3;

/** The values of a key in a node. Any of them may be missing. */
export function valuesOf(node: Node, key: Key): (Value | undefined)[] {
  return key.map((field) => valueIn(node, field));
}

function valueIn(node: Node, { name, isChild }: Field): Value | undefined {
  if (!isChild) return node.value(name);
  let found: Node | undefined;
  for (const child of node.children) {
    if (child.tag !== name) continue;
    if (found) return undefined;
    found = child;
  }
  return found?.value(TEXT);
}

/** What the values of a key are compared by, unless the node has none. */
export function keyOf(node: Node, key: Key | undefined): number | string | undefined {
  if (key?.length === 1) return valueIn(node, key[0])?.hash;
  const hashes = valuesOf(node, key ?? []).map((value) => value?.hash);
  return hashes.every((hash) => hash === undefined) ? undefined : hashes.join();
}

/** At most so many of the items, from all parts of the list. */
function spread<T>(items: readonly T[], most: number): readonly T[] {
  if (items.length <= most) return items;
  return Array.from({ length: most }, (_, i) => items[Math.floor(i * items.length / most)]);
}

/** In the order in which they first occur. */
function fieldsOf(nodes: readonly Node[], given: readonly string[]): Field[] {
  const fields: Field[] = [];
  const seen = [new Set<Tag>(), new Set<Tag>()];
  const add = (name: Tag, isChild: boolean, { datum }: Value, holder: Node): void => {
    if (seen[+isChild].size === seen[+isChild].add(name).size) return;
    const isGiven = datum && given.some((selector) => new Place(datum).matches(selector));
    const rank = isGiven ? GIVEN : keyRank(name.localName, holder.tag.localName) ||
      (isReferenceName(name.localName) ? REFERENCE : 0);
    if (rank > 0 || fields.length < MOST_FIELDS) fields.push({ name, isChild, rank });
  };
  for (const node of spread(nodes, MOST_SEARCHED)) {
    for (const value of node.values) if (value.name !== TEXT) add(value.name, false, value, node);
    for (const child of node.children) {
      const text = child.element && child.children.length === 0 && child.value(TEXT);
      if (text) add(child.tag, true, text, node);
    }
  }
  return fields;
}

/** Whether most of the nodes have the key, and hardly any share it with a sibling. */
function isUnique(groups: readonly Node[][], key: Key): boolean {
  let [all, having, amongOthers, repeats] = [0, 0, 0, 0];
  for (const group of groups) {
    const keys = group.map((node) => keyOf(node, key)).filter((one) => one !== undefined);
    all += group.length;
    having += keys.length;
    if (keys.length < 2) continue;
    amongOthers += keys.length;
    repeats += keys.length - new Set(keys).size;
  }
  // Real files have a few repeated keys, which must not cost all the other elements theirs.
  return having * 2 > all && repeats * (key[0].rank > 0 ? 4 : 20) <= amongOthers;
}

/** Whether most values of the base are still there in each side, as those of a timestamp are not. */
function isStable(nodes: readonly Node[], key: Key): boolean {
  const [base, ...sides] = Array.from(
    groupBy(nodes, ({ version }) => version).values(),
    (some) => new Set(some.map((node) => keyOf(node, key))),
  );
  return sides.every((side) =>
    [...side].filter((one) => base.has(one)).length >= Math.min(base.size, side.size) / 2 - 1
  );
}

function isMeasure(nodes: readonly Node[], key: Key): boolean {
  const numbers = nodes.filter((node) => matchesByChance(valuesOf(node, key)[0]?.text ?? ""));
  return numbers.length * 2 > nodes.length;
}

export class Kinds {
  readonly #versions: readonly Version[];
  readonly #links: LinkSource;
  readonly #given: readonly string[];
  readonly #nodes = new Map<Tag, Map<Tag, Node[]>>();
  readonly #kinds = new Map<readonly Node[], Kind>();

  /** `given` are the selectors of the places that the user calls keys. */
  constructor(versions: readonly Version[], links: LinkSource, given: readonly string[]) {
    this.#versions = versions;
    this.#links = links;
    this.#given = given;
    for (const { nodes } of versions) nodes.forEach((parent) => this.#noteChildren(parent));
  }

  #noteChildren({ tag, children }: Node): void {
    if (children.length === 0) return;
    const byTag = entry(this.#nodes, tag, () => new Map());
    for (const child of children) entry(byTag, child.tag, () => []).push(child);
  }

  of(node: Node): Kind {
    // A merge may bring a renamed parent and a new child together for the first time.
    const nodes = this.#nodes.get(node.parent!.tag)?.get(node.tag) ?? [node];
    return entry(this.#kinds, nodes, () => this.#study(nodes));
  }

  #study(nodes: readonly Node[]): Kind {
    const [first] = nodes;
    const [tag, around] = [first.tag, first.parent!.tag];
    if (!first.element) {
      const key = tag === ENTRY
        ? [{ name: first.children[0].tag, isChild: true, rank: GIVEN }]
        : undefined;
      const isList = tag !== DOCTYPE;
      return { isList, mayRepeat: isList, key, keyRank: key ? GIVEN : 0, unique: key ? [key] : [] };
    }
    const all = [...groupBy(nodes, ({ parent }) => parent).values()];
    const lists = all.filter(({ length }) => length > 1);
    const repeats = lists.length > 0;
    const groups = all.length > MOST_SEARCHED && repeats
      ? spread(lists, MOST_SEARCHED)
      : spread(all, MOST_SEARCHED);
    const declared = this.#links.isInList(first);
    const fields = around === DOCUMENT ? [] : fieldsOf(nodes, this.#given);
    const named = fields.filter(({ rank }) => rank >= 1).sort((a, b) => b.rank - a.rank)
      .map((field) => [field]).filter((key) => key[0].rank === GIVEN || isUnique(groups, key));
    const isList = repeats || (declared ?? (
      tag === around || isPluralOf(around.localName, tag.localName) || named[0]?.[0].rank === GIVEN
    ));
    const hasIds = nodes.filter(({ id }) => id).length * 2 > nodes.length;
    // A name that something refers to is an ID for matching, but is still a key among its siblings.
    const hasOwnIds = hasIds && nodes.some(({ id }) => id?.isAlwaysUnique);
    const isSingle = nodes.filter(({ version }) => version === this.#versions[0]).length >=
      ENOUGH_PARENTS;
    const mayRepeat = isList || declared === undefined && (hasIds || named.length > 0 && !isSingle);

    // References tell an item together, as the two ends of an edge do.
    const references = fields.filter(({ rank }) => rank === REFERENCE);
    const others = fields.filter(({ rank }) => rank === 0).slice(0, repeats ? undefined : 1);
    const candidates = named.length > 0 || hasOwnIds || !isList ? [] : [
      ...references.length > 0 ? [references] : [],
      ...others.map((field) => [field]),
    ].filter((key) => isUnique(groups, key) && isStable(nodes, key));
    const key = named[0] ??
      candidates.find((key) => key === references || !isMeasure(nodes, key));
    // Two people may have one name if they have IDs, and a number in first place is likely a key.
    const unique = named.filter(([{ rank }], i) => rank > 1 || i === 0 && !hasOwnIds);
    if (key && named.length === 0) unique.push(key);
    else if (!key && candidates[0]?.[0] === fields[0] && fields[0]) unique.push(candidates[0]);
    return { isList, mayRepeat, key, keyRank: key?.[0].rank ?? 0, unique };
  }
}
