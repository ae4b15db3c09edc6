// Finds the nodes that are one thing in the base and in each side.

import { trim } from "../../syntax/characters.ts";
import { groupBy } from "../../syntax/grouping.ts";
import {
  BASE,
  type Match,
  type Node,
  OURS,
  type Side,
  THEIRS,
  type Version,
} from "../version/node.ts";
import { matchAdditions } from "./additions.ts";
import type { Kinds } from "./kinds.ts";
import { Likeness } from "./likeness.ts";
import {
  type Gap,
  hasChildOf,
  haveOtherIds,
  haveOtherKeys,
  matchSiblings,
  type Pairing,
  uniquePairs,
} from "./siblings.ts";

/** The elements whose ID holds in the whole document, by scope. */
function withIds({ ids }: Version): Map<string, Node[]> {
  const firsts = ids.filter((id) => id === id.holder.id && !id.startsAfresh);
  return groupBy(firsts.map(({ holder }) => holder), ({ id }) => id!.scope);
}

/** Matches one side with the base. */
class SideMatcher implements Pairing {
  readonly side: Side;
  readonly kinds: Kinds;
  readonly likeness: Likeness;
  /** Nodes whose children have not been matched yet. */
  readonly #pending: Node[] = [];

  constructor(side: Side, kinds: Kinds, likeness: Likeness) {
    this.side = side;
    this.kinds = kinds;
    this.likeness = likeness;
  }

  pair(old: Node, node: Node, isDoubtful: boolean = old.tag !== node.tag): void {
    (node.match = old.match).nodes[this.side] = node;
    if (isDoubtful) old.match.doubts |= this.side;
    if (node.children.length > 0) this.#pending.push(node);
  }

  /** Matches all below the pairs so far. It notes the parents that changed, and gives their gaps. */
  descend(changed: Set<Match>): Gap[] {
    const gaps: Gap[] = [];
    for (let node; (node = this.#pending.pop());) {
      const old = node.match.nodes[BASE]!;
      if (old.hash === node.hash) {
        node.children.forEach((child, i) => this.pairIfFree(old.children[i], child));
        continue;
      }
      changed.add(node.match);
      for (const gap of matchSiblings(this, old, node)) gaps.push(gap);
    }
    return gaps;
  }

  pairIfFree(old: Node, node: Node): void {
    if (!node.match && !old.match.nodes[this.side]) this.pair(old, node);
  }

  /**
   * Follows elements without IDs into other parents, by their whole content. One that was only wrapped
   * or unwrapped is surely the same. An item of a list that turns up elsewhere probably is.
   */
  followMoves(base: Version, version: Version): void {
    const gone = base.elements.filter(({ match }) => !match.nodes[this.side]);
    const added = gone.length > 0 ? version.elements.filter(({ match }) => !match) : [];
    const isPaired = ({ match }: Node): boolean => !!match?.nodes[BASE] && !!match.nodes[this.side];
    const pairs = uniquePairs(gone, added, ({ hash }) => hash).map(([old, node]) => {
      const [from, to] = [old.parent!, node.parent!];
      const isWrapped = isPaired(from) !== isPaired(to) &&
        (isPaired(from) ? to.parent?.match === from.match : from.parent?.match === to.match);
      const isItem = isPaired(from) && isPaired(to) && this.kinds.of(old).mayRepeat;
      return { old, node, isWrapped, isItem };
    });
    for (const { old, node, isWrapped, isItem } of pairs) {
      const saysMuch = old.values.length + old.children.length > 0;
      if (saysMuch && (isWrapped || isItem)) this.pair(old, node, !isWrapped);
    }
  }

  /** What is left in a gap has been changed or replaced. A diff shows the first, and a merge doubts it. */
  fill({ before, after }: Gap, isReplacedTwice: (old: Node) => boolean): void {
    const added = after.filter(({ match }) => !match);
    // What both sides have put here is the first guess for what it replaces, unless both have more.
    let shared = after.filter(({ match }) => match && !match.nodes[BASE]).length;
    const gone = before.filter((old) =>
      !old.match.nodes[this.side] && (isReplacedTwice(old) || shared-- <= 0)
    );
    const kind = this.kinds.of(before[0]);
    gone.slice(0, added.length).forEach((old, i) => {
      const node = added[i];
      const isOther = haveOtherIds(old, node) ||
        kind.keyRank >= 1 && haveOtherKeys(old, node, kind);
      if (!isOther) return this.pair(old, node, true);
      // Children with IDs that are still there show that only the key is new.
      if (this.likeness.differInOne(old, node)) this.pair(old, node, !hasChildOf(old, node));
    });
    const rest = added.filter(({ match }) => !match);
    gone.filter((old) => !old.match.nodes[this.side] && isReplacedTwice(old))
      .slice(0, rest.length).forEach((old, i) => this.pair(old, rest[i], true));
  }
}

/** Gives every node of the versions its match, and gives all the matches. */
export function matchVersions(versions: readonly Version[], kinds: Kinds): Match[] {
  const matches: Match[] = [];
  const begin = (node: Node, side: number): void => {
    node.match = {
      number: matches.length,
      nodes: [undefined, undefined, undefined],
      doubts: 0,
      isRenumbered: false,
    };
    node.match.nodes[side] = node;
    matches.push(node.match);
  };
  const [base] = versions;
  for (const node of base.nodes) begin(node, BASE);
  const [baseIds, likeness] = [withIds(base), new Likeness()];
  const sides = ([OURS, THEIRS] as const).slice(0, versions.length - 1)
    .map((side) => new SideMatcher(side, kinds, likeness));
  for (const matcher of sides) {
    const version = versions[matcher.side];
    for (const node of version.nodes) node.match = undefined!;
    matcher.pair(base.nodes[0], version.nodes[0]);
    for (const [scope, after] of withIds(version)) {
      const pairs = uniquePairs(baseIds.get(scope) ?? [], after, ({ id }) => trim(id!.value.text));
      for (const [old, node] of pairs) matcher.pairIfFree(old, node);
    }
    matcher.pairIfFree(base.elements[0], version.elements[0]);
  }

  // Each round matches what is sure, and then what is doubtful, whose children the next one takes.
  for (let isFirst = true;; isFirst = false) {
    const changed = new Set<Match>();
    const gaps = sides.map((matcher) => matcher.descend(changed));
    if (changed.size === 0) break;
    for (const parent of changed) {
      matchAdditions(parent, kinds, (ours, theirs, isDoubtful) => {
        begin(ours, OURS);
        (theirs.match = ours.match).nodes[THEIRS] = theirs;
        if (isDoubtful) ours.match.doubts = OURS | THEIRS;
        changed.add(ours.match);
      });
    }
    for (const matcher of isFirst ? sides : []) matcher.followMoves(base, versions[matcher.side]);
    const replaced = sides.map(({ side }, i) =>
      new Set(
        gaps[i].flatMap(({ before, after }) =>
          after.some(({ match }) => !match) ? before.filter(({ match }) => !match.nodes[side]) : []
        ),
      )
    );
    const isReplacedTwice = (old: Node): boolean => replaced[0].has(old) && !!replaced[1]?.has(old);
    sides.forEach((matcher, i) => gaps[i].forEach((gap) => matcher.fill(gap, isReplacedTwice)));
  }
  for (const { side } of sides) {
    for (const node of versions[side].nodes) if (!node.match) begin(node, side);
  }
  return matches;
}
