// Decodes a text file into lines.

import { InputError } from "../command.ts";
import { nameOf } from "../files/errors.ts";
import { encodingAdvice } from "../files/guess_encoding.ts";
import { peek } from "../files/input.ts";
import { FileIssues } from "../terminal/issues.ts";

/** What is wrong on a line of a CSV file. */
export interface Fault {
  readonly line: number;
  readonly message: string;
}

/** The error for a file with these faults. */
export function refuse(file: string, faults: readonly Fault[]): FileIssues {
  return new FileIssues(file, faults.map((fault) => ({ code: "malformed", path: "", ...fault })));
}

/** The encoding that a file's first bytes show, if they do. */
function markedEncoding(file: string, head: Uint8Array): string | undefined {
  const start = String.fromCharCode(...head.subarray(0, 4));
  const what = start === "PK\x03\x04" || start === "\xd0\xcf\x11\xe0"
    ? "a spreadsheet or an archive; save it as CSV first"
    : start === "\xff\xfe\0\0" || start === "\0\0\xfe\xff"
    ? "UTF-32; save it as UTF-8"
    : start === "<?xm"
    ? "XML already"
    : undefined;
  if (what) throw new InputError(`Cannot read ${nameOf(file)} as CSV: it is ${what}`);
  if (start.startsWith("\xef\xbb\xbf")) return "utf-8";
  if (start.startsWith("\xff\xfe")) return "utf-16le";
  if (start.startsWith("\xfe\xff")) return "utf-16be";
  // In UTF-16, each separator and line break has a zero byte, and always on the same side.
  const zeros = [0, 0];
  head.subarray(0, 512).forEach((byte, i) => byte === 0 && zeros[i % 2]++);
  if (zeros[0] + zeros[1] < Math.min(head.length, 512) / 8) return undefined;
  return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be";
}

/** Batches of a file's lines, without their ends. A byte-order mark overrides the given encoding. */
export async function* linesOf(
  file: string,
  source: AsyncGenerator<Uint8Array>,
  given: string | undefined,
): AsyncGenerator<string[]> {
  const [head, whole] = await peek(source, 4);
  const encoding = markedEncoding(file, head) ?? given ?? "utf-8";
  const decoder = new TextDecoder(encoding, { fatal: true });
  // No code page is used for these, so they show that it is the wrong one.
  const misread = encoding.startsWith("utf") ? undefined : /[\x80-\x9f\ue000-\uf8ff]/;
  let [count, rest, wasReturn] = [0, "", false];
  const fail = async (before: string, bytes: Uint8Array | undefined): Promise<FileIssues> => {
    const line = count + before.split(/\r\n?|\n/).length;
    const advice = await encodingAdvice(bytes ?? new Uint8Array(), encoding);
    const message = `Cannot decode this line as ${encoding}: give the file's encoding with ` +
      `--encoding${advice}` +
      (/^(euc|big5)/.test(encoding) ? "; if it is right, this runtime lacks a character" : "");
    return refuse(file, [{ line, message }]);
  };
  let latest: Uint8Array | undefined;
  const decode = async (bytes?: Uint8Array): Promise<string> => {
    let text: string;
    latest = bytes ?? latest;
    try {
      text = decoder.decode(bytes, { stream: bytes !== undefined });
    } catch {
      // The first few characters may be the rest of one from the chunk before.
      const lenient = new TextDecoder(encoding).decode(bytes);
      const end = Math.max(0, lenient.indexOf("\ufffd", count > 0 ? 3 : 0));
      throw await fail(lenient.slice(0, end), latest);
    }
    if (misread?.test(text)) throw await fail(text.slice(0, text.search(misread)), latest);
    return text;
  };
  for await (const bytes of whole) {
    const text = await decode(bytes);
    const lines = text.slice(wasReturn && text[0] === "\n" ? 1 : 0).split(/\r\n?|\n/);
    if (text !== "") wasReturn = text.endsWith("\r");
    lines[0] = rest + lines[0];
    rest = lines.pop()!;
    count += lines.length;
    if (lines.length > 0) yield lines;
  }
  // DOS programs end a file with Ctrl-Z.
  if ((rest += await decode()) !== "" && rest !== "\x1a") yield [rest];
}
