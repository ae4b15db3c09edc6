// A document as plain elements, light enough to hold whole and to look at many times.

import { trim } from "../syntax/characters.ts";
import { entry } from "../syntax/grouping.ts";
import { tokenize } from "../syntax/input/input.ts";
import { XSI_URI } from "../syntax/namespace.ts";
import type { ParseOptions, XmlInput } from "../syntax/options.ts";
import type { ScannedName } from "../syntax/parse/scanned_name.ts";
import { CDATA, END, NONE, START, TEXT, type Tokenizer } from "../syntax/parse/tokenizer.ts";

const RECENT = 256;
const NO_ITEMS: never[] = [];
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
  readonly attributes: readonly Datum[];
  children: readonly Element[];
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
function prefixesIn(tokens: Tokenizer, text: string, isAttribute: boolean): Datum["prefixes"] {
  const { bindings } = tokens;
  let words: string[];
  if (text.includes(":")) words = text.match(/(?<![\p{L}\d_.-])[\p{L}\d_.-]+(?=:[^/])/gu) ?? [];
  else if (isAttribute && /^\p{L}[\p{L}\d_. -]*$/u.test(text)) {
    // Under an element with no prefix, the default namespace is the element's own.
    words = tokens.element.name.prefix === "" ? text.split(" ") : [...text.split(" "), ""];
  } else return undefined;
  let found: [string, string][] | undefined;
  for (const word of words.length > 2 ? new Set(words) : words) {
    const uri = word === "xml" ? undefined : bindings.lookup(word);
    if (uri) (found ??= []).push([word, uri]);
  }
  return found;
}

/** Documents of one format. */
export class Samples {
  /** Each document's elements, in order, so the first is its root. */
  readonly documents: Element[][] = [];
  readonly #tags: Map<string, Map<string, Tag>>;
  /** By the number of the name. */
  readonly #recent = new Array<Tag | undefined>(RECENT);
  /** Until a prefix is declared, no value uses one. Looking for them takes a regular expression for each value. */
  #hasPrefixes = false;

  /** With `alike`, the tags are those of other samples, and can be compared with them. */
  constructor(alike?: Samples) {
    this.#tags = alike ? alike.#tags : new Map();
  }

  /** Reads a document. `onElement` is called with the count so far, now and then. */
  add(input: XmlInput, options: ParseOptions, onElement?: (count: number) => void): void {
    const tokens = tokenize(input, options);
    this.read(tokens, (open) => {
      if (tokens.kind === START && open!.index % 4096 === 4095) onElement?.(open!.index + 1);
    });
  }

  /**
   * Reads all that a tokenizer has. `onMarkup` is called for each token that is no text, with the
   * element that it is or lies in, and the text since the last tag. On a start tag, it may give `true`
   * to have the element's content left out.
   */
  read(
    tokens: Tokenizer,
    onMarkup: (open: Element | undefined, text: string) => boolean | void,
  ): void {
    const elements: Element[] = [];
    // The open elements, each followed by its children so far, and the text before each of those.
    const [pending, texts, firsts]: [Element[], string[], number[]] = [[], [], []];
    let text = "";
    let open: Element | undefined;
    for (let kind = tokens.next(); kind !== NONE; kind = tokens.kind) {
      if (kind === TEXT || kind === CDATA) {
        text += tokens.text();
        tokens.next();
        continue;
      }
      if (kind === START) {
        elements.push(open = this.#start(tokens, open, elements.length));
        texts.push(text);
        firsts.push(pending.push(open));
      } else if (kind === END) {
        const first = firsts.pop()!;
        open!.last = elements.length - 1;
        if (first === pending.length) open!.value = this.#datum(tokens, open!, undefined, text);
        else {
          open!.children = pending.splice(first);
          const own = texts.splice(first);
          if (trim(text) || own.some(trim)) open!.texts = [...own, text];
        }
      }
      if (onMarkup(open, text)) tokens.skipTo(tokens.depth);
      else tokens.next();
      if (kind === START || kind === END) text = "";
      if (kind === END) open = open!.parent;
    }
    this.documents.push(elements);
  }

  *elements(): Generator<Element> {
    for (const elements of this.documents) yield* elements;
  }

  #start(tokens: Tokenizer, parent: Element | undefined, index: number): Element {
    const { name, uri, bindingsHeight } = tokens.element;
    const { names, uris, values, start, end } = tokens.attributes;
    this.#hasPrefixes ||= tokens.bindings.height > bindingsHeight &&
      tokens.bindings.since(bindingsHeight).some(([prefix]) => prefix !== "");
    // An array that grows has room for 17 items.
    const attributes: Datum[] = start === end ? NO_ITEMS : new Array(end - start);
    const element: Element = {
      tag: this.#tagOf(name, uri),
      parent,
      sample: this.documents.length,
      index,
      last: index,
      attributes,
      children: NO_ITEMS,
      value: undefined,
      texts: undefined,
    };
    for (let i = start; i < end; i++) {
      const attribute = this.#tagOf(names[i], uris[i]);
      attributes[i - start] = this.#datum(tokens, element, attribute, values[i]);
    }
    return element;
  }

  #datum(tokens: Tokenizer, element: Element, attribute: Tag | undefined, text: string): Datum {
    const named = this.#named(tokens, text, isXsi(attribute, "type"));
    const prefixes = this.#hasPrefixes ? prefixesIn(tokens, text, !!attribute) : undefined;
    return { element, attribute, text, named, prefixes };
  }

  #named(tokens: Tokenizer, text: string, mayBeBare: boolean): Tag | undefined {
    if (!mayBeBare && !text.includes(":")) return undefined;
    const [, prefix = "", name] = PREFIXED_NAME.exec(text) ?? [];
    const uri = name ? tokens.bindings.lookup(prefix) : undefined;
    return uri === undefined ? undefined : this.#tag(uri, name, prefix);
  }

  #tagOf(name: ScannedName, uri: string): Tag {
    const slot = name.number % RECENT;
    const tag = this.#recent[slot];
    if (tag?.localName === name.local && tag.namespace === uri) return tag;
    return this.#recent[slot] = this.#tag(uri, name.local, name.prefix);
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
