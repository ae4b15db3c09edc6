// Input past each default limit.

import * as x from "@graft/xml";
import { hooked, item } from "./models.ts";
import { fill } from "./shapes.ts";

const MEBI = 2 ** 20;

/** Makes the input, and gives the reading that is timed. */
type Excess = () => (() => unknown) | Promise<() => unknown>;

function whole(make: () => x.XmlInput, model: x.Model<unknown> = item): Excess {
  return () => {
    const input = make();
    return () => x.deserialize(model, input);
  };
}

function laughs(first: string, root: string): string {
  const levels = Array.from(
    { length: 9 },
    (_, i) => `<!ENTITY e${i + 1} "${`&e${i};`.repeat(10)}">`,
  );
  return `<!DOCTYPE e [<!ENTITY e0 "${first}">${levels.join("")}]>${root}`;
}

/** The start, and then the piece over and over, to about this many mebibytes. */
function* repeated(
  start: string,
  piece: string,
  mebibytes: number,
): Generator<Uint8Array<ArrayBuffer>> {
  const chunk = new TextEncoder().encode(piece.repeat(MEBI / 16 / piece.length));
  yield new TextEncoder().encode(start);
  for (let i = 0; i < 16 * mebibytes; i++) yield chunk;
}

function streamed(start: string, piece: string): ReadableStream<Uint8Array<ArrayBuffer>> {
  return ReadableStream.from(repeated(start, piece, 300));
}

function packed(start: string, piece: string): Excess {
  return async () => {
    const stream = streamed(start, piece).pipeThrough(new CompressionStream("gzip"));
    const bytes = await new Response(stream).bytes();
    return () => x.deserializeAsync(item, bytes);
  };
}

function record(start: string, piece: string): Excess {
  return () => () => x.deserializeEach(item, streamed(start, piece)).next();
}

export const EXCESSES: Record<string, Excess> = {
  "depth": whole(() => "<e>".repeat(3e6)),
  "depth, through hooks": whole(() => "<e>".repeat(3e6), hooked),
  "attributes": whole(() => `<e${fill(1e7, (i) => ` a${i}=""`)}/>`),
  "nameLength": whole(() => `<${"e".repeat(1e7)}/>`),
  "entityGrowth, text": whole(() => laughs("ha", "<e><t>&e9;</t></e>")),
  "entityGrowth, attribute": whole(() => laughs("ha", '<e v="&e9;"/>')),
  "entityGrowth, elements": whole(() => laughs("<e/>".repeat(100), "<e>&e9;</e>")),
  "entityGrowth, defaults": whole(() =>
    `<!DOCTYPE e [<!ATTLIST e${fill(1e5, (i) => ` a${i} CDATA ""`)}>]><e>${"<e/>".repeat(1e5)}`
  ),
  "issues": whole(() => `<e>${'<e n="x"/>'.repeat(1e6)}</e>`),
  "size, bytes": whole(() => new Uint8Array(256 * MEBI + 1)),
  "size, a stream of text": () => () => x.deserializeAsync(item, streamed("<e><t>", "text ")),
  "size, a stream of elements": () => () => x.deserializeAsync(item, streamed("<e>", "<e/>")),
  "size, gzip of text": packed("<e><t>", "text "),
  "size, gzip of elements": packed("<e>", "<e/>"),
  "recordSize, text": record("<all><e><t>", "text "),
  "recordSize, elements": record("<all><e>", "<e/>"),
};
