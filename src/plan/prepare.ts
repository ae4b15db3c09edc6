// A model's first use: resolves all that it reaches, and checks what only the whole can show.

import { type Declaration, declarationsOf, XSI_URI } from "../syntax/namespace.ts";
import type { Tag } from "../syntax/print/tag.ts";
import { lookAlike, type PlanSet, planSetOf, type UnionFeature } from "./plan_set.ts";
import { specOf, unregistered } from "../model/model.ts";
import { type Plan, planOf } from "./plan.ts";
import { resolve } from "./resolve.ts";
import { INVERSE, PARENT, type PlanFeature } from "./slot.ts";
import type { ModelRef } from "../model/types.ts";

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

function chainLength<T>(
  first: T | null | undefined,
  next: (link: T) => T | null | undefined,
): number {
  let length = 0;
  for (let link = first; link; link = next(link)) length++;
  return length;
}

/** Finds the set's family, and resolves its plans. */
function gather(planSet: PlanSet): void {
  const found = new Set(planSet.members);
  for (const plan of found) {
    if (plan.base) resolve(plan.base);
    resolve(plan);
    for (const spec of plan.spec.derived) found.add(planOf(spec));
  }
  const rank = (plan: Plan): number =>
    chainLength(plan.Class?.prototype, Object.getPrototypeOf) * 1e6 +
    chainLength(plan, ({ base }) => base) * 1e3 + plan.constants.length;
  const family = planSet.family = [...found].sort((a, b) => rank(b) - rank(a));
  planSet.only = found.size === 1 ? planSet.members[0] : undefined;
  for (const plan of family) {
    if (plan.base && lookAlike(plan, plan.base)) plan.hasLookAlike = plan.base.hasLookAlike = true;
  }
  planSet.scopes = [...new Set([...found].map(({ scope }) => scope))];
  planSet.idCodecs = planSet.scopes.map((scope) =>
    family.find((plan) => plan.scope === scope && plan.id)?.id?.codec
  );
}

/** A reference has only its attribute to show which model it is for, and so how to read it. */
function checkSharing({ family }: PlanSet): void {
  const byName = new Map<string, Plan>();
  for (const plan of family) {
    if (!plan.shared) continue;
    const { localName, namespace } = plan.shared.ref;
    const other = byName.get(`${localName} ${namespace}`) ?? plan;
    byName.set(`${localName} ${namespace}`, plan);
    const [a, b] = [other.sharing!, plan.sharing!];
    if ((a.prefix ?? "") === (b.prefix ?? "") && a.byPath === b.byPath) continue;
    throw new TypeError(
      `Cannot tell a reference to ${other.name} from one to ${plan.name}: give both the same option shared`,
    );
  }
}

function checkLinks(plan: Plan): void {
  for (const { key, kind, codec, planSet, parts } of plan.slots) {
    if (!codec?.target && kind !== PARENT && kind !== INVERSE) continue;
    plan.checking(key, () => {
      const target = prepareTarget(planSet?.spec ?? codec!.target!);
      const isById = codec && !(codec.parts.inner ?? codec).parts.link?.byPath;
      if (isById && !target.family.some(({ hasIds }) => hasIds)) {
        throw new TypeError(`${target.name} has no id() field to refer to`);
      }
      for (const name of kind === INVERSE ? [parts.key!].flat() : []) {
        if (!target.family.some((source) => source.isHooked || source.fields.has(name))) {
          throw new TypeError(`${target.name} has no field "${name}"`);
        }
      }
    });
  }
}

/** Walks all that a root can contain, and notes the namespaces on the way. */
function survey(root: PlanSet): void {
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
  const usePlanSet = (planSet: PlanSet, isNamed: boolean): void => {
    prepareTarget(planSet.spec);
    if (!planSets.has(planSet)) {
      (planSet.spec.feature as UnionFeature)?.distinguish(planSet);
      checkSharing(planSet);
    }
    planSets.add(planSet);
    for (const plan of isNamed ? [] : planSet.members) use(plan.tag);
    const typed = planSet.family.filter((plan) =>
      isNamed && !planSet.hasOneName ? plan !== planSet.usual : !planSet.members.includes(plan)
    );
    for (const plan of typed) use(plan.tag);
    if (typed.length > 0) add("xsi", XSI_URI);
    for (const plan of planSet.family) plans.add(plan);
  };
  const planSets = new Set<PlanSet>();
  const plans = new Set<Plan>();
  usePlanSet(root, false);
  for (const plan of plans) {
    for (let own: Plan | undefined = plan; own; own = own.base) {
      for (const [prefix, uri] of declarationsOf(own.spec.options.namespaces)) add(prefix, uri);
    }
    if (plan.isHooked) use(plan.tag);
    use(plan.shared?.id);
    use(plan.shared?.ref);
    for (const slot of plan.slots) {
      const { key, kind, tag, carrier, isNullable, planSet } = slot;
      use(tag);
      use(carrier);
      use(slot.keyAttribute);
      if (isNullable) add("xsi", XSI_URI);
      plan.checking(key, () => {
        if (planSet && kind < PARENT) usePlanSet(planSet, tag !== undefined);
        (slot.feature as PlanFeature | undefined)?.check?.(plan, slot);
      });
    }
    checkLinks(plan);
  }

  const rootUri = root.members[0].tag.namespace;
  const local = new Set([...plans].flatMap(({ bindings = [] }) => bindings.map(([, uri]) => uri)));
  const all = [...found.values()].filter(([, uri]) => uri === rootUri || !local.has(uri));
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
  root.contained = [...plans];
  root.hasIds = root.contained.some(({ hasIds }) => hasIds);
}

/** The model, ready for reading and writing. Throws a `TypeError` if it has a mistake. */
export function prepare(model: ModelRef<unknown>): PlanSet {
  if (unregistered.length > 0) registerSubtypes();
  const planSet = planSetOf(specOf(model));
  if (planSet.preparedAt !== generation) {
    survey(planSet);
    planSet.preparedAt = generation;
  }
  return planSet;
}

/** The target of a reference. It is only looked up, so its members need not be told apart. */
export function prepareTarget(model: ModelRef<unknown>): PlanSet {
  const planSet = planSetOf(specOf(model));
  if (planSet.gatheredAt !== generation) {
    gather(planSet);
    planSet.gatheredAt = generation;
  }
  return planSet;
}
