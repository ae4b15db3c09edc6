// What to call an element, and how to find one that the user names.

import { wordsOf } from "../schema/infer/clues.ts";
import type { Links } from "../schema/infer/links.ts";
import { entry } from "../schema/infer/grouping.ts";
import { trim } from "../syntax/characters.ts";
import { type Datum, type Element, spell, type Tag } from "../schema/infer/sample.ts";
import { InputError } from "./command.ts";
import type { Document } from "./document.ts";
import { didYouMean } from "./suggest.ts";
import { shorten } from "./terminal.ts";

/** The words that mark a label, best first. */
const MARKS = [
  /^(name|label|title|caption|(full|display)name)$/,
  /^.?(name|title)$|(?<!file|class|type)(name|label|title)$/,
  /^(description|summary|subject|text)$/,
  /^(id|code|key|number)$/,
];
const LONGEST = 60;

export class Labels {
  readonly #links: Links;
  readonly #ranks = new Map<Tag, number>();
  readonly #labels = new Map<Element, string>();

  constructor(links: Links) {
    this.#links = links;
  }

  /** The element's ID, or `""`. */
  idOf(element: Element): string {
    return trim(this.#links.ids.get(element)?.text ?? "");
  }

  /** A name, a title, some text or else the ID, on one printable line. It may be `""`. */
  of(element: Element): string {
    return entry(this.#labels, element, () => {
      const own = element.value && this.#plain(element.value);
      return shorten(this.#named(element) || own || this.idOf(element), LONGEST);
    });
  }

  #rank(tag: Tag): number {
    return entry(this.#ranks, tag, () => {
      const word = wordsOf(tag.localName).join("");
      return MARKS.findIndex((mark) => mark.test(word));
    });
  }

  /** A value's text, unless it is an ID or a reference, which tell a reader little. */
  #plain(datum: Datum): string {
    const isId = this.#links.ids.get(datum.attribute ? datum.element : datum.element.parent!);
    return isId === datum || this.#links.linkOf.has(datum) ? "" : trim(datum.text);
  }

  #named({ attributes, children }: Element): string {
    const best: string[][] = MARKS.map(() => []);
    for (const datum of attributes) best[this.#rank(datum.attribute!)]?.push(this.#plain(datum));
    for (const child of children) {
      if (!this.#links.ids.has(child)) best[this.#rank(child.tag)]?.push(this.#textOf(child));
    }
    const [exact, partial, ...others] = best.map((texts) => texts.filter(Boolean));
    // A first and a last name belong together, but a title and its short form do not.
    const isSplit = partial.length === 2 && !partial[0].includes(partial[1]);
    return exact[0] ?? (isSplit ? partial.join(" ") : partial[0]) ?? others.flat()[0] ?? "";
  }

  /** The text of a label's element, which may be in parts or in its one attribute. */
  #textOf({ value, attributes, children, texts }: Element): string {
    if (value) return this.#plain(value) || attributes.map((datum) => this.#plain(datum))[0] || "";
    const parts = children.map(({ value }) => value ? this.#plain(value) : "");
    if (texts) return texts.map((text, i) => text + (parts[i] ?? "")).join("");
    const filled = parts.filter(Boolean).slice(0, 5);
    // A name's parts may repeat one another, as a call name does one of the given names.
    return filled.filter((part, i) => !filled.slice(0, i).some((other) => other.includes(part)))
      .join(" ");
  }
}

/** The element that `--focus` names: by its ID, or else by another value that only it has. */
export function focusOf(wanted: string, { elements, links }: Document, labels: Labels): Element {
  const [, kind, id = wanted] = /^([^=]+)=(.+)$/s.exec(wanted) ?? [];
  const searches: ((element: Element) => boolean)[] = [
    (element) => labels.idOf(element) === wanted,
    (element) => `#${labels.idOf(element)}` === wanted,
    (element) =>
      labels.idOf(element) === id &&
      (spell(element.tag) === kind || element.tag.localName === kind),
    (element) => links.ids.has(element) && labels.of(element) === wanted,
    ({ attributes }) =>
      attributes.some((datum) => datum.text === wanted && !links.linkOf.has(datum)),
  ];
  for (const search of searches) {
    const found = elements.filter(search);
    if (found.length === 1) return found[0];
    if (found.length === 0) continue;
    const choices = new Set(
      found.filter((element) => labels.idOf(element)).map((element) =>
        `${spell(element.tag)}=${labels.idOf(element)}`
      ),
    );
    // Elements of one kind with one ID are a fault of the file, which no other spelling could mend.
    if (choices.size === 1 && searches.indexOf(search) < 3) return found[0];
    const some = [...choices].slice(0, 3).map((choice) => `--focus ${shorten(choice, 80)}`);
    const hint = some.length > 0 ? `; try ${some.join(" or ")}` : "";
    throw new InputError(`Cannot focus on "${wanted}": it fits ${found.length} elements${hint}`);
  }
  const hint = didYouMean(wanted, Array.from(links.ids.keys(), (element) => labels.idOf(element)));
  throw new InputError(`Cannot focus on "${wanted}": no element has this ID${hint}`);
}
