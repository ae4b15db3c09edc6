import { faultInText, forbiddenCharacter, isLocalName } from "./characters.ts";
import { describe, quote } from "./display.ts";
import { XmlError, type XmlIssueCode } from "./error.ts";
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
} from "./namespace.ts";
import type { FormatOptions } from "./options.ts";
import { AS_IT_IS, type Escaping, IN_ATTRIBUTE, IN_TEXT, Output } from "./output.ts";
import { Prefixes } from "./prefixes.ts";
import { type Spelling, Tag } from "./tag.ts";
import { DOCUMENT, Trail } from "./trail.ts";

/** Checked names of elements and of attributes, by local name. Emptied when they grow large. */
let knownTags: [Map<string, Tag>, Map<string, Tag>] | undefined;

/** The one writer of XML text, under models, trees and `XmlWriter`. It refuses what is ill-formed. */
export class Emitter {
  depth = 0;
  /** The depth of the element that a hook may not close, or 0. */
  floor = 0;
  /** The namespace of elements that are named by a plain string. */
  namespace = "";
  /** Namespaces to declare on the root, the first of each prefix winning. One without gets a new prefix. */
  readonly rootNamespaces: Declaration[];
  /** The trail's node of each open element, by depth. */
  readonly nodes: number[] = [DOCUMENT];
  readonly trail: Trail = new Trail();
  readonly output: Output = new Output();
  readonly prefixes: Prefixes = new Prefixes();
  readonly indenter: Indenter | undefined;
  /** The last error of this emitter, as against one from another document that a hook handles. */
  lastError: XmlError | undefined = undefined;
  readonly #open: Spelling[] = [];
  #isInTag = false;
  #hasRoot = false;
  #hasBegun = false;
  /** The attributes of the open start tag. */
  readonly #written: Tag[] = [];
  #writtenCount = 0;
  #writtenKeys: Set<string> | undefined = undefined;

  constructor(options: FormatOptions, declaresByDefault: boolean) {
    const { indent, namespaces, declaration, instructions = {} } = options;
    this.indenter = indent ? new Indenter(indent, this.output) : undefined;
    this.rootNamespaces = declarationsOf(namespaces).map(([prefix = "", uri]) => [prefix, uri]);
    if (declaration ?? declaresByDefault) this.#markup('<?xml version="1.0" encoding="UTF-8"?>');
    for (const [target, data] of Object.entries(instructions)) this.instruction(target, data);
  }

  get node(): number {
    return this.nodes[this.depth];
  }

  fail(code: XmlIssueCode, message: string, step = "", options?: ErrorOptions): never {
    const path = this.trail.path(this.node);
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
    if (this.depth === 0 && this.#hasRoot) {
      this.fail("writer-state", "Cannot start a second root element");
    }
    if (required !== undefined) {
      for (const [prefix, uri] of required) this.#checkBinding(prefix, uri);
    }
    this.#beginNode();
    const depth = ++this.depth;
    const { prefixes } = this;
    const { height } = prefixes.bindings;
    const isUsual = tag.epoch === prefixes.epoch && required === undefined && depth > 1;
    const spelling = isUsual ? tag.spelling : this.#bindElement(tag, required ?? []);
    this.#open[depth] = spelling;
    this.nodes[depth] = this.trail.add(spelling.raw, this.nodes[depth - 1]);
    this.output.markup(spelling.open);
    this.#isInTag = true;
    this.#writtenCount = 0;
    this.#writtenKeys = undefined;
    this.indenter?.enter(depth);
    if (!isUsual) this.#writeDeclarations(height);
  }

  /** Writes an attribute that a model has shown to be the only one of its name. */
  attribute(tag: Tag, value: string): void {
    const { output } = this;
    let { spelling } = tag;
    if (tag.epoch !== this.prefixes.epoch) {
      spelling = tag.spell(this.#prefixFor(tag, true));
      tag.epoch = this.prefixes.epoch;
    }
    output.markup(spelling.open);
    if (!output.escaped(value, IN_ATTRIBUTE)) {
      output.cut(output.length - spelling.open.text.length);
      this.#refuseCharacter(value, `@${spelling.raw}`);
    }
    output.byte(0x22);
    this.#written[this.#writtenCount++] = tag;
    if (tag.localName === "space" && tag.namespace === XML_URI && value === "preserve") {
      this.keepVerbatim();
    }
  }

  /** Writes an attribute, after checking that one may come here. */
  checkedAttribute(tag: Tag, value: string): void {
    const fault = !this.#isInTag
      ? "attributes must come right after the start of their element"
      : this.#isRepeated(tag) && "the element has it already";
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
    this.#content(`<![CDATA[${sections}]]>`, AS_IT_IS);
  }

  comment(text: string): void {
    if (/--|-$/.test(text)) {
      this.fail("invalid-value", 'Cannot write a comment that holds "--" or ends with "-"');
    }
    this.#markup(`<!--${text}-->`);
  }

  instruction(target: string, data: string): void {
    if (!isLocalName(target) || /^xml$/i.test(target)) {
      this.fail("invalid-name", `Cannot use ${describe(target)} as an instruction's target`);
    }
    if (data.includes("?>")) this.fail("invalid-value", 'Cannot write "?>" in an instruction');
    this.#markup(`<?${target}${data && ` ${data}`}?>`);
  }

  end(): void {
    const { depth, output, indenter } = this;
    if (this.#isInTag) {
      output.byte(0x2f);
      output.byte(0x3e);
      this.#isInTag = false;
    } else {
      indenter?.breakLine(depth - 1, depth);
      output.markup(this.#open[depth].close);
    }
    indenter?.leave(depth);
    this.prefixes.leave(depth);
    this.depth = depth - 1;
  }

  /** Stops indentation inside the open element. */
  keepVerbatim(): void {
    this.indenter?.keepVerbatim(this.depth);
  }

  /** Gives the text written since the last call. */
  take(): string {
    const text = this.output.take();
    return this.indenter ? this.indenter.settle(text) : text;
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

  #markup(text: string): void {
    if (faultInText(text) >= 0) this.#refuseCharacter(text);
    this.#beginNode();
    this.output.escaped(text, AS_IT_IS);
  }

  #content(text: string, escaping: Escaping): void {
    if (this.depth === 0) this.fail("writer-state", "Cannot write text outside the root element");
    if (text === "") return;
    this.#closeTag();
    this.keepVerbatim();
    if (!this.output.escaped(text, escaping)) this.#refuseCharacter(text);
  }

  /** Makes the bindings that a start tag needs, and spells its name. */
  #bindElement(tag: Tag, required: readonly (readonly [string, string])[]): Spelling {
    const { prefixes, depth } = this;
    const { bindings } = prefixes;
    const bind = (prefix: string, uri: string): void => {
      if (bindings.lookup(prefix) !== uri) prefixes.bind(prefix, uri, depth);
    };
    let isDefaultFixed = tag.namespace === "";
    if (isDefaultFixed) bind("", "");
    for (const [prefix, uri] of required) {
      if (prefix !== "" || tag.namespace !== "") bind(prefix, uri);
      isDefaultFixed ||= prefix === "";
    }
    if (depth === 1) {
      this.#hasRoot = true;
      for (const [prefix, uri] of this.rootNamespaces) {
        this.#checkBinding(prefix ?? "", uri);
        if (uri === "" || prefix !== undefined && bindings.lookup(prefix) === uri) continue;
        if (prefix === "" && !isDefaultFixed) {
          bind("", uri);
          isDefaultFixed = true;
        } else if (prefix && bindings.lookup(prefix) === undefined) bind(prefix, uri);
        else if (prefixes.find(uri, undefined, true) === undefined) bind(prefixes.unused(""), uri);
      }
    }
    let prefix = prefixes.find(tag.namespace, tag.prefix, false);
    if (prefix === undefined) {
      prefix = tag.prefix || isDefaultFixed ? prefixes.unused(tag.prefix) : "";
      bind(prefix, tag.namespace);
    }
    tag.epoch = prefixes.epoch;
    return tag.spell(prefix);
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

  #isRepeated({ namespace, localName }: Tag): boolean {
    const written = this.#written;
    if (this.#writtenCount <= 16) {
      for (let i = 0; i < this.#writtenCount; i++) {
        if (written[i].localName === localName && written[i].namespace === namespace) return true;
      }
      return false;
    }
    const keys = this.#writtenKeys ??= new Set();
    for (let i = keys.size; i < this.#writtenCount; i++) {
      keys.add(`${written[i].localName} ${written[i].namespace}`);
    }
    return keys.has(`${localName} ${namespace}`);
  }

  #refuseCharacter(text: string, step?: string): never {
    const message = forbiddenCharacter(text.charCodeAt(faultInText(text)));
    this.fail("invalid-character", `Cannot write ${quote(text)}: ${message}`, step);
  }
}
