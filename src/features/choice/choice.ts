// Fields that exclude or need each other, as in XML Schema's `choice`.

import type { Choice } from "../../model/model.ts";
import type { ChoiceFault, ChoiceRule, Plan } from "../../plan/plan.ts";
import type { Slot } from "../../plan/slot.ts";
import type { WriteSession } from "../../session/write_session.ts";
import { describe } from "../../syntax/display.ts";
import { saysNil } from "../rest/attributes.ts";
import type { Rest } from "../rest/types.ts";

/** Keys that may have a value together, each with whether it then must. */
type Alternative = ReadonlyMap<string, boolean>;

type ValueOf = (slot: Slot) => unknown;

const MOST_SHOWN = 8;

/** `undefined` for a list that cannot be looked into before it is written. */
export function hasValue(slot: Slot, valueOf: ValueOf): boolean | undefined {
  let value: unknown;
  try {
    value = valueOf(slot);
  } catch {
    // A conversion that fails is reported where the field is written.
    return undefined;
  }
  if (value === undefined || value === null) {
    return value === null && slot.isNullable && !slot.isList;
  }
  return !slot.isList || (Array.isArray(value) ? value.length > 0 : undefined);
}

function quoted(keys: readonly string[]): string {
  return keys.map((key) => `"${key}"`).join(" and ");
}

function show(alternative: Alternative): string {
  const keys = [...alternative.keys()];
  const required = keys.filter((key) => alternative.get(key));
  return quoted(required.length > 0 ? required : keys) || "none";
}

class Rule implements Choice, ChoiceRule {
  readonly "~kind" = "choice";
  readonly alternatives: readonly Alternative[];
  readonly #slots = new WeakMap<Plan, Slot[]>();

  constructor(alternatives: readonly Alternative[]) {
    this.alternatives = alternatives;
  }

  slotsIn(plan: Plan): readonly Slot[] {
    let slots = this.#slots.get(plan);
    if (slots === undefined) {
      slots = [...new Set(this.alternatives.flatMap((one) => [...one.keys()]))].map((key) => {
        const slot = plan.slots.find((slot) => slot.key === key);
        if (slot) return slot;
        throw new TypeError(`Cannot use a choice of ${plan.name}: it has no field "${key}"`);
      });
      this.#slots.set(plan, slots);
    }
    return slots;
  }

  fills(key: string, isWhole: boolean): boolean | undefined {
    const all = this.alternatives;
    if (!all.some((one) => one.has(key))) return undefined;
    if (isWhole) return all[0].has(key);
    return all[0].get(key) === true && all.every((one) => [...one.values()].includes(true));
  }

  allows(plan: Plan, object: object, unset: readonly Slot[]): boolean {
    return this.#suits(plan, (slot) => unset.includes(slot) ? undefined : slot.valueIn(object));
  }

  faultIn(plan: Plan, valueOf: ValueOf): ChoiceFault | undefined {
    if (this.#suits(plan, valueOf)) return undefined;
    const present = this.slotsIn(plan).flatMap((slot) => hasValue(slot, valueOf) ? [slot.key] : []);
    const rest = plan.rest && valueOf(plan.rest) as Rest | undefined;
    if (present.length === 0 && rest && saysNil(rest.attributes)) return undefined;
    const shown = this.alternatives.slice(0, MOST_SHOWN).map(show);
    if (this.alternatives.length > MOST_SHOWN) shown.push("another");
    return {
      code: present.length === 0 ? "missing-value" : "invalid-value",
      reason: `it has ${quoted(present) || "no part of its choice"}; expected ${
        shown.join(", or ")
      }`,
      present,
    };
  }

  check(session: WriteSession, plan: Plan, object: object): void {
    const fault = this.faultIn(plan, (slot) => slot.valueIn(object));
    if (fault === undefined) return;
    try {
      session.emitter.fail(fault.code, `Cannot write the ${plan.name}: ${fault.reason}`);
    } catch (error) {
      session.fault(error, undefined, fault.present.join());
    }
  }

  #suits(plan: Plan, valueOf: ValueOf): boolean {
    const present: string[] = [];
    const possible: string[] = [];
    for (const slot of this.slotsIn(plan)) {
      const has = hasValue(slot, valueOf);
      if (has) present.push(slot.key);
      if (has !== false) possible.push(slot.key);
    }
    return this.alternatives.some((one) =>
      present.every((key) => one.has(key)) &&
      [...one].every(([key, isRequired]) => !isRequired || possible.includes(key))
    );
  }
}

/**
 * For a model's option `choices`: fields of which only some may have a value together. Each
 * argument is one way to fill them, as a key or a list of keys. A key that ends in `?` may be left
 * out, and `[]` allows none. Writing refuses any other combination; reading does not check.
 *
 * @example
 * ```ts
 * import { assertThrows } from "@std/assert";
 * import * as x from "@graft/xml";
 *
 * const account = x.model("account", {
 *   iban: x.element("iban", x.string()).optional(),
 *   number: x.element("number", x.string()).optional(),
 *   bank: x.element("bank", x.string()).optional(),
 * }, { choices: [x.choice("iban", ["number", "bank?"])] });
 *
 * x.serialize(account, { number: "7" });
 * assertThrows(() => x.serialize(account, { iban: "NO93", bank: "DNB" }), x.XmlError);
 * ```
 */
export function choice(...alternatives: readonly (string | readonly string[])[]): Choice {
  if (alternatives.length === 0) throw new TypeError("choice needs at least one alternative");
  return new Rule(alternatives.map((keys) =>
    new Map(
      [keys].flat().map((key) => {
        if (typeof key === "string") return [key.replace(/\?$/, ""), !key.endsWith("?")];
        throw new TypeError(`Expected the key of a field, but found ${describe(key)}`);
      }),
    )
  ));
}
