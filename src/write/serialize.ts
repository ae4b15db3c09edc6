import type { Choice } from "../model/choice.ts";
import { prepare } from "../model/prepare.ts";
import type { ModelRef } from "../model/types.ts";
import type { Emitter } from "../syntax/emitter.ts";
import type { XmlDocument } from "../tree/nodes.ts";
import { parseTree } from "../tree/parse.ts";
import { DraftLedger } from "./draft_ledger.ts";
import { FinalLedger } from "./final_ledger.ts";
import type { Ledger } from "./ledger.ts";
import type { SerializeOptions } from "./options.ts";
import { checkReferences, emitterFor } from "./passes.ts";
import { Walker } from "./walker.ts";

function writePass(emitter: Emitter, ledger: Ledger, root: Choice, value: unknown): string {
  const walker = new Walker(emitter, ledger, "refuse");
  try {
    walker.begin(root, value, undefined);
    walker.run(0, Infinity);
  } catch (error) {
    throw walker.explain(error);
  }
  checkReferences(ledger);
  const text = emitter.take();
  emitter.output.release();
  return text;
}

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
  value: NoInfer<T>,
  options: SerializeOptions = {},
): string {
  const root = prepare(model);
  const first = emitterFor(root, options);
  const draft = new DraftLedger(first, options.newId);
  const text = writePass(first, draft, root, value);
  if (!draft.nameTheRest()) return text;
  const second = emitterFor(root, options);
  return writePass(second, new FinalLedger(second, draft), root, value);
}

/** What `serialize` would write, as an untyped tree, which `@std/xml` can also take. */
export function toTree<T>(
  model: ModelRef<T>,
  value: NoInfer<T>,
  options: SerializeOptions = {},
): XmlDocument {
  const limits = { depth: Infinity, attributes: Infinity, size: Infinity };
  return parseTree(serialize(model, value, options), { limits });
}
