// Suggests a code page for bytes that are not UTF-8. It is never applied, since it may be wrong.

import { charsetFor } from "../../syntax/input/charset.ts";
import { shorten } from "../terminal/text.ts";

/** What programs commonly save in, by the detector's name and by the one to type. */
const CODE_PAGES = new Map([
  ...[1252, 1250, 1251, 1253, 1254, 1255, 1256, 1257, 1258].map((page): [string, string] => [
    `windows-${page}`,
    `windows-${page}`,
  ]),
  ["cp874", "windows-874"],
  ["iso-8859-2", "iso-8859-2"],
  ["koi8-r", "koi8-r"],
  ["ibm866", "ibm866"],
  ["cp932", "shift_jis"],
  ["euc-jp", "euc-jp"],
  ["gb18030", "gb18030"],
  ["big5", "big5"],
  ["cp949", "euc-kr"],
]);
/** Bytes of the lines with other than ASCII that the guess is made from. */
const SAMPLE = 16_384;

/** Signs that stand where Central European letters do, and that no Western word has in it. */
const GARBLED = /\p{L}[£¥¼¾±¿¡¯¶¹]|[£³¥¼¾¯¹]\p{L}/u;

function linesBeyondAscii(bytes: Uint8Array): Uint8Array {
  const kept: number[] = [];
  for (let start = 0; start < bytes.length && kept.length < SAMPLE;) {
    const end = bytes.indexOf(0x0a, start) + 1 || bytes.length;
    const line = bytes.subarray(start, end);
    const at = line.findIndex((byte) => byte > 0x7f);
    if (at >= 0) kept.push(...line.subarray(Math.max(0, at - 200), at + 2000));
    start = end;
  }
  return Uint8Array.from(kept);
}

/** The end of a message that names the likely code page, and shows some words as it reads them. */
export async function encodingAdvice(bytes: Uint8Array, refused: string): Promise<string> {
  const sample = linesBeyondAscii(bytes);
  if (sample.length === 0) return "";
  const { detectAll } = await import("jschardet");
  const detectEncodings = [...CODE_PAGES.keys()];
  const readings = detectAll(sample, { detectEncodings, minimumThreshold: 0 })
    .flatMap(({ encoding, confidence }) => {
      const name = CODE_PAGES.get(encoding?.toLowerCase() ?? "");
      if (name === undefined || name === refused) return [];
      const text = charsetFor(name)?.decode(sample).text;
      return text && /[\xa0-\uffff]/.test(text) ? [{ name, text, confidence }] : [];
    });
  const [best] = readings;
  if (best === undefined) return "";
  // The detector leans to Central Europe on a few Western letters, such as those of "Muñoz".
  const western = readings.find(({ name, text }) => name === "windows-1252" && !GARBLED.test(text));
  const margin = /1250|8859-2/.test(best.name) ? 0.35 : 0.9;
  const { name, text } = western && western.confidence >= best.confidence * margin ? western : best;
  const words = text.split(/[\s,;|"<>=]+/).filter((word) => /[^ -~]/.test(word)).slice(0, 4);
  return `, such as --encoding ${name}, which reads "${shorten(words.join(" "), 40)}"`;
}
