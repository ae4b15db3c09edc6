// What only the graph after a removal can show: that a hook, a getter or a conversion still gives a
// removed object, or that a link no longer reaches an object that has moved or taken another's place.

import { ambiguity } from "../../identity/contained.ts";
import { type Fault, notWritten } from "../../identity/id_assigner.ts";
import { scopeOwnerOf } from "../../identity/scopes.ts";
import { XmlError } from "../../syntax/error.ts";
import type { GraphLink, GraphNode } from "../edges.ts";
import type { GraphIndex } from "../graph_index.ts";
import { issueAt } from "../places.ts";
import { named } from "./look_up.ts";
import type { Removal } from "./removal.ts";

/** Why a link to a contained object would not read back. */
function faultOf({ targets, hooked }: GraphIndex, link: GraphLink): Fault | undefined {
  const { to, from, kind, planSet } = link;
  if (kind === "place" && to?.plan.create && from.plan.isHooked && to.contains(from)) {
    return ["cycle", "create would not have made that when the hook reads it"];
  }
  if (!to || !link.isLink || link.isByPath) return undefined;
  const { plan } = to;
  if (plan.isHooked ? !hooked.get(to)!.entry : !plan.hasIds) {
    return ["dangling-reference", "that object is written with no ID"];
  }
  if (scopeOwnerOf(plan, to.outer) !== scopeOwnerOf(plan, from)) return notWritten(planSet, true);
  const rival = kind === "id" ? targets.rivalOf(link) : undefined;
  return rival && ambiguity(rival.plan);
}

export function checkAfter(removal: Removal, after: GraphIndex): void {
  const { index, rules: { action, redirects } } = removal;
  const gone = new Map<object, GraphNode>();
  for (const node of index.nodes) if (removal.isGone(node)) gone.set(node.object, node);
  for (const { object, to } of index.links) if (to && removal.isGone(to)) gone.set(object, to);
  for (const node of index.nodes) if (!removal.isGone(node)) gone.delete(node.object);
  const issues = [...after.nodes, ...after.links].flatMap((edge) => {
    const node = gone.get(edge.object);
    if (node === undefined || edge.outer && gone.has(edge.outer.object)) return [];
    const message = `Cannot ${action} ${named(node)}: ${named(edge.outer!)} would still hold it, ` +
      "since a hook, a getter or a default gives that anew each time; take it out there first";
    return issueAt(edge, "hook", message);
  });
  // A fault that the graph has already is not this operation's.
  let faulty: Set<object> | undefined;
  const [kept] = redirects?.values() ?? [];
  for (const link of after.links) {
    const fault = faultOf(after, link);
    if (fault === undefined) continue;
    faulty ??= new Set(
      index.links.filter((one) => faultOf(index, one)).map(({ from }) => from.object),
    );
    if (faulty.has(link.from.object) && link.object !== kept?.object) continue;
    const message = `Cannot have ${named(link.from)} refer to ${named(link.to!)}: ${fault[1]}`;
    issues.push(issueAt(link, fault[0], message));
  }
  if (issues.length > 0) throw new XmlError(issues);
}
