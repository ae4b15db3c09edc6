// Chooses the prefix that each namespace is written with.

import { XML_URI, XSI_URI } from "../../syntax/namespace.ts";
import type { FieldSource, ModelSource } from "../../codegen/description.ts";
import { Scope } from "../../codegen/identifiers.ts";
import type { Definitions } from "../components/definitions.ts";

function holdsName(content: FieldSource["content"]): boolean {
  return content?.type === "qname" ||
    content !== undefined && "item" in content && holdsName(content.item);
}

function wordFrom(uri: string): string {
  const words = uri.toLowerCase().match(/[a-z]{2,}/g) ?? [];
  return words.findLast((word) => !/^(xml|xsd|schemas?$|ns$)/.test(word)) ?? "ns";
}

function declaredPrefixes(definitions: Definitions): Map<string, string> {
  return new Map(definitions.prefixes().reverse().map(([prefix, uri]) => [uri, prefix]));
}

/** A prefix for each of the schema's namespaces, whether or not a document is written with it. */
export function prefixesForNames(definitions: Definitions): Map<string, string> {
  const declared = declaredPrefixes(definitions).set(XML_URI, "xml");
  const scope = new Scope([], true);
  const uris = new Set(definitions.namespaces.values());
  uris.delete("");
  return new Map([...uris].map((uri) => [uri, scope.claim(declared.get(uri) ?? wordFrom(uri))]));
}

/**
 * The schema's own prefixes. The main namespace is the default one, unless an element, an attribute
 * or a name in a value could need it to be otherwise.
 */
export function prefixesFor(
  definitions: Definitions,
  models: readonly ModelSource[],
): Map<string, string> {
  const { main, namespaces } = definitions;
  const declared = declaredPrefixes(definitions);
  const home = namespaces.get(main)!;
  const fields = models.flatMap((model) => model.fields);
  const needsPrefix = models.some(({ name }) => name.namespace === "") ||
    fields.some(({ kind, name, content }) =>
      holdsName(content) || name?.namespace === (kind === "attribute" ? home : "")
    );
  const uris = new Set([...models, ...fields].flatMap(({ name }) => name?.namespace ?? []));
  for (const uri of ["", XML_URI, XSI_URI, ...needsPrefix ? [] : [home]]) uris.delete(uri);
  const scope = new Scope(["xml", "xmlns", "xsi"]);
  return new Map([...uris].map((uri) => [uri, scope.claim(declared.get(uri) ?? wordFrom(uri))]));
}
