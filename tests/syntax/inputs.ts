import { assertEquals, assertRejects, assertThrows } from "@std/assert";
import * as x from "@graft/xml";

export function utf8(text: string): Uint8Array<ArrayBuffer> {
  return new TextEncoder().encode(text);
}

/** Each character's code as one byte. */
export function rawBytes(text: string): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(text, (char) => char.charCodeAt(0));
}

export function utf16(text: string, order: "le" | "be"): Uint8Array<ArrayBuffer> {
  const view = new DataView(new ArrayBuffer(text.length * 2));
  for (let i = 0; i < text.length; i++) view.setUint16(2 * i, text.charCodeAt(i), order === "le");
  return new Uint8Array(view.buffer);
}

/** A stream of the input in pieces of this many bytes, or code units. */
export function pieces(input: string | Uint8Array, size = 1): ReadableStream<string | Uint8Array> {
  let at = 0;
  return new ReadableStream({
    pull(controller) {
      if (at < input.length) controller.enqueue(input.slice(at, at += size));
      else controller.close();
    },
  }, { highWaterMark: 0 });
}

export async function gzip(
  input: string | Uint8Array<ArrayBuffer>,
): Promise<Uint8Array<ArrayBuffer>> {
  const packed = new Blob([input]).stream().pipeThrough(new CompressionStream("gzip"));
  return new Uint8Array(await new Response(packed).arrayBuffer());
}

/** An error's first issue on one line: `code path line:column message`. */
export function summary({ issues: [{ code, path, line, column, message }] }: x.XmlError): string {
  return `${code} ${path}${line === undefined ? "" : ` ${line}:${column}`} ${message}`;
}

export function thrown(work: () => unknown): string {
  return summary(assertThrows(work, x.XmlError));
}

export async function rejected(work: () => Promise<unknown>): Promise<string> {
  return summary(await assertRejects(work, x.XmlError));
}

/** Why the input is refused, which must be the same whole and in the smallest pieces. */
export async function refusal(
  input: string | Uint8Array,
  options?: x.ParseOptions,
): Promise<string> {
  const whole = thrown(() => x.parseTree(input, options));
  const records = x.deserializeEach(x.model("absent", {}), pieces(input), options);
  assertEquals(await rejected(() => Array.fromAsync(records)), whole, "in pieces");
  return whole;
}
