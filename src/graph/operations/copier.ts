// Makes the objects of an index anew, as reading would: with their classes, `create`, conversions,
// parents, inverses, `afterRead` and `freeze`.

import { mayHoldLinks } from "../../features/convert/read.ts";
import { setInverses } from "../../features/inverse/inverse.ts";
import { afterRead, freeze } from "../../identity/linker.ts";
import { nearest } from "../../identity/nearest.ts";
import { setLink } from "../../identity/set_link.ts";
import type { Plan } from "../../plan/plan.ts";
import { CONSTANT, INVERSE, PARENT, type Slot, WRAPPER } from "../../plan/slot.ts";
import { reasonOf, XmlError } from "../../syntax/error.ts";
import { type Edge, type GraphNode, mapEdges, type Property } from "../edges.ts";
import type { GraphIndex } from "../graph_index.ts";
import { errorAt } from "../places.ts";
import { Cloner, cloneValue } from "./clone.ts";
import { checkHookedCopy, hookedPropertiesOf } from "./copy_hooked.ts";
import { clearId, copyIdentity, type Kept } from "./copy_identity.ts";
import { named } from "./look_up.ts";

type Properties = Record<string, unknown>;

/** Stands for a property that a later step will set. */
const PENDING: unique symbol = Symbol();

/** Each node comes after those inside it, as their end tags do. */
function innerFirst(nodes: readonly GraphNode[]): GraphNode[] {
  return nodes.toSorted((a, b) => a.end - b.end || b.number - a.number);
}

function converted({ conversion, planSet, key }: Slot, value: unknown): unknown {
  if (conversion === undefined || value === undefined) return value;
  const property = conversion.read(value);
  const count = planSet && Array.isArray(value) ? value.length : 0;
  if (count > 0 && (conversion.write(property) as unknown[]).length < count) {
    throw new Error(`the conversion of "${key}" would lose some of the copies`);
  }
  return property;
}

/** What `create` is given for a list that is not ready, since it cannot wait. */
function emptyListFor(slot: Slot): unknown {
  try {
    return converted(slot, []);
  } catch {
    // The original has no empty list, so a conversion need not take one.
    return PENDING;
  }
}

/** The nodes to make, where that is not all. Each other one is its own copy. */
export interface Selection {
  readonly nodes: ReadonlySet<GraphNode>;
  /** Sets the links of those others, and all the inverses. */
  link(copies: readonly object[]): void;
}

export class Copier {
  /** By the numbers of their nodes. One that `create` makes is missing until then. */
  readonly copies: Properties[] = [];
  readonly #index: GraphIndex;
  readonly #kept: Kept;
  readonly #cloner: Cloner;
  /** What has to wait until all objects exist. Conversions may look at links, and so come last. */
  readonly #steps: [GraphNode, () => void][] = [];
  readonly #conversions: [GraphNode, () => void][] = [];

  constructor(index: GraphIndex, kept: Kept, only?: Selection) {
    const { targets, hooked } = this.#index = index;
    const nodes = only ? index.nodes.filter((node) => only.nodes.has(node)) : index.nodes;
    if (only) this.copies = index.nodes.map(({ object }) => object as Properties);
    this.#kept = kept;
    this.#cloner = new Cloner((object) => {
      const edge = targets.firstOf(object) ?? index.linkTo(object);
      return edge && (this.#copyAt(edge) ?? object);
    });
    this.#forEach(nodes, (_, { Class, create }, { number }) => {
      this.copies[number] = (create ? undefined! : Class ? new Class() : {}) as Properties;
    });
    this.#forEach(innerFirst(nodes), (_copy, _plan, node) => this.#fill(node));
    for (const [node, step] of [...this.#steps, ...this.#conversions]) this.#forEach([node], step);
    if (only) only.link(this.copies);
    else setInverses([{ forEachObject: (_, visit) => this.#forEach(nodes, visit) }]);
    for (const node of nodes) {
      if (node.plan.isHooked) checkHookedCopy(index, node, this.copies[node.number]);
    }
    // Conversions and hooks have seen the IDs by now, so those that are not kept can go.
    this.#forEach(nodes, (copy, plan, node) => {
      copyIdentity(node, copy, kept);
      const hasId = plan.isHooked ? hooked.get(node)!.entry === "contain" : plan.id && !plan.create;
      if (hasId && !kept.ids) clearId(copy, plan);
    });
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
  #copyAt({ to, object }: Edge): object | undefined {
    return to ? this.copies[to.number] : object;
  }

  /** Whether all that a node holds exists, as it does unless `create` has yet to make it. */
  #isReady({ properties }: GraphNode): boolean {
    return properties.every(({ edges }) => edges.every((edge) => this.#copyAt(edge)));
  }

  #fill(node: GraphNode): void {
    const { object, plan, number } = node;
    const values = this.copies[number] ?? {};
    const isInput = this.#index.hasDefaults;
    for (const slot of plan.slots) {
      if (slot.kind === WRAPPER) continue;
      const value = this.#valueFor(node, slot);
      if (value !== undefined && value !== PENDING) values[slot.key] = value;
      else if (!plan.Class) {
        // A plain object gets the key now, so that it keeps its place.
        if (isInput ? value === PENDING : Object.hasOwn(object, slot.key)) {
          values[slot.key] = undefined;
        }
      } else if (
        value === undefined && slot.kind < PARENT && slot.propertyOf(values) !== undefined
      ) {
        // What the original lacks must not come back from an initializer.
        values[slot.key] = undefined;
      }
    }
    if (plan.isHooked) this.#fillHooked(node);
    else if (isInput) {
      // A class may have properties that its model does not name.
      for (const [key, value] of Object.entries(object)) {
        if (!plan.fields.has(key) && key !== "__proto__") Reflect.set(values, key, value);
      }
    }
    if (!plan.create) return;
    if (plan.id && !this.#kept.ids) clearId(values, plan);
    this.copies[number] = plan.create(values) as Properties;
  }

  #fillHooked(node: GraphNode): void {
    const fill = (): void => {
      for (const [key, value] of hookedPropertiesOf(this.#index, node)) {
        Reflect.set(this.copies[node.number], key, this.#cloner.clone(value));
      }
    };
    if (this.#isReady(node)) fill();
    else this.#steps.push([node, fill]);
  }

  #valueFor(node: GraphNode, slot: Slot): unknown {
    const { object, plan } = node;
    if (slot.kind === CONSTANT) return slot.parts.content;
    if (slot.kind === INVERSE) return plan.create ? emptyListFor(slot) : PENDING;
    if (slot.kind === PARENT) return this.#parentFor(node, slot);
    const property = node.propertyFor(slot);
    if (property !== undefined) return this.#edgesFor(property, slot);
    const isChanged = this.#index.changes?.of(object)?.has(slot.key);
    const own = slot.isInherited ? slot.propertyOf(object) : (object as Properties)[slot.key];
    if (Object(own) !== own && !isChanged && !this.#index.hasDefaults) return own;
    const make = (): unknown =>
      converted(slot, this.#cloned(slot, this.#index.valueOf(node, slot)));
    // The notes of `rest()` name the objects in the other fields.
    const mustWait = slot === plan.rest && !plan.create && !this.#isReady(node);
    return mustWait ? this.#setLater(node, slot, make) : make();
  }

  /** A parent outside the graph stays the parent. */
  #parentFor(node: GraphNode, slot: Slot): unknown {
    const [parent, had] = [nearest(node.outer, slot.planSet!), slot.propertyOf(node.object)];
    const outside = this.#index.before.targets.firstOf(had as object) ? undefined : had;
    const make = (): unknown => parent ? this.copies[parent.number] : outside;
    if (node.plan.create || parent?.plan.create) this.#setLater(node, slot, make);
    return make();
  }

  #edgesFor(property: Property, slot: Slot): unknown {
    const { holder, edges } = property;
    const { create } = holder.plan;
    const make = (): unknown => {
      const value = mapEdges(property, (edge) => this.#copyAt(edge));
      return converted(slot, slot.isLinked ? this.#cloned(slot, value) : value);
    };
    const isReady = !slot.isLinked && edges.every((edge) => this.#copyAt(edge)) &&
      !(slot.parts.conversion && !create && mayHoldLinks(slot.planSet!));
    if (isReady) return make();
    this.#setLater(holder, slot, make);
    return create && Array.isArray(property.value) ? emptyListFor(slot) : PENDING;
  }

  #setLater(node: GraphNode, { key, conversion }: Slot, make: () => unknown): typeof PENDING {
    (conversion ? this.#conversions : this.#steps).push([node, () => {
      const value = make();
      if (value !== undefined) setLink(this.copies[node.number], key, value);
    }]);
    return PENDING;
  }

  /** Copies a field's lists and values. */
  #cloned({ codec, isList, isKeyed }: Slot, value: unknown): unknown {
    if (codec === undefined) return this.#cloner.clone(value);
    if (!isList || !Array.isArray(value)) return cloneValue(codec, value);
    return value.map((item) =>
      isKeyed ? [item[0], cloneValue(codec, item[1])] : cloneValue(codec, item)
    );
  }
}
