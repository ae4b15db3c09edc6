import type { Choice } from "../model/choice.ts";
import { Emitter } from "../syntax/emitter.ts";
import { XmlError } from "../syntax/error.ts";
import type { Ledger } from "./ledger.ts";
import type { SerializeOptions } from "./options.ts";
import { keepWritingShapes } from "./shapes.ts";

/** An emitter that declares the caller's namespaces on the root, and then the model's others. */
export function emitterFor(root: Choice, options: SerializeOptions): Emitter {
  keepWritingShapes();
  const emitter = new Emitter(options, true);
  const { rootNamespaces } = emitter;
  const given = rootNamespaces.map(([, uri]) => uri);
  for (const declaration of root.namespaces) {
    if (!given.includes(declaration[1])) rootNamespaces.push(declaration);
  }
  return emitter;
}

export function checkReferences(ledger: Ledger): void {
  const issues = ledger.dangling();
  if (issues.length > 0) throw new XmlError(issues);
}
