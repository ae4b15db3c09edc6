// Runtimes decode legacy encodings, but encode only UTF-8. So the table is made by decoding.

import type { Charset } from "../../syntax/input/charset.ts";

const ESCAPE = 0x1b;
const JIS = "iso-2022-jp";
/** The escape sequences of ISO-2022-JP to its two-byte set, and back to ASCII. */
const TO_JIS = "\x1b$B";
const TO_ASCII = "\x1b(B";
/** The characters after which a document is cut into pieces. */
const PIECE = /[^<>"']*[<>"']|[^<>"']+/g;

/**
 * The lead bytes, and the lowest trail byte, of the pairs that every reader of an encoding knows.
 * The Encoding Standard also decodes vendors' additions, which other programs refuse.
 */
const PAIRS: Record<string, [leads: RegExp, trail: number] | undefined> = {
  "shift_jis": [/[\x81-\x84\x88-\x9f\xe0-\xea]/, 0x40],
  "euc-jp": [/[\x8e\xa1-\xa8\xb0-\xf4]/, 0xa1],
  "euc-kr": [/[\xa1-\xac\xb0-\xc8\xca-\xfd]/, 0xa1],
  "gb18030": [/[\xa1\xa3-\xa5\xa7\xb0-\xf7]/, 0xa1],
  "gbk": [/[\xa1\xa3-\xa5\xa7\xb0-\xf7]/, 0xa1],
  "big5": [/[\xa1\xa2\xa4-\xc5\xc9-\xf8]/, 0x40],
  [JIS]: [/[\x21-\x28\x30-\x74]/, 0x21],
};

// Bytes are handled as strings with one character for each, which can be joined and compared.
function toBytes(binary: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes;
}

function toBinary(bytes: Uint8Array): string {
  return bytes.reduce((binary, byte) => binary + String.fromCharCode(byte), "");
}

/** Encodes text in a legacy encoding, with the very bytes that a file had for what it held. */
export class LegacyEncoder {
  readonly #charset: Charset;
  /** The file, if its encoding can have two spellings for one character. */
  readonly #original: Uint8Array | undefined;
  #table: Map<string, string> | undefined;
  /** The bytes of each piece of the file that is not plain ASCII, each time that it occurs. */
  #pieces: Map<string, string[]> | undefined;

  constructor(charset: Charset, original: Uint8Array | undefined) {
    this.#charset = charset;
    this.#original = PAIRS[charset.name] && original && new Uint8Array(original);
  }

  has(char: string): boolean {
    return this.#characters().has(char);
  }

  /** Gives the bytes, or else the index of a character that has none. */
  encode(text: string): Uint8Array<ArrayBuffer> | number {
    const pieces = this.#filePieces();
    const counts = new Map<string, number>();
    const edited = this.#editedCharacters(text);
    let lacking = -1;
    const binary = text.replace(PIECE, (piece, start: number) => {
      const known = pieces.get(piece);
      if (known !== undefined) {
        const count = counts.get(piece) ?? 0;
        counts.set(piece, count + 1);
        return known[Math.min(count, known.length - 1)];
      }
      return piece.replace(/[^\0-\x7f]/gu, (char, offset: number) => {
        const bytes = edited.get(char) ?? this.#characters().get(char);
        if (bytes === undefined && lacking < 0) lacking = start + offset;
        return bytes ?? "";
      }).replaceAll(TO_ASCII + TO_JIS, "");
    });
    if (lacking >= 0) return lacking;
    const bytes = toBytes(binary);
    if (this.#charset.name !== JIS) return bytes;
    // A piece of this encoding may depend on the one before it.
    const decoded = this.#charset.decode(bytes).text;
    return decoded === text ? bytes : text.split("").findIndex((char, i) => char !== decoded[i]);
  }

  /** The bytes that the characters had in those pieces of the file that the text no longer has. */
  #editedCharacters(text: string): Map<string, string> {
    const table = new Map<string, string>();
    const pieces = this.#filePieces();
    const left = new Set(pieces.size > 0 ? text.match(PIECE) : []);
    for (const [piece, [binary]] of pieces) if (!left.has(piece)) this.#learn(binary, table);
    return table;
  }

  /** The bytes of each standard character, and of each other one that the file has. */
  #characters(): Map<string, string> {
    if (this.#table !== undefined) return this.#table;
    const table = this.#table = new Map<string, string>();
    const { name } = this.#charset;
    const pairs = PAIRS[name];
    // Unlike the charset, this does not search for the fault in what it cannot decode.
    const decoder = pairs && new TextDecoder(name);
    const add = (binary: string): void => {
      const bytes = toBytes(binary);
      if (decoder?.decode(bytes).includes("\ufffd")) return;
      const { text, complete } = this.#charset.decode(bytes);
      if (complete && text.length === 1 && !table.has(text)) table.set(text, binary);
    };
    for (let lead = 0x20; lead < 0x100; lead++) {
      const first = String.fromCharCode(lead);
      if (!pairs?.[0].test(first) || lead < 0x80) {
        if (!pairs || lead < 0x80 || name === "shift_jis" && lead > 0xa0) add(first);
      }
      for (let trail = pairs?.[0].test(first) ? pairs[1] : 0xff; trail < 0xff; trail++) {
        const pair = first + String.fromCharCode(trail);
        add(name === JIS ? TO_JIS + pair + TO_ASCII : pair);
      }
    }
    for (const [text, [binary]] of this.#filePieces()) {
      if (Array.from(text).some((char) => char > "\x7f" && !table.has(char))) {
        this.#learn(binary, table);
      }
    }
    return table;
  }

  /** Enters the characters of a piece of the file in a table. */
  #learn(binary: string, table: Map<string, string>): void {
    const decoder = new TextDecoder(this.#charset.name);
    let shift = "";
    for (let start = 0, end = 1; end <= binary.length; end++) {
      const char = decoder.decode(toBytes(binary[end - 1]), { stream: true });
      if (char === "") continue;
      let bytes = binary.slice(start, end);
      start = end;
      if (bytes.charCodeAt(0) === ESCAPE) [shift, bytes] = [bytes.slice(0, 3), bytes.slice(3)];
      if (char > "\x7f" && [...char].length === 1) {
        table.set(char, shift === "" ? bytes : shift + bytes + TO_ASCII);
      }
    }
  }

  #filePieces(): Map<string, string[]> {
    if (this.#pieces !== undefined) return this.#pieces;
    const pieces = this.#pieces = new Map<string, string[]>();
    const bytes = this.#original ?? new Uint8Array();
    // The bytes of `<>"'` are part of no other character, unless an escape has shifted them.
    let isShifted = false;
    let isPlain = true;
    for (let start = 0, at = 0; at < bytes.length; at++) {
      const byte = bytes[at];
      if (byte === ESCAPE) isShifted = bytes[at + 1] === 0x24 || bytes[at + 2] === 0x49;
      isPlain &&= byte < 0x80 && byte !== ESCAPE;
      const isCut = !isShifted &&
        (byte === 0x3c || byte === 0x3e || byte === 0x22 || byte === 0x27);
      if (!isCut && at < bytes.length - 1) continue;
      if (!isPlain) {
        const piece = bytes.subarray(start, at + 1);
        const { text } = this.#charset.decode(piece);
        if (!pieces.get(text)?.push(toBinary(piece))) pieces.set(text, [toBinary(piece)]);
      }
      start = at + 1;
      isPlain = true;
    }
    return pieces;
  }
}
