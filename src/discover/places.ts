// A place is where values of one kind sit: an attribute or the text of an element, under a parent.

import { entry } from "../syntax/grouping.ts";
import { codeAt, lengthOf, trim } from "../syntax/characters.ts";
import { XSI_URI } from "../syntax/namespace.ts";
import { type Datum, type Element, type Samples, saysNil, spell, type Tag } from "./sample.ts";

/** The characters that the spellings of references begin with or are parted by, each as a bit. */
const MARKS = "/#@( \t\r\n";
const BITS = /* @__PURE__ */ Uint8Array.from({ length: 65 }, (_, code) => {
  return 1 << MARKS.indexOf(String.fromCharCode(code));
});

export class Place {
  readonly parent: Tag | undefined;
  readonly element: Tag;
  readonly attribute: Tag | undefined;
  readonly data: Datum[] = [];
  #marks = 0;

  constructor({ element, attribute }: Datum) {
    this.parent = element.parent?.tag;
    this.element = element.tag;
    this.attribute = attribute;
  }

  /** Notes the value's marks now, so that no later search has to go through a place that lacks them. */
  add(datum: Datum): void {
    const { text } = datum;
    for (let i = 0, length = lengthOf(text); i < length; i++) {
      const code = codeAt(text, i);
      if (code < BITS.length) this.#marks |= BITS[code];
    }
    this.data.push(datum);
  }

  /** Whether any value has one of these characters, which are among the `MARKS`. */
  has(marks: string): boolean {
    return [...marks].some((mark) => this.#marks & BITS[mark.charCodeAt(0)]);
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
  const add = (own: Map<Tag | undefined, Place>, datum: Datum): void => {
    let place = own.get(datum.attribute);
    if (place === undefined) {
      own.set(datum.attribute, place = new Place(datum));
      places.push(place);
    }
    place.add(datum);
  };
  for (const element of samples.documents.flat()) {
    const siblings = entry(table, element.parent?.tag, () => new Map());
    const own = entry(siblings, element.tag, () => new Map());
    for (const datum of element.attributes) {
      if (datum.attribute!.namespace !== XSI_URI) add(own, datum);
    }
    if (element.value && !saysNil(element)) add(own, element.value);
  }
  return places.filter(({ data }) => data.some(({ text }) => trim(text) !== ""));
}
