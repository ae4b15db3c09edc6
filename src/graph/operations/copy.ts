import type { ModelRef } from "../../model/types.ts";
import { prepare } from "../../plan/prepare.ts";
import { GraphIndex } from "../graph_index.ts";
import { Copier } from "./copier.ts";

/**
 * Gives a deep copy of an object and all that it contains, of the same classes. Links inside it lead
 * to the copies, and links out of it stay. It has no IDs yet, so it can join the original's graph.
 *
 * @example
 * ```ts
 * import { assertEquals, assertStrictEquals } from "@std/assert";
 * import * as x from "@graft/xml";
 *
 * const user = x.model("user", { id: x.attribute("id", x.id()).optional() });
 * const team = x.model("team", { lead: x.attribute("lead", x.ref(user)), users: x.elements(user) });
 *
 * const second = x.copy(team, x.deserialize(team, '<team lead="a"><user id="a"/></team>'));
 * assertStrictEquals(second.lead, second.users[0]);
 * assertEquals(second.lead.id, undefined);
 * ```
 */
export function copy<T>(model: ModelRef<T>, object: NoInfer<T>): T {
  const index = new GraphIndex(prepare(model), [object]);
  return new Copier(index, { ids: false, origins: false }).copies[0] as T;
}
