// Says what a conflict is about, and where that is in each version.

import { quote } from "../../syntax/display.ts";
import type { Comparison } from "../comparison.ts";
import type { Conflict, ConflictCode } from "../types.ts";
import { isAttribute, locate, locateValue, markupOf } from "../version/locations.ts";
import {
  BASE,
  DOCUMENT,
  ENTRY,
  type Match,
  type Node,
  OURS,
  THEIRS,
  type Value,
} from "../version/node.ts";

/** A node or a value in each version that has it, by side. */
export type Three<T> = readonly (T | undefined)[];

/** Such as `ours`. */
export function sideOf({ version }: Node): string {
  return version.file.name!;
}

/** Such as `line 7 of ours`. */
export function lineOf(part: Node | Value): string {
  const [{ line }, node] = "node" in part ? [locateValue(part), part.node] : [locate(part), part];
  return `line ${line} of ${sideOf(node)}`;
}

export class Wording {
  readonly #comparison: Comparison;

  constructor(comparison: Comparison) {
    this.#comparison = comparison;
  }

  /** Such as `the person "Ann"`. */
  node(node: Node): string {
    const label = this.#comparison.labelOf(node);
    const { tag } = node;
    if (tag === ENTRY) return `the entry ${quote(label ?? "")}`;
    if (tag === DOCUMENT || !node.element) return `the ${tag.localName.slice(1)}`;
    return label ? `the ${tag.localName} ${quote(label)}` : `the element ${quote(tag.localName)}`;
  }

  /** The same, with the nearest thing around it that has a label, if it has none. */
  nodeInContext(node: Node): string {
    let named: Node | undefined = node;
    while (named && !this.#comparison.labelOf(named)) named = named.parent;
    return this.node(node) + (named && named !== node ? ` in ${this.node(named)}` : "");
  }

  value(value: Value): string {
    const { name, node } = value;
    const what = isAttribute(value) ? `the attribute ${quote(name.localName)}` : "the text";
    return `${what} ${node.tail === value ? "after" : "of"} ${this.nodeInContext(node)}`;
  }

  aboutNodes(code: ConflictCode, nodes: Three<Node>, message: string): Conflict {
    const [base, ours, theirs] = Array.from(
      { length: 3 },
      (_, i) => nodes[i] && markupOf(nodes[i]),
    );
    const { path } = locate(nodes[OURS] ?? nodes[THEIRS] ?? nodes[BASE]!);
    return { code, message, path, base, ours, theirs };
  }

  aboutValues(code: ConflictCode, values: Three<Value>, message: string): Conflict {
    const [base, ours, theirs] = Array.from({ length: 3 }, (_, i) => values[i]?.text);
    const { path } = locateValue(values[OURS] ?? values[THEIRS] ?? values[BASE]!);
    return { code, message, path, base, ours, theirs };
  }

  /** For something that both sides have, and `reason` says what they did to it. */
  aboutBoth(code: ConflictCode, { nodes }: Match, reason: string): Conflict {
    const [ours, theirs] = [nodes[OURS]!, nodes[THEIRS]!];
    const message = `Cannot merge ${this.nodeInContext(ours)}: ${reason} ` +
      `(${lineOf(ours)}, ${lineOf(theirs)})`;
    return this.aboutNodes(code, nodes, message);
  }
}
