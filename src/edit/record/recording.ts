// What a graph would be written as, kept as one flat list instead of as text. A save compares the
// recording of the edited graph with the one that was made at load, the baseline.

import { isNilAttribute } from "../../features/nil/nil.ts";
import { rememberedIds } from "../../model/identity.ts";
import type { Plan } from "../../plan/plan.ts";
import type { Slot } from "../../plan/slot.ts";
import type { XmlError } from "../../syntax/error.ts";
import { type Binding, nameKey } from "../../syntax/namespace.ts";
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
const OWN_ID = 6;
/** An ID that is only remembered for the object, or `undefined`. */
const OTHER_ID = 7;
/** The prefixes that must be bound on an element, as JSON. */
export const BINDINGS = 8;
/** Says that white space in an element is data. */
export const VERBATIM = 9;
export const FAULT = 10;
/** The target of a link. It follows the value that spells the link. */
export const LINK = 12;
/** The shared object that an element only refers to. */
export const SHARED = 13;
/** The item of a list of values that an element was written for, unless that is its text. */
export const ITEM = 14;

/** From here on, a kind stands for a plan, by its number. The value is the object's origin, if any. */
const PLAN = 100;

export function isPlan(head: Tag | number): boolean {
  return typeof head === "number" && head >= PLAN;
}

/** Whether a kind is a child of its element that is no element. */
export function isContent(head: number): boolean {
  return head === TEXT || head === CDATA || head === COMMENT || head === INSTRUCTION;
}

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
  attributes: RecordedAttribute[] = [];
  children: readonly number[] = [];
  readonly faults: Fault[] = [];

  /** For the element of a value, what `rest()` has kept on it. */
  kept(recording: Recording, slot: Slot): Pick<RecordedElement, "attributes" | "children"> {
    return {
      attributes: this.attributes.filter(({ tag, value }) =>
        tag !== slot.carrier && tag !== slot.keyAttribute && !isNilAttribute(tag, value)
      ),
      children: this.children.filter((child) => slot.carrier || !recording.isText(child)),
    };
  }
}

export class Recording {
  /** The entry of each file's root. */
  readonly roots: number[] = [];
  /** Whether a hook or `create` is to be given a shared object for a reference, as it reads that. */
  hasEagerReference = false;
  /** Whether it has any shared object, and any reference to one. */
  hasShared = false;
  hasSharedLinks = false;
  /** Whether it has text of `orText`, which an edit could turn into a link. */
  hasLinkText = false;
  /** Those that its values hold. */
  readonly markers: Markers;
  readonly #cells: Cells;
  readonly #isTracked: boolean;
  readonly #earlier: Recording | undefined;
  #parents: Int32Array | undefined;
  #elements: Map<object, number> | undefined;
  #byIdentity: Map<Identity, number> | undefined;
  #ownsComments: Map<number, boolean> | undefined;
  readonly #equalRuns: { offset: number; start: number; end: number }[] = [];
  #byId: Map<string, number[]> | undefined;

  /** It is quicker to make, and smaller, the more it is like the `earlier` one. */
  constructor(markers: Markers, isTracked: boolean, earlier?: Recording) {
    this.#isTracked = isTracked;
    this.#earlier = earlier;
    this.markers = markers;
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
    const origin = this.#isTracked ? (object as { $origin?: unknown }).$origin : undefined;
    this.add(PLAN + this.markers.numberOf(plan), origin);
    this.#cells.skipPair();
  }

  /** Passes over the entries, up to `end`, that are the very same in the other, `offset` further on. */
  equalUntil(other: Recording, entry: number, offset: number, end: number = this.length): number {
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

  /** The same, also where a hook has defined it and never asked for it again. */
  anyId(element: number): string | undefined {
    const id = this.id(element);
    if (id !== undefined || !this.plan(element).isHooked) return id;
    return rememberedIds().get(this.object(element)!) ?? undefined;
  }

  /** The origin that an element's object had, under `track`. */
  origin(element: number): string | undefined {
    const origin = this.#isTracked && this.object(element) && this.value(element + 2);
    return typeof origin === "string" ? origin : undefined;
  }

  identity(element: number): Identity {
    return this.origin(element) ?? this.object(element)!;
  }

  /** The value of an element's own entry of a kind. */
  part(element: number, kind: typeof SHARED | typeof ITEM): unknown {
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

  /** A comment or an instruction, as it is written. */
  markup(entry: number): string | undefined {
    if (this.head(entry) === COMMENT) return `<!--${this.text(entry)}-->`;
    return this.head(entry) === INSTRUCTION ? `<?${this.text(entry)}?>` : undefined;
  }

  isNil(entry: number): boolean {
    return this.isElement(entry) &&
      this.element(entry).attributes.some(({ tag, value }) => isNilAttribute(tag, value));
  }

  /** Whether the comments in an element are in the graph or among text, and so go with no child. */
  ownsComments(element: number): boolean {
    const known = this.#ownsComments ??= new Map();
    if (!known.has(element)) {
      const { children, hasText } = this.element(element);
      const isMixed = this.object(element) && this.plan(element).text;
      known.set(element, hasText || !!isMixed || children.some((at) => this.head(at) === COMMENT));
    }
    return known.get(element)!;
  }

  /** How many of its values are this text. */
  count(text: string): number {
    let count = 0;
    for (let entry = 0; entry < this.length; entry++) if (this.value(entry) === text) count++;
    return count;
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

  /**
   * Visits at least the objects that an earlier recording lacks, or has with another ID or origin.
   * `visit` gives an object's element there, from which on the two are compared again.
   */
  forEachChangedObject(earlier: Recording, visit: (element: number) => number | undefined): void {
    for (
      let entry = 0, offset = 0;
      (entry = this.equalUntil(earlier, entry, offset)) < this.length;
    ) {
      const head = this.head(entry);
      const steps = head === OBJECT
        ? 1
        : isPlan(head)
        ? 2
        : head === OWN_ID || head === OTHER_ID
        ? 3
        : 0;
      if (steps === 0) entry++;
      else {
        const element = entry - steps;
        offset = (visit(element) ?? element + offset) - element;
        entry = element + 4;
      }
    }
  }

  /** Whether it differs from an earlier one only in values: not in an element, object, ID or link. */
  hasObjectsOf(earlier: Recording): boolean {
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

  /** The first element whose object has an identity. */
  withIdentity(identity: Identity): number | undefined {
    if (!this.#isTracked) return this.elementOf(identity as object);
    if (this.#byIdentity === undefined) {
      const elements = this.#byIdentity = new Map();
      this.forEachObject((_, at) =>
        elements.has(this.identity(at)) || elements.set(this.identity(at), at)
      );
    }
    return this.#byIdentity.get(identity);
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
    let low = 0;
    for (let high = this.roots.length - 1; low < high;) {
      const middle = (low + high + 1) >> 1;
      if (this.roots[middle] <= entry) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  /** The nearest element around an element that holds an object, or -1. */
  owner(element: number): number {
    do element = this.parent(element); while (element >= 0 && !this.object(element));
    return element;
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
      } else if (this.isText(entry)) parts.hasText = true;
      else if (head === OBJECT) parts.object = value as object;
      else if (isPlan(head)) parts.plan = this.plan(element);
      else if (head === BINDINGS) parts.bindings = JSON.parse(value as string);
      else if (head === VERBATIM) parts.isVerbatim = true;
      else if (head === FAULT) parts.faults.push(value as Fault);
    }
    return parts;
  }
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
