// Judges `extract` and `copy`.

import * as x from "@graft/xml";
import { graphDoubts } from "../../law/graphs/doubts.ts";
import { containersOf, show } from "../../law/graphs/graph.ts";
import { assign, type Data, itemsOf, keysOf, valueOf } from "../../law/graphs/properties.ts";
import { fieldsOf, idFieldOf } from "../../law/models/description.ts";
import { gistOf } from "../../law/refusals.ts";
import {
  assertOnlyLosses,
  assertWhole,
  type Case,
  check,
  excuseFor,
  expectedIn,
  isSame,
  marksIn,
  settle,
} from "./case.ts";
import { holdsObjects, type Successor } from "./rules.ts";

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

export function extract(one: Case): string {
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
export function copy(one: Case): string {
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
