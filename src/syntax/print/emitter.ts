import { faultInText, forbiddenCharacter, isLocalName } from "../characters.ts";
import { describe, quote } from "../display.ts";
import { XmlError, type XmlIssueCode } from "../error.ts";
import { Indenter } from "./indenter.ts";
import {
  type Declaration,
  declarationName,
  declarationsOf,
  faultInBinding,
  faultInLocalName,
  type QName,
  XML_URI,
  XMLNS_URI,
} from "../namespace.ts";
import { type FormatOptions, isChosen } from "../options.ts";
import { AttributeSet } from "./attribute_set.ts";
import { AS_IT_IS, type Escaping, IN_ATTRIBUTE, IN_TEXT } from "./escaping.ts";
import { Output } from "./output.ts";
import { Prefixes } from "./prefixes.ts";
import { declarationOf, externalIdOf } from "./prolog.ts";
import { type Spelling, Tag } from "./tag.ts";
import { DOCUMENT, PathTracker } from "../path_tracker.ts";

/** Checked names of elements and of attributes, by local name. Emptied when they grow large. */
let knownTags: [Map<string, Tag>, Map<string, Tag>] | undefined;

/** What an emitter must know of the encoding that its text is to have. */
export interface Repertoire {
  readonly name: string;
  /** Whether it has every character. */
  readonly isComplete: boolean;
  /** Fails if it lacks a character of this markup, in which no reference can stand. */
  check(emitter: Emitter, markup: string): void;
  /** The content of a CDATA section, with what it lacks as references between sections. */
  inCdata(text: string): string;
}

/** The one writer of XML text, under models, trees and `XmlWriter`. It refuses what is ill-formed. */
export class Emitter {
  depth = 0;
  /** The depth of the element that a hook may not close, or 0. */
  floor = 0;
  /** The namespace of elements that are named by a plain string. */
  namespace = "";
  /** Namespaces to declare on the root, the first of each prefix winning. One without gets a new prefix. */
  readonly rootNamespaces: Declaration[];
  /** The path tracker's node of each open element, by depth. */
  readonly nodes: number[] = [DOCUMENT];
  readonly paths: PathTracker = new PathTracker();
  readonly output: Output;
  readonly prefixes: Prefixes;
  readonly options: FormatOptions;
  readonly usesCrLf: boolean;
  readonly indenter: Indenter | undefined;
  /** The last error of this emitter, as against one from another document that a hook handles. */
  lastError: XmlError | undefined = undefined;
  readonly #open: Spelling[] = [];
  #isInTag = false;
  #hasRoot = false;
  #hasBegun = false;
  readonly #written = new AttributeSet();
  readonly #selfCloses: boolean;
  readonly #externalId: string | undefined;
  readonly #encoding: Repertoire | undefined;

  /** With an encoding, the output is to be taken as bytes. */
  constructor(
    options: FormatOptions,
    declaresByDefault: boolean,
    encoding?: Repertoire,
    output: Output = new Output(),
  ) {
    this.output = output;
    const { indent, namespaces, declaration, doctype, instructions = {} } = options;
    this.options = options;
    this.#encoding = encoding;
    this.output.encodesAll = encoding !== undefined;
    // A name is checked when it is first spelled, so another writer's spellings will not do.
    this.prefixes = new Prefixes(encoding?.isComplete === false);
    this.usesCrLf = isChosen("newline", options.newline, "\n", "\r\n");
    this.#selfCloses = options.selfClose !== false;
    this.#externalId = doctype && typeof doctype !== "string" ? externalIdOf(doctype) : undefined;
    this.indenter = indent ? new Indenter(indent, this.output) : undefined;
    this.rootNamespaces = declarationsOf(namespaces).map(([prefix = "", uri]) => [prefix, uri]);
    if (declaration ?? declaresByDefault) this.markup(declarationOf(declaration, encoding?.name));
    for (const [target, data] of Object.entries(instructions)) this.instruction(target, data);
  }

  get node(): number {
    return this.nodes[this.depth];
  }

  fail(code: XmlIssueCode, message: string, step = "", options?: ErrorOptions): never {
    const path = this.paths.path(this.node);
    const issue = { code, message, path: step && `${this.depth ? path : ""}/${step}` || path };
    throw this.lastError = new XmlError([issue], options);
  }

  /** Checks a name that no model has checked. */
  tag(uri: string, local: string, prefix: string | undefined, isAttribute: boolean): Tag {
    const known = (knownTags ??= [new Map(), new Map()])[isAttribute ? 1 : 0];
    let tag = known.get(local);
    if (tag !== undefined && tag.namespace === uri && tag.prefix === prefix) return tag;
    const fault = faultInLocalName(local);
    if (fault) this.fail("invalid-name", fault);
    if (uri === XMLNS_URI || isAttribute && uri === "" && local === "xmlns") {
      this.fail("invalid-name", "Cannot write xmlns by hand: namespaces are declared as needed");
    }
    if (prefix || uri !== XML_URI) this.#checkBinding(prefix ?? "", uri);
    if (known.size > 1000) known.clear();
    tag = new Tag(uri, local, prefix, isAttribute);
    if (local.length + uri.length < 256) known.set(local, tag);
    return tag;
  }

  /** Opens a start tag. The bindings in `required` hold on it, whatever its name then needs. */
  start(tag: Tag, required?: readonly (readonly [string, string])[]): void {
    if (tag.epoch === this.prefixes.epoch && required === undefined && this.depth > 0) {
      this.#openTag(tag.spelling);
    } else this.#startWithBindings(tag, required ?? []);
  }

  /** Writes an attribute that a model has shown to be the only one of its name. */
  attribute(tag: Tag, value: string): void {
    const { output } = this;
    if (tag.epoch !== this.prefixes.epoch) this.#spellAttribute(tag);
    output.markup(tag.spelling.open);
    if (!output.escaped(value, IN_ATTRIBUTE)) this.#refuseAttribute(tag.spelling, value);
    output.byte(0x22);
    this.#written.add(tag);
    if (tag.isXmlSpace && value === "preserve") this.keepVerbatim();
  }

  /** Writes an attribute, after checking that one may come here. */
  checkedAttribute(tag: Tag, value: string): void {
    const fault = !this.#isInTag
      ? "attributes must come right after the start of their element"
      : this.#written.has(tag) && "the element has it already";
    if (fault) {
      this.fail("writer-state", `Cannot write the attribute ${quote(tag.localName)}: ${fault}`);
    }
    this.attribute(tag, value);
  }

  /** The text that stands for a name in a value. Must be called while a start tag is open. */
  qualifiedName(name: QName): string {
    const { namespace, localName } = this.tag(name.namespace, name.localName, name.prefix, false);
    if (namespace === "" && this.prefixes.bindings.unprefixed !== "") {
      throw new Error("a name in no namespace needs the default namespace to have a prefix");
    }
    const prefix = this.#prefixFor(name, false);
    return prefix ? `${prefix}:${localName}` : localName;
  }

  text(text: string): void {
    this.#content(text, IN_TEXT);
  }

  /** Ends the section where it cannot hold something: inside `]]>`, and at a carriage return. */
  cdata(text: string): void {
    if (faultInText(text) >= 0) this.#refuseCharacter(text);
    const sections = text.replaceAll("]]>", "]]]]><![CDATA[>").replaceAll(
      "\r",
      "]]>&#xD;<![CDATA[",
    );
    this.#content(`<![CDATA[${this.#encoding?.inCdata(sections) ?? sections}]]>`, AS_IT_IS);
  }

  comment(text: string): void {
    if (/--|-$/.test(text)) {
      this.fail("invalid-value", 'Cannot write a comment that holds "--" or ends with "-"');
    }
    this.markup(`<!--${text}-->`);
  }

  instruction(target: string, data: string): void {
    if (!isLocalName(target) || /^xml$/i.test(target)) {
      this.fail("invalid-name", `Cannot use ${describe(target)} as an instruction's target`);
    }
    if (data.includes("?>")) this.fail("invalid-value", 'Cannot write "?>" in an instruction');
    this.markup(`<?${target}${data && ` ${data}`}?>`);
  }

  /** Writes markup that the caller has shown to be well-formed. */
  markup(text: string): void {
    if (faultInText(text) >= 0) this.#refuseCharacter(text);
    this.#encoding?.check(this, text);
    this.#beginNode();
    this.output.escaped(text, AS_IT_IS);
  }

  end(): void {
    const { depth, output, indenter } = this;
    if (this.#isInTag && this.#selfCloses) {
      output.byte(0x2f);
      this.#closeTag();
    } else {
      if (this.#isInTag) this.#closeTag();
      else indenter?.breakLine(depth - 1, depth);
      output.markup(this.#open[depth].close);
    }
    indenter?.leave(depth);
    if (this.prefixes.savedDepth === depth) this.prefixes.leave();
    this.depth = depth - 1;
  }

  /** Stops indentation inside the open element. */
  keepVerbatim(): void {
    this.indenter?.keepVerbatim(this.depth);
  }

  /** Gives the text written since the last call. */
  take(): string {
    const text = this.output.take();
    this.indenter?.forgetBreaks();
    // Attributes hold their line ends as references, and a reader turns the others back.
    return this.usesCrLf ? text.replace(/\r?\n/g, "\r\n") : text;
  }

  /** Gives the text that is left, and frees the buffer. Nothing may be written after this. */
  takeLast(): string {
    const text = this.take();
    this.output.release();
    return text;
  }

  /** Fails unless the document is whole. */
  checkFinished(): void {
    if (this.depth > 0) this.fail("writer-state", "Cannot finish: this element is still open");
    if (!this.#hasRoot) this.fail("writer-state", "Cannot finish: there is no root element");
  }

  #closeTag(): void {
    if (!this.#isInTag) return;
    this.output.byte(0x3e);
    this.#isInTag = false;
  }

  #beginNode(): void {
    this.#closeTag();
    if (this.#hasBegun) this.indenter?.breakLine(this.depth, this.depth);
    this.#hasBegun = true;
  }

  #content(text: string, escaping: Escaping): void {
    if (this.depth === 0) this.fail("writer-state", "Cannot write text outside the root element");
    if (text === "") return;
    this.#closeTag();
    this.keepVerbatim();
    if (!this.output.escaped(text, escaping)) this.#refuseCharacter(text);
  }

  #openTag(spelling: Spelling): void {
    this.#beginNode();
    const depth = ++this.depth;
    this.#open[depth] = spelling;
    this.nodes[depth] = this.paths.add(spelling.raw, this.nodes[depth - 1]);
    this.output.markup(spelling.open);
    this.#isInTag = true;
    this.#written.clear();
    this.indenter?.enter(depth);
  }

  /** Starts an element whose name has not been spelled with the prefixes now in scope. */
  #startWithBindings(tag: Tag, required: readonly (readonly [string, string])[]): void {
    const { prefixes, depth } = this;
    if (depth === 0 && this.#hasRoot) {
      this.fail("writer-state", "Cannot start a second root element");
    }
    const wanted = depth === 0 ? this.rootNamespaces : [];
    for (const [prefix = "", uri] of [...required, ...wanted]) this.#checkBinding(prefix, uri);
    this.#encoding?.check(this, tag.localName);
    const { height } = prefixes.bindings;
    const spelling = tag.spell(prefixes.bindElement(tag, required, wanted, depth + 1));
    tag.epoch = prefixes.epoch;
    if (depth === 0 && this.#externalId) {
      this.markup(`<!DOCTYPE ${spelling.raw} ${this.#externalId}>`);
    }
    this.#hasRoot = true;
    this.#openTag(spelling);
    this.#writeDeclarations(height);
  }

  #spellAttribute(tag: Tag): void {
    this.#encoding?.check(this, tag.localName);
    tag.spell(this.#prefixFor(tag, true));
    tag.epoch = this.prefixes.epoch;
  }

  /** A prefix for the name, declared on the open start tag if none is in scope. */
  #prefixFor({ namespace, prefix: wanted }: QName, isAttribute: boolean): string {
    const { prefixes } = this;
    const found = prefixes.find(namespace, wanted, isAttribute);
    if (found !== undefined) return found;
    if (!this.#isInTag) throw new Error("its namespace must be declared before the content");
    const { height } = prefixes.bindings;
    const prefix = prefixes.unused(wanted);
    prefixes.bind(prefix, namespace, this.depth);
    this.#writeDeclarations(height);
    return prefix;
  }

  #writeDeclarations(height: number): void {
    for (const [prefix, uri] of new Map(this.prefixes.bindings.since(height))) {
      this.#encoding?.check(this, prefix);
      this.output.escaped(` ${declarationName(prefix)}="`, AS_IT_IS);
      this.output.escaped(uri, IN_ATTRIBUTE);
      this.output.byte(0x22);
    }
  }

  #checkBinding(prefix: string, uri: string): void {
    const fault = faultInBinding(prefix, uri);
    if (fault) this.fail("namespace", `Cannot declare ${quote(declarationName(prefix))}: ${fault}`);
    if (faultInText(uri) >= 0) this.#refuseCharacter(uri);
  }

  /** Takes back the attribute's name, so that a hook that catches the error can go on. */
  #refuseAttribute({ open, raw }: Spelling, value: string): never {
    this.output.splice(this.output.length - open.length, this.output.length, "");
    this.#refuseCharacter(value, `@${raw}`);
  }

  #refuseCharacter(text: string, step?: string): never {
    const message = forbiddenCharacter(text.charCodeAt(faultInText(text)));
    this.fail("invalid-character", `Cannot write ${quote(text)}: ${message}`, step);
  }
}
