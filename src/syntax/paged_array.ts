const SHIFT = 12;
const PAGE = 1 << SHIFT;

const BLANK = /* @__PURE__ */ Array.from({ length: PAGE });

/** Pages hold any value from the start. A store that saw them change or grow was 4 times as slow. */
function newPage<T>(size: number): T[] {
  return BLANK.slice(0, size) as T[];
}

/**
 * A list that grows by pages. An array that grows by copying touches three times its final size in
 * fresh memory, which was the largest cost in the profile of a large document.
 */
export class PagedArray<T> {
  length = 0;
  /** The first page begins short, so that a small document pays for no more. */
  #page: T[] = newPage(64);
  readonly #pages: T[][] = [this.#page];

  /** Gives the new item's index. */
  push(item: T): number {
    const index = this.length++;
    const place = index & PAGE - 1;
    if (place === (this.#page.length & PAGE - 1) && index > 0) this.#makeRoom(index);
    this.#page[place] = item;
    return index;
  }

  /** Two pushes for little more than the cost of one. The length must be even. */
  pushPair(first: T, second: T): number {
    const index = this.push(first);
    this.#page[this.length++ & PAGE - 1] = second;
    return index;
  }

  /** The same for four. The length must be a multiple of four. */
  pushFour(first: T, second: T, third: T, fourth: T): number {
    const index = this.length;
    const place = index & PAGE - 1;
    if (place === (this.#page.length & PAGE - 1) && index > 0) this.#makeRoom(index);
    const page = this.#page;
    page[place] = first;
    page[place + 1] = second;
    page[place + 2] = third;
    page[place + 3] = fourth;
    this.length = index + 4;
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

  #makeRoom(index: number): void {
    if (index < PAGE) {
      const longer = this.#pages[0] = newPage(8 * index);
      for (let i = 0; i < index; i++) longer[i] = this.#page[i];
    }
    this.#page = this.#pages[index >> SHIFT] ??= newPage(PAGE);
  }
}
