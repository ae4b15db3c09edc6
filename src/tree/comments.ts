// The comments that belong to an element, and so are moved and removed with it.

import { type AnyNode, isBlank, type XmlNode } from "./nodes.ts";

/** The element that each such comment belongs to. `loadTree` and `insert` say so. */
export const owners: WeakMap<AnyNode, AnyNode> = /* @__PURE__ */ new WeakMap();

/** Each detached element that had comments, among those comments, until it is put somewhere. */
export const detached: WeakMap<AnyNode, readonly XmlNode[]> = /* @__PURE__ */ new WeakMap();

/** The stretch of a list that a node takes up with its comments. */
export function extentAt(siblings: readonly AnyNode[], at: number): [start: number, end: number] {
  const reach = (step: number): number => {
    let last = at;
    for (let i = at + step; siblings[at].type === "element" && siblings[i]; i += step) {
      if (owners.get(siblings[i]) === siblings[at]) last = i;
      else if (!isBlank(siblings[i])) break;
    }
    return last;
  };
  return [reach(-1), reach(1) + 1];
}

/** A node that is being put somewhere, with the comments that were detached with it. */
export function withComments(node: XmlNode): readonly XmlNode[] {
  const nodes = detached.get(node) ?? [node];
  detached.delete(node);
  return nodes;
}
