import type { FileEncoding } from "./encoding/file_encoding.ts";
import type { ParseOptions } from "../syntax/options.ts";
import { XmlError, type XmlIssueCode, type XmlPosition } from "../syntax/error.ts";
import { XML_URI } from "../syntax/namespace.ts";
import type { Doctype } from "../syntax/parse/doctype.ts";
import { Locator } from "../syntax/parse/locator.ts";
import { PathTracker } from "../syntax/path_tracker.ts";
import { type ElementIndex, NOWHERE } from "./element_index.ts";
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
  /** The elements that hold a value or a link that could not be read. */
  readonly unread: Set<number> = new Set();
  readonly #scopes = new Map<number, Scope>();
  #elements: Map<object, number> | undefined;
  #namesakes: Int32Array | undefined;
  #places: { paths: PathTracker; locator: Locator } | undefined;

  /** The tokenizer has been given the whole text, and has read it. */
  constructor(tokens: IndexingTokenizer, encoding: FileEncoding) {
    this.name = tokens.fileName;
    this.text = tokens.source;
    this.index = tokens.index;
    this.doctype = tokens.doctype;
    this.encoding = encoding;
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

  /** The first element that an object was read from. */
  elementOf(object: object): number | undefined {
    if (this.#elements === undefined) {
      this.#elements = new Map();
      for (let element = this.index.length; element-- > 0;) {
        const read = this.index.object(element);
        if (read !== undefined) this.#elements.set(read, element);
      }
    }
    return this.#elements.get(object);
  }

  /** The innermost object that was read from an element or from one around it. */
  objectAround(element: number): object | undefined {
    const { index } = this;
    while (element >= 0 && index.object(element) === undefined) element = index.parent(element);
    return element < 0 ? undefined : index.object(element);
  }

  /** How many of the siblings before an element have its expanded name. */
  namesakesBefore(element: number): number {
    const { index } = this;
    if (this.#namesakes === undefined) {
      const namesakes = this.#namesakes = new Int32Array(index.length);
      for (let parent = 0; parent < index.length; parent++) {
        if (index.next(parent) <= parent + 2) continue;
        const counts = new Map<string, number>();
        for (const child of index.children(parent)) {
          const name = `${index.name(child).local} ${index.uri(child)}`;
          counts.set(name, (namesakes[child] = counts.get(name) ?? 0) + 1);
        }
      }
    }
    return this.#namesakes[element];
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

  /** The place of an element, or of the attribute that starts at `offset`. */
  position(element: number, attribute?: string, offset?: number): XmlPosition {
    const { index } = this;
    if (this.#places === undefined) {
      this.#places = { paths: new PathTracker(), locator: new Locator() };
      this.#places.locator.add(this.text);
      for (let i = 0; i < index.length; i++) {
        this.#places.paths.add(index.name(i).raw, index.parent(i) + 1);
      }
    }
    return {
      ...this.name !== undefined && { file: this.name },
      path: this.#places.paths.path(element + 1, attribute),
      ...this.#places.locator.locate(offset ?? index.start(element)),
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

/** The element that an object was read from, in whichever file. */
export function findSource(
  files: readonly SourceFile[],
  object: object,
): SourceElement | undefined {
  for (const file of files) {
    const element = file.elementOf(object);
    if (element !== undefined) return { file, element };
  }
}
