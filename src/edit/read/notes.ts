import type { ElementIndex } from "../../document/element_index.ts";
import { Link } from "../../identity/link.ts";
import { ORIGIN_KEY, setOrigin } from "../../model/origin.ts";
import type { Slot } from "../../plan/slot.ts";
import type { ReadObserver } from "../../session/read_session.ts";
import { PagedArray } from "../../syntax/paged_array.ts";

let endings: string[] | undefined;

/** What each element of one file gave, as the binder tells it. */
export class Notes implements ReadObserver {
  /** The elements that hold a value or a link that could not be read. */
  readonly unread: Set<number> = new Set();
  /** For each element, its field and its value. One that holds an object has no field here. */
  readonly #pairs = new PagedArray<unknown>();
  readonly #index: ElementIndex;
  /** With `track`, what the origins begin with. An element's number follows it. */
  readonly #prefix: string | undefined;
  readonly #beginnings: string[] = [];

  constructor(index: ElementIndex, prefix: string | undefined) {
    this.#index = index;
    this.#prefix = prefix;
  }

  object(object: object): void {
    const element = this.#index.lastRead;
    if (this.#prefix !== undefined) {
      // A hook may hand its own element to another model. The element is then the hooked object's.
      const inner = this.objectAt(element);
      if (inner !== undefined) Reflect.deleteProperty(inner, ORIGIN_KEY);
      setOrigin(object, this.originAt(element)!);
    }
    this.value(undefined, object);
  }

  value(slot: Slot | undefined, value: unknown): void {
    const pairs = this.#pairs;
    const at = 2 * this.#index.lastRead;
    while (pairs.length <= at) pairs.pushPair(undefined, undefined);
    pairs.set(at, slot);
    pairs.set(at + 1, value);
  }

  /** The field of an element that holds a value, a link or a wrapper's items, or that failed. */
  slotAt(element: number): Slot | undefined {
    return this.#cell(2 * element) as Slot | undefined;
  }

  /** An object, a value, a `Link`, or a symbol for an element of a field that gave none. */
  givenBy(element: number): unknown {
    return this.#cell(2 * element + 1);
  }

  /** The same, with a link's target in place of the link. */
  valueAt(element: number): unknown {
    const given = this.givenBy(element);
    return given instanceof Link ? given.object : given;
  }

  objectAt(element: number): object | undefined {
    const given = this.givenBy(element);
    const isObject = typeof given === "object" && !this.slotAt(element) && !(given instanceof Link);
    return isObject ? given! : undefined;
  }

  originAt(element: number): string | undefined {
    if (this.#prefix === undefined || element < 1000) return this.#prefix && this.#prefix + element;
    // Joining two strings that many origins share saves each a third of its memory.
    const thousands = Math.floor(element / 1000);
    endings ??= Array.from({ length: 1000 }, (_, n) => `${n}`.padStart(3, "0"));
    return (this.#beginnings[thousands] ??= this.#prefix + thousands) + endings[element % 1000];
  }

  /** Whether a field took the element, and got no value or a broken link from it. */
  hasFailed(element: number): boolean {
    const given = this.givenBy(element);
    return typeof given === "symbol" ||
      given instanceof Link && this.slotAt(element) !== undefined && given.object === undefined;
  }

  /** The innermost element that holds an object, from this one outwards. */
  ownerOf(element: number): number {
    while (element > 0 && !this.objectAt(element)) element = this.#index.parent(element);
    return element;
  }

  #cell(at: number): unknown {
    return at >= 0 && at < this.#pairs.length ? this.#pairs.get(at) : undefined;
  }
}
