import { nearest } from "../../identity/nearest.ts";
import { setLink } from "../../identity/set_link.ts";
import type { InputOf } from "../../model/input.ts";
import type { ModelRef } from "../../model/types.ts";
import { prepare } from "../../plan/prepare.ts";
import { CONSTANT, INVERSE, PARENT, WRAPPER } from "../../plan/slot.ts";
import { groupBy } from "../../syntax/grouping.ts";
import type { GraphNode } from "../edges.ts";
import { GraphIndex } from "../graph_index.ts";
import { Copier } from "./copier.ts";

/** Whether an object is of its class, and has each property that reading would give it, or can be given it. */
function isWhole({ object, plan }: GraphNode): boolean {
  if (plan.Class && !(object instanceof plan.Class)) return false;
  return plan.slots.every((slot) => {
    if (slot.kind === PARENT) return !Object.isFrozen(object);
    if (slot.kind === WRAPPER || slot.propertyOf(object) !== undefined) return true;
    return (object as Record<string, unknown>)[slot.key] !== null && slot.kind !== CONSTANT &&
      slot.kind !== INVERSE && slot.valueIn(object) === undefined;
  });
}

/**
 * The objects that are not whole, and all that contain or refer to one of these. The root is one in
 * any case, so that an input can serve twice, unless hooks keep its state.
 */
function nodesToMake({ nodes, links }: GraphIndex): Set<GraphNode> {
  const made = new Set(
    nodes.filter((node) => !node.outer && !node.plan.isHooked || !isWhole(node)),
  );
  const linksTo = groupBy(links, ({ to }) => to);
  for (const node of made) {
    if (node.outer) made.add(node.outer);
    for (const { from } of linksTo.get(node) ?? []) made.add(from);
  }
  return made;
}

/**
 * Gives a whole object for an `Input`, as reading would: of its class, and with its lists, defaults,
 * parents and inverses. An object inside it that is whole already, such as one that was loaded, is
 * not copied, and only gets its new parent.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import * as x from "@graft/xml";
 *
 * const post = x.model("post", {
 *   title: x.attribute("title", x.string()),
 *   tags: x.elements("tag", x.string()),
 * });
 * const blog = x.model("blog", { posts: x.elements(post) });
 *
 * const file = x.load(blog, "<blog></blog>");
 * file.value.posts.push(x.make(post, { title: "Hello" }));
 * assertEquals(file.value.posts, [{ title: "Hello", tags: [] }]);
 * ```
 */
export function make<T>(model: ModelRef<T>, input: NoInfer<InputOf<T>>): T {
  const index = new GraphIndex(prepare(model), [input], { hasDefaults: true });
  const made = nodesToMake(index);
  const { copies } = new Copier(index, { ids: true, origins: true }, made);
  for (const node of index.nodes) {
    for (const slot of made.has(node) ? [] : node.plan.parents) {
      const parent = nearest(node.outer, slot.planSet!) as GraphNode | undefined;
      if (parent) setLink(copies[node.number], slot.key, copies[parent.number]);
    }
  }
  return copies[0] as T;
}
