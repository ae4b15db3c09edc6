// An element's kind is its name, unless `xsi:type` says otherwise, or it is a shared object that
// goes by the name of whichever field holds it.

import { entry, groupBy } from "../syntax/grouping.ts";
import type { Links } from "../discover/link.ts";
import {
  type Element,
  hasText,
  isNil,
  isXsi,
  type Samples,
  saysNil,
  type Tag,
} from "../discover/sample.ts";
import { listsIn, orderIn } from "./children.ts";
import { featureSteps } from "./references.ts";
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
  /** Whether other documents may differ from the samples in more than these show. */
  readonly isLoose: boolean;
  /** Whether any child is to be taken for one that may be nil. */
  readonly mayBeNil: boolean;

  readonly #lists = new Map<Tag, Set<Tag>>();

  constructor(samples: Samples, links: Links, isLoose: boolean) {
    this.isLoose = isLoose;
    // Few formats have nil at all, and `null` in every type would be a burden to the others.
    this.mayBeNil = isLoose && [...samples.elements()].some((one) => saysNil(one) || typeOf(one));
    const byName = groupBy(samples.elements(), ({ tag }) => tag);
    this.shared = findSharing(links, byName, isLoose);
    // A union would refuse a type that the samples lack, so a loose model has a plain attribute.
    for (const [tag, all] of isLoose ? [] : byName) {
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
    const singles = new Map<Tag, Set<Tag>>();
    for (const [{ parent, tag }, isItem] of featureSteps(links)) {
      if (isItem) this.#listsOf(parent!).add(tag);
      else entry(singles, this.of(parent!), () => new Set()).add(tag);
    }
    // A path such as `//@a` says that the format has only one such child.
    for (const [parent, tag] of isLoose ? this.#childrenThatMayRepeat(samples, links) : []) {
      if (!singles.get(this.of(parent))?.has(tag)) this.#listsOf(parent).add(tag);
    }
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

  /** The element itself, or one of its kind if it only refers to a shared object. */
  inFull(element: Element): Element {
    return this.isPlaceholder(element) ? this.elements.get(this.of(element))![0] : element;
  }

  /** Each name of a child that holds an object or a link, with one of its parents. */
  *#childrenThatMayRepeat(samples: Samples, { linkOf }: Links): Generator<[Element, Tag]> {
    const isValue = (one: Element): boolean =>
      isNil(one) || one.attributes.length === 0 && !!one.value && !linkOf.has(one.value);
    const children = [...samples.elements()].filter(({ parent }) => parent);
    for (const ofKind of groupBy(children, ({ parent }) => this.of(parent!)).values()) {
      for (const [tag, all] of groupBy(ofKind, ({ tag }) => tag)) {
        if (!all.every(isValue) || !all.some(hasText)) yield [all[0].parent!, tag];
      }
    }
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
