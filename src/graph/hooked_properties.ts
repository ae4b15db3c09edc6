// Finds the properties in which a hooked object keeps the objects that its hook has named.

import { isPlainObject } from "../model/codec.ts";
import type { PlanSet } from "../plan/plan_set.ts";
import { isBuiltIn, isObjectPrototype } from "../syntax/realm.ts";
import { type Edge, GraphLink, GraphNode, mapEdges, Property, type Shape } from "./edges.ts";
import { type HookResult, type Mention, tryHookWith } from "./hook_adapter.ts";

type Pairs = [string, unknown][];

const ONE: Shape = { isList: false, isKeyed: false, conversion: undefined };
const ARRAY: Shape = { isList: true, isKeyed: false, conversion: undefined };
const SET: Shape = {
  isList: true,
  isKeyed: false,
  conversion: { read: (items) => new Set(items as unknown[]) },
};
const MAP: Shape = {
  isList: true,
  isKeyed: true,
  conversion: { read: (pairs) => new Map(pairs as Pairs) },
};
const RECORD: Shape = {
  isList: true,
  isKeyed: true,
  conversion: { read: (pairs) => Object.fromEntries(pairs as Pairs) },
};

function collectionOf(value: object): [Shape, unknown[]] | undefined {
  if (Array.isArray(value)) return [ARRAY, value];
  if (isBuiltIn(value, Set)) return [SET, [...value]];
  if (isBuiltIn(value, Map)) return [MAP, [...value]];
  return isPlainObject(value) ? [RECORD, Object.entries(value)] : undefined;
}

/** The keys of the accessors that a class gives its objects, and that can be both read and set. */
export function accessorsOf(object: object): string[] {
  const keys = new Set<string>();
  for (let at = object; (at = Object.getPrototypeOf(at)) && !isObjectPrototype(at);) {
    for (const [key, { get, set }] of Object.entries(Object.getOwnPropertyDescriptors(at))) {
      if (get && set) keys.add(key);
    }
  }
  return [...keys];
}

/** What a hook has said of one object. */
interface Mentioned {
  /** How often it was named. */
  count: number;
  readonly contained: Mention[];
  /** The models that it was referred to as. */
  readonly targets: Set<PlanSet>;
  /** Where the hooked object holds it. These edges only mark the places. */
  readonly places: Edge[];
}

/** One hooked object's properties, with a node or a link for all that its hook has named. */
export class HookedProperties {
  readonly properties: Property[];
  /** The node for each mention of an object that is written in full. */
  readonly nodes: Map<Mention, GraphNode> = new Map();
  readonly #node: GraphNode;
  readonly #mentioned = new Map<unknown, Mentioned>();

  /** `hooked` is the node's object, or one that stands in for it. */
  constructor(node: GraphNode, hooked: object, { mentions, entry }: HookResult) {
    this.#node = node;
    const mentioned = this.#mentioned;
    for (const mention of mentions) {
      const { object, planSet, isContained } = mention;
      if (!mentioned.has(object)) {
        mentioned.set(object, { count: 0, contained: [], targets: new Set(), places: [] });
      }
      const one = mentioned.get(object)!;
      one.count++;
      if (isContained) one.contained.push(mention);
      else one.targets.add(planSet);
    }
    // A hook asks for its own ID and for a link to itself in the same way.
    if (entry === "contain" && !mentioned.has(node.object)) {
      mentioned.set(node.object, { count: 0, contained: [], targets: new Set(), places: [] });
    }
    const isRecord = (key: string): boolean => {
      const value = Reflect.get(hooked, key);
      return Object(value) === value && isPlainObject(value) && !mentioned.has(value);
    };
    const keys = Object.keys(hooked);
    const found = this.#search(hooked, keys.filter((key) => !isRecord(key)));
    // These may hold an object without the hook's using them, so they count only where one is missed.
    for (const others of [() => accessorsOf(hooked), () => keys.filter(isRecord)]) {
      const isMissed = [...mentioned.values()].some(({ count, places }) => places.length < count);
      if (isMissed) found.push(...this.#search(hooked, others()));
    }
    const containing = this.#containingPlaces(hooked, found);
    for (const property of found) {
      for (const place of property.edges.splice(0)) {
        this.#add(property, place.item, place.object, containing.get(place));
      }
    }
    const objects: object[] = [];
    const unseen = new Property(node, undefined, undefined, ARRAY, objects);
    for (const [object, { contained, targets, places }] of mentioned as Map<object, Mentioned>) {
      for (const mention of contained) {
        if (!this.nodes.has(mention)) this.#add(unseen, objects.push(object) - 1, object, mention);
      }
      if (targets.size > 0 && places.every((place) => containing.has(place))) {
        this.#add(unseen, objects.push(object) - 1, object, undefined);
      }
    }
    this.properties = [...found, unseen].filter(({ edges }) => edges.length > 0);
  }

  /** Adds the node for a mention, or else a link for each model that the object was referred to as. */
  #add(property: Property, item: number, object: object, mention: Mention | undefined): void {
    if (mention !== undefined) {
      this.nodes.set(mention, new GraphNode(object, mention.planSet, property, item));
      property.edges.push(this.nodes.get(mention)!);
    }
    for (const target of mention ? [] : this.#mentioned.get(object)!.targets) {
      property.edges.push(new GraphLink("id", object, target, property, item));
    }
  }

  /** The properties that hold a mentioned object, directly or in a collection. */
  #search(hooked: object, keys: readonly string[]): Property[] {
    const node = this.#node;
    const found: Property[] = [];
    for (const key of keys) {
      const value = node.plan.fields.has(key) ? undefined : Reflect.get(hooked, key);
      if (Object(value) !== value) continue;
      const [shape, items] = !this.#mentioned.has(value) && collectionOf(value) || [ONE, [value]];
      const property = new Property(node, key, undefined, shape, shape.isList ? items : value);
      items.forEach((item, i) => {
        const held = (shape.isKeyed ? (item as unknown[])[1] : item) as object;
        const places = Object(held) === held ? this.#mentioned.get(held)?.places : undefined;
        places?.push(new GraphNode(held, node.planSet, property, shape.isList ? i : -1));
        if (places) property.edges.push(places.at(-1)!);
      });
      if (property.edges.length > 0) found.push(property);
    }
    return found;
  }

  /** The mention for each place from which the hook writes an object in full. */
  #containingPlaces(hooked: object, found: readonly Property[]): Map<Edge, Mention> {
    const containing = new Map<Edge, Mention>();
    const standIns = new Map<Edge, object>();
    for (const { contained, targets, places } of this.#mentioned.values()) {
      if (contained.length === 0 && targets.size > 0) continue;
      // Of several places, only the hook can tell which is which, if each has an object of its own.
      if (places.length === 1 && contained.length > 0) containing.set(places[0], contained[0]);
      else for (const place of places) standIns.set(place, standInFor(place.object));
    }
    if (standIns.size === 0) return containing;
    const values = new Map(found.map((property) => {
      const value = mapEdges(property, (edge) => standIns.get(edge) ?? edge.object);
      return [property.key!, property.shape.conversion?.read(value) ?? value];
    }));
    const places = new Map([...standIns].map(([place, standIn]) => [standIn, place]));
    const counts = new Map<object, number>();
    const result = tryHookWith(this.#node, values, hooked);
    for (const { object, planSet, isContained } of result?.mentions ?? []) {
      const place = places.get(object);
      if (place && !isContained) this.#mentioned.get(place.object)!.targets.add(planSet);
      if (place === undefined || !isContained) continue;
      const count = counts.get(place.object) ?? 0;
      counts.set(place.object, count + 1);
      if (!containing.has(place)) {
        containing.set(place, this.#mentioned.get(place.object)!.contained[count]);
      }
    }
    return containing;
  }
}

/** Another identity for an object. Its getters are given the object itself, for its private fields. */
function standInFor(object: object): object {
  return new Proxy(object, { get: (target, key) => Reflect.get(target, key) });
}
