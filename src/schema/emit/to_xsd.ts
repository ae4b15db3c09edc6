// The entry point that turns a model into a schema.

import { prepare } from "../../plan/prepare.ts";
import type { ModelRef } from "../../model/types.ts";
import { Constraints } from "./constraints.ts";
import { Declarations } from "./declarations.ts";
import { Documents, type SchemaDocument, xs } from "./documents.ts";
import { ElementGraph } from "./element_graph.ts";
import { scopePlacesIn } from "./id_scopes.ts";
import { OpenContent } from "./open_content.ts";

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
  const graph = new ElementGraph(prepare(model));
  const documents = new Documents(graph.roots[0].tag.namespace);
  const openContent = new OpenContent(graph);
  const tops = [...graph.roots, ...scopePlacesIn(graph).filter((one) => !openContent.holds(one))];
  const constraints = new Map(tops.map((top) => [top, new Constraints(top, openContent)]));
  const declarations = new Declarations(documents, graph, openContent.laxElements, constraints);
  for (const root of graph.roots) declarations.addRoot(root);
  const notes = [...new Set([...constraints.values()].flatMap(({ unchecked }) => [...unchecked]))]
    .map((text) => xs("documentation", {}, `Not checked: ${text}.`));
  if (notes.length > 0) documents.add(documents.home, xs("annotation", {}, notes));
  declarations.finish();
  return documents.finish(options.location ?? "schema.xsd");
}
