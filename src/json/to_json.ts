import { GraphIds } from "../graph/ids.ts";
import type { DraftIds } from "../identity/draft_ids.ts";
import type { IdOptions } from "../identity/options.ts";
import { useRandomIds } from "../identity/random_ids.ts";
import { attempt } from "../model/attempt.ts";
import type { InputOf } from "../model/input.ts";
import { originOf } from "../model/origin.ts";
import type { ModelRef } from "../model/types.ts";
import { planFor } from "../plan/plan_for.ts";
import type { PlanSet } from "../plan/plan_set.ts";
import { prepare } from "../plan/prepare.ts";
import { writeDocument } from "../write/passes.ts";
import type { JsonValue } from "./form.ts";
import { JsonWriter } from "./writer.ts";

/** A hooked root is one document, in which references by path work too. */
function writeAsXml(root: PlanSet, value: object, { newId, newIds, outside }: IdOptions): string {
  const options = { newId, newIds, outside, declaration: false };
  const serve = (draft: DraftIds): void => useRandomIds(value, draft, options);
  const emitter = writeDocument(root, value, options, undefined, serve);
  return emitter.takeLast();
}

function writeJson(root: PlanSet, value: object, options: IdOptions): JsonValue {
  const isHooked = Object(value) === value && planFor(root, value)?.isHooked;
  if (isHooked && originOf(value) === undefined) return writeAsXml(root, value, options);
  return new JsonWriter(new GraphIds(root, value, options, true)).write();
}

/**
 * Gives an object graph as plain data that `JSON.stringify` takes and `fromJson` reads back.
 * References are IDs, and parents and inverses are left out. It never changes the objects. Throws
 * an `XmlError` for a value that cannot be written.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import * as x from "@graft/xml";
 *
 * const user = x.model("user", { id: x.attribute("id", x.id()) });
 * const team = x.model("team", { lead: x.attribute("lead", x.ref(user)), users: x.elements(user) });
 *
 * const ines = { id: "ines" };
 * assertEquals(x.toJson(team, { lead: ines, users: [ines] }), {
 *   lead: "ines",
 *   users: [{ id: "ines" }],
 * });
 * ```
 */
export function toJson<T>(
  model: ModelRef<T>,
  value: NoInfer<InputOf<T>>,
  options: IdOptions = {},
): JsonValue {
  return attempt(() => writeJson(prepare(model), value as object, options));
}
