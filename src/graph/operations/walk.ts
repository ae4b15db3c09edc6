import type { ModelRef } from "../../model/types.ts";
import { prepare } from "../../plan/prepare.ts";
import { GraphIndex } from "../graph_index.ts";
import { referrersIn, visitOf } from "./look_up.ts";
import type { Referrer, Visit } from "./types.ts";

/**
 * Yields each object that a graph contains, once, in document order. It begins with the root. The
 * objects are those that the graph has at the call, so the loop may change it.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import * as x from "@graft/xml";
 *
 * const team = x.model("team", { users: x.elements(x.model("user", {})) });
 * const visits = [...x.walk(team, { users: [{}, {}] })];
 * assertEquals(visits.map(({ path }) => path), ["", "/users/0", "/users/1"]);
 * ```
 */
export function walk<T>(model: ModelRef<T>, root: NoInfer<T>): IterableIterator<Visit> {
  return new GraphIndex(prepare(model), [root]).nodes.map(visitOf).values();
}

/**
 * Gives each reference to an object, in the order of their holders. Parents and inverses are none.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import * as x from "@graft/xml";
 *
 * const user = x.model("user", { id: x.attribute("id", x.id()) });
 * const team = x.model("team", { lead: x.attribute("lead", x.ref(user)), users: x.elements(user) });
 *
 * const value = x.deserialize(team, '<team lead="a"><user id="a"/></team>');
 * assertEquals(x.referrers(team, value, value.lead), [{ from: value, key: "lead", path: "/lead" }]);
 * ```
 */
export function referrers<T>(model: ModelRef<T>, root: NoInfer<T>, target: object): Referrer[] {
  return referrersIn(new GraphIndex(prepare(model), [root]), target);
}
