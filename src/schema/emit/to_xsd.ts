import { prepare } from "../../model/prepare.ts";
import type { ModelRef } from "../../model/types.ts";
import { Constraints } from "./constraints.ts";
import { Declarations } from "./declarations.ts";
import { Documents, type SchemaDocument, xs } from "./documents.ts";
import { Outline } from "./outline.ts";
import { Visibility } from "./visibility.ts";

/** How to name a schema's files. */
export interface XsdOptions {
  /** The main file's name, which the others' names are made from. Default `"schema.xsd"`. */
  readonly location?: string;
}

/**
 * An XML Schema 1.0 that the model's output satisfies, with its IDs and references as `key` and
 * `keyref`. Each namespace needs a file of its own; the main one comes first.
 *
 * @example
 * ```ts
 * import * as x from "@graft/xml";
 * import { toXsd, validate } from "@graft/xml/schema";
 *
 * const book = x.model("book", { year: x.attribute("year", x.integer()) });
 * const [schema] = toXsd(book);
 * await validate(x.serialize(book, { year: 1815 }), schema.text);
 * ```
 */
export function toXsd(model: ModelRef<unknown>, options: XsdOptions = {}): SchemaDocument[] {
  const outline = new Outline(prepare(model));
  const documents = new Documents(outline.roots[0].tag.namespace);
  const visibility = new Visibility(outline);
  const constraints = outline.roots.map((root) => new Constraints(root, documents, visibility));
  const declarations = new Declarations(documents, outline, visibility.windows);
  outline.roots.forEach((root, i) => declarations.addRoot(root, constraints[i].elements));
  const notes = [...new Set(constraints.flatMap(({ obstacles }) => [...obstacles]))]
    .map((text) => xs("documentation", {}, `Not checked: ${text}.`));
  if (notes.length > 0) documents.add(documents.home, xs("annotation", {}, notes));
  declarations.finish();
  return documents.finish(options.location ?? "schema.xsd");
}
