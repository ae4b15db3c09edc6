// What every runtime is given to read.

import { Buffer } from "node:buffer";
import { constants, deflateRawSync, gzipSync } from "node:zlib";
import type { Input } from "./probe.ts";

const SINGLE_BYTE = [
  ...[1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 13, 14, 15, 16].map((part) => `ISO-8859-${part}`),
  ...[874, 1250, 1251, 1252, 1253, 1254, 1255, 1256, 1257, 1258].map((page) => `windows-${page}`),
  ...["KOI8-R", "KOI8-U", "IBM866", "macintosh"],
];
const MULTI_BYTE = ["Shift_JIS", "EUC-JP", "GBK", "GB18030", "Big5", "EUC-KR"];

/** Words in encodings whose characters the tables above do not reach, as iconv encodes them. */
export const WORDS: Record<string, [hex: string, text: string]> = {
  "cp932": ["93fa967b8740", "日本①"],
  "cp936": ["d6d0cec4", "中文"],
  "cp949": ["c7d1b1db", "한글"],
  "cp950": ["a4a4a4e5", "中文"],
  "gb18030": ["9439fc36", "😀"],
  "euc-jp": ["8fb0a1", "丂"],
  "ISO-2022-JP": ["1b2442467c4b5c1b2842", "日本"],
};

/**
 * Every character of one or two bytes above ASCII, by its bytes in hex. The tables are the Encoding
 * Standard's, as Deno has them, but for the control characters that ISO 8859 has below 0xA0.
 */
function charactersOf(encoding: string): Map<string, string> {
  const decoder = new TextDecoder(encoding);
  const characters = new Map<string, string>();
  const add = (...bytes: number[]) => {
    const isControl = encoding.startsWith("ISO") && bytes[0] < 0xa0;
    const text = isControl ? String.fromCharCode(bytes[0]) : decoder.decode(Buffer.from(bytes));
    if (!text.includes("\ufffd")) characters.set(Buffer.from(bytes).toString("hex"), text);
    return !text.includes("\ufffd");
  };
  for (let lead = 0x80; lead <= 0xff; lead++) {
    if (add(lead) || !MULTI_BYTE.includes(encoding)) continue;
    for (let trail = 0x40; trail <= 0xfe; trail++) add(lead, trail);
  }
  return characters;
}

export const CHARACTERS = new Map([
  ...[...SINGLE_BYTE, ...MULTI_BYTE].map((name) => [name, charactersOf(name)] as const),
  ...Object.entries(WORDS).map(([name, word]) => [name, new Map([word])] as const),
]);

export const TEXT = Array.from({ length: 500 }, (_, n) => `é${n * n}`).join(" ");
const good = gzipSync(`<note>${TEXT}</note>`);
const flipped = (at: number) => Buffer.from(good.map((byte, i) => i === at ? ~byte : byte));
const FLUSHED = { finishFlush: constants.Z_FULL_FLUSH };

export const INPUT: Input = {
  encodings: Object.fromEntries([...CHARACTERS].map(([name, table]) => [name, [...table.keys()]])),
  gzip: {
    "good": good.toString("hex"),
    "cut in the header": good.toString("hex", 0, 5),
    "cut in the middle": good.toString("hex", 0, good.length >> 1),
    "cut in the trailer": good.toString("hex", 0, good.length - 3),
    "damaged header": flipped(2).toString("hex"),
    "damaged data": flipped(10).toString("hex"),
    "damaged checksum": flipped(good.length - 6).toString("hex"),
    "damaged length": flipped(good.length - 2).toString("hex"),
    "followed by junk": good.toString("hex") + "0102030405060708090a0b0c",
    "in two members": gzipSync("<note>").toString("hex") +
      gzipSync(`${TEXT}</note>`).toString("hex"),
  },
  bomb: {
    head: gzipSync("<note>", FLUSHED).toString("hex"),
    block: deflateRawSync("a".repeat(1 << 20), FLUSHED).toString("hex"),
  },
};
