import type { ModelRef } from "../../model/types.ts";
import { prepare } from "../../plan/prepare.ts";
import type { GraphNode } from "../edges.ts";
import { GraphIndex } from "../graph_index.ts";
import { Copier } from "./copier.ts";
import { Edit } from "./edit.ts";
import { mayBeEmpty } from "./empty.ts";
import { entityTest } from "./entities.ts";
import { nodesOf } from "./look_up.ts";
import { Removal } from "./removal.ts";
import type { ExtractOptions } from "./types.ts";

/** How much of an object is wanted: itself with its required parts, or also all that it contains. */
const CONTAINER = 1;
const WHOLE = 2;

/** By their numbers, how much is wanted of each node. */
function wantedFor(
  { nodes }: GraphIndex,
  chosen: readonly GraphNode[],
  { follow }: ExtractOptions,
): Uint8Array {
  const wanted = new Uint8Array(nodes.length);
  const hasHome = new Uint8Array(nodes.length);
  // One that is reached through a place that holds it has no need of its other containers.
  const pending = chosen.map((
    node,
  ): [GraphNode, level: number, needsHome: boolean] => [node, WHOLE, true]);
  for (const [node, level, needsHome] of pending) {
    const { number, outer, object } = node;
    if (needsHome && outer && hasHome[number] === 0) pending.push([outer, CONTAINER, true]);
    hasHome[number] ||= +needsHome;
    const before = wanted[number];
    if (before >= level) continue;
    wanted[number] = level;
    for (const property of node.properties) {
      let isRequired: boolean | undefined;
      for (const edge of property.edges) {
        const { to: target, isPlace } = edge;
        if (target === undefined || !isPlace && before > 0) continue;
        if (
          isPlace && level < WHOLE && !(isRequired ??= !property.key || !mayBeEmpty(property))
        ) continue;
        if (isPlace && !target.plan.shared) pending.push([target, level, false]);
        else if (follow?.(target.object, object, property.key ?? "") ?? true) {
          pending.push([target, WHOLE, !isPlace]);
        }
      }
    }
  }
  return wanted;
}

export function planExtraction(index: GraphIndex, objects: unknown, options: ExtractOptions): Edit {
  const chosen = nodesOf(index, "extract", objects);
  const wanted = wantedFor(index, chosen, options);
  const isEntity = entityTest(index);
  const leftOut = index.nodes.filter((node) =>
    node.outer && !wanted[node.number] && isEntity(node)
  );
  const needed = new Set(chosen);
  for (const { outer } of needed) if (outer) needed.add(outer);
  const isNeeded = (node: GraphNode): boolean => needed.has(node);
  return new Edit(
    new Removal(index, leftOut, { action: "leave out", cascade: options.cascade, isNeeded }),
  );
}

/**
 * Gives a new graph that holds only these objects, their containers, and what they refer to, directly
 * or not. Other objects with IDs are left out, and all else stays. The new objects are copies that
 * keep their IDs, and the original graph is not changed.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import * as x from "@graft/xml";
 *
 * const role = x.model("role", { id: x.attribute("id", x.id()) });
 * const user = x.model("user", { role: x.attribute("role", x.ref(role)) });
 * const site = x.model("site", { user: x.element(user), roles: x.elements(role) });
 *
 * const value = x.deserialize(site, '<site><user role="b"/><role id="a"/><role id="b"/></site>');
 * assertEquals(x.extract(site, value, value.user).roles, [{ id: "b" }]);
 * ```
 */
export function extract<T>(
  model: ModelRef<T>,
  root: NoInfer<T>,
  objects: object | Iterable<object>,
  options: ExtractOptions = {},
): T {
  const edit = planExtraction(new GraphIndex(prepare(model), [root]), objects, options);
  return new Copier(edit.after(), { ids: true, origins: true }).copies[0] as T;
}
