// Whether a text spells a value, and whether two values are equal.

import { canonical } from "../../law/models/values.ts";
import { Thing } from "./ledger.ts";
import type { Slot } from "./shape.ts";

export function wordsOf(text: string): string[] {
  return text.split(/[ \t\r\n]+/).filter(Boolean);
}

function means(text: string, value: unknown): boolean {
  const word = wordsOf(text).join(" ");
  if (typeof value === "string") return word === value;
  if (typeof value === "boolean") return (value ? /^(true|1)$/ : /^(false|0)$/).test(word);
  if (typeof value === "bigint") return /^[+-]?\d+$/.test(word) && BigInt(word) === value;
  if (typeof value === "number") {
    return word !== "" && `${Number(word.replace("INF", "Infinity"))}` === `${value}`;
  }
  if (value instanceof Date) {
    const long = word.replace(
      /^(-?)(\d{4,6})(?=-)/,
      (_, sign, year) => (sign || "+") + year.padStart(6, 0),
    );
    return Date.parse(long) === value.getTime();
  }
  if (value instanceof Uint8Array) return atob(word) === String.fromCharCode(...value);
  if (!Array.isArray(value)) return word.split(":").at(-1) === Object(value).localName;
  const words = wordsOf(text);
  return words.length === value.length && words.every((one, i) => means(one, value[i]));
}

export function spells(text: string, value: unknown, { decode }: Slot): boolean {
  try {
    return decode
      ? canonical(decode(text)) === canonical(value)
      : text === value || means(text, value);
  } catch {
    return false;
  }
}

/** Links are equal if they lead to what stands for one element. */
export function areEqual(a: unknown, b: unknown): boolean {
  if (a instanceof Thing || b instanceof Thing) {
    return a === b ||
      a instanceof Thing && b instanceof Thing && !!a.origin && a.origin === b.origin;
  }
  if (Array.isArray(a) && Array.isArray(b)) {
    return a.length === b.length && a.every((item, i) => areEqual(item, b[i]));
  }
  if (Array.isArray(a) || Array.isArray(b)) return false;
  return Object(a) === a ? canonical(a) === canonical(b) : Object.is(a, b);
}
