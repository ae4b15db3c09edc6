import { prepare } from "../plan/prepare.ts";
import type { ModelRef } from "../model/types.ts";
import { tokenize } from "../syntax/input/input.ts";
import type { XmlInput } from "../syntax/options.ts";
import { isTree, rootOf, type XmlElement, type XmlTree } from "../tree/nodes.ts";
import { Origin } from "../tree/origin.ts";
import { markupOfNode } from "../tree/write.ts";
import { documentReader } from "./document.ts";
import type { DeserializeOptions } from "./options.ts";

/** A tree goes through text, so that it meets the same checks as any other input. */
function sourceOf(element: XmlElement): string {
  return markupOfNode(Origin.scopeOf(element)?.withAll(element) ?? element);
}

/**
 * Reads a document from text, bytes or a tree, and sets every link. Throws an `XmlError` that
 * holds all the issues found.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import * as x from "@graft/xml";
 *
 * const order = x.model("order", { count: x.attribute("count", x.integer()) });
 * assertEquals(x.deserialize(order, '<order count="3"/>'), { count: 3 });
 * ```
 */
export function deserialize<T>(
  model: ModelRef<T>,
  input: XmlInput | XmlTree,
  options: DeserializeOptions = {},
): T {
  const root = prepare(model);
  const tokens = tokenize(isTree(input) ? sourceOf(rootOf(input)) : input, options);
  tokens.hasLines = !isTree(input);
  return documentReader(tokens, root, options)() as T;
}
