// Parents and inverses, which follow from where the objects stand and what they refer to.

import { inverseLists, objectsIn, targetsIn } from "../features/inverse/inverse.ts";
import { nearest } from "../identity/nearest.ts";
import type { Slot } from "../plan/slot.ts";
import type { Changes } from "./changes.ts";
import type { GraphNode } from "./edges.ts";
import type { GraphIndex } from "./graph_index.ts";

/** Whether two values hold the same objects, in lists of the same shape. */
function isSame(a: unknown, b: unknown): boolean {
  return a === b ||
    Array.isArray(a) && Array.isArray(b) && a.length === b.length &&
      a.every((item, i) => isSame(item, b[i]));
}

/**
 * Adds the changes that put parents and inverses right, given the others. `keeps` says whether an
 * object with no parent in the graph keeps the one that it has.
 */
export function derive(
  { nodes, links, targets }: Pick<GraphIndex, "nodes" | "links" | "targets">,
  changes: Changes,
  keeps: (parent: unknown) => boolean,
): void {
  // An object may stand in several places. The first is its home.
  const homes = nodes.filter((node) => targets.isFirst(node));
  for (const node of homes) {
    for (const slot of node.plan.parents) {
      const [parent, had] = [
        nearest(node.outer, slot.planSet!)?.object,
        slot.propertyOf(node.object),
      ];
      if (had !== parent && (parent !== undefined || !keeps(had))) {
        changes.set(node, slot.key, parent);
      }
    }
  }
  const holders = homes.filter(({ plan }) => plan.inverses.length > 0);
  if (holders.length === 0) return;
  const copies = new Map<unknown, object>();
  for (const { object, to } of links) if (to && to.object !== object) copies.set(object, to.object);
  const lists = inverseLists(
    (_, visit) =>
      homes.forEach(({ object, plan }) => visit(object as Record<string, unknown>, plan)),
    (source, plan, key) => {
      const change = changes.of(source)?.get(key);
      const found = change
        ? objectsIn(plan.isHooked ? changes.propertiesOf(source)!.get(key) : change.value)
        : targetsIn(source, plan, key);
      return copies.size === 0 ? found : Array.from(found, (one) => copies.get(one) ?? one);
    },
  );
  for (const node of holders) {
    setInverses(node, changes, (slot) => lists.get(slot)!.get(node.object)!);
  }
}

/** Adds a change for each of an object's inverse fields that does not hold these sources. */
export function setInverses(
  node: GraphNode,
  changes: Changes,
  sourcesFor: (slot: Slot) => unknown[],
): void {
  for (const slot of node.plan.inverses) {
    const sources = sourcesFor(slot);
    const isRight = slot.propertyOf(node.object) !== undefined &&
      isSame(sources, slot.valueIn(node.object));
    if (!isRight) changes.set(node, slot.key, sources, slot.conversion);
  }
}
