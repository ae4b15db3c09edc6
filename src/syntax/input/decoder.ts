import { type Charset, charsetFor } from "./charset.ts";
import { quote } from "../display.ts";
import type { XmlIssueCode } from "../error.ts";
import type { ParseOptions } from "../options.ts";

export const GREATER_THAN = 0x3e;
const DECLARED = /^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([A-Za-z][\w.-]*)["']/;
/** How far to look for the end of the declaration. */
export const HEAD = 65_536;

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

/** Finds a document's encoding (XML 1.0, appendix F, and RFC 7303) and decodes its bytes. */
export class Decoder {
  /** Set when the bytes after the text last given cannot be read. */
  fault: { code: XmlIssueCode; message: string } | undefined;
  /** Known once the start of the bytes has been seen. */
  charset: Charset | undefined;
  protected readonly options: ParseOptions;
  readonly #forGzip: string;

  constructor(options: ParseOptions, forGzip = "deserializeAsync") {
    this.#forGzip = forGzip;
    this.options = options;
  }

  /** The bytes are whole characters. The first must reach to the end of the declaration. */
  decode(bytes: Uint8Array): string {
    this.charset ??= this.detect(bytes);
    if (this.charset === undefined) return "";
    const { text, complete } = this.charset.decode(bytes);
    if (!complete) {
      const mayLackCharacters = /^(euc|gb|big5|shift_jis|windows-1255)/.test(this.charset.name);
      this.#refuse(
        `Cannot decode the next byte as ${this.charset.name}: declare the file's real encoding, ` +
          'such as encoding="windows-1252", or give it as the encoding option' +
          (mayLackCharacters ? "; if it is right, this runtime lacks that character" : ""),
      );
    }
    return text;
  }

  protected detect(bytes: Uint8Array): Charset | undefined {
    const [a, b, c, d] = bytes;
    if (isGzip(bytes)) {
      return this.#refuse(
        `Cannot read the input as XML: it is gzip; unpack it, or use ${this.#forGzip}`,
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
    const { encoding, strict } = this.options;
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
