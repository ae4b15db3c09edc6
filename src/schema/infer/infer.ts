import { printModule } from "../source/print.ts";
import { Catalog } from "./catalog.ts";
import { Fields } from "./fields.ts";
import { Kinds } from "./kinds.ts";
import type { Links } from "./links.ts";
import type { Samples } from "./sample.ts";

/** The prefix that the samples first give each namespace. A default namespace has none. */
function prefixesIn(samples: Samples): Map<string, string> {
  const prefixes = new Map<string, string>();
  for (const { tag, attributes } of samples.elements()) {
    const used = attributes.flatMap((
      { attribute, named },
    ) => [attribute!, ...named ? [named] : []]);
    for (const { namespace, prefix } of [tag, ...used]) {
      if (!prefixes.has(namespace)) prefixes.set(namespace, prefix);
    }
  }
  return new Map([...prefixes].filter(([, prefix]) => prefix !== ""));
}

/** The source of a module whose default export reads the samples, and writes them back. */
export function inferModule(samples: Samples, links: Links, doc: string): string {
  const kinds = new Kinds(samples, links);
  const catalog = new Catalog(kinds, links);
  const root = catalog.typeOf(samples.documents.map(([root]) => root), () => "root");
  // Filling in one model may add others, which the loop then comes to.
  for (const [shape, model] of catalog.models) {
    model.fields = new Fields(shape, catalog, kinds).all();
    model.shared = kinds.shared.get(shape.kind);
  }
  return printModule({ doc, root, prefixes: prefixesIn(samples) });
}
