import { type Charset, charsetFor } from "./charset.ts";
import { quote } from "./display.ts";
import type { XmlIssueCode } from "./error.ts";
import type { ParseOptions } from "./options.ts";

const GREATER_THAN = 0x3e;
const DECLARED = /^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([A-Za-z][\w.-]*)["']/;
/** How far to look for the end of the declaration. */
const HEAD = 65_536;

export function concatenate(parts: readonly Uint8Array[]): Uint8Array {
  if (parts.length === 1) return parts[0];
  const bytes = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    bytes.set(part, at);
    at += part.length;
  }
  return bytes;
}

export function isGzip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

/** Finds a document's encoding (XML 1.0, appendix F, and RFC 7303) and decodes its chunks. */
export class Decoder {
  /** Set when the bytes after the text last given cannot be read. */
  fault: { code: XmlIssueCode; message: string } | undefined;
  /** How many bytes wait for the rest of their character, or of the declaration. */
  held = 0;
  #parts: Uint8Array[] = [];
  #charset: Charset | undefined;
  readonly #options: ParseOptions;

  constructor(options: ParseOptions) {
    this.#options = options;
  }

  decode(chunk: Uint8Array, last: boolean): string {
    if (this.#charset === undefined) {
      const ready = last || this.held + chunk.length > HEAD ||
        this.held + chunk.length >= 4 && chunk.includes(GREATER_THAN);
      if (!ready) return this.#hold(chunk);
      chunk = this.#release(chunk);
      this.#charset = this.#detect(chunk);
      if (this.#charset === undefined) return "";
    }
    const end = last ? chunk.length : this.#boundary(chunk, this.#charset.name);
    if (end === 0 && !last) return this.#hold(chunk);
    const { text, complete } = this.#charset.decode(this.#release(chunk.subarray(0, end)));
    if (end < chunk.length) this.#hold(chunk.subarray(end));
    if (!complete) {
      const isPatchy = /^(euc|gb|big5|shift_jis|windows-1255)/.test(this.#charset.name);
      this.#refuse(
        `Cannot decode the next byte as ${this.#charset.name}: declare the file's real encoding, ` +
          'such as encoding="windows-1252", or give it as the encoding option' +
          (isPatchy ? "; if it is right, this runtime lacks that character" : ""),
      );
    }
    return text;
  }

  /** Keeps a copy, because a source may fill the same buffer again. */
  #hold(bytes: Uint8Array): string {
    if (bytes.length > 0) this.#parts.push(new Uint8Array(bytes));
    this.held += bytes.length;
    return "";
  }

  #release(bytes: Uint8Array): Uint8Array {
    const all = concatenate([...this.#parts, bytes]);
    this.#parts = [];
    this.held = 0;
    return all;
  }

  /**
   * Where a chunk can be cut between characters, so that decoding needs no state: after a `>`,
   * which is part of no other character, or else after any such byte.
   */
  #boundary(chunk: Uint8Array, name: string): number {
    if (name === "iso-2022-jp") return 0;
    if (!name.startsWith("utf-16")) {
      return chunk.lastIndexOf(GREATER_THAN) + 1 || chunk.findLastIndex((byte) => byte < 0x30) + 1;
    }
    const end = chunk.length - (this.held + chunk.length) % 2;
    if (end <= 0) return 0;
    const high = chunk[end - (name === "utf-16le" ? 1 : 2)] ?? this.#parts.at(-1)!.at(-1);
    return high >= 0xd8 && high <= 0xdb ? Math.max(0, end - 2) : end;
  }

  #detect(bytes: Uint8Array): Charset | undefined {
    const [a, b, c, d] = bytes;
    if (isGzip(bytes)) {
      return this.#refuse(
        "Cannot read the input as XML: it is gzip; unpack it, or use deserializeAsync",
        "not-xml",
      );
    }
    let marked: string | undefined;
    if (a === 0 && b === 0 || (a === 0xff || a === 0x3c) && c === 0 && d === 0) marked = "utf-32";
    else if (a === 0xef && b === 0xbb && c === 0xbf) marked = "utf-8";
    else if (a === 0xff && b === 0xfe || b === 0) marked = "utf-16le";
    else if (a === 0xfe && b === 0xff || a === 0) marked = "utf-16be";

    const head = bytes.subarray(0, bytes.subarray(0, HEAD).indexOf(GREATER_THAN) + 1);
    const headEncoding = marked === "utf-16le" || marked === "utf-16be" ? marked : "utf-8";
    const { encoding, strict } = this.#options;
    const named = encoding ?? DECLARED.exec(new TextDecoder(headEncoding).decode(head))?.[1];
    const label = marked ?? named ?? "utf-8";
    const charset = charsetFor(label);
    if (charset === undefined) {
      return this.#refuse(`Cannot decode ${quote(label)}: this runtime lacks that encoding`);
    }
    // Real UTF-16 is always marked, by its byte-order mark or by its zero bytes.
    const actual = !marked && charset.name.startsWith("utf-16") ? charsetFor("utf-8")! : charset;
    if (strict && named !== undefined && encoding === undefined) {
      if (charsetFor(named)?.name.slice(0, 6) !== actual.name.slice(0, 6)) {
        return this.#refuse(`The document declares ${quote(named)}, but is ${actual.name}`);
      }
    }
    return actual;
  }

  #refuse(message: string, code: XmlIssueCode = "encoding"): undefined {
    this.fault = { code, message };
  }
}
