// A graph of objects, with the model that each of them is meant to have.

import {
  type Field,
  fieldsOf,
  idFieldOf,
  idScopeOf,
  inWritingOrder,
  isAmong,
  isList,
  type Model,
  scopeOf,
  sharedOf,
} from "../models/description.ts";
import type { Models } from "../models/source.ts";
import { type Data, itemsOf } from "./properties.ts";

export { type Data, itemsOf };

/** One place where an object is written in full. */
export interface Node {
  readonly object: Data;
  readonly model: Model;
  /** An expression for it, such as `value.items[0]`. */
  readonly path: string;
  readonly place?: { readonly container: Node; readonly field: Field; readonly index: number };
}

export class Graph {
  root: Data = {};
  /** Why writing may refuse it, beyond what `graphDoubts` can see. */
  readonly doubts: string[] = [];
  #models = new WeakMap<object, Model>();
  #origins = new WeakMap<object, Data>();

  constructor(readonly models: Models) {}

  /** The same objects, with this one as the root. */
  branchAt({ object, model }: Node): Graph {
    const root = this.models.declared[model.label];
    const branch = new Graph({ ...this.models, root, roots: [model] });
    [branch.root, branch.#models, branch.#origins] = [object, this.#models, this.#origins];
    return branch;
  }

  /** Notes an object's model, and the object that it is a copy of. */
  adopt(object: Data, model: Model, original?: Data): Data {
    this.#models.set(object, model);
    if (original) this.#origins.set(object, this.originOf(original));
    return object;
  }

  modelOf(value: unknown): Model | undefined {
    return this.#models.get(value as object);
  }

  /** The first of the objects that this one is a copy of, or else itself. */
  originOf(object: Data): Data {
    return this.#origins.get(object) ?? object;
  }

  /** Whether it was read with `track`, or is a copy of an object that was. */
  isTracked(object: unknown): boolean {
    return Object.hasOwn(object as Data, "$origin");
  }

  /** Whether it is the other object, or a copy that says so. */
  isKnownAs(object: Data, other: unknown): boolean {
    return object === other ||
      this.isTracked(object) && this.originOf(object) === this.originOf(other as Data);
  }

  ownIdOf(object: Data): unknown {
    const field = idFieldOf(this.modelOf(object)!);
    return field && object[field.key];
  }

  /** In the order of writing. A shared object has one node; any other has one for each place. */
  nodes(): Node[] {
    const nodes: Node[] = [];
    const seen = new Set<Data>();
    const visit = (object: Data, path: string, place?: Node["place"]) => {
      const model = this.modelOf(object);
      if (!model || sharedOf(model) && seen.has(object)) return;
      seen.add(object);
      const container = { object, model, path, place };
      nodes.push(container);
      for (const field of inWritingOrder(fieldsOf(model))) {
        if (field.content?.is !== "object") continue;
        itemsOf(object, field).forEach((item, index) => {
          const step = isList(field) ? `${field.key}[${index}]` : field.key;
          visit(item as Data, `${path}.${step}`, { container, field, index });
        });
      }
    };
    visit(this.root, "value");
    return nodes;
  }

  /** The node that a reference means: its target's, or that of an object with its origin or ID. */
  nodeFor(target: unknown, nodes: readonly Node[], from: Node): Node | undefined {
    const model = this.modelOf(target);
    if (!model) return undefined;
    const id = this.ownIdOf(target as Data);
    return nodes.find(({ object }) => object === target) ??
      nodes.find(({ object }) => this.isKnownAs(object, target)) ??
      nodes.find((node) =>
        id !== undefined && scopeOf(node.model) === scopeOf(model) &&
        this.ownIdOf(node.object) === id && isInScope(node, from)
      );
  }
}

/** The nodes around this one, the nearest first. */
export function containersOf({ place }: Node): Node[] {
  return place ? [place.container, ...containersOf(place.container)] : [];
}

/** The object within which the IDs of a model hold, from this node outwards, if they have a scope. */
export function pageFor(model: Model, from: Node | undefined): Node | undefined {
  const scope = idScopeOf(model);
  return scope && from &&
    [from, ...containersOf(from)].find((node) => isAmong(node.model, [scope]));
}

export function pageOf({ model, place }: Node): Node | undefined {
  return pageFor(model, place?.container);
}

/** Whether a reference by ID can reach the target from there. */
export function isInScope(target: Node, from: Node): boolean {
  return pageOf(target) === pageFor(target.model, from);
}

/** A value on as few lines as will do. */
export function show(value: unknown): string {
  return Deno.inspect(value, {
    depth: 12,
    breakLength: 160,
    compact: true,
    strAbbreviateSize: 200,
  });
}
