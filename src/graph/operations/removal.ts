// Works out all that goes with some objects: what they contain, the links into them, and the holders
// that cannot do without those. It changes nothing.

import { XmlError, type XmlIssue } from "../../syntax/error.ts";
import { type Edge, GraphLink, type GraphNode, type Property } from "../edges.ts";
import type { GraphIndex } from "../graph_index.ts";
import { issueAt } from "../places.ts";
import { keepsChoices, mayBeEmpty } from "./empty.ts";
import { entityTest } from "./entities.ts";
import { isReference, named } from "./look_up.ts";

export interface RemovalRules {
  /** The verb for messages. */
  readonly action: string;
  readonly cascade: boolean | undefined;
  /** The edges that are not cut, but lead to another object. */
  readonly redirects?: ReadonlyMap<Edge, GraphNode>;
  /** For `extract`: the objects that must stay. Those that it leaves out count for nothing. */
  readonly isNeeded?: (node: GraphNode) => boolean;
}

/** A holder that cannot do without an edge, and cannot go with it. */
interface Obstacle {
  readonly property: Property;
  /** The edge that was cut first. It may lie inside the property's object. */
  readonly cause: Edge;
  readonly remedy: string;
}

const OUT_OF_SIGHT = "its hook writes that from a place where Graft cannot change it, such as a " +
  "private field; take it out there first";

function targetOf(edge: Edge): GraphNode {
  return edge instanceof GraphLink ? edge.to! : edge as GraphNode;
}

export class Removal {
  readonly index: GraphIndex;
  readonly rules: RemovalRules;
  /** The edges that are dropped from their properties. Some of the holders may have gone since. */
  readonly cut: Set<Edge> = new Set();
  readonly #gone: Uint8Array;
  readonly #asked: ReadonlySet<GraphNode>;
  /** The links into each node, as chains of their numbers plus one. */
  readonly #firstLink: Int32Array;
  readonly #nextLink: Int32Array;
  /** The nodes of the objects that also stand elsewhere, and so may outlive their containers. */
  readonly #repeated = new Set<GraphNode>();
  #hasOrphans = false;
  /** How many items each list has lost. */
  readonly #losses = new Map<Property, number>();
  /** The properties that have lost all: those not yet judged with their last edges, and by holder. */
  readonly #unjudged: [Property, Edge][] = [];
  readonly #emptied = new Map<GraphNode, Property[]>();
  /** For a holder that goes only as a part of a link, that link. */
  readonly #causes = new Map<Edge, Edge>();
  readonly #obstacles: Obstacle[] = [];
  #isEntity: ((node: GraphNode) => boolean) | undefined;
  #holdsEntity: Uint8Array | undefined;

  /** Throws an `XmlError` with an issue for each holder that stops the removal. */
  constructor(index: GraphIndex, nodes: readonly GraphNode[], rules: RemovalRules) {
    this.index = index;
    this.rules = rules;
    this.#asked = new Set(nodes);
    this.#gone = new Uint8Array(index.nodes.length);
    this.#firstLink = new Int32Array(index.nodes.length);
    this.#nextLink = new Int32Array(index.links.length);
    for (const { number, kind, to } of index.links) {
      if (to === undefined) continue;
      this.#nextLink[number] = this.#firstLink[to.number];
      this.#firstLink[to.number] = number + 1;
      if (kind === "place") this.#repeated.add(to);
    }
    for (const [edge, kept] of rules.redirects ?? []) {
      if (!(edge instanceof GraphLink) || edge.kind === "place") this.#repeated.add(kept);
    }
    for (const node of nodes) this.#take(node);
    while (this.#unjudged.length > 0 || this.#hasOrphans) {
      if (this.#unjudged.length === 0) this.#takeUnreachable();
      for (const [property, edge] of this.#unjudged.splice(0)) this.#judge(property, edge);
    }
    const issues = this.#obstacles.filter(({ property }) => !this.isGone(property.holder))
      .sort((a, b) => a.property.holder.number - b.property.holder.number)
      .map((obstacle) => this.#issueFor(obstacle));
    if (issues.length > 0) throw new XmlError(issues);
  }

  isGone({ number }: GraphNode): boolean {
    return this.#gone[number] === 1;
  }

  /** Takes an object out of all its places, with what stands nowhere else than in it. */
  #take(node: GraphNode): void {
    if (this.isGone(node)) return;
    const { nodes, links } = this.index;
    for (let number = node.number; number < node.end;) {
      const inner = nodes[number];
      if (inner !== node && (this.isGone(inner) || this.#repeated.has(inner))) {
        this.#hasOrphans ||= !this.isGone(inner);
        number = inner.end;
        continue;
      }
      this.#gone[number] = 1;
      for (let link = this.#firstLink[number++]; link > 0; link = this.#nextLink[link - 1]) {
        this.#drop(links[link - 1]);
      }
      // It may have had the last place of an object whose first has gone already.
      this.#hasOrphans ||= this.#repeated.size > 0 &&
        inner.properties.some(({ edges }) => edges.some((edge) => this.#isOrphanPlace(edge)));
    }
    this.#drop(node);
  }

  #isOrphanPlace(edge: Edge): boolean {
    const home = edge instanceof GraphLink && edge.kind === "place" ? edge.to : undefined;
    return home?.outer !== undefined && this.isGone(home.outer) && !this.isGone(home);
  }

  /** Takes out the objects that have lost their containers, and that no other place leads to. */
  #takeUnreachable(): void {
    const reached = new Set(this.index.roots);
    for (const { properties } of reached) {
      for (const edge of properties.flatMap(({ edges }) => edges)) {
        if (edge instanceof GraphLink && edge.kind !== "place") continue;
        const node = this.rules.redirects?.get(edge) ?? targetOf(edge);
        if (node !== undefined && !this.isGone(node)) reached.add(node);
      }
    }
    for (const node of this.#repeated) if (!reached.has(node)) this.#take(node);
    this.#hasOrphans = false;
  }

  #drop(edge: Edge): void {
    const property = edge.property!;
    if (this.isGone(property.holder)) return;
    if (property.key === undefined) {
      return void this.#obstacles.push({
        property,
        cause: this.#causeOf(edge),
        remedy: OUT_OF_SIGHT,
      });
    }
    if (this.rules.redirects?.has(edge)) return;
    this.cut.add(edge);
    if (edge instanceof GraphLink && edge.word >= 0) return;
    if (property.shape.isList) {
      const losses = (this.#losses.get(property) ?? 0) + 1;
      this.#losses.set(property, losses);
      if (losses < (property.value as unknown[]).length) return;
    }
    this.#unjudged.push([property, edge]);
    if (!this.#emptied.get(property.holder)?.push(property)) {
      this.#emptied.set(property.holder, [property]);
    }
  }

  /** Decides what becomes of the holder of a property that has lost all its objects. */
  #judge(property: Property, edge: Edge): void {
    const { holder } = property;
    if (this.isGone(holder)) return;
    const emptied = this.#emptied.get(holder)!;
    if (
      mayBeEmpty(property) &&
      keepsChoices(emptied.filter((one) => one === property || one.slot && mayBeEmpty(one)))
    ) return;
    const { cascade, isNeeded } = this.rules;
    const cause = this.#causeOf(edge);
    const isEntity = this.#entities()(holder);
    let remedy: string | undefined;
    if (holder.outer === undefined || isNeeded?.(holder) || this.#isPlainContent(edge)) {
      remedy = isNeeded ? "follow that link" : "give it another first";
    } else if (isEntity && !cascade) {
      remedy = `${isNeeded ? "follow that link" : "remove that too"}, or give cascade: true`;
    } else if (!isEntity && this.#containsEntity(holder)) {
      remedy = isNeeded ? "follow that link" : "give it another first";
    }
    if (remedy !== undefined) return void this.#obstacles.push({ property, cause, remedy });
    if (!isEntity) this.#causes.set(holder, cause);
    this.#take(holder);
  }

  /** Whether it is the place of an object that was asked for, which is no link of its container's. */
  #isPlainContent(edge: Edge): boolean {
    const isContent = !(edge instanceof GraphLink && isReference(edge)) &&
      !targetOf(edge).plan.shared;
    return isContent && !this.rules.isNeeded && this.#asked.has(targetOf(edge));
  }

  #causeOf(edge: Edge): Edge {
    return this.#causes.get(edge) ?? edge;
  }

  #entities(): (node: GraphNode) => boolean {
    return this.#isEntity ??= entityTest(this.index);
  }

  /** The place of a shared object that is being removed counts as a link, and not as content. */
  #containsEntity(holder: GraphNode): boolean {
    if (this.#holdsEntity === undefined) {
      const { nodes } = this.index;
      const holds = this.#holdsEntity = new Uint8Array(nodes.length);
      for (const node of nodes.toReversed()) {
        const isIgnored = this.#asked.has(node) && (this.rules.isNeeded || node.plan.shared);
        if (!node.outer || isIgnored || !holds[node.number] && !this.#entities()(node)) continue;
        holds[node.outer.number] = 1;
      }
    }
    return this.#holdsEntity[holder.number] === 1;
  }

  #issueFor({ property: { holder, key }, cause, remedy }: Obstacle): XmlIssue {
    const need = key === undefined ? "holds it, and" : `requires it in "${key}";`;
    const message = `Cannot ${this.rules.action} ${named(targetOf(cause))}: ${
      named(holder)
    } ${need} ${remedy}`;
    const isLink = cause instanceof GraphLink && isReference(cause) || targetOf(cause).plan.shared;
    return issueAt(
      cause,
      key === undefined ? "hook" : isLink ? "dangling-reference" : "missing-value",
      message,
    );
  }
}
