import type { Plan } from "../plan/plan.ts";
import { describe, withArticle } from "../syntax/display.ts";
import { reasonOf } from "../syntax/error.ts";
import type { Locator } from "../syntax/locator.ts";

/** The text of the ID that an object itself holds. An empty one counts as none. */
export function ownId(object: object, plan: Plan, locator: Locator): string | undefined {
  const slot = plan.id;
  if (slot === undefined) {
    if (!plan.isHooked) return undefined;
    const value = (object as Record<string, unknown>)[plan.idKey];
    if (typeof value === "string") return value || undefined;
    return typeof value === "number" || typeof value === "bigint" ? `${value}` : undefined;
  }
  const value = slot.valueIn(object);
  if (value === undefined || value === null || value === "") return undefined;
  try {
    return slot.codec!.write(value, undefined!);
  } catch (cause) {
    const message = `Cannot write ${describe(value)} as the ID of ${withArticle(plan.name)}: ${
      reasonOf(cause)
    }`;
    locator.fail("invalid-value", message, slot.tag?.isAttribute ? `@${slot.tag.localName}` : "", {
      cause,
    });
  }
}

/** Whether an object's `id()` field is set. Unlike `ownId`, it does not check the value. */
export function holdsId(object: object, { id }: Plan): boolean {
  return (id?.valueIn(object) ?? "") !== "";
}
