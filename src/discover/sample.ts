// A document as plain elements, light enough to hold whole and to look at many times.

import { type ParseOptions, type XmlInput, XmlReader } from "../../mod.ts";
import { trim } from "../syntax/characters.ts";
import { XSI_URI } from "../syntax/namespace.ts";
import { entry } from "../syntax/grouping.ts";

const PREFIXED_NAME = /^(?:([\w.-]+):)?([\p{L}_][\p{L}\d_.-]*)$/u;

/** A name. One `Samples` has one tag for each, so tags are compared by identity. */
export interface Tag {
  readonly namespace: string;
  readonly localName: string;
  /** The prefix that it was first seen with, or `""`. */
  readonly prefix: string;
}

/** One value: an attribute, or the text of an element that has no children. */
export interface Datum {
  readonly element: Element;
  readonly attribute: Tag | undefined;
  readonly text: string;
  /** What the text names, if it is a name with a declared prefix, or an `xsi:type`. */
  readonly named: Tag | undefined;
  /** The declared prefixes that the text seems to use, with their URIs. `""` is the default. */
  readonly prefixes: readonly (readonly [prefix: string, uri: string])[] | undefined;
}

export interface Element {
  readonly tag: Tag;
  readonly parent: Element | undefined;
  /** Which document it is in. */
  readonly sample: number;
  /** Its place among that document's elements. */
  readonly index: number;
  /** The index of its last descendant, or its own. */
  last: number;
  readonly attributes: Datum[];
  readonly children: Element[];
  /** Its text, if it has no children. */
  value: Datum | undefined;
  /** If it has both children and text: the text before each child, and after the last. */
  texts: string[] | undefined;
}

/** A name as the document spells it. */
export function spell({ prefix, localName }: Tag): string {
  return prefix ? `${prefix}:${localName}` : localName;
}

/** Prefixes occur before a colon, as in `n:Item[3]`, or alone, as in `Ignorable="w14 w15"`. */
function prefixesIn(reader: XmlReader, text: string, isAttribute: boolean): Datum["prefixes"] {
  let words: string[];
  if (text.includes(":")) words = text.match(/(?<![\p{L}\d_.-])[\p{L}\d_.-]+(?=:[^/])/gu) ?? [];
  else if (isAttribute && /^\p{L}[\p{L}\d_. -]*$/u.test(text)) {
    // Under an element with no prefix, the default namespace is the element's own.
    words = reader.prefix === "" ? text.split(" ") : [...text.split(" "), ""];
  } else return undefined;
  let found: [string, string][] | undefined;
  for (const word of words.length > 2 ? new Set(words) : words) {
    const uri = word === "xml" ? undefined : reader.lookupNamespace(word);
    if (uri) (found ??= []).push([word, uri]);
  }
  return found;
}

/** Documents of one format. */
export class Samples {
  /** Each document's elements, in order, so the first is its root. */
  readonly documents: Element[][] = [];
  readonly #tags = new Map<string, Map<string, Tag>>();

  /** Reads a document. `onElement` is called with the count so far, now and then. */
  add(input: XmlInput, options: ParseOptions, onElement?: (count: number) => void): void {
    const reader = new XmlReader(input, options);
    const elements: Element[] = [];
    const texts: string[][] = [];
    let open: Element | undefined;
    while (reader.next()) {
      if (reader.kind === "start") {
        texts.at(-1)?.push("");
        texts.push([""]);
        elements.push(open = this.#start(reader, open, elements.length));
        if (elements.length % 4096 === 0) onElement?.(elements.length);
      } else if (reader.kind === "end") {
        const own = texts.pop()!;
        if (own.length === 1) open!.value = this.#datum(reader, open!, undefined, own[0]);
        else if (own.some(trim)) open!.texts = own;
        open!.last = elements.length - 1;
        open = open!.parent;
      } else if (reader.kind === "text" && open !== undefined) {
        texts.at(-1)![open.children.length] += reader.text();
      }
    }
    this.documents.push(elements);
  }

  *elements(): Generator<Element> {
    for (const elements of this.documents) yield* elements;
  }

  #start(reader: XmlReader, parent: Element | undefined, index: number): Element {
    const element: Element = {
      tag: this.#tag(reader.namespace, reader.localName, reader.prefix),
      parent,
      sample: this.documents.length,
      index,
      last: index,
      attributes: [],
      children: [],
      value: undefined,
      texts: undefined,
    };
    parent?.children.push(element);
    for (const { namespace, localName, prefix = "", value } of reader.attributes()) {
      const attribute = this.#tag(namespace, localName, prefix);
      element.attributes.push(this.#datum(reader, element, attribute, value));
    }
    return element;
  }

  #datum(reader: XmlReader, element: Element, attribute: Tag | undefined, text: string): Datum {
    const named = this.#named(reader, text, isXsi(attribute, "type"));
    return { element, attribute, text, named, prefixes: prefixesIn(reader, text, !!attribute) };
  }

  #named(reader: XmlReader, text: string, mayBeBare: boolean): Tag | undefined {
    if (!mayBeBare && !text.includes(":")) return undefined;
    const [, prefix = "", name] = PREFIXED_NAME.exec(text) ?? [];
    const uri = name ? reader.lookupNamespace(prefix) : undefined;
    return uri === undefined ? undefined : this.#tag(uri, name, prefix);
  }

  #tag(namespace: string, localName: string, prefix: string): Tag {
    const names = entry(this.#tags, namespace, () => new Map());
    return entry(names, localName, () => ({ namespace, localName, prefix }));
  }
}

/** Whether an element is another, or lies inside it. */
export function isWithin(inner: Element, outer: Element): boolean {
  return inner.sample === outer.sample && inner.index >= outer.index && inner.index <= outer.last;
}

/** Whether an element has no children and no text. */
export function isEmpty({ value }: Element): boolean {
  return value !== undefined && trim(value.text) === "";
}

export function isXsi(tag: Tag | undefined, localName: string): boolean {
  return tag?.localName === localName && tag.namespace === XSI_URI;
}

/** Whether an element has `xsi:nil="true"`, whatever else it has. */
export function saysNil({ attributes }: Element): boolean {
  return attributes.some(({ attribute, text }) => isXsi(attribute, "nil") && /true|1/.test(text));
}

/** Whether an element has `xsi:nil="true"`, and nothing else. */
export function isNil(element: Element): boolean {
  return element.attributes.length === 1 && element.value?.text === "" && saysNil(element);
}

/** Whether an element has text other than white space, or white space that it says to keep. */
export function hasText({ value, texts, attributes }: Element): boolean {
  if (!value?.text) return texts !== undefined;
  return trim(value.text) !== "" ||
    attributes.some(({ attribute, text }) =>
      text === "preserve" && spell(attribute!) === "xml:space"
    );
}
