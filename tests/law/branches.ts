// The law for one branch of a graph, written with the option `outside`.

import * as x from "@graft/xml";
import type { Choices } from "./choices.ts";
import { editedGraph } from "./edited_graph.ts";
import { graphDoubts } from "./graphs/doubts.ts";
import { type Graph, show } from "./graphs/graph.ts";
import { assign, type Data, itemsOf, targetsOf } from "./graphs/properties.ts";
import { fieldsOf, isList } from "./models/description.ts";
import { Finding, type Note } from "./search.ts";
import { assertWasRead } from "./reading.ts";
import { assertJustified, settle } from "./refusals.ts";

/** The doubts that arise where a reference that must be there is taken out. */
const LACKS = ["a required value is missing", "a choice has no part"];

/** Takes out the references that leave the graph, and gives their targets. */
function cutOutsideLinks(graph: Graph): unknown[] {
  const nodes = graph.nodes();
  const cut: unknown[] = [];
  const changes: Parameters<typeof assign>[] = [];
  for (const from of nodes) {
    const { object, model } = from;
    for (const field of fieldsOf(model)) {
      const { content } = field;
      if (content?.is !== "ref") continue;
      const isOutside = (target: unknown) => {
        const node = graph.nodeFor(target, nodes, from);
        return graph.modelOf(target) && (!node || content.byPath && node.object !== target);
      };
      const outside = targetsOf(object, field).filter(isOutside);
      if (outside.length === 0) continue;
      cut.push(...outside);
      const items = itemsOf(object, field).filter((item) => !isOutside(item))
        .map((item) => Array.isArray(item) ? item.filter((one) => !isOutside(one)) : item);
      changes.push([object, field, isList(field) ? items : items[0]]);
    }
  }
  for (const change of changes) assign(...change);
  return cut;
}

/** One branch reads back without the references that leave it. If they were kept, they dangle. */
export async function branches(choices: Choices, note: Note): Promise<string> {
  const whole = editedGraph(choices, note);
  if (!whole) return "doubtful model";
  const node = choices.pick(whole.nodes().slice(1));
  if (!node || graphDoubts(whole).length > 0) return "no branch";
  const graph = whole.branchAt(node);
  const { root } = graph.models;
  const outside = choices.pick(["omit", "keep"] as const);
  const xml = await settle(() => x.serialize(root, graph.root, { outside }));
  note(`${node.path} written with outside: "${outside}"`, `${xml}`);
  const streamed = await settle(() =>
    new Response(x.serializeStream(root, graph.root as never, { outside })).text()
  );
  if (xml instanceof Error ? !(streamed instanceof Error) : streamed !== xml) {
    throw new Finding("serialize and serializeStream disagree", `${streamed}`);
  }
  const cut = cutOutsideLinks(graph);
  if (xml instanceof Error) {
    // Neither a hook nor a required field can leave a reference out, and only an ID can be kept.
    const doubts = graphDoubts(graph);
    const isFair = outside === "omit"
      ? graph.models.source.includes("graph.link") || doubts.some((doubt) => LACKS.includes(doubt))
      : graph.models.source.includes("pathRef") ||
        cut.some((target) => graph.ownIdOf(target as Data) === undefined);
    assertJustified(xml, isFair && cut.length > 0 ? [...doubts, "a reference dangles"] : doubts);
    return "branch refused";
  }
  const issues: x.XmlIssue[] = [];
  const options = outside === "keep" ? { onIssue: (issue: x.XmlIssue) => issues.push(issue) } : {};
  const value = await settle(() => x.deserialize(root, xml, options));
  const hasOrText = graph.models.source.includes("orText");
  if (outside === "keep" && hasOrText) return "no branch";
  assertWasRead(graph, value);
  if (outside === "keep" && issues.length !== cut.length) {
    throw new Finding("kept references do not dangle one for one", show(issues));
  }
  return cut.length > 0 ? `branch with outside: "${outside}"` : "branch with no links out";
}
