import type { InputOf } from "../../model/input.ts";
import { rememberedIds } from "../../model/identity.ts";
import type { ModelRef } from "../../model/types.ts";
import { prepare } from "../../plan/prepare.ts";
import { INVERSE, PARENT, WRAPPER } from "../../plan/slot.ts";
import { groupBy } from "../../syntax/grouping.ts";
import type { GraphNode } from "../edges.ts";
import { GraphIndex } from "../graph_index.ts";
import { complete, lacks } from "./complete.ts";
import { Copier } from "./copier.ts";

/** An instance may have state that no copy would have, so it is completed in place if it can be. */
function staysItself({ object, plan: { Class, isHooked } }: GraphNode): boolean {
  return Class !== undefined && object instanceof Class && (isHooked || !Object.isFrozen(object));
}

/** Whether an object is as reading would give it. A frozen one could not take its links. */
function isWhole(node: GraphNode): boolean {
  const { object, plan } = node;
  const isFrozen = Object.isFrozen(object);
  if (plan.Class && !(object instanceof plan.Class) || plan.isFrozen && !isFrozen) return false;
  return plan.slots.every((slot) => {
    const { kind, key } = slot;
    if (kind === WRAPPER) return true;
    if (kind === PARENT) return !isFrozen;
    const property = slot.propertyOf(object);
    if (kind === INVERSE) return !isFrozen && property !== undefined;
    return !lacks(node, slot) &&
      (property === null || (object as Record<string, unknown>)[key] !== null);
  });
}

/**
 * The objects that are not whole, and all that contain or refer to one of these. The root is one in
 * any case, so that an input can serve twice.
 */
function nodesToMake({ nodes, links }: GraphIndex): Set<GraphNode> {
  const made = new Set<GraphNode>();
  const add = (node: GraphNode | undefined): unknown =>
    node && !staysItself(node) && made.add(node);
  for (const node of nodes) if (!node.outer || !isWhole(node)) add(node);
  const linksTo = groupBy(links, ({ to }) => to);
  for (const node of made) {
    add(node.outer);
    for (const { from } of linksTo.get(node) ?? []) add(from);
  }
  return made;
}

/**
 * Gives a whole object for an `Input`, as reading would: of its class, and with its lists, defaults,
 * parents and inverses. An instance, and an inner object that lacks nothing, such as one that was
 * loaded, stay themselves. No other part of the input is changed.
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
  const nodes = nodesToMake(index);
  const link = (objects: readonly object[]): void => complete(index, objects);
  const [made] = new Copier(index, { ids: true, origins: true }, { nodes, link }).copies;
  // Its fields alone may not tell it from an object of a related model.
  const [{ plan }] = index.roots;
  if (plan.hasLookAlike) rememberedIds().open(made).plan = plan;
  return made as T;
}
