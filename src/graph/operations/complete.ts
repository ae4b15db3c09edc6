// Joins the objects that `make` leaves as they are to those that it has made.

import { inverseLists } from "../../features/inverse/inverse.ts";
import { nearest } from "../../identity/nearest.ts";
import { setLink } from "../../identity/set_link.ts";
import { rememberedIds } from "../../model/identity.ts";
import { CONSTANT, PARENT, type Slot, WRAPPER } from "../../plan/slot.ts";
import { Changes } from "../changes.ts";
import { type Edge, type GraphNode, mapEdges } from "../edges.ts";
import type { GraphIndex } from "../graph_index.ts";

type Properties = Record<string, unknown>;

function fillingFor(object: object, slot: Slot): unknown {
  return slot.kind === CONSTANT ? slot.parts.content : slot.valueIn(object);
}

/** Whether a field is unset, though reading would set it. What `recover` left unset stays so. */
export function lacks({ object }: GraphNode, slot: Slot): boolean {
  return (slot.kind === CONSTANT || slot.kind < PARENT && slot.kind !== WRAPPER) &&
    slot.propertyOf(object) === undefined && fillingFor(object, slot) !== undefined &&
    !rememberedIds().find(object)?.isIncomplete;
}

function completeInPlace(node: GraphNode, objects: readonly object[], changes: Changes): void {
  const { object, plan } = node;
  const objectAt = (edge: Edge): object => edge.to ? objects[edge.to.number] : edge.object;
  for (const slot of plan.slots) {
    if (!lacks(node, slot)) continue;
    changes.set(
      node,
      slot.key,
      node.propertyFor(slot)?.value ?? fillingFor(object, slot),
      slot.conversion,
    );
  }
  for (const property of node.properties) {
    const isStale = property.edges.some((edge) => objectAt(edge) !== edge.object);
    if (isStale && property.key !== undefined) {
      changes.setEdges(property, mapEdges(property, objectAt));
    }
  }
  for (const slot of plan.parents) {
    const parent = nearest(node.outer, slot.planSet!);
    // A shared object gains a place, and does not leave the one that it has.
    const hasHome = plan.shared && slot.propertyOf(object) !== undefined;
    if (parent && !hasHome) changes.set(node, slot.key, objects[parent.number]);
  }
}

/** An object that stays itself keeps the sources that lie outside the input. */
function setInverses({ nodes, targets }: GraphIndex, objects: readonly object[]): void {
  const lists = inverseLists((_, visit) =>
    nodes.forEach(({ number, plan }) => visit(objects[number] as Properties, plan))
  );
  for (const { number, object, plan } of nodes) {
    for (const slot of plan.inverses) {
      const own = objects[number];
      const had = own === object ? slot.valueIn(object) as object[] | undefined ?? [] : [];
      const sources = [
        ...had.filter((one) => !targets.firstOf(one)),
        ...lists.get(slot)!.get(own)!,
      ];
      setLink(
        own as Properties,
        slot.key,
        slot.conversion ? slot.conversion.read(sources) : sources,
      );
    }
  }
}

/** `objects` has, by the numbers of the nodes, each one's new object or else its own. */
export function complete(index: GraphIndex, objects: readonly object[]): void {
  const changes = new Changes("give one that is not");
  for (const node of index.nodes) {
    if (objects[node.number] === node.object) completeInPlace(node, objects, changes);
  }
  changes.commit();
  setInverses(index, objects);
}
