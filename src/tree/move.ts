// Puts nodes beside others, and takes them out.

import { groupBy } from "../syntax/grouping.ts";
import { nodesIn, type XmlChild } from "./build.ts";
import { detached, extentAt, owners, withComments } from "./comments.ts";
import { type AnyNode, isRemark, withoutLayout, type XmlElement, type XmlNode } from "./nodes.ts";
import { checkNode, ONLY_REMARKS, showNode } from "./node_checks.ts";
import { ancestry, Parent } from "./parent.ts";

/** Where `insert` puts its content. */
export type XmlPlace =
  | { readonly before: XmlNode; readonly after?: undefined }
  | { readonly after: XmlNode; readonly before?: undefined };

type Side = "before" | "after";

/** Gives what is to stand in the place of a node and its comments. */
type Replacer = (node: XmlNode, unit: readonly XmlNode[]) => readonly XmlNode[];

/** A call can be given only so many. */
const MOST_ARGUMENTS = 1000;

function isRoot(node: XmlNode): boolean {
  const parent = Parent.of(node);
  return parent !== undefined && "root" in parent && parent.root === node;
}

function refuseLoose(node: XmlNode, action: string): never {
  throw new TypeError(
    `Cannot ${action} ${
      showNode(node)
    }: its parent is not known; if it is in a tree, get it with ` +
      "find or select",
  );
}

/** The list that should hold a node. */
function siblingsOf(node: XmlNode): XmlNode[] {
  const parent = Parent.of(node) ?? { children: [] };
  if (!("root" in parent)) return parent.children as XmlNode[];
  const { prolog = [], epilog = [] } = parent;
  return ((prolog as readonly AnyNode[]).includes(node) ? prolog : epilog) as XmlNode[];
}

/** The positions of nodes in each list that has any, in order. */
function positionsOf(
  nodes: readonly XmlNode[],
  onLoose: (node: XmlNode) => void,
): [siblings: XmlNode[], positions: number[]][] {
  return Array.from(groupBy(nodes, siblingsOf), ([siblings, group]) => {
    const wanted = new Set(group);
    const candidates = group.length === 1 ? [siblings.indexOf(group[0])] : [...siblings.keys()];
    const positions = candidates.filter((at) => wanted.delete(siblings[at]));
    wanted.forEach(onLoose);
    return [siblings, positions];
  });
}

/** Replaces nodes with one pass over each list, so that editing all of a long one stays linear. */
function replaceUnits(
  nodes: readonly XmlNode[],
  onLoose: (node: XmlNode) => void,
  replace: Replacer,
): void {
  for (const [siblings, positions] of positionsOf(nodes, onLoose)) {
    if (positions.length === 0) continue;
    const [from] = extentAt(siblings, positions[0]);
    let to = from;
    const replaced = positions.flatMap((at, n) => {
      const [first, last] = extentAt(siblings, at);
      const between = siblings.slice(to, first);
      const start = Math.max(first, to);
      to = Math.min(last, positions[n + 1] ?? last);
      return between.concat(replace(siblings[at], siblings.slice(start, to)));
    });
    if (replaced.length <= MOST_ARGUMENTS) siblings.splice(from, to - from, ...replaced);
    else {
      const rest = siblings.splice(from).slice(to - from);
      for (const node of replaced.concat(rest)) siblings.push(node);
    }
  }
}

function takeOut(node: XmlNode, unit: readonly XmlNode[]): XmlNode[] {
  for (const one of unit) Parent.set(one, undefined);
  if (unit.length > 1) detached.set(node, withoutLayout(unit));
  return [];
}

/** Takes nodes out of their parents, each with its comments. */
export function detachAll(nodes: readonly XmlNode[]): void {
  const root = nodes.find(isRoot);
  if (root) throw new TypeError(`Cannot detach ${showNode(root)}: a document needs its root`);
  replaceUnits(nodes, (node) => refuseLoose(node, "detach"), takeOut);
}

/**
 * Takes a node out of its parent, and gives it, for `append` or `insert`. In a tree from `loadTree`,
 * an element takes along the comments that belong to it.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { detach, find, loadTree } from "@graft/xml";
 *
 * const file = loadTree("<a>\n  <!-- Old -->\n  <b/>\n  <c/>\n</a>");
 * detach(find(file.value, "b")!);
 * assertEquals(file.save(), "<a>\n  <c/>\n</a>");
 * ```
 */
export function detach<Node extends XmlNode>(node: Node): Node {
  checkNode(node, "detach");
  detachAll([node]);
  return node;
}

/** Puts nodes that have no parent beside each of some others. */
export function insertBeside(
  neighbours: readonly XmlNode[],
  side: Side,
  nodesFor: (neighbour: XmlNode) => readonly XmlNode[],
): void {
  const arrivals = (neighbour: XmlNode): XmlNode[] => {
    const nodes = nodesFor(neighbour).flatMap(withComments);
    for (const node of nodes) Parent.set(node, Parent.of(neighbour));
    return nodes;
  };
  const onLoose = (node: XmlNode): never => refuseLoose(node, `insert ${side}`);
  replaceUnits(neighbours.filter((node) => !isRoot(node)), onLoose, (neighbour, unit) => {
    const nodes = arrivals(neighbour);
    if (side === "after") return [...unit, ...nodes];
    // A comment goes directly above its element. All else leaves the element its own comments.
    const areItsComments = neighbour.type === "element" &&
      nodes.every(({ type }) => type === "comment");
    if (!areItsComments) return [...nodes, ...unit];
    for (const node of nodes) owners.set(node, neighbour);
    const at = unit.indexOf(neighbour);
    return [...unit.slice(0, at), ...nodes, ...unit.slice(at)];
  });
  for (const root of neighbours.filter(isRoot)) {
    const document = Parent.of(root) as { prolog?: AnyNode[]; epilog?: AnyNode[] };
    const nodes = arrivals(root);
    if (side === "before") (document.prolog ??= []).push(...nodes);
    else (document.epilog ??= []).unshift(...nodes);
  }
}

/**
 * Puts content before or after a node. A node that is in a tree already is moved. Nothing comes
 * between an element and the comments that belong to it, except another comment.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { find, insert, loadTree } from "@graft/xml";
 *
 * const file = loadTree("<a>\n  <b/>\n</a>");
 * insert({ type: "comment", text: " New " }, { before: find(file.value, "b")! });
 * assertEquals(file.save(), "<a>\n  <!-- New -->\n  <b/>\n</a>");
 * ```
 */
export function insert(content: XmlChild, place: XmlPlace): void {
  const [side, ...others] = (["before", "after"] as const).filter((side) => place?.[side]);
  if (side === undefined || others.length > 0) {
    throw new TypeError("Cannot insert without a place: give one node, as { before } or { after }");
  }
  const [neighbour, nodes] = [place[side]!, nodesIn(content)];
  checkNode(neighbour, `insert ${side}`);
  if (!isRoot(neighbour) && !siblingsOf(neighbour).includes(neighbour)) {
    refuseLoose(neighbour, `insert ${side}`);
  }
  const around = ancestry(Parent.elementOf(neighbour));
  for (const node of nodes) {
    checkNode(node, "insert");
    const refuse = (reason: string): never => {
      const action = `insert ${showNode(node)} ${side} ${showNode(neighbour)}`;
      throw new TypeError(`Cannot ${action}: ${reason}`);
    };
    if (node === neighbour || owners.get(neighbour) === node) {
      refuse("it cannot be its own neighbour");
    }
    if (around.has(node as XmlElement)) refuse("it would be inside itself");
    if (around.size === 0 && !isRemark(node)) refuse(ONLY_REMARKS);
  }
  replaceUnits(nodes, () => {}, takeOut);
  insertBeside([neighbour], side, () => nodes);
}
