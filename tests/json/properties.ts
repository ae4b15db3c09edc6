// The law for JSON and for relinking, over the random models and graphs of tests/law.

import * as x from "@graft/xml";
import type { Choices } from "../law/choices.ts";
import { graphDoubts } from "../law/graphs/doubts.ts";
import { randomEdits } from "../law/graphs/edits.ts";
import { assertEqualGraph } from "../law/graphs/equality.ts";
import { type Graph, show } from "../law/graphs/graph.ts";
import { assign, type Data, targetsOf, valueOf } from "../law/graphs/properties.ts";
import { randomGraph } from "../law/graphs/random.ts";
import { fieldsOf } from "../law/models/description.ts";
import { modelDoubts, randomDescription } from "../law/models/random.ts";
import { declare } from "../law/models/source.ts";
import { randomDocument } from "../law/documents/random.ts";
import { Finding, type Note } from "../law/search.ts";
import { assertWasRead, readBack } from "../law/reading.ts";
import { assertFairRefusal, gistOf, settle } from "../law/refusals.ts";

const JUNK = [null, true, 0, -1.5, "", "id1", "<A", [], [[]], {}, { $ref: "#" }, { $type: "A" }];

/** A graph that is new, or that was read from a foreign document; perhaps edited since. */
export async function someGraph(choices: Choices, note: Note, mayRead: boolean) {
  const models = declare(randomDescription(choices.branch("models")));
  note("models", models.source);
  if (modelDoubts(models).length > 0) return undefined;
  const build = () => randomGraph(choices.branch("graph"), models);
  let graph = build();
  note("value", () => show(build().root));
  const xml = mayRead && choices.branch("origin").chance(50) &&
    await settle(() => x.serialize(models.root, graph.root));
  if (typeof xml === "string") {
    const document = randomDocument(choices.branch("document"), graph, xml);
    note("read", document);
    graph = readBack(graph, document, { isReordered: true, ignoresRest: true });
  }
  note("edits", randomEdits(choices.branch("edits"), graph).join("\n"));
  return graph;
}

/** Such an object has two parents, and is read back as two objects. */
export function hasObjectTwice(graph: Graph): boolean {
  const objects = graph.nodes().map(({ object }) => object);
  return new Set(objects).size < objects.length;
}

/** Such a path is spelled otherwise once its objects hold their IDs. */
function namesStepsById({ models }: Graph): boolean {
  return models.source.includes('name: "id"');
}

/** Puts junk in the place of one value, anywhere in the data. */
function spoiled(choices: Choices, json: string): unknown {
  let count = 0;
  JSON.parse(json, (_, value) => (count++, value));
  const chosen = choices.below(count);
  const junk = structuredClone(choices.pick(JUNK));
  return JSON.parse(json, (_, value) => --count === chosen ? junk : value);
}

export async function throughJson(choices: Choices, note: Note): Promise<string> {
  const graph = await someGraph(choices, note, true);
  if (graph === undefined) return "doubtful model";
  const { root, source } = graph.models;
  if (hasObjectTwice(graph) && /inverse\(/.test(source)) return "doubtful";
  const ids: x.IdOptions = choices.branch("newIds").uses("newIds", 25)
    ? { newIds: "referenced" }
    : {};
  const json = await settle(() => JSON.stringify(x.toJson(root, graph.root, ids)));
  note("toJson", `${json}`);
  if (json instanceof Error) {
    const forXml = await settle(() => x.serialize(root, graph.root));
    const isOfModel = json instanceof TypeError || json.cause instanceof TypeError;
    if (isOfModel && forXml instanceof Error && gistOf(json) === gistOf(forXml)) {
      return "doubtful model";
    }
    // No path leads into a hooked object's XML, or out of it.
    const isFair = /inside a hooked object/.test(json.message) && /readXml/.test(source) &&
      /pathRef|sharedByPath/.test(source);
    if (!isFair) assertFairRefusal(json, graph);
    return "refused";
  }
  const value = await settle(() => x.fromJson(root, JSON.parse(json), { unknown: "error" }));
  const read = assertWasRead(graph, value).root;
  // In a hooked object's XML, kept content and names note the prefixes that were made up for them.
  // Its default namespace, which a node that was made by hand takes, may also be another.
  if (/readXml/.test(source) && /rest\(|wildcard\(|qname\(|mixed\(\)/.test(source)) {
    return "read back";
  }
  const again = JSON.stringify(x.toJson(root, read, ids));
  if (again !== json && !namesStepsById(graph)) {
    throw new Finding("what was read gives other JSON", again);
  }
  const [before, after] = await Promise.all(
    [graph.root, read].map((one) => settle(() => x.serialize(root, one, ids))),
  );
  // Kept content follows an edited list's items by identity, which JSON does not carry.
  if (
    typeof before === "string" && before !== after && !json.includes('"layout"') &&
    !namesStepsById(graph)
  ) {
    throw new Finding("what was read gives other XML", `${before}\n${after}`);
  }

  const data = spoiled(choices.branch("junk"), json);
  note("spoiled", JSON.stringify(data));
  const outcome = await settle(() => x.serialize(root, x.fromJson(root, data)));
  if (outcome instanceof Error && !(outcome instanceof x.XmlError)) {
    throw new Finding(`bad data gave ${gistOf(outcome)}`, outcome.stack);
  }
  return "read back";
}

/** Takes away parents and inverses, and points each reference at a copy of its target. */
function strip(graph: Graph): void {
  const { source } = graph.models;
  // Only identity shows the target of a path into another scope.
  const mayCopy = !(/pathRef/.test(source) && /idScope/.test(source));
  const copyOf = (item: unknown): unknown => {
    if (Array.isArray(item)) return item.map(copyOf);
    const model = graph.modelOf(item);
    if (!mayCopy || !model || graph.ownIdOf(item as Data) === undefined) return item;
    const copy = Object.assign(Object.create(Object.getPrototypeOf(item)), item);
    return graph.adopt(copy, model, item as Data);
  };
  for (const { object, model } of graph.nodes()) {
    for (const field of fieldsOf(model)) {
      if (field.kind === "parent") object[field.key] = {};
      else if (field.kind === "inverse") object[field.key] = [{}];
      else if (targetsOf(object, field).length > 0) {
        assign(object, field, copyOf(valueOf(object, field)));
      }
    }
  }
}

export async function relinked(choices: Choices, note: Note): Promise<string> {
  const graph = await someGraph(choices, note, false);
  if (graph === undefined) return "doubtful model";
  const { root } = graph.models;
  if (graphDoubts(graph).length > 0 || hasObjectTwice(graph)) return "doubtful";
  const before = await settle(() => x.serialize(root, graph.root));
  if (before instanceof Error) return "doubtful";
  note("written", before);
  for (const prepare of [() => {}, strip]) {
    prepare(graph);
    const result = await settle(() => x.relink(root, graph.root));
    if (result instanceof Error) throw new Finding(`relink threw ${gistOf(result)}`, result.stack);
    assertEqualGraph(graph, result, { isInMemory: true });
    const after = x.serialize(root, graph.root);
    if (after !== before && !namesStepsById(graph)) {
      throw new Finding("relink changed what is written", after);
    }
  }
  return "relinked";
}
