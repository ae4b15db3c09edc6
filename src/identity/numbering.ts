// New IDs are numbered above the highest that a graph has, or was read with.

import { rememberedIds } from "../model/identity.ts";
import { codeAt, lengthOf } from "../syntax/characters.ts";

/** The highest numbers among some IDs: at 0 of those like `7`, and at 1 of those like `id7`. */
export type Highest = number[];

/** With more digits, the next number might not be exact. */
const MOST_DIGITS = 15;

export function raise(highest: Highest, id: string): void {
  const length = lengthOf(id);
  const form = length > 2 && codeAt(id, 0) === 0x69 && codeAt(id, 1) === 0x64 ? 1 : 0;
  if (length > 2 * form + MOST_DIGITS) return;
  let number = 0;
  for (let i = 2 * form; i < length; i++) {
    const digit = codeAt(id, i) - 0x30;
    if (digit < 0 || digit > 9) return;
    number = 10 * number + digit;
  }
  if (number > highest[form]) highest[form] = number;
}

export function rememberHighest(highest: Highest, object: object): void {
  if (highest[0] + highest[1] > 0) rememberedIds().open(object).highest = highest;
}
