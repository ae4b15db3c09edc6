// A hooked object is copied by its properties. Its hook then shows whether those were all its state.

import { ORIGIN_KEY } from "../../model/origin.ts";
import type { GraphNode } from "../edges.ts";
import type { GraphIndex } from "../graph_index.ts";
import { type HookResult, tryHook, withProperties } from "../hook_adapter.ts";
import { accessorsOf } from "../hooked_properties.ts";
import { errorAt } from "../places.ts";
import { named } from "./look_up.ts";

/** Those that no field declares, with the changes that the index has. */
export function hookedPropertiesOf(
  { changes }: GraphIndex,
  { object, plan }: GraphNode,
): [string, unknown][] {
  const changed = changes?.propertiesOf(object);
  return [...Object.keys(object), ...accessorsOf(object)]
    .filter((key) => !plan.fields.has(key) && key !== ORIGIN_KEY)
    .map((
      key,
    ): [string, unknown] => [key, changed?.has(key) ? changed.get(key) : Reflect.get(object, key)])
    // An arrow function is bound to the original, and the constructor has made the copy its own.
    .filter(([, value]) => typeof value !== "function");
}

/** Refuses a copy that writes anything else than its original, or that names an original object. */
export function checkHookedCopy(index: GraphIndex, node: GraphNode, copy: object): void {
  const run = (object: object) => tryHook(node, object, true);
  const changed = index.changes?.propertiesOf(node.object);
  const [original, copied] = [
    changed ? withProperties(node, changed, run) : run(node.object),
    run(copy),
  ];
  // Whether a hook's link to its own object is mentioned depends on what stands in for that.
  const others = (self: object, result: HookResult): object[] =>
    result.mentions.map(({ object }) => object).filter((object) => object !== self);
  const isEqual = copied !== undefined && copied.text === original?.text &&
    others(copy, copied).length === others(node.object, original).length &&
    others(copy, copied).every((object) => !index.targets.firstOf(object));
  if (isEqual) return;
  const message =
    `Cannot copy ${named(node)}: its hook writes what Graft cannot reach, such as a ` +
    "private field; give that a getter and a setter";
  throw errorAt(node, "hook", message);
}
