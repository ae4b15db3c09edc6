// The law for `load`: over random models, layouts and edits, the saved file reads as the edited
// graph, what was not edited keeps its bytes, and undoing the edits gives the input back.

import * as x from "@graft/xml";
import type { Choices } from "../law/choices.ts";
import { randomDialect } from "../law/documents/dialects.ts";
import { assertKept, type Survey, survey } from "../law/documents/kept.ts";
import { randomDocument } from "../law/documents/random.ts";
import { randomEdits } from "../law/graphs/edits.ts";
import { type Graph, show } from "../law/graphs/graph.ts";
import { type Data, targetsOf } from "../law/graphs/properties.ts";
import { randomGraph } from "../law/graphs/random.ts";
import { fieldsOf, sharedOf } from "../law/models/description.ts";
import { modelDoubts, randomDescription } from "../law/models/random.ts";
import { declare } from "../law/models/source.ts";
import { assertWasRead } from "../law/reading.ts";
import { assertFairRefusal, gistOf, settle } from "../law/refusals.ts";
import { Finding, type Note } from "../law/search.ts";
import { Snapshot } from "./snapshot.ts";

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

/** Whether a link's target has been replaced by a copy, while another object has taken its ID. */
function hasContestedLink(graph: Graph): boolean {
  const nodes = graph.nodes();
  const isCopy = (object: Data, of: unknown) =>
    graph.originOf(object) === graph.originOf(of as Data);
  return nodes.some((from) =>
    fieldsOf(from.model).flatMap((field) => targetsOf(from.object, field)).some((target) => {
      const holder = graph.nodeFor(target, nodes, from);
      return holder && !isCopy(holder.object, target) &&
        nodes.some(({ object }) => isCopy(object, target));
    })
  );
}

/** Saves the edited graph. Gives the text, unless it is refused for a reason. */
async function save(file: x.LoadedFile<object>, graph: Graph, options: x.LoadOptions, note: Note) {
  file.value = graph.root;
  const saved = await settle(() => file.save());
  note("saved", `${saved}`);
  if (saved instanceof Error) {
    if (/^Cannot write a path to/.test(saved.message) && hasNamesakes(graph)) return;
    if (/before its shared object/.test(saved.message) && needsSharedAtOnce(graph)) return;
    assertFairRefusal(saved, graph);
    if (await settle(() => x.serialize(graph.models.root, graph.root)) instanceof Error) return;
    throw new Finding(`only save refuses: ${gistOf(saved)}`, `${saved}`);
  }
  await assertSameText(file, saved, "a second save differs");
  const read = await settle(() => x.deserialize(graph.models.root, saved, options));
  try {
    assertWasRead(graph, read, { isReordered: true, ignoresRest: true });
  } catch (error) {
    // An equal newcomer in a deleted object's place is a copy, to `load`, and takes over its links.
    const refusal = await settle(() => x.serialize(graph.models.root, graph.root));
    const isHeir = refusal instanceof x.XmlError && refusal.code === "dangling-reference";
    // A known copy keeps its original's links, where `serialize` could go only by the ID.
    if (
      !isHeir && !hasContestedLink(graph) ||
      !(error instanceof Finding && error.kind.endsWith("of ref"))
    ) throw error;
  }
  return saved;
}

function checkKept(graph: Graph, before: Survey, saved: string): void {
  try {
    assertKept(graph, before, survey(graph, saved), true);
  } catch (error) {
    // `rest()` has unknown elements follow their neighbours. Here they stay where they are.
    // A comment goes along with its element, also out of a wrapper.
    const isMoved = error instanceof Finding &&
      /left its neighbour|comment of a wrapper went/.test(error.kind);
    // References to one shared object are alike, and its comment follows its full form.
    const isReference = error instanceof Finding && /of a value|comment of/.test(error.kind) &&
      graph.models.models.some(sharedOf);
    if (!isMoved && !isReference) throw error;
  }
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
  note(`loaded with ${show(options)}`, xml);

  const file = x.load(models.root, xml, options);
  const graph = assertWasRead(fresh, file.value, { isReordered: true, ignoresRest: true });
  await assertSameText(file, xml, "a save with no edit differs");
  const snapshot = new Snapshot(graph);
  const marks = survey(graph, document);

  let outcome = "edited and read back";
  for (const round of choices.uses("second save", 30) ? ["edits", "more edits"] : ["edits"]) {
    note(round, randomEdits(choices.branch(round), graph).join("\n"));
    const saved = await save(file, graph, options, note);
    if (saved === undefined) outcome = "edited graph refused";
    if (saved === undefined || graph.doubts.length > 0) break;
    for (const [object, key] of snapshot.untouched()) {
      const position = file.positionOf(object, key)!;
      const source = position.path.includes("@") ? "" : elementAt(xml, position);
      if (!saved.includes(source)) throw new Finding("an untouched element has changed", source);
    }
    if (xml === document && snapshot.isEvident()) checkKept(graph, marks, saved);
  }

  file.value = snapshot.restore();
  await assertSameText(file, xml, "undoing the edits does not restore the input");
  return outcome;
}
