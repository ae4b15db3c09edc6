// Collects a source, for a caller that needs all of it at once.

import { onAbort } from "../abort.ts";
import type { ParseOptions } from "../options.ts";
import { Tokenizer } from "../parse/tokenizer.ts";
import { concatenate } from "./decoder.ts";
import { checkSize } from "./input.ts";
import { BAD_GZIP, BadGzip, type Chunk, openSource, type XmlSource } from "./source.ts";

export interface WholeSource {
  readonly input: Chunk;
  /** Whether it came as gzip. */
  readonly isPacked: boolean;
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
  return { input, isPacked: chunks.isPacked() };
}
