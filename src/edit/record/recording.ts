// What a graph would be written as, kept as one flat list instead of as text. A save compares the
// recording of the edited graph with the one that was made at load, the baseline.

import type { Plan } from "../../plan/plan.ts";
import type { Slot } from "../../plan/slot.ts";
import type { XmlError } from "../../syntax/error.ts";
import type { Binding } from "../../syntax/namespace.ts";
import type { Tag } from "../../syntax/print/tag.ts";
import { Cells } from "./cells.ts";
import type { Markers } from "./markers.ts";

// An entry is a kind, or the name of an element or attribute, with a value. An element's value is
// the number of entries that it takes up, itself included.
export const TEXT = 0;
export const CDATA = 1;
export const COMMENT = 2;
/** Its target, then a space and its data. */
export const INSTRUCTION = 3;
/** An element that holds an object begins with these two, and then one of the kinds of ID. */
export const OBJECT = 4;
const PLAN = 5;
/** An ID that the object holds in a property. */
const OWN_ID = 6;
/** An ID that is only remembered for the object, or `undefined`. */
const OTHER_ID = 7;
/** The prefixes that must be bound on an element, as JSON. */
export const BINDINGS = 8;
/** Says that white space in an element is data. */
export const VERBATIM = 9;
export const FAULT = 10;

/** A value that could not be written. It is an error only if it was not there at load. */
export interface Fault {
  /** There is none where a default or an empty `list()` stands in for a missing value. */
  readonly error: XmlError | undefined;
  readonly slot: Slot | undefined;
  readonly value: unknown;
}

export interface RecordedAttribute {
  readonly tag: Tag;
  readonly value: string;
}

/** One element's entries, sorted out. */
export class RecordedElement {
  tag!: Tag;
  object: object | undefined = undefined;
  plan: Plan | undefined = undefined;
  bindings: readonly Binding[] = [];
  isVerbatim = false;
  hasText = false;
  readonly attributes: RecordedAttribute[] = [];
  children: readonly number[] = [];
  readonly faults: Fault[] = [];
}

export class Recording {
  /** The entry of each file's root. */
  readonly roots: number[] = [];
  /** Whether a hook or `create` is to be given a shared object for a reference, as it reads that. */
  hasEagerReference = false;
  /** Those that its values hold. */
  readonly markers: Markers;
  readonly #cells: Cells;
  #parents: Int32Array | undefined;
  #elements: Map<object, number> | undefined;
  #byId: Map<string, number[]> | undefined;

  /** It is quicker to make, and smaller, the more it is like the `earlier` one. */
  constructor(markers: Markers, earlier?: Recording) {
    this.markers = markers;
    this.#cells = new Cells(earlier && earlier.#cells);
  }

  get length(): number {
    return this.#cells.length >> 1;
  }

  add(head: Tag | number, value: unknown): void {
    const index = this.#cells.addPair();
    this.#cells.set(index, head);
    this.#cells.set(index + 1, value);
  }

  /** Begins an element, and gives its entry. */
  open(tag: Tag): number {
    const index = this.#cells.addPair();
    this.#cells.set(index, tag);
    return index >> 1;
  }

  /** Says what the element just begun holds. `setId` must follow before it ends. */
  addObject(object: object, plan: Plan): void {
    this.add(OBJECT, object);
    this.add(PLAN, plan);
    this.#cells.addPair();
  }

  /** Passes over the entries, up to `end`, that are known to be the same in the other recording. */
  sharedUntil(other: Recording, entry: number, end: number): number {
    return Math.min(end, this.#cells.sharedUntil(other.#cells, 2 * entry, 2 * end) >> 1);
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
    return this.value(element + 2) as Plan;
  }

  /** The ID of an element that holds an object. */
  id(element: number): string | undefined {
    return this.value(element + 3) as string | undefined;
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

  /** The first element that holds an object. */
  elementOf(object: object): number | undefined {
    if (this.#elements === undefined) {
      const elements = this.#elements = new Map();
      this.forEachObject((held, element) => elements.has(held) || elements.set(held, element));
    }
    return this.#elements.get(object);
  }

  /** The elements whose objects have an ID, whatever their models. */
  withId(id: string): readonly number[] {
    if (this.#byId === undefined) {
      const byId = this.#byId = new Map();
      this.forEachObject((_, element) => {
        const key = this.id(element);
        if (key !== undefined && !byId.get(key)?.push(element)) byId.set(key, [element]);
      });
    }
    return this.#byId.get(id) ?? [];
  }

  /** The element around an element, or -1. */
  parent(element: number): number {
    if (this.#parents === undefined) {
      const parents = this.#parents = new Int32Array(this.length);
      for (let entry = 0, open = -1; entry < parents.length; entry++) {
        if (!this.isElement(entry)) continue;
        while (open >= 0 && this.next(open) <= entry) open = parents[open];
        parents[entry] = open;
        open = entry;
      }
    }
    return this.#parents[element];
  }

  /** The number of the file that an entry lies in. */
  fileOf(entry: number): number {
    return this.roots.findLastIndex((root) => root <= entry);
  }

  /** The entries of an element's elements, text, comments and instructions. */
  children(element: number): number[] {
    const children: number[] = [];
    for (let entry = element + 1, end = this.next(element); entry < end; entry = this.next(entry)) {
      const head = this.head(entry);
      if (typeof head === "number" ? head <= INSTRUCTION : !head.isAttribute) children.push(entry);
    }
    return children;
  }

  /** The path of an element in the document that a fresh write would give. */
  path(element: number): string {
    let path = "";
    for (let entry = element; entry >= 0; entry = this.parent(entry)) {
      const [parent, key] = [this.parent(entry), kindKey(this, entry)];
      const place = parent < 0
        ? 1
        : this.children(parent).filter((other) => other <= entry && kindKey(this, other) === key)
          .length;
      path = `/${this.tag(entry).localName}${place > 1 ? `[${place}]` : ""}${path}`;
    }
    return path;
  }

  /** Takes an element apart. For -1, it gives one with nothing in it. */
  element(element: number): RecordedElement {
    const parts = new RecordedElement();
    if (element < 0) return parts;
    parts.tag = this.tag(element);
    parts.children = this.children(element);
    for (let entry = element + 1, end = this.next(element); entry < end; entry = this.next(entry)) {
      const head = this.head(entry);
      const value = this.value(entry);
      if (typeof head !== "number") {
        if (head.isAttribute) parts.attributes.push({ tag: head, value: value as string });
      } else if (head <= CDATA) parts.hasText = true;
      else if (head === OBJECT) parts.object = value as object;
      else if (head === PLAN) parts.plan = value as Plan;
      else if (head === BINDINGS) parts.bindings = JSON.parse(value as string);
      else if (head === VERBATIM) parts.isVerbatim = true;
      else if (head === FAULT) parts.faults.push(value as Fault);
    }
    return parts;
  }
}

type Named = Pick<Tag, "namespace" | "localName">;

export function isSameName(a: Named, b: Named): boolean {
  return a.localName === b.localName && a.namespace === b.namespace;
}

/** A key for an expanded name. */
export function nameKey({ namespace, localName }: Named): string {
  return namespace === "" ? localName : `${localName} ${namespace}`;
}

/** What the siblings that can stand for each other have in common: their name, or kind. */
export function kindKey(recording: Recording, entry: number): string {
  const head = recording.head(entry);
  return typeof head === "number" ? `#${head}` : nameKey(head);
}

export function isSameFault(a: Fault, b: Fault): boolean {
  // A copy of the graph has a copy of the value.
  const isAlike = typeof a.value === "object" && typeof b.value === "object" &&
    a.error?.issues[0].message === b.error?.issues[0].message;
  return a.slot === b.slot && (Object.is(a.value, b.value) || isAlike);
}
