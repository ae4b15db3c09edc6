// Reads the ID and the reference of a model with the option `shared`.

import type { Finder, Link } from "../../identity/link.ts";
import { rememberedIds } from "../../model/identity.ts";
import type { Plan } from "../../plan/plan.ts";
import type { PlanSet } from "../../plan/plan_set.ts";
import { prepareTarget } from "../../plan/prepare.ts";
import type { ReadFrame } from "../../session/read_frame.ts";
import type { ReadSession } from "../../session/read_session.ts";
import { trim } from "../../syntax/characters.ts";
import { quote } from "../../syntax/display.ts";
import { splitName, XSI_URI } from "../../syntax/namespace.ts";
import { siteOf } from "../../syntax/parse/issues.ts";
import type { Tokenizer } from "../../syntax/parse/tokenizer.ts";
import type { Tag } from "../../syntax/print/tag.ts";
import { hasAlias, standInFor } from "./aliases.ts";
import { byPathOf } from "./by_path.ts";

function indexOf(tag: Tag | undefined, { attributes }: Tokenizer): number {
  return tag === undefined ? -1 : attributes.find(tag.namespace, tag.localName);
}

let sharers: WeakMap<readonly Plan[], Plan[]> | undefined;

/** The shared model, of those that the element may have, whose `ref` attribute it has. */
function referredModel(
  { only, family, usual }: PlanSet,
  named: Plan | undefined,
  tokens: Tokenizer,
): Plan | undefined {
  const plan = only ?? (named?.spec.derived.length === 0 ? named : undefined);
  if (plan !== undefined) return indexOf(plan.shared?.ref, tokens) < 0 ? undefined : plan;
  let shared = (sharers ??= new WeakMap()).get(family);
  if (shared === undefined) sharers.set(family, shared = family.filter((plan) => plan.shared));
  if (shared.length === 0) return undefined;
  // A model that is not shared may have a field of that name. Its elements say what they are.
  const typed = tokens.attributes.find(XSI_URI, "type");
  const name = typed >= 0 && splitName(trim(tokens.attributes.values[typed]))[1];
  const base = name && family.find((plan) => plan.name === name) || named;
  return shared.find((plan) =>
    (!base || plan.isA(base)) && indexOf(plan.shared!.ref, tokens) >= 0 &&
    !mapsReference(base ?? usual, plan)
  );
}

/** Whether a base has a field for the attribute with which its subtype is referred to. */
export function mapsReference(base: Plan | undefined, { shared }: Plan): boolean {
  return base?.attributeTable.get(shared!.ref.localName, shared!.ref.namespace) !== undefined;
}

/** Looks among the aliases first, and then by ID. */
export const findAlias: Finder = (registry, { target, id }) => {
  const index = registry.findAlias(target, id);
  return index < 0 ? undefined : index;
};

/** A link, if the element only refers to a shared object. `named` is the model of its name. */
export function sharedLink(
  { tokens, registry }: ReadSession,
  planSet: PlanSet,
  named: Plan | undefined,
): Link | undefined {
  const plan = referredModel(planSet, named, tokens);
  if (plan === undefined) return undefined;
  const index = indexOf(plan.shared!.ref, tokens);
  const text = tokens.attributes.values[index];
  const { prefix = "" } = plan.sharing!;
  const hasPrefix = trim(text).startsWith(prefix);
  const id = prefix && hasPrefix ? trim(text).slice(prefix.length) : text;
  const link = registry.link(named ? prepareTarget(named.spec) : planSet, id, index);
  link.finder = hasPrefix
    ? byPathOf(plan)?.find ?? findAlias
    : () => ["dangling-reference", `it does not begin with ${quote(prefix)}`];
  return link;
}

/** Gives the object whose start tag is at hand its ID. Gives that attribute's index, or -1. */
export function defineShared({ tokens, registry }: ReadSession, frame: ReadFrame): number {
  const { plan } = frame;
  const index = plan.hasIdAsShared || byPathOf(plan) ? -1 : indexOf(plan.shared!.id, tokens);
  if (index >= 0) {
    const id = frame.sharedId = trim(tokens.attributes.values[index]);
    registry.define(frame.index, id, index, plan.id && registry.aliasSpace(plan));
  }
  return index;
}

/** Remembers the ID in the shared attribute, for the object that the frame became. */
export function rememberSharedId({ plan, sharedId }: ReadFrame, object: object): void {
  rememberedIds().set(hasAlias(plan) ? standInFor(object) : object, sharedId!);
}

/**
 * DataContractSerializer and XStream can share strings and lists too. Those must not be read as
 * empty. `carrier` is the attribute that holds the element's value.
 */
export function refuseSharedValue(session: ReadSession, frame: ReadFrame, carrier?: Tag): void {
  const { tokens, issues } = session;
  const index = indexOf(frame.plan.shared!.ref, tokens);
  if (index < 0 || index === indexOf(carrier, tokens)) return;
  const name = quote(tokens.element.name.raw);
  const message = `Cannot read the element ${name} as a reference: only objects can be shared`;
  issues.add("invalid-value", message, siteOf(tokens));
}
