// Makes a document's text safe and short enough to show in a message.

import { isBuiltIn } from "./realm.ts";

// Controls, line separators, bidirectional overrides and halves of surrogate pairs.
// deno-lint-ignore no-control-regex
const UNSAFE = /[\0-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069\ud800-\udfff]/gu;

/** How many code units of context an excerpt has on each side. */
export const EXCERPT_REACH = 48;

/** A code point in four or more hexadecimal digits. */
export function hex(code: number): string {
  return code.toString(16).toUpperCase().padStart(4, "0");
}

/** Replaces what a terminal would act on with escapes. */
export function printable(text: string): string {
  return text.replace(UNSAFE, (char) => `\\u${hex(char.charCodeAt(0))}`);
}

/** Cuts a name or value to a length that suits a message. */
export function brief(text: string): string {
  return printable(text.length > 100 ? `${text.slice(0, 80)}…` : text);
}

/** Text on one printable line of at most so many characters. */
export function shorten(text: string, most: number): string {
  const line = text.replace(/\s+/g, " ").trim();
  const chars = [...line.slice(0, 2 * most + 2)];
  return printable(chars.length > most ? `${chars.slice(0, most - 1).join("").trimEnd()}…` : line);
}

/** Shows text in quotes. */
export function quote(text: string): string {
  return `"${brief(text)}"`;
}

/** Shows any value, or the kind of a declaration, without calling its methods. */
export function describe(value: unknown): string {
  if (typeof value === "string") return quote(value);
  if (Array.isArray(value)) return "an array";
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return String(value);
  if (isBuiltIn(value, Promise)) return "a promise that was not awaited";
  // Outside data may have this key too.
  const kind = (value as { "~kind"?: unknown })["~kind"];
  if (kind === "model" || kind === "field" || kind === "value") return `a ${kind}`;
  const name = Object.getPrototypeOf(value)?.constructor?.name;
  return name && name !== "Object" ? `an instance of ${name}` : "an object";
}

/** The number of terminal cells that the text takes. */
function widthOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  // Built from strings, because engines check property classes in a literal on loading it.
  const emoji = "\\p{RI}{2}|(?:\\p{EPres}|.\\ufe0f)\\p{EMod}?(?:\\u200d.[\\ufe0f\\p{EMod}]?)*";
  const wide =
    "[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff00-\uff60\u{20000}-\u{3ffff}]";
  const cells = text.replace(RegExp(`${emoji}|${wide}`, "gu"), "  ");
  return [...cells.replace(RegExp("[\\p{Mn}\\p{Cf}]", "gu"), "")].length;
}

/** The line around a position, and a caret under it. Each side is at most `EXCERPT_REACH` long. */
export function excerptOf(before: string, after: string): string {
  let left = before.slice(Math.max(before.lastIndexOf("\n"), before.lastIndexOf("\r")) + 1);
  let right = after.split(/[\r\n]/, 1)[0];
  if (left + right === "") return "";
  if (left.length === EXCERPT_REACH) left = `…${left.replace(/^[\udc00-\udfff]/, "")}`;
  if (right.length === EXCERPT_REACH) right = `${right.replace(/[\ud800-\udbff]$/, "")}…`;
  left = printable(left.replaceAll("\t", " "));
  return `${left}${printable(right.replaceAll("\t", " "))}\n${" ".repeat(widthOf(left))}^`;
}

/** A model's name with "a" or "an", as far as its first letter tells. */
export function withArticle(name: string): string {
  return `${/^([aeio]|u(?!s[aeiu]|ni))/i.test(name) ? "an" : "a"} ${name}`;
}
