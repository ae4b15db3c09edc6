// The law for `load` of a file with one fault: after random edits, the saved file reads as the
// edited graph, has that fault until it is assigned and no other, and undoing the edits restores it.

import * as x from "@graft/xml";
import type { Choices } from "../law/choices.ts";
import { type Damaged, randomDamaged } from "../law/documents/damaged.ts";
import { graphDoubts, type IsUnread } from "../law/graphs/doubts.ts";
import { randomEdits } from "../law/graphs/edits.ts";
import { show } from "../law/graphs/graph.ts";
import { assign, type Data } from "../law/graphs/properties.ts";
import { holdsList, isList, mayBeUnset } from "../law/models/description.ts";
import { assertWasRead } from "../law/reading.ts";
import { assertJustified, settle } from "../law/refusals.ts";
import { Finding, type Note } from "../law/search.ts";
import { assertSameText, isByOrder, isOfOpenChoice, LEEWAY, randomTracking } from "./property.ts";
import { Snapshot } from "./snapshot.ts";

/** About half of the random documents have a value to damage. */
const MOST_ATTEMPTS = 6;

function someDamaged(choices: Choices, note: Note): Damaged | undefined {
  for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
    const notes: Parameters<Note>[] = [];
    const damaged = randomDamaged(choices.branch(attempt), (...step) => notes.push(step));
    if (typeof damaged === "string") continue;
    for (const step of notes) note(...step);
    return damaged;
  }
}

/** The objects that have the damaged property as it was read. */
interface Holders {
  /** Those that surely stand for the element with the fault. */
  readonly sure: Data[];
  /** Without `track`, a copy or a second place may count as new, and a newcomer as a copy. */
  readonly unsure: Data[];
}

function holdersOf(snapshot: Snapshot, original: Data, { field }: Damaged): Holders {
  const { graph } = snapshot;
  const all = graph.nodes().map(({ object }) => object)
    .filter((one) => graph.originOf(one) === original && snapshot.isUnassigned(one, field));
  const isSure = snapshot.isEvident() || all.length === 1 && all[0] === original;
  return isSure ? { sure: all, unsure: [] } : { sure: [], unsure: all };
}

export async function editingDamaged(choices: Choices, note: Note): Promise<string> {
  const damaged = someDamaged(choices, note);
  if (!damaged) return "no value to damage";
  const { xml, expected, object, field } = damaged;
  const { root } = damaged.graph.models;
  const tracking = randomTracking(choices);
  note("loaded with", show(tracking));

  const file = x.load(root, xml, { ...damaged.options, ...tracking, onIssue: () => {} });
  const unread = expected ? { object, field } : undefined;
  const graph = assertWasRead(damaged.graph, file.value, {
    ...LEEWAY,
    unread,
    isTracked: tracking.track,
  });
  const snapshot = new Snapshot(graph);
  const place = damaged.graph.nodes().findIndex((node) => node.object === object);
  const original = graph.nodes()[place].object;
  note("edits", randomEdits(choices.branch("edits"), graph).join("\n"));
  const { sure, unsure } = holdersOf(snapshot, original, damaged);
  const among = (holders: Data[]): IsUnread => (one, own) => own === field && holders.includes(one);

  file.value = graph.root;
  const saved = await settle(() => file.save());
  note("saved", `${saved}`);
  if (saved instanceof Error) {
    const isOpen = tracking.track && isOfOpenChoice(saved) && [...snapshot.openLists()].length > 0;
    if (!isOpen && !isByOrder(saved, graph)) {
      assertJustified(saved, graphDoubts(graph, among(sure)));
    }
  } else {
    await assertSameText(file, saved, "a second save differs");
    const codes: string[] = [];
    const options = { ...damaged.options, onIssue: ({ code }: x.XmlIssue) => codes.push(code) };
    const read = await settle(() => x.deserialize(root, saved, options));
    const other = codes.find((code) => !expected.startsWith(code));
    if (other) throw new Finding(`the saved file has a new issue: ${other}`);
    if (expected && codes.length < sure.length) throw new Finding("an unassigned fault is gone");
    const countsAsNew = expected !== "" && codes.length === 0;
    // A new object that lacks a `list()` is written with an empty one.
    const lacking = countsAsNew && holdsList(field) && !isList(field) && !mayBeUnset(field);
    const filled = lacking ? unsure.filter((one) => !Object.isFrozen(one)) : [];
    for (const copy of filled) assign(copy, field, []);
    assertWasRead(graph, read, {
      ...LEEWAY,
      isUnread: among(codes.length > 0 ? [...sure, ...unsure] : []),
      heirsOf: (target) => snapshot.heirsOf(target),
    });
  }

  file.value = snapshot.restore();
  await assertSameText(file, xml, "undoing the edits does not restore the input");
  const outcome = saved instanceof Error ? "edited graph refused" : "edited and read back";
  return tracking.track ? `${outcome}, with track` : outcome;
}
