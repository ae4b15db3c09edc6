// Finds the values that tell the items of a list apart.

import { GIVEN } from "../../discover/candidate_scopes.ts";
import { isReferenceName, keyRank, matchesByChance } from "../../discover/heuristics.ts";
import { Place } from "../../discover/places.ts";
import type { Tag } from "../../discover/sample.ts";
import { groupBy } from "../../syntax/grouping.ts";
import { type Node, TEXT, type Value } from "../version/node.ts";

/** An attribute, or the text of a child that occurs once. */
interface Field {
  readonly name: Tag;
  readonly isChild: boolean;
  /** How firmly it is said to be a key: by its name as in `keyRank`, or by the user. */
  readonly rank: number;
}

/** Fields whose values together are unique among siblings. */
export type Key = readonly Field[];

/** The rank of a field whose name says that it refers to something. */
const REFERENCE = 0.5;
/** A key is among the first fields, or has a name that says so. */
const MOST_FIELDS = 16;
/** What most elements of a kind have shows in so many of them, or of their parents. */
const MOST_SEARCHED = 500;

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

/** Whether most of the nodes have the key, and few share it with a sibling. */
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
  return having * 2 > all && repeats * (key[0].rank > 0 ? 2 : 20) <= amongOthers;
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

/** The possible keys of some elements of one name, which may be under many parents. */
export class KeySearch {
  /** Whether any parent has two of them. */
  readonly repeats: boolean;
  /** The keys that the user or their names call keys, the firmest first. */
  readonly named: readonly Key[];
  readonly #nodes: readonly Node[];
  readonly #groups: readonly Node[][];
  readonly #fields: readonly Field[];

  /** `given` are the selectors of the places that the user calls keys. */
  constructor(nodes: readonly Node[], given: readonly string[]) {
    const all = [...groupBy(nodes, ({ parent }) => parent).values()];
    const lists = all.filter(({ length }) => length > 1);
    this.repeats = lists.length > 0;
    this.#nodes = nodes;
    this.#groups = spread(all.length > MOST_SEARCHED && this.repeats ? lists : all, MOST_SEARCHED);
    this.#fields = fieldsOf(nodes, given);
    this.named = this.#fields.filter(({ rank }) => rank >= 1).sort((a, b) => b.rank - a.rank)
      .map((field) => [field]).filter((key) =>
        key[0].rank === GIVEN || isUnique(this.#groups, key)
      );
  }

  /**
   * A key that only the values show. References tell an item together, as the two ends of an edge do.
   * A number may be a measure that was edited, so it matches nothing; but in first place it is likely
   * enough to be a key that a merge should not repeat it.
   */
  unnamed(): [key: Key | undefined, unique: Key | undefined] {
    const [nodes, fields] = [this.#nodes, this.#fields];
    const references = fields.filter(({ rank }) => rank === REFERENCE);
    const others = fields.filter(({ rank }) => rank === 0).slice(0, this.repeats ? undefined : 1);
    const holds = (key: Key): boolean => isUnique(this.#groups, key) && isStable(nodes, key);
    const key = references.length > 0 && holds(references)
      ? references
      : others.map((field) => [field]).find((key) => holds(key) && !isMeasure(nodes, key));
    const first = fields.slice(0, 1);
    return [key, key ?? (first.length > 0 && holds(first) ? first : undefined)];
  }
}
