// A model's first use: resolves all that it reaches, and checks what only the whole can show.

import { type Declaration, declarationsOf, XSI_URI } from "../syntax/namespace.ts";
import type { Tag } from "../syntax/tag.ts";
import { type Choice, choiceOf, lookAlike } from "./choice.ts";
import { specOf, unregistered } from "./model.ts";
import type { Plan } from "./plan.ts";
import { INVERSE, PARENT } from "./slot.ts";
import type { ModelRef } from "./types.ts";

/** Counts the times that a model gained a subtype, each of which outdates what was prepared. */
let generation = 0;

function registerSubtypes(): void {
  for (const spec of unregistered.splice(0)) {
    try {
      specOf(spec.options.extends).derived.push(spec);
      generation++;
    } catch (error) {
      // A base that is not initialized yet gets another chance. Any other mistake is reported
      // when this model is used, and must not fail the unrelated one that is being used now.
      if (error instanceof ReferenceError) unregistered.push(spec);
    }
  }
}

function checkDistinct({ members }: Choice): void {
  members.forEach((plan, index) => {
    for (const other of members.slice(0, index)) {
      const isTwin = plan.name === other.name && plan.tag.namespace === other.tag.namespace;
      if (isTwin || lookAlike(plan, other) && !plan.isA(other) && !other.isA(plan)) {
        throw new TypeError(
          `Cannot tell ${other.name} from ${plan.name} in oneOf: give each its own ` +
            (isTwin ? "name" : "class or constant() field"),
        );
      }
    }
  });
}

function checkLinks(plan: Plan): void {
  for (const { key, kind, codec, choice, parts } of plan.slots) {
    if (!codec?.target && kind !== PARENT && kind !== INVERSE) continue;
    plan.checking(key, () => {
      const target = prepareTarget(choice?.spec ?? codec!.target!);
      if (codec && !target.family.some(({ hasIds }) => hasIds)) {
        throw new TypeError(`${target.name} has no id() field to refer to`);
      }
      const hasKey = (source: Plan): boolean =>
        source.isHooked || source.slots.some((slot) => slot.key === parts.key);
      if (kind === INVERSE && !target.family.some(hasKey)) {
        throw new TypeError(`${target.name} has no field "${parts.key}"`);
      }
    });
  }
}

/** Walks all that a root can contain, and notes the namespaces on the way. */
function survey(root: Choice): void {
  const found = new Map<string, Declaration>();
  const add = (prefix: string | undefined, uri: string): void => {
    if (uri !== "") found.set(`${prefix} ${uri}`, [prefix, uri]);
  };
  /** Namespaces that cannot do with being the default one. */
  const prefixed = new Set<string>();
  let hasUnqualified = false;
  const use = (tag: Tag | undefined): void => {
    if (tag === undefined) return;
    add(tag.prefix, tag.namespace);
    if (tag.isAttribute) prefixed.add(tag.namespace);
    else hasUnqualified ||= tag.namespace === "";
  };
  const useChoice = (choice: Choice, isNamed: boolean): void => {
    prepareTarget(choice.spec);
    if (!choices.has(choice)) checkDistinct(choice);
    choices.add(choice);
    for (const plan of isNamed ? [] : choice.members) use(plan.tag);
    const typed = choice.family.filter((plan) =>
      isNamed ? plan !== choice.usual : !choice.members.includes(plan)
    );
    for (const plan of typed) use(plan.tag);
    if (typed.length > 0) add("xsi", XSI_URI);
    for (const plan of choice.family) plans.add(plan);
  };
  const choices = new Set<Choice>();
  const plans = new Set<Plan>();
  useChoice(root, false);
  for (const plan of plans) {
    for (let own: Plan | undefined = plan; own; own = own.base) {
      for (const [prefix, uri] of declarationsOf(own.spec.options.namespaces)) add(prefix, uri);
    }
    if (plan.isHooked) use(plan.tag);
    use(plan.shared?.id);
    use(plan.shared?.ref);
    for (const { key, kind, tag, carrier, isNullable, choice } of plan.slots) {
      use(tag);
      use(carrier);
      if (isNullable) add("xsi", XSI_URI);
      if (choice && kind < PARENT) plan.checking(key, () => useChoice(choice, tag !== undefined));
    }
    checkLinks(plan);
  }

  const all = [...found.values()];
  const rootUri = root.members[0].tag.namespace;
  const hasPrefix = new Set(all.filter(([prefix]) => prefix).map(([, uri]) => uri));
  const isDefault = ([prefix, uri]: Declaration): boolean =>
    prefix === "" ||
    prefix === undefined && (uri === rootUri || !hasUnqualified && !prefixed.has(uri));
  const chosen = all.find(([prefix]) => prefix === "") ?? all.find(isDefault);
  const bare = all.filter(([, uri]) =>
    !hasPrefix.has(uri) && (uri !== chosen?.[1] || prefixed.has(uri))
  );
  root.namespaces = [
    ...chosen ? [["", chosen[1]] as const] : [],
    ...all.filter(([prefix]) => prefix),
    ...[...new Set(bare.map(([, uri]) => uri))].map((uri) => [undefined, uri] as const),
  ];
  root.hasIds = [...plans].some(({ hasIds }) => hasIds);
}

/** The model, ready for reading and writing. Throws a `TypeError` if it has a mistake. */
export function prepare(model: ModelRef<unknown>): Choice {
  if (unregistered.length > 0) registerSubtypes();
  const choice = choiceOf(specOf(model));
  if (choice.preparedAt !== generation) {
    survey(choice);
    choice.preparedAt = generation;
  }
  return choice;
}

/** The target of a reference. It is only looked up, so its members need not be told apart. */
export function prepareTarget(model: ModelRef<unknown>): Choice {
  const choice = choiceOf(specOf(model));
  if (choice.gatheredAt !== generation) {
    choice.gather();
    choice.gatheredAt = generation;
  }
  return choice;
}
