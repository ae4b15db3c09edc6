// `xsi:nil`, the XML form of `null`.

import { trim } from "../../syntax/characters.ts";
import { type QName, XSI_URI } from "../../syntax/namespace.ts";
import type { Tokenizer } from "../../syntax/parse/tokenizer.ts";
import type { Emitter } from "../../syntax/print/emitter.ts";
import type { Tag } from "../../syntax/print/tag.ts";

export function isTrue(text: string): boolean {
  return /^(true|1)$/.test(trim(text));
}

export function isNilAttribute({ namespace, localName }: QName, text: string): boolean {
  return namespace === XSI_URI && localName === "nil" && isTrue(text);
}

/** The index of the start tag's `xsi:nil` if it is true, or else -1. */
export function nilAttribute(tokens: Tokenizer): number {
  if (!tokens.hasNamespaces) return -1;
  const index = tokens.attributes.find(XSI_URI, "nil");
  return index >= 0 && isTrue(tokens.attributes.values[index]) ? index : -1;
}

export function writeNil(emitter: Emitter): void {
  emitter.attribute(emitter.tag(XSI_URI, "nil", "xsi", true), "true");
}

/** Refuses an attribute of a field's own that would make its element read as nil. */
export function checkNotNil(emitter: Emitter, tag: Tag, text: string): void {
  if (!isNilAttribute(tag, text)) return;
  const message = "Cannot write xsi:nil from a field: it would read as null; use nullable()";
  emitter.fail("invalid-value", message, "@nil");
}
