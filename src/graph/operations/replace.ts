import type { ModelRef } from "../../model/types.ts";
import { prepare } from "../../plan/prepare.ts";
import { withArticle } from "../../syntax/display.ts";
import { XmlError, type XmlIssueCode } from "../../syntax/error.ts";
import type { Edge, GraphNode } from "../edges.ts";
import { GraphIndex } from "../graph_index.ts";
import { errorAt, issueAt } from "../places.ts";
import { Edit } from "./edit.ts";
import { named, nodesOf } from "./look_up.ts";
import { Removal } from "./removal.ts";
import { refuseRoot } from "./remove.ts";
import type { RemoveOptions, RemoveResult } from "./types.ts";

/** Every place of a shared object is a link, but a list that has both objects only loses the old. */
function edgesInto(index: GraphIndex, old: GraphNode, kept: GraphNode): Edge[] {
  const links = index.links.filter((link) => link.to?.object === old.object && link.isLink);
  const hasKept = old.property!.edges.some(({ object }) => object === kept.object);
  return old.plan.shared && !hasKept ? [old, ...links] : links;
}

function suits(kept: GraphNode, edge: Edge): boolean {
  return edge.planSet.includes(kept.plan) && (!edge.isPlace || kept.plan.shared !== undefined);
}

export function planReplacement(
  index: GraphIndex,
  oldObject: object,
  keptObject: object,
  { cascade }: RemoveOptions,
): Edit {
  const [old] = nodesOf(index, "replace", [oldObject]);
  const [kept] = nodesOf(index, "keep", [keptObject]);
  refuseRoot(old, "replace");
  const start = `Cannot replace ${named(old)} with ${named(kept)}`;
  const refuse = (code: XmlIssueCode, reason: string): never => {
    throw errorAt(kept, code, `${start}: ${reason}`);
  };
  if (old.object === kept.object) refuse("invalid-value", "they are one object");
  const redirects = new Map(edgesInto(index, old, kept).map((edge) => [edge, kept]));
  const removal = new Removal(index, index.targets.nodesOf(old.object), {
    action: "replace",
    cascade,
    redirects,
  });
  if (removal.isGone(kept)) {
    refuse("dangling-reference", "that would be removed with it; move it out first");
  }
  const issues = [...redirects.keys()]
    .filter((edge) => !removal.isGone(edge.outer!) && !suits(kept, edge))
    .map((edge) => {
      const wanted = edge.planSet.includes(kept.plan)
        ? "a shared object"
        : withArticle(edge.planSet.name);
      return issueAt(
        edge,
        "wrong-type",
        `${start}: ${named(edge.outer!)} needs ${wanted} in "${edge.property!.key}"`,
      );
    });
  if (issues.length > 0) throw new XmlError(issues);
  return new Edit(removal);
}

/**
 * Points every link to `old` at `kept`, and removes `old` as `remove` does. This merges duplicates.
 * Both must be in the graph, and `kept` takes none of the other's values.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import * as x from "@graft/xml";
 *
 * const user = x.model("user", { id: x.attribute("id", x.id()) });
 * const team = x.model("team", { lead: x.attribute("lead", x.ref(user)), users: x.elements(user) });
 *
 * const value = x.deserialize(team, '<team lead="a"><user id="a"/><user id="b"/></team>');
 * x.replace(team, value, value.users[0], value.users[1]);
 * assertEquals(value, { lead: { id: "b" }, users: [{ id: "b" }] });
 * ```
 */
export function replace<T>(
  model: ModelRef<T>,
  root: NoInfer<T>,
  old: object,
  kept: object,
  options: RemoveOptions = {},
): RemoveResult {
  return planReplacement(new GraphIndex(prepare(model), [root]), old, kept, options).apply(options);
}
