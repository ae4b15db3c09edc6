// `make` over the random models and graphs of tests/law: given a graph that has lost what an `Input`
// may leave out, it gives what reading the graph's XML would.

import * as x from "@graft/xml";
import { hasObjectTwice, someGraph } from "../../json/properties.ts";
import type { Choices } from "../../law/choices.ts";
import { graphDoubts } from "../../law/graphs/doubts.ts";
import { assertEqualGraph } from "../../law/graphs/equality.ts";
import { type Data, type Graph, show } from "../../law/graphs/graph.ts";
import { fieldsOf, holdsList } from "../../law/models/description.ts";
import { gistOf, settle } from "../../law/refusals.ts";
import { Finding, type Note } from "../../law/search.ts";

/** Takes away empty lists, parents and inverses. Gives the places of the lists. */
function loosen(choices: Choices, graph: Graph): [object: Data, key: string][] {
  const lists: [Data, string][] = [];
  for (const { object, model } of graph.nodes()) {
    if (Object.isFrozen(object)) continue;
    for (const field of fieldsOf(model)) {
      const { kind, key, isOptional, fallback, isConverted } = field;
      const was = object[key];
      const isEmptyList = (kind === "elements" || holdsList(field)) && Array.isArray(was) &&
        model.style !== "hooked" && was.length === 0 && !isOptional && !fallback && !isConverted;
      if (kind === "parent" || kind === "inverse") object[key] = undefined;
      else if (isEmptyList && choices.chance(60)) {
        object[key] = undefined;
        lists.push([object, key]);
      }
    }
  }
  return lists;
}

export async function making(choices: Choices, note: Note): Promise<string> {
  const graph = await someGraph(choices, note, false);
  if (graph === undefined) return "doubtful model";
  const { root } = graph.models;
  if (graphDoubts(graph).length > 0 || hasObjectTwice(graph)) return "doubtful";
  if (await settle(() => x.relink(root, graph.root)) instanceof Error) return "doubtful";
  const xml = await settle(() => x.serialize(root, graph.root));
  if (xml instanceof Error) return "doubtful";
  const lists = loosen(choices.branch("loosen"), graph);
  note("input", show(graph.root));
  const made = await settle(() => x.make(root, graph.root));
  // As for `copy`, a hooked object that has to be made anew must show all its state.
  if (made instanceof x.XmlError && /its hook writes what Graft cannot reach/.test(made.message)) {
    return "hooked object refused";
  }
  if (made instanceof Error) throw new Finding(`make threw ${gistOf(made)}`, made.stack);
  note("made", show(made));
  const written = await settle(() => x.serialize(root, made));
  if (written !== xml) throw new Finding("what was made gives other XML", `${xml}\n${written}`);
  if (lists.some(([object, key]) => object[key] !== undefined)) {
    throw new Finding("the input changed");
  }
  for (const [object, key] of lists) object[key] = [];
  const objects = assertEqualGraph(graph, made, { isInMemory: true }).nodes().map((one) =>
    one.object
  );
  if (lists.some(([object]) => objects.includes(object))) {
    throw new Finding("a list was not filled");
  }
  return lists.length > 0 ? "filled" : "copied";
}
