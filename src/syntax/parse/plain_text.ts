// Finds the next character in text that needs a closer look.

import { codeAt } from "../characters.ts";

/** Runs up to this long are quickest in a loop of our own. */
const SHORT_RUN = 64;
const WINDOW = 4096;
const ORDINARY = /[\t\n -\ufffd]*/y;
const ORDINARY_BUT_SURROGATES = /[\t\n -\ud7ff\ue000-\ufffd]*/y;

/** An index up to which the text can be taken as it stands. It may stop early. */
export function endOfPlainText(source: string, start: number): number {
  const stop = Math.min(source.length, start + SHORT_RUN);
  for (let i = start; i < stop; i++) {
    const code = codeAt(source, i);
    if (code > 0x3c) {
      if (code === 0x5d || code >= 0xd800) return i;
    } else if (code === 0x3c || code === 0x26 || code < 0x20 && code !== 0x0a && code !== 0x09) {
      return i;
    }
  }
  return endOfLongRun(source, stop);
}

/** Several native scans are three times as quick as one character class on text in many scripts. */
function endOfLongRun(source: string, start: number): number {
  let piece = source.slice(start, start + WINDOW);
  for (const mark of ["&", "<", "]"]) {
    const at = piece.indexOf(mark);
    if (at >= 0) piece = piece.slice(0, at);
  }
  const pattern = piece.isWellFormed() ? ORDINARY : ORDINARY_BUT_SURROGATES;
  pattern.lastIndex = 0;
  pattern.test(piece);
  return start + pattern.lastIndex;
}
