// Spells a changed text as the source spelled it, as far as the two are alike.

import { alignLists, commonEnds } from "../align.ts";
import type { SourceFile } from "../source_file.ts";
import { decode, type Run, runsOf } from "../spelling.ts";
import { countLineEnds } from "../style.ts";

function isLowSurrogate(text: string, at: number): boolean {
  return (text.charCodeAt(at) & 0xfc00) === 0xdc00;
}

/** How many characters two texts share at each end, without half of any surrogate pair. */
export function sharedEnds(a: string, b: string): [head: number, tail: number] {
  const [head, tail] = commonEnds(a, b);
  return [head - +isLowSurrogate(b, head), tail - +isLowSurrogate(b, b.length - tail)];
}

/** The spelling of the runs, from one end, that lie within the first `length` characters. */
function keptPart(runs: readonly Run[], length: number, isTail: boolean): [string, number] {
  const parts: string[] = [];
  let kept = 0;
  for (const { raw, text } of isTail ? runs.toReversed() : runs) {
    const room = length - kept;
    if (text.length > room) {
      if (raw === text) parts.push(isTail ? raw.slice(raw.length - room) : raw.slice(0, room));
      if (raw === text) kept = length;
      break;
    }
    // An empty entity in the changed part would be kept from both ends.
    if (isTail && room === 0) break;
    parts.push(raw);
    kept += text.length;
  }
  return [(isTail ? parts.reverse() : parts).join(""), kept];
}

/** Spells a text as the runs did, as far as it begins and ends as they do. */
export function respell(
  runs: readonly Run[],
  text: string,
  escape: (text: string) => string,
): string {
  const [head, tail] = sharedEnds(runs.map((run) => run.text).join(""), text);
  const [before, from] = keptPart(runs, head, false);
  const [after, length] = keptPart(runs, tail, true);
  // A character that the value had as a reference, such as `&nbsp;`, stays one.
  const references = new Map(
    runs.flatMap(({ raw, text }) =>
      raw[0] === "&" && /^[^\0-\x7f]$|^['"]$/u.test(text) ? [[text, raw]] : []
    ),
  );
  const changed = text.slice(from, text.length - length);
  const middle = references.size === 0
    ? escape(changed)
    : Array.from(changed, (char) => references.get(char) ?? escape(char)).join("");
  return joinText(joinText(before, middle), after);
}

/** The same for an attribute. Its line ends read as spaces, and stay between the words that they parted. */
export function respellAttribute(
  file: SourceFile,
  raw: string,
  text: string,
  escape: (text: string) => string,
): string {
  const whole = respell(runsOf(file, raw, true), text, escape);
  if (countLineEnds(whole) === countLineEnds(raw)) return whole;
  const [had, has] = [raw.split(/([ \t\r\n]+)/), text.split(/( +)/)];
  const wordsIn = (parts: string[]): string[] => parts.filter((_, i) => i % 2 === 0);
  const sources = alignLists(wordsIn(had).map((word) => decode(file, word, true)), wordsIn(has));
  return has.map((part, i) => {
    if (i % 2 === 0) {
      return respell(runsOf(file, had[2 * sources[i / 2]] ?? "", true), part, escape);
    }
    const spaces = [had[2 * sources[(i + 1) / 2] - 1], had[2 * sources[(i - 1) / 2] + 1]];
    return spaces.find((space) => space && decode(file, space, true) === part) ?? part;
  }).join("");
}

/** The spelling of the runs in pieces that end at these offsets. A reference that is cut is spelled out. */
export function cutAt(
  runs: readonly Run[],
  offsets: readonly number[],
  escape: (text: string) => string,
): string[] {
  const pieces = [""];
  let start = 0;
  for (const { raw, text } of runs) {
    const spell = (from: number, to?: number): string =>
      raw === text
        ? raw.slice(from, to)
        : from === 0 && to === undefined
        ? raw
        : escape(text.slice(from, to));
    let from = 0;
    for (let to; (to = offsets[pieces.length - 1] - start) < text.length; from = to) {
      pieces.push(joinText(pieces.pop()!, spell(from, to)), "");
    }
    pieces.push(joinText(pieces.pop()!, spell(from)));
    start += text.length;
  }
  while (pieces.length <= offsets.length) pieces.push("");
  return pieces;
}

/** Joins two spellings, so that they make no line end or `]]>` between them. */
export function joinText(before: string, after: string): string {
  if (after[0] === "\n" && before.endsWith("\r")) return `${before}\n${after}`;
  const closes = after[0] === ">" && before.endsWith("]]") ||
    after.startsWith("]>") && before.endsWith("]");
  return before + (closes ? after.replace(">", "&gt;") : after);
}
