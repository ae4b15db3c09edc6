import { codeAt } from "../syntax/characters.ts";
import { Log } from "../syntax/log.ts";

const FIRST_SIZE = 64;

/** Differs between processes, so that no document can be made of IDs that all collide. */
let seed: number | undefined;

export function hashOf(id: string): number {
  let hash = seed ??= Math.random() * 2 ** 30 | 0;
  for (let i = 0, { length } = id; i < length; i++) {
    hash = Math.imul(hash ^ codeAt(id, i), 0x5bd1e995);
    hash ^= hash >>> 15;
  }
  // V8 stores a number of up to 31 bits without allocating.
  return hash >> 1;
}

/** A typed array takes longer to make than a small document takes to index. */
function firstCells(): number[] {
  return new Array(FIRST_SIZE).fill(0);
}

/**
 * The IDs of one scope, each with a value. A `Map` took a third of the time to read a large tree,
 * mostly in cache misses; this keeps the hashes in one flat array.
 */
export class IdTable<T> {
  /** Each ID, followed by its value. */
  readonly #entries = new Log<string | T>();
  /** Open addressing, in pairs: a hash, and the index of its ID's value, or 0. */
  #cells: number[] | Int32Array = firstCells();

  get(id: string): T | undefined {
    const index = this.#cells[this.#probe(id, hashOf(id)) + 1];
    return index === 0 ? undefined : this.#entries.get(index) as T;
  }

  /** Adds an ID, unless it is there already: then it gives the value that the ID has. */
  add(id: string, value: T): T | undefined {
    const cells = this.#cells;
    const hash = hashOf(id);
    const at = this.#probe(id, hash);
    if (cells[at + 1] !== 0) return this.#entries.get(cells[at + 1]) as T;
    this.#entries.push(id);
    cells[at] = hash;
    cells[at + 1] = this.#entries.push(value);
    if (this.#entries.length > cells.length * 0.8) this.#grow();
  }

  /** Whether an ID with this hash has this value. Reading no string saves two cache misses. */
  holds(hash: number, value: T): boolean {
    const cells = this.#cells;
    const mask = cells.length - 2;
    for (let at = hash & mask; cells[at + 1] !== 0; at = at + 2 & mask) {
      if (cells[at] === hash && this.#entries.get(cells[at + 1]) === value) return true;
    }
    return false;
  }

  /** Changes the value of an ID that is there. */
  replace(id: string, value: T): void {
    this.#entries.set(this.#cells[this.#probe(id, hashOf(id)) + 1], value);
  }

  *keys(): Generator<string> {
    for (let i = 0; i < this.#entries.length; i += 2) yield this.#entries.get(i) as string;
  }

  clear(): void {
    this.#entries.clear();
    this.#cells = firstCells();
  }

  /** The pair that holds the ID, or the free one where it belongs. */
  #probe(id: string, hash: number): number {
    const cells = this.#cells;
    const mask = cells.length - 2;
    let at = hash & mask;
    while (
      cells[at + 1] !== 0 && (cells[at] !== hash || this.#entries.get(cells[at + 1] - 1) !== id)
    ) {
      at = at + 2 & mask;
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
