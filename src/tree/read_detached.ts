// Reads an element so that it can stand outside its document.

import type { Tokenizer } from "../syntax/parse/tokenizer.ts";
import type { XmlElement } from "./nodes.ts";
import { readElement } from "./parse.ts";
import { declareUsed } from "./used_prefixes.ts";

/** Reads an element, and declares on it what it takes from its ancestors. */
export function readDetachedElement(tokens: Tokenizer): XmlElement {
  const element = readElement(tokens);
  if (tokens.bindings.height > 0) declareUsed(element, tokens.bindings, element.attributes, true);
  return element;
}
