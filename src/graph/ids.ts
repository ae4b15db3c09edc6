// Tells the identity layer of an index's objects and links, as writing them would.

import { aliasModel, hasAlias, standInFor, withAliases } from "../features/shared/aliases.ts";
import { DraftIds } from "../identity/draft_ids.ts";
import { type Fault, notWritten, referenceIssue, rememberedId } from "../identity/id_assigner.ts";
import { raise } from "../identity/numbering.ts";
import type { IdOptions } from "../identity/options.ts";
import { mayOmit } from "../identity/outside.ts";
import { ownId } from "../identity/own_id.ts";
import { useRandomIds } from "../identity/random_ids.ts";
import { ownIdOfTarget, planOfTarget } from "../identity/target.ts";
import { rememberedIds } from "../model/identity.ts";
import { originOf } from "../model/origin.ts";
import { planFor } from "../plan/plan_for.ts";
import type { PlanSet } from "../plan/plan_set.ts";
import { withArticle } from "../syntax/display.ts";
import type { XmlIssue } from "../syntax/error.ts";
import type { GraphLink, GraphNode } from "./edges.ts";
import { GraphIndex } from "./graph_index.ts";
import { pathOf, PropertyLocator } from "./places.ts";
import { isUntyped, reserveUntyped } from "./untyped_ids.ts";

/** Whether `outside: "omit"` can leave a link out. A hook is left to refuse that itself. */
export function isOmissible({ property: { slot } }: GraphLink): boolean {
  return slot === undefined || mayOmit(slot);
}

/** What depends on how a graph is written. */
export interface WrittenForm {
  /** The models among which the further place of a shared object finds it. */
  among(link: GraphLink): PlanSet;
  /** Whether a node's links are XML, in which nothing tells text from a reference. */
  isXml(node: GraphNode): boolean;
}

/** The index of one graph, with its IDs checked. */
export class GraphIds {
  readonly index: GraphIndex;
  readonly draft: DraftIds;
  readonly #options: IdOptions;
  readonly #locator: PropertyLocator = new PropertyLocator();
  /** By their numbers, the draft's row for each node, and its entry for each link. */
  readonly #rows: number[] = [];
  readonly #entries: number[] = [];
  readonly #aliasRows = new Map<GraphNode, number>();
  #at: GraphNode | undefined = undefined;

  constructor(planSet: PlanSet, root: unknown, options: IdOptions, hasDefaults: boolean) {
    this.#options = options;
    this.draft = new DraftIds(this.#locator, options);
    this.draft.scopes.openFrame = () => this.#at;
    const onNode = (node: GraphNode, index: GraphIndex): void => this.#contain(node, index);
    this.index = new GraphIndex(planSet, [root], { onNode, hasDefaults });
    for (const id of this.index.linkTexts.values()) this.draft.reserve(id);
  }

  /** Gives the issue of each reference by ID that would not read back, in this form or in any. */
  check(form?: WrittenForm): Map<GraphLink, XmlIssue> {
    const { draft, index: { links, linkTexts } } = this;
    const locator = this.#locator;
    for (const link of links) {
      const isById = !link.isByPath && (!link.isPlace || form !== undefined);
      this.#entries.push(isById ? draft.references.end : -1);
      locator.at = link;
      if (link.kind === "path" && !link.to && draft.outside === "keep") this.#reserveIdOf(link);
      if (!isById) continue;
      this.#at = link.from;
      if (link.kind === "id") this.#refer(link.object, link.planSet);
      else if (hasAlias(link.to!.plan)) this.#refer(standInFor(link.object), aliasModel());
      else this.#refer(link.object, withAliases(form!.among(link)));
    }
    for (const [link, id] of linkTexts) {
      if (link.kind !== "id" || !form?.isXml(link.from)) continue;
      locator.at = link;
      this.#at = link.from;
      draft.avoid(link.planSet, id);
    }
    const issues = new Map(
      draft.dangling().map((
        issue,
        i,
      ) => [locator.placeOf(draft.faultyNodes[i]) as GraphLink, issue]),
    );
    for (const link of draft.outside === "omit" ? links : []) {
      if (link.kind !== "id" || isOmissible(link) || this.targetOf(link) || issues.has(link)) {
        continue;
      }
      const fault = notWritten(link.planSet, false, "omit");
      issues.set(link, referenceIssue(fault, link.planSet, this.idFor(link), pathOf(link)));
    }
    return issues;
  }

  /** The issue of a reference by path that has no target. */
  pathIssue(link: GraphLink): XmlIssue {
    const other = this.index.targets.find(link.object);
    const fault: Fault = other
      ? ["wrong-type", `that object is written as ${withArticle(other.plan.name)}`]
      : ["dangling-reference", "that object is not in the graph, so it has no path"];
    return referenceIssue(fault, link.planSet, undefined, pathOf(link));
  }

  /** Gives IDs to the objects that need one: random ones if the graph was loaded. */
  name(): void {
    const [root] = this.index.roots;
    this.#locator.at = root;
    useRandomIds(root.object, this.draft, this.#options);
    this.draft.name(root.object);
  }

  idOf(node: GraphNode): string | undefined {
    return this.#idAt(this.#rows[node.number]);
  }

  /** The second ID of a shared object that also has a key. */
  aliasOf(node: GraphNode): string | undefined {
    return this.#idAt(this.#aliasRows.get(node) ?? -1);
  }

  /** The contained object that a reference by ID finds. */
  targetOf(link: GraphLink): object | undefined {
    const row = this.draft.references.rowAt(this.#entries[link.number]);
    return row < 0 ? undefined : this.draft.contained.valueAt(row);
  }

  /** The ID that a link is written with. A target outside the graph may have none. */
  idFor(link: GraphLink): string | undefined {
    const { references } = this.draft;
    const at = this.#entries[link.number];
    return this.#idAt(references.rowAt(at)) ?? references.ownAt(at) ??
      rememberedId(references.objectAt(at)!, references.planAt(at)) ?? undefined;
  }

  #idAt(row: number): string | undefined {
    return row < 0 ? undefined : this.draft.contained.idAt(row) ?? undefined;
  }

  #contain(node: GraphNode, index: GraphIndex): void {
    const { draft } = this;
    const { object, plan } = this.#locator.at = this.#at = node;
    for (const slot of plan.slots) {
      if (isUntyped(slot)) reserveUntyped(draft, index.valueOf(node, slot));
    }
    const entry = plan.isHooked ? index.hooked.get(node)!.entry : plan.hasIds && "contain";
    this.#rows.push(entry ? draft.contained.end : -1);
    if (!entry) return;
    const own = ownId(object, plan, this.#locator);
    // The copy of an object that was read without an ID needs none either.
    if (own === undefined && originOf(object) && rememberedIds().get(object) === undefined) {
      rememberedIds().set(object, null);
    }
    draft[entry](object, plan, own!);
    if (!hasAlias(plan)) return;
    const standIn = standInFor(object);
    // A new alias is the key, unless another object has that.
    if (own !== undefined) rememberedIds().open(standIn).id ??= own.trim();
    this.#aliasRows.set(node, draft.contained.end);
    draft.contain(standIn, aliasModel().only!, undefined);
  }

  /** An object that was given the ID of a path's lost target would be taken for its copy. */
  #reserveIdOf({ object, planSet }: GraphLink): void {
    const plan = planFor(planSet, object);
    const own = plan && ownIdOfTarget(planSet, object, plan, this.#locator);
    if (own === undefined) return;
    this.draft.reserve(own);
    raise(this.draft.newIds.highest, own);
  }

  #refer(object: object, target: PlanSet): void {
    const plan = planOfTarget(target, object, this.#locator);
    this.draft.refer(object, plan, target, ownIdOfTarget(target, object, plan, this.#locator));
  }
}
