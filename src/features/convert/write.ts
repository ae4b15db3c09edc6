import type { Slot } from "../../plan/slot.ts";
import { describe } from "../../syntax/display.ts";
import { isStackOverflow, reasonOf } from "../../syntax/error.ts";
import type { Locator } from "../../syntax/locator.ts";

/** The value that a conversion reads as this `null` or `undefined`, if it has one. */
function valueBehind({ conversion }: Slot, property: null | undefined): unknown {
  try {
    const value = conversion!.write(property);
    if (conversion!.read(value) === property) return value;
  } catch {
    // Most conversions expect neither.
  }
}

/** The value to write for a converted property. `known` keeps results between the passes over a graph. */
export function writeConverted(
  locator: Locator,
  known: Map<unknown, unknown> | undefined,
  object: object,
  slot: Slot,
): unknown {
  const property = slot.propertyOf(object);
  const mayBeMissing = slot.isOptional || slot.fallback !== undefined;
  // A conversion can give either for a value that is there, as when it reads nil as `undefined`.
  if (property === (mayBeMissing ? null : undefined) && slot.parts.conversion) {
    const value = valueBehind(slot, property as null | undefined);
    return value === undefined ? slot.valueIn({}) : value;
  }
  if (property === undefined) return slot.valueIn(object);
  // The conversion may make objects, and every pass must meet the same ones to give them their IDs.
  const results = slot.planSet && slot.parts.conversion && known;
  if (results && !results.has(slot)) results.set(slot, new WeakMap());
  const made = results?.get(slot) as WeakMap<object, unknown> | undefined;
  if (made?.has(object)) return made.get(object);
  try {
    const value = slot.conversion!.write(property);
    if (value === undefined && !slot.spellsUndefined) throw new Error("its write gave undefined");
    made?.set(object, value);
    return value;
  } catch (cause) {
    if (isStackOverflow(cause)) throw cause;
    const message = `Cannot write ${describe(property)} as "${slot.key}": ${reasonOf(cause)}`;
    locator.fail("invalid-value", message, "", { cause });
  }
}
