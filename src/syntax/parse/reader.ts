import type { XmlPosition } from "../error.ts";
import { tokenize } from "../input/input.ts";
import { faultInLocalName, type Name, type QName, qualify } from "../namespace.ts";
import type { ParseOptions, XmlInput } from "../options.ts";
import { CDATA, END, INSTRUCTION, NONE, START, TEXT, type Tokenizer } from "./tokenizer.ts";

/** What a reader is on. It is `"none"` before the first node and after the last. */
export type XmlNodeKind = "none" | "start" | "end" | "text" | "comment" | "instruction";

/** An attribute's name and value. */
export interface XmlAttribute extends QName {
  /** The value, with references replaced. */
  readonly value: string;
}

const KINDS = ["none", "start", "end", "text", "text", "comment", "instruction"] as const;

/** A tokenizer with a fence: the element whose end a reader cannot pass. */
export class Cursor {
  readonly tokens: Tokenizer;
  /** The fenced element's depth, or 0 for the document. */
  floor = 0;
  /** The namespace of elements that are named by a plain string. */
  namespace = "";

  constructor(tokens: Tokenizer) {
    this.tokens = tokens;
  }

  next(): boolean {
    const { tokens } = this;
    if (tokens.failure) throw tokens.failure;
    if (tokens.kind === END && tokens.depth <= this.floor) return false;
    const kind = tokens.next();
    return kind === END ? tokens.depth > this.floor : kind !== NONE;
  }
}

/** Written out, because a generator made reading through hooks measurably slower. */
class Children implements IterableIterator<XmlReader> {
  readonly #reader: XmlReader;
  readonly #cursor: Cursor;
  readonly #name: Name | undefined;
  readonly #floor: number;
  /** The parent's depth, or -1 once the loop is over. */
  #depth: number;

  constructor(reader: XmlReader, cursor: Cursor, name: Name | undefined) {
    this.#reader = reader;
    this.#cursor = cursor;
    this.#name = name;
    this.#floor = cursor.floor;
    this.#depth = cursor.tokens.kind === START ? cursor.tokens.depth : cursor.floor;
  }

  next(): IteratorResult<XmlReader> {
    const cursor = this.#cursor;
    const { tokens } = cursor;
    const depth = this.#depth;
    if (depth < 0) return this.return();
    for (cursor.floor = depth; cursor.next();) {
      if (tokens.kind !== START || tokens.depth !== depth + 1) continue;
      if (this.#name !== undefined && !this.#reader.is(this.#name)) continue;
      cursor.floor = depth + 1;
      return { done: false, value: this.#reader };
    }
    return this.return();
  }

  return(): IteratorResult<XmlReader> {
    if (this.#depth >= 0) this.#cursor.floor = this.#floor;
    this.#depth = -1;
    return { done: true, value: undefined };
  }

  [Symbol.iterator](): this {
    return this;
  }
}

/** A prefixed string could never match, which would look like a missing value. */
function refusePrefixed(name: Name): void {
  if (typeof name === "string" && name.includes(":")) throw new TypeError(faultInLocalName(name));
}

/**
 * A forward-only cursor over a document, which checks it as it goes. `<a/>` and `<a></a>` both
 * give a start and an end. In a hook or a `children` loop it cannot leave the element at hand.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { XmlReader } from "@graft/xml";
 *
 * const reader = new XmlReader('<list><item n="1">tea</item><item n="2">jam</item></list>');
 * reader.next();
 * const items = Array.from(reader.children("item"), (item) => item.attribute("n") + item.text());
 * assertEquals(items, ["1tea", "2jam"]);
 * ```
 */
export class XmlReader {
  readonly #cursor: Cursor;
  readonly #tokens: Tokenizer;

  /** Starts before the document's first node. */
  constructor(input: XmlInput, options: ParseOptions = {}) {
    this.#cursor = input instanceof Cursor ? input : new Cursor(tokenize(input, options));
    this.#tokens = this.#cursor.tokens;
  }

  /** What the reader is on. CDATA is text, and one stretch of text may come as several nodes. */
  get kind(): XmlNodeKind {
    return KINDS[this.#tokens.kind];
  }

  /** The element's name without its prefix, or an instruction's target; otherwise `""`. */
  get localName(): string {
    if (this.#tokens.kind === INSTRUCTION) return this.#tokens.target;
    return this.#isOnTag() ? this.#tokens.element.name.local : "";
  }

  /** The element's namespace URI, or `""`. */
  get namespace(): string {
    return this.#isOnTag() ? this.#tokens.element.uri : "";
  }

  /** The element's prefix as the document spells it, or `""`. */
  get prefix(): string {
    return this.#isOnTag() ? this.#tokens.element.name.prefix : "";
  }

  /** How many elements enclose this node: 0 for the root's tags. */
  get depth(): number {
    return this.#tokens.depth - (this.#isOnTag() ? 1 : 0);
  }

  /** Moves to the next node. Gives false at the end of the document or of the element at hand. */
  next(): boolean {
    return this.#cursor.next();
  }

  /** Whether the reader is on the start tag of an element with this name. */
  is(name: Name): boolean {
    const { kind, element } = this.#tokens;
    if (kind !== START) return false;
    if (typeof name !== "string") {
      return element.name.local === name.localName && element.uri === name.namespace;
    }
    if (element.name.local === name) return element.uri === this.#cursor.namespace;
    refusePrefixed(name);
    return false;
  }

  /** An attribute of the element whose start or end tag the reader is on. */
  attribute(name: Name): string | undefined {
    const index = this.#find(name);
    return index < 0 ? undefined : this.#tokens.attributes.values[index];
  }

  /** All of the element's attributes, without namespace declarations. */
  attributes(): XmlAttribute[] {
    if (!this.#isOnTag()) return [];
    const { names, uris, values, start, end } = this.#tokens.attributes;
    return names.slice(start, end).map(({ local, prefix }, i) =>
      Object.assign(qualify(uris[start + i], local, prefix || undefined), {
        value: values[start + i],
      })
    );
  }

  /**
   * On a start tag, reads all the text inside the element, at any depth, and stops on its end tag.
   * On text, a comment or an instruction, gives its content without moving.
   */
  text(): string {
    const tokens = this.#tokens;
    if (tokens.kind !== START) return tokens.kind > END ? tokens.text() : "";
    let text = "";
    for (const depth = tokens.depth; this.next();) {
      const kind: number = tokens.kind;
      if (kind === TEXT || kind === CDATA) text += tokens.text();
      else if (kind === END && tokens.depth === depth) break;
    }
    return text;
  }

  /**
   * Stops once on the start tag of each child, or each with this name, whatever the loop's body
   * reads. Away from a start tag, it goes on with the children of the element at hand.
   */
  children(name?: Name): IterableIterator<XmlReader> {
    return new Children(this, this.#cursor, name);
  }

  /** On a start tag, moves to the element's end tag. */
  skip(): void {
    if (this.#tokens.failure) throw this.#tokens.failure;
    if (this.#tokens.kind === START) this.#tokens.skipTo(this.#tokens.depth);
  }

  /** The URI that a prefix stands for here. `""` asks for the default namespace. */
  lookupNamespace(prefix: string): string | undefined {
    return this.#tokens.bindings.lookup(prefix);
  }

  /** Where this node is, or one of its attributes. An end tag has the place of its start tag. */
  position(attribute?: Name): XmlPosition {
    const tokens = this.#tokens;
    const index = attribute === undefined ? -1 : this.#find(attribute);
    const { names, offsets } = tokens.attributes;
    if (index >= 0) return tokens.position(tokens.node, offsets[index], names[index].raw);
    const offset = this.#isOnTag() ? tokens.element.offset : tokens.offsetOf(tokens.tokenStart);
    return tokens.position(tokens.node, offset);
  }

  #isOnTag(): boolean {
    return this.#tokens.kind === START || this.#tokens.kind === END;
  }

  #find(name: Name): number {
    if (!this.#isOnTag()) return -1;
    const { attributes } = this.#tokens;
    if (typeof name !== "string") return attributes.find(name.namespace, name.localName);
    const index = attributes.find("", name);
    if (index < 0) refusePrefixed(name);
    return index;
  }
}
