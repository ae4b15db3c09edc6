import type { PlanSet } from "../plan/plan_set.ts";
import { Emitter, type Repertoire } from "../syntax/print/emitter.ts";
import { keepWritingShapes } from "./idle_instances.ts";
import type { SerializeOptions } from "./options.ts";

/** An emitter that declares the caller's namespaces on the root, and then the model's others. */
export function emitterFor(
  root: PlanSet,
  options: SerializeOptions,
  encoding?: Repertoire,
): Emitter {
  keepWritingShapes();
  const emitter = new Emitter(options, true, encoding);
  const { rootNamespaces } = emitter;
  const given = rootNamespaces.map(([, uri]) => uri);
  for (const declaration of root.namespaces) {
    if (!given.includes(declaration[1])) rootNamespaces.push(declaration);
  }
  return emitter;
}
