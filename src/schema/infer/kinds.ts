// An element's kind is its name, unless `xsi:type` says otherwise, or it is a shared object that
// goes by the name of whichever field holds it.

import { listsIn, orderIn } from "./children.ts";
import type { Links } from "./links.ts";
import { entry, groupBy } from "./grouping.ts";
import {
  type Datum,
  type Element,
  hasText,
  isNil,
  isXsi,
  type Samples,
  type Tag,
} from "./sample.ts";

/** Objects that are written in full where they first occur, and as a reference after that. */
export interface Sharing {
  readonly kind: Tag;
  readonly id: Tag;
  readonly ref: Tag;
}

function typeOf({ attributes }: Element): Tag | undefined {
  return attributes.find(({ attribute }) => isXsi(attribute, "type"))?.named;
}

export class Kinds {
  /** The names whose elements are told apart by `xsi:type`, with those elements. */
  readonly typed = new Map<Tag, Element[]>();
  readonly shared = new Map<Tag, Sharing>();
  /** The elements of each kind, without those that are nil or only refer to a shared object. */
  readonly elements: Map<Tag, Element[]>;

  readonly #lists = new Map<Tag, Set<Tag>>();

  constructor(samples: Samples, links: Links) {
    const byName = groupBy(samples.elements(), ({ tag }) => tag);
    const referring = [...links.references.keys()].filter(({ attribute }) => attribute);
    for (const data of groupBy(referring, ({ attribute }) => attribute).values()) {
      this.#findSharing(data, links, byName);
    }
    for (const [tag, all] of byName) {
      const present = all.filter((element) => !isNil(element));
      const types = new Set(present.map(typeOf));
      const isChild = all.every(({ parent }) => parent);
      const isTyped = types.size > 1 && !types.has(undefined) && isChild && !this.shared.has(tag);
      if (isTyped && ![...types].some((type) => byName.has(type!))) this.typed.set(tag, present);
    }
    do {
      const full = [...samples.elements()].filter((element) => !this.isStandIn(element));
      this.elements = groupBy(full, (element) => this.of(element));
    } while (this.#keepNeededNames());
  }

  of(element: Element): Tag {
    const { tag } = element;
    return this.shared.get(tag)?.kind ?? (this.typed.has(tag) && typeOf(element) || tag);
  }

  /** The children that are lists in any element of this one's kind. */
  listsLike(element: Element): ReadonlySet<Tag> {
    const kind = this.of(element);
    return entry(this.#lists, kind, () => listsIn(this.elements.get(kind) ?? []));
  }

  /** Whether an element is nil, or only refers to a shared object. */
  isStandIn(element: Element): boolean {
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
        for (const [name, other] of sharing ? this.shared : []) {
          if (other === sharing) this.shared.delete(name);
        }
      }
    }
    return this.typed.size + this.shared.size < before;
  }

  #findSharing(data: readonly Datum[], links: Links, byName: Map<Tag, Element[]>): void {
    const targetOf = (datum: Datum): Element | undefined => links.references.get(datum)![0]?.target;
    const isStandIn = (datum: Datum): boolean => {
      const { element } = datum;
      const target = targetOf(datum);
      return target !== undefined && target.index < element.index &&
        links.ids.get(target)!.text === datum.text && element.value?.text === "" &&
        element.attributes.every((other) => other === datum || isXsi(other.attribute, "nil"));
    };
    if (!data.every(isStandIn)) return;
    const [ref, id] = [data[0].attribute!, links.ids.get(targetOf(data[0])!)!.attribute];
    const standIns = new Set(data.map(({ element }) => element));
    // The names that one object goes by are those of one kind.
    const families = new Map<Tag, Set<Tag>>();
    for (const datum of data) {
      const pair = [targetOf(datum)!.tag, datum.element.tag];
      const family = new Set(pair.flatMap((tag) => [...families.get(tag) ?? [tag]]));
      for (const tag of family) families.set(tag, family);
    }
    for (const family of id ? new Set(families.values()) : []) {
      const all = [...family].flatMap((tag) => byName.get(tag)!).filter((one) => !isNil(one));
      const full = all.filter((element) => !standIns.has(element));
      const roots = new Set(all.filter(({ parent }) => !parent).map(({ tag }) => tag));
      const homes = groupBy(all, ({ parent }) => parent && (family.has(parent.tag) || parent.tag));
      // Where objects have one home and are only mentioned elsewhere, plain references say it better.
      const isEitherWay = [...homes.values()].some((elements) =>
        new Set(elements.map((element) => standIns.has(element))).size > 1
      );
      const isFree = [...family].every((tag) => !this.shared.has(tag));
      const haveIds = full.every((element) =>
        links.ids.get(element)?.attribute === id &&
        element.attributes.every(({ attribute }) => attribute !== ref)
      );
      if (!isEitherWay || !isFree || !haveIds || roots.size > 1) continue;
      const sharing = { kind: [...roots][0] ?? full[0].tag, id: id!, ref };
      for (const tag of family) this.shared.set(tag, sharing);
    }
  }
}
