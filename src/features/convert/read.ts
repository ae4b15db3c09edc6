// Turns a field's value into its property, once the links that the conversion may look at are set.

import { Link, withTargets } from "../../identity/link.ts";
import { setLink } from "../../identity/set_link.ts";
import type { PlanSet } from "../../plan/plan_set.ts";
import { PARENT, type Slot } from "../../plan/slot.ts";
import type { ReadFrame } from "../../session/read_frame.ts";
import type { ReadSession } from "../../session/read_session.ts";
import { reasonOf } from "../../syntax/error.ts";
import { type Site, siteOf } from "../../syntax/parse/issues.ts";

let linkedFamilies: WeakMap<object, boolean> | undefined;
/** For each document whose link pass has had a conversion fail, the index of that one's object. */
let failures: WeakMap<ReadSession, number> | undefined;

/** Whether these objects, or any inside them, can have properties that the link pass sets. */
export function mayHoldLinks({ family }: PlanSet): boolean {
  let result = (linkedFamilies ??= new WeakMap()).get(family);
  if (result !== undefined) return result;
  const plans = new Set(family);
  result = false;
  for (const { isHooked, shared, slots } of plans) {
    result ||= isHooked || !!shared;
    for (const { kind, planSet, isLinked } of slots) {
      result ||= isLinked || kind === PARENT && planSet!.family.some(({ create }) => create);
      if (kind < PARENT) planSet?.family.forEach((plan) => plans.add(plan));
    }
  }
  linkedFamilies.set(family, result);
  return result;
}

function convert({ issues }: ReadSession, slot: Slot, value: unknown, site: Site): unknown {
  try {
    return value === undefined ? value : slot.conversion!.read(value);
  } catch (cause) {
    issues.add("invalid-value", `Cannot convert "${slot.key}": ${reasonOf(cause)}`, site, {
      cause,
    });
  }
}

/** Sets the property of the object at this index. Unsetting it clears what an initializer left. */
function set(session: ReadSession, index: number, { key }: Slot, value: unknown, site: Site): void {
  const object = session.registry.objectAt(index);
  try {
    if (value !== undefined || object[key] !== undefined) setLink(object, key, value);
  } catch (cause) {
    session.issues.add("hook", `Cannot set "${key}": ${reasonOf(cause)}`, site, { cause });
  }
}

/** Gives the property, or what is to stand in for it until the link pass. */
export function readConverted(
  session: ReadSession,
  { plan, index, issuesBefore, hasSharedLinks }: ReadFrame,
  slot: Slot,
  value: unknown,
): unknown {
  const { issues, linker, registry } = session;
  if (issues.count > issuesBefore) return undefined;
  const site = siteOf(session.tokens);
  // A record of lists of references has them three arrays deep.
  const links = slot.isLinked || hasSharedLinks
    ? [value].flat(3).filter((item) => item instanceof Link)
    : [];
  for (const link of links) linker.deferCall(link, () => {});
  const whole = (targetOf?: (link: Link) => unknown): unknown =>
    links.length > 0 ? withTargets(value, targetOf) : value;
  const exists = (link: Link): boolean =>
    linker.find(link) >= 0 && registry.isMade(linker.find(link));
  // `create` cannot wait, so it is given what exists by now.
  const mustWait = plan.create
    ? links.some((link) => slot.isLinked || !exists(link))
    : links.length > 0 || slot.parts.conversion && slot.planSet && mayHoldLinks(slot.planSet);
  if (!mustWait) {
    const ready = whole((link) => registry.objectAt(linker.find(link)));
    const property = convert(session, slot, ready, site);
    if (property === undefined) set(session, index, slot, property, site);
    return property;
  }
  linker.afterReferences(() => {
    // Inner objects have higher indexes, and are converted first. Their fault is not told twice.
    if (failures?.get(session)! > index) return;
    const { count } = issues;
    set(session, index, slot, convert(session, slot, whole(), site), site);
    if (issues.count > count) (failures ??= new WeakMap()).set(session, index);
  });
  try {
    if (plan.create && slot.isLinked && Array.isArray(value)) return slot.conversion!.read([]);
  } catch {
    // The document has no empty list, so a conversion need not take one.
  }
}
