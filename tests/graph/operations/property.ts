// The operations on random graphs, as functions and as the methods of a loaded file.

import * as x from "@graft/xml";
import type { Choices } from "../../law/choices.ts";
import { graphDoubts } from "../../law/graphs/doubts.ts";
import { assertEqualGraph } from "../../law/graphs/equality.ts";
import { containersOf, type Graph, type Node, show } from "../../law/graphs/graph.ts";
import { assign, type Data, itemsOf, keysOf, valueOf } from "../../law/graphs/properties.ts";
import { randomGraph } from "../../law/graphs/random.ts";
import {
  type Field,
  fieldsOf,
  hasKind,
  idFieldOf,
  isAmong,
  isList,
  type Reference,
  sharedOf,
} from "../../law/models/description.ts";
import { modelDoubts, randomDescription } from "../../law/models/random.ts";
import { declare } from "../../law/models/source.ts";
import { evaluate } from "../../law/models/values.ts";
import { readBack } from "../../law/reading.ts";
import { gistOf } from "../../law/refusals.ts";
import { Finding, type Note } from "../../law/search.ts";
import { CUT, holdsObjects, Rules, type Successor, successorsIn } from "./rules.ts";
import { Snapshot } from "./snapshot.ts";

type Operations = Pick<
  x.LoadedFile<object>,
  "walk" | "referrers" | "remove" | "replace" | "extract"
>;

interface Case {
  readonly choices: Choices;
  readonly note: Note;
  readonly graph: Graph;
  readonly rules: Rules;
  readonly calls: Operations;
  readonly file: x.LoadedFile<object> | undefined;
  readonly before: Snapshot;
}

function check(holds: unknown, what: string, detail: unknown = ""): void {
  if (!holds) throw new Finding(what, typeof detail === "string" ? detail : show(detail));
}

function settle<T>(call: () => T): T | x.XmlError {
  try {
    return call();
  } catch (error) {
    if (error instanceof x.XmlError) return error;
    throw error;
  }
}

function isSame(a: unknown, b: unknown): boolean {
  return Array.isArray(a) && Array.isArray(b)
    ? a.length === b.length && a.every((item, i) => isSame(item, b[i]))
    : a === b;
}

/** The items that a field is to have, with what stands in for a single one that is cut. */
function expectedIn(graph: Graph, object: Data, field: Field, next: Successor) {
  const { items, keys } = successorsIn(graph, object, field, next);
  if (items[0] !== CUT) return { items, keys };
  const isUnset = field.isOptional && !field.fallback ||
    graph.modelOf(object)!.style === "hooked" ||
    field.content!.is === "ref" && field.content!.none !== undefined;
  return { items: isUnset ? [] : field.isNullable ? [null] : [evaluate(field.fallback!)], keys };
}

/** Parents and inverses are right, and the graph is written and read back with no link lost. */
function assertWhole({ file, note }: Case, graph: Graph): string {
  assertEqualGraph(graph, graph.root, { isInMemory: true, mayHaveOrigins: true });
  const xml = settle(() => file ? file.save() : x.serialize(graph.models.root, graph.root));
  note("written", `${xml}`);
  if (xml instanceof Error) throw new Finding(`not written: ${gistOf(xml)}`);
  readBack(graph, xml, { isReordered: !!file, ignoresRest: !!file });
  return xml;
}

/** The elements of `mixed()` and `innerXml()`, in which a mark would be a part of the value. */
const UNTYPED = /^(i|b|p:b)$/;

function marksIn(xml: string): (string | undefined)[] {
  return x.findAll(x.parseTree(xml), ({ name }) => !UNTYPED.test(name.raw)).map(({ attributes }) =>
    attributes.mark
  );
}

/** Each element is one of the input's, in its order. Only a shared object or a nil makes a new one. */
function assertOnlyLosses({ file, graph }: Case, xml: string): void {
  if (!file || /shared|nullable|none:/.test(graph.models.source)) return;
  const marks = marksIn(xml).map(Number);
  check(marks.every((mark, i) => mark > (marks[i - 1] ?? -1)), "an element is new or has moved");
}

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

/** The refusals for which the rules alone give no reason. */
function excuseFor({ code, message }: x.XmlIssue, { graph, file }: Case): string | undefined {
  const { source } = graph.models;
  if (/in place of this reference/.test(message) && file && /shared/.test(source)) {
    return "refused for a reference's unknown content";
  }
  // The value of an untyped `<i n="1"/>` may happen to be an ID.
  if (/still mentions it/.test(message) && file && /mixed\(\)|innerXml/.test(source)) {
    return "refused for a mention";
  }
  const needs = code === "cycle"
    ? /readXml[^]*create:|create:[^]*readXml/
    : code === "ambiguous-reference"
    ? /oneOf/
    : /no ID/.test(message)
    ? /extends|oneOf/
    : /idScope/;
  const isOutOfReach = /^Cannot have/.test(message) && needs.test(source);
  return isOutOfReach ? "refused as out of a link's reach" : undefined;
}

/** Runs `remove` or `replace`, first as a dry run, and judges it by what the rules say. */
function edit(
  one: Case,
  name: string,
  run: (dryRun: boolean) => x.RemoveResult,
  expected: ReturnType<Rules["remaining"]>,
): string {
  const { graph, rules, before, file } = one;
  const wanted = expected && rules.nodes.filter(({ object }) => expected.live.has(object))
    .flatMap(({ object, model }) =>
      fieldsOf(model).filter(holdsObjects).map((field) => ({
        object,
        field,
        had: itemsOf(object, field),
        ...expectedIn(graph, object, field, expected.next),
      }))
    );
  const changed = wanted?.filter(({ had, items }) => !isSame(had, items)) ?? [];
  const saved = file?.save();
  const dry = settle(() => run(true));
  before.assertUnchanged("a dry run");
  check(file?.save() === saved, "a dry run changed the save");
  const result = settle(() => run(false));
  one.note(
    name,
    result instanceof Error ? `${result}` : show(result.unlinked.map(({ path }) => path)),
  );
  const [told, done] = [dry, result].map((outcome) =>
    outcome instanceof Error
      ? outcome.message
      : [outcome.removed, outcome.unlinked.map(Object.values)]
  );
  check(isSame(told, done), "the dry run told something else", told);
  if (result instanceof Error) {
    before.assertUnchanged("a refusal");
    check(file?.save() === saved, "a refusal changed the save");
    const mayNeedChange = ({ object, model }: Node) =>
      hasKind(model, "parent", "inverse") || changed.some((one) => one.object === object);
    const isFrozen = /it is frozen/.test(result.message) &&
      rules.nodes.some((node) => Object.isFrozen(node.object) && mayNeedChange(node));
    const excuse = !expected
      ? `${name} refused`
      : isFrozen
      ? "refused as frozen"
      : excuseFor(result.issues[0], one);
    check(excuse, `refused with no reason: ${gistOf(result)}`);
    return excuse!;
  }
  check(expected, `${name} was not refused`);
  const gone = rules.nodes.map(({ object }) => object).filter((object) =>
    !expected!.live.has(object)
  );
  check(isSame(result.removed, gone), "other objects were removed", result.removed);
  for (const { object, field, items, keys } of wanted!) {
    const isRight = isSame(itemsOf(object, field), items) && isSame(keysOf(object, field), keys);
    check(isRight, "a field holds something else", `${field.key}: ${show(object[field.key])}`);
  }
  for (const { object, field } of changed.filter(({ field }) => field.content!.is === "ref")) {
    const isTold = result.unlinked.some(({ from, key }) => from === object && key === field.key);
    check(isTold, "a cut link is not among those unlinked", field.key);
  }
  before.assertUnchanged(name, (object, key) => {
    const model = graph.modelOf(object);
    const kind = model && fieldsOf(model).find((field) => field.key === key)?.kind;
    return kind === "parent" || kind === "inverse" || kind === "rest" && name === "replace" ||
      changed.some((one) => one.object === object && one.field.key === key);
  });
  assertOnlyLosses(one, assertWhole(one, graph));
  return name + (result.unlinked.length > 0 ? " with links" : "");
}

function remove(one: Case): string {
  const { choices, rules, calls, note } = one;
  const asked = choices.shuffled(rules.nodes.slice(1)).slice(0, 1 + choices.below(2));
  const cascade = choices.chance(40);
  note("remove", `${asked.map(({ path }) => path)}, cascade: ${cascade}`);
  const objects = asked.map(({ object }) => object);
  const run = (dryRun: boolean) => calls.remove(objects, { cascade, dryRun });
  return edit(one, "remove", run, rules.remaining(objects, { cascade }));
}

function replace(one: Case): string {
  const { choices, rules, calls, note } = one;
  const linked = rules.nodes.slice(1).filter(({ object }) => rules.referrers(object).length > 0);
  const old = choices.pick(linked) ?? rules.nodes[1];
  const others = rules.nodes.filter((node) => node !== old);
  const kept =
    choices.chance(90) && choices.pick(others.filter(({ model }) => model === old.model)) ||
    choices.pick(others);
  const cascade = choices.chance(40);
  note("replace", `${old.path} with ${kept.path}, cascade: ${cascade}`);
  const home = old.place!;
  const losesHome = itemsOf(home.container.object, home.field).includes(kept.object);
  const redirect = (object: Data, _: Data, { content }: Field) =>
    object === old.object && (content!.is === "ref" || sharedOf(old.model))
      ? kept.object
      : undefined;
  // Only the first of its places in that list is lost, which the rules have no way to say.
  if (losesHome && sharedOf(old.model)) return "not judged";
  let expected = rules.remaining([old.object], { cascade, redirect });
  const isUnsuited = (node: Node) =>
    expected!.live.has(node.object) &&
    fieldsOf(node.model).filter(holdsObjects).some((field) =>
      itemsOf(node.object, field).flat().some((item) =>
        redirect(item as Data, node.object, field)
      ) &&
      (!isAmong(kept.model, (field.content as Reference).members) ||
        field.content!.is === "object" && !sharedOf(kept.model))
    );
  if (expected && (!expected.live.has(kept.object) || rules.nodes.some(isUnsuited))) {
    expected = undefined;
  }
  const run = (dryRun: boolean) => calls.replace(old.object, kept.object, { cascade, dryRun });
  return edit(one, "replace", run, expected);
}

/** Walks an original and its copy side by side, and adopts the copies. Gives each original's. */
function assertCopy(
  { graph, before }: Case,
  original: Data,
  copy: Data,
  next: Successor,
  keepsIds: boolean,
  isInside = (_: Data) => true,
): Map<Data, Data> {
  const copies = new Map([[original, copy]]);
  for (const [from, to] of copies) {
    const isNew = !before.parts.has(to) &&
      Object.getPrototypeOf(to) === Object.getPrototypeOf(from);
    check(
      isNew && Object.isFrozen(to) === Object.isFrozen(from),
      "a copy is not a new object of its class",
      to,
    );
    graph.adopt(to, graph.modelOf(from)!);
    for (const field of fieldsOf(graph.modelOf(from)!).filter(holdsObjects)) {
      if (field.content!.is !== "object") continue;
      (expectedIn(graph, from, field, next).items as Data[]).forEach((item, i) => {
        if (graph.modelOf(item) && isInside(item) && !copies.has(item)) {
          copies.set(item, itemsOf(to, field)[i] as Data);
        }
      });
    }
  }
  const copyOf = (item: unknown): unknown =>
    Array.isArray(item) ? item.map(copyOf) : copies.get(item as Data) ?? item;
  for (const [from, to] of copies) {
    const model = graph.modelOf(from)!;
    for (const field of fieldsOf(model)) {
      if (field.kind === "parent" || field.kind === "inverse") continue;
      const [was, is] = [valueOf(from, field), valueOf(to, field)];
      if (holdsObjects(field)) {
        const { items, keys } = expectedIn(graph, from, field, next);
        check(
          isSame(itemsOf(to, field), copyOf(items)) && isSame(keysOf(to, field), keys),
          "a copy holds other objects",
          field.key,
        );
      } else if (field === idFieldOf(model) && !keepsIds) {
        check(!is && is !== 0, "a copy has an ID", is);
      } else check(show(was) === show(is), "a copy has another value", [was, is]);
      const isApart = [is, ...itemsOf(to, field)].every((part) =>
        graph.modelOf(part) || !before.parts.has(part as object) || "localName" in (part as object)
      );
      check(isApart, "a copy shares a value with its original", field.key);
    }
  }
  return copies;
}

function extract(one: Case): string {
  const { choices, rules, calls, note, graph, before, file } = one;
  const chosen = choices.shuffled(rules.nodes).slice(0, 1 + choices.below(2));
  const stops = rules.nodes.filter(() => choices.chance(25));
  const cascade = choices.chance(40);
  note(
    "extract",
    `${chosen.map(({ path }) => path)}, not to ${
      stops.map(({ path }) => path)
    }, cascade: ${cascade}`,
  );
  const follow = (target: object) => !stops.some(({ object }) => object === target);
  const objects = chosen.map(({ object }) => object);
  const { leftOut, needed } = rules.extraction(objects, follow);
  const expected = rules.remaining(leftOut, { cascade, needed });
  const root = settle(() => calls.extract(objects, { follow, cascade }) as Data);
  before.assertUnchanged("extract");
  if (root instanceof Error) {
    const excuse = expected ? excuseFor(root.issues[0], one) : "extract refused";
    check(
      excuse,
      `refused with no reason: ${gistOf(root)}`,
      `${root}`,
    );
    return excuse!;
  }
  check(expected, "extract was not refused");
  assertCopy(one, graph.root, root, expected!.next, true);
  const whole = !file && x.serialize(graph.models.root, graph.root);
  if (file) file.value = root;
  graph.root = root;
  const xml = assertWhole(one, graph);
  assertOnlyLosses(one, xml);
  if (leftOut.length > 0) return "extract";
  check(file || xml === whole, "an extract of all is written otherwise");
  return "extract of all";
}

/** The copy joins its original's list, where the model lets it. */
function copy(one: Case): string {
  const { choices, rules, graph, file, note, before } = one;
  const node = choices.pick(rules.nodes.filter(({ place }) => place?.field.kind === "elements")) ??
    rules.nodes[1];
  const { object, model, place, path } = node;
  note("copy", path);
  const wasMarked = file && !marksIn(file.save()).includes(undefined);
  const made = file
    ? file.copy(object)
    : x.copy(graph.models.declared[model.label], object) as Data;
  before.assertUnchanged("copy");
  // A file knows which shared objects stand in full outside.
  const inside = rules.nodes.filter((other) =>
    other === node || containersOf(other).includes(node)
  );
  const isInside = (one: Data) => !file || inside.some(({ object }) => object === one);
  const copies = assertCopy(one, object, made, (same) => same, false, isInside);
  const { container, field } = place!;
  if (field.kind !== "elements" || rules.nodes.some(({ object }) => Object.isFrozen(object))) {
    return "copy";
  }
  assign(container.object, field, [...itemsOf(container.object, field), made]);
  // A hook that writes its own ID gets none from Graft.
  const needsId = [...copies.keys()].some((one) =>
    graph.modelOf(one)!.style === "hooked" && idFieldOf(graph.modelOf(one)!)?.isTelling
  );
  // The attribute of an untyped `<i n="0"/>` is taken for an ID if the model's IDs have that name.
  const { source } = graph.models;
  const repeatsId = file && /"n", x.id\(/.test(source) && /mixed\(\)|innerXml/.test(source);
  if (needsId || repeatsId || graphDoubts(graph).length > 0) return "copy";
  x.relink(graph.models.root, graph.root);
  const xml = assertWhole(one, graph);
  const isPlain = wasMarked && !/shared/.test(graph.models.source);
  check(!isPlain || !marksIn(xml).includes(undefined), "a copy has lost its unknown content");
  return "copy added";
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
