// Makes the objects of an index anew, as reading would: with their classes, `create`, conversions,
// parents, inverses, `afterRead` and `freeze`.

import { mayHoldLinks } from "../../features/convert/read.ts";
import { inverseLists } from "../../features/inverse/inverse.ts";
import { hasAlias, standInFor } from "../../features/shared/aliases.ts";
import { afterRead, freeze } from "../../identity/linker.ts";
import { nearest } from "../../identity/nearest.ts";
import { setLink } from "../../identity/set_link.ts";
import { rememberedIds } from "../../model/identity.ts";
import { originOf, setOrigin } from "../../model/origin.ts";
import type { Plan } from "../../plan/plan.ts";
import { CONSTANT, INVERSE, PARENT, type Slot, WRAPPER } from "../../plan/slot.ts";
import { reasonOf, XmlError } from "../../syntax/error.ts";
import { type Edge, GraphLink, type GraphNode, mapEdges, type Property } from "../edges.ts";
import type { GraphIndex } from "../graph_index.ts";
import { errorAt } from "../places.ts";
import { clone, cloneValue } from "./clone.ts";
import { checkHookedCopy, hookedPropertiesOf } from "./copy_hooked.ts";
import { named } from "./look_up.ts";

type Properties = Record<string, unknown>;

/** What the copies take along, beside the values. */
export interface Kept {
  readonly ids: boolean;
  readonly origins: boolean;
}

/** Each node comes after those inside it, as their end tags do. */
function innerFirst(nodes: readonly GraphNode[]): GraphNode[] {
  return nodes.toSorted((a, b) => a.end - b.end || b.number - a.number);
}

/** Passes on what is remembered beside an object. Without its ID, that is only whether it needs one. */
function copyMemory(object: object, copy: object, keepsId: boolean): void {
  const memory = rememberedIds().find(object);
  if (memory === undefined) return;
  const { id, plan, isIncomplete } = memory;
  const kept = keepsId || id === null ? { ...memory, row: -1 } : { plan, isIncomplete };
  Object.assign(rememberedIds().open(copy), kept);
}

export class Copier {
  /** By the numbers of their nodes. One that `create` makes is missing until then. */
  readonly copies: Properties[] = [];
  readonly #index: GraphIndex;
  readonly #kept: Kept;
  /** The node that each link's object means, or nothing for one outside. */
  readonly #linked: Map<object, GraphNode | undefined>;
  /** What has to wait until all objects exist. Conversions may look at links, and so come last. */
  readonly #steps: [GraphNode, () => void][] = [];
  readonly #conversions: [GraphNode, () => void][] = [];

  constructor(index: GraphIndex, kept: Kept) {
    this.#index = index;
    this.#kept = kept;
    this.#linked = new Map(index.links.map(({ object, to }) => [object, to]));
    const { nodes } = index;
    this.#forEach(nodes, (_, { Class, create }, { number }) => {
      this.copies[number] = (create ? undefined! : Class ? new Class() : {}) as Properties;
    });
    this.#forEach(
      innerFirst(nodes),
      (_, plan, node) => plan.isHooked ? this.#fillHooked(node) : this.#fill(node),
    );
    for (const [node, step] of [...this.#steps, ...this.#conversions]) this.#forEach([node], step);
    this.#setInverses();
    for (const node of index.hooked.keys()) checkHookedCopy(index, node, this.copies[node.number]);
    this.#forEach(nodes, (copy, _, node) => this.#identify(node, copy));
    this.#forEach(nodes, afterRead);
    this.#forEach(nodes, freeze);
  }

  /** What a constructor, a setter or any other code of the model throws becomes a located error. */
  #forEach(
    nodes: readonly GraphNode[],
    visit: (copy: Properties, plan: Plan, node: GraphNode) => void,
  ): void {
    for (const node of nodes) {
      try {
        visit(this.copies[node.number], node.plan, node);
      } catch (cause) {
        if (cause instanceof XmlError) throw cause;
        throw errorAt(node, "hook", `Cannot copy ${named(node)}: ${reasonOf(cause)}`, { cause });
      }
    }
  }

  /** The copy of an edge's object, if that exists yet. A link that leads outside keeps its object. */
  #copyAt(edge: Edge): object | undefined {
    const node = edge instanceof GraphLink ? edge.to : edge as GraphNode;
    return node ? this.copies[node.number] : edge.object;
  }

  /** What stands for one of the graph's objects, wherever it is met in data. */
  readonly #known = (object: object): object | undefined => {
    const node = this.#index.targets.firstOf(object) ?? this.#linked.get(object);
    return node
      ? this.copies[node.number] ?? object
      : this.#linked.has(object)
      ? object
      : undefined;
  };

  #fill(node: GraphNode): void {
    const { object, plan, number } = node;
    const values = this.copies[number] ?? {};
    for (const slot of plan.slots) {
      if (slot.kind === WRAPPER || slot.isId && plan.create && !this.#kept.ids) continue;
      const value = this.#valueFor(node, slot);
      // What the original lacks must not come back from an initializer.
      const hasKey = plan.Class
        ? !slot.isInherited && values[slot.key] !== undefined
        : Object.hasOwn(object, slot.key);
      if (value !== undefined || hasKey && (!plan.Class || slot.kind < PARENT)) {
        values[slot.key] = value;
      }
    }
    if (plan.create) this.copies[number] = plan.create(values) as Properties;
  }

  /** The property, or what is to stand in for it until a later step sets it. */
  #valueFor(node: GraphNode, slot: Slot): unknown {
    const { object, plan } = node;
    if (slot.kind === CONSTANT) return slot.parts.content;
    if (slot.kind === INVERSE) {
      return slot.conversion && !plan.create ? undefined : slot.conversion?.read([]) ?? [];
    }
    if (slot.kind === PARENT) {
      const parent = nearest(node.outer, slot.planSet!);
      const value = (): unknown => parent ? this.copies[parent.number] : slot.propertyOf(object);
      if (plan.create || parent?.plan.create) this.#setLater(this.#steps, node, slot, value);
      return value();
    }
    const property = node.properties.find((one) => one.slot === slot);
    if (property !== undefined) return this.#edgesFor(property, slot);
    const isChanged = this.#index.changes?.of(object)?.has(slot.key);
    const own = slot.isInherited ? slot.propertyOf(object) : (object as Properties)[slot.key];
    if (Object(own) !== own && !isChanged) return own;
    const make = (): unknown =>
      this.#converted(slot, this.#cloned(slot, this.#index.valueOf(node, slot)));
    // The notes of `rest()` name the objects in the other fields.
    if (slot === plan.rest && !plan.create) this.#setLater(this.#steps, node, slot, make);
    return make();
  }

  #edgesFor(property: Property, slot: Slot): unknown {
    const { holder, edges } = property;
    const make = (): unknown => {
      const value = mapEdges(property, (edge) => this.#copyAt(edge));
      return this.#converted(slot, slot.isLinked ? this.#cloned(slot, value) : value);
    };
    const isReady = !slot.isLinked && edges.every((edge) => this.#copyAt(edge)) &&
      !(slot.parts.conversion && !holder.plan.create && mayHoldLinks(slot.planSet!));
    if (isReady) return make();
    this.#setLater(slot.conversion ? this.#conversions : this.#steps, holder, slot, make);
    try {
      return Array.isArray(property.value) && holder.plan.create
        ? this.#converted(slot, [])
        : undefined;
    } catch {
      // The original has no empty list, so a conversion need not take one.
    }
  }

  #setLater(
    steps: [GraphNode, () => void][],
    node: GraphNode,
    { key }: Slot,
    make: () => unknown,
  ): void {
    steps.push([node, () => {
      const value = make();
      if (value !== undefined) setLink(this.copies[node.number], key, value);
    }]);
  }

  /** Copies a field's lists and values. */
  #cloned({ codec, isList, isKeyed }: Slot, value: unknown): unknown {
    if (codec === undefined) return clone(value, this.#known);
    if (!isList || !Array.isArray(value)) return cloneValue(codec, value);
    return value.map((item) =>
      isKeyed ? [item[0], cloneValue(codec, item[1])] : cloneValue(codec, item)
    );
  }

  #converted({ conversion, planSet, key }: Slot, value: unknown): unknown {
    if (conversion === undefined || value === undefined) return value;
    const property = conversion.read(value);
    if (
      planSet && Array.isArray(value) &&
      (conversion.write(property) as unknown[]).length < value.length
    ) {
      throw new Error(`the conversion of "${key}" would lose some of the copies`);
    }
    return property;
  }

  #fillHooked(node: GraphNode): void {
    const copy = this.copies[node.number];
    for (const slot of node.plan.slots) {
      const value = this.#valueFor(node, slot);
      if (value !== undefined) copy[slot.key] = value;
    }
    const fill = (): void => {
      // One call for all keeps what two properties have in common.
      for (const [key, value] of clone(hookedPropertiesOf(this.#index, node), this.#known)) {
        Reflect.set(copy, key, value);
      }
    };
    fill();
    // Some of its targets may be ones that `create` has yet to make.
    const edges = node.properties.flatMap(({ edges }) => edges);
    if (!edges.every((edge) => this.#copyAt(edge))) this.#steps.push([node, fill]);
  }

  #setInverses(): void {
    const { nodes } = this.#index;
    const lists = inverseLists((_, visit) => this.#forEach(nodes, visit));
    this.#forEach(nodes, (copy, { inverses }) => {
      for (const slot of inverses) {
        const sources = lists.get(slot)!.get(copy);
        setLink(copy, slot.key, slot.conversion ? slot.conversion.read(sources) : sources);
      }
    });
  }

  /** Conversions and hooks have seen the IDs by now, so those that are not kept can go. */
  #identify(node: GraphNode, copy: Properties): void {
    const { object, plan } = node;
    const { ids, origins } = this.#kept;
    // Two shared objects with one origin would be taken for versions of one.
    const origin = origins && (ids || !plan.shared) ? originOf(object) : undefined;
    if (origin !== undefined) setOrigin(copy, origin);
    copyMemory(object, copy, ids);
    if (ids && hasAlias(plan)) copyMemory(standInFor(object), standInFor(copy), true);
    const isIdentified = plan.isHooked
      ? this.#index.hooked.get(node)!.entry === "contain"
      : plan.id && !plan.create;
    const key = plan.id?.key ?? plan.idKey;
    if (ids || !isIdentified || copy[key] === undefined) return;
    // An empty ID counts as none, and suits the type of a required one.
    const isText = typeof copy[key] === "string" &&
      (plan.isHooked ? (new plan.Class!() as Properties)[key] === "" : !plan.id!.isOptional);
    if (isText || plan.Class) copy[key] = isText ? "" : undefined;
    else delete copy[key];
  }
}
