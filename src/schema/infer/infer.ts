import type { TypeSource } from "../source/description.ts";
import { printModule } from "../source/print.ts";
import { Catalog } from "./catalog.ts";
import { Fields } from "./fields.ts";
import { Kinds } from "./kinds.ts";
import type { Links } from "./links.ts";
import { entry } from "./grouping.ts";
import type { Samples } from "./sample.ts";

/** The prefix that the samples first give each namespace, in a value or else in a name. */
function prefixesIn(samples: Samples): Map<string, string> {
  const [inNames, inValues] = [new Map<string, string>(), new Map<string, string>()];
  for (const { tag, attributes, value } of samples.elements()) {
    entry(inNames, tag.namespace, () => tag.prefix);
    for (const { attribute, named, text } of [...attributes, ...value ? [value] : []]) {
      if (attribute) entry(inNames, attribute.namespace, () => attribute.prefix);
      if (named) {
        entry(inValues, named.namespace, () => text.slice(0, Math.max(0, text.indexOf(":"))));
      }
    }
  }
  return new Map([...inNames, ...inValues].filter(([, prefix]) => prefix !== ""));
}

function rootOf(samples: Samples, kinds: Kinds, catalog: Catalog): TypeSource {
  const root = catalog.typeOf(samples.documents.map(([root]) => root), () => "root");
  // Filling in one model may add others, which the loop then comes to.
  for (const [shape, model] of catalog.models) {
    model.fields = new Fields(shape, catalog, kinds).all();
    model.shared = kinds.shared.get(shape.kind);
  }
  return root;
}

/** The source of a module whose default export reads the samples, and writes them back. */
export function inferModule(samples: Samples, links: Links, doc: string): string {
  const kinds = new Kinds(samples, links);
  const draft = new Catalog(kinds, links, []);
  let root = rootOf(samples, kinds, draft);
  // A reference may have been typed before its target turned out to lie in untyped content.
  if (draft.untyped.size > 0) {
    root = rootOf(samples, kinds, new Catalog(kinds, links, draft.untyped));
  }
  return printModule({ doc, root, prefixes: prefixesIn(samples) });
}
