import type { InputOf } from "../model/input.ts";
import type { ModelRef } from "../model/types.ts";
import { prepare } from "../plan/prepare.ts";
import type { XmlDocument } from "../tree/nodes.ts";
import { parseTree } from "../tree/parse.ts";
import type { SerializeOptions } from "./options.ts";
import { writeDocument } from "./passes.ts";

/**
 * Writes an object graph as a document, with a stable ID for each object that needs one. It never
 * changes the objects. Throws an `XmlError` for a value that cannot be written.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import * as x from "@graft/xml";
 *
 * const note = x.model("note", { text: x.text(x.string()) });
 * assertEquals(x.serialize(note, { text: "R&D" }, { declaration: false }), "<note>R&amp;D</note>");
 * ```
 */
export function serialize<T>(
  model: ModelRef<T>,
  value: NoInfer<InputOf<T>>,
  options: SerializeOptions = {},
): string {
  return writeDocument(prepare(model), value, options).takeLast();
}

/** What `serialize` would write, as an untyped tree, which `@std/xml` can also take. */
export function toTree<T>(
  model: ModelRef<T>,
  value: NoInfer<InputOf<T>>,
  options: SerializeOptions = {},
): XmlDocument {
  const limits = { depth: Infinity, attributes: Infinity, size: Infinity };
  return parseTree(serialize(model, value, options), { limits });
}
