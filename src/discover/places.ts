// A place is where values of one kind sit: an attribute or the text of an element, under a parent.

import { entry } from "../syntax/grouping.ts";
import { trim } from "../syntax/characters.ts";
import { XSI_URI } from "../syntax/namespace.ts";
import { type Datum, type Element, type Samples, saysNil, spell, type Tag } from "./sample.ts";

export class Place {
  readonly parent: Tag | undefined;
  readonly element: Tag;
  readonly attribute: Tag | undefined;
  readonly data: Datum[] = [];

  constructor({ element, attribute }: Datum) {
    this.parent = element.parent?.tag;
    this.element = element.tag;
    this.attribute = attribute;
  }

  /** The name that the values go by. */
  get tag(): Tag {
    return this.attribute ?? this.element;
  }

  /** The element that the values describe. */
  get holder(): Tag {
    return this.attribute ? this.element : this.parent ?? this.element;
  }

  /** Such as `@handle` or `Id`. */
  get name(): string {
    return (this.attribute ? "@" : "") + this.tag.localName;
  }

  /** Such as `person/@handle` or `User/Id`. */
  get path(): string {
    return `${this.holder.localName}/${this.name}`;
  }

  /** Whether a selector names this place: `id`, `@id`, `user/@id`, `users/user/@id`, `user/id`. */
  matches(selector: string): boolean {
    const steps = selector.replace(/(?<=[^/])@/, "/@").split("/").filter(Boolean).reverse();
    if (steps.length === 0 || steps[0].startsWith("@") && !this.attribute) return false;
    const tags = [...this.attribute ? [this.attribute] : [], this.element, this.parent];
    return steps.every((step, i) => {
      const name = step.replace(/^@/, "");
      return tags[i] && (name === "*" || name === tags[i].localName || name === spell(tags[i]));
    });
  }
}

/** The element that a value describes: an attribute's own, or the parent of one that has text. */
export function holderOf({ element, attribute }: Datum): Element {
  return attribute ? element : element.parent ?? element;
}

/** Every place that has a value somewhere, in document order. */
export function placesOf(samples: Samples): Place[] {
  const places: Place[] = [];
  const table = new Map<Tag | undefined, Map<Tag, Map<Tag | undefined, Place>>>();
  for (const element of samples.elements()) {
    const siblings = entry(table, element.parent?.tag, () => new Map());
    const own = entry(siblings, element.tag, () => new Map());
    const add = (datum: Datum): void => {
      if (!own.has(datum.attribute)) {
        places.push(new Place(datum));
        own.set(datum.attribute, places.at(-1)!);
      }
      own.get(datum.attribute)!.data.push(datum);
    };
    for (const datum of element.attributes) if (datum.attribute!.namespace !== XSI_URI) add(datum);
    if (element.value && !saysNil(element)) add(element.value);
  }
  return places.filter(({ data }) => data.some(({ text }) => trim(text) !== ""));
}
