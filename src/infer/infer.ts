// Turns sample documents and their links into the source of a module.

import type { ModuleSource, TypeSource } from "../codegen/description.ts";
import { printModule } from "../codegen/print.ts";
import type { Links } from "../discover/link.ts";
import type { Samples } from "../discover/sample.ts";
import { Catalog } from "./catalog.ts";
import { Fields } from "./fields.ts";
import { Kinds } from "./kinds.ts";
import { preferredPrefixes, prefixesForNames, valuePrefixes } from "./prefixes.ts";

function rootOf(samples: Samples, kinds: Kinds, catalog: Catalog): TypeSource {
  const root = catalog.typeOf(samples.documents.map(([root]) => root), () => "root");
  // Filling in one model may add others, which the loop then comes to.
  for (const [shape, model] of catalog.models) {
    model.fields = new Fields(shape, catalog, kinds).all();
    model.shared = kinds.shared.get(shape.kind)?.source;
    model.idScope = catalog.idScopeOf(shape);
  }
  return root;
}

/**
 * Describes a module whose default export reads the samples, and writes them back. With `isLoose`,
 * it takes from them which names there are, but not how often each occurs or what its values are.
 */
export function describeModule(samples: Samples, links: Links, isLoose = false): ModuleSource {
  const kinds = new Kinds(samples, links, isLoose);
  const preferred = preferredPrefixes(samples);
  const draft = new Catalog(kinds, links, [], []);
  let root = rootOf(samples, kinds, draft);
  const inValues = valuePrefixes(samples, links, draft.names, preferred);
  const { declared, conflicting } = inValues;
  // A reference may have been typed before its target turned out to lie in untyped content.
  if (draft.untyped.size > 0 || conflicting.length > 0) {
    root = rootOf(samples, kinds, new Catalog(kinds, links, draft.untyped, conflicting));
  }
  for (const model of root.type === "model" ? [root] : root.members) model.namespaces = declared;
  return { root, prefixes: prefixesForNames(preferred, inValues) };
}

/** The source of that module. */
export function inferModule(samples: Samples, links: Links, doc: string, isLoose = false): string {
  return printModule({ doc, ...describeModule(samples, links, isLoose) });
}
