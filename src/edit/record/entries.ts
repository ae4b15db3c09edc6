import type { Plan } from "../../plan/plan.ts";
import type { Tag } from "../../syntax/print/tag.ts";
import type { Identity } from "../read/sources.ts";
import { Cells } from "./cells.ts";
import type { Markers } from "./markers.ts";

// An entry is a kind, or the name of an element or attribute, with a value. An element's value is
// the number of entries that it takes up, itself included.
export const TEXT = 0;
export const CDATA = 1;
export const COMMENT = 2;
/** Its target, then a space and its data. */
export const INSTRUCTION = 3;
/** An element that holds an object begins with this, its plan, and one of the kinds of ID. */
export const OBJECT = 4;
/** An ID that the object holds in a property. */
const OWN_ID = 5;
/** An ID that is only remembered for the object, or `undefined`. */
const OTHER_ID = 6;
/** The prefixes that must be bound on an element, as JSON. */
export const BINDINGS = 7;
/** Says that white space in an element is data. */
export const VERBATIM = 8;
export const FAULT = 9;
/** The target of a link. It follows the value that spells the link. */
export const LINK = 10;
/** The shared object that an element only refers to. */
export const SHARED = 11;
/** The item of a list of values that an element was written for, unless that is its text. */
export const ITEM = 12;

/** From here on, a kind stands for a plan, by its number. The value is the object's origin, if any. */
const PLAN = 100;

export function isPlan(head: Tag | number): boolean {
  return typeof head === "number" && head >= PLAN;
}

/** Whether a kind is a child of its element that is no element. */
export function isContent(head: number): boolean {
  return head === TEXT || head === CDATA || head === COMMENT || head === INSTRUCTION;
}

/** The flat list that a recording is. */
export class Entries {
  /** Those that its values hold. */
  readonly markers: Markers;
  protected readonly isTracked: boolean;
  readonly #cells: Cells;
  readonly #earlier: Entries | undefined;
  readonly #equalRuns: { offset: number; start: number; end: number }[] = [];

  /** It is quicker to make, and smaller, the more it is like the `earlier` one. */
  constructor(markers: Markers, isTracked: boolean, earlier?: Entries) {
    this.markers = markers;
    this.isTracked = isTracked;
    this.#earlier = earlier;
    this.#cells = new Cells(earlier && earlier.#cells);
  }

  get length(): number {
    return this.#cells.length >> 1;
  }

  add(head: Tag | number, value: unknown): void {
    this.#cells.addPair(head, value);
  }

  /** Begins an element, and gives its entry. */
  open(tag: Tag): number {
    const index = this.#cells.skipPair();
    this.#cells.set(index, tag);
    return index >> 1;
  }

  /** Says what the element just begun holds. `setId` must follow before it ends. */
  addObject(object: object, plan: Plan): void {
    this.add(OBJECT, object);
    const origin = this.isTracked ? (object as { $origin?: unknown }).$origin : undefined;
    this.add(PLAN + this.markers.numberOf(plan), origin);
    this.#cells.skipPair();
  }

  /** Passes over the entries, up to `end`, that are the very same in the other, `offset` further on. */
  equalUntil(other: Entries, entry: number, offset: number, end: number = this.length): number {
    // Finding the origins compares the same long stretches that matching then would again.
    const runs = other === this.#earlier ? this.#equalRuns : [];
    const known = runs.find((run) =>
      run.offset === offset && run.start <= entry && entry < run.end
    );
    if (known !== undefined && known.end >= end) return end;
    const stop =
      this.#cells.equalUntil(other.#cells, 2 * (known?.end ?? entry), 2 * offset, 2 * end) >> 1;
    if (!known && stop - entry > this.length / 64 && runs.length < 16) {
      runs.push({ offset, start: entry, end: stop });
    }
    return stop;
  }

  /** Ends an element after the last entry. */
  close(element: number): void {
    this.#cells.set(2 * element + 1, this.length - element);
  }

  head(entry: number): Tag | number {
    return this.#cells.get(2 * entry) as Tag | number;
  }

  value(entry: number): unknown {
    return this.#cells.get(2 * entry + 1);
  }

  tag(element: number): Tag {
    return this.head(element) as Tag;
  }

  text(entry: number): string {
    return this.value(entry) as string;
  }

  isElement(entry: number): boolean {
    const head = this.head(entry);
    return typeof head !== "number" && !head.isAttribute;
  }

  isText(entry: number): boolean {
    return this.head(entry) === TEXT || this.head(entry) === CDATA;
  }

  /** The entry after this one and all inside it. */
  next(entry: number): number {
    return entry + (this.isElement(entry) ? this.value(entry) as number : 1);
  }

  /** The object that an entry holds, if it is such an element. */
  object(entry: number): object | undefined {
    return this.next(entry) > entry + 1 && this.head(entry + 1) === OBJECT
      ? this.value(entry + 1) as object
      : undefined;
  }

  /** The plan of an element that holds an object. */
  plan(element: number): Plan {
    return this.markers.plans[this.head(element + 2) as number - PLAN];
  }

  /** The ID of an element that holds an object. */
  id(element: number): string | undefined {
    return this.value(element + 3) as string | undefined;
  }

  /** The origin that an element's object had, under `track`. */
  origin(element: number): string | undefined {
    const origin = this.isTracked && this.object(element) && this.value(element + 2);
    return typeof origin === "string" ? origin : undefined;
  }

  identity(element: number): Identity {
    return this.origin(element) ?? this.object(element)!;
  }

  /** The value of an element's own entry of a kind. */
  part(element: number, kind: typeof SHARED | typeof ITEM | typeof LINK): unknown {
    for (let at = element + 1, end = this.next(element); at < end; at = this.next(at)) {
      if (this.head(at) === kind) return this.value(at);
    }
  }

  /** The value of an element's attribute, or without one, its own text. */
  valueIn(element: number, attribute?: Tag): string {
    let text = "";
    for (let at = element + 1, end = this.next(element); at < end; at = this.next(at)) {
      if (attribute ? this.head(at) === attribute : this.isText(at)) text += this.text(at);
    }
    return text;
  }

  hasOwnId(element: number): boolean {
    return this.head(element + 3) === OWN_ID;
  }

  setId(element: number, id: string | undefined, isOwn: boolean): void {
    this.#cells.set(2 * (element + 3), isOwn ? OWN_ID : OTHER_ID);
    this.#cells.set(2 * (element + 3) + 1, id);
  }

  forEachObject(visit: (object: object, element: number) => void): void {
    for (let entry = 0, { length } = this; entry < length; entry++) {
      if (this.head(entry) === OBJECT) visit(this.value(entry) as object, entry - 1);
    }
  }

  /** A comment or an instruction, as it is written. */
  markup(entry: number): string | undefined {
    if (this.head(entry) === COMMENT) return `<!--${this.text(entry)}-->`;
    return this.head(entry) === INSTRUCTION ? `<?${this.text(entry)}?>` : undefined;
  }

  /** The entries of an element's elements, text, comments and instructions. */
  children(element: number): number[] {
    const children: number[] = [];
    for (let entry = element + 1, end = this.next(element); entry < end; entry = this.next(entry)) {
      const head = this.head(entry);
      if (typeof head === "number" ? isContent(head) : !head.isAttribute) children.push(entry);
    }
    return children;
  }

  /**
   * Visits at least the objects that an earlier recording lacks, or has with another ID or origin.
   * `visit` gives an object's element there, from which on the two are compared again.
   */
  forEachChangedObject(earlier: Entries, visit: (element: number) => number | undefined): void {
    for (
      let entry = 0, offset = 0;
      (entry = this.equalUntil(earlier, entry, offset)) < this.length;
    ) {
      const head = this.head(entry);
      const steps = [OBJECT, PLAN, OWN_ID].indexOf(
        isPlan(head) ? PLAN : head === OTHER_ID ? OWN_ID : head as number,
      ) + 1;
      if (steps === 0) entry++;
      else {
        const element = entry - steps;
        offset = (visit(element) ?? element + offset) - element;
        entry = element + 4;
      }
    }
  }

  /** Whether it differs from an earlier one only in values: not in an element, object, ID or link. */
  hasObjectsOf(earlier: Entries): boolean {
    if (this.length !== earlier.length) return false;
    for (let entry = 0; (entry = this.equalUntil(earlier, entry, 0)) < this.length; entry++) {
      const head = this.head(entry);
      const isValue = typeof head === "number"
        ? isContent(head) || head === ITEM
        : head.isAttribute;
      if (!isValue || head !== earlier.head(entry)) return false;
    }
    return true;
  }
}
