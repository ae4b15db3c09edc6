// Collects a source, for a caller that needs all of it at once.

import { onAbort } from "../abort.ts";
import type { ParseOptions } from "../options.ts";
import { Tokenizer } from "../parse/tokenizer.ts";
import { charsetFor } from "./charset.ts";
import { concatenate, Decoder, GREATER_THAN, HEAD } from "./decoder.ts";
import { checkSize } from "./input.ts";
import { charsetOf } from "./media_type.ts";
import { BAD_GZIP, BadGzip, type Chunk, openSource, type XmlSource } from "./source.ts";

export interface WholeSource {
  readonly input: Chunk;
  /** The encoding to read it in and to write it back in, where that is not the one it declares. */
  readonly encoding: string | undefined;
  /** Whether it came as gzip. */
  readonly isPacked: boolean;
}

/**
 * The charset of a `Content-Type`. If the document says another and has only ASCII, it is to keep to
 * ASCII, so that what is saved reads the same with the header and without.
 */
function encodingOf(source: XmlSource, bytes: Uint8Array): string | undefined {
  const label = charsetOf(source);
  const name = label && charsetFor(label)?.name;
  if (!name || /^(utf-16|iso-2022)/.test(name)) return label;
  const own = new Decoder({});
  own.decode(bytes.subarray(0, bytes.subarray(0, HEAD).indexOf(GREATER_THAN) + 1));
  return name !== own.charset?.name && bytes.every((byte) => byte < 0x80) ? "us-ascii" : label;
}

/** Stops as soon as the unpacked size is over the limit. On any error, the source is cancelled. */
export async function readWhole(
  source: XmlSource,
  options: ParseOptions & { signal?: AbortSignal },
): Promise<WholeSource> {
  // It is given no text, and only knows the limits and words the issues.
  const tokens: Tokenizer = new Tokenizer(options);
  const chunks = openSource(source, options.signal);
  const stopWatching = onAbort(options.signal, chunks.cancel);
  const parts: Chunk[] = [];
  try {
    for (let size = 0, chunk; (chunk = await chunks.read()) !== undefined;) {
      checkSize(tokens, size += chunk.length);
      // A source may fill the same buffer again.
      parts.push(typeof chunk === "string" ? chunk : new Uint8Array(chunk));
    }
    // An abort ends a read that is waiting, as if the source had ended.
    options.signal?.throwIfAborted();
  } catch (error) {
    chunks.cancel(error);
    if (error instanceof BadGzip) tokens.fail(BAD_GZIP.code, BAD_GZIP.message, 0);
    throw error;
  } finally {
    stopWatching();
  }
  const input = typeof parts[0] === "string" ? parts.join("") : concatenate(parts as Uint8Array[]);
  const encoding = options.encoding ??
    (typeof input === "string" ? undefined : encodingOf(source, input));
  return { input, encoding, isPacked: chunks.isPacked() };
}
