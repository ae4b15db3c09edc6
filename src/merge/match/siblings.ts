// Matches the children of one node of the base with those that it has in a side.

import { GIVEN } from "../../discover/candidate_scopes.ts";
import { trim } from "../../syntax/characters.ts";
import { groupBy } from "../../syntax/grouping.ts";
import { BASE, ENTRY, type Node, positionsIn, type Side, type Value } from "../version/node.ts";
import { keyOf, valuesOf } from "./keys.ts";
import type { Kind, Kinds } from "./kinds.ts";
import { isSerial, type Likeness } from "./likeness.ts";
import { alignSequences, onlyInOrder, placesOfUnique, stretchesBetween } from "./sequence.ts";

/** What the matching of siblings needs and tells. */
export interface Pairing {
  readonly side: Side;
  readonly kinds: Kinds;
  readonly likeness: Likeness;
  pair(old: Node, node: Node, isDoubtful?: boolean): void;
}

/** Unmatched nodes of one name, between two neighbours that stayed in place. */
export interface Gap {
  readonly before: readonly Node[];
  readonly after: readonly Node[];
}

const ALIKE = 0.5;

export function haveOtherIds({ id: a }: Node, { id: b }: Node): boolean {
  return !!a && !!b && trim(a.value.text) !== trim(b.value.text);
}

export function haveOtherKeys(a: Node, b: Node, { key, isList }: Kind): boolean {
  const [one, other] = isList ? [keyOf(a, key), keyOf(b, key)] : [];
  return one !== undefined && other !== undefined && one !== other;
}

/** Whether a node has a child that is known by its ID to be one of an old node's. */
export function hasChildOf(old: Node, { children }: Node): boolean {
  return children.some(({ id, match }) => id && match?.nodes[BASE]?.parent === old);
}

/** The pairs of nodes that have a token which occurs once in each list. */
export function uniquePairs(
  before: readonly Node[],
  after: readonly Node[],
  tokenOf: (node: Node) => unknown,
): [Node, Node][] {
  const then = placesOfUnique(before.map(tokenOf));
  const pairs: [Node, Node][] = [];
  for (const [token, at] of placesOfUnique(after.map(tokenOf))) {
    const old = token === undefined ? undefined : before[then.get(token)!];
    if (old && at >= 0) pairs.push([old, after[at]]);
  }
  return pairs;
}

function byTag({ before, after }: Gap): Gap[] {
  if (before.length === 0 || after.length === 0) return [];
  const groups = groupBy(after, ({ tag }) => tag);
  return [...groupBy(before, ({ tag }) => tag)].filter(([tag]) => groups.has(tag))
    .map(([tag, before]) => ({ before, after: groups.get(tag)! }));
}

/** The steps go from the surest evidence to the weakest. */
class Siblings {
  readonly #pairing: Pairing;
  readonly #old: Node;
  readonly #node: Node;

  constructor(pairing: Pairing, old: Node, node: Node) {
    this.#pairing = pairing;
    this.#old = old;
    this.#node = node;
  }

  match(): Gap[] {
    const [before, after] = [this.#old.children, this.#node.children];
    const isDone = (): boolean =>
      after.every(({ match }) => match) || !before.some((old) => this.#isFree(old));
    if (this.#old.tag === ENTRY) this.#offer(before.at(-1)!, after.at(-1)!);
    const groups = byTag({ before, after });
    for (const group of groups) this.#byKey(group);
    if (!isDone()) {
      for (const pair of uniquePairs(before, after, ({ hash }) => hash)) this.#offer(...pair);
    }
    for (const group of groups) this.#byValues(group);
    if (isDone()) return [];
    this.#byOrder();
    const lone = groups.filter(({ before, after }) => before.length + after.length === 2);
    const onlyOnes = new Set(lone.map(({ before }) => before[0]));
    for (const gap of this.#gaps()) this.#byPlace(gap, onlyOnes.has(gap.before[0]));
    return this.#gaps();
  }

  #isFree(old: Node): boolean {
    return old.match.nodes[this.#pairing.side] === undefined;
  }

  #hasFree({ before, after }: Gap): boolean {
    return after.some(({ match }) => !match) && before.some((old) => this.#isFree(old));
  }

  #offer(old: Node, node: Node): void {
    if (node.match || !this.#isFree(old) || haveOtherIds(old, node)) return;
    const isOther = old.hash !== node.hash && haveOtherKeys(old, node, this.#pairing.kinds.of(old));
    if (!isOther) this.#pairing.pair(old, node);
  }

  #byKey(group: Gap): void {
    if (!this.#hasFree(group)) return;
    const { before, after } = group;
    const isSame = before.length === 1 && after.length === 1 && before[0].hash === after[0].hash;
    const kind = isSame ? undefined : this.#pairing.kinds.of(before[0]);
    if (!kind?.isList) return this.#offer(before[0], after[0]);
    for (const pair of uniquePairs(before, after, (node) => keyOf(node, kind.key))) {
      this.#offer(...pair);
    }
  }

  /**
   * Follows changed nodes by values that no sibling has. If those lead away from the node with the
   * same key, the keys have probably been given out anew, and say nothing.
   */
  #byValues({ before, after }: Gap): void {
    const { side, likeness, kinds } = this.#pairing;
    const changed = {
      before: before.filter((old) => old.match.nodes[side]?.hash !== old.hash),
      after: after.filter((node) => node.match?.nodes[BASE]?.hash !== node.hash),
    };
    if (changed.before.length === 0 || changed.after.length === 0) return;
    if (before.length === 1 && after.length === 1) return;
    const [then, now] = [before, after].map((nodes) => new Set(nodes.map(({ hash }) => hash)));
    const hasKeyless = changed.after.some((node) =>
      !node.match && !node.id && keyOf(node, kinds.of(node).key) === undefined
    );
    const pool = hasKeyless ? { before, after } : changed;
    const keys = new Set(
      pool.after.flatMap((node) => this.#unsureKeyOf(node).map(({ hash }) => hash)),
    );
    for (const [old, node, isMutual] of likeness.favourites(pool.before, pool.after, keys)) {
      const taken = node.match?.nodes[BASE];
      if (taken === old || now.has(old.hash) || then.has(node.hash)) continue;
      if (isMutual && likeness.of(old, node) >= ALIKE) this.#offer(old, node);
      const isExplained = node.match === old.match || hasChildOf(old, node);
      if (isExplained || this.#unsureKeyOf(node).length === 0) continue;
      for (const one of [old, taken]) {
        if (!one || this.#isFree(one)) continue;
        one.match.doubts |= side;
        one.match.isRenumbered = true;
      }
    }
  }

  /** The values of a key that may pass from one item to another: a serial number, or a mere value. */
  #unsureKeyOf(node: Node): Value[] {
    const { key = [], keyRank } = this.#pairing.kinds.of(node);
    const values = node.id
      ? [node.id.value]
      : valuesOf(node, key).filter((one) => one !== undefined);
    const isUnsure = !node.id && keyRank === 0 || values.length === 1 && isSerial(values[0].text);
    return isUnsure && keyRank !== GIVEN ? values : [];
  }

  /** Nodes that look alike are told apart by their order. */
  #byOrder(): void {
    const [before, after] = [this.#old.children, this.#node.children];
    const sources = alignSequences<unknown>(
      before.map((old) => this.#isFree(old) ? old.hash : old.match),
      after.map((node) => node.match ?? node.hash),
    );
    sources.forEach((source, i) => source >= 0 && this.#offer(before[source], after[i]));
  }

  /** `isOnlyOne` says that the parent has just one child of this name, in both versions. */
  #byPlace({ before, after }: Gap, isOnlyOne: boolean): void {
    if (before.length !== after.length) return;
    const { likeness, kinds } = this.#pairing;
    before.forEach((old, i) => {
      const node = after[i];
      const share = likeness.of(old, node);
      // An element that only holds others leaves it to them whether they are the same.
      const isHolder = isOnlyOne && old.values.length + node.values.length === 0;
      if (share >= ALIKE || isHolder) this.#offer(old, node);
      if (node.match || haveOtherIds(old, node) || kinds.of(old).keyRank > 0) return;
      // A key that no name vouches for gives way to the other values.
      if (share > ALIKE || share === ALIKE && isOnlyOne) this.#pairing.pair(old, node);
    });
  }

  #gaps(): Gap[] {
    const [before, after] = [this.#old.children, this.#node.children];
    const sources = positionsIn(this.#old, this.#node);
    return stretchesBetween(onlyInOrder(sources), before.length).flatMap((
      { from, to, start, end },
    ) =>
      byTag({
        before: before.slice(from, to).filter((old) => this.#isFree(old)),
        after: after.slice(start, end).filter(({ match }) => !match),
      })
    );
  }
}

/** Pairs the children that are surely the same, and gives those left that stand in the same places. */
export function matchSiblings(pairing: Pairing, old: Node, node: Node): Gap[] {
  return new Siblings(pairing, old, node).match();
}
