// An element's kind is its name, unless `xsi:type` says otherwise, or it is a shared object that
// goes by the name of whichever field holds it.

import { entry, groupBy } from "../syntax/grouping.ts";
import type { Links } from "../discover/link.ts";
import { type Element, hasText, isNil, isXsi, type Samples, type Tag } from "../discover/sample.ts";
import { listsIn, orderIn } from "./children.ts";
import { indexedByPaths } from "./references.ts";
import { findSharing, type Sharing } from "./sharing.ts";

function typeOf({ attributes }: Element): Tag | undefined {
  return attributes.find(({ attribute }) => isXsi(attribute, "type"))?.named;
}

export class Kinds {
  /** The names whose elements are told apart by `xsi:type`, with those elements. */
  readonly typed = new Map<Tag, Element[]>();
  readonly shared: Map<Tag, Sharing>;
  /** The elements of each kind, without those that are nil or only refer to a shared object. */
  readonly elements: Map<Tag, Element[]>;

  readonly #lists = new Map<Tag, Set<Tag>>();

  constructor(samples: Samples, links: Links) {
    const byName = groupBy(samples.elements(), ({ tag }) => tag);
    this.shared = findSharing(links, byName);
    for (const [tag, all] of byName) {
      const present = all.filter((element) => !isNil(element));
      const types = new Set(present.map(typeOf));
      const isChild = all.every(({ parent }) => parent);
      const isTyped = types.size > 1 && !types.has(undefined) && isChild && !this.shared.has(tag);
      if (isTyped && ![...types].some((type) => byName.has(type!))) this.typed.set(tag, present);
    }
    do {
      const full = [...samples.elements()].filter((element) => !this.isPlaceholder(element));
      this.elements = groupBy(full, (element) => this.of(element));
    } while (this.#keepNeededNames());
    for (const { parent, tag } of indexedByPaths(links)) this.#listsOf(parent!).add(tag);
  }

  of(element: Element): Tag {
    const { tag } = element;
    return this.shared.get(tag)?.kind ?? (this.typed.has(tag) && typeOf(element) || tag);
  }

  /** The children that are lists in any element of this one's kind. */
  listsLike(element: Element): ReadonlySet<Tag> {
    return this.#listsOf(element);
  }

  #listsOf(element: Element): Set<Tag> {
    const kind = this.of(element);
    return entry(this.#lists, kind, () => listsIn(this.elements.get(kind) ?? []));
  }

  /** Whether an element is nil, or only refers to a shared object. */
  isPlaceholder(element: Element): boolean {
    const ref = this.shared.get(element.tag)?.ref;
    return element.parent !== undefined && isNil(element) ||
      ref !== undefined && element.attributes.some(({ attribute }) => attribute === ref);
  }

  /** In a list of several names, the name is what picks the model. Gives whether any was kept. */
  #keepNeededNames(): boolean {
    const before = this.typed.size + this.shared.size;
    for (const parents of before > 0 ? this.elements.values() : []) {
      const isMixed = parents.some(hasText);
      for (const tag of orderIn(parents).filter(({ length }) => isMixed || length > 1).flat()) {
        this.typed.delete(tag);
        const sharing = this.shared.get(tag);
        for (const [name, other] of sharing && sharing.kind !== tag ? this.shared : []) {
          if (other === sharing) this.shared.delete(name);
        }
      }
    }
    return this.typed.size + this.shared.size < before;
  }
}
