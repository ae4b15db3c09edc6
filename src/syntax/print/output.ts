import { codeAt, faultInText, lengthOf } from "../characters.ts";
import { concatenate } from "../input/decoder.ts";
import { type Escaping, REFERENCES } from "./escaping.ts";

/** Text longer than this is quicker to escape and encode with the runtime's own functions. */
const LONG_TEXT = 256;
const PAGE = 1 << 16;

const NO_BYTES = /* @__PURE__ */ new Uint8Array(0);
const encoder = /* @__PURE__ */ new TextEncoder();
const decoder = /* @__PURE__ */ new TextDecoder("utf-8", { ignoreBOM: true });

/** The view of the last finished output's page, since allocating one outweighs a small message. */
let reusable: DataView | undefined;

/**
 * Markup that is encoded once, and then copied eight bytes at a time. No eight bytes of UTF-8 are a
 * NaN, which is the one float that might not be copied exactly.
 */
export class Markup {
  readonly length: number;
  /** There are at least two. */
  readonly words: number[] = [];

  constructor(text: string) {
    const bytes = new Uint8Array(3 * text.length + 16);
    const view = new DataView(bytes.buffer);
    this.length = encoder.encodeInto(text, bytes).written | 0;
    for (let at = 0; at < this.length || at < 16; at += 8) {
      this.words.push(view.getFloat64(at, true));
    }
  }
}

/** Text that takes the place of a range of the buffer when the output is taken. */
export interface Splice {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/**
 * Collects text as UTF-8, which is quicker than joining many short strings. It fills pages, since a
 * buffer that grows touches several times as much fresh memory.
 */
export class Output {
  /** Whether long text goes into the pages too. For a string, it is quicker to splice it in. */
  encodesAll = false;
  #view: DataView = reusable ?? new DataView(new ArrayBuffer(PAGE));
  #page: Uint8Array = new Uint8Array(this.#view.buffer);
  #size = PAGE;
  #used = 0;
  #fullPages: Uint8Array[] = [];
  #fullLength = 0;
  #splices: Splice[] = [];

  constructor() {
    reusable = undefined;
  }

  /** How many bytes have been appended and not taken. */
  get length(): number {
    return this.#fullLength + this.#used;
  }

  /** Appends one ASCII character. */
  byte(code: number): void {
    this.#reserve(1);
    this.#page[this.#used++] = code;
  }

  markup({ length, words }: Markup): void {
    this.#reserve(length + 16);
    const view = this.#view;
    const start = this.#used;
    view.setFloat64(start, words[0], true);
    view.setFloat64(start + 8, words[1], true);
    for (let i = 2; i < words.length; i++) view.setFloat64(start + 8 * i, words[i], true);
    this.#used = start + length;
  }

  /** Appends text. If XML cannot hold it, appends nothing and gives false. */
  escaped(text: string, escaping: Escaping): boolean {
    const length = lengthOf(text);
    if (length > LONG_TEXT) return this.#long(text, escaping);
    this.#reserve(6 * length);
    const bytes = this.#page;
    const { special } = escaping;
    const used = this.#used;
    for (let i = 0; i < length; i++) {
      const code = codeAt(text, i);
      if (code >= 0x80 || special[code] !== 0) return this.#encode(text, i, special);
      bytes[used + i] = code;
    }
    this.#used = used + length;
    return true;
  }

  /** Puts text, as it is, in the place of bytes written earlier. Ranges must not overlap. */
  splice(start: number, end: number, text: string): void {
    this.#splices.push({ start, end, text });
  }

  /** Gives the text so far, and starts again from none. */
  take(): string {
    const { bytes, splices } = this.takeParts();
    let result = "";
    let from = 0;
    for (const { start, end, text } of splices) {
      result += decoder.decode(bytes.subarray(from, start)) + text;
      from = end;
    }
    return result + decoder.decode(bytes.subarray(from));
  }

  /** Empties the output. Gives its splices in order, and its bytes, which it may write over if shared. */
  takeParts(): { bytes: Uint8Array; splices: Splice[]; isShared: boolean } {
    const isShared = this.#fullPages.length === 0;
    const bytes = concatenate([...this.#fullPages, this.#page.subarray(0, this.#used)]);
    const splices = this.#splices.sort((a, b) => a.start - b.start);
    this.clear();
    return { bytes, splices, isShared };
  }

  /** Empties the output, and drops its text. */
  clear(): void {
    this.#fullPages = [];
    this.#splices = [];
    this.#used = this.#fullLength = 0;
  }

  /** Passes the page on. Nothing may be appended afterwards. */
  release(): void {
    if (this.#size === PAGE) reusable = this.#view;
    // A writer that a hook kept must not reach into another document.
    this.#page = NO_BYTES;
    this.#size = 0;
  }

  /** Goes on with a short text, from its first character that is not plain ASCII. */
  #encode(text: string, from: number, special: Uint8Array): boolean {
    const bytes = this.#page;
    let used = this.#used + from;
    for (let i = from, length = lengthOf(text); i < length; i++) {
      let code = codeAt(text, i);
      if (code < 0x80) {
        if (special[code] === 0) {
          bytes[used++] = code;
          continue;
        }
        const reference = REFERENCES[text[i]];
        if (reference === undefined) return false;
        for (let j = 0; j < reference.length; j++) bytes[used++] = reference.charCodeAt(j);
        continue;
      }
      if (code < 0x800) bytes[used++] = 0xc0 | code >> 6;
      else {
        if (code < 0xd800 || code > 0xdfff && code < 0xfffe) bytes[used++] = 0xe0 | code >> 12;
        else {
          code = text.codePointAt(i++)!;
          if (code <= 0xffff) return false;
          bytes[used++] = 0xf0 | code >> 18;
          bytes[used++] = 0x80 | code >> 12 & 0x3f;
        }
        bytes[used++] = 0x80 | code >> 6 & 0x3f;
      }
      bytes[used++] = 0x80 | code & 0x3f;
    }
    this.#used = used;
    return true;
  }

  #long(text: string, { characters }: Escaping): boolean {
    if (faultInText(text) >= 0) return false;
    // Searching the result of a replacement would copy it.
    let result = text;
    for (const char of characters) {
      if (text.includes(char)) result = result.replaceAll(char, REFERENCES[char]);
    }
    if (this.encodesAll) {
      this.#reserve(3 * result.length);
      // Deno gives the count as a float, which would change the shape of this class for V8.
      this.#used += encoder.encodeInto(result, this.#page.subarray(this.#used)).written | 0;
    } else this.splice(this.length, this.length, result);
    return true;
  }

  #reserve(count: number): void {
    if (this.#used + count > this.#size) this.#turnPage(count);
  }

  #turnPage(count: number): void {
    this.#fullPages.push(this.#page.subarray(0, this.#used));
    this.#fullLength += this.#used;
    this.#used = 0;
    this.#page = new Uint8Array(this.#size = Math.max(count, PAGE));
    this.#view = new DataView(this.#page.buffer);
  }
}
