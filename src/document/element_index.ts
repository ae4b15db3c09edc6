import type { Binding } from "../syntax/namespace.ts";
import { PagedArray } from "../syntax/paged_array.ts";
import type { ScannedName } from "../syntax/parse/scanned_name.ts";

/** The places in an element's row. */
const START = 0;
const CONTENT_START = 1;
const CONTENT_END = 2;
const END = 3;
const PARENT = 4;
const NEXT = 5;
const URI = 6;
const ROW = 7;

/** The parent of the root, and the content offsets of an element that came from an entity. */
export const NOWHERE = -1;

/**
 * Where each element of a document lies in its text. An element is known by its number in document
 * order. One that came from an entity has the extent of the reference to that entity.
 */
export class ElementIndex {
  length = 0;
  /** While the document is being read, the element of the last start or end tag. */
  lastRead = NOWHERE;
  /** The namespaces that each element declares, if it declares any. */
  readonly declarations: Map<number, readonly Binding[]> = new Map();
  #rows = new Int32Array(64 * ROW);
  readonly #names = new PagedArray<ScannedName>();
  /** One for each run of elements in one namespace. */
  readonly #uris: string[] = [];

  open(
    name: ScannedName,
    uri: string,
    parent: number,
    start: number,
    contentStart: number,
  ): number {
    const row = this.length * ROW;
    if (row === this.#rows.length) {
      const full = this.#rows;
      this.#rows = new Int32Array(2 * row);
      this.#rows.set(full);
    }
    this.#rows[row + START] = start;
    this.#rows[row + CONTENT_START] = contentStart;
    this.#rows[row + PARENT] = parent;
    this.#names.push(name);
    if (row === 0 || uri !== this.#uris[this.#uris.length - 1]) this.#uris.push(uri);
    this.#rows[row + URI] = this.#uris.length - 1;
    return this.lastRead = this.length++;
  }

  close(element: number, contentEnd: number, end: number): void {
    const row = element * ROW;
    this.#rows[row + CONTENT_END] = contentEnd;
    this.#rows[row + END] = end;
    this.#rows[row + NEXT] = this.length;
    this.lastRead = element;
  }

  start(element: number): number {
    return this.#rows[element * ROW + START];
  }

  /** Just after the start tag. */
  contentStart(element: number): number {
    return this.#rows[element * ROW + CONTENT_START];
  }

  /** At the end tag, or just after an empty-element tag. */
  contentEnd(element: number): number {
    return this.#rows[element * ROW + CONTENT_END];
  }

  end(element: number): number {
    return this.#rows[element * ROW + END];
  }

  parent(element: number): number {
    return this.#rows[element * ROW + PARENT];
  }

  /** The first element after this one and all inside it. */
  next(element: number): number {
    return this.#rows[element * ROW + NEXT];
  }

  children(element: number): number[] {
    const children: number[] = [];
    for (let child = element + 1; child < this.next(element); child = this.next(child)) {
      children.push(child);
    }
    return children;
  }

  /** Whether it is written as `<a/>`. */
  isEmptyTag(element: number): boolean {
    return this.contentStart(element) === this.end(element);
  }

  isInEntity(element: number): boolean {
    return this.contentStart(element) === NOWHERE;
  }

  name(element: number): ScannedName {
    return this.#names.get(element);
  }

  uri(element: number): string {
    return this.#uris[this.#rows[element * ROW + URI]];
  }
}
