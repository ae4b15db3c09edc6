// Value types for numbers. They follow XML Schema's lexical rules.

import { codeAt, trim } from "../syntax/characters.ts";
import { defineValue, expected } from "./codec.ts";
import type { Value } from "./types.ts";

const INTEGER = /^[+-]?\d+$/;
const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)$/;
const DOUBLE = /^[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?$/;
/** Converting digits to a `bigint` takes more than linear time. */
const MOST_DIGITS = 100_000;

function matching(pattern: RegExp, text: string, what: string): string {
  const word = trim(text);
  return pattern.test(word) ? word : expected(what);
}

/** The value of a few plain digits, or else -1. It saves the pattern for most integers. */
function fromDigits(text: string): number {
  const { length } = text;
  if (length === 0 || length > 15) return -1;
  let value = 0;
  for (let i = 0; i < length; i++) {
    const digit = codeAt(text, i) - 0x30;
    if (digit < 0 || digit > 9) return -1;
    value = value * 10 + digit;
  }
  return value;
}

/** A whole number that a `number` holds exactly. A larger one is an error: use `bigint`. */
export function integer(): Value<number> {
  return defineValue({
    type: "integer",
    read(text) {
      const small = fromDigits(text);
      if (small >= 0) return small;
      const value = Number(matching(INTEGER, text, "an integer")) || 0;
      return Number.isSafeInteger(value) ? value : expected(
        "a safe integer; bigint() holds more, and generate gives it with the option types",
      );
    },
    write: (value) => Number.isSafeInteger(value) ? `${value}` : expected("a safe integer"),
    blank: () => 0,
  });
}

/** A whole number of up to 100,000 digits. */
export function bigint(): Value<bigint> {
  const bounded = (digits: string): string =>
    digits.length <= MOST_DIGITS ? digits : expected(`at most ${MOST_DIGITS} digits`);
  return defineValue({
    type: "bigint",
    read: (text) => BigInt(bounded(matching(INTEGER, text, "an integer"))),
    write: (value) => typeof value === "bigint" ? bounded(`${value}`) : expected("a bigint"),
    blank: () => 0n,
  });
}

/** An `xs:double`, with `INF`, `-INF` and `NaN`. */
export function number(): Value<number> {
  return defineValue({
    type: "number",
    read(text) {
      const word = trim(text);
      if (DOUBLE.test(word)) return Number(word);
      if (/^[+-]?INF$/.test(word)) return word[0] === "-" ? -Infinity : Infinity;
      return word === "NaN" ? NaN : expected("a number such as -1.5 or 2E3");
    },
    write(value) {
      if (typeof value !== "number") expected("a number");
      if (Math.abs(value) === Infinity) return value < 0 ? "-INF" : "INF";
      return Object.is(value, -0) ? "-0" : `${value}`;
    },
    blank: () => 0,
  });
}

/** An exact decimal, such as money, kept as the string that it was written as. */
export function decimal(): Value<string> {
  const read = (text: string): string => matching(DECIMAL, text, "a decimal such as -1.50");
  return defineValue({
    type: "decimal",
    read,
    write: (value) => typeof value === "string" ? read(value) : expected("a decimal as a string"),
    blank: () => "0",
  });
}
