// Lists what differs between two versions that have been matched.

import { itemsInOrder } from "../document/align.ts";
import { trim } from "../syntax/characters.ts";
import type { Comparison } from "./comparison.ts";
import type { Change } from "./types.ts";
import { isAttribute, locate, locateValue, type Location, markupOf } from "./version/locations.ts";
import {
  areSameNodes,
  BASE,
  type Node,
  OURS,
  positionsIn,
  TEXT,
  textsIn,
  type Value,
  valuesByName,
} from "./version/node.ts";

/** A change, with the node that it is about. */
export interface NodeChange {
  readonly change: Change;
  /** In the same version as the change's path. */
  readonly node: Node;
  /** The nearest node that has a label. */
  readonly subject: Node | undefined;
  /** The values of a `set`, before and after. */
  readonly values: readonly (Value | undefined)[];
}

class Changes {
  readonly all: NodeChange[] = [];
  readonly #comparison: Comparison;
  /** For each node that has been asked about, the nearest with an ID, and the nearest with a label. */
  readonly #nearest = new Map<Node | undefined, [Node | undefined, Node | undefined]>([
    [undefined, [undefined, undefined]],
  ]);

  constructor(comparison: Comparison) {
    this.#comparison = comparison;
    // A removal comes where it would stand in the later version, so the nodes are of both.
    const pending: [Node, isMoved: boolean][] = [[comparison.versions[OURS].nodes[0], false]];
    for (let next; (next = pending.pop());) {
      const [node, isMoved] = next;
      const [old, now] = node.match.nodes;
      if (!now) this.#add("remove", node, locate(node), { before: markupOf(node) });
      else if (isMoved) this.#add("move", node, locate(node), { from: locate(old!).path });
      else if (!old && node.parent!.match.nodes[BASE]) {
        this.#add("add", node, locate(node), { after: markupOf(node) });
      }
      if (!now || old?.exactHash === now.exactHash) continue;
      if (old) this.#compare(old, now);
      for (const child of this.#children(old, now).reverse()) pending.push(child);
    }
  }

  #children(old: Node | undefined, node: Node): [Node, boolean][] {
    const sources = positionsIn(old, node);
    const inPlace = itemsInOrder(sources);
    const children: [Node, boolean][] = [];
    let passed = 0;
    const passRemoved = (end: number, isAll: boolean): void => {
      for (; passed < end; passed++) {
        const child = old!.children[passed];
        if (!child.match.nodes[OURS]) children.push([child, false]);
        else if (!isAll) break;
      }
    };
    node.children.forEach((child, i) => {
      if (inPlace.has(i)) passRemoved(sources[i] + 1, true);
      else passRemoved(old?.children.length ?? 0, false);
      children.push([child, !inPlace.has(i) && !!child.match.nodes[BASE]]);
    });
    passRemoved(old?.children.length ?? 0, true);
    return children;
  }

  #compare(old: Node, node: Node): void {
    if (old.tag !== node.tag) {
      const [before, after] = [old, node].map(({ tag: { localName, namespace } }) =>
        old.tag.namespace === node.tag.namespace
          ? `<${localName}>`
          : `<${localName} xmlns="${namespace}">`
      );
      this.#add("set", node, locate(node), { before, after });
    }
    for (const [name, values] of valuesByName([old, node])) {
      if (name !== TEXT) this.#set(node, values);
    }
    const [had, has] = [textsIn(old), textsIn(node)];
    if (areSameNodes(old.children, node.children)) {
      return has.forEach((text, i) => this.#set(node, [had[i], text]));
    }
    const [before, after] = [had, has].map((texts) => texts.map((one) => one?.text ?? "").join(""));
    if (before !== after) this.#add("set", node, locate(node), { before, after });
  }

  #set(node: Node, values: readonly (Value | undefined)[]): void {
    const [old, value] = values;
    if (old?.exactHash === value?.exactHash) return;
    let location = value ? locateValue(value) : locate(node);
    const step = value ? undefined : /\/@[^/]+$/.exec(locateValue(old!).path)?.[0];
    if (step) location = { ...location, path: location.path + step };
    // An element without text has the empty text, but an attribute may be missing.
    const none = isAttribute(old ?? value!) ? undefined : "";
    this.#add(
      "set",
      node,
      location,
      { before: old?.text ?? none, after: value?.text ?? none },
      values,
    );
  }

  #add(
    kind: Change["kind"],
    node: Node,
    location: Location,
    details: Partial<Change>,
    values: NodeChange["values"] = [],
  ): void {
    const [withId, subject] = this.#nearestTo(node);
    const id = withId && trim(withId.id!.value.text);
    const label = subject && this.#comparison.labelOf(subject);
    const given = Object.entries({ id, label, ...details }).filter(([, text]) =>
      text !== undefined
    );
    this.all.push({
      change: { kind, ...location, ...Object.fromEntries(given) },
      node,
      subject,
      values,
    });
  }

  /** An ID says more than the key of a part, such as a link or an attribute, of the element that has it. */
  #nearestTo(node: Node): [Node | undefined, Node | undefined] {
    const chain: Node[] = [];
    let at: Node | undefined = node;
    for (; !this.#nearest.has(at); at = at!.parent) chain.push(at!);
    let [withId, subject] = this.#nearest.get(at)!;
    for (const inner of chain.reverse()) {
      if (inner.id) withId = subject = inner;
      else if (!withId?.parent?.element && this.#comparison.labelOf(inner)) subject = inner;
      this.#nearest.set(inner, [withId, subject]);
    }
    return [withId, subject];
  }
}

/** In the order of the later version. */
export function changesIn(comparison: Comparison): NodeChange[] {
  return new Changes(comparison).all;
}
