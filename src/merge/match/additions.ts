// Finds what both sides have added to one parent, so that it counts once.

import { groupBy } from "../../syntax/grouping.ts";
import { BASE, haveSameValues, type Match, type Node, OURS, THEIRS } from "../version/node.ts";
import { keyOf } from "./keys.ts";
import type { Kinds } from "./kinds.ts";
import { alignSequences } from "./sequence.ts";
import { uniquePairs } from "./siblings.ts";

/** A doubtful pair may as well be two things. */
type Pair = (ours: Node, theirs: Node, isDoubtful: boolean) => void;

/** For each new child, the last sibling before it that all the versions have. */
function anchorsIn(parent: Node): Map<Node, unknown> {
  const anchors = new Map<Node, unknown>();
  let anchor: unknown;
  for (const child of parent.children) {
    const { match } = child;
    if (!match) anchors.set(child, anchor);
    else if (match.nodes.every((node) => node?.parent?.match === parent.match)) anchor = match;
  }
  return anchors;
}

/** Whether two new elements only group others, as `<dependencies>` does, and can hold those of both. */
function areOneContainer(ours: Node, theirs: Node, kinds: Kinds): boolean {
  return [ours, theirs].every((node) => !node.hasText && node.children.length > 0) &&
    !kinds.of(ours).mayRepeat &&
    haveSameValues(ours, theirs);
}

export function matchAdditions(parent: Match, kinds: Kinds, pair: Pair): void {
  const [ours, theirs] = [parent.nodes[OURS], parent.nodes[THEIRS]];
  if (![ours, theirs].every((side) => side?.children.some(({ match }) => !match))) return;
  const [ourAnchors, theirAnchors] = [anchorsIn(ours!), anchorsIn(theirs!)];
  const offer: Pair = (a, b, isDoubtful) => !a.match && !b.match && pair(a, b, isDoubtful);

  // Content that repeats, as a separator does, is one addition only within one run of additions.
  const theirRuns = groupBy(theirAnchors.keys(), (node) => theirAnchors.get(node));
  for (const [anchor, run] of groupBy(ourAnchors.keys(), (node) => ourAnchors.get(node))) {
    const other = theirRuns.get(anchor) ?? [];
    const sources = alignSequences(run.map(({ hash }) => hash), other.map(({ hash }) => hash));
    const count = sources.filter((source) => source >= 0).length;
    if (count < Math.min(run.length, other.length)) continue;
    sources.forEach((source, i) => source >= 0 && offer(run[source], other[i], false));
  }
  for (const [a, b] of uniquePairs(ours!.children, theirs!.children, ({ hash }) => hash)) {
    if (a.match || b.match) continue;
    const kind = kinds.of(a);
    const isKnown = !a.element || !!a.id || !kind.mayRepeat || keyOf(a, kind.key) !== undefined;
    offer(a, b, !isKnown && ourAnchors.get(a) !== theirAnchors.get(b));
  }
  const isInBase = new Set(parent.nodes[BASE]?.children.map(({ tag }) => tag));
  for (const [a, b] of uniquePairs(ours!.children, theirs!.children, ({ tag }) => tag)) {
    if (!a.match && !isInBase.has(a.tag) && areOneContainer(a, b, kinds)) offer(a, b, false);
  }
}
