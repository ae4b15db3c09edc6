// A tree as it was loaded, which a save compares the edited one with.

import { nodesOf, type SourceNode, spellsText } from "../../document/markup.ts";
import type { SourceElement, SourceFile } from "../../document/source_file.ts";
import { unitsOf } from "../../document/splice/units.ts";
import { owners } from "../../tree/comments.ts";
import { isNode } from "../../tree/node_checks.ts";
import {
  type AnyNode,
  hasText,
  isCharacterData,
  type XmlElement,
  type XmlNode,
} from "../../tree/nodes.ts";

/** An element as it was loaded. */
export interface Original extends SourceElement {
  readonly name: string;
  readonly uri: string | undefined;
  readonly attributes: ReadonlyMap<string, string>;
  readonly children: readonly XmlNode[];
  /** What `contentOf` gave for each child. */
  readonly contents: readonly (string | undefined)[];
}

const NO_ATTRIBUTES: ReadonlyMap<string, string> = /* @__PURE__ */ new Map();

/** All that a node says, unless it is an element. */
export function contentOf(node: AnyNode): string | undefined {
  if (node.type === "element") return undefined;
  const instruction = node.type === "text" ? node.instruction : undefined;
  return instruction ? `${instruction.target} ${instruction.data}` : node.text;
}

/** White space is layout if there is no other text, and it breaks a line or there is none of it. */
export function isLaidOut(nodes: readonly XmlNode[]): boolean {
  const spaces = nodes.filter(isCharacterData).map(contentOf).join("");
  return !hasText(nodes) && (spaces === "" || spaces.includes("\n"));
}

function hasSameTag({ name, attributes }: XmlElement, original: Original): boolean {
  const names = Object.keys(attributes);
  return name.raw === original.name && name.uri === original.uri &&
    names.length === original.attributes.size &&
    names.every((key) => attributes[key] === (original.attributes.get(key) ?? NaN));
}

/** Whether the child at a position is the one that was there. An element may have changed inside. */
export function isSameChild(node: XmlNode, { children, contents }: Original, at: number): boolean {
  return node === children[at] && contentOf(node) === contents[at];
}

export function hasSameChildren({ children }: XmlElement, original: Original): boolean {
  return children.length === original.children.length &&
    children.every((node, at) => isSameChild(node, original, at));
}

/**
 * For each child that is no character data, its place among the nodes of the source; for the others
 * -1. There is no such table where an entity has brought markup.
 */
export function sourceNodesOf(
  { file, children }: Original,
  nodes: readonly SourceNode[],
): number[] | undefined {
  if (nodes.some(({ element }) => element >= 0 && file.index.isInEntity(element))) return undefined;
  const markup = nodes.flatMap(({ kind }, i) => kind === "text" || kind === "cdata" ? [] : i);
  let count = 0;
  const places = children.map((child) => isCharacterData(child) ? -1 : markup[count++]);
  return count === markup.length ? places : undefined;
}

export class Snapshot {
  readonly #originals = new Map<XmlElement, Original>();
  /** For each element that has comments: it and they, in order, each with its content. */
  readonly #units = new Map<XmlNode, (readonly [XmlNode, string | undefined])[]>();
  #parents: Map<XmlNode, Original> | undefined;

  constructor(file: SourceFile, root: XmlElement) {
    for (let element = 0, pending = [root]; pending.length > 0; element++) {
      const node = pending.pop()!;
      const { name: { raw: name, uri }, children } = node;
      const entries = Object.entries(node.attributes);
      const original: Original = {
        file,
        element,
        name,
        uri,
        attributes: entries.length === 0 ? NO_ATTRIBUTES : new Map(entries),
        children: children.slice(),
        contents: children.map(contentOf),
      };
      this.#originals.set(node, original);
      if (children.some(({ type }) => type === "comment")) this.#noteUnits(original);
      for (let i = children.length; i-- > 0;) {
        if (children[i].type === "element") pending.push(children[i] as XmlElement);
      }
    }
  }

  of(node: AnyNode): Original | undefined {
    return this.#originals.get(node as XmlElement);
  }

  /** An element among the comments that it was loaded with, or nothing if one has been edited. */
  unitOf(element: XmlNode): XmlNode[] {
    const unit = this.#units.get(element) ?? [];
    const isIntact = unit.every(([node, content]) => contentOf(node) === content);
    return isIntact ? unit.map(([node]) => node) : [];
  }

  /** The element that a node was loaded in. */
  parentOf(node: XmlNode): Original | undefined {
    if (this.#parents === undefined) {
      this.#parents = new Map();
      for (const original of this.#originals.values()) {
        for (const child of original.children) this.#parents.set(child, original);
      }
    }
    return this.#parents.get(node);
  }

  /**
   * The elements that differ from their source, in themselves or at any depth. `onFault` is given
   * what cannot be written, and the nearest element around it that has a source.
   */
  changedIn(
    root: XmlElement,
    onFault: (node: XmlNode, near: Original | undefined) => never,
  ): Set<XmlElement> {
    const changed = new Set<XmlElement>();
    /** A cycle has to pass through an element whose children are new. */
    const rearranged = new Set<XmlElement>();
    const stack: { element: XmlElement; next: number }[] = [];
    const enter = (node: XmlNode): void => {
      if (
        !isNode(node) || (node as AnyNode).type === "doctype" || rearranged.has(node as XmlElement)
      ) {
        onFault(node, this.of(stack.findLast(({ element }) => this.of(element))?.element!));
      }
      if (node.type !== "element") return;
      const original = this.of(node);
      if (!original || !hasSameChildren(node, original)) rearranged.add(node);
      if (rearranged.has(node) || !hasSameTag(node, original!)) changed.add(node);
      stack.push({ element: node, next: 0 });
    };
    enter(root);
    for (let top; (top = stack.at(-1));) {
      const { element } = top;
      if (top.next < element.children.length) enter(element.children[top.next++]);
      else {
        rearranged.delete(stack.pop()!.element);
        if (stack.length > 0 && changed.has(element)) changed.add(stack.at(-1)!.element);
      }
    }
    return changed;
  }

  /** Notes which of an element's comments belong to which of its children. */
  #noteUnits(original: Original): void {
    const { file, children, contents } = original;
    const nodes = nodesOf(original);
    if (!isLaidOut(children) || spellsText(file, nodes) || !sourceNodesOf(original, nodes)) return;
    // In such content, the tree and the source have the same nodes.
    let at = 0;
    for (const { node, start, end } of unitsOf(file, nodes, true).units) {
      const held: number[] = [];
      for (; nodes[at]?.start < end; at++) {
        if (nodes[at].start >= start && nodes[at].kind !== "text") held.push(at);
      }
      if (held.length === 1) continue;
      this.#units.set(children[node], held.map((i) => [children[i], contents[i]]));
      for (const i of held) if (i !== node) owners.set(children[i], children[node]);
    }
  }
}
