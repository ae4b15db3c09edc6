import { type Charset, charsetFor } from "../../syntax/input/charset.ts";
import { bytesOf } from "../../syntax/input/input.ts";
import type { XmlInput } from "../../syntax/options.ts";
import { LegacyEncoder } from "./legacy_encoder.ts";

const BYTE_ORDER_MARK = "\ufeff";

function utf16(text: string, isLittleEndian: boolean): Uint8Array<ArrayBuffer> {
  const view = new DataView(new ArrayBuffer(2 * text.length));
  for (let i = 0; i < text.length; i++) view.setUint16(2 * i, text.charCodeAt(i), isLittleEndian);
  return new Uint8Array(view.buffer);
}

function hasByteOrderMark([a, b, c]: Uint8Array): boolean {
  return a === 0xef && b === 0xbb && c === 0xbf || a + b === 0xff + 0xfe && a !== b;
}

/** The encoding that a file had, or that its text declares, and that a save goes back to. */
export class FileEncoding {
  readonly name: string;
  /** What `save` begins with: a byte-order mark, if the input was a string with one. */
  readonly textMark: string = "";
  readonly #mark: string;
  readonly #legacy: LegacyEncoder | undefined;

  /** Bytes have a `charset`. For a string, the `label` says which one it is meant to have. */
  constructor(input: XmlInput, charset: Charset | undefined, label: string | undefined) {
    const bytes = bytesOf(input);
    let hasMark = bytes !== undefined && hasByteOrderMark(bytes);
    if (typeof input === "string") {
      // ASCII means the same in nearly any encoding that the runtime lacks.
      charset = charsetFor(label ?? "utf-8") ?? charsetFor("us-ascii");
      if (input.startsWith(BYTE_ORDER_MARK)) this.textMark = BYTE_ORDER_MARK;
      if (this.textMark && !charset!.name.startsWith("utf-")) charset = charsetFor("utf-8");
      hasMark = this.textMark !== "" || charset!.name.startsWith("utf-16");
    }
    this.name = charset!.name;
    this.#mark = hasMark ? BYTE_ORDER_MARK : "";
    this.#legacy = this.name.startsWith("utf-") ? undefined : new LegacyEncoder(charset!, bytes);
  }

  /** The text with each character that the encoding lacks as `replace` gives it. */
  replaceLacking(text: string, replace: (char: string) => string): string {
    const legacy = this.#legacy;
    if (legacy === undefined) return text;
    return text.replace(/[^\0-\x7f]|[\\~]/gu, (char) => legacy.has(char) ? char : replace(char));
  }

  /** Gives the bytes, or else the index of a character that cannot be encoded. */
  encode(text: string): Uint8Array<ArrayBuffer> | number {
    if (this.#legacy !== undefined) return this.#legacy.encode(text);
    if (this.name === "utf-8") return new TextEncoder().encode(this.#mark + text);
    return utf16(this.#mark + text, this.name === "utf-16le");
  }
}
