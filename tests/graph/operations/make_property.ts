// `make` over the random models and graphs of tests/law: given a graph that has lost what an `Input`
// may leave out, it gives the graph again.

import * as x from "@graft/xml";
import { hasObjectTwice } from "../../json/properties.ts";
import type { Choices } from "../../law/choices.ts";
import { graphDoubts } from "../../law/graphs/doubts.ts";
import { assertEqualGraph } from "../../law/graphs/equality.ts";
import { type Data, type Graph, show } from "../../law/graphs/graph.ts";
import { randomGraph } from "../../law/graphs/random.ts";
import { type Field, fieldsOf, holdsList } from "../../law/models/description.ts";
import { modelDoubts, randomDescription } from "../../law/models/random.ts";
import { declare } from "../../law/models/source.ts";
import { gistOf, settle } from "../../law/refusals.ts";
import { Finding, type Note } from "../../law/search.ts";

function isPlainList(field: Field): boolean {
  return (field.kind === "elements" || holdsList(field)) &&
    !field.isOptional && !field.fallback && !field.isConverted;
}

/** Takes away classes, empty lists, parents and inverses. Gives the places of the lists. */
function loosen(choices: Choices, graph: Graph): [object: Data, key: string][] {
  const lists: [Data, string][] = [];
  for (const { object, model } of graph.nodes()) {
    if (Object.isFrozen(object)) continue;
    const isHooked = model.style === "hooked";
    if (!isHooked && choices.chance(50)) Object.setPrototypeOf(object, Object.prototype);
    for (const field of fieldsOf(model)) {
      const { kind, key } = field;
      const isEmpty = !isHooked && isPlainList(field) && (object[key] as unknown[])?.length === 0;
      if (kind === "parent" || kind === "inverse") object[key] = undefined;
      else if (isEmpty && choices.chance(60)) {
        object[key] = undefined;
        lists.push([object, key]);
      }
    }
  }
  return lists;
}

export async function making(choices: Choices, note: Note): Promise<string> {
  const models = declare(randomDescription(choices.branch("models")));
  note("models", models.source);
  if (modelDoubts(models).length > 0) return "doubtful model";
  const { root } = models;
  const [graph, input] = [0, 1].map(() => randomGraph(choices.branch("graph"), models));
  if (graphDoubts(graph).length > 0 || hasObjectTwice(graph)) return "doubtful";
  const written = (value: object) => settle(() => x.serialize(root, value));
  const xml = await written(graph.root);
  const lists = loosen(choices.branch("loosen"), input);
  // Without its class, an object may no longer show its model.
  if (xml instanceof Error || await written(input.root) !== xml) return "doubtful";
  note("input", show(input.root));

  const made = await settle(() => x.make(root, input.root));
  if (made instanceof Error) throw new Finding(`make threw ${gistOf(made)}`, made.stack);
  note("made", show(made));
  const again = await written(made);
  if (again !== xml) throw new Finding("what was made gives other XML", `${xml}\n${again}`);
  const isLiteral = (object: Data) => Object.getPrototypeOf(object) === Object.prototype;
  if (lists.some(([object, key]) => isLiteral(object) && object[key] !== undefined)) {
    throw new Finding("a literal has changed");
  }
  for (const { object, model } of assertEqualGraph(graph, made, { isInMemory: true }).nodes()) {
    const lacking = fieldsOf(model).find((field) =>
      isPlainList(field) && object[field.key] === undefined
    );
    if (lacking) throw new Finding("a list was not filled", lacking.key);
  }
  return lists.length > 0 ? "filled" : "copied";
}
