// Hands text to a tokenizer, whole or piece by piece.

import { Decoder } from "./decoder.ts";
import { describe } from "../display.ts";
import { overLimit, type ParseOptions, type XmlInput } from "../options.ts";
import { Tokenizer } from "../parse/tokenizer.ts";
import { isBuiltIn } from "../realm.ts";

/** A view of the input's bytes, or `undefined` if it has none. */
export function bytesOf(input: unknown): Uint8Array | undefined {
  if (isBuiltIn(input, ArrayBuffer)) return new Uint8Array(input);
  if (!ArrayBuffer.isView(input)) return undefined;
  return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
}

export function checkSize(tokens: Tokenizer, size: number): void {
  if (size <= tokens.limits.size) return;
  const message = overLimit("the document is too large", "size", tokens.limits);
  tokens.fault = { code: "limit", message };
  tokens.starve();
}

/** Gives the tokenizer more text, after what it has not finished. */
export function supply(tokens: Tokenizer, text: string, isLast: boolean): void {
  const unread = tokens.source.slice(tokens.at);
  tokens.base += tokens.at;
  tokens.at = tokens.tokenStart = 0;
  // Unlike `+`, joining makes a flat string, which is quicker to index.
  tokens.source = unread === "" ? text : [unread, text].join("");
  tokens.complete = isLast && tokens.fault === undefined;
  if (text !== "") tokens.locator.add(text);
}

export function withoutByteOrderMark(text: string): string {
  return text.startsWith("\ufeff") ? text.slice(1) : text;
}

/** Gives a new tokenizer a whole document. `forStreams` names the function to use for a stream. */
export function supplyWhole(
  tokens: Tokenizer,
  input: XmlInput,
  forStreams = "deserializeAsync",
): Decoder {
  const data = typeof input === "string" ? input : bytesOf(input);
  if (data === undefined) {
    throw new TypeError(
      `Cannot read ${describe(input)}: give a string or bytes, or a stream to ${forStreams}`,
    );
  }
  checkSize(tokens, data.length);
  const decoder = new Decoder(tokens.options, forStreams);
  const text = typeof data === "string" ? data : decoder.decode(data);
  tokens.fault = decoder.fault;
  supply(tokens, withoutByteOrderMark(text), true);
  return decoder;
}

/** A tokenizer over a whole document. */
export function tokenize(input: XmlInput, options: ParseOptions): Tokenizer {
  const tokens = new Tokenizer(options);
  supplyWhole(tokens, input);
  return tokens;
}
