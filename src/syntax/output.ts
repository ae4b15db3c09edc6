import { codeAt, faultInText } from "./characters.ts";

/** Which characters become references. */
export interface Escaping {
  /** For each ASCII code, 1 if it cannot be copied as it is. */
  readonly special: Uint8Array;
  /** Those that have a reference, with `&` first. */
  readonly characters: string;
}

const REFERENCES: Record<string, string> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "\t": "&#x9;",
  "\n": "&#xA;",
  "\r": "&#xD;",
};

function escaping(characters: string): Escaping {
  const special = Uint8Array.from({ length: 128 }, (_, code) => {
    const char = String.fromCharCode(code);
    return +(characters.includes(char) || code < 0x20 && !(char in REFERENCES));
  });
  return { special, characters };
}

export const IN_TEXT: Escaping = /* @__PURE__ */ escaping("&<>\r");
export const IN_ATTRIBUTE: Escaping = /* @__PURE__ */ escaping('&<>"\t\n\r');
export const AS_IT_IS: Escaping = /* @__PURE__ */ escaping("");

/** Text longer than this is not worth copying through the buffer. */
const LONG_TEXT = 256;
const FIRST_BUFFER = 1 << 15;
const LARGEST_BUFFER = 1 << 27;

const NO_BYTES = /* @__PURE__ */ new Uint8Array(0);

let decoder: TextDecoder | undefined;
/** The buffer of the last finished output, since allocating one outweighs a small message. */
let spare: Uint8Array | undefined;

/** Collects text as UTF-8 in one buffer, which is quicker than joining many short strings. */
export class Output {
  #bytes: Uint8Array = spare ?? new Uint8Array(FIRST_BUFFER);
  #used = 0;
  /** How many more bytes than UTF-16 code units the buffer holds. */
  #surplus = 0;
  #text = "";

  constructor() {
    spare = undefined;
  }

  /** The length of the text that has not been taken. */
  get length(): number {
    return this.#text.length + this.#used - this.#surplus;
  }

  /** Appends one ASCII character. */
  byte(code: number): void {
    if (this.#used === this.#bytes.length) this.#makeRoom();
    this.#bytes[this.#used++] = code;
  }

  /** Appends markup that was encoded beforehand. */
  markup({ bytes, text }: Markup): void {
    const { length } = bytes;
    if (this.#used + length > this.#bytes.length) this.#makeRoom();
    if (this.#used + length > this.#bytes.length) return this.#append(text);
    const buffer = this.#bytes;
    const used = this.#used;
    for (let i = 0; i < length; i++) buffer[used + i] = bytes[i];
    this.#used = used + length;
    this.#surplus += length - text.length;
  }

  /** Appends text. If XML cannot hold it, appends nothing and gives false. */
  escaped(text: string, { special, characters }: Escaping): boolean {
    const { length } = text;
    if (length > LONG_TEXT) {
      if (faultInText(text) >= 0) return false;
      // Searching the result of a replacement would copy it.
      let result = text;
      for (const char of characters) {
        if (text.includes(char)) result = result.replaceAll(char, REFERENCES[char]);
      }
      this.#append(result);
      return true;
    }
    if (this.#used + 6 * length > this.#bytes.length) this.#makeRoom();
    const buffer = this.#bytes;
    let used = this.#used;
    let surplus = 0;
    for (let i = 0; i < length; i++) {
      let code = codeAt(text, i);
      if (code < 0x80) {
        if (special[code] === 0) {
          buffer[used++] = code;
          continue;
        }
        const reference = REFERENCES[text[i]];
        if (reference === undefined) return false;
        for (let j = 0; j < reference.length; j++) buffer[used++] = reference.charCodeAt(j);
        continue;
      }
      if (code < 0x800) {
        buffer[used++] = 0xc0 | code >> 6;
        surplus++;
      } else {
        if (code < 0xd800 || code > 0xdfff && code < 0xfffe) buffer[used++] = 0xe0 | code >> 12;
        else {
          code = text.codePointAt(i++)!;
          if (code <= 0xffff) return false;
          buffer[used++] = 0xf0 | code >> 18;
          buffer[used++] = 0x80 | code >> 12 & 0x3f;
        }
        buffer[used++] = 0x80 | code >> 6 & 0x3f;
        surplus += 2;
      }
      buffer[used++] = 0x80 | code & 0x3f;
    }
    this.#used = used;
    this.#surplus += surplus;
    return true;
  }

  /** Drops what came after the text had this length. */
  cut(length: number): void {
    this.#flush();
    this.#text = this.#text.slice(0, length);
  }

  /** Gives the text so far, and starts again from none. */
  take(): string {
    this.#flush();
    const text = this.#text;
    this.#text = "";
    return text;
  }

  /** Passes the buffer on. Nothing may be appended afterwards. */
  release(): void {
    if (this.#bytes.length === FIRST_BUFFER) spare = this.#bytes;
    // A writer that a hook kept must not reach into another document.
    this.#bytes = NO_BYTES;
  }

  /** Growing, and decoding once, measured a tenth quicker than joining decoded pieces. */
  #makeRoom(): void {
    if (this.#bytes.length >= LARGEST_BUFFER) return this.#flush();
    const old = this.#bytes;
    this.#bytes = new Uint8Array(old.length * 8);
    this.#bytes.set(old);
  }

  #append(text: string): void {
    this.#flush();
    this.#text += text;
  }

  #flush(): void {
    if (this.#used === 0) return;
    decoder ??= new TextDecoder("utf-8", { ignoreBOM: true });
    this.#text += decoder.decode(this.#bytes.subarray(0, this.#used));
    this.#used = this.#surplus = 0;
  }
}

/** A piece of markup, in both forms that the output takes. */
export interface Markup {
  readonly text: string;
  readonly bytes: Uint8Array;
}

export function markupOf(text: string): Markup {
  return { text, bytes: new TextEncoder().encode(text) };
}
