// deno-lint-ignore-file no-control-regex
// Character and entity references (XML 1.0, section 4), and the attribute values that hold them.

import { faultInName, forbiddenCharacter, isCharacter } from "../characters.ts";
import { brief } from "../display.ts";
import { textIn } from "../options.ts";
import type { Doctype } from "./doctype.ts";
import type { Entity, Scanner } from "./scanner.ts";

const REFERENCE_BODY = /[#\w.:\x80-\uffff-]*/y;
const PLAIN_IN_VALUE = /[^\0-\x1f"&'<\ud800-\udfff\ufffe\uffff]*/y;

/** [67] Reference, from its `&`. Gives what stands between that and the `;`. */
export function scanReference(scanner: Scanner): string {
  const { source, at } = scanner;
  REFERENCE_BODY.lastIndex = at + 1;
  REFERENCE_BODY.test(source);
  const end = REFERENCE_BODY.lastIndex;
  const body = source.slice(at + 1, end);
  const isClosed = scanner.peek(end) === 0x3b;
  if (
    !isClosed || !predefined(body) && !/^#(\d+|x[\da-fA-F]+)$/.test(body) && faultInName(body) >= 0
  ) {
    scanner.fail("malformed", 'Found a bare "&" that starts no reference: write it as "&amp;"');
  }
  scanner.at = end + 1;
  return body;
}

/** [66] CharRef: the character that the reference just scanned stands for. */
export function characterOf(scanner: Scanner, body: string): string {
  const code = body[1] === "x" ? parseInt(body.slice(2), 16) : Number(body.slice(1));
  if (!isCharacter(code)) {
    const message = forbiddenCharacter(Math.min(code, 0xffffffff));
    scanner.fail("invalid-character", message, scanner.at - body.length - 2);
  }
  return String.fromCodePoint(code);
}

function predefined(name: string): string | undefined {
  switch (name) {
    case "amp":
      return "&";
    case "lt":
      return "<";
    case "gt":
      return ">";
    case "quot":
      return '"';
    case "apos":
      return "'";
  }
}

/** Reads a reference, and gives its text, or the entity to enter. */
export function readReference(scanner: Scanner, doctype: Doctype | undefined): string | Entity {
  const start = scanner.at;
  const body = scanReference(scanner);
  if (body[0] === "#") return characterOf(scanner, body);
  const found = predefined(body) ?? doctype?.entities.get(body);
  if (found !== undefined) return found;
  const given = textIn(scanner.options, "entities", body);
  if (given !== undefined) {
    scanner.grow(given.length, start);
    return given;
  }
  if (doctype?.allowsUndeclared && scanner.options.strict) return `&${body};`;
  scanner.fail(
    "undefined-entity",
    `Cannot read "&${brief(body)};": XML has only &amp; &lt; &gt; &quot; and &apos;` +
      (doctype?.isExternal ? ", and an external DTD is never loaded" : "") +
      `; write the character itself, or its number (&#160; for &nbsp;), or give the option entities`,
    start,
  );
}

/** Passes over one character that a fast loop stopped at, and checks it. */
export function readCharacter(scanner: Scanner): string {
  const { source, at } = scanner;
  const code = source.codePointAt(at)!;
  if (!isCharacter(code)) scanner.fail("invalid-character", forbiddenCharacter(code));
  scanner.at += code > 0xffff ? 2 : 1;
  if (code !== 0x0d || scanner.entities.length > 0) return source.slice(at, scanner.at);
  if (scanner.peek(at + 1) === 0x0a) scanner.at++;
  return "\n";
}

/** [10] AttValue, from its opening quote, normalized as section 3.3.3 says. */
export function readAttributeValue(scanner: Scanner, doctype: Doctype | undefined): string {
  const mark = scanner.openQuote();
  const level = scanner.entities.length;
  for (let value = "";;) {
    const { source, at } = scanner;
    PLAIN_IN_VALUE.lastIndex = at;
    PLAIN_IN_VALUE.test(source);
    const end = scanner.at = PLAIN_IN_VALUE.lastIndex;
    value += source.slice(at, end);
    const inEntity = scanner.entities.length > level;
    if (end === source.length) {
      if (!inEntity) scanner.starve();
      scanner.leave();
    } else if (source[end] === mark && !inEntity) {
      scanner.at++;
      return value;
    } else if (source[end] === "<") {
      scanner.fail("malformed", 'An attribute cannot hold "<": write "&lt;", or close the quote');
    } else if (source[end] === "&") {
      const found = readReference(scanner, doctype);
      if (typeof found === "string") value += found;
      else scanner.enter(found, end);
    } else {
      const char = readCharacter(scanner);
      value += char < " " ? " " : char;
    }
  }
}
