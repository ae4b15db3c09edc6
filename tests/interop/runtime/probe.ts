// Runs inside each runtime, and reports what the library did there. The tests judge the report.

import * as x from "@graft/xml";
import { member, sampleFamily } from "../../../examples/family.ts";
import { editing } from "./editing.ts";

export interface Input {
  /** For each encoding, byte sequences in hex. Each is the text of a document of its own. */
  encodings: Record<string, string[]>;
  /** gzip files in hex. */
  gzip: Record<string, string>;
  /** The start of a gzip file, and a block that can follow it any number of times. */
  bomb: { head: string; block: string };
}

const note = x.model("note", { text: x.text(x.string()) });

function bytesOf(hex: string) {
  return Uint8Array.from(hex.match(/../g) ?? [], (pair) => parseInt(pair, 16));
}

function fault(error: unknown) {
  if (!(error instanceof x.XmlError)) return { thrown: String(error) };
  return { code: error.code, message: error.issues[0].message };
}

function outcome(action: () => unknown) {
  try {
    return action();
  } catch (error) {
    return fault(error);
  }
}

async function mapValues<T>(record: Record<string, T>, map: (value: T, key: string) => unknown) {
  const result: Record<string, unknown> = {};
  for (const [key, value] of Object.entries(record)) result[key] = await map(value, key);
  return result;
}

async function links() {
  const xml = x.serialize(member, sampleFamily(), { indent: 2 });
  const stream = x.serializeStream(member, sampleFamily(), { indent: 2 });
  const copies = [x.deserialize(member, xml), await x.deserializeAsync(member, stream)];
  for await (const record of x.deserializeEach(member, new Blob([xml]))) copies.push(record);
  return copies.map((agnes) => {
    const [bela, cora, dag] = agnes.children;
    const [mira] = cora.children;
    return {
      xml: x.serialize(member, agnes, { indent: 2 }),
      parents: [bela.parent === agnes, mira.parent === cora],
      references: [
        bela.reference === mira,
        dag.reference === bela,
        mira.children[0].reference === cora,
      ],
    };
  });
}

function decode(sequences: string[], encoding: string) {
  const encoder = new TextEncoder();
  const start = encoder.encode(`<?xml version="1.0" encoding="${encoding}"?><note>`);
  const end = encoder.encode("</note>");
  return sequences.map((hex) =>
    outcome(() => x.deserialize(note, Uint8Array.of(...start, ...bytesOf(hex), ...end)).text)
  );
}

/** Reads a file as one chunk, and then in chunks of 7 bytes. */
async function unpack(hex: string) {
  const bytes = bytesOf(hex);
  async function* pieces() {
    for (let at = 0; at < bytes.length; at += 7) yield bytes.slice(at, at + 7);
  }
  return [
    await x.deserializeAsync(note, new Response(bytes)).catch(fault),
    await x.deserializeAsync(note, pieces()).catch(fault),
  ];
}

/** Offers 4,096 blocks, in chunks of `size` blocks, and counts the chunks that were taken. */
async function defuse({ head, block }: Input["bomb"], size: number) {
  const chunk = bytesOf(block.repeat(size));
  let taken = 0;
  let isCancelled = false;
  const source = new ReadableStream<Uint8Array>({
    start: (controller) => controller.enqueue(bytesOf(head)),
    pull: (controller) => ++taken * size > 4096 ? controller.close() : controller.enqueue(chunk),
    cancel: () => void (isCancelled = true),
  }, { highWaterMark: 0 });
  const error = await x.deserializeAsync(note, source, { limits: { size: 4_000_000 } }).catch(
    fault,
  );
  return { error, taken, isCancelled };
}

class Box implements x.XmlSerializable {
  constructor(public inner?: Box) {}

  readXml(reader: x.XmlReader, graph: x.ReadGraph) {
    for (const _ of reader.children()) this.inner = graph.read(box);
  }

  writeXml(_: x.XmlWriter, graph: x.WriteGraph) {
    if (this.inner) graph.write(box, this.inner);
  }
}
const box: x.Model<Box> = x.model("b", Box);

function nest(depth: number) {
  const xml = `${"<b>".repeat(depth - 1)}<b/>${"</b>".repeat(depth - 1)}`;
  let outer = new Box();
  for (let level = 1; level < depth; level++) outer = new Box(outer);
  return {
    read: outcome(() => {
      let levels = 0;
      let at: Box | undefined = x.deserialize(box, xml, { limits: { depth: Infinity } });
      for (; at; at = at.inner) levels++;
      return levels;
    }),
    written: outcome(() => x.serialize(box, outer, { declaration: false }) === xml),
  };
}

export async function observe(input: Input) {
  return {
    // First, while the hooks' frames are at their largest: before anything is optimized.
    hooks: [nest(1000), nest(200_000), nest(1000)],
    links: await links(),
    editing: await editing(),
    gzip: await mapValues(input.gzip, unpack),
    bombs: [await defuse(input.bomb, 1), await defuse(input.bomb, 1024)],
    encodings: await mapValues(input.encodings, decode),
  };
}
