// The law: what Graft writes, it reads back as an equal graph. Otherwise it refuses, and says why.

import * as x from "@graft/xml";
import type { Choices } from "./choices.ts";
import { randomDialect } from "./documents/dialects.ts";
import { assertKept, survey } from "./documents/kept.ts";
import { randomDocument } from "./documents/random.ts";
import { randomEdits } from "./graphs/edits.ts";
import { show } from "./graphs/graph.ts";
import { randomGraph } from "./graphs/random.ts";
import { modelDoubts, randomDescription } from "./models/random.ts";
import { declare } from "./models/source.ts";
import { readBackSomehow } from "./reading.ts";
import type { Note } from "./search.ts";
import { write } from "./writing.ts";

/** One case: a new graph is written and read; then a foreign document is read, edited and written. */
export async function roundTrip(choices: Choices, note: Note): Promise<string> {
  const models = declare(randomDescription(choices.branch("models")));
  note("models", models.source);
  const build = () => randomGraph(choices.branch("graph"), models);
  const graph = build();
  const isDoubtful = modelDoubts(models).length > 0;
  // These steps belong to the reproduction only if it is they that fail.
  const steps: Parameters<Note>[] = [["value", () => show(build().root)]];
  try {
    const xml = await write(choices.branch("first"), graph, build, (...step) => steps.push(step));
    if (xml === undefined) return isDoubtful ? "doubtful model refused" : "new graph refused";
  } catch (error) {
    for (const step of steps) note(...step);
    throw error;
  }
  if (isDoubtful) return "doubtful model written";

  const compact = x.serialize(models.root, graph.root);
  const document = randomDocument(choices.branch("document"), graph, compact);
  const dialect = randomDialect(choices.branch("dialect"), document);
  note(`read with ${show(dialect.options)}`, dialect.xml);
  const leeway = { isReordered: true, ignoresRest: true };
  const read = await readBackSomehow(choices.branch("reading"), graph, dialect, leeway);
  const before = survey(read, document);
  note("edits", randomEdits(choices.branch("edits"), read).join("\n"));
  const xml = await write(choices.branch("second"), read, () => read, note);
  if (xml === undefined) return "edited graph refused";
  if (read.doubts.length === 0) assertKept(read, before, survey(read, xml));
  return "edited and read back";
}
