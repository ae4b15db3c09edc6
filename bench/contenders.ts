// Sets each library up for a workload, and checks that all do the same job.

import type { Model } from "@graft/xml";
import type { Checkout } from "./checkout.ts";
import type { Dom, Workload } from "./workload.ts";

/** What a contender writes: text, which is then encoded, or bytes, or a stream of them. */
export type Written = string | Uint8Array | ReadableStream<Uint8Array>;

/** One library, set up for one job. */
export interface Contender {
  name: string;
  /** The text that it reads. */
  input: string;
  read(text: string): unknown;
  write(value: unknown): Written;
  /** A new graph for it to write. */
  instances(): unknown;
  /** Its objects in the workload's own shape. */
  reshape?(value: never): unknown;
}

/** The peers that give untyped trees, each with its file in `peers/`. */
export const DOM_PEERS: Record<string, string> = "Bun" in globalThis
  ? { "Bun.XML": "bun_xml" }
  : { "txml": "txml", "@std/xml": "std_xml", "fast-xml-parser": "fast_xml_parser" };

/** Gives nothing for `@std/xml` where JSR cannot be reached. */
export async function importPeer(name: string): Promise<Dom | undefined> {
  const peer = await import(`./peers/${DOM_PEERS[name]}.ts`).catch((error) => {
    if (name !== "@std/xml") throw error;
  });
  return peer?.dom;
}

/** Text as a file gives it: one flat string. */
export function asLoaded(text: string): string {
  return new TextDecoder().decode(new TextEncoder().encode(text));
}

export async function textOf(written: Written): Promise<string> {
  return typeof written === "string" ? written : await new Response(written as BodyInit).text();
}

export function graftContender(
  checkout: Checkout,
  model: Model<unknown>,
  input: string,
): Contender {
  const read = (text: string): unknown => checkout.x.deserialize(model, text);
  return {
    name: checkout.name,
    input,
    read,
    write: (value) => checkout.toBytes(model, value),
    instances: () => read(input),
  };
}

/** A workload's module. */
export interface Loaded {
  workload: Workload<unknown>;
}

/**
 * Each peer gets its own copy of the workload's module, so that its hand-written mapping is
 * compiled for it alone. Graft has one copy of itself for all workloads, as in a real program.
 */
export async function contendersFor(
  checkouts: Checkout[],
  module: string,
  xml: string,
  hasPeers: boolean,
): Promise<Contender[]> {
  const [graft] = checkouts;
  const load = async (checkout = graft): Promise<Workload<unknown>> =>
    (await checkout.importWorkload<Loaded>(module)).workload;
  const workload = await load();
  const input = asLoaded(xml);
  const json = asLoaded(workload.json.write(graft.x.deserialize(workload.model, input)));
  const instances = (): unknown => workload.json.read(json);
  const contenders: Contender[] = [{
    name: "JSON",
    input: json,
    instances,
    ...(await load()).json,
  }];
  for (const checkout of checkouts) {
    const { model, json: { read } } = checkout === graft ? workload : await load(checkout);
    contenders.push({ ...graftContender(checkout, model, input), instances: () => read(json) });
  }
  for (const name of hasPeers ? Object.keys(DOM_PEERS) : []) {
    const dom = await importPeer(name);
    if (dom) contenders.push({ name, input, instances, ...(await load()).byHand(dom) });
  }
  if (hasPeers && !("Bun" in globalThis)) {
    const moddle = (await import("./peers/moddle_xml.ts")).moddleMapper(workload.moddle);
    contenders.push({
      name: "moddle-xml",
      input,
      ...moddle,
      instances: () => moddle.read(graft.x.serialize(workload.model, instances())),
      reshape: workload.moddle.reshape,
    });
  }
  await checkEqual(graft, workload, contenders, xml);
  return contenders;
}

/** Fails unless each contender reads the same data and links as Graft, and writes them all. */
export async function checkEqual(
  { x }: Checkout,
  workload: Workload<unknown>,
  contenders: Contender[],
  xml: string,
): Promise<void> {
  const digest = (value: unknown): string => JSON.stringify(workload.digest(value));
  const expected = digest(x.deserialize(workload.model, xml));
  for (const { name, input, read, write, reshape = (value: unknown) => value } of contenders) {
    const value = await read(input);
    if (digest(reshape(value as never)) !== expected) throw new Error(`${name} read other data`);
    const output = await textOf(write(value));
    const copy = name === "JSON" ? read(output) : x.deserialize(workload.model, output);
    if (digest(copy) !== expected) throw new Error(`${name} wrote other data`);
  }
}
