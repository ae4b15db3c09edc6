/** Differs between processes, so that no document can be made of IDs that all collide. */
let seed: number | undefined;

function hashOf(id: string): number {
  let hash = seed ??= Math.random() * 2 ** 30 | 0;
  for (let i = 0; i < id.length; i++) {
    hash = Math.imul(hash ^ id.charCodeAt(i), 0x5bd1e995);
    hash ^= hash >>> 15;
  }
  return hash;
}

/**
 * The IDs of one scope, numbered as they are added. A `Map` took a third of the time to read a
 * large tree, mostly in cache misses; this keeps each hash beside its number, in one flat array.
 */
export class IdTable<T> {
  readonly ids: string[] = [];
  readonly values: T[] = [];
  /** Open addressing, in pairs: a hash, and its ID's number plus one. */
  #cells = new Int32Array(16);

  /** The ID's number, or -1. */
  find(id: string): number {
    return this.#cells[this.#probe(id, hashOf(id)) + 1] - 1;
  }

  /** Adds an ID and gives -1, unless it is there already, in which case it gives its number. */
  add(id: string, value: T): number {
    const cells = this.#cells;
    const hash = hashOf(id);
    const at = this.#probe(id, hash);
    if (cells[at + 1] !== 0) return cells[at + 1] - 1;
    this.values.push(value);
    cells[at] = hash;
    cells[at + 1] = this.ids.push(id);
    if (this.ids.length * 3 > cells.length) this.#grow();
    return -1;
  }

  /** The pair that holds the ID, or the free one where it belongs. */
  #probe(id: string, hash: number): number {
    const cells = this.#cells;
    const mask = cells.length - 2;
    let at = hash & mask;
    while (cells[at + 1] !== 0 && (cells[at] !== hash || this.ids[cells[at + 1] - 1] !== id)) {
      at = at + 2 & mask;
    }
    return at;
  }

  #grow(): void {
    const old = this.#cells;
    const cells = this.#cells = new Int32Array(old.length * (old.length < 65_536 ? 8 : 2));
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
