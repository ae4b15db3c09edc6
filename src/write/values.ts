import { type Choice, fits } from "../model/choice.ts";
import type { WriteContext } from "../model/codec.ts";
import type { Plan } from "../model/plan.ts";
import { prepareTarget } from "../model/prepare.ts";
import type { Slot } from "../model/slot.ts";
import type { ModelRef } from "../model/types.ts";
import { describe, withArticle } from "../syntax/display.ts";
import type { Emitter } from "../syntax/emitter.ts";
import { isStackOverflow, reasonOf, XmlError } from "../syntax/error.ts";
import type { QName } from "../syntax/namespace.ts";
import type { Tag } from "../syntax/tag.ts";
import type { Ledger } from "./ledger.ts";
import { ownId } from "./own_id.ts";

/** The path's step from the element at hand to one of its attributes or children. */
export function stepTo(tag: Tag | undefined): string {
  return tag === undefined ? "" : `${tag.isAttribute ? "@" : ""}${tag.localName}`;
}

/** The model to write a value with, or to refer to it by. */
export function planFor(
  choice: Choice,
  value: unknown,
  emitter: Emitter,
  tag: Tag | undefined,
): Plan {
  const plan = typeof value === "object" && value !== null ? choice.planFor(value) : undefined;
  if (plan !== undefined && (plan.Class !== undefined || !Array.isArray(value))) return plan;
  const key = choice.members[0].constants[0]?.key;
  const found = key && value instanceof Object
    ? ` whose "${key}" is ${describe(Reflect.get(value, key))}`
    : "";
  emitter.fail(
    "wrong-type",
    `Cannot write ${describe(value)}${found}: expected ${withArticle(choice.name)}`,
    stepTo(tag),
  );
}

/** The members of a union that is only referred to may look alike but for their ID fields. */
function planWithOwnId({ family }: Choice, object: object): Plan | undefined {
  return family.find((plan) => fits(plan, object) && plan.id?.valueIn(object) !== undefined);
}

/** Turns values into text, and notes the references among them. */
export class ValueWriter implements WriteContext {
  readonly #emitter: Emitter;
  readonly #ledger: Ledger;
  /** The attribute that is being written. */
  #attribute: Tag | undefined = undefined;

  constructor(emitter: Emitter, ledger: Ledger) {
    this.#emitter = emitter;
    this.#ledger = ledger;
  }

  /** The text for an attribute of the element at hand, or for its content. */
  write(slot: Slot, value: unknown, attribute: Tag | undefined): string {
    if (slot.codec!.isText && typeof value === "string") return value;
    this.#attribute = attribute;
    try {
      return slot.codec!.write(value, this);
    } catch (cause) {
      if (cause instanceof XmlError && slot.isLinked || isStackOverflow(cause)) throw cause;
      const message = `Cannot write ${describe(value)}: ${reasonOf(cause)}`;
      this.#emitter.fail("invalid-value", message, stepTo(attribute), { cause });
    }
  }

  qualifiedName(name: QName): string {
    return this.#emitter.qualifiedName(name);
  }

  reference(model: ModelRef<unknown>, value: unknown): string {
    return this.refer(prepareTarget(model), value, this.#attribute);
  }

  refer(target: Choice, value: unknown, attribute: Tag | undefined): string {
    const emitter: Emitter = this.#emitter;
    const object = value as object;
    let plan = planFor(target, value, emitter, attribute);
    if (plan.base?.Class && !fits(plan, object)) {
      emitter.fail(
        "wrong-type",
        `Cannot refer to ${describe(value)}: expected ${withArticle(target.name)}`,
        stepTo(attribute),
      );
    }
    if (target.scopes.length > 1 && plan.id?.valueIn(object) === undefined) {
      plan = planWithOwnId(target, object) ?? plan;
    }
    return this.#ledger.refer(
      object,
      plan,
      target,
      ownId(object, plan, emitter),
      attribute?.localName,
    );
  }
}
