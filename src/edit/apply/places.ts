import type { SourceNode } from "../../document/markup.ts";
import type { Slot } from "../../plan/slot.ts";
import { sourceSlot } from "../read/anchors.ts";
import type { Child, ElementMerge } from "./element_merge.ts";

// A point in the source is the number of a node, a little less for before it or more for after it.
const BEFORE = -0.25;
const AFTER = 0.25;

/** How far the placing of one field's children has come. */
class Progress {
  /** The nodes of its children that stay, and of those that are removed, the next one last. */
  readonly staying: number[] = [];
  readonly vacated: number[] = [];
  /** The point after its last node in the source, read or not. */
  last: number | undefined;
  /** The point after the child that it has come to. */
  end: number | undefined;

  /** Whether its next child can go to a point, and still be in order. */
  allows(point: number): boolean {
    return point >= (this.end ?? -Infinity) && point < (this.staying.at(-1) ?? Infinity);
  }

  /** In place of a removed child, or else beside the others, if there are any. */
  nextPoint(): number | undefined {
    const { vacated } = this;
    while (vacated.at(-1)! + AFTER <= this.end!) vacated.pop();
    if (vacated.length > 0 && this.allows(vacated.at(-1)!)) return vacated.pop()! + AFTER;
    return this.end ?? (this.staying.length > 0 ? this.staying.at(-1)! + BEFORE : this.last);
  }
}

/** Where the children go that do not stay: among those of their field, or after the field before. */
export class Places {
  /** By the node that they go before or after. */
  readonly before: Map<number, Child[]> = new Map();
  readonly after: Map<number, Child[]> = new Map();
  readonly atEnd: Child[] = [];
  readonly #fields = new Map<Slot | undefined, Progress>();
  readonly #isOneList: boolean;
  /** In one list, the first and the last node of each field that stays although it gave no value. */
  readonly #unread = new Map<Slot, [first: number, last: number]>();

  /** The children are in the order of the recording. With `isOneList`, they all keep that order. */
  constructor(
    element: ElementMerge,
    nodes: readonly SourceNode[],
    removed: ReadonlySet<number>,
    children: readonly Child[],
    isOneList: boolean,
  ) {
    this.#isOneList = isOneList;
    if (children.every(({ node }) => node >= 0)) return;
    this.#survey(element, nodes, removed, children);
    const first = children.find(({ node }) => node >= 0);
    let end = first ? first.node + BEFORE : nodes.length;
    // A later field's child may take the place of one that is removed, which lies before that.
    for (const { slot } of children) {
      end = Math.min(end, (this.#field(slot).vacated.at(-1) ?? Infinity) + AFTER);
    }
    let previous = first;
    // For each child, the point before the next one that stays, if `rest()` has kept that.
    let limit = Infinity;
    const limits = children.toReversed().map(({ node, slot }) =>
      limit = node < 0 ? limit : slot || element.isHooked ? Infinity : node + BEFORE
    );
    for (const child of children) {
      const field = this.#field(child.slot);
      const limit = limits.pop()!;
      if (child.node >= 0) end = field.staying.pop()! + AFTER;
      else {
        // What `rest()` has kept belongs to no field, and stands among them as the recording says.
        const isBesideRest = !element.isHooked && previous && !(child.slot && previous.slot);
        if (!isBesideRest || !field.allows(end)) end = field.nextPoint() ?? end;
        const inOrder = this.#amongUnread(child.slot, end);
        if (field.allows(inOrder)) end = inOrder;
        if (end > limit && field.allows(limit)) end = limit;
        this.#listAt(end).push(child);
      }
      field.end = end;
      previous = child;
    }
  }

  #survey(
    { source, content }: ElementMerge,
    nodes: readonly SourceNode[],
    removed: ReadonlySet<number>,
    children: readonly Child[],
  ): void {
    for (const { node, slot } of children.toReversed()) {
      if (node >= 0) this.#field(slot).staying.push(node);
    }
    const staying = this.#isOneList && new Set(children.map(({ node }) => node));
    for (let node = nodes.length; node-- > 0;) {
      const { element } = nodes[node];
      const slot = element < 0 ? undefined : sourceSlot(content, { file: source!.file, element });
      if (slot !== undefined) this.#field(slot).last ??= node + AFTER;
      if (removed.has(node)) this.#field(slot).vacated.push(node);
      else if (slot && staying && !staying.has(node)) {
        this.#unread.set(slot, [node, this.#unread.get(slot)?.[1] ?? node]);
      }
    }
  }

  /** The nearest point that keeps the fields' order, out of which a wildcard would take a child. */
  #amongUnread(slot: Slot | undefined, point: number): number {
    for (const [{ step }, [first, last]] of slot ? this.#unread : []) {
      if (step < slot!.step) point = Math.max(point, last + AFTER);
      if (step > slot!.step) point = Math.min(point, first + BEFORE);
    }
    return point;
  }

  #field(slot: Slot | undefined): Progress {
    if (this.#isOneList) slot = undefined;
    return this.#fields.get(slot) ?? this.#fields.set(slot, new Progress()).get(slot)!;
  }

  #listAt(point: number): Child[] {
    const node = Math.round(point);
    if (point === node) return this.atEnd;
    const lists = point < node ? this.before : this.after;
    return lists.get(node) ?? lists.set(node, []).get(node)!;
  }
}
