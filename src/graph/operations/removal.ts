// Works out all that goes with some objects: what they contain, the links into them, and the holders
// that cannot do without those. It changes nothing.

import { XmlError } from "../../syntax/error.ts";
import { type Edge, GraphLink, type GraphNode, type Property } from "../edges.ts";
import type { GraphIndex } from "../graph_index.ts";
import { keepsChoices, mayBeEmpty } from "./empty.ts";
import { Holders, type RemovalRules } from "./holders.ts";

export class Removal {
  readonly index: GraphIndex;
  readonly rules: RemovalRules;
  /** The edges that are dropped from their properties. Some of the holders may have gone since. */
  readonly cut: Set<Edge> = new Set();
  readonly #gone: Uint8Array;
  readonly #holders: Holders;
  /** The links into each node, as chains of their numbers plus one. */
  readonly #firstLink: Int32Array;
  readonly #nextLink: Int32Array;
  /** The nodes of the objects that also stand elsewhere, and so may outlive their containers. */
  readonly #repeated = new Set<GraphNode>();
  #hasOrphans = false;
  /** How many items each list has lost. */
  readonly #losses = new Map<Property, number>();
  /** The last edge of each property that has lost all, until its holder has been judged. */
  readonly #unjudged: Edge[] = [];
  /** By their holders, the declared properties that have lost all, and may. */
  readonly #emptied = new Map<GraphNode, Property[]>();

  /** Throws an `XmlError` with an issue for each holder that stops the removal. */
  constructor(index: GraphIndex, nodes: readonly GraphNode[], rules: RemovalRules) {
    this.index = index;
    this.rules = rules;
    this.#holders = new Holders(index, nodes, rules);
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
      if (edge.isPlace) this.#repeated.add(kept);
    }
    for (const node of nodes) this.#take(node);
    while (this.#unjudged.length > 0 || this.#hasOrphans) {
      if (this.#unjudged.length === 0) this.#takeUnreachable();
      for (const edge of this.#unjudged.splice(0)) this.#judge(edge);
    }
    const issues = this.#holders.issues((node) => this.isGone(node));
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
        if (!edge.isPlace) continue;
        const node = this.rules.redirects?.get(edge) ?? edge.to;
        if (node !== undefined && !this.isGone(node)) reached.add(node);
      }
    }
    for (const node of this.#repeated) if (!reached.has(node)) this.#take(node);
    this.#hasOrphans = false;
  }

  #drop(edge: Edge): void {
    const property = edge.property!;
    if (this.isGone(property.holder)) return;
    if (property.key === undefined) return this.#holders.noteUnseen(edge);
    if (this.rules.redirects?.has(edge)) return;
    this.cut.add(edge);
    if (edge instanceof GraphLink && edge.word >= 0) return;
    if (property.shape.isList) {
      const losses = (this.#losses.get(property) ?? 0) + 1;
      this.#losses.set(property, losses);
      if (losses < (property.value as unknown[]).length) return;
    }
    this.#unjudged.push(edge);
    if (!property.slot || !mayBeEmpty(property)) return;
    this.#emptied.set(property.holder, [...this.#emptied.get(property.holder) ?? [], property]);
  }

  /** A choice is judged with all that its holder has lost so far, since it may allow losing all. */
  #judge(edge: Edge): void {
    const property = edge.property!;
    const { holder } = property;
    if (this.isGone(holder)) return;
    if (mayBeEmpty(property) && keepsChoices(holder, this.#emptied.get(holder) ?? [])) return;
    if (this.#holders.goesWith(edge)) this.#take(holder);
  }
}
