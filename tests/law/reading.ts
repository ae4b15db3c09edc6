// Reads a document in one of the ways in, and compares what it gives with the graph that it holds.

import * as x from "@graft/xml";
import type { Choices } from "./choices.ts";
import type { Dialect } from "./documents/dialects.ts";
import { assertEqualGraph, type Leeway } from "./graphs/equality.ts";
import { type Graph, show } from "./graphs/graph.ts";
import { gistOf, settle } from "./refusals.ts";
import { Finding } from "./search.ts";

/** Takes what reading gave or threw. */
export function assertWasRead(graph: Graph, value: unknown, leeway?: Leeway): Graph {
  if (value instanceof Finding) throw value;
  if (value instanceof Error) throw new Finding(`not readable: ${gistOf(value)}`, `${value}`);
  return assertEqualGraph(graph, value, leeway);
}

/** Reads a document that holds the graph, and gives what was read. */
export function readBack(graph: Graph, xml: x.XmlInput, leeway?: Leeway): Graph {
  let value;
  try {
    value = x.deserialize(graph.models.root, xml);
  } catch (error) {
    value = error;
  }
  return assertWasRead(graph, value, leeway);
}

/** The objects that a value reaches, but for qualified names, whose parts are read-only. */
function objectsIn(root: object): Set<object> {
  const found = new Set([root]);
  for (const object of found) {
    const parts = object instanceof Map || object instanceof Set
      ? [...object.values()]
      : Object.values(object);
    for (const part of parts) {
      if (typeof part === "object" && part !== null && !("localName" in part)) found.add(part);
    }
  }
  return found;
}

/** Two readings of a document share no object, so that a change to one cannot show in the other. */
export function assertReadApart(root: x.Model<object>, xml: string): void {
  const [first, second] = [xml, xml].map((text) => objectsIn(x.deserialize(root, text)));
  const [common] = first.intersection(second);
  if (common) throw new Finding("two readings share an object", show(common));
}

export function inChunks(xml: string, size: number): ReadableStream<Uint8Array> {
  const bytes = new TextEncoder().encode(xml);
  return ReadableStream.from(Array.from(
    { length: bytes.length / size + 1 },
    (_, i) => bytes.subarray(i * size, (i + 1) * size),
  ));
}

/** Gives what `load` reads, once it has saved the bytes that it was given. */
export function loadUnchanged(root: x.Model<object>, { xml, options }: Dialect): object {
  const bytes = new TextEncoder().encode(xml);
  const file = x.load(root, bytes, options);
  const saved = file.saveBytes();
  if (`${saved}` === `${bytes}`) return file.value;
  throw new Finding("load saved other bytes", new TextDecoder().decode(saved));
}

/** The same for a stream, which may be packed. */
async function loadStreamUnchanged(
  root: x.Model<object>,
  { xml, options }: Dialect,
  size: number,
): Promise<object> {
  const isPacked = size % 2 === 0;
  const chunks = inChunks(xml, size) as ReadableStream<Uint8Array<ArrayBuffer>>;
  const source = isPacked ? chunks.pipeThrough(new CompressionStream("gzip")) : chunks;
  const file = await x.loadAsync(root, source, options);
  const stream = file.saveStream();
  const saved = await new Response(
    isPacked ? stream.pipeThrough(new DecompressionStream("gzip")) : stream,
  ).bytes();
  if (`${saved}` === `${new TextEncoder().encode(xml)}`) return file.value;
  throw new Finding("loadAsync saved other bytes", new TextDecoder().decode(saved));
}

function read(choices: Choices, root: x.Model<object>, { xml, options }: Dialect): unknown {
  const size = 1 + choices.branch("chunks").below(30);
  if (choices.uses("tree input", 10)) {
    return x.deserialize(root, x.parseTree(xml, options), options);
  }
  if (choices.uses("stream input", 10)) {
    return x.deserializeAsync(root, inChunks(xml, size), options);
  }
  if (choices.uses("load", 15)) return loadUnchanged(root, { xml, options });
  if (choices.branch("loadAsync").uses("loadAsync", 10)) {
    return loadStreamUnchanged(root, { xml, options }, size);
  }
  if (!choices.uses("records", 10)) return x.deserialize(root, xml, options);
  // The second record has the IDs of the first, and must not link to it.
  const fragment = !xml.includes("<!DOCTYPE");
  const source = inChunks(fragment ? xml + xml : xml, size);
  return Array.fromAsync(x.deserializeEach(root, source, { ...options, fragment }))
    .then((records) => records[+fragment]);
}

/** Like `readBack`, but now and then in another of the ways in. */
export async function readBackSomehow(
  choices: Choices,
  graph: Graph,
  document: Dialect,
  leeway?: Leeway,
): Promise<Graph> {
  return assertWasRead(
    graph,
    await settle(() => read(choices, graph.models.root, document)),
    leeway,
  );
}
