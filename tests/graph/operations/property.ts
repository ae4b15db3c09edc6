// The operations on random graphs, as functions and as the methods of a loaded file.

import * as x from "@graft/xml";
import type { Choices } from "../../law/choices.ts";
import { graphDoubts } from "../../law/graphs/doubts.ts";
import { assertEqualGraph } from "../../law/graphs/equality.ts";
import type { Node } from "../../law/graphs/graph.ts";
import { keysOf } from "../../law/graphs/properties.ts";
import { randomGraph } from "../../law/graphs/random.ts";
import { isList } from "../../law/models/description.ts";
import { modelDoubts, randomDescription } from "../../law/models/random.ts";
import { declare } from "../../law/models/source.ts";
import type { Note } from "../../law/search.ts";
import { type Case, check, isSame, type Operations, UNTYPED } from "./case.ts";
import { copy, extract } from "./copies.ts";
import { remove, replace } from "./edits.ts";
import { Rules } from "./rules.ts";
import { Snapshot } from "./snapshot.ts";

function pointerOf({ place }: Node): string {
  if (!place) return "";
  const { container, field, index } = place;
  const step = field.kind === "record" ? keysOf(container.object, field)[index] : index;
  return `${pointerOf(container)}/${field.key}${isList(field) ? `/${step}` : ""}`;
}

function look({ calls, rules, graph, before }: Case): string {
  const visits = [...calls.walk()].map((
    { object, model, parent, key, path },
  ) => [object, model, parent, key, path]);
  const expected = rules.nodes.map((node) => [
    node.object,
    graph.models.declared[node.model.label],
    node.place?.container.object,
    node.place?.field.key,
    pointerOf(node),
  ]);
  check(isSame(visits, expected), "walk gives other visits", visits.map((visit) => visit[4]));
  const order = rules.nodes.map(({ object }) => object as object);
  for (const { object, path } of rules.nodes) {
    const [found, wanted] = [calls.referrers(object), rules.referrers(object)]
      .map((all) => all.map(({ from, key }) => `${order.indexOf(from)} ${key}`).sort());
    check(isSame(found, wanted), "referrers gives others", `${path}: ${found} for ${wanted}`);
  }
  before.assertUnchanged("a look");
  return "looked";
}

const OPERATIONS = [remove, remove, replace, replace, extract, copy, look];

export function operations(choices: Choices, note: Note): string {
  const models = declare(randomDescription(choices.branch("models")));
  note("models", models.source);
  if (modelDoubts(models).length > 0) return "doubtful model";
  const built = randomGraph(choices.branch("graph"), models);
  if (graphDoubts(built).length > 0 || built.nodes().length < 2) return "no graph";
  const { root } = models;
  const plain = x.serialize(root, built.root, { declaration: false });
  const way = choices.branch("way").pick(["function", "function", "load", "track"]);
  // Each element gets an attribute that no model names.
  let count = 0;
  const xml = way === "function"
    ? plain
    : plain.replace(/<!\[CDATA\[[^]*?\]\]>|<[^\s!?/>]+/g, (tag) =>
      tag[1] === "!" || UNTYPED.test(tag.slice(1)) ? tag : `${tag} mark="${count++}"`);
  note(way, xml);
  const file = way === "function"
    ? undefined
    : x.load(root, xml, { track: way === "track", newId: () => 1000 + count++ });
  const value = file?.value ?? x.deserialize(root, xml);
  const graph = assertEqualGraph(built, value, { ignoresRest: true, isTracked: way === "track" });
  const calls: Operations = file ?? {
    walk: () => x.walk(root, graph.root),
    referrers: (target) => x.referrers(root, graph.root, target),
    remove: (...given) => x.remove(root, graph.root, ...given),
    replace: (...given) => x.replace(root, graph.root, ...given),
    extract: (...given) => x.extract(root, graph.root, ...given),
  };
  // Each operation meets what those before it have left, and the last gives the outcome.
  for (let round = 0;; round++) {
    const branch = choices.branch(`operation ${round}`);
    const [rules, before] = [new Rules(graph), new Snapshot(graph.root)];
    const operation = branch.pick(OPERATIONS);
    const outcome = operation({ choices: branch, note, graph, rules, calls, file, before });
    if (operation === copy || graph.nodes().length < 3 || !branch.chance(50)) return outcome;
  }
}
