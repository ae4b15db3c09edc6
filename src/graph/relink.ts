import type { IdOptions } from "../identity/options.ts";
import { holdsId } from "../identity/own_id.ts";
import { attempt } from "../model/attempt.ts";
import type { ModelRef } from "../model/types.ts";
import type { PlanSet } from "../plan/plan_set.ts";
import { prepare } from "../plan/prepare.ts";
import { XmlError, type XmlIssue } from "../syntax/error.ts";
import { Changes } from "./changes.ts";
import { derive } from "./derived.ts";
import { DROPPED, type Edge, mapEdges } from "./edges.ts";
import { GraphIds, isOmissible } from "./ids.ts";

/** How a graph in memory is linked. */
export interface RelinkOptions extends IdOptions {
  /** Takes the issue of each broken reference, which is then cleared, instead of their being thrown. */
  readonly onIssue?: (issue: XmlIssue) => void;
}

/** What each reference is to hold that does not hold it yet. Throws, or reports, the broken ones. */
function newTargets(ids: GraphIds, { onIssue, outside }: RelinkOptions): Map<Edge, unknown> {
  const issues = ids.check();
  const targets = new Map<Edge, unknown>();
  for (const link of ids.index.links) {
    if (link.kind === "place") continue;
    let target = link.kind === "id" ? ids.targetOf(link) : link.to?.object;
    if (target === undefined && link.kind === "path") {
      const mayBeOutside = outside === "omit" ? isOmissible(link) : outside === "keep";
      if (!mayBeOutside || ids.index.targets.find(link.object)) {
        issues.set(link, ids.pathIssue(link));
      }
    }
    if (outside === "keep" && !issues.has(link)) target ??= link.object;
    if (target !== link.object) targets.set(link, target ?? DROPPED);
  }
  if (issues.size > 0 && !onIssue) throw new XmlError([...issues.values()]);
  for (const issue of issues.values()) onIssue!(issue);
  return targets;
}

/** A property that is right already is not assigned. */
function relinkGraph(planSet: PlanSet, root: unknown, options: RelinkOptions): void {
  const ids = new GraphIds(planSet, root, options, false);
  const targets = newTargets(ids, options);
  ids.name();
  const changes = new Changes("fromJson(model, toJson(model, root)) makes a linked copy");
  for (const node of ids.index.nodes) {
    const slot = node.plan.id;
    const id = slot && !holdsId(node.object, node.plan) ? ids.idOf(node) : undefined;
    if (id !== undefined) changes.set(node, slot!.key, slot!.codec!.read(id, undefined!));
  }
  const properties = new Set([...targets.keys()].map((link) => link.property!));
  for (const property of properties) {
    if (property.key === undefined) continue;
    const value = mapEdges(property, (edge) => targets.get(edge) ?? edge.object);
    changes.setEdges(property, value === DROPPED ? undefined : value);
  }
  derive(ids.index, changes, () => options.outside === "keep");
  changes.commit();
}

/**
 * Links a graph in memory as reading would, in place, and gives its root. It puts missing IDs into
 * `id()` fields, points each reference at the contained object with its target's ID, and sets
 * parents and inverses. Throws an `XmlError` for broken references, before it changes anything.
 *
 * @example
 * ```ts
 * import { assertEquals, assertStrictEquals } from "@std/assert";
 * import * as x from "@graft/xml";
 *
 * const user = x.model("user", {
 *   id: x.attribute("id", x.id()),
 *   name: x.attribute("name", x.string()),
 * });
 * const team = x.model("team", { lead: x.attribute("lead", x.ref(user)), users: x.elements(user) });
 *
 * const before = x.deserialize(team, '<team lead="a"><user id="a" name="Bob"/></team>');
 * const after = x.relink(team, { ...before, users: [{ ...before.users[0], name: "Rob" }] });
 * assertStrictEquals(after.lead, after.users[0]);
 * assertEquals(after.lead.name, "Rob");
 * ```
 */
export function relink<T>(model: ModelRef<T>, root: NoInfer<T>, options: RelinkOptions = {}): T {
  attempt(() => relinkGraph(prepare(model), root, options));
  return root;
}
