import { fits, planFor } from "../plan/plan_for.ts";
import type { PlanSet } from "../plan/plan_set.ts";
import type { Plan } from "../plan/plan.ts";
import { prepareTarget } from "../plan/prepare.ts";
import type { Slot } from "../plan/slot.ts";
import type { ModelRef } from "../model/types.ts";
import { describe, withArticle } from "../syntax/display.ts";
import type { Emitter } from "../syntax/print/emitter.ts";
import { isStackOverflow, reasonOf, XmlError } from "../syntax/error.ts";
import type { QName } from "../syntax/namespace.ts";
import type { Tag } from "../syntax/print/tag.ts";
import type {
  IdAssigner,
  LinkObserver,
  OtherFile as OtherFileById,
  ReferenceContext,
} from "../identity/id_assigner.ts";
import type { Locator } from "../identity/locator.ts";
import type { IdOptions } from "../identity/options.ts";
import { ownId } from "../identity/own_id.ts";
import type { WriteObserver, WriteSession } from "./write_session.ts";

/** The path's step from the element at hand to one of its attributes or children. */
export function stepTo(tag: Tag | undefined): string {
  return tag === undefined ? "" : `${tag.isAttribute ? "@" : ""}${tag.localName}`;
}

/** The model of an object where only one can stand, and nothing needs a closer look. */
export function onlyPlanFor({ only }: PlanSet, value: unknown): Plan | undefined {
  return typeof value === "object" && value !== null && !Array.isArray(value) &&
      only?.constants.length === 0
    ? only
    : undefined;
}

/** The model to write a value with, or to refer to it by. */
export function requirePlan(
  planSet: PlanSet,
  value: unknown,
  locator: Locator,
  tag: Tag | undefined,
  refuse?: (reason: string) => never,
): Plan {
  const plan = typeof value === "object" && value !== null
    ? planFor(planSet, value, refuse)
    : undefined;
  if (plan !== undefined && (plan.Class !== undefined || !Array.isArray(value))) return plan;
  const key = planSet.members[0].constants[0]?.key;
  const found = key && value instanceof Object
    ? ` whose "${key}" is ${describe(Reflect.get(value, key))}`
    : "";
  locator.fail(
    "wrong-type",
    `Cannot write ${describe(value)}${found}: expected ${withArticle(planSet.name)}`,
    stepTo(tag),
  );
}

/** Lets a feature walk the graph once more, as references by path must before they can be written. */
export interface Surveyor {
  /** What the walks have found, under keys of the features' own. */
  readonly results: Map<unknown, unknown>;
  /** Walks the whole graph in the session that `open` makes, and drops the text. */
  walk(open: (emitter: Emitter, defers?: WriteObserver["defers"]) => WriteSession): void;
}

/** Another of the files of `loadAll`. A path into it needs its surveyor. */
export interface OtherFile extends OtherFileById {
  readonly surveyor?: Surveyor;
}

/** What the codec of a reference brings, in its `link`, for `outside: "omit"`. */
interface Omitting {
  omit(values: ValueWriter, slot: Slot, value: unknown): unknown;
}

/** Turns values into text, and notes the references among them. */
export class ValueWriter implements ReferenceContext {
  readonly emitter: Emitter;
  outside: IdOptions["outside"] = undefined;
  surveyor: Surveyor | undefined = undefined;
  links: LinkObserver | undefined = undefined;
  elsewhere: ((object: object, target: PlanSet) => OtherFile | undefined) | undefined = undefined;
  /** The attribute that is being written. */
  attribute: Tag | undefined = undefined;
  readonly ids: IdAssigner;

  constructor(emitter: Emitter, ids: IdAssigner) {
    this.emitter = emitter;
    this.ids = ids;
  }

  /** The text for an attribute of the element at hand, or for its content. */
  write(slot: Slot, value: unknown, attribute: Tag | undefined): string {
    this.attribute = attribute;
    try {
      return slot.codec!.write(value, this);
    } catch (cause) {
      if (cause instanceof XmlError && slot.isLinked || isStackOverflow(cause)) throw cause;
      const message = `Cannot write ${describe(value)}: ${reasonOf(cause)}`;
      this.emitter.fail("invalid-value", message, stepTo(attribute), { cause });
    }
  }

  /** The value of a slot that holds references, less those that are to be left out. */
  present(slot: Slot, value: unknown): unknown {
    if (this.outside !== "omit") return value;
    const { parts } = slot.codec!;
    return ((parts.inner?.parts ?? parts).link as unknown as Omitting).omit(this, slot, value);
  }

  /** Whether a reference to the object is to be left out. */
  isOutside(target: PlanSet, object: object, at: Tag | undefined): boolean {
    if (this.outside !== "omit") return false;
    object = this.links?.successorOf(object) ?? object;
    if (this.elsewhere?.(object, target)) return false;
    const plan = planOfTarget(target, object, this.emitter, at);
    return !!this.ids.isOutside?.(
      object,
      plan,
      target,
      ownIdOfTarget(target, object, plan, this.emitter),
    );
  }

  qualifiedName(name: QName): string {
    return this.emitter.qualifiedName(name);
  }

  reference(model: ModelRef<unknown>, value: unknown): string {
    return this.refer(prepareTarget(model), value, this.attribute);
  }

  refer(target: PlanSet, value: unknown, attribute: Tag | undefined): string {
    const object = value as object;
    const plan = planOfTarget(target, object, this.emitter, attribute);
    const own = ownIdOfTarget(target, object, plan, this.emitter);
    return this.ids.refer(object, plan, target, own, attribute?.localName);
  }
}

/** The model that a reference's target most likely has. Where it is written decides. */
export function planOfTarget(target: PlanSet, object: object, locator: Locator, at?: Tag): Plan {
  const only = onlyPlanFor(target, object);
  if (only !== undefined && only.base === undefined) return only;
  const plan = requirePlan(target, object, locator, at);
  if (plan.base?.Class && !fits(plan, object)) {
    const message = `Cannot refer to ${describe(object)}: expected ${withArticle(target.name)}`;
    locator.fail("wrong-type", message, stepTo(at));
  }
  if (target.only !== undefined || plan.isHooked || hasOwnId(plan, object)) return plan;
  // The members of a union that is only referred to may look alike but for their ID fields.
  return target.family.find((other) => fits(other, object) && hasOwnId(other, object)) ?? plan;
}

/** The ID that a reference's target holds, if it is of the model that `planOfTarget` gave. */
export function ownIdOfTarget(
  target: PlanSet,
  object: object,
  plan: Plan,
  locator: Locator,
): string | undefined {
  const isGuess = target.only === undefined && !plan.isHooked && !hasOwnId(plan, object);
  return isGuess ? undefined : ownId(object, plan, locator);
}

/** Whether the object holds an ID of the type that the model gives it. */
function hasOwnId({ id }: Plan, object: object): boolean {
  const value = id?.valueIn(object);
  try {
    return value !== undefined && id!.codec!.write(value, undefined!) !== "";
  } catch {
    return false;
  }
}
