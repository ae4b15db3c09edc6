// The jobs that are timed, each checked before it is.

import type { Model, SerializeOptions, XmlElement } from "@graft/xml";
import type { Checkout } from "./checkout.ts";
import {
  asLoaded,
  checkEqual,
  type Contender,
  contendersFor,
  DOM_PEERS,
  graftContender,
  importPeer,
  textOf,
} from "./contenders.ts";
import type { RealDocument } from "./documents.ts";
import type * as family from "./workloads/family.ts";

export interface Job {
  label: string;
  contenders: Contender[];
  /** How many calls make one sample. */
  repeats: number;
  /** Whether it differs from another job only in how it writes. */
  onlyWrites?: boolean;
}

function withSize(label: string, xml: string): string {
  const size = new TextEncoder().encode(xml).length;
  return `${label}, ${
    size < 1e5 ? `${(size / 1e3).toFixed(1)} KB` : `${(size / 1e6).toFixed(1)} MB`
  }`;
}

/** A job from `workloads/`, which the peers do with a mapping written by hand. */
export async function mappedJob(
  checkouts: Checkout[],
  label: string,
  module: string,
  xml: string,
  repeats: number,
  hasPeers = true,
): Promise<Job> {
  const contenders = await contendersFor(checkouts, module, xml, hasPeers);
  if (module === "family" && hasPeers) {
    const [graft] = checkouts;
    const { workload, hookedMember } = await graft.importWorkload<typeof family>(module);
    const hooks = { ...graftContender(graft, hookedMember, asLoaded(xml)), name: "Graft's hooks" };
    await checkEqual(graft, workload, [hooks], xml);
    contenders.push(hooks);
  }
  return { label: withSize(label, xml), contenders, repeats };
}

function withoutIds(root: family.Member): family.Member {
  for (const stack = [root]; stack.length > 0;) {
    const member = stack.pop()!;
    member.id = undefined!;
    stack.push(...member.children);
  }
  return root;
}

/** Other ways to write the tree. JSON's members always have their IDs, and it writes in one piece. */
export async function writingJobs(checkouts: Checkout[], tree: Job): Promise<Job[]> {
  const [graft] = checkouts;
  const json = tree.contenders.find(({ name }) => name === "JSON")!;
  const reference = await graft.importWorkload<typeof family>("family");
  const outline = (xml: string): string =>
    reference.outlineOf(graft.x.deserialize(reference.workload.model, xml));
  const expected = outline(tree.contenders[1].input);
  const loaded = await Promise.all(
    checkouts.map((one) => one.importWorkload<typeof family>("family")),
  );

  async function job(
    label: string,
    { isNew = false, isStream = false, options = {} as SerializeOptions },
  ): Promise<Job> {
    const contenders = checkouts.map((checkout, i): Contender => {
      const { model, json: { read } } = loaded[i].workload;
      return {
        ...graftContender(checkout, model, ""),
        instances: () => isNew ? withoutIds(read(json.input) as family.Member) : read(json.input),
        write: (value) =>
          isStream
            ? checkout.x.serializeStream(model, value as family.Member)
            : checkout.toBytes(model, value, options),
      };
    });
    for (const { name, write, instances } of contenders) {
      if (outline(await textOf(write(instances()))) !== expected) {
        throw new Error(`${name} wrote other data`);
      }
    }
    const write = options.indent ? reference.toIndentedJson as Contender["write"] : json.write;
    return { label, contenders: [{ ...json, write }, ...contenders], repeats: 1, onlyWrites: true };
  }

  return [
    await job("tree with no IDs yet", { isNew: true }),
    await job("tree as a stream", { isStream: true }),
    await job("tree, indented", { options: { indent: 2 } }),
  ];
}

/** Every element's name, attribute names and number of children, in an order that does not depend on the writer. */
function inventoryOf({ x }: Checkout, xml: string): string {
  const describe = ({ name, attributes, children }: XmlElement): string =>
    JSON.stringify([
      name.uri,
      name.local,
      Object.keys(attributes).filter((key) => !key.startsWith("xmlns")).sort(),
      children.filter(({ type }) => type === "element").length,
    ]);
  return x.findAll(x.parseTree(xml), () => true).map(describe).sort().join();
}

/** Graft maps all of the document, with its links. The peers only read and write untyped trees. */
export async function documentJob(checkouts: Checkout[], document: RealDocument): Promise<Job> {
  const input = asLoaded(document.xml);
  const expected = inventoryOf(checkouts[0], input);
  const contenders: Contender[] = [];
  for (const checkout of checkouts) {
    const module = await checkout.importSource<{ default: Model<unknown> }>(
      document.modules[checkout.name],
    );
    const graft = graftContender(checkout, module.default, input);
    if (inventoryOf(checkouts[0], await textOf(graft.write(graft.instances()))) !== expected) {
      throw new Error(`${checkout.name} lost part of the ${document.label}`);
    }
    contenders.push(graft);
  }
  const root = checkouts[0].x.parseTree(input).root.name.raw;
  for (const name of Object.keys(DOM_PEERS)) {
    const dom = await importPeer(name);
    if (dom === undefined) continue;
    const write = (node: unknown): string => dom.stringify(root, node);
    contenders.push({ name, input, read: dom.parse, write, instances: () => dom.parse(input) });
  }
  return { label: withSize(document.label, input), contenders, repeats: document.repeats };
}
