// From the objects that a caller names to their nodes, and from nodes and links to what it is told.

import { rememberedId, withId } from "../../identity/id_assigner.ts";
import { ownId } from "../../identity/own_id.ts";
import { describe } from "../../syntax/display.ts";
import type { Edge, GraphLink, GraphNode } from "../edges.ts";
import type { GraphIndex } from "../graph_index.ts";
import { errorAt, pointerTo, PropertyLocator } from "../places.ts";
import type { Referrer, Visit } from "./types.ts";

/** The names of the files of `loadAll`, by the numbers of their roots. */
export type FileNames = readonly (string | undefined)[];

/** The node of an object, or of the copy that links to it mean. */
function nodeOf(index: GraphIndex, object: object): GraphNode | undefined {
  return index.targets.find(object) ?? index.linkTo(object)?.to;
}

/** The nodes of one object or several. Refuses one that the graph does not contain. */
export function nodesOf(index: GraphIndex, action: string, objects: unknown): GraphNode[] {
  const isOne = Object(objects) !== objects || !(Symbol.iterator in (objects as object)) ||
    index.targets.find(objects as object);
  return Array.from(isOne ? [objects] : objects as Iterable<unknown>, (object) => {
    if (Object(object) !== object) {
      throw new TypeError(`Cannot ${action} ${describe(object)}: expected an object of the graph`);
    }
    const node = nodeOf(index, object as object);
    if (node !== undefined) return node;
    const message = `Cannot ${action} ${describe(object)}: the graph does not contain it`;
    throw errorAt(index.roots[0], "dangling-reference", message);
  });
}

/** A node as messages name it. */
export function named(node: GraphNode): string {
  const { object, plan } = node;
  const locator = new PropertyLocator();
  locator.at = node;
  return withId(plan.name, ownId(object, plan, locator) ?? rememberedId(object, plan));
}

export function visitOf(node: GraphNode): Visit {
  const { object, plan, outer, property } = node;
  const key = property && (property.key ?? "");
  return { object, model: plan.spec, parent: outer?.object, key, path: pointerTo(node) };
}

/** A hook may name one property's target as several models, which is still one reference. */
export function asReferrers(edges: readonly Edge[], names: FileNames = []): Referrer[] {
  const isRepeat = ({ property, item }: Edge, last: Edge | undefined): boolean =>
    !property!.slot && property === last?.property && item === last!.item;
  return edges.filter((edge, i) => !isRepeat(edge, edges[i - 1])).map((edge) => {
    const { holder, key = "" } = edge.property!;
    const file = names[holder.root];
    return { from: holder.object, key, path: pointerTo(edge), ...file !== undefined && { file } };
  });
}

export function referrersIn(index: GraphIndex, target: object, names?: FileNames): Referrer[] {
  if (Object(target) !== target) {
    throw new TypeError(`Cannot find the referrers of ${describe(target)}: expected an object`);
  }
  const contained = nodeOf(index, target)?.object;
  const leadsThere = (link: GraphLink): boolean =>
    (link.to ? link.to.object === contained : link.object === target) && link.isLink;
  return asReferrers(index.links.filter(leadsThere), names);
}
