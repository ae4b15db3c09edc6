// A piece taken out of a document needs the prefixes that it uses, also inside values.

import type { Bindings } from "../syntax/bindings.ts";
import { declarationName, declaredBy } from "../syntax/namespace.ts";
import type { Tokenizer } from "../syntax/tokenizer.ts";
import { descendants, type XmlElement } from "./nodes.ts";
import { readElement } from "./parse.ts";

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
    if (uri !== undefined && prefix !== "xml") attributes[declarationName(prefix)] ??= uri;
  }
}

/** Reads an element, and declares on it what it takes from its ancestors. */
export function readDetachedElement(tokens: Tokenizer): XmlElement {
  const element = readElement(tokens);
  const { bindings } = tokens;
  if (bindings.height === 0) return element;
  const declared = element.attributes as Record<string, string>;
  for (const node of descendants(element)) {
    if (node.type !== "element") {
      if (node.type !== "comment") declarePrefixesIn(node.text, bindings, declared);
      continue;
    }
    declarePrefixesIn(node.name.raw, bindings, declared);
    for (const [name, value] of Object.entries(node.attributes)) {
      if (declaredBy(name) !== undefined) continue;
      declarePrefixesIn(`${name} ${value}`, bindings, declared);
      if (name.endsWith(":type") && !value.includes(":")) declared.xmlns ??= bindings.unprefixed;
    }
  }
  return element;
}
