// Works out which children of an element stay where the source has them, and where the others go.

import { itemsInOrder } from "../../document/align.ts";
import { isText, nodesOf, type SourceNode, spellsText } from "../../document/markup.ts";
import { refuseInEntity } from "../../document/source_file.ts";
import type { Arrangement } from "../../document/splice/element.ts";
import type { Stretch, TextEdit } from "../../document/splice/text.ts";
import { quote } from "../../syntax/display.ts";
import { entry } from "../../syntax/grouping.ts";
import { isBlank, isCharacterData, type XmlText } from "../../tree/nodes.ts";
import type { NodeEdit, TreeSplice } from "./node_edit.ts";
import { hasSameChildren, isLaidOut, isSameChild, sourceNodesOf } from "./snapshot.ts";

export class TreeArrangement implements Arrangement<NodeEdit> {
  readonly nodes: readonly SourceNode[];
  readonly kept: Map<number, NodeEdit> = new Map();
  readonly removed: Set<number> = new Set();
  readonly places: {
    before: Map<number, NodeEdit[]>;
    after: Map<number, NodeEdit[]>;
    atEnd: NodeEdit[];
  } = {
    before: new Map(),
    after: new Map(),
    atEnd: [],
  };
  readonly ownsComments = true;
  /** Whether white space in the element is data. */
  readonly hasText: boolean;
  /** Set if it is, and the children have changed. */
  readonly textEdit: TextEdit<NodeEdit> | undefined;
  readonly #element: TreeSplice;
  /** For each child, its place among those that were loaded, or -1 if it is new here or changed. */
  readonly #loadedAt: number[];

  constructor(element: TreeSplice) {
    const { node, original } = element;
    this.#element = element;
    this.nodes = original ? nodesOf(original) : [];
    const places = new Map(original?.children.map((child, at) => [child, at]));
    this.#loadedAt = node.children.map((child) => {
      const at = places.get(child);
      return at !== undefined && isSameChild(child, original!, at) ? at : -1;
    });
    this.hasText = !this.#isLaidOut();
    if (original && hasSameChildren(node, original)) this.#keepAll();
    else if (this.hasText) this.textEdit = this.#placeInText(this.#keepInOrder());
    else this.#placeInLayout(this.#keepInOrder());
  }

  leavesComments(child: NodeEdit): boolean {
    return !child.hasItsComments;
  }

  #isLaidOut(): boolean {
    const { node: { children }, original, parent, isVerbatim } = this.#element;
    if (isVerbatim || !isLaidOut(children)) return false;
    const mayHaveLayout = original
      ? isLaidOut(original.children) && !spellsText(original.file, this.nodes)
      : !parent?.hasText;
    if (!mayHaveLayout || children.some(({ type }) => type === "element")) return mayHaveLayout;
    // Without elements, white space is a value if it has been set, or if it was all the content.
    const spaces = this.#loadedAt.filter((_, i) => isCharacterData(children[i]));
    const wasEmptied = spaces.length === 0 && children.length > 0 && this.nodes.some(isText);
    const wasValue = spaces.length === children.length && this.nodes.every(isText);
    return !spaces.includes(-1) && !wasEmptied && !wasValue;
  }

  #keepAll(): void {
    const element = this.#element;
    const { file } = element;
    const children = element.node.children.filter(({ type }) => type === "element").values();
    this.nodes.forEach((node, at) => {
      if (node.element < 0) return;
      const edit = element.editFor(children.next().value!, false);
      if (file.index.isInEntity(node.element) && !edit.isUnchanged) refuseInEntity(edit.source!);
      this.kept.set(at, edit);
    });
  }

  /** Keeps as many children as are in their old order, and gives each one's node, or -1. */
  #keepInOrder(): number[] {
    const element = this.#element;
    const { node: { children, name }, original } = element;
    const sourceNodes = original ? sourceNodesOf(original, this.nodes) : [];
    if (sourceNodes === undefined) {
      element.refuse(
        `Cannot change the content of ${quote(name.raw)} in place: some of its markup comes from ` +
          "an entity; write the entity's text into the file in its stead",
      );
    }
    const nodes = this.#loadedAt.map((at) => sourceNodes![at] ?? -1);
    const staying = itemsInOrder(nodes);
    for (const i of staying) this.kept.set(nodes[i], element.editFor(children[i], false));
    for (const node of sourceNodes!) if (node >= 0 && !this.kept.has(node)) this.removed.add(node);
    return nodes.map((node, i) => staying.has(i) ? node : -1);
  }

  #placeInText(staying: readonly number[]): TextEdit<NodeEdit> {
    const element = this.#element;
    const newStretch = (): Stretch<NodeEdit> => ({ text: "", isCdata: false, arrivals: [] });
    const stretches = [newStretch()];
    element.node.children.forEach((child, i) => {
      const stretch = stretches.at(-1)!;
      const isNewCdata = child.type === "cdata" && this.#loadedAt[i] < 0;
      if (staying[i] >= 0) stretches.push(newStretch());
      else if (isCharacterData(child) && !isNewCdata) stretch.text += (child as XmlText).text;
      else {
        const offset = stretch.text.length;
        stretch.arrivals.push({ offset, child: element.editFor(child, true) });
      }
    });
    const pending = stretches.values();
    return { isBound: () => true, next: () => pending.next().value! };
  }

  /**
   * An arrival goes after the node before it. But if the source's white space lies between the two,
   * it goes before the node that follows that, and so on the same side of a blank line as in the tree.
   */
  #placeInLayout(staying: readonly number[]): void {
    const { before, after, atEnd } = this.places;
    const { children } = this.#element.node;
    const arrivals = this.#arrivals(staying);
    // In laid-out content, the loaded children and the source have the same nodes.
    let [passed, next] = [-1, 0];
    children.forEach((child, i) => {
      while (next < children.length && (next <= i || staying[next] < 0)) next++;
      const space = isBlank(child) ? this.#loadedAt[i] : -1;
      if (staying[i] >= 0) passed = staying[i];
      else if (space > passed && space < (staying[next] ?? Infinity)) passed = space;
      const edit = arrivals.get(i);
      if (edit === undefined) return;
      if (this.kept.has(passed)) return void entry(after, passed, () => []).push(edit);
      const node = this.nodes[passed + 1]?.kind === "text" ? passed + 2 : passed + 1;
      (node < this.nodes.length ? entry(before, node, () => []) : atEnd).push(edit);
    });
  }

  /** By position. A comment that is still beside its element is left out, and comes with that. */
  #arrivals(staying: readonly number[]): Map<number, NodeEdit> {
    const element = this.#element;
    const { children } = element.node;
    const positions = [...children.keys()].filter((i) => !isBlank(children[i]));
    const arrivals = new Map<number, NodeEdit>();
    for (let n = 0; n < positions.length; n++) {
      if (staying[positions[n]] >= 0) continue;
      const edit = element.editFor(children[positions[n]], true);
      arrivals.set(positions[n], edit);
      const unit = element.changes.snapshot.unitOf(edit.node);
      const first = n - unit.indexOf(edit.node);
      const held = unit.map((_, i) => positions[first + i]);
      edit.hasItsComments = unit.length > 1 &&
        held.every((at, i) => children[at] === unit[i] && staying[at] < 0);
      if (!edit.hasItsComments) continue;
      for (const at of held) if (at !== positions[n]) arrivals.delete(at);
      n = first + unit.length - 1;
    }
    return arrivals;
  }
}
