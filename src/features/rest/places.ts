// Decides which field's item each kept node belongs with.

import { OWN_TEXT, type Slot } from "../../plan/slot.ts";
import { isBlank, isRemark, type XmlNode } from "../../tree/nodes.ts";

/** A point in an element's content: after `count` items, or characters, of a field. */
export interface Point {
  readonly slot: Slot;
  readonly count: number;
}

/** The kept nodes between two children that went to fields. */
export interface Run {
  readonly nodes: XmlNode[];
  readonly previous: Point | undefined;
  next?: Point;
}

/** A place before its field has a name. */
export interface Anchor {
  readonly slot?: Slot;
  readonly item?: number;
  readonly isAfter?: boolean;
}

function breaksLine(node: XmlNode): boolean {
  return isBlank(node) && (node as { text: string }).text.includes("\n");
}

/**
 * The anchor of each node of a run. A comment that ends an item's line stays after that item, and
 * any other before the next one. An element stays among the items of its list, or else after the
 * field before it. `total` is how many items that field has. If a wildcard's field, `home`, lies
 * between the run's neighbours, an element stays there, so that new children go on their own side.
 */
export function anchorsOf({ nodes, previous, next }: Run, total: number, home?: Slot): Anchor[] {
  const beforeNext: Anchor | undefined = next && { slot: next.slot, item: next.count };
  const afterItem: Anchor | undefined = previous &&
    (previous.slot.kind === OWN_TEXT
      ? { slot: previous.slot, item: previous.count }
      : { slot: previous.slot, item: previous.count - 1, isAfter: true });
  const isAtHome = home && nodes.some(({ type }) => type === "element") &&
    (previous?.slot.step ?? -1) < home.step && home.step < (next?.slot.step ?? Infinity);
  const usual = isAtHome
    ? { slot: home }
    : previous === undefined
    ? {}
    : previous.slot === next?.slot
    ? beforeNext!
    : previous.count < total
    ? afterItem!
    : { slot: previous.slot };
  const firstRemark = nodes.findLastIndex((node) => !isBlank(node) && !isRemark(node)) + 1;
  const comment = isBlank(nodes[0]) && !breaksLine(nodes[0]) ? 1 : 0;
  const endsLine = previous !== undefined && previous.slot.kind !== OWN_TEXT &&
    nodes[comment]?.type === "comment" && breaksLine(nodes[comment + 1]);
  return nodes.map((_, i) =>
    endsLine && i <= comment ? afterItem! : i >= firstRemark && beforeNext || usual
  );
}
