// An entity is an object that exists in its own right, and so is never removed as a part of a link.

import { rememberedId } from "../../identity/id_assigner.ts";
import { holdsId } from "../../identity/own_id.ts";
import { originOf } from "../../model/origin.ts";
import type { Plan } from "../../plan/plan.ts";
import { prepareTarget } from "../../plan/prepare.ts";
import { referencesOf } from "../containers.ts";
import { type GraphNode, linkPartsOf } from "../edges.ts";
import type { GraphIndex } from "../graph_index.ts";

/** Whether a declared object has an ID, or will be given one. */
function hasId({ object, plan }: GraphNode): boolean {
  if (plan.id === undefined) return false;
  if (holdsId(object, plan)) return true;
  const id = rememberedId(object, plan);
  // The copy of an object that was read without an ID needs none either.
  return id === undefined ? !plan.id.isOptional || originOf(object) === undefined : id !== null;
}

/** Tells the objects that have an ID, or that links can reach without one. */
export function entityTest(index: GraphIndex): (node: GraphNode) => boolean {
  const byPath = new Set<Plan>(
    index.roots[0].planSet.contained.flatMap(referencesOf).map(linkPartsOf)
      .flatMap(({ byPath, target }) => byPath ? prepareTarget(target).family : []),
  );
  const isTarget = new Uint8Array(index.nodes.length);
  for (const { kind, to } of index.links) if (to && kind !== "place") isTarget[to.number] = 1;
  return (node) =>
    isTarget[node.number] === 1 || node.plan.shared !== undefined || byPath.has(node.plan) ||
    (node.plan.isHooked ? index.hooked.get(node)!.entry !== undefined : hasId(node));
}
