// The law for `load`: over random models, layouts and edits, the saved file reads as the edited
// graph, what was not edited keeps its bytes, and undoing the edits gives the input back.

import * as x from "@graft/xml";
import type { Choices } from "../law/choices.ts";
import { randomDialect, withoutDialect } from "../law/documents/dialects.ts";
import { assertKept, type Survey, survey } from "../law/documents/kept.ts";
import { randomDocument } from "../law/documents/random.ts";
import { randomEdits } from "../law/graphs/edits.ts";
import { type Graph, show } from "../law/graphs/graph.ts";
import { type Data, targetsOf } from "../law/graphs/properties.ts";
import { randomGraph } from "../law/graphs/random.ts";
import { type Field, fieldsOf, sharedOf } from "../law/models/description.ts";
import { modelDoubts, randomDescription } from "../law/models/random.ts";
import { declare } from "../law/models/source.ts";
import { assertWasRead } from "../law/reading.ts";
import { assertFairRefusal, gistOf, settle } from "../law/refusals.ts";
import { Finding, type Note } from "../law/search.ts";
import { Snapshot } from "./snapshot.ts";

export const LEEWAY = { isReordered: true, ignoresRest: true };

/** The source of the element that starts at a position. */
function elementAt(xml: string, { line, column }: x.XmlPosition): string {
  const lines = xml.split(/(?<=\n|\r(?!\n))/);
  const rest = [...lines[line! - 1]].slice(column! - 1).join("") + lines.slice(line).join("");
  let depth = 0;
  for (
    const match of rest.matchAll(/<!--.*?-->|<!\[CDATA\[.*?]]>|<(?:[^>"']|"[^"]*"|'[^']*')*>/gs)
  ) {
    const [tag] = match;
    if (tag[1] !== "!" && !tag.endsWith("/>")) depth += tag[1] === "/" ? -1 : 1;
    if (depth === 0) return rest.slice(0, match.index + tag.length);
  }
  throw new Finding("positionOf gives no element", rest);
}

export async function assertSameText(file: x.LoadedFile<unknown>, xml: string, kind: string) {
  const saved = await settle(() => file.save());
  if (saved instanceof Error) throw new Finding(`${kind}: ${gistOf(saved)}`, saved.stack);
  if (saved !== xml) throw new Finding(kind, saved);
}

/** Whether a model has wrappers of one local name in two namespaces, which paths do not tell apart. */
function hasNamesakes({ models }: Graph): boolean {
  return models.models.some((model) => {
    const names = fieldsOf(model).flatMap(({ wrappers = [] }) => wrappers);
    return names.some((a) => names.some((b) => a.local === b.local && a.uri !== b.uri));
  });
}

/** Whether a hook or `create` may be handed a shared object, which must then have come earlier. */
function needsSharedAtOnce({ models: { models } }: Graph): boolean {
  return models.some(sharedOf) &&
    models.some(({ style, hasCreate }) => style === "hooked" || hasCreate);
}

/** Whether it is one of the refusals that come of the file's own order, which the manual lists. */
export function isByOrder(error: Error, graph: Graph): boolean {
  if (!(error instanceof x.XmlError) || error.code !== "not-editable") return false;
  return /^Cannot write a path to/.test(error.message) && hasNamesakes(graph) ||
    /before its shared object/.test(error.message) && needsSharedAtOnce(graph) ||
    /in full in place of this reference/.test(error.message) && graph.models.models.some(sharedOf);
}

/** Whether it says that the choice among a list's elements is open. */
export function isOfOpenChoice(error: Error): boolean {
  return error instanceof x.XmlError && error.code === "not-editable" &&
    /model/.test(error.message);
}

/** The option `track`, in about half of the cases. */
export function randomTracking(choices: Choices): { track?: true } {
  return choices.branch("track").uses("track", 62) ? { track: true } : {};
}

/** Whether an item of a list has anything that the model does not name. */
function hasUnknownContent({ places, marks }: Survey, object: Data, field: Field): boolean {
  return places.filter((item) => item.owner?.value === object && item.field === field).some((
    item,
  ) =>
    item.element.attributes["i:nil"] === "false" ||
    marks.some(({ host, kind, next }) => host === item || kind === "comment" && next === item)
  );
}

/** Whether a link's target is not contained itself, so that `save` knows more than `serialize`. */
function hasLinkToReplaced(graph: Graph): boolean {
  const nodes = graph.nodes();
  return nodes.some(({ object, model }) =>
    fieldsOf(model).flatMap((field) => targetsOf(object, field))
      .some((target) => graph.modelOf(target) && nodes.every((node) => node.object !== target))
  );
}

async function checkRefusal(error: Error, snapshot: Snapshot, marks: Survey): Promise<void> {
  const { graph } = snapshot;
  const isTracked = graph.isTracked(graph.root);
  if (isByOrder(error, graph)) return;
  if (
    isTracked && isOfOpenChoice(error) &&
    [...snapshot.openLists()].some((list) => hasUnknownContent(marks, ...list))
  ) return;
  assertFairRefusal(error, graph);
  // A link that follows an origin may leave its scope, where `serialize` finds another by the ID.
  if (isTracked && hasLinkToReplaced(graph) && /reference$/.test((error as x.XmlError).code)) {
    return;
  }
  if (await settle(() => x.serialize(graph.models.root, graph.root)) instanceof Error) return;
  throw new Finding(`only save refuses: ${gistOf(error)}`, `${error}`);
}

export async function editing(choices: Choices, note: Note): Promise<string> {
  const models = declare(randomDescription(choices.branch("models")));
  note("models", models.source);
  if (modelDoubts(models).length > 0) return "doubtful model";
  const fresh = randomGraph(choices.branch("graph"), models);
  const compact = await settle(() => x.serialize(models.root, fresh.root));
  if (compact instanceof Error) return "new graph refused";
  const document = randomDocument(choices.branch("document"), fresh, compact);
  const { xml, options } = randomDialect(choices.branch("dialect"), document);
  const tracking = randomTracking(choices);
  const loading: x.LoadOptions = {
    ...options,
    ...tracking,
    ...choices.branch("newIds").uses("newIds", 30) && { newIds: "referenced" },
  };
  note(`loaded with ${show(loading)}`, xml);

  const file = x.load(models.root, xml, loading);
  const graph = assertWasRead(fresh, file.value, { ...LEEWAY, isTracked: tracking.track });
  await assertSameText(file, xml, "a save with no edit differs");
  const snapshot = new Snapshot(graph);
  const marks = survey(graph, document);

  let outcome = "edited and read back";
  for (const round of choices.uses("second save", 30) ? ["edits", "more edits"] : ["edits"]) {
    note(round, randomEdits(choices.branch(round), graph).join("\n"));
    file.value = graph.root;
    const saved = await settle(() => file.save());
    note("saved", `${saved}`);
    if (saved instanceof Error) {
      await checkRefusal(saved, snapshot, marks);
      outcome = "edited graph refused";
      break;
    }
    await assertSameText(file, saved, "a second save differs");
    const read = await settle(() => x.deserialize(models.root, saved, options));
    assertWasRead(graph, read, { ...LEEWAY, heirsOf: (target) => snapshot.heirsOf(target) });
    if (graph.doubts.length > 0) break;
    for (const [object, key] of snapshot.untouched()) {
      const position = file.positionOf(object, key)!;
      const source = position.path.includes("@") ? "" : elementAt(xml, position);
      if (!saved.includes(source)) throw new Finding("an untouched element has changed", source);
    }
    if (!snapshot.isEvident()) outcome = "read back, with copies that were guessed";
    else assertKept(graph, marks, survey(graph, withoutDialect(saved)), true);
  }

  file.value = snapshot.restore();
  await assertSameText(file, xml, "undoing the edits does not restore the input");
  return tracking.track ? `${outcome}, with track` : outcome;
}
