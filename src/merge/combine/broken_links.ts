// Finds the links that hold in a side, and that the other side's changes would break.

import { trim } from "../../syntax/characters.ts";
import { quote } from "../../syntax/display.ts";
import type { Comparison } from "../comparison.ts";
import { Mentions } from "../links/mentions.ts";
import { locate } from "../version/locations.ts";
import {
  allReferences,
  BASE,
  type Id,
  nameOf,
  type Node,
  otherSide,
  OURS,
  type Reference,
  type Side,
  THEIRS,
  type Value,
} from "../version/node.ts";
import { nodeWith, type Tree } from "./build.ts";
import { type Disputes, ORDER, PLACE, sidesOf, VALUES } from "./disputes.ts";
import { lineOf, type Wording } from "./wording.ts";

export class BrokenLinks {
  /** By side. */
  readonly #references: Reference[][] = [];
  readonly #disputes: Disputes;
  readonly #wording: Wording;
  readonly #reported = new Set<string>();
  /** The lists that have been disputed for the sake of a path. */
  readonly #lists = new Set<string>();
  /** The IDs of each element that has several. */
  readonly #moreIds = new Map<Node, Id[]>();

  constructor(comparison: Comparison, disputes: Disputes, wording: Wording) {
    this.#disputes = disputes;
    this.#wording = wording;
    const { versions, kinds, hasModel } = comparison;
    for (const side of [OURS, THEIRS] as const) {
      const likely = hasModel ? [] : new Mentions(versions, kinds, side).find();
      this.#references[side] = allReferences(versions[side]).concat(likely);
    }
    for (const id of versions.flatMap(({ ids }) => ids)) {
      const { holder } = id;
      if (id !== holder.id) this.#moreIds.set(holder, [...this.#moreIds.get(holder) ?? [], id]);
    }
  }

  /** Checks that each link's target is there. Whether a path leads to it shows only in the text. */
  check(tree: Tree): void {
    for (const side of [OURS, THEIRS] as const) {
      for (const reference of this.#references[side]) this.#check(tree, side, reference);
    }
  }

  #check(tree: Tree, side: Side, reference: Reference): void {
    const { value, target } = reference;
    const other = otherSide(side);
    const theirTarget = target?.match.nodes[other];
    const isUntouched = theirTarget?.hash === target?.hash && target &&
      tree.byMatch[target.match.number];
    if (!target || isUntouched || !nodeWith(tree, value)) return;
    const disputes = this.#disputes;
    const id = value.paths ? undefined : this.#idIn(reference);
    const isThere = !!(id ? nodeWith(tree, id) : tree.byMatch[target.match.number]);
    const isDoubted = target.match.doubts & other && theirTarget!.hash !== target.hash &&
      disputes.winner(target.match, VALUES, tree.view) !== side;
    if (isThere && !isDoubted || this.#hasToo(other, reference, id, isThere)) return;
    if (id) disputes.addValue(id);
    if (isDoubted) disputes.addWhole(target.match);
    this.#add("dangling-reference", side, reference, (what) => {
      const action = !theirTarget ? "removed" : isThere ? "may have replaced" : "changed the ID of";
      const at = theirTarget ?? target.match.nodes[BASE];
      return at
        ? `${nameOf(other)} ${action} ${what} at ${locate(at).path} (${lineOf(at)})`
        : `${what} (${lineOf(target)}) is part of another conflict`;
    });
  }

  /** For a path of the merged tree that does not lead to its target there. */
  addPath(tree: Tree, reference: Reference): void {
    const { value: { node }, target } = reference;
    if (!tree.byMatch[target!.match.number]) return;
    // Each side's paths are right among that side's namesakes of each step.
    for (const end of [node, target!]) {
      for (let step = end; step.parent; step = step.parent) this.#addNamesakes(step);
    }
    this.#add(
      "misdirected-path",
      node.match.nodes[OURS] === node ? OURS : THEIRS,
      reference,
      (what) =>
        `with the changes of both sides, it would no longer lead to ${what} at ${
          locate(target!).path
        } (${lineOf(target!)})`,
    );
  }

  #addNamesakes({ parent, tag }: Node): void {
    const token = `${parent!.match.number} ${tag.localName}`;
    if (this.#lists.size === this.#lists.add(token).size) return;
    const lists = sidesOf(parent!.match).map(({ children }) =>
      children.filter((child) => child.tag === tag).map(({ match }) => match)
    );
    const [a, b = a] = lists;
    if (a.length === b.length && a.every((match, i) => match === b[i])) return;
    this.#disputes.add(parent!.match, ORDER);
    for (const match of lists.flat()) this.#disputes.add(match, PLACE);
  }

  /** The value of the target that a reference spells. */
  #idIn({ target, id, key }: Reference): Value | undefined {
    if (key) return key;
    const more = this.#moreIds.get(target!)?.find(({ value }) => trim(value.text) === id);
    return (more ?? target!.id)?.value;
  }

  /** Whether a side has the same link, and so either the same fault or no doubt about the target. */
  #hasToo(
    side: Side,
    { value, id, target }: Reference,
    idValue: Value | undefined,
    isThere: boolean,
  ): boolean {
    const isMentionedIn = (version: number): boolean => {
      const same = value.node.match.nodes[version]?.value(value.name);
      return value.paths
        ? !!same?.paths?.some((path) => path.target?.match === target!.match)
        : same?.text === value.text || !!same?.text.split(/[\s#(),"']+/).includes(id);
    };
    const holder = (idValue?.node ?? target!).match.nodes[side];
    const hasTarget = idValue ? holder?.value(idValue.name)?.hash === idValue.hash : !!holder;
    return isMentionedIn(side) && (isThere ? isMentionedIn(BASE) : !hasTarget);
  }

  /** Disputes the change that brings a link, and that which takes its target away. */
  #add(
    code: "dangling-reference" | "misdirected-path",
    side: Side,
    { value, id, target }: Reference,
    reason: (target: string) => string,
  ): void {
    const disputes = this.#disputes;
    disputes.add(value.node.match, value.name);
    for (let node of [value.node, target!]) {
      for (; !node.match.nodes[otherSide(side)]; node = node.parent!) {
        disputes.add(node.match, PLACE);
      }
    }
    const token = `${value.node.match.number} ${value.name.localName} ${target!.match.number}`;
    if (this.#reported.size === this.#reported.add(token).size) return;
    disputes.report(() => {
      const values = value.node.match.nodes.map((node) => node?.value(value.name));
      const conflict = this.#wording.aboutValues(code, values, "");
      const message =
        `Cannot merge the link ${quote(id)} of ${this.#wording.nodeInContext(holderOf(value))} ` +
        `at ${conflict.path} (${lineOf(value)}): ${reason(this.#wording.node(target!))}`;
      return { ...conflict, message };
    });
  }
}

/** The nearest element with an ID around a link, which says more than the link's own element does. */
function holderOf({ node }: Value): Node {
  let holder: Node | undefined = node;
  while (holder && !holder.id) holder = holder.parent;
  return holder ?? node;
}
