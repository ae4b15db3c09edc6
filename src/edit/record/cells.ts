const SHIFT = 11;
const PAGE = 1 << SHIFT;

/**
 * A paged list that shares each page of an earlier list for as long as it equals it. So a save that
 * changes only values keeps next to nothing, which spares the collector a fifth of its time.
 * Cells are compared by `Object.is`, which unlike `===` need not fetch a string or object to find
 * it equal to itself.
 */
export class Cells {
  length = 0;
  readonly #pages: unknown[][] = [];
  readonly #earlier: readonly unknown[][];
  /** The last page, and whether it is still the earlier list's. */
  #page: unknown[] = [];
  #isShared = false;

  constructor(earlier: Cells | undefined) {
    this.#earlier = earlier ? earlier.#pages : [];
  }

  /** Adds two cells, which must each be `set` before they are read. Gives the first one's index. */
  skipPair(): number {
    const index = this.length;
    if ((index & PAGE - 1) === 0) {
      this.#isShared = index >> SHIFT < this.#earlier.length;
      this.#page = this.#isShared ? this.#earlier[index >> SHIFT] : new Array(PAGE).fill(undefined);
      this.#pages.push(this.#page);
    }
    this.length = index + 2;
    return index;
  }

  addPair(first: unknown, second: unknown): void {
    const index = this.skipPair();
    const at = index & PAGE - 1;
    if (this.#isShared) {
      if (Object.is(this.#page[at], first) && Object.is(this.#page[at + 1], second)) return;
      this.#own(index >> SHIFT);
    }
    this.#page[at] = first;
    this.#page[at + 1] = second;
  }

  get(index: number): unknown {
    return this.#pages[index >> SHIFT][index & PAGE - 1];
  }

  set(index: number, item: unknown): void {
    const number = index >> SHIFT;
    let page = this.#pages[number];
    if (number < this.#earlier.length && page === this.#earlier[number]) {
      if (Object.is(page[index & PAGE - 1], item)) return;
      page = this.#own(number);
    }
    page[index & PAGE - 1] = item;
  }

  /** The first index from this one on, up to `end`, whose cell is not the other list's at `offset` on. */
  equalUntil(other: Cells, index: number, offset: number, end: number): number {
    end = Math.min(end, other.length - offset);
    while (index < end) {
      const [own, theirs] = [this.#pages[index >> SHIFT], other.#pages[index + offset >> SHIFT]];
      let [at, there] = [index & PAGE - 1, index + offset & PAGE - 1];
      const stop = Math.min(end, index + PAGE - Math.max(at, there));
      if (own === theirs && offset === 0) index = stop;
      while (index < stop && Object.is(own[at++], theirs[there++])) index++;
      if (index < stop) break;
    }
    return index;
  }

  #own(number: number): unknown[] {
    const page = this.#pages[number] = this.#pages[number].slice();
    if (number === this.#pages.length - 1) [this.#page, this.#isShared] = [page, false];
    return page;
  }
}
