// Turns an encoding's label into a function that decodes it the same way on every runtime.

export interface Charset {
  readonly name: string;
  /** Decodes whole characters. `complete` is false if the text stops at a byte that is invalid. */
  decode(bytes: Uint8Array): { text: string; complete: boolean };
}

/** Code page names that files declare and the Encoding Standard lacks. */
const ALIASES: readonly [RegExp, string][] = [
  [/^(cp|windows-)932$/, "shift_jis"],
  [/^((cp|ms|windows-)936|(x-)?gbk|gb_?2312(-80)?)$/, "gb18030"],
  [/^((cp|ms)949|uhc)$/, "euc-kr"],
  [/^(cp|ms|windows-)950$/, "big5"],
  [/^cp874$/, "windows-874"],
  [/^latin-1$/, "latin1"],
  [/^(x-)?mac[-_]?roman$/, "macintosh"],
  [/^(x-)?mac[-_]?cyrillic$/, "x-mac-cyrillic"],
];

/** Bytes 0x80 to 0x9F of windows-1252, which some versions of Node decode as ISO-8859-1. */
export const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";
/** What runtimes that decode with ICU give for characters that their tables lack. */
const MISREAD: readonly [RegExp, RegExp][] = [
  [/^big5/, /[\x80-\x9f\u2593\ud800-\uf8ff]/u],
  [/^euc-/, /[\x80-\x9f\ue000-\uf8ff]/],
  [/874/, /[\ue000-\uf8ff]/],
  [/^gb/, /[\ue78d-\ue796\ue81e\ue826\ue82b\ue82c\ue832\ue843\ue854\ue864]/],
];
const BLOCK = 4096;

function decoderFor(name: string): TextDecoder {
  return new TextDecoder(name, { fatal: true, ignoreBOM: true });
}

/** The text before the first invalid byte: found by blocks, then byte by byte. */
function validStart(name: string, bytes: Uint8Array): string {
  let good = 0;
  let text = "";
  for (const step of [BLOCK, 1]) {
    const decoder = decoderFor(name);
    text = decoder.decode(bytes.subarray(0, good), { stream: true });
    try {
      for (; good + step <= bytes.length; good += step) {
        text += decoder.decode(bytes.subarray(good, good + step), { stream: true });
      }
    } catch {
      // The fault lies in the step after `good`.
    }
  }
  return text;
}

function native(name: string): Charset {
  const decoder = decoderFor(name);
  const misread = MISREAD.find(([names]) => names.test(name))?.[1];
  return {
    name,
    decode(bytes) {
      let text: string;
      let complete = true;
      try {
        text = decoder.decode(bytes);
      } catch (error) {
        if ((error as Error).name !== "TypeError") throw error;
        text = validStart(name, bytes);
        complete = false;
      }
      const end = misread ? text.search(misread) : -1;
      return end < 0 ? { text, complete } : { text: text.slice(0, end), complete: false };
    },
  };
}

/** A single-byte encoding. `upper` gives the character of a byte from 0x80 on, or `""`. */
function singleByte(name: string, upper: (byte: number) => string): Charset {
  const table = Uint16Array.from(
    { length: 256 },
    (_, byte) => byte < 0x80 ? byte : (upper(byte) || "\uffff").charCodeAt(0),
  );
  return {
    name,
    decode(bytes) {
      const blocks: string[] = [];
      for (let start = 0; start < bytes.length; start += BLOCK) {
        const codes = new Uint16Array(bytes.subarray(start, start + BLOCK));
        for (let i = 0; i < codes.length; i++) codes[i] = table[codes[i]];
        blocks.push(Reflect.apply(String.fromCharCode, null, codes));
      }
      const [text, rest] = blocks.join("").split("\uffff", 2);
      return { text, complete: rest === undefined };
    },
  };
}

/** The label in lower case, with the Encoding Standard's name for a code page that it lacks. */
export function standardName(label: string): string {
  const lower = label.trim().toLowerCase();
  return ALIASES.find(([pattern]) => pattern.test(lower))?.[1] ?? lower;
}

/**
 * Gives `undefined` if the runtime lacks the encoding. The Encoding Standard reads ASCII and some
 * ISO-8859 parts as their Windows supersets; XML means the encodings that IANA registered.
 */
export function charsetFor(label: string): Charset | undefined {
  const name = standardName(label);
  const latin1 = String.fromCharCode;
  if (/^((us-)?ascii|ansi_x3.4-1968)$/.test(name)) return singleByte("us-ascii", () => "");
  if (/^(iso[-_]?8859-?1(:1987)?|l(atin)?1|(cp|ibm)819|csisolatin1|iso-ir-100)$/.test(name)) {
    return singleByte("iso-8859-1", latin1);
  }
  if (/^(windows-|(x-)?cp)1252$/.test(name)) {
    return singleByte("windows-1252", (byte) => WINDOWS_1252[byte - 0x80] ?? latin1(byte));
  }
  let charset: Charset;
  try {
    charset = native(new TextDecoder(name).encoding);
  } catch {
    return undefined;
  }
  const upper = (byte: number): string => charset.decode(Uint8Array.of(byte)).text;
  if (charset.name === "koi8-u") {
    return singleByte(name, (byte) => byte === 0xae ? "ў" : byte === 0xbe ? "Ў" : upper(byte));
  }
  if (!charset.name.startsWith("windows-") || /125|874/.test(name)) return charset;
  return singleByte(name, (byte) => byte < 0xa0 ? latin1(byte) : upper(byte));
}
