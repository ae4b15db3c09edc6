import { codeAt, faultInName, faultInText, forbiddenCharacter, isSpace } from "../characters.ts";
import { quote } from "../display.ts";
import { XmlError, type XmlIssueCode, type XmlPosition } from "../error.ts";
import { Locator } from "./locator.ts";
import { type Limits, overLimit, type ParseOptions, resolveLimits, textIn } from "../options.ts";
import { LONGEST_CACHED, nameAt, type ScannedName } from "./scanned_name.ts";
import { DOCUMENT, PathTracker } from "../path_tracker.ts";

/** Thrown when a stream's text runs out. The token is scanned afresh once there is more. */
export const STARVED: unique symbol = Symbol();

/** What entities may add to even the smallest document, in characters. */
const FREE_GROWTH = 1 << 20;
/** What a reference costs beyond its text, so that empty entities count too. */
const REFERENCE_COST = 16;

/** Which ASCII characters can be part of a name. */
const IN_NAME = /* @__PURE__ */ Uint8Array.from(
  { length: 128 },
  (_, code) => +/[\w.:-]/.test(String.fromCharCode(code)),
);

function endsName(code: number): boolean {
  return code < 128 && IN_NAME[code] === 0;
}

const GUESSES = 8192;
/** Shared by all documents, as the names are. */
const guesses: (ScannedName | undefined)[] = /* @__PURE__ */ new Array(GUESSES);

/** An entity declared in the internal subset. */
export interface Entity {
  readonly name: string;
  /** Its replacement text; `undefined` for an external one. */
  readonly text: string | undefined;
  isOpen: boolean;
}

/** The text being read, with the entities opened in it, and the smallest productions. */
export class Scanner {
  /** The unread part of the document, or the replacement text of the innermost entity. */
  source = "";
  at = 0;
  /** The document offset of the first character held. */
  base = 0;
  /** Whether the whole document has arrived. */
  complete = false;
  /** Why no more text will come, if the input broke off. */
  fault: { code: XmlIssueCode; message: string } | undefined = undefined;
  /** The error that ended reading. It is kept so that a hook cannot swallow it. */
  failure: XmlError | undefined = undefined;
  /** False when the text was made from a tree, so that its lines mean nothing to the caller. */
  hasLines = true;
  /** Whether the root is `html` in no namespace, which explains most errors that follow. */
  isHtml = false;
  /** How many characters entities and defaults have added. */
  growth = 0;
  /** What a long stream has earned in growth must not all be spent on one record. */
  growthCeiling = Infinity;
  /** The number of open elements. */
  depth = 0;
  /** The path tracker's node of each open element, by depth. */
  readonly nodes: number[] = [DOCUMENT];
  /** The open entities, each with the place to go back to. */
  readonly entities: { entity: Entity; source: string; at: number; depth: number }[] = [];
  readonly paths: PathTracker = new PathTracker();
  readonly locator: Locator = new Locator();
  readonly limits: Required<Limits>;
  readonly options: ParseOptions;
  /** The offset of the outermost open entity's reference, which stands for all inside it. */
  #origin = -1;
  #lastName = 0;
  /** The code unit that ended the last name. Reading each one only once is worth 3%. */
  protected afterName = 0;

  constructor(options: ParseOptions) {
    this.options = options;
    this.limits = resolveLimits(options.limits);
  }

  /** The namespace that names in this one are read as. */
  aliasOf(uri: string): string {
    return textIn(this.options, "namespaceAliases", uri) ?? uri;
  }

  offsetOf(index: number): number {
    return this.#origin < 0 ? this.base + index : this.#origin;
  }

  position(node: number, offset: number, attribute?: string): XmlPosition {
    const path = this.paths.path(node, attribute);
    return this.hasLines ? { path, ...this.locator.locate(offset) } : { path };
  }

  fail(code: XmlIssueCode, message: string, index: number = this.at): never {
    this.failAt(code, message, this.offsetOf(index));
  }

  failAt(code: XmlIssueCode, message: string, offset: number, options?: ErrorOptions): never {
    if (this.isHtml && (code === "malformed" || code === "truncated")) {
      code = "not-xml";
      message = `Cannot read the input as XML: it looks like an HTML page. ${message}`;
    }
    const position = this.position(this.nodes[this.depth], offset);
    throw this.failure ??= new XmlError([{ code, message, ...position }], options);
  }

  exceed(what: string, limit: keyof Limits, index: number = this.at): never {
    this.exceedAt(what, limit, this.offsetOf(index));
  }

  exceedAt(what: string, limit: keyof Limits, offset: number): never {
    this.failAt("limit", overLimit(what, limit, this.limits), offset);
  }

  /** Reports that the text ends where more is needed. */
  starve(): never {
    const open = this.entities.at(-1);
    if (open) this.fail("malformed", `The entity ${quote(open.entity.name)} ends inside markup`);
    if (this.fault) this.fail(this.fault.code, this.fault.message, this.source.length);
    if (!this.complete) throw STARVED;
    this.fail("truncated", "The document ends too early: it may be cut off", this.source.length);
  }

  expected(what: string, index: number = this.at): never {
    if (index >= this.source.length) this.starve();
    const found = String.fromCodePoint(this.source.codePointAt(index)!);
    this.checkCharacters(found, index);
    this.fail("malformed", `Expected ${what}, but found ${quote(found)}`, index);
  }

  /** The code unit at an index. */
  peek(index: number): number {
    if (index >= this.source.length) this.starve();
    return codeAt(this.source, index);
  }

  /** Passes over the word if it comes next. */
  accept(word: string): boolean {
    for (let i = 0; i < word.length; i++) {
      if (this.peek(this.at + i) !== word.charCodeAt(i)) return false;
    }
    this.at += word.length;
    return true;
  }

  expect(word: string): void {
    if (!this.accept(word)) this.expected(`"${word}"`);
  }

  /** [3] S, if there is any. */
  space(): boolean {
    const { source, at } = this;
    let end = at;
    while (end < source.length && isSpace(codeAt(source, end))) end++;
    this.at = end;
    return end > at;
  }

  expectSpace(): void {
    if (!this.space()) this.expected("white space");
  }

  /**
   * [5] Name. Most are guessed from their first two characters and the name before, which saves a
   * pass over them. `first` is the code unit at the cursor.
   */
  name(first: number = this.peek(this.at)): ScannedName {
    const { source, at } = this;
    if (at + 2 >= source.length) return this.#lookUpName();
    const second = codeAt(source, at + 1);
    const place = this.#lastName * 331 + first * 31 + second & GUESSES - 1;
    let name = guesses[place];
    const end = name === undefined ? source.length : at + name.raw.length;
    if (
      end < source.length && end - at <= this.limits.nameLength &&
      name!.beginsWith(first, second) && name!.standsAt(source, at, 2) &&
      endsName(this.afterName = codeAt(source, end))
    ) this.at = end;
    else {
      name = this.#lookUpName();
      if (name.raw.length <= LONGEST_CACHED) guesses[place] = name;
    }
    this.#lastName = name!.hash;
    return name!;
  }

  /** All that may follow a name is ASCII, so other characters are taken, then checked. */
  #lookUpName(): ScannedName {
    const { source, at } = this;
    let hash = 0;
    let end = at;
    for (; end < source.length; end++) {
      const code = codeAt(source, end);
      if (endsName(code)) break;
      hash = Math.imul(hash, 31) + code | 0;
    }
    if (end - at > this.limits.nameLength) this.exceed("a name is too long", "nameLength");
    if (end === source.length) this.starve();
    const name = nameAt(source, at, end, hash);
    if (name === undefined) this.expected("a name", at + faultInName(source.slice(at, end)));
    this.at = end;
    this.afterName = codeAt(source, end);
    return name;
  }

  /** The name of an entity, notation or instruction (Namespaces in XML, section 7). */
  nameWithoutColon(): string {
    const start = this.at;
    const { raw } = this.name();
    if (raw.includes(":")) this.fail("namespace", `${quote(raw)} cannot have a colon`, start);
    return raw;
  }

  /** The checked text up to a delimiter, which is passed over. */
  until(delimiter: string): string {
    const end = this.source.indexOf(delimiter, this.at);
    if (end < 0) this.starve();
    const text = this.source.slice(this.at, end);
    this.checkCharacters(text, this.at);
    this.at = end + delimiter.length;
    return text;
  }

  /** Passes over an opening quote, and gives it. */
  openQuote(): string {
    const mark = this.source[this.at];
    if (mark !== '"' && mark !== "'") this.expected("a value in quotes");
    this.at++;
    return mark;
  }

  /** Section 2.11. A carriage return in an entity came from a character reference, and stays. */
  normalizeLines(text: string): string {
    return this.#origin < 0 && text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
  }

  checkCharacters(text: string, index: number): void {
    const at = faultInText(text);
    if (at >= 0) {
      this.fail("invalid-character", forbiddenCharacter(codeAt(text, at)), index + at);
    }
  }

  /** [15] Comment, after its `<!--`. */
  comment(): string {
    const text = this.until("--");
    if (!this.accept(">")) this.fail("malformed", 'A comment cannot hold "--"', this.at - 2);
    return this.normalizeLines(text);
  }

  /** [16] PI, after its `<?`. */
  instruction(): [target: string, data: string] {
    const start = this.at - 2;
    const target = this.nameWithoutColon();
    if (target.toLowerCase() === "xml") {
      this.fail("malformed", 'A declaration must come first, and begin with "<?xml "', start);
    }
    if (this.accept("?>")) return [target, ""];
    this.expectSpace();
    return [target, this.normalizeLines(this.until("?>"))];
  }

  /** Counts characters that the document did not spell out. */
  grow(length: number, index: number): void {
    this.growth += length;
    if (this.growth > FREE_GROWTH + this.limits.entityGrowth * this.offsetOf(index)) {
      this.exceed("entities or attribute defaults add too much text", "entityGrowth", index);
    }
    if (this.growth > this.growthCeiling) this.exceed("a record is too large", "recordSize", index);
  }

  /** Goes on in an entity's text. Its reference began at `start` and ends at the cursor. */
  enter(entity: Entity, start: number): void {
    const { name, text } = entity;
    if (text === undefined) {
      const message = `Cannot read the entity ${quote(name)}: external entities are never loaded`;
      this.fail("external-entity", message, start);
    }
    if (entity.isOpen) this.fail("malformed", `The entity ${quote(name)} contains itself`, start);
    this.grow(text.length + REFERENCE_COST, start);
    entity.isOpen = true;
    this.#origin = this.offsetOf(start);
    this.entities.push({ entity, source: this.source, at: this.at, depth: this.depth });
    this.source = text;
    this.at = 0;
  }

  /** Goes back from the end of an entity's text. */
  leave(): void {
    if (this.entities.at(-1)!.depth !== this.depth) this.starve();
    const { entity, source, at } = this.entities.pop()!;
    entity.isOpen = false;
    this.source = source;
    this.at = at;
    if (this.entities.length === 0) this.#origin = -1;
  }
}
