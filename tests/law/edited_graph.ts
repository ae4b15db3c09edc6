import type { Choices } from "./choices.ts";
import { randomEdits } from "./graphs/edits.ts";
import { type Graph, show } from "./graphs/graph.ts";
import { randomGraph } from "./graphs/random.ts";
import { modelDoubts, randomDescription } from "./models/random.ts";
import { declare } from "./models/source.ts";
import type { Note } from "./search.ts";

/** A new graph after some edits, unless Graft may refuse its models. */
export function editedGraph(choices: Choices, note: Note): Graph | undefined {
  const models = declare(randomDescription(choices.branch("models")));
  note("models", models.source);
  if (modelDoubts(models).length > 0) return undefined;
  const build = () => randomGraph(choices.branch("graph"), models);
  const graph = build();
  note("value", () => show(build().root));
  note("edits", randomEdits(choices.branch("edits"), graph).join("\n"));
  return graph;
}
