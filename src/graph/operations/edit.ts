// Turns a removal into changes of properties, and checks that the graph would be whole after them.

import { withItemsReplaced } from "../../features/rest/replace.ts";
import type { Rest } from "../../features/rest/types.ts";
import { Changes } from "../changes.ts";
import { derive, setInverses } from "../derived.ts";
import {
  DROPPED,
  type Edge,
  GraphLink,
  type GraphNode,
  mapEdges,
  type Property,
} from "../edges.ts";
import type { GraphIndex } from "../graph_index.ts";
import { checkAfter } from "./check.ts";
import { emptyValueOf } from "./empty.ts";
import { asReferrers, type FileNames } from "./look_up.ts";
import type { Removal } from "./removal.ts";
import type { RemoveOptions, RemoveResult } from "./types.ts";

const IF_FROZEN = "edit an Immer draft, or use extract, which makes a new graph";

/** Whether a second look at a property would find the very objects that the index has. */
function isPlain({ holder, slot, value }: Property): boolean {
  return slot !== undefined && !slot.fallback && slot.propertyOf(holder.object) === value;
}

export class Edit {
  readonly removal: Removal;
  readonly changes: Changes = new Changes(IF_FROZEN);
  /** The edges that are cut or redirected in the objects that stay, in document order. */
  readonly edges: Edge[];
  readonly #properties: Set<Property>;

  constructor(removal: Removal) {
    this.removal = removal;
    const { cut, rules: { redirects } } = removal;
    const edges = [...cut, ...redirects?.keys() ?? []].filter(({ outer }) =>
      !removal.isGone(outer!)
    );
    const touched = new Set(edges.map(({ property }) => property!));
    this.#properties = new Set(
      [...new Set(edges.map(({ outer }) => outer!))].sort((a, b) => a.number - b.number)
        .flatMap(({ properties }) => properties.filter((one) => touched.has(one))),
    );
    this.edges = [...this.#properties].flatMap(({ edges }) =>
      edges.filter((edge) => cut.has(edge) || redirects?.has(edge))
    );
    for (const property of this.#properties) this.#rewrite(property);
  }

  /** The index of the graph as it would be. Throws if that would not be whole. */
  after(): GraphIndex {
    const after = this.removal.index.after(this.changes);
    checkAfter(this.removal, after);
    return after;
  }

  /** Adds the changes to parents and inverses, and makes them all, unless it is a dry run. */
  apply({ dryRun }: RemoveOptions, names?: FileNames): RemoveResult {
    const { removal, changes } = this;
    const { index } = removal;
    const gone = index.nodes.filter((node) => removal.isGone(node));
    const isGone = (object: unknown): boolean => {
      const node = index.targets.firstOf(object as object);
      return node !== undefined && removal.isGone(node);
    };
    // A second walk would nearly double the time, so it is left out where it can show nothing new.
    const after = this.#isForeseeable()
      ? { ...index, nodes: index.nodes.filter((node) => !removal.isGone(node)) }
      : this.after();
    // The root may be a branch of a larger graph.
    derive(after, changes, (parent) => !index.targets.firstOf(parent as object));
    for (const node of gone) this.#detach(node, isGone);
    changes.check();
    const links = this.edges.filter((edge) =>
      edge instanceof GraphLink ? edge.isLink : removal.rules.redirects?.has(edge)
    );
    const result = {
      removed: gone.map(({ object }) => object),
      unlinked: asReferrers(links, names),
    };
    if (!dryRun) changes.commit();
    return result;
  }

  /** Whether a shared object that stays may have to be written in full in another place. */
  get movesShared(): boolean {
    const { removal } = this;
    const { index, rules: { redirects } } = removal;
    return index.links.some(({ kind, from, to }) =>
      kind === "place" && to && !removal.isGone(to) &&
      [from, to.outer].some((one) => one && removal.isGone(one))
    ) || [...redirects?.values() ?? []].some(({ plan }) => plan.shared);
  }

  #rewrite(property: Property): void {
    const { changes, removal: { cut, rules: { redirects } } } = this;
    const { holder, slot } = property;
    const redirected = (edge: Edge): object => redirects?.get(edge)?.object ?? edge.object;
    const value = mapEdges(property, (edge) => cut.has(edge) ? DROPPED : redirected(edge));
    changes.setEdges(property, value === DROPPED ? emptyValueOf(slot) : value);
    const restSlot = holder.plan.rest;
    if (!restSlot || !slot!.isList || !property.edges.some((edge) => redirects?.has(edge))) return;
    const rest = changes.of(holder.object)!.get(restSlot.key)?.value ??
      restSlot.valueIn(holder.object);
    if (!rest) return;
    const [items, next] = [
      property.value as unknown[],
      mapEdges(property, redirected) as unknown[],
    ];
    const replaced = withItemsReplaced(rest as Rest, holder.plan, slot!, items, next);
    if (replaced !== rest) changes.set(holder, restSlot.key, replaced);
  }

  /** Whether no object moves, and no hook, getter or conversion has a part in what changes. */
  #isForeseeable(): boolean {
    const { index, rules } = this.removal;
    if (rules.redirects || index.links.some(({ kind }) => kind === "place")) return false;
    const properties = new Set(this.#properties);
    for (const property of properties) {
      if (!isPlain(property)) return false;
      if (property.holder.property) properties.add(property.holder.property);
    }
    return true;
  }

  /** Takes from a removed object its parents and inverses among those that stay. */
  #detach(node: GraphNode, isGone: (object: unknown) => boolean): void {
    const { object, plan } = node;
    if (Object.isFrozen(object)) return;
    for (const slot of plan.parents) {
      const parent = slot.propertyOf(object);
      if (parent !== undefined && !isGone(parent)) this.changes.set(node, slot.key, undefined);
    }
    setInverses(node, this.changes, (slot) => [slot.valueIn(object) ?? []].flat().filter(isGone));
  }
}
