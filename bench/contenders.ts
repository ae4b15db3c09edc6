import * as x from "@graft/xml";
import { moddleMapper } from "./peers/moddle_xml.ts";
import type { Dom, Mapper, Workload } from "./workload.ts";

/** One library, set up for one workload. */
export interface Contender extends Mapper<unknown> {
  name: string;
  /** The text that it reads. */
  input: string;
  /** What it writes: the same for all, except those that need classes of their own. */
  instances(): unknown;
  /** Its objects in the workload's own shape. */
  reshape?(value: never): unknown;
}

const DOM_PEERS = { "txml": "txml", "@std/xml": "std_xml", "fast-xml-parser": "fast_xml_parser" };
export const COLUMNS: string[] = ["JSON", "Graft", ...Object.keys(DOM_PEERS), "moddle-xml"];

/** Text as a file gives it: one flat string. */
function asLoaded(text: string): string {
  return new TextDecoder().decode(new TextEncoder().encode(text));
}

export function graftContender(name: string, model: x.Model<unknown>, xml: string): Contender {
  return {
    name,
    input: asLoaded(xml),
    read: (text) => x.deserialize(model, text),
    write: (value) => x.serialize(model, value),
    instances: () => x.deserialize(model, xml),
  };
}

/**
 * Each peer gets its own copy of the workload's module, so that its hand-written mapping is
 * compiled for it alone. Graft has one copy for all workloads, as in a real program.
 */
export async function contendersFor(
  module: string,
  xml: string,
): Promise<[Workload<unknown>, Contender[]]> {
  const load = async (query: string): Promise<Workload<unknown>> =>
    (await import(`./workloads/${module}.ts${query}`)).workload;
  const workload = await load("");
  const graft = graftContender("Graft", workload.model, xml);
  const { input } = graft;
  const json = asLoaded(workload.json.write(graft.read(input)));
  const instances = (): unknown => workload.json.read(json);
  const contenders: Contender[] = [{
    name: "JSON",
    input: json,
    instances,
    ...(await load("?json")).json,
  }, { ...graft, instances }];
  for (const [name, file] of Object.entries(DOM_PEERS)) {
    const peer: { dom: Dom } | undefined = await import(`./peers/${file}.ts`).catch((error) => {
      // JSR cannot be reached everywhere.
      if (name !== "@std/xml") throw error;
    });
    if (peer) {
      contenders.push({ name, input, instances, ...(await load(`?${file}`)).byHand(peer.dom) });
    }
  }
  const moddle = moddleMapper(workload.moddle);
  contenders.push({
    name: "moddle-xml",
    input,
    ...moddle,
    instances: () => moddle.read(graft.write(instances())),
    reshape: workload.moddle.reshape,
  });
  return [workload, contenders];
}

/** Fails unless each contender reads the same data and links as Graft, and writes them all. */
export async function checkEqual(
  workload: Workload<unknown>,
  contenders: Contender[],
  xml: string,
): Promise<void> {
  const digest = (value: unknown): string => JSON.stringify(workload.digest(value));
  const expected = digest(x.deserialize(workload.model, xml));
  for (const { name, input, read, write, reshape = (value: unknown) => value } of contenders) {
    const value = await read(input);
    if (digest(reshape(value as never)) !== expected) throw new Error(`${name} read other data`);
    const output = write(value);
    const copy = name === "JSON" ? read(output) : x.deserialize(workload.model, output);
    if (digest(copy) !== expected) throw new Error(`${name} wrote other data`);
  }
}
