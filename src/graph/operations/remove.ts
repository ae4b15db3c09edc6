import type { ModelRef } from "../../model/types.ts";
import { prepare } from "../../plan/prepare.ts";
import type { GraphNode } from "../edges.ts";
import { GraphIndex } from "../graph_index.ts";
import { errorAt } from "../places.ts";
import { Edit } from "./edit.ts";
import { named, nodesOf } from "./look_up.ts";
import { Removal } from "./removal.ts";
import type { RemoveOptions, RemoveResult } from "./types.ts";

export function refuseRoot(node: GraphNode, action: string): void {
  if (node.outer !== undefined) return;
  throw errorAt(node, "missing-value", `Cannot ${action} ${named(node)}: it is the root`);
}

export function planRemoval(index: GraphIndex, objects: unknown, { cascade }: RemoveOptions): Edit {
  const nodes = nodesOf(index, "remove", objects)
    .flatMap(({ object }) => index.targets.nodesOf(object));
  for (const node of nodes) refuseRoot(node, "remove");
  return new Edit(new Removal(index, nodes, { action: "remove", cascade }));
}

/**
 * Takes one object or several out of a graph, in place, with what they contain and every link into
 * them. An object that is only a part of such a link goes too. Throws an `XmlError` that lists any
 * others that cannot do without them, and has then changed nothing.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import * as x from "@graft/xml";
 *
 * const user = x.model("user", { id: x.attribute("id", x.id()) });
 * const team = x.model("team", {
 *   lead: x.attribute("lead", x.ref(user)).optional(),
 *   users: x.elements(user),
 * });
 *
 * const value = x.deserialize(team, '<team lead="a"><user id="a"/><user id="b"/></team>');
 * const { unlinked } = x.remove(team, value, value.users[0]);
 * assertEquals(unlinked.map(({ path }) => path), ["/lead"]);
 * assertEquals(value, { users: [{ id: "b" }] });
 * ```
 */
export function remove<T>(
  model: ModelRef<T>,
  root: NoInfer<T>,
  objects: object | Iterable<object>,
  options: RemoveOptions = {},
): RemoveResult {
  return planRemoval(new GraphIndex(prepare(model), [root]), objects, options).apply(options);
}
