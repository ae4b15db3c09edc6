// A piece taken out of a document needs the prefixes that it uses, also inside values.

import type { Bindings } from "../syntax/bindings.ts";
import { declarationName, declaredBy } from "../syntax/namespace.ts";
import { descendants, type XmlElement } from "./nodes.ts";

const WORD = /[\w.\x80-\uffff-]+:?/g;

/** The words before a colon, any of which may be a prefix, as in `kind="t:Money"`. */
export function prefixesIn(text: string): string[] {
  if (!text.includes(":")) return [];
  return (text.match(WORD) ?? []).filter((word) => word.endsWith(":")).map((word) =>
    word.slice(0, -1)
  );
}

/** Adds a declaration to `attributes` for each prefix in the text that the scope binds. */
export function declarePrefixesIn(
  text: string,
  scope: Bindings,
  attributes: Record<string, string>,
): void {
  for (const prefix of prefixesIn(text)) {
    const uri = scope.lookup(prefix);
    if (uri && prefix !== "xml") attributes[declarationName(prefix)] ??= uri;
  }
}

/**
 * Adds to `declared` what the element and its content take from the scope. An element's name that
 * knows its own URI counts only with `countsEveryName`.
 */
export function declareUsed(
  element: XmlElement,
  scope: Bindings,
  declared: Record<string, string>,
  countsEveryName: boolean,
): void {
  for (const node of descendants(element)) {
    if (node.type !== "element") {
      if (node.type !== "comment") declarePrefixesIn(node.text, scope, declared);
      continue;
    }
    if (countsEveryName || !node.name.uri) declarePrefixesIn(node.name.raw, scope, declared);
    for (const [name, value] of Object.entries(node.attributes)) {
      if (declaredBy(name) !== undefined) continue;
      declarePrefixesIn(`${name} ${value}`, scope, declared);
      if (name.endsWith(":type") && !value.includes(":")) declared.xmlns ??= scope.unprefixed;
    }
  }
}
