// Finds the node that an object means. A link may lead to an object that a copy has replaced.

import { ContainedObjects } from "../identity/contained.ts";
import { ownId } from "../identity/own_id.ts";
import { IdScopes } from "../identity/scopes.ts";
import { ownIdOfTarget, planOfTarget } from "../identity/target.ts";
import { originOf } from "../model/origin.ts";
import type { Plan } from "../plan/plan.ts";
import { planFor } from "../plan/plan_for.ts";
import type { PlanSet } from "../plan/plan_set.ts";
import type { GraphLink, GraphNode } from "./edges.ts";
import { PropertyLocator } from "./places.ts";

/** What loaded files know of their objects. */
export interface Identities {
  /** What an object has in common with its copies. */
  of(object: object): unknown;
  /** The number of the file that it was read from. */
  fileOf(object: object): number | undefined;
}

/** The own IDs under one root. Of two objects with one ID, the first has it. */
class OwnIdTable {
  readonly contained: ContainedObjects = new ContainedObjects();
  readonly scopes: IdScopes = new IdScopes();
  readonly byRow: Map<number, GraphNode> = new Map();
}

export class Targets {
  readonly #nodes: readonly GraphNode[];
  readonly #identities: Identities | undefined;
  readonly #first = new Map<object, GraphNode>();
  /** All the nodes of an object that has several. */
  readonly #several = new Map<object, GraphNode[]>();
  readonly #locator: PropertyLocator = new PropertyLocator();
  #byIdentity: Map<unknown, GraphNode> | undefined;
  #tables: OwnIdTable[] | undefined;

  /** The list is the index's own, which is still growing. */
  constructor(nodes: readonly GraphNode[], identities: Identities | undefined) {
    this.#nodes = nodes;
    this.#identities = identities;
  }

  firstOf(object: object): GraphNode | undefined {
    return this.#first.get(object);
  }

  /** `first` is the node that its object has already, if any. */
  add(node: GraphNode, first: GraphNode | undefined): void {
    if (first === undefined) this.#first.set(node.object, node);
    else if (!this.#several.get(node.object)?.push(node)) {
      this.#several.set(node.object, [first, node]);
    }
  }

  /** The nodes of this very object. It has several where it stands as objects of several models. */
  nodesOf(object: object): readonly GraphNode[] {
    const first = this.#first.get(object);
    return first === undefined ? [] : this.#several.get(object) ?? [first];
  }

  isFirst(node: GraphNode): boolean {
    return this.#several.size === 0 || this.#first.get(node.object) === node;
  }

  /** The last node so far of an object as this model. A shared object has one, whatever its model. */
  lastOf(object: object, plan: Plan): GraphNode | undefined {
    return this.nodesOf(object).findLast((node) =>
      plan.shared ? node.plan.shared : node.plan === plan
    );
  }

  /** The node of an object, or else of the first with its origin; as one of these models, if given. */
  find(object: object, planSet?: PlanSet): GraphNode | undefined {
    const node = this.#first.get(object) ?? this.#findCopy(object);
    if (node === undefined || planSet === undefined || planSet.includes(node.plan)) return node;
    return this.nodesOf(node.object).find(({ plan }) => planSet.includes(plan));
  }

  /** The same for a link's object, which is at last looked for by its own ID, as writing does. */
  resolve(link: GraphLink): GraphNode | undefined {
    const { object, planSet, kind, from } = link;
    const node = this.find(object, planSet);
    if (node !== undefined || this.find(object)) return node;
    const locator = this.#locator;
    locator.at = link;
    const isPath = kind === "path" && Object(object) === object;
    const plan = isPath ? planFor(planSet, object) : planOfTarget(planSet, object, locator);
    // A path may cross from one `idScope` into another, where the same ID means another object.
    if (plan === undefined || isPath && plan.idScope) return undefined;
    const own = ownIdOfTarget(planSet, object, plan, locator);
    if (own === undefined) return undefined;
    const table = this.#tableOf(this.#identities?.fileOf(object) ?? from.root);
    table.scopes.openFrame = () => from;
    return table.byRow.get(
      table.contained.targetOf(object, plan, own, table.scopes.lookup(planSet)),
    );
  }

  /** Another object that a link's ID would find as well, in another member of its union. */
  rivalOf({ to, from, planSet }: GraphLink): GraphNode | undefined {
    const own = planSet.scopes.length > 1 && ownId(to!.object, to!.plan, this.#locator);
    if (!own) return undefined;
    const { contained, scopes, byRow } = this.#tableOf(to!.root);
    scopes.openFrame = () => from;
    return byRow.get(
      contained.holderOf(own, scopes.lookup(planSet), contained.rowsOf(to!.object)[0]),
    );
  }

  #findCopy(object: object): GraphNode | undefined {
    const identityOf = this.#identities?.of ?? originOf;
    const identity = Object(object) === object ? identityOf(object) : undefined;
    if (identity === undefined) return undefined;
    this.#byIdentity ??= new Map(
      this.#nodes.map((node): [unknown, GraphNode] => [identityOf(node.object), node]).reverse(),
    );
    return this.#byIdentity.get(identity);
  }

  #tableOf(root: number): OwnIdTable {
    if (this.#tables === undefined) {
      this.#tables = [];
      for (const node of this.#nodes) {
        const { contained, scopes, byRow } = this.#tables[node.root] ??= new OwnIdTable();
        const { object, plan } = this.#locator.at = node;
        const own = ownId(object, plan, this.#locator);
        if (own === undefined) continue;
        scopes.openFrame = () => node;
        const row = contained.add(object, plan, scopes.spaceOf(plan), own, undefined);
        contained.enterId(row);
        byRow.set(row, node);
      }
    }
    return this.#tables[root];
  }
}
