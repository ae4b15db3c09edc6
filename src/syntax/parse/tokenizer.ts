import { Attributes, namespaceOf } from "./attributes.ts";
import { Bindings } from "../bindings.ts";
import { codeAt, isSpace } from "../characters.ts";
import { quote } from "../display.ts";
import { Doctype } from "./doctype.ts";
import { XML_URI } from "../namespace.ts";
import { isChosen, type ParseOptions } from "../options.ts";
import { endOfPlainText } from "./plain_text.ts";
import { type DeclaredProperties, readDeclaration, refuse } from "./prolog.ts";
import { readAttributeValue, readCharacter, readReference } from "./references.ts";
import type { ScannedName } from "./scanned_name.ts";
import { Scanner, STARVED } from "./scanner.ts";

/** Before the first token and after the last. */
export const NONE = 0;
export const START = 1;
export const END = 2;
export const TEXT = 3;
export const CDATA = 4;
export const COMMENT = 5;
export const INSTRUCTION = 6;

/** An attribute value longer than this is left to a regular expression. */
const SHORT_VALUE = 256;

/** An element whose end tag has not been passed. One is kept for each depth, and used again. */
class OpenElement {
  name!: ScannedName;
  uri = "";
  /** The document offset of its `<`. */
  offset = 0;
  attributesStart = 0;
  /** The height of the bindings before its own declarations. */
  bindingsHeight = 0;
  /** Whether the nearest `xml:space`, on it or around it, says "preserve". */
  preservesSpace = false;
}

/**
 * The one tokenizer, for whole documents and streams. It checks well-formedness and resolves
 * namespaces. An empty element gives a start and an end, and on an end the element is still open:
 * its name, attributes and prefixes can be read.
 */
export class Tokenizer extends Scanner {
  kind: number = NONE;
  /** The innermost open element. */
  element: OpenElement = new OpenElement();
  /** An instruction's target. */
  target = "";
  /** Whether the start tag has a prefixed attribute or a namespace declaration. */
  hasNamespaces = false;
  /** Whether the start tag ends with `/>`. */
  isEmpty = false;
  declaration: DeclaredProperties | undefined = undefined;
  /** Whether strings are copied, so that one that is kept does not keep its chunk alive. */
  detaches = false;
  /** Where the token began, and where scanning starts again if it could not be finished. */
  tokenStart = 0;
  /** The growth at `tokenStart`. */
  tokenGrowth = 0;
  /** In a stream, every element that starts before this offset, from here on, has arrived whole. */
  wholeUntil = 0;
  /** A stream sets this to `requireWholeElement`, for code that cannot pause inside an element. */
  requireWhole: ((tokens: Tokenizer) => void) | undefined = undefined;
  readonly attributes: Attributes = new Attributes();
  readonly bindings: Bindings = new Bindings();
  readonly #open: OpenElement[] = [this.element];
  readonly #rejectsDoctype: boolean;
  doctype: Doctype | undefined = undefined;
  /** The DOCTYPE's attribute lists, if it has any. Hot code that met a `Doctype` would die with it. */
  protected declared: Doctype["attributes"] | undefined = undefined;
  protected hasBegun = false;
  protected hasRoot = false;
  /** The token's text, unless it is the plain source from `tokenStart` to the cursor. */
  #text: string | undefined = undefined;

  constructor(options: ParseOptions) {
    super(options);
    this.#rejectsDoctype = isChosen("doctype", options.doctype, "read", "reject");
    this.bindings.unprefixed = this.aliasOf("");
  }

  /** The path tracker's node of the innermost open element. */
  get node(): number {
    return this.nodes[this.depth];
  }

  /** The content of a text, CDATA, comment or instruction token. */
  text(): string {
    return this.#own(this.#text ?? this.source.slice(this.tokenStart, this.at));
  }

  /** Moves to the next token. In a stream, it throws `STARVED` if that has not arrived whole. */
  next(): number {
    if (this.kind === END) this.closeElement();
    else if (this.isEmpty) {
      this.isEmpty = false;
      return this.kind = END;
    }
    for (this.kind = NONE;;) {
      const { source, at } = this;
      this.tokenStart = at;
      this.tokenGrowth = this.growth;
      if (this.depth === 0) return this.kind = this.outsideRoot();
      if (at === source.length) {
        if (this.entities.length === 0) this.starve();
        this.leave();
      } else if (codeAt(source, at) !== 0x3c) {
        if (this.#characterData()) return this.kind = TEXT;
      } else {
        const code = this.peek(at + 1);
        if (code === 0x2f) return this.kind = this.#endTag();
        return this.kind = code === 0x21 || code === 0x3f
          ? this.#otherMarkup()
          : this.#startTag(code);
      }
    }
  }

  /** Like `next`, but gives no token for white space that is followed by markup. */
  nextButSpace(): number {
    const { source } = this;
    for (let at = this.at, end = this.isEmpty ? at : source.length; at < end; at++) {
      const code = codeAt(source, at);
      if (code === 0x20) continue;
      if (code === 0x3c) this.at = at;
      if (!isSpace(code)) break;
    }
    return this.next();
  }

  /** Moves to the end of the element open at this depth. */
  skipTo(depth: number): void {
    while (this.kind !== END || this.depth > depth) this.nextButSpace();
  }

  /** Leaves the innermost element. */
  closeElement(): void {
    const { attributes, bindings, element } = this;
    if (bindings.height > element.bindingsHeight) bindings.unwind(element.bindingsHeight);
    attributes.end = element.attributesStart;
    this.element = this.#open[--this.depth];
    attributes.start = this.element.attributesStart;
    if (this.depth === 0) this.hasRoot = this.kind === END;
  }

  /** [22] prolog and [27] Misc. */
  protected outsideRoot(): number {
    if (!this.hasBegun) this.declaration = readDeclaration(this);
    for (this.hasBegun = true;;) {
      this.space();
      const start = this.tokenStart = this.at;
      this.tokenGrowth = this.growth;
      if (start === this.source.length && this.complete && this.hasRoot) return NONE;
      if (this.peek(start) !== 0x3c) this.expected("only comments outside the root element");
      const code = this.peek(start + 1);
      if (code === 0x3f || code === 0x21 && this.peek(start + 2) === 0x2d) {
        return this.#otherMarkup();
      }
      if (this.hasRoot) {
        this.fail(
          "malformed",
          "Found more markup after the root element: to read several roots, give deserializeEach the option fragment",
        );
      }
      if (code !== 0x21) return this.#startTag(code);
      if (this.accept("<!doctype")) refuse(this, "it looks like an HTML page", start);
      if (this.doctype || !this.accept("<!DOCTYPE")) this.expected("the root element", start + 1);
      if (this.#rejectsDoctype) this.fail("doctype", "A DOCTYPE is not allowed here", start);
      this.doctype = new Doctype(this, this.declaration?.standalone === "yes");
      if (this.doctype.attributes.size > 0) this.declared = this.doctype.attributes;
    }
  }

  /** [40] STag and [44] EmptyElemTag. `code` is the code unit after the `<`. */
  #startTag(code: number): number {
    const { source, attributes, limits, at: start } = this;
    const first = attributes.end;
    this.at++;
    const name = this.name(code);
    if (this.depth === 0) this.isHtml = name.raw === "html" || name.raw === "HTML";
    let isPlain = true;
    try {
      for (code = this.afterName;; code = this.peek(this.at)) {
        const before = this.at;
        while (isSpace(code)) code = this.peek(++this.at);
        if (code === 0x3e) break;
        if (code === 0x2f) {
          if (this.peek(++this.at) !== 0x3e) this.expected('">"');
          this.isEmpty = true;
          break;
        }
        if (this.at === before) this.expected('white space or ">"');
        if (attributes.end - first >= limits.attributes) {
          this.exceed("an element has too many attributes", "attributes");
        }
        const offset = this.offsetOf(this.at);
        const attribute = this.name(code);
        isPlain &&= attribute.isPlain;
        attributes.add(attribute, this.#attributeValue(source), offset);
      }
    } catch (error) {
      if (error === STARVED) attributes.end = first;
      throw error;
    }
    this.at++;
    this.#openElement(name, start, first, isPlain);
    return START;
  }

  /** [25] Eq and [10] AttValue. Most values need no change, and are sliced as they stand. */
  #attributeValue(source: string): string {
    if (this.afterName === 0x3d) this.at++;
    else {
      this.space();
      this.expect("=");
    }
    const mark = this.peek(this.at);
    if (mark === 0x22 || mark === 0x27) {
      const start = this.at + 1;
      const stop = Math.min(source.length, start + SHORT_VALUE);
      for (let i = start; i < stop; i++) {
        const code = codeAt(source, i);
        if (code === mark) {
          this.at = i + 1;
          return this.#own(source.slice(start, i));
        }
        if (code > 0x3c ? code >= 0xd800 : code < 0x20 || code === 0x26 || code === 0x3c) break;
      }
    }
    this.space();
    return this.#own(readAttributeValue(this, this.doctype));
  }

  #openElement(name: ScannedName, start: number, first: number, isPlain: boolean): void {
    const { attributes, bindings, nodes } = this;
    const depth = ++this.depth;
    nodes[depth] = this.paths.add(name.raw, nodes[depth - 1]);
    if (depth > this.limits.depth) this.exceed("elements are nested too deeply", "depth", start);
    if (depth === this.#open.length) this.#open.push(new OpenElement());
    const { preservesSpace } = this.element;
    const element = this.element = this.#open[depth];
    element.preservesSpace = preservesSpace;
    element.name = name;
    element.offset = this.offsetOf(start);
    element.attributesStart = attributes.start = first;
    element.bindingsHeight = bindings.height;
    if (attributes.end - first > 1) attributes.checkSpelling(this);
    const declared = this.declared?.get(name.raw);
    if (declared !== undefined) attributes.applyDeclared(this, declared, start);
    this.hasNamespaces = !isPlain || declared !== undefined;
    if (this.hasNamespaces) {
      attributes.resolve(this, bindings);
      const space = attributes.find(XML_URI, "space");
      if (space >= 0) element.preservesSpace = attributes.values[space] === "preserve";
    }
    element.uri = name.isPlain
      ? bindings.unprefixed
      : namespaceOf(this, bindings, name, element.offset);
    if (depth === 1) this.isHtml &&= element.uri === "";
  }

  /** [42] ETag. */
  #endTag(): number {
    const { source, entities, at: start } = this;
    const { name } = this.element;
    const { raw } = name;
    const end = start + 2 + raw.length;
    if (entities.length > 0 && entities[entities.length - 1].depth === this.depth) {
      this.fail("malformed", "An entity cannot close an element that began outside it");
    }
    if (
      end < source.length && codeAt(source, end) === 0x3e && name.standsAt(source, start + 2)
    ) {
      this.at = end + 1;
      return END;
    }
    this.at += 2;
    const found = this.name().raw;
    if (found !== raw) {
      this.fail(
        "malformed",
        `Expected the end tag of ${quote(raw)}, not of ${quote(found)}`,
        start,
      );
    }
    this.space();
    this.expect(">");
    return END;
  }

  /** [15] Comment, [16] PI and [18] CDSect. */
  #otherMarkup(): number {
    if (this.accept("<?")) {
      [this.target, this.#text] = this.instruction();
      return INSTRUCTION;
    }
    if (this.accept("<!--")) {
      this.#text = this.comment();
      return COMMENT;
    }
    if (!this.accept("<![CDATA[")) this.expected('"--" or "[CDATA["', this.at + 2);
    this.#text = this.normalizeLines(this.until("]]>"));
    return CDATA;
  }

  /** [14] CharData with its references. Gives false if it went into an entity instead. */
  #characterData(): boolean {
    const { source, at: start } = this;
    let text: string | undefined;
    for (let from = start;;) {
      const at = this.at = endOfPlainText(source, this.at);
      const isLast = at === source.length;
      if (isLast && this.entities.length === 0) this.starve();
      const code = isLast ? 0x3c : codeAt(source, at);
      if (code === 0x3c) {
        this.#text = text === undefined ? text : text + source.slice(from, at);
        return true;
      }
      if (code === 0x5d) {
        if (source.startsWith("]]>", at)) {
          this.fail("malformed", 'Text cannot hold "]]>": write "]]&gt;"');
        }
        this.at++;
        continue;
      }
      const found = code === 0x26 ? readReference(this, this.doctype) : readCharacter(this);
      if (code !== 0x26 && code !== 0x0d) continue;
      text = (text ?? "") + source.slice(from, at);
      if (typeof found !== "string") {
        // The text before an entity is a token of its own, and the reference is then read again.
        if (at === start) this.enter(found, at);
        else this.at = at;
        this.#text = text;
        return at > start;
      }
      text += found;
      from = this.at;
    }
  }

  /** V8 makes a slice of 13 or more characters a view of its source; joining forces a copy. */
  #own(text: string): string {
    return this.detaches && text.length > 12 ? ` ${text}`.slice(1) : text;
  }
}
