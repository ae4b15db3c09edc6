// Which model an element is read with.

import type { PlanSet } from "../../plan/plan_set.ts";
import type { Plan } from "../../plan/plan.ts";
import type { Slot } from "../../plan/slot.ts";
import { restFeatureOf, type UnionReader } from "../../session/feature.ts";
import { trim } from "../../syntax/characters.ts";
import { splitName, XSI_URI } from "../../syntax/namespace.ts";
import type { Tokenizer } from "../../syntax/parse/tokenizer.ts";
import { mismatchMessage } from "../../plan/messages.ts";
import { siteOf } from "../../syntax/parse/issues.ts";
import type { ReadSession } from "../../session/read_session.ts";

/** The member that has the name of the element at hand. */
export function memberNamed({ members }: PlanSet, { element }: Tokenizer): Plan | undefined {
  for (const plan of members) {
    if (plan.tag.localName === element.name.local && plan.tag.namespace === element.uri) {
      return plan;
    }
  }
}

export function refuseElement(planSet: PlanSet, tokens: Tokenizer): never {
  const { name, uri, offset } = tokens.element;
  const found = { localName: name.local, namespace: uri };
  const message = mismatchMessage(tokens.depth === 1 ? "root" : "element", found, planSet.members);
  if (tokens.isHtml && tokens.depth === 1) tokens.failAt("malformed", message, offset);
  tokens.failAt("unexpected-element", message, offset);
}

/** The index of the `xsi:type` that picks the element's model, or -1. Any other is plain data. */
function typeAttribute(
  planSet: PlanSet,
  named: Plan | undefined,
  tokens: Tokenizer,
): number {
  if (!tokens.hasNamespaces || planSet.only !== undefined) return -1;
  return named?.spec.derived.length === 0 ? -1 : tokens.attributes.find(XSI_URI, "type");
}

/** The model itself, or else the member of its name that the element's attribute picks. */
function namesakeOf(
  session: ReadSession,
  planSet: PlanSet,
  plan: Plan,
  isNeeded: boolean,
): Plan | undefined {
  if (!planSet.namesakes?.has(plan)) return plan;
  return (planSet.spec.feature as UnionReader).pick(session, planSet, plan, isNeeded);
}

/** Applies `xsi:type` to the model that the name gave, if it gave one. */
function pickPlan(
  session: ReadSession,
  planSet: PlanSet,
  named: Plan | undefined,
  attribute: number,
  isNeeded: boolean,
): Plan | undefined {
  const usual = named ?? planSet.usual;
  if (attribute < 0 && usual !== undefined && !usual.isAbstract) return usual;
  const { tokens, issues } = session;
  const allowed = planSet.family.filter((plan) => !plan.isAbstract && (!named || plan.isA(named)));
  let message = `Cannot tell the element's type: it needs an xsi:type`;
  if (attribute >= 0) {
    const [prefix, localName] = splitName(trim(tokens.attributes.values[attribute]));
    const namespace = tokens.bindings.lookup(prefix);
    const plan = allowed.find(({ tag }) =>
      tag.localName === localName && tag.namespace === namespace
    );
    if (plan !== undefined) return named ? plan : namesakeOf(session, planSet, plan, isNeeded);
    if (namespace === undefined) message += " whose prefix is declared";
    else if (allowed.length > 0) {
      message = mismatchMessage("type", { localName, namespace }, allowed);
    }
  } else if (allowed.length > 0) message += `, such as ${allowed[0].name}`;
  if (usual?.rest && restFeatureOf(usual.rest).keepsType?.(planSet, tokens)) return usual;
  issues[isNeeded ? "addFatal" : "add"]("unknown-type", message, siteOf(tokens, attribute));
}

/** An element's model, and the index of the `xsi:type` that picked it, or -1. */
interface Picked {
  readonly plan: Plan | undefined;
  readonly typed: number;
}

/**
 * `named` is the model that the element's name picked, if its field has no name. `isNeeded` says
 * that reading cannot go on without the object. Where no model fits, an issue has been noted.
 */
export function planToRead(
  session: ReadSession,
  planSet: PlanSet,
  named: Plan | undefined,
  slot: Slot | undefined,
  isNeeded: boolean,
): Picked | undefined {
  const { only } = planSet;
  if (only !== undefined && !only.isAbstract) return { plan: only, typed: -1 };
  if (planSet.namesakes !== undefined && (named || planSet.hasOneName)) {
    named = namesakeOf(session, planSet, named ?? planSet.members[0], isNeeded);
    if (named === undefined) return undefined;
  }
  const usual = named ?? planSet.usual;
  const typed = typeAttribute(planSet, named, session.tokens);
  if (!(slot || usual) && typed < 0) refuseElement(planSet, session.tokens);
  const plan = pickPlan(session, planSet, named, typed, isNeeded);
  // An xsi:type that changes nothing is not written by the model, so `rest` keeps it.
  return { plan, typed: plan === usual ? -1 : typed };
}
