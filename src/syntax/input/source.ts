// Gets chunks out of anything that streams, unpacks them, and lets go of the source.

import { unlessAborted } from "../abort.ts";
import { concatenate, isGzip } from "./decoder.ts";
import { describe } from "../display.ts";
import { bytesOf } from "./input.ts";
import { ignore, iterate } from "../iteration.ts";
import type { XmlInput } from "../options.ts";

/** Anything that a document can be read from, piece by piece. */
export type XmlSource =
  | ReadableStream<Uint8Array | string>
  | AsyncIterable<Uint8Array | string>
  | Response
  | Request
  | Blob
  | XmlInput;

export type Chunk = Uint8Array | string;

/** A source of chunks. `read` gives `undefined` at the end. */
export interface Chunks {
  read(): Promise<Chunk | undefined>;
  cancel(reason: unknown): void;
}

export interface OpenSource extends Chunks {
  /** Whether it is gzip, which is known after the first read. */
  isPacked(): boolean;
}

/** Thrown by `read` when gzip data is damaged, as against a source that failed. */
export class BadGzip extends Error {}

export const BAD_GZIP = {
  code: "truncated",
  message: "Cannot unpack the gzip data: it is damaged or cut off",
} as const;

/** A packed chunk can grow a thousandfold, so it is unpacked this much at a time. */
const PACKED_PIECE = 4096;

function chunkOf({ done, value }: { done?: boolean; value?: unknown }): Chunk | undefined {
  const chunk = done || typeof value === "string" ? value as string : bytesOf(value);
  if (done || chunk !== undefined) return done ? undefined : chunk;
  throw new TypeError(`Cannot read ${describe(value)}: a source must give strings or bytes`);
}

function chunksOf(source: unknown): Chunks {
  const object = Object(source);
  if (typeof object.getReader === "function" || Symbol.asyncIterator in object) {
    const { next, cancel } = iterate(object);
    return { read: async () => chunkOf(await next()), cancel };
  }
  if (object.bodyUsed) throw new TypeError("Cannot read the body: it has been read already");
  if ("body" in object) return chunksOf(object.body ?? "");
  if (typeof object.stream === "function") return chunksOf(object.stream());
  const whole = [chunkOf({ value: source })];
  return { read: () => Promise.resolve(whole.pop()), cancel: ignore };
}

/** Leaves out empty chunks, and refuses strings among bytes, which could split a character. */
function ofOneKind({ read, cancel }: Chunks): Chunks {
  let kind: string | undefined;
  return {
    async read() {
      let chunk = await read();
      while (chunk?.length === 0) chunk = await read();
      if (chunk === undefined || typeof chunk === (kind ??= typeof chunk)) return chunk;
      throw new TypeError("Cannot read the source: it gives both strings and bytes");
    },
    cancel,
  };
}

/** Unpacks as the reader asks. Piping would let some runtimes unpack far ahead of it. */
function gunzip(first: Uint8Array, packed: Chunks): Chunks {
  const { readable, writable } = new DecompressionStream("gzip");
  const writer = writable.getWriter();
  const unpacked = chunksOf(readable);
  let failure: { error: unknown } | undefined;
  let demand: (() => void) | undefined;
  let isWanted = false;
  let mayHoldMore = false;
  let timer: ReturnType<typeof setTimeout> | undefined;
  // workerd unpacks each write at once, hands it out in full buffers, and wakes a waiting read
  // only in a later turn of the event loop. So more is written only if a read outlasts that turn.
  const demandSoon = (): void => {
    clearTimeout(timer);
    timer = setTimeout(() => demand?.());
  };
  const pump = async (): Promise<void> => {
    let allowance = 0;
    for (let chunk: Chunk | undefined = first; chunk !== undefined;) {
      for (let at = 0; at < chunk.length; at += PACKED_PIECE) {
        if (!isWanted || allowance <= 0) {
          if (isWanted) demandSoon();
          await new Promise<void>((resolve) => demand = resolve);
          allowance = PACKED_PIECE;
        }
        const piece = new Uint8Array((chunk as Uint8Array).subarray(at, at + PACKED_PIECE));
        allowance -= piece.length;
        await writer.write(piece);
      }
      chunk = await packed.read().catch((error) => {
        failure = { error };
        throw error;
      });
    }
    await writer.close();
  };
  pump().catch((error) => writer.abort(error)).catch(ignore);
  return {
    async read() {
      isWanted = true;
      if (mayHoldMore) demandSoon();
      else demand?.();
      try {
        const chunk = await unpacked.read();
        mayHoldMore = chunk !== undefined && chunk.length % 4096 === 0;
        return chunk;
      } catch (cause) {
        throw failure ? failure.error : new BadGzip("", { cause });
      } finally {
        clearTimeout(timer);
        isWanted = false;
      }
    },
    cancel: unpacked.cancel,
  };
}

/** The source's chunks, unpacked if they are gzip. An abort ends a read that is waiting. */
export function openSource(source: XmlSource, signal: AbortSignal | undefined): OpenSource {
  const raw = ofOneKind(chunksOf(source));
  let current: Chunks | undefined;
  const read = async (): Promise<Chunk | undefined> => {
    if (current) return await current.read();
    let head = await raw.read();
    while (head instanceof Uint8Array && head.length < 2) {
      const start: Uint8Array = new Uint8Array(head);
      const more = await raw.read();
      head = more instanceof Uint8Array ? concatenate([start, more]) : start;
      if (more === undefined) break;
    }
    current = head instanceof Uint8Array && isGzip(head) ? gunzip(head, raw) : raw;
    return current === raw ? head : await current.read();
  };
  return {
    read: signal === undefined ? read : () => unlessAborted(read, signal),
    cancel(reason) {
      raw.cancel(reason);
      if (current !== raw) current?.cancel(reason);
    },
    isPacked: () => current !== raw,
  };
}

/** Cancels a source that was never opened. One that cannot be opened has nothing to cancel. */
export function cancelSource(source: XmlSource, reason: unknown): void {
  try {
    chunksOf(source).cancel(reason);
  } catch {
    // It is locked, used up, or no source at all.
  }
}
