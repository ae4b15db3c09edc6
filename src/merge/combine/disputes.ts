// What the two sides disagree on. A document is built for each side, which has its way in all of
// these, and the lines in which the two documents differ get the markers.

import type { Tag } from "../../discover/sample.ts";
import { entry } from "../../syntax/grouping.ts";
import type { Conflict } from "../types.ts";
import {
  BASE,
  type Match,
  type Node,
  nodesIn,
  OURS,
  type Side,
  TAIL,
  TEXT,
  THEIRS,
  type Value,
} from "../version/node.ts";

/** Whether a node is there, and in which parent. */
export const PLACE = "place";
/** The order of its children. */
export const ORDER = "order";
/** Its name and all its values. */
export const VALUES = "values";

/** What is disputed about a node: one of the above, or the value of this name. */
export type Aspect = typeof PLACE | typeof ORDER | typeof VALUES | Tag;

export class Disputes {
  readonly conflicts: Conflict[] = [];
  /** The side that wins the disputes that are opened from now on. Without one, they are conflicts. */
  preferred: Side | undefined;
  /** Whether any dispute has no winner. */
  isUnsettled = false;
  /** Counts the changes to the verdicts. */
  revision = 0;
  readonly #verdicts = new Map<Match, Map<Aspect, Side | undefined>>();

  constructor(preferred: Side | undefined) {
    this.preferred = preferred;
  }

  /** The side that decides something in the document for `view`, if that is disputed. */
  winner(match: Match, aspect: Aspect, view: Side): Side | undefined {
    const verdicts = this.#verdicts.get(match);
    if (verdicts === undefined) return undefined;
    if (verdicts.has(aspect)) return verdicts.get(aspect) ?? view;
    return typeof aspect === "string" ? undefined : this.winner(match, VALUES, view);
  }

  /** Gives whether that is new. A conflict replaces a preference, but never the reverse. */
  add(match: Match, aspect: Aspect): boolean {
    const verdicts = entry(this.#verdicts, match, () => new Map());
    const isSettled = verdicts.get(aspect) !== undefined;
    if (verdicts.has(aspect) && !(isSettled && this.preferred === undefined)) return false;
    verdicts.set(aspect, this.preferred);
    this.isUnsettled ||= this.preferred === undefined;
    this.revision++;
    return true;
  }

  /** Disputes a value, and the element that it is in, which may be all that one side lacks. */
  addValue({ node, name }: Value): void {
    this.add(node.match, name);
    this.add(node.match, PLACE);
  }

  /** Disputes which children a node has, in what order, and the text among them. */
  addContent(match: Match): void {
    this.add(match, ORDER);
    this.add(match, TEXT);
    for (const child of sidesOf(match).flatMap(({ children }) => children)) {
      this.add(child.match, PLACE);
      this.add(child.match, TAIL);
    }
  }

  /** Disputes a node and all that either side has in it, or its whole list if that has new keys. */
  addWhole(whole: Match): void {
    const top = whole.isRenumbered ? whole.nodes[BASE]!.parent!.match : whole;
    if (!this.add(top, VALUES)) return;
    for (const { match } of sidesOf(top).flatMap(nodesIn)) {
      for (const aspect of [PLACE, ORDER, VALUES] as const) this.add(match, aspect);
    }
  }

  report(conflict: () => Conflict): void {
    if (this.preferred === undefined) this.conflicts.push(conflict());
  }
}

/** The nodes that the sides have. */
export function sidesOf({ nodes }: Match): Node[] {
  return [nodes[OURS], nodes[THEIRS]].filter((node) => node !== undefined);
}
