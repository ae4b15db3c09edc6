// The one walk over a graph in memory. It finds the objects, what contains them and their links.

import { writeConverted } from "../features/convert/write.ts";
import { planToWrite } from "../features/subtypes/write.ts";
import { idInReference } from "../identity/id_assigner.ts";
import { between } from "../identity/ref.ts";
import type { PlanSet } from "../plan/plan_set.ts";
import { prepareTarget } from "../plan/prepare.ts";
import { MIXED, type Slot } from "../plan/slot.ts";
import { describe } from "../syntax/display.ts";
import type { Tag } from "../syntax/print/tag.ts";
import type { Changes } from "./changes.ts";
import { containersOf, referencesOf } from "./containers.ts";
import { type Edge, GraphLink, GraphNode, linkPartsOf, Property } from "./edges.ts";
import { HookAdapter, type HookResult, withProperties } from "./hook_adapter.ts";
import { HookedProperties } from "./hooked_properties.ts";
import { errorAt, type Place, placeIn, PropertyLocator } from "./places.ts";
import { type Identities, Targets } from "./targets.ts";

/** What an index is made of, beyond the objects as they are. */
export interface IndexOptions {
  /**
   * Is told of each node as it is found. With it, the graph is taken as a writer takes it: an object
   * that is not shared has a node in each of its places, and must not lie inside itself.
   */
  readonly onNode?: (node: GraphNode, index: GraphIndex) => void;
  /** Whether an unset field holds its default, and a `null` that cannot be written is refused. */
  readonly hasDefaults?: boolean;
  /** Takes the graph as it would be after these. */
  readonly changes?: Changes | undefined;
  /** The index of the graph without those changes. */
  readonly before?: GraphIndex;
  readonly identities?: Identities | undefined;
  /** Tells the objects that belong to a larger graph, of which this is a part. */
  readonly isOutside?: (object: object) => boolean;
}

/** The objects of one graph, or of several that link to each other, with all their links. */
export class GraphIndex {
  readonly roots: GraphNode[];
  /** In document order. */
  readonly nodes: GraphNode[] = [];
  /** In the order of the nodes that hold them. A further place has its own turn among those. */
  readonly links: GraphLink[] = [];
  /** What the hook of each hooked object said. */
  readonly hooked: Map<GraphNode, HookResult> = new Map();
  /** The names that hooks gave to the objects that they contain. */
  readonly names: Map<Edge, Tag> = new Map();
  /** The texts in `orText` fields that are spelled as links, each with the ID that it would refer to. */
  readonly linkTexts: Map<GraphLink, string> = new Map();
  /** What conversions have made, which a later pass must meet again. */
  readonly converted: Map<unknown, unknown> = new Map();
  readonly targets: Targets;
  readonly #options: IndexOptions;
  readonly #locator: PropertyLocator = new PropertyLocator();
  /** The nodes that have been found and not yet visited, the next one last. */
  readonly #pending: GraphNode[] = [];
  /** The edges of the field at hand. */
  readonly #found: Edge[] = [];
  #linksByObject: Map<object, GraphLink> | undefined = undefined;
  #hooks: HookAdapter | undefined = undefined;

  constructor(planSet: PlanSet, roots: readonly unknown[], options: IndexOptions = {}) {
    this.#options = options;
    this.targets = new Targets(this.nodes, options.identities);
    this.roots = roots.map((root) => new GraphNode(root as object, planSet, undefined, -1));
    this.roots.forEach((root, number) => this.#walk(root, number));
    this.#hooks?.release();
    for (const link of this.links) {
      if (!options.isOutside?.(link.object)) link.to ??= this.targets.resolve(link);
    }
  }

  get changes(): Changes | undefined {
    return this.#options.changes;
  }

  get hasDefaults(): boolean {
    return !!this.#options.hasDefaults;
  }

  /** The index without its changes, which is this one if it has none. */
  get before(): GraphIndex {
    return this.#options.before ?? this;
  }

  /** One of the links that hold an object, which may be outside the graph or replaced by a copy. */
  linkTo(object: object): GraphLink | undefined {
    this.#linksByObject ??= new Map(this.links.map((link) => [link.object, link]));
    return this.#linksByObject.get(object);
  }

  /** The same graphs, as they would be after some changes. */
  after(changes: Changes): GraphIndex {
    const roots = this.roots.map(({ object }) => object);
    return new GraphIndex(this.roots[0].planSet, roots, {
      ...this.#options,
      changes,
      before: this,
    });
  }

  /** The value of a declared field, as it would be written. */
  valueOf(node: GraphNode, slot: Slot): unknown {
    const { object } = node;
    const { changes, hasDefaults } = this.#options;
    const change = changes?.of(object)?.get(slot.key);
    if (change !== undefined) return change.value;
    if (!hasDefaults) {
      const property = slot.propertyOf(object);
      if (property === undefined || slot.conversion === undefined) return property;
    } else if (slot.conversion === undefined) return slot.valueIn(object);
    this.#locator.at = placeIn(node, slot.key);
    return writeConverted(this.#locator, this.converted, object, slot);
  }

  #walk(root: GraphNode, number: number): void {
    const { nodes } = this;
    const pending = this.#pending;
    let open: GraphNode | undefined;
    for (let node: GraphNode | undefined = root; node !== undefined; node = pending.pop()) {
      for (; open !== node.outer; open = open!.outer) open!.end = nodes.length;
      this.#locator.at = node;
      node.plan = planToWrite(node.planSet, node.object, this.#locator, undefined);
      const first = this.targets.firstOf(node.object);
      const isOutside = node.plan.shared !== undefined && this.#options.isOutside?.(node.object);
      if (isOutside) this.#turnIntoLink(node);
      if (isOutside || first !== undefined && this.#isFurtherPlace(node)) continue;
      node.root = number;
      node.number = nodes.push(open = node) - 1;
      this.targets.add(node, first);
      const start = pending.length;
      if (node.plan.isHooked) this.#visitHooked(node);
      else this.#visit(node);
      for (let i = start, j = pending.length - 1; i < j; i++, j--) {
        const child = pending[i];
        pending[i] = pending[j];
        pending[j] = child;
      }
      this.#options.onNode?.(node, this);
    }
    for (; open !== undefined; open = open.outer) open.end = nodes.length;
  }

  /** If an object is contained already, puts a link in the place of its node. */
  #isFurtherPlace(node: GraphNode): boolean {
    const { object, plan, property } = node;
    const earlier = this.targets.lastOf(object, plan);
    if (earlier === undefined || property === undefined) return false;
    if (!plan.shared && this.#options.onNode) {
      // A shared object is only referred to the next time, so no way through one goes on for ever.
      let at = earlier.end === Infinity ? node.outer : undefined;
      while (at !== undefined && at !== earlier && !at.plan.shared) at = at.outer;
      if (at !== earlier) return false;
      const advice = "use ref() or parent() for a link that leads back";
      throw errorAt(node, "cycle", `Cannot write the ${plan.name} inside itself: ${advice}`);
    }
    this.#turnIntoLink(node).to = earlier;
    return true;
  }

  #turnIntoLink(node: GraphNode): GraphLink {
    const { object, planSet, item } = node;
    const property = node.property!;
    const link = this.#addLink(new GraphLink("place", object, planSet, property, item));
    property.edges[placeAmong(property.edges, item)] = link;
    if (this.names.has(node)) this.names.set(link, this.names.get(node)!);
    return link;
  }

  #visit(node: GraphNode): void {
    for (const slot of referencesOf(node.plan)) this.#visitField(node, slot);
    for (const slot of containersOf(node.plan)) this.#visitField(node, slot);
  }

  #visitField(node: GraphNode, slot: Slot): void {
    const value = this.valueOf(node, slot);
    if (value === undefined || value === null && (slot.isNullable || !this.#options.hasDefaults)) {
      return;
    }
    if (slot.isList && !Array.isArray(value)) refuseList(placeIn(node, slot.key), value);
    if (slot.isList && (value as unknown[]).length === 0) return;
    const property = new Property(node, slot.key, slot, slot, value);
    if (!slot.isList) this.#visitItem(property, slot, value, -1);
    else {
      const items = value as unknown[];
      for (let i = 0; i < items.length; i++) {
        this.#visitItem(property, slot, slot.isKeyed ? (items[i] as unknown[])[1] : items[i], i);
      }
    }
    const found = this.#found;
    if (found.length === 0) return;
    // An array that grew by pushing has room to spare, which would double the size of the index.
    property.edges = found.length === 1 ? [found.pop()!] : found.splice(0);
    const { properties } = node;
    if (properties.length > 1) (properties as Property[]).push(property);
    else node.properties = properties.length === 0 ? [property] : [properties[0], property];
  }

  #visitItem(property: Property, slot: Slot, value: unknown, item: number): void {
    if (value === null && (slot.isNullable || !this.#options.hasDefaults)) return;
    if (!slot.isLinked) {
      if (slot.kind === MIXED && typeof value === "string") return;
      const node = new GraphNode(value as object, slot.planSet!, property, item);
      this.#found.push(node);
      this.#pending.push(node);
    } else if (slot.codec!.parts.inner === undefined) this.#visitLink(property, value, item, -1);
    else if (Array.isArray(value)) {
      for (let i = 0; i < value.length; i++) this.#visitLink(property, value[i], item, i);
    } else refuseList(new GraphLink("id", property, slot.planSet!, property, item), value);
  }

  #visitLink(property: Property, value: unknown, item: number, word: number): void {
    const { target, orText, none, byPath, prefix = "", suffix = "" } = linkPartsOf(property.slot!);
    if (value === undefined && (none !== undefined || !this.#options.hasDefaults)) return;
    const kind = byPath ? "path" : "id";
    const link = new GraphLink(kind, value as object, prepareTarget(target), property, item, word);
    if (orText && typeof value === "string") {
      const id = prefix || suffix ? between(value, prefix, suffix) : value;
      if (id) this.linkTexts.set(link, idInReference(link.planSet, id));
    } else this.#found.push(this.#addLink(link));
  }

  #visitHooked(node: GraphNode): void {
    const visit = (object: object): void => {
      const result = (this.#hooks ??= new HookAdapter()).run(node, object);
      this.hooked.set(node, result);
      const { properties, nodes } = new HookedProperties(node, object, result);
      node.properties = properties;
      for (const { edges } of properties) {
        for (const edge of edges) if (edge instanceof GraphLink) this.#addLink(edge);
      }
      for (const mention of result.mentions) {
        const child = nodes.get(mention);
        if (child) this.#pending.push(child);
        if (mention.tag) this.names.set(child!, mention.tag);
      }
    };
    const changed = this.#options.changes?.propertiesOf(node.object);
    if (changed) withProperties(node, changed, visit);
    else visit(node.object);
  }

  #addLink(link: GraphLink): GraphLink {
    link.number = this.links.push(link) - 1;
    return link;
  }
}

/** The index of the edge that has this item. They are in the order of their items. */
function placeAmong(edges: readonly Edge[], item: number): number {
  let low = 0;
  for (let high = edges.length - 1; low < high;) {
    const middle = low + high >> 1;
    if (edges[middle].item < item) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function refuseList(place: Place, value: unknown): never {
  throw errorAt(place, "invalid-value", `Cannot write ${describe(value)}: expected an array`);
}
