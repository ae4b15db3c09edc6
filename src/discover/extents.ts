// An extent is the stretch within which IDs are unique and references are looked up.

import type { Element, Tag } from "./sample.ts";

export interface Extent {
  /** The enclosing element that starts the IDs afresh, such as a page, if there is one. */
  readonly within?: Tag;
  /** A value as a key, which equals only those of the same value in the same stretch. */
  keyOf(element: Element, text: string): string;
}

export const EACH_DOCUMENT: Extent = {
  keyOf: ({ sample }, text) => sample === 0 ? text : `${sample}\0${text}`,
};

export const ALL_DOCUMENTS: Extent = { keyOf: (_, text) => text };

/** Each element of one name. Where they nest, the nearest counts. */
export class EachElement implements Extent {
  readonly within: Tag;
  readonly #nearest = new Map<Element, Element | undefined>();

  constructor(within: Tag) {
    this.within = within;
  }

  /** The element of that name which is this one, or encloses it. */
  around(element: Element): Element | undefined {
    const climbed: Element[] = [];
    let at: Element | undefined = element;
    for (; at && at.tag !== this.within && !this.#nearest.has(at); at = at.parent) climbed.push(at);
    const found = at?.tag === this.within ? at : this.#nearest.get(at!);
    for (const inner of climbed) this.#nearest.set(inner, found);
    return found;
  }

  keyOf(element: Element, text: string): string {
    return `${element.sample}/${this.around(element)?.index}\0${text}`;
  }
}
