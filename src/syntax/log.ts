const SHIFT = 12;
const PAGE = 1 << SHIFT;

/**
 * A list that grows by pages. An array that grows by copying touches three times its final size in
 * fresh memory, which was the largest cost in the profile of a large document.
 */
export class Log<T> {
  length = 0;
  /** The first page grows as an array does, so that a small document pays for no more. */
  #page: T[] = new Array(32);
  readonly #pages: T[][] = [this.#page];

  /** Gives the new item's index. */
  push(item: T): number {
    const index = this.length++;
    const place = index & PAGE - 1;
    if (place === 0 && index > 0) this.#page = this.#pages[index >> SHIFT] ??= new Array(PAGE);
    this.#page[place] = item;
    return index;
  }

  get(index: number): T {
    return this.#pages[index >> SHIFT][index & PAGE - 1];
  }

  set(index: number, item: T): void {
    this.#pages[index >> SHIFT][index & PAGE - 1] = item;
  }

  /** Empties the list, and lets go of its items. */
  clear(): void {
    const page = this.#page = this.#pages[0];
    for (let i = Math.min(this.length, PAGE); i-- > 0;) page[i] = undefined as T;
    if (this.#pages.length > 1) this.#pages.length = 1;
    this.length = 0;
  }

  /** Shortens the list. What lay beyond is held until it is written over. */
  cut(length: number): void {
    this.length = length;
    this.#page = this.#pages[Math.max(length - 1, 0) >> SHIFT];
  }
}
