// Connects a stream to a tokenizer: reads chunks, decodes them, and supplies the text.

import { onAbort } from "../abort.ts";
import { ChunkDecoder } from "./chunk_decoder.ts";
import { checkSize, supply, withoutByteOrderMark } from "./input.ts";
import type { ParseOptions } from "../options.ts";
import { charsetOf } from "./media_type.ts";
import {
  BAD_GZIP,
  BadGzip,
  type Chunk,
  type Chunks,
  openSource,
  type XmlSource,
} from "./source.ts";
import { requireWholeElement } from "../parse/lookahead.ts";
import type { Tokenizer } from "../parse/tokenizer.ts";

/** A large chunk is fed in pieces of this size, so that little text is held at a time. */
const PIECE = 65_536;
/** How many times the input's length may be spent on scanning unfinished tokens again. */
const RESCANS = 4;

/** How much of a document with a size limit is read before the rest is checked against it. */
const UNCHECKED_START = 1 << 18;

/** Feeds a tokenizer from a stream. */
export class Feeder {
  readonly decoder: ChunkDecoder;
  readonly #tokens: Tokenizer;
  readonly #chunks: Chunks;
  readonly #stopWatching: () => void;
  /** What is left of the last chunk. */
  #rest: Chunk = "";
  /** The first half of a surrogate pair that ended a string. */
  #half = "";
  /** Chunks that have been read ahead, the next one last. */
  #ahead: Chunk[] = [];
  #size = 0;
  #hasText = false;
  #hasEnded = false;
  #rescanned = 0;

  constructor(
    tokens: Tokenizer,
    source: XmlSource,
    options: ParseOptions & { signal?: AbortSignal },
  ) {
    this.#tokens = tokens;
    tokens.requireWhole = requireWholeElement;
    this.decoder = new ChunkDecoder({
      ...options,
      encoding: options.encoding ?? charsetOf(source),
    });
    this.#chunks = openSource(source, options.signal);
    this.#stopWatching = onAbort(options.signal, this.#chunks.cancel);
  }

  /**
   * Gives a starved tokenizer more. A long unfinished token is tried again only as often as keeps
   * the total time linear. `checkHeld` is told how much is waiting.
   */
  async feed(checkHeld?: (length: number) => void): Promise<void> {
    const tokens = this.#tokens;
    tokens.at = tokens.tokenStart;
    tokens.growth = tokens.tokenGrowth;
    const unread = tokens.source.length - tokens.at;
    this.#rescanned += unread;
    let text = "";
    let isLast = false;
    do {
      checkHeld?.(unread + text.length + this.decoder.held / 4);
      if (this.#rest.length === 0) {
        if (this.#ahead.length > 0) this.#rest = this.#ahead.pop()!;
        else isLast = this.#hasEnded || !await this.#read(this.#size);
      }
      if (!tokens.fault) text += this.#decodePiece(isLast);
      tokens.fault ??= this.decoder.fault;
    } while (
      !isLast && !tokens.fault && (text === "" || this.#rescanned > RESCANS * this.#size + PIECE)
    );
    supply(tokens, this.#hasText ? text : withoutByteOrderMark(text), isLast);
    this.#hasText = true;
  }

  /**
   * Takes in the rest of a large document, to refuse one that is too large before its objects fill
   * the heap. Bytes wait outside the heap. It is for a caller that keeps all of the text anyway.
   */
  async checkWholeSize(): Promise<void> {
    if (this.#size < UNCHECKED_START || this.#hasEnded || this.#tokens.limits.size === Infinity) {
      return;
    }
    const chunks: Chunk[] = [];
    let size = this.#size;
    do {
      // A source may fill the same buffer again.
      chunks.push(typeof this.#rest === "string" ? this.#rest : new Uint8Array(this.#rest));
    } while (await this.#read(size += this.#rest.length));
    this.#ahead = chunks.reverse();
  }

  /** Lets go of the source and the signal. A source that has ended is not affected. */
  close(reason?: unknown): void {
    this.#stopWatching();
    if (this.#hasEnded) return;
    this.#chunks.cancel(reason);
  }

  /** Reads a chunk after `size` bytes. Gives false at the end. */
  async #read(size: number): Promise<boolean> {
    try {
      const chunk = await this.#chunks.read();
      this.#rest = chunk ?? "";
      this.#hasEnded = chunk === undefined;
      if (chunk !== undefined) checkSize(this.#tokens, size + chunk.length);
      return chunk !== undefined;
    } catch (error) {
      if (!(error instanceof BadGzip)) throw error;
      this.#tokens.fault = BAD_GZIP;
      return false;
    }
  }

  #decodePiece(isLast: boolean): string {
    const rest = this.#rest;
    if (isLast) return this.#half + this.decoder.decodeChunk(new Uint8Array(), true);
    this.#size += Math.min(rest.length, PIECE);
    if (typeof rest !== "string") {
      this.#rest = rest.subarray(PIECE);
      return this.decoder.decodeChunk(rest.subarray(0, PIECE), false);
    }
    this.#rest = rest.slice(PIECE);
    const text = this.#half + rest.slice(0, PIECE);
    this.#half = /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : "";
    return this.#half ? text.slice(0, -1) : text;
  }
}
