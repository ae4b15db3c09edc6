// The document type declaration, as a non-validating processor reads it (XML 1.0, section 5.1).

import { faultInName, NOT_IN_PUBLIC_ID } from "../characters.ts";
import { quote } from "../display.ts";
import { characterOf, readAttributeValue, readCharacter, scanReference } from "./references.ts";
import type { ScannedName } from "./scanned_name.ts";
import type { Entity, Scanner } from "./scanner.ts";

/** What the internal subset says of one element's attributes. */
export interface AttributeList {
  /** For each declared attribute, whether its type makes its spaces collapse. */
  readonly collapses: Map<string, boolean>;
  readonly defaults: [name: ScannedName, value: string][];
}

const TOKEN_TYPE = /^(ID(REFS?)?|ENTIT(Y|IES)|NMTOKENS?)$/;
const NAME_TOKEN = /[\w.:\x80-\uffff-]*/y;
const PLAIN_IN_ENTITY = /[ !#$(-\ud7ff]*/y;

/** Section 3.3.3, for an attribute whose type is not CDATA. */
export function collapse(value: string): string {
  return value.replace(/ +/g, " ").replace(/^ | $/g, "");
}

/** Reads a DOCTYPE, and holds what it declares. */
export class Doctype {
  readonly entities: Map<string, Entity> = new Map();
  readonly attributes: Map<string, AttributeList> = new Map();
  /** Whether it names an external subset, which is not loaded. */
  readonly isExternal: boolean;
  /**
   * Section 4.1 makes an undeclared entity a matter of validity once a parameter entity is used.
   * Only `strict` follows that, and not beside an external subset, which may have held its text.
   */
  allowsUndeclared = false;
  readonly #parameters = new Map<string, Entity>();
  readonly #in: Scanner;

  /** [28] doctypedecl, after its `<!DOCTYPE`. */
  constructor(scanner: Scanner, standalone: boolean) {
    this.#in = scanner;
    scanner.expectSpace();
    scanner.name();
    this.isExternal = scanner.space() && this.#externalId(false);
    scanner.space();
    if (scanner.accept("[")) this.#internalSubset(standalone);
    scanner.space();
    scanner.expect(">");
  }

  /** [28b] intSubset and its closing bracket. */
  #internalSubset(standalone: boolean): void {
    const scanner: Scanner = this.#in;
    for (;;) {
      scanner.space();
      if (scanner.entities.length > 0) {
        if (scanner.at === scanner.source.length) {
          scanner.leave();
          continue;
        }
      } else if (scanner.accept("]")) return;

      if (scanner.accept("%")) this.#parameterReference(standalone);
      else if (scanner.accept("<!--")) scanner.comment();
      else if (scanner.accept("<?")) scanner.instruction();
      else this.#markupDeclaration();
    }
  }

  /** [69] PEReference, after its `%`. */
  #parameterReference(standalone: boolean): void {
    const scanner: Scanner = this.#in;
    const start = scanner.at - 1;
    const name = scanner.name().raw;
    scanner.expect(";");
    const entity = this.#parameters.get(name);
    if (entity) scanner.enter(entity, start);
    else if (!this.allowsUndeclared) {
      scanner.fail("undefined-entity", `The entity ${quote(`%${name}`)} is not declared`, start);
    }
    this.allowsUndeclared = !standalone && !this.isExternal;
  }

  /** [29] markupdecl. */
  #markupDeclaration(): void {
    const scanner: Scanner = this.#in;
    const kind = ["ELEMENT", "ATTLIST", "ENTITY", "NOTATION"]
      .find((word) => scanner.accept(`<!${word}`));
    if (kind === undefined) scanner.expected("a declaration");
    scanner.expectSpace();
    if (kind === "ELEMENT") this.#element();
    else if (kind === "ATTLIST") this.#attributeList();
    else if (kind === "ENTITY") this.#entity();
    else {
      scanner.nameWithoutColon();
      scanner.expectSpace();
      if (!this.#externalId(true)) scanner.expected("SYSTEM or PUBLIC");
    }
    scanner.space();
    scanner.expect(">");
  }

  /** [45] elementdecl. */
  #element(): void {
    const scanner = this.#in;
    scanner.name();
    scanner.expectSpace();
    if (scanner.accept("EMPTY") || scanner.accept("ANY")) return;
    scanner.expect("(");
    scanner.space();
    if (!scanner.accept("#PCDATA")) return this.#children();
    if (this.#alternatives(() => scanner.name()) > 0) scanner.expect("*");
    else scanner.accept("*");
  }

  /** [47] children, after its first `(`. The stack holds each open group's separator. */
  #children(): void {
    const scanner = this.#in;
    const separators = [""];
    for (;;) {
      for (scanner.space(); scanner.accept("("); scanner.space()) separators.push("");
      scanner.name();
      for (;; separators.pop()) {
        ["?", "*", "+"].some((mark) => scanner.accept(mark));
        if (separators.length === 0) return;
        scanner.space();
        if (!scanner.accept(")")) break;
      }
      const separator = separators.pop() || (scanner.source[scanner.at] === "|" ? "|" : ",");
      scanner.expect(separator);
      separators.push(separator);
    }
  }

  /** Any number of `| item`, then `)`. Gives their number. */
  #alternatives(item: () => void): number {
    const scanner = this.#in;
    let count = 0;
    for (scanner.space(); scanner.accept("|"); scanner.space(), count++) {
      scanner.space();
      item();
    }
    scanner.expect(")");
    return count;
  }

  /** [52] AttlistDecl. The first declaration of an attribute is binding. */
  #attributeList(): void {
    const scanner = this.#in;
    const element = scanner.name().raw;
    const list: AttributeList = this.attributes.get(element) ??
      { collapses: new Map(), defaults: [] };
    this.attributes.set(element, list);
    while (scanner.space() && scanner.peek(scanner.at) !== 0x3e) {
      const name: ScannedName = scanner.name();
      scanner.expectSpace();
      const collapses = this.#attributeType();
      scanner.expectSpace();
      let value: string | undefined;
      if (!scanner.accept("#REQUIRED") && !scanner.accept("#IMPLIED")) {
        if (scanner.accept("#FIXED")) scanner.expectSpace();
        value = readAttributeValue(scanner, this);
      }
      if (list.collapses.has(name.raw)) continue;
      list.collapses.set(name.raw, collapses);
      if (value !== undefined) list.defaults.push([name, collapses ? collapse(value) : value]);
    }
  }

  /** [54] AttType. Gives whether it is anything but CDATA. */
  #attributeType(): boolean {
    const scanner = this.#in;
    let item = (): unknown => this.#nameToken();
    if (!scanner.accept("(")) {
      const start = scanner.at;
      const type = scanner.name().raw;
      if (type === "CDATA" || TOKEN_TYPE.test(type)) return type !== "CDATA";
      if (type !== "NOTATION") scanner.expected("an attribute type", start);
      scanner.expectSpace();
      scanner.expect("(");
      item = () => scanner.name();
    }
    scanner.space();
    item();
    this.#alternatives(item);
    return true;
  }

  /** [7] Nmtoken. */
  #nameToken(): void {
    const token = this.#match(NAME_TOKEN);
    const fault = faultInName(token, true);
    if (fault >= 0) this.#in.expected("a name", this.#in.at - token.length + fault);
  }

  /** [70] EntityDecl. The first declaration of an entity is binding. */
  #entity(): void {
    const scanner = this.#in;
    const isParameter = scanner.accept("%");
    if (isParameter) scanner.expectSpace();
    const name = scanner.nameWithoutColon();
    scanner.expectSpace();
    const text = this.#externalId(false) ? undefined : this.#entityValue();
    if (text === undefined && !isParameter && scanner.space() && scanner.accept("NDATA")) {
      scanner.expectSpace();
      scanner.name();
    }
    const table = isParameter ? this.#parameters : this.entities;
    if (!table.has(name)) table.set(name, { name, text, isOpen: false });
  }

  /** [9] EntityValue. Character references are replaced now, and entities when it is used. */
  #entityValue(): string {
    const scanner: Scanner = this.#in;
    const mark = scanner.openQuote();
    for (let text = "";;) {
      text += this.#match(PLAIN_IN_ENTITY);
      if (scanner.accept(mark)) return text;
      const char = scanner.source[scanner.at];
      if (char === "%") scanner.fail("malformed", 'An entity cannot hold "%" here: write "&#37;"');
      if (char === "&") {
        const body = scanReference(scanner);
        text += body[0] === "#" ? characterOf(scanner, body) : `&${body};`;
      } else text += readCharacter(scanner);
    }
  }

  /** [75] ExternalID, or [83] PublicID for a notation, if one comes next. */
  #externalId(isNotation: boolean): boolean {
    const scanner = this.#in;
    if (scanner.accept("PUBLIC")) {
      scanner.expectSpace();
      const start = scanner.at + 1;
      const fault = scanner.until(scanner.openQuote()).search(NOT_IN_PUBLIC_ID);
      if (fault >= 0) scanner.expected("a character of a public ID", start + fault);
      if (isNotation && (!scanner.space() || scanner.peek(scanner.at) === 0x3e)) return true;
      if (!isNotation) scanner.expectSpace();
    } else if (scanner.accept("SYSTEM")) scanner.expectSpace();
    else return false;
    scanner.until(scanner.openQuote());
    return true;
  }

  #match(pattern: RegExp): string {
    pattern.lastIndex = this.#in.at;
    const [text] = pattern.exec(this.#in.source)!;
    this.#in.at += text.length;
    return text;
  }
}
