// The law for `load` of a file with one fault: after random edits, the saved file reads as the
// edited graph, with no new kind of issue, and undoing the edits gives the fault back.

import * as x from "@graft/xml";
import type { Choices } from "../law/choices.ts";
import { randomDamaged } from "../law/documents/damaged.ts";
import { graphDoubts } from "../law/graphs/doubts.ts";
import { randomEdits } from "../law/graphs/edits.ts";
import { holdsList, isList } from "../law/models/description.ts";
import { assertWasRead } from "../law/reading.ts";
import { gistOf, settle } from "../law/refusals.ts";
import { Finding, type Note } from "../law/search.ts";
import { assertSameText } from "./property.ts";
import { Snapshot } from "./snapshot.ts";

const LEEWAY = { isReordered: true, ignoresRest: true };

/** The two refusals that come of the file's own order, which the manual lists. */
const BY_ORDER = /^Cannot (write a path to .* lead elsewhere|save a reference that would stand)/;

export async function editingDamaged(choices: Choices, note: Note): Promise<string> {
  const damaged = randomDamaged(choices, note);
  if (typeof damaged === "string") return damaged;
  const { xml, expected, object, field } = damaged;
  // The oracles take a missing value for its default, and cannot tell one broken choice from two.
  // Unsetting an optional list that has no readable item changes nothing that a save could see.
  const { root, models } = damaged.graph.models;
  const isInChoice = models.some(({ choice }) => choice?.keys.includes(field.key));
  if (field.fallback || isInChoice || field.isOptional && isList(field)) return "not judged";
  const codes = new Set<string>();
  const options = { ...damaged.options, onIssue: ({ code }: x.XmlIssue) => codes.add(code) };

  const file = x.load(root, xml, options);
  const graph = assertWasRead(damaged.graph, file.value, LEEWAY);
  const snapshot = new Snapshot(graph);
  const known = graphDoubts(graph);
  const place = damaged.graph.nodes().findIndex((node) => node.object === object);
  const holder = graph.nodes()[place].object;
  note("edits", randomEdits(choices.branch("edits"), graph).join("\n"));
  const doubts = graphDoubts(graph);
  const isDoubtful = doubts.length > known.length || doubts.some((one) => !known.includes(one));
  file.value = graph.root;
  const saved = await settle(() => file.save());
  note("saved", `${saved}`);
  // A copy that lacks a required value may fit no model, or may count as new. A new object that
  // lacks a `list()` is written with an empty one.
  const isCopied = !graph.nodes().some((node) => node.object === holder);
  if (saved instanceof Error) {
    const hasReason = isDoubtful || isCopied && known.length > 0 || BY_ORDER.test(saved.message);
    if (!(saved instanceof x.XmlError) || !hasReason) {
      throw new Finding(`refused with no reason: ${gistOf(saved)}`, saved.stack);
    }
  } else if (!isDoubtful && !(isCopied && holdsList(field))) {
    await assertSameText(file, saved, "a second save differs");
    assertWasRead(graph, await settle(() => x.deserialize(root, saved, options)), LEEWAY);
    const other = [...codes].find((code) => !expected.startsWith(code));
    if (other) throw new Finding(`the saved file has a new issue: ${other}`);
  }

  file.value = snapshot.restore();
  await assertSameText(file, xml, "undoing the edits does not restore the input");
  return saved instanceof Error ? "edited graph refused" : "edited and read back";
}
