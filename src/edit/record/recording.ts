// What a graph would be written as, kept as one flat list instead of as text. A save compares the
// recording of the edited graph with the one that was made at load, the baseline.

import { isNilAttribute } from "../../features/nil/nil.ts";
import { rememberedIds } from "../../model/identity.ts";
import { nameKey } from "../../syntax/namespace.ts";
import type { Identity } from "../read/sources.ts";
import { COMMENT, Entries } from "./entries.ts";
import { RecordedElement } from "./recorded_element.ts";

/** The entries, with the tables for looking things up in them. Each is made at its first use. */
export class Recording extends Entries {
  /** The entry of each file's root. */
  readonly roots: number[] = [];
  /** Whether a hook or `create` is to be given a shared object for a reference, as it reads that. */
  hasEagerReference = false;
  /** Whether it has any shared object, and any reference to one. */
  hasShared = false;
  hasSharedLinks = false;
  /** Whether it has text of `orText`, which an edit could turn into a link. */
  hasLinkText = false;
  /** Gives the object that was read with an origin. It is set for the baseline. */
  readFrom: (origin: string) => object | undefined = () => undefined;
  #parents: Int32Array | undefined;
  #elements: Map<object, number> | undefined;
  #byOrigin: Map<Identity, number> | undefined;
  #ownsComments: Map<number, boolean> | undefined;
  #byId: Map<string, number[]> | undefined;

  /** Takes an element apart. */
  element(element: number): RecordedElement {
    return new RecordedElement(this, element);
  }

  /** An object's ID, also where a hook has defined it and never asked for it again. */
  anyId(element: number): string | undefined {
    const id = this.id(element);
    if (id !== undefined || !this.plan(element).isHooked) return id;
    return rememberedIds().get(this.object(element)!) ?? undefined;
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

  /** The first element whose object has an identity. */
  withIdentity(identity: Identity): number | undefined {
    if (typeof identity !== "string") {
      const element = this.elementOf(identity);
      return element === undefined || this.origin(element) ? undefined : element;
    }
    // Hashing all the origins would take several times as long as finding the object that was read.
    const element = this.elementOf(this.readFrom(identity)!);
    if (element !== undefined && this.identity(element) === identity) return element;
    if (this.#byOrigin === undefined) {
      const elements = this.#byOrigin = new Map();
      this.forEachObject((_, at) =>
        elements.has(this.identity(at)) || elements.set(this.identity(at), at)
      );
    }
    return this.#byOrigin.get(identity);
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
}

/** What the siblings that can stand for each other have in common: their name, or kind. */
export function kindKey(recording: Recording, entry: number): string {
  const head = recording.head(entry);
  return typeof head === "number" ? `#${head}` : nameKey(head);
}
