// Builds the merged tree that one side would have if it won every dispute.

import type { Tag } from "../../discover/sample.ts";
import { indentAt } from "../../document/style.ts";
import { quote } from "../../syntax/display.ts";
import type { Comparison } from "../comparison.ts";
import {
  areSameNodes,
  COMMENT,
  type Match,
  Node,
  nodesIn,
  OURS,
  type Side,
  TAIL,
  TEXT,
  THEIRS,
  type Value,
  valuesByName,
} from "../version/node.ts";
import { type Disputes, ORDER, PLACE, sidesOf, VALUES } from "./disputes.ts";
import { mergeOrder, mergeOrderSurely } from "./order.ts";
import { hasMoved } from "./structure.ts";
import { lineOf, type Three, type Wording } from "./wording.ts";

/** A merged document. Each node has the source of ours, unless only theirs has it under that name. */
export interface Tree {
  /** The side that has its way in it. */
  readonly view: Side;
  /** In document order, without those inside a copy. */
  readonly nodes: readonly Node[];
  /** By the numbers of their matches. */
  readonly byMatch: readonly (Node | undefined)[];
}

/** Whether no side has changed a merged node, so that it has the very children that ours has. */
export function isCopy({ children, match }: Node): boolean {
  return children.length > 0 && children === match.nodes[OURS]?.children;
}

function matchesIn(node: Node | undefined): Match[] {
  return node?.children.map(({ match }) => match) ?? [];
}

function clingsTo(child: Match): "previous" | "next" | undefined {
  const [{ tag, version, start }] = sidesOf(child);
  if (tag !== COMMENT) return undefined;
  return indentAt(version.file.text, start) === undefined ? "previous" : "next";
}

export class TreeBuilder {
  readonly #view: Side;
  readonly #disputes: Disputes;
  readonly #wording: Wording;

  constructor(view: Side, disputes: Disputes, wording: Wording) {
    this.#view = view;
    this.#disputes = disputes;
    this.#wording = wording;
  }

  /** It may find more disputes, and is then to be called again. */
  build({ matches, hasPaths, hasModel }: Comparison): Tree {
    // Paths and a model's rules must be checked also where no side has changed anything.
    const sharesCopies = !hasPaths && !hasModel;
    const nodes: Node[] = [];
    const byMatch = new Array<Node | undefined>(matches.length).fill(undefined);
    for (const pending = [this.#node(matches[0])]; pending.length > 0;) {
      const node = pending.pop()!;
      nodes.push(byMatch[node.match.number] = node);
      const [base, ours, theirs] = node.match.nodes;
      if (sharesCopies && ours && ours.hash === base?.hash && ours.hash === theirs?.hash) {
        node.children = ours.children;
        for (const inner of nodesIn(ours)) byMatch[inner.match.number] ??= inner;
        continue;
      }
      const children = this.#children(node.match);
      if (children.length > 0) node.adopt(children.map((child) => this.#node(child)));
      for (let i = children.length; i-- > 0;) pending.push(node.children[i]);
    }
    for (const match of matches) if (!byMatch[match.number]) this.#checkLost(match, byMatch);
    return { view: this.#view, nodes, byMatch };
  }

  /** The version of a node whose parent it gets, unless it is left out. */
  #placeOf(match: Match): Node | undefined {
    const [base, ours, theirs] = match.nodes;
    const winner = this.#disputes.winner(match, PLACE, this.#view);
    if (winner) return match.nodes[winner];
    if (!base) return ours ?? theirs;
    if (ours && theirs) return hasMoved(base, ours) ? ours : theirs;
    // What was removed with its parent comes back with it.
    return base.parent!.match.nodes[ours ? THEIRS : OURS] ? undefined : ours ?? theirs;
  }

  /** A node that the winning side has may have been put inside itself, or into one that is left out. */
  #checkLost(match: Match, byMatch: Tree["byMatch"]): void {
    const [, ours, theirs] = match.nodes;
    const disputes = this.#disputes;
    const winner = disputes.winner(match, PLACE, this.#view);
    if (winner ? !match.nodes[winner] : !ours || !theirs || !hasMoved(ours, theirs)) return;
    const isCycle = !winner && this.#placeOf(this.#placeOf(match)!.parent!.match);
    disputes.add(match, PLACE);
    if (isCycle) {
      const reason = "one side moved it into an element that the other side moved or removed";
      disputes.report(() => this.#wording.aboutBoth("different-moves", match, reason));
    }
    let around = match.nodes[disputes.winner(match, PLACE, this.#view)!]!.parent!;
    for (; !byMatch[around.match.number]; around = around.parent!) {
      const isAstray = this.#placeOf(around.match)?.parent?.match !== around.parent!.match;
      if (isAstray) disputes.add(around.match, PLACE);
    }
  }

  #children(parent: Match): Match[] {
    const [base, ours, theirs] = parent.nodes;
    if (!ours?.children.length && !theirs?.children.length) return [];
    const isMember = (child: Match): boolean => this.#placeOf(child)?.parent?.match === parent;
    if (!ours || !theirs || areSameNodes(ours.children, theirs.children)) {
      return matchesIn(ours ?? theirs).filter(isMember);
    }
    const disputes = this.#disputes;
    const lists = { ours: matchesIn(ours), theirs: matchesIn(theirs), isMember, clingsTo };
    const winner = disputes.winner(parent, ORDER, this.#view);
    if (winner) {
      // With the loser's list as the base, all that is left of it are the winner's removals.
      const [won, lost] = winner === OURS ? [lists.ours, lists.theirs] : [lists.theirs, lists.ours];
      const isWon = new Set(won);
      const base = lost.filter((child) => isWon.has(child));
      return mergeOrder({ ...lists, base, ours: won, theirs: lost }).children;
    }
    const { children, moved, isSure } = mergeOrderSurely({ ...lists, base: matchesIn(base) });
    if (!isSure && disputes.add(parent, ORDER)) {
      const reason = "the sides put its children in different orders";
      disputes.report(() => this.#wording.aboutBoth("different-moves", parent, reason));
    }
    for (const child of moved) {
      const [a, b] = sidesOf(child);
      if (!b || !hasMoved(a, b) || !disputes.add(child, PLACE)) continue;
      const reason = "the sides moved it to different places";
      disputes.report(() => this.#wording.aboutBoth("different-moves", child, reason));
    }
    return children;
  }

  #node(match: Match): Node {
    const [base, ours, theirs] = match.nodes;
    const winner = this.#disputes.winner(match, VALUES, this.#view);
    const isRenamed = ours?.tag !== theirs?.tag &&
      (winner ? winner === THEIRS : ours?.tag === base?.tag);
    const source = isRenamed && theirs || ours || theirs!;
    const node = new Node(source.tag, source.version, source.element);
    node.match = match;
    node.start = source.start;
    node.end = source.end;
    const isOneSided = !ours || !theirs;
    node.values = isOneSided || ours.hash === theirs.hash && ours.exactHash === theirs.exactHash
      ? source.values
      : this.#values(match);
    node.tail = isOneSided
      ? source.tail
      : (ours.tail || theirs.tail) && this.#pick(match, TAIL, match.nodes.map((one) => one?.tail));
    return node;
  }

  #values(match: Match): Value[] {
    const values = [...valuesByName(match.nodes)].flatMap(([name, three]) =>
      this.#pick(match, name, three) ?? []
    );
    return values.sort((a, b) => +(a.name === TEXT) - +(b.name === TEXT));
  }

  #pick(match: Match, name: Tag, values: Three<Value>): Value | undefined {
    const [base, ours, theirs] = values;
    const winner = this.#disputes.winner(match, name, this.#view);
    if (winner) return values[winner];
    // Where only theirs has had to spell a path anew, its spelling is the one that may be right.
    if (ours?.hash === theirs?.hash) {
      return ours?.exactHash === base?.exactHash && ours?.paths ? theirs : ours;
    }
    if (ours?.hash === base?.hash) return theirs;
    if (theirs?.hash === base?.hash) return ours;
    this.#disputes.add(match, name);
    this.#disputes.report(() => {
      const [a, b] = ([OURS, THEIRS] as const).map((side) =>
        `${values[side] ? quote(values[side].text) : "none"} (${
          lineOf(values[side] ?? match.nodes[side]!)
        })`
      );
      const message = `Cannot merge ${
        this.#wording.value(ours ?? theirs!)
      }: ours has ${a}, and theirs has ${b}`;
      const remark = ours?.text === theirs?.text ? ", which mean different things there" : "";
      return this.#wording.aboutValues("different-values", values, message + remark);
    });
    return this.#pick(match, name, values);
  }
}

/** The merged node that has this value, if one does. */
export function nodeWith({ byMatch }: Tree, { node, name, hash }: Value): Node | undefined {
  const merged = byMatch[node.match.number];
  return merged?.value(name)?.hash === hash ? merged : undefined;
}
