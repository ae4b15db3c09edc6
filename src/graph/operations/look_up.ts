// From the objects that a caller names to their nodes, and from nodes and links to what it is told.

import { rememberedId } from "../../identity/id_assigner.ts";
import { ownId } from "../../identity/own_id.ts";
import { describe, quote } from "../../syntax/display.ts";
import type { Edge, GraphLink, GraphNode } from "../edges.ts";
import type { GraphIndex } from "../graph_index.ts";
import { errorAt, pointerTo, PropertyLocator } from "../places.ts";
import type { Referrer, Visit } from "./types.ts";

/** The names of the files of `loadAll`, by the numbers of their roots. */
export type FileNames = readonly (string | undefined)[];

/** Finds the nodes of objects, or of the copies that links to them mean. */
export function finderFor(
  { targets, links }: GraphIndex,
): (object: object) => GraphNode | undefined {
  let byLink: Map<object, GraphNode | undefined> | undefined;
  return (object) =>
    targets.find(object) ??
      (byLink ??= new Map(links.map((link) => [link.object, link.to]))).get(object);
}

/** The nodes of one object or several. Refuses one that the graph does not contain. */
export function nodesOf(index: GraphIndex, action: string, objects: unknown): GraphNode[] {
  const find = finderFor(index);
  const isOne = Object(objects) !== objects || !(Symbol.iterator in (objects as object)) ||
    index.targets.find(objects as object);
  return Array.from(isOne ? [objects] : objects as Iterable<unknown>, (object) => {
    if (Object(object) !== object) {
      throw new TypeError(`Cannot ${action} ${describe(object)}: expected an object of the graph`);
    }
    const node = find(object as object);
    if (node !== undefined) return node;
    const message = `Cannot ${action} ${describe(object)}: the graph does not contain it`;
    throw errorAt(index.roots[0], "dangling-reference", message);
  });
}

/** For messages, such as `the person "ann"`. */
export function named(node: GraphNode): string {
  const { object, plan } = node;
  const locator = new PropertyLocator();
  locator.at = node;
  const id = ownId(object, plan, locator) ?? rememberedId(object, plan);
  return `the ${plan.name}${id ? ` ${quote(id)}` : ""}`;
}

export function visitOf(node: GraphNode): Visit {
  const { object, plan, outer, property } = node;
  const key = property && (property.key ?? "");
  return { object, model: plan.spec, parent: outer?.object, key, path: pointerTo(node) };
}

/** Whether a link is written as one. The further place of an object that is not shared is not. */
export function isReference({ kind, to }: GraphLink): boolean {
  return kind !== "place" || to === undefined || to.plan.shared !== undefined;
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
  const contained = finderFor(index)(target)?.object;
  const leadsThere = (link: GraphLink): boolean =>
    (link.to ? link.to.object === contained : link.object === target) && isReference(link);
  return asReferrers(index.links.filter(leadsThere), names);
}
