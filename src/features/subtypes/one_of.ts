import type { Annotated } from "../../model/exact_optional.ts";
import { ModelSpec } from "../../model/model.ts";
import { distinguish, pick } from "./namesakes.ts";
import type { Infer, Model, ModelRef } from "../../model/types.ts";

/**
 * A union. At the root or in an unnamed field, the element's name picks the model; in a named
 * field, `xsi:type` does. Classes are told apart by constructor, plain objects by a `constant`.
 * Members may have one name if their `enumeration`s for one attribute do not overlap.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import * as x from "@graft/xml";
 *
 * const answer = x.oneOf(
 *   x.model("result", { ok: x.constant(true), total: x.text(x.number()) }),
 *   x.model("error", { ok: x.constant(false), reason: x.text(x.string()) }),
 * );
 * assertEquals(x.deserialize(answer, "<error>busy</error>"), { ok: false, reason: "busy" });
 * ```
 */
export function oneOf<const M extends readonly ModelRef<unknown>[], T = unknown>(
  ...members: M
): Model<Annotated<Infer<M[number]>, T>> {
  const spec = new ModelSpec();
  spec.members = members;
  spec.feature = { distinguish, pick };
  return spec;
}
