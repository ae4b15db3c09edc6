// Judges `remove` and `replace`.

import type * as x from "@graft/xml";
import { type Node, show } from "../../law/graphs/graph.ts";
import { type Data, itemsOf, keysOf } from "../../law/graphs/properties.ts";
import {
  type Field,
  fieldsOf,
  hasKind,
  isAmong,
  type Reference,
  sharedOf,
} from "../../law/models/description.ts";
import { gistOf } from "../../law/refusals.ts";
import {
  assertOnlyLosses,
  assertWhole,
  type Case,
  check,
  excuseFor,
  expectedIn,
  isSame,
  settle,
} from "./case.ts";
import { holdsObjects, type Rules } from "./rules.ts";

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

export function remove(one: Case): string {
  const { choices, rules, calls, note } = one;
  const asked = choices.shuffled(rules.nodes.slice(1)).slice(0, 1 + choices.below(2));
  const cascade = choices.chance(40);
  note("remove", `${asked.map(({ path }) => path)}, cascade: ${cascade}`);
  const objects = asked.map(({ object }) => object);
  const run = (dryRun: boolean) => calls.remove(objects, { cascade, dryRun });
  return edit(one, "remove", run, rules.remaining(objects, { cascade }));
}

export function replace(one: Case): string {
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
