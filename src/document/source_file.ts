import { hex, quote } from "../syntax/display.ts";
import { XmlError, type XmlIssueCode, type XmlPosition } from "../syntax/error.ts";
import type { Charset } from "../syntax/input/charset.ts";
import { type QName, XML_URI } from "../syntax/namespace.ts";
import type { ParseOptions, XmlInput } from "../syntax/options.ts";
import type { Doctype } from "../syntax/parse/doctype.ts";
import { Locator } from "../syntax/parse/locator.ts";
import { PathTracker } from "../syntax/path_tracker.ts";
import { type ElementIndex, NOWHERE } from "./element_index.ts";
import { FileEncoding } from "./encoding/file_encoding.ts";
import type { IndexingTokenizer } from "./indexing_tokenizer.ts";
import { Scope } from "./scope.ts";

/** An element of a file. */
export interface SourceElement {
  readonly file: SourceFile;
  readonly element: number;
}

/** A document as it was loaded. It never changes: each save starts from it. */
export class SourceFile {
  /** Its name among the files of `loadAll`. */
  readonly name: string | undefined;
  /** Without a byte-order mark. */
  readonly text: string;
  readonly index: ElementIndex;
  readonly doctype: Doctype | undefined;
  readonly encoding: FileEncoding;
  readonly options: ParseOptions;
  /** Whether a comment above a group of elements is a heading, which stays where it is. */
  hasHeadings = false;
  readonly #scopes = new Map<number, Scope>();
  #paths: PathTracker | undefined;
  #locator: Locator | undefined;

  /** The tokenizer has been given the whole input, and has read it. Bytes have a `charset`. */
  constructor(tokens: IndexingTokenizer, input: XmlInput, charset: Charset | undefined) {
    this.name = tokens.fileName;
    this.text = tokens.source;
    this.index = tokens.index;
    this.doctype = tokens.doctype;
    const label = tokens.options.encoding ?? tokens.declaration?.encoding;
    this.encoding = new FileEncoding(input, charset, label);
    this.options = tokens.options;
    this.#scopes.set(NOWHERE, new Scope([["", tokens.aliasOf("")], ["xml", XML_URI]]));
  }

  /** The last element that starts at or before an offset. */
  elementAt(offset: number): number {
    let low = 0;
    for (let high = this.index.length - 1; low < high;) {
      const middle = (low + high + 1) >> 1;
      if (this.index.start(middle) <= offset) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  /** The bytes of an edited text, in the file's encoding and with its byte-order mark. */
  encode(text: string): Uint8Array<ArrayBuffer> {
    const bytes = this.encoding.encode(text);
    if (typeof bytes !== "number") return bytes;
    const char = String.fromCodePoint(text.codePointAt(bytes) ?? 0);
    const message = `Cannot write U+${hex(char.codePointAt(0)!)} in ${this.encoding.name}, which ` +
      "the text declares but was not in; use save, or load it with the option encoding";
    refuse({ file: this, element: this.elementAt(this.text.indexOf(char)) }, message, "encoding");
  }

  /** An element's expanded name. */
  nameOf(element: number): QName {
    return { namespace: this.index.uri(element), localName: this.index.name(element).local };
  }

  /** The prefixes in scope inside an element. */
  scopeIn(element: number): Scope {
    const chain: number[] = [];
    for (; !this.#scopes.has(element); element = this.index.parent(element)) chain.push(element);
    let scope = this.#scopes.get(element)!;
    for (const inner of chain.reverse()) {
      const declared = this.index.declarations.get(inner);
      if (declared !== undefined) scope = new Scope(declared, scope);
      this.#scopes.set(inner, scope);
    }
    return scope;
  }

  /** An element's node in these is its number plus one. */
  get paths(): PathTracker {
    const { index } = this;
    const paths = this.#paths ??= new PathTracker();
    for (let i = paths.length - 1; i < index.length; i++) {
      paths.add(index.name(i).raw, index.parent(i) + 1);
    }
    return paths;
  }

  /** The place of an element, or of the attribute that starts at `offset`. */
  position(element: number, attribute?: string, offset?: number): XmlPosition {
    if (this.#locator === undefined) (this.#locator = new Locator()).add(this.text);
    return {
      ...this.name !== undefined && { file: this.name },
      path: this.paths.path(element + 1, attribute),
      ...this.#locator.locate(offset ?? this.index.start(element)),
    };
  }
}

/** Refuses an edit, at the element that it was for. */
export function refuse(
  { file, element }: SourceElement,
  message: string,
  code: XmlIssueCode = "not-editable",
): never {
  throw new XmlError([{ code, message, ...file.position(element) }]);
}

/** An entity is declared once for all its uses, so nothing in it can be changed. */
export function refuseInEntity(source: SourceElement): never {
  const { file: { text, index }, element } = source;
  const reference = text.slice(index.start(element), index.end(element));
  refuse(
    source,
    `Cannot change the element ${quote(index.name(element).raw)} in place: it comes from the ` +
      `entity ${quote(reference)}; write the entity's text into the file in its stead`,
  );
}
