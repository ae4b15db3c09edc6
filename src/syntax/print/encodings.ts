// Turns what an emitter has written into bytes. Only `serializeBytes` and streams need this.

import { WINDOWS_1252 } from "../input/charset.ts";
import { describe, hex, quote } from "../display.ts";
import type { FormatOptions } from "../options.ts";
import type { Emitter, Repertoire } from "./emitter.ts";
import type { Output } from "./output.ts";

/** An encoding that Graft writes. Letter case does not matter. */
export type OutputEncoding =
  | "UTF-8"
  | "UTF-16"
  | "ISO-8859-1"
  | "windows-1252"
  | "US-ASCII"
  | "utf-8"
  | "utf-16"
  | "iso-8859-1"
  | "us-ascii";

export type Bytes = Uint8Array<ArrayBuffer>;

/** The characters that each encoding lacks. */
const LACKING: Record<string, string | undefined> = {
  "UTF-8": undefined,
  "UTF-16": undefined,
  "ISO-8859-1": "[^\\0-\\xff]",
  "windows-1252": `[^\\0-\\x7f\\xa0-\\xff${WINDOWS_1252.replace(/[\x80-\x9f]/g, "")}]`,
  "US-ASCII": "[^\\0-\\x7f]",
};

function reference(char: string): string {
  return `&#x${char.codePointAt(0)!.toString(16).toUpperCase()};`;
}

/** The output's own UTF-8, in an array of just that size. */
function takeUtf8(output: Output): Bytes {
  const { bytes, splices, isShared } = output.takeParts();
  if (splices.length === 0) return isShared ? bytes.slice() : bytes as Bytes;
  // All the texts are encoded at once, and then told apart by a character that XML cannot hold.
  const texts = new TextEncoder().encode(splices.map(({ text }) => text).join("\0"));
  const result = new Uint8Array(
    splices.reduce(
      (sum, { start, end }) => sum - (end - start) - 1,
      bytes.length + texts.length + 1,
    ),
  );
  let from = 0;
  let at = 0;
  let next = 0;
  for (const { start, end } of splices) {
    // Most stretches between splices are too short to pay for a view.
    if (start - from < 128) { while (from < start) result[at++] = bytes[from++]; }
    else {
      result.set(bytes.subarray(from, start), at);
      at += start - from;
    }
    while (next < texts.length && texts[next] !== 0) result[at++] = texts[next++];
    next++;
    from = end;
  }
  result.set(bytes.subarray(from), at);
  return result;
}

function utf16(text: string): Bytes {
  const view = new DataView(new ArrayBuffer(2 * text.length));
  for (let i = 0; i < text.length; i++) view.setUint16(2 * i, text.charCodeAt(i), true);
  return new Uint8Array(view.buffer);
}

/** The text holds only what the encoding has, so anything above 0xFF is of windows-1252. */
function singleBytes(text: string): Bytes {
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    bytes[i] = code > 0xff ? 0x80 + WINDOWS_1252.indexOf(text[i]) : code;
  }
  return bytes;
}

/** Encodes one document, whole or piece by piece. */
export class Encoder implements Repertoire {
  readonly name: string;
  readonly #lacking: RegExp | undefined;
  readonly #isDeclared: boolean;
  #hasBegun = false;

  /**
   * Readers take an undeclared document for UTF-8. So without a declaration, a single-byte encoding
   * keeps to ASCII, which means the same in both.
   */
  constructor(label: string, isDeclared: boolean) {
    const names = Object.keys(LACKING);
    const name = names.find((name) => name.toLowerCase() === `${label}`.toLowerCase());
    if (name === undefined) {
      throw new TypeError(`Cannot write the encoding ${describe(label)}: use ${names.join(", ")}`);
    }
    const lacking = LACKING[name] && LACKING[isDeclared ? name : "US-ASCII"];
    this.name = name;
    this.#lacking = lacking === undefined ? undefined : RegExp(lacking, "gu");
    this.#isDeclared = isDeclared;
  }

  get isComplete(): boolean {
    return this.#lacking === undefined;
  }

  check(emitter: Emitter, markup: string): void {
    const at = this.#lacking === undefined ? -1 : markup.search(this.#lacking);
    if (at < 0) return;
    emitter.fail(
      "encoding",
      `Cannot write ${quote(markup)} in ${this.name}${
        this.#isDeclared ? "" : " with no declaration"
      }` +
        `: U+${hex(markup.codePointAt(at)!)} would need a character reference, which only text ` +
        "and attribute values can hold; use UTF-8",
    );
  }

  inCdata(text: string): string {
    return this.#lacking === undefined ? text : text.replace(
      RegExp(`${this.#lacking.source}+`, "gu"),
      (run) => `]]>${Array.from(run, reference).join("")}<![CDATA[`,
    );
  }

  /** The bytes of what has been written since the last call. */
  take(emitter: Emitter): Bytes {
    if (this.name === "UTF-8" && !emitter.usesCrLf) {
      emitter.indenter?.forgetBreaks();
      return takeUtf8(emitter.output);
    }
    const text = emitter.take();
    if (this.name === "UTF-8") return new TextEncoder().encode(text);
    // Markup has been checked, so what is lacking stands where a reference can.
    if (this.#lacking !== undefined) return singleBytes(text.replace(this.#lacking, reference));
    const mark = this.#hasBegun ? "" : "\ufeff";
    this.#hasBegun = true;
    return utf16(mark + text);
  }
}

/** UTF-8 has no state. One lasting encoder also keeps V8 from dropping the code compiled for it. */
const UTF8 = /* @__PURE__ */ new Encoder("UTF-8", true);

export function encoderFor(
  { encoding, declaration }: FormatOptions & { encoding?: string },
): Encoder {
  return encoding === undefined ? UTF8 : new Encoder(encoding, declaration !== false);
}
