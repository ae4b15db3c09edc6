// deno-lint-ignore-file no-control-regex
// The character classes of XML 1.0, sections 2.2 and 2.3.

import { hex } from "./display.ts";

const NAME_START = "A-Z_a-z\\xc0-\\xd6\\xd8-\\xf6\\xf8-\\u02ff\\u0370-\\u037d\\u037f-\\u1fff" +
  "\\u200c\\u200d\\u2070-\\u218f\\u2c00-\\u2fef\\u3001-\\ud7ff\\uf900-\\ufdcf\\ufdf0-\\ufffd" +
  "\\u{10000}-\\u{effff}";
const NOT_NAME_START = /* @__PURE__ */ RegExp(`^[^:${NAME_START}]`, "u");
const NOT_NAME_PART = /* @__PURE__ */ RegExp(
  `[^-.0-9:\\xb7\\u0300-\\u036f\\u203f\\u2040${NAME_START}]`,
  "u",
);
export const NOT_IN_PUBLIC_ID = /[^-\w \r\n'()+,./:=?;!*#@$%]/;
const ONLY_CHARACTERS = /^[\t\n\r -\ufffd]*$/;
const NOT_CHARACTER = /[\0-\x08\v\f\x0e-\x1f\ud800-\udfff\ufffe\uffff]/u;

/**
 * `text.charCodeAt(index)`, for hot loops. V8 has many kinds of string, and where it has seen more
 * than four it looks the method up again on every call.
 */
export function codeAt(text: string, index: number): number {
  return String.prototype.charCodeAt.call(text, index);
}

/** `text.length`, for the same reason: V8 needs no look-up once it knows that it has a string. */
export function lengthOf(text: string): number {
  return ("" + text).length;
}

/** The index of the first character that a name, or a name token, cannot have there; or -1. */
export function faultInName(text: string, isToken = false): number {
  if (/^[A-Za-z_][\w.:-]*$/.test(text)) return -1;
  return text === "" || !isToken && NOT_NAME_START.test(text) ? 0 : text.search(NOT_NAME_PART);
}

/** Whether the text is a name without a colon. */
export function isLocalName(text: string): boolean {
  return faultInName(text) < 0 && !text.includes(":");
}

/** The index of the first character that no XML document may hold, or -1. */
export function faultInText(text: string): number {
  // The simpler pattern is several times as quick.
  return ONLY_CHARACTERS.test(text) && text.isWellFormed() ? -1 : text.search(NOT_CHARACTER);
}

export function isCharacter(code: number): boolean {
  return code < 0x20
    ? isSpace(code)
    : code < 0xd800 || code >= 0xe000 && code <= 0xfffd || code >= 0x10000 && code <= 0x10ffff;
}

export function isSpace(code: number): boolean {
  return code === 0x20 || code === 0x0a || code === 0x09 || code === 0x0d;
}

export function forbiddenCharacter(code: number): string {
  return `XML cannot hold the character U+${hex(code)}, even escaped`;
}

/** Trims XML's white space, which is less than `String.prototype.trim` takes. */
export function trim(text: string): string {
  const length = lengthOf(text);
  let start = 0;
  let end = length;
  while (start < end && isSpace(codeAt(text, start))) start++;
  while (start < end && isSpace(codeAt(text, end - 1))) end--;
  return end - start === length ? text : text.slice(start, end);
}
