// What to call an element in an outline or a picture.

import { entry, groupBy } from "../syntax/grouping.ts";
import { isUrl, normalized } from "./heuristics.ts";
import { holderOf } from "./places.ts";
import type { Datum, Element, Tag } from "./sample.ts";
import { trim } from "../syntax/characters.ts";
import { shorten } from "../syntax/display.ts";

/** The names of what holds a label, best first. */
const LABEL_NAMES = [
  /^(name|label|title|caption|(full|display)name)$/,
  /^.?(name|title)$|(?<!file|class|type)(name|label|title)$/,
  /^(description|summary|subject|text|citation)$/,
  /^(id|code|key|number)$/,
];
const LONGEST = 60;
/** How many levels below an element its label may lie. */
const DEEPEST = 3;

function rankOf(name: string): number {
  const word = normalized(name);
  return LABEL_NAMES.findIndex((pattern) => pattern.test(word));
}

/** The IDs and references of a document, as far as labels need them. */
export interface LabelLinks {
  readonly ids: ReadonlyMap<Element, Datum>;
  readonly references: ReadonlyMap<Datum, readonly { readonly target?: Element }[]>;
}

export class Labels {
  readonly #links: LabelLinks;
  readonly #targets: ReadonlySet<Element | undefined>;
  readonly #ranks = new Map<Tag, number>();
  readonly #labels = new Map<Element, string>();

  constructor(links: LabelLinks) {
    this.#links = links;
    this.#targets = new Set([...links.references.values()].flat().map(({ target }) => target));
  }

  /** The element's ID, or `""`. */
  idOf(element: Element): string {
    return trim(this.#links.ids.get(element)?.text ?? "");
  }

  /** Whether something refers to the element. */
  isTarget(element: Element): boolean {
    return this.#targets.has(element);
  }

  /** A name, a title, some text or else the ID, on one printable line. It may be `""`. */
  of(element: Element): string {
    return entry(this.#labels, element, () => {
      const [name, other] = this.#named(element);
      const label = name || element.value && this.#plain(element.value) ||
        this.#deeper(element, DEEPEST - 1) || other || this.#described(element);
      return shorten(label || this.idOf(element), LONGEST);
    });
  }

  #rank(tag: Tag): number {
    return entry(this.#ranks, tag, () => rankOf(tag.localName));
  }

  /** A value's text, unless it is an ID or a reference, which tell a reader little. */
  #plain(datum: Datum): string {
    const isId = this.#links.ids.get(holderOf(datum)) === datum;
    return isId || this.#links.references.get(datum)?.length ? "" : trim(datum.text);
  }

  /** A child with an ID is a thing of its own, unless it is a name that nothing refers to. */
  #isPart(child: Element): boolean {
    if (this.#targets.has(child)) return false;
    return !this.#links.ids.has(child) || /^names?$/.test(normalized(child.tag.localName));
  }

  /** The best of the element's own names or descriptions, and failing that a code. */
  #named({ attributes, children }: Element): [name: string, code: string] {
    const best: string[][] = LABEL_NAMES.map(() => []);
    for (const datum of attributes) best[this.#rank(datum.attribute!)]?.push(this.#plain(datum));
    for (const child of children.filter((child) => this.#isPart(child))) {
      // In `<data key="label">`, an attribute says what the child is.
      const [key] = child.value?.text && child.attributes.length === 1 ? child.attributes : [];
      const isKeyed = key !== undefined && key.text.length < 20 && rankOf(key.text) === 0;
      best[isKeyed ? 0 : this.#rank(child.tag)]?.push(this.#textOf(child, DEEPEST));
    }
    const [exact, partial, prose, codes] = best.map((texts) => texts.filter(Boolean));
    // A first and a last name belong together, but a title and its short form do not.
    const isSplit = partial.length === 2 && !partial[0].includes(partial[1]);
    const name = exact[0] ?? (isSplit ? partial.join(" ") : partial[0]) ?? prose[0] ?? "";
    return [name, codes[0] ?? ""];
  }

  /** A name in a child that only groups details, as `<info>` does. One of several is an item. */
  #deeper({ children, attributes }: Element, levels: number): string {
    const isOwn = (datum: Datum): boolean => this.#links.ids.get(datum.element) === datum;
    if (
      levels === 0 || attributes.some((datum) => isOwn(datum) && this.#rank(datum.attribute!) === 0)
    ) {
      return "";
    }
    for (const [child, another] of groupBy(children, ({ tag }) => tag).values()) {
      if (another || !this.#isPart(child) || child.attributes.length > 0) continue;
      const name = this.#named(child)[0] || this.#deeper(child, levels - 1);
      if (name) return name;
    }
    return "";
  }

  /** What an element with no name is: its value without any markup, or the end of its type's URI. */
  #described({ attributes }: Element): string {
    const textOf = (name: string): string => {
      const datum = attributes.find(({ attribute }) => attribute!.localName === name);
      return datum ? this.#plain(datum) : "";
    };
    const type = textOf("type");
    return trim(textOf("value").replace(/<[^<>]*>|&nbsp;/g, " ")) ||
      (isUrl(type) ? type.split(/[/#]/).at(-1)! : "");
  }

  /** The text of a label's element, which may be in an attribute, in parts or further down. */
  #textOf({ value, attributes, children, texts }: Element, levels: number): string {
    if (value) return this.#plain(value) || this.#carried(attributes, true);
    const parts = children.map(({ value }) => value ? this.#plain(value) : "");
    if (texts) return texts.map((text, i) => text + (parts[i] ?? "")).join("");
    const carried = children.map(({ attributes }) => this.#carried(attributes, false));
    const filled = (parts.some(Boolean) ? parts : carried).filter(Boolean).slice(0, 5);
    if (filled.length === 0 && levels > 1) {
      const inner = children.find(({ value }) => !value);
      return inner ? this.#textOf(inner, levels - 1) : "";
    }
    // A name's parts may repeat one another, as a call name does one of the given names.
    return filled.filter((part, i) => !filled.slice(0, i).some((other) => other.includes(part)))
      .join(" ");
  }

  #carried(attributes: readonly Datum[], takesAny: boolean): string {
    const datum =
      attributes.find(({ attribute }) => /^(val(ue)?|text)$/.test(attribute!.localName)) ??
        (takesAny ? attributes[0] : undefined);
    return datum ? this.#plain(datum) : "";
  }
}
