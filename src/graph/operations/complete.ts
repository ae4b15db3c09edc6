// Joins the objects that `make` leaves as they are to those that it has made.

import { setInverses } from "../../features/inverse/inverse.ts";
import type { Linker } from "../../identity/linker.ts";
import { nearest } from "../../identity/nearest.ts";
import { rememberedIds } from "../../model/identity.ts";
import { CONSTANT, PARENT, type Slot, WRAPPER } from "../../plan/slot.ts";
import { Changes } from "../changes.ts";
import { type Edge, type GraphNode, mapEdges } from "../edges.ts";
import type { GraphIndex } from "../graph_index.ts";

type Properties = Record<string, unknown>;

function fillingFor(object: object, slot: Slot): unknown {
  return slot.kind === CONSTANT ? slot.parts.content : slot.valueIn(object);
}

/** Whether reading sets a field that is missing. It asks for no default, which may be new each time. */
function isFilled(slot: Slot): boolean {
  if (slot.kind === CONSTANT) return true;
  if (slot.kind === WRAPPER || slot.kind >= PARENT) return false;
  return slot.fallback ? slot.isList || !slot.spellsUndefined : slot.valueIn({}) !== undefined;
}

/** Whether a field is unset, though reading would set it. What `recover` left unset stays so. */
export function lacks({ object }: GraphNode, slot: Slot): boolean {
  return isFilled(slot) && slot.propertyOf(object) === undefined &&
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

/** `objects` has, by the numbers of the nodes, each one's new object or else its own. */
export function complete(index: GraphIndex, objects: readonly object[]): void {
  const changes = new Changes("give one that is not");
  for (const node of index.nodes) {
    if (objects[node.number] === node.object) completeInPlace(node, objects, changes);
  }
  changes.commit();
  const { nodes, targets } = index;
  const forEachObject: Linker["forEachObject"] = (_, visit) =>
    nodes.forEach(({ number, plan }) => visit(objects[number] as Properties, plan));
  // An object that stays itself keeps the sources that lie outside the input.
  setInverses([{ forEachObject }], (object, slot) => {
    const had = targets.firstOf(object) && slot.valueIn(object) as object[] | undefined;
    return had?.filter((source) => !targets.firstOf(source)) ?? [];
  });
}
