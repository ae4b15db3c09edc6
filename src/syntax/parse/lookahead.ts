// Looks ahead in a stream to the end of an element, and then goes back.

import { STARVED } from "./scanner.ts";
import { NONE, type Tokenizer } from "./tokenizer.ts";

/**
 * Makes sure that the element just started has arrived whole, for code that cannot pause inside
 * it. If it has not, this throws `STARVED`, and its start tag will be the next token again.
 */
export function requireWholeElement(tokens: Tokenizer): void {
  // An element that begins in an entity ends in it, too.
  if (tokens.complete || tokens.isEmpty || tokens.entities.length > 0) return;
  if (tokens.element.offset < tokens.wholeUntil) return;
  const { source, at, depth, node, tokenStart, tokenGrowth } = tokens;
  const next = source.indexOf("<", at);
  const end = next + 2 + tokens.element.name.raw.length;
  if (next >= 0 && end < source.length && source[next + 1] === "/" && source[end] === ">") return;

  let isWhole = true;
  try {
    tokens.skipTo(depth);
    tokens.wholeUntil = tokens.offsetOf(tokens.at);
  } catch (error) {
    if (error !== STARVED) throw error;
    isWhole = false;
  }
  tokens.kind = NONE;
  while (tokens.depth >= depth) tokens.closeElement();
  tokens.paths.cutAfter(node - 1);
  tokens.at = tokens.tokenStart = tokenStart;
  tokens.growth = tokens.tokenGrowth = tokenGrowth;
  if (!isWhole) throw STARVED;
  tokens.next();
}
