// Reads files and standard input, and unpacks gzip.

import { Buffer } from "node:buffer";
import { createReadStream, statSync } from "node:fs";
import { pipeline, Readable } from "node:stream";
import { createGunzip } from "node:zlib";
import { InputError } from "../command.ts";
import { host, located } from "../host.ts";
import { fileError, nameOf } from "./errors.ts";
import type { Progress } from "../terminal/progress.ts";

/** The library's default for a whole document. A small gzip file can unpack to far more. */
const MOST_BYTES = 256 * 2 ** 20;

export function isStdin(path: string): boolean {
  return path === "-" || path === "/dev/stdin";
}

async function* rawChunks(path: string, progress?: Progress): AsyncGenerator<Uint8Array> {
  const total = isStdin(path) ? undefined : statSync(located(path)).size;
  let done = 0;
  for await (const chunk of isStdin(path) ? host().stdin : createReadStream(located(path))) {
    progress?.update(done += chunk.length, total);
    yield chunk;
  }
}

/** Gives at least `size` bytes of a source's start, if it has so many, and the whole of it again. */
export async function peek(
  source: AsyncGenerator<Uint8Array>,
  size: number,
): Promise<[head: Uint8Array, whole: AsyncGenerator<Uint8Array>]> {
  const parts: Uint8Array[] = [];
  for (let length = 0; length < size;) {
    const { done, value } = await source.next();
    if (done) break;
    parts.push(value);
    length += value.length;
  }
  const head = Buffer.concat(parts);
  async function* whole(): AsyncGenerator<Uint8Array> {
    try {
      yield head;
      yield* source;
    } finally {
      await source.return(undefined);
    }
  }
  return [head, whole()];
}

/** A file's bytes, piece by piece and unpacked. `-` is standard input. */
export async function* streamInput(
  path: string,
  progress?: Progress,
  onGzip?: () => void,
): AsyncGenerator<Uint8Array> {
  try {
    const [head, whole] = await peek(rawChunks(path, progress), 2);
    const isGzip = head[0] === 0x1f && head[1] === 0x8b;
    if (isGzip) onGzip?.();
    // A failure of the source destroys the last stream, and so comes out of the iteration.
    yield* isGzip ? pipeline(Readable.from(whole), createGunzip(), () => {}) : whole;
  } catch (error) {
    if (/^https?:\/\//.test(path)) {
      throw new InputError(`Cannot read ${nameOf(path)}: graft uses no network; download it first`);
    }
    throw fileError("read", path, error);
  }
}

/** A file's bytes, unpacked. `-` is standard input. */
export async function readInput(path: string, onGzip?: () => void): Promise<Uint8Array> {
  const parts: Uint8Array[] = [];
  let size = 0;
  for await (const part of streamInput(path, undefined, onGzip)) {
    if ((size += part.length) > MOST_BYTES) {
      throw new InputError(`Cannot read ${nameOf(path)}: it holds more than 256 MiB`);
    }
    parts.push(part);
  }
  return Buffer.concat(parts);
}
