// The parts of an index: the contained objects, the links, and the properties that hold them.

import type { OpenFrame } from "../identity/nearest.ts";
import type { LinkParts } from "../model/codec.ts";
import type { Plan } from "../plan/plan.ts";
import type { PlanSet } from "../plan/plan_set.ts";
import type { Slot } from "../plan/slot.ts";
import { type Place, stepFor } from "./places.ts";

/** How a property holds its items. A `Slot` is one. */
export interface Shape {
  readonly isList: boolean;
  /** Whether the items are pairs of a key and a value. */
  readonly isKeyed: boolean;
  /** Makes the property from the value. */
  readonly conversion: { read(value: unknown): unknown } | undefined;
}

/** A property of one object that holds other objects, or links to them. */
export class Property {
  readonly holder: GraphNode;
  /** It is missing for what a hook writes, and keeps where Graft cannot see it. */
  readonly key: string | undefined;
  /** A hooked object's properties have none. */
  readonly slot: Slot | undefined;
  readonly shape: Shape;
  /** As it would be written: after its conversion. */
  readonly value: unknown;
  /** In the order of the value. */
  edges: Edge[] = [];

  constructor(
    holder: GraphNode,
    key: string | undefined,
    slot: Slot | undefined,
    shape: Shape,
    value: unknown,
  ) {
    this.holder = holder;
    this.key = key;
    this.slot = slot;
    this.shape = shape;
    this.value = value;
  }
}

/** One place where an object is held or referred to. */
export abstract class Edge implements Place {
  readonly object: object;
  /** The models that may stand there. */
  readonly planSet: PlanSet;
  /** A root is in none. */
  readonly property: Property | undefined;
  /** Its index in the property's list, or -1. */
  readonly item: number;
  pointer: string | undefined = undefined;

  constructor(object: object, planSet: PlanSet, property: Property | undefined, item: number) {
    this.object = object;
    this.planSet = planSet;
    this.property = property;
    this.item = item;
  }

  /** The node of its object, if the index has one. */
  abstract readonly to: GraphNode | undefined;

  get outer(): GraphNode | undefined {
    return this.property?.holder;
  }

  /** Whether its property holds the object, and does not only refer to it. */
  abstract readonly isPlace: boolean;

  /** Whether it is a reference or a place of a shared object, and so not its holder's own content. */
  get isLink(): boolean {
    return !this.isPlace || this.to === undefined || this.to.plan.shared !== undefined;
  }

  get step(): string {
    const { property, item } = this;
    if (property?.key === undefined) return "";
    const step = `/${stepFor(property.key)}`;
    if (item < 0) return step;
    const key = property.shape.isKeyed ? (property.value as [unknown][])[item][0] : item;
    return `${step}/${stepFor(typeof key === "string" ? key : item)}`;
  }
}

const NONE: readonly Property[] = [];

/** An object, where it is contained. */
export class GraphNode extends Edge implements OpenFrame {
  plan!: Plan;
  /** Its place in document order. */
  number = -1;
  /** The number after that of the last node inside it. */
  end = Infinity;
  /** The number of its root, where an index has several. */
  root = 0;
  properties: readonly Property[] = NONE;
  nearest: Map<PlanSet, OpenFrame | undefined> | undefined = undefined;

  get to(): GraphNode {
    return this;
  }

  get isPlace(): boolean {
    return true;
  }

  /** There is none for a field that holds no object and no link. */
  propertyFor(slot: Slot): Property | undefined {
    for (const property of this.properties) if (property.slot === slot) return property;
  }

  contains({ number }: GraphNode): boolean {
    return this.number <= number && number < this.end;
  }
}

/** A reference, or a further place of an object that is contained already. */
export class GraphLink extends Edge {
  declare readonly property: Property;
  readonly kind: "id" | "path" | "place";
  /** Its index in a `list()`, or -1. */
  readonly word: number;
  /** Its place among the links of the index. */
  number = -1;
  /** The node of its object, or of the copy that has taken that one's place. */
  to: GraphNode | undefined = undefined;

  constructor(
    kind: GraphLink["kind"],
    object: object,
    planSet: PlanSet,
    property: Property,
    item: number,
    word = -1,
  ) {
    super(object, planSet, property, item);
    this.kind = kind;
    this.word = word;
  }

  get from(): GraphNode {
    return this.property.holder;
  }

  get isPlace(): boolean {
    return this.kind === "place";
  }

  /** Whether it is written as a path, by `pathRef` or `sharedByPath`. */
  get isByPath(): boolean {
    return this.kind === "path" || this.isPlace && !!this.to?.plan.sharing?.byPath;
  }

  override get step(): string {
    return this.word < 0 ? super.step : `${super.step}/${this.word}`;
  }
}

/** How the references of a field are declared. */
export function linkPartsOf({ codec }: Slot): LinkParts {
  return (codec!.parts.inner ?? codec!).parts.link!;
}

/** Takes the place of an object that is to be left out. */
export const DROPPED: unique symbol = Symbol();

/**
 * The property's value with other objects in the places of its edges. Lists close up over what is
 * dropped, and a single value that is dropped is given as `DROPPED`.
 */
export function mapEdges(
  { value, shape: { isList, isKeyed }, edges }: Property,
  replace: (edge: Edge) => unknown,
): unknown {
  const items = isList ? value as unknown[] : [value];
  const replaced = items.map((item) => isKeyed ? (item as unknown[])[1] : item);
  const lists = new Map<number, unknown[]>();
  for (const edge of edges) {
    const [at, object] = [Math.max(edge.item, 0), replace(edge)];
    if (object === edge.object) continue;
    if (edge instanceof GraphLink && edge.word >= 0) {
      if (!lists.has(at)) lists.set(at, [...replaced[at] as unknown[]]);
      lists.get(at)![edge.word] = object;
    } else replaced[at] = object;
  }
  for (const [at, words] of lists) replaced[at] = words.filter((word) => word !== DROPPED);
  if (!isList) return replaced[0];
  if (!isKeyed) return replaced.filter((item) => item !== DROPPED);
  return replaced.map((item, i) => [(items[i] as unknown[])[0], item])
    .filter(([, item]) => item !== DROPPED);
}
