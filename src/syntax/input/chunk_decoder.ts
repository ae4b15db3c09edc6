import { concatenate, Decoder, GREATER_THAN, HEAD } from "./decoder.ts";

/** Decodes a stream, whose chunks may be cut anywhere. */
export class ChunkDecoder extends Decoder {
  /** How many bytes wait for the rest of their character, or of the declaration. */
  held = 0;
  #parts: Uint8Array[] = [];

  /** The encoding that the bytes were found to have, unless it was given. */
  get detected(): string | undefined {
    return this.options.encoding === undefined ? this.charset?.name : undefined;
  }

  decodeChunk(chunk: Uint8Array, last: boolean): string {
    if (this.charset === undefined) {
      const ready = last || this.held + chunk.length > HEAD ||
        this.held + chunk.length >= 4 && chunk.includes(GREATER_THAN);
      if (!ready) return this.#hold(chunk);
      chunk = this.#release(chunk);
      this.charset = this.detect(chunk);
      if (this.charset === undefined) return "";
    }
    const end = last ? chunk.length : this.#boundary(chunk, this.charset.name);
    if (end === 0 && !last) return this.#hold(chunk);
    const text = this.decode(this.#release(chunk.subarray(0, end)));
    if (end < chunk.length) this.#hold(chunk.subarray(end));
    return text;
  }

  /** Keeps a copy, because a source may fill the same buffer again. */
  #hold(bytes: Uint8Array): string {
    if (bytes.length > 0) this.#parts.push(new Uint8Array(bytes));
    this.held += bytes.length;
    return "";
  }

  #release(bytes: Uint8Array): Uint8Array {
    const all = concatenate([...this.#parts, bytes]);
    this.#parts = [];
    this.held = 0;
    return all;
  }

  /**
   * Where a chunk can be cut between characters, so that decoding needs no state: after a `>`,
   * which is part of no other character, or else after any such byte.
   */
  #boundary(chunk: Uint8Array, name: string): number {
    if (name === "iso-2022-jp") return 0;
    if (!name.startsWith("utf-16")) {
      return chunk.lastIndexOf(GREATER_THAN) + 1 || chunk.findLastIndex((byte) => byte < 0x30) + 1;
    }
    const end = chunk.length - (this.held + chunk.length) % 2;
    if (end <= 0) return 0;
    const high = chunk[end - (name === "utf-16le" ? 1 : 2)] ?? this.#parts.at(-1)!.at(-1);
    return high >= 0xd8 && high <= 0xdb ? Math.max(0, end - 2) : end;
  }
}
