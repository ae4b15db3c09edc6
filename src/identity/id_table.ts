import type { Codec } from "../model/codec.ts";
import { keyOfText } from "../model/identity.ts";
import { codeAt, lengthOf } from "../syntax/characters.ts";
import { PagedArray } from "../syntax/paged_array.ts";

const NO_CELLS = /* @__PURE__ */ Array.from({ length: 64 }, () => 0);

/** Differs between processes, so that no document can be made of IDs that all collide. */
let seed: number | undefined;

export function hashOf(id: string): number {
  let hash = seed ??= Math.random() * 2 ** 30 | 0;
  for (let i = 0, length = lengthOf(id); i < length; i++) {
    hash = Math.imul(hash ^ codeAt(id, i), 0x5bd1e995);
    hash ^= hash >>> 15;
  }
  // V8 stores a number of up to 31 bits without allocating.
  return hash >> 1;
}

export function inSpace(hash: number, space: number): number {
  return hash ^ Math.imul(space, 0x9e3779b1) >> 1;
}

/** A typed array takes longer to make than a small document takes to index. */
function firstCells(): number[] {
  return NO_CELLS.slice();
}

/** The places in a row. A fourth is for a subclass, which may add more pairs. */
const KEY = 0;
const SPACE = 1;
const VALUE = 2;

/**
 * The IDs of one document, each in a row with its space and a value. A `Map` took a third of the
 * time to read a large tree, mostly in cache misses; this keeps the hashes in one flat array.
 */
export class IdTable<T> {
  /** A row is known by the index of its first item. */
  protected readonly rows: PagedArray<unknown> = new PagedArray();
  /** How many keys have been entered. */
  size = 0;
  /** Open addressing, in pairs: a hash, and its row plus one, or 0. */
  #cells: number[] | Int32Array = firstCells();

  /** The row after the last. */
  get end(): number {
    return this.rows.length;
  }

  /** Adds a row that has no key yet. */
  addRow(space: number, value: T, extra?: unknown): number {
    const row = this.rows.pushPair(undefined, space);
    this.rows.pushPair(value, extra);
    return row;
  }

  keyAt(row: number): string | undefined {
    return this.rows.get(row + KEY) as string | undefined;
  }

  spaceAt(row: number): number {
    return this.rows.get(row + SPACE) as number;
  }

  valueAt(row: number): T {
    return this.rows.get(row + VALUE) as T;
  }

  /** Gives a row its key, and gives -1; or gives the row of that space that has the key already. */
  enter(row: number, key: string, space = this.spaceAt(row)): number {
    const cells = this.#cells;
    const hash = inSpace(hashOf(key), space);
    const at = this.#probe(key, space, hash);
    if (cells[at + 1] !== 0) return cells[at + 1] - 1;
    this.rows.set(row + KEY, key);
    cells[at] = hash;
    cells[at + 1] = row + 1;
    if (++this.size > cells.length * 0.4) this.#grow();
    return -1;
  }

  /** Takes a row's key away. */
  leave(row: number): void {
    this.rows.set(row + KEY, undefined);
  }

  /** The row with this key, or -1. */
  find(key: string | undefined, space: number): number {
    if (key === undefined) return -1;
    return this.#cells[this.#probe(key, space, inSpace(hashOf(key), space)) + 1] - 1;
  }

  /** The row that a reference's text finds, or -1. Most are spelled as their target's ID is. */
  findText(text: string, space: number, codec: Codec | undefined): number {
    const row = codec?.parts.normalize ? -1 : this.find(text, space);
    return row < 0 && codec ? this.find(keyOfText(codec, text), space) : row;
  }

  /** The row with this value whose key has this hash, or -1. Reading no key saves two cache misses. */
  findValue(value: T, keyHash: number, spaces: readonly number[]): number {
    const cells = this.#cells;
    const mask = cells.length - 2;
    for (let i = 0; i < spaces.length; i++) {
      const hash = inSpace(keyHash, spaces[i]);
      for (let at = hash & mask, row; (row = cells[at + 1] - 1) >= 0; at = at + 2 & mask) {
        if (cells[at] === hash && this.valueAt(row) === value) return row;
      }
    }
    return -1;
  }

  clear(): void {
    this.rows.clear();
    if (this.size > 0) this.#cells = firstCells();
    this.size = 0;
  }

  /** The pair that holds the key, or the free one where it belongs. */
  #probe(key: string, space: number, hash: number): number {
    const cells = this.#cells;
    const mask = cells.length - 2;
    let at = hash & mask;
    for (let row; (row = cells[at + 1] - 1) >= 0; at = at + 2 & mask) {
      if (cells[at] === hash && this.keyAt(row) === key && this.spaceAt(row) === space) break;
    }
    return at;
  }

  #grow(): void {
    const old = this.#cells;
    const cells = this.#cells = new Int32Array(
      old.length * (old.length < 8192 ? 8 : old.length < 131_072 ? 4 : 2),
    );
    const mask = cells.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let at = old[from] & mask;
      while (cells[at + 1] !== 0) at = at + 2 & mask;
      cells[at] = old[from];
      cells[at + 1] = old[from + 1];
    }
  }
}
