// What the edits have in common: picking a property, and changing it even if it is frozen.

import type { Choices } from "../choices.ts";
import { type Field, fieldsOf, isList } from "../models/description.ts";
import { type Data, type Graph, itemsOf, type Node, show } from "./graph.ts";
import { assign } from "./properties.ts";
import { Builder } from "./random.ts";

/** One property of one object. */
export interface Property {
  readonly node: Node;
  readonly field: Field;
  readonly path: string;
}

/** Serves one edit. */
export class Editor {
  readonly nodes: Node[];
  readonly builder: Builder;
  readonly #copies = new Map<unknown, Data>();

  constructor(readonly choices: Choices, readonly graph: Graph) {
    this.nodes = graph.nodes();
    this.builder = new Builder(graph, this.nodes.map(({ object }) => object), 2);
  }

  pick(accepts: (field: Field, object: Data, node: Node) => unknown): Property | undefined {
    return this.choices.pick(
      this.nodes.flatMap((node) =>
        fieldsOf(node.model).filter((field) => accepts(field, node.object, node))
          .map((field) => ({ node, field, path: `${node.path}.${field.key}` }))
      ),
    );
  }

  /** The object, or the copy that has replaced it during this edit. */
  current(object: Data): Data {
    return this.#copies.get(object) ?? object;
  }

  /** A list is changed in place or replaced, by chance. */
  set({ node, field }: Property, value: unknown): void {
    if (Object.isFrozen(this.current(node.object))) this.replaceByCopy(node.object);
    const object = this.current(node.object);
    const old = object[field.key];
    const isInPlace = this.choices.chance(50) && isList(field) && Array.isArray(old) &&
      Array.isArray(value) && !Object.isFrozen(old);
    if (isInPlace) old.splice(0, old.length, ...value);
    else assign(object, field, value);
    this.#containCopies();
  }

  /** As an immutable update does: frozen containers are copied too, and references are left. */
  replaceByCopy(original: Data): void {
    const { graph } = this;
    const copy = Object.assign(Object.create(Object.getPrototypeOf(original)), original);
    this.#copies.set(original, graph.adopt(copy, graph.modelOf(original)!, original));
    this.#containCopies();
  }

  /** An expression for a value, which names the objects that the graph has already. */
  show(value: unknown): string {
    if (Array.isArray(value)) return `[${value.map((item) => this.show(item)).join(", ")}]`;
    return this.nodes.find(({ object }) => object === value)?.path ?? show(value);
  }

  #containCopies(): void {
    const { graph } = this;
    graph.root = this.current(graph.root);
    for (const { object, model } of this.#copies.size > 0 ? graph.nodes() : []) {
      for (const field of fieldsOf(model)) {
        const items = field.content?.is === "object" ? itemsOf(object, field) as Data[] : [];
        if (!items.some((item) => this.#copies.has(item))) continue;
        if (Object.isFrozen(object)) return this.replaceByCopy(object);
        const copies = items.map((item) => this.current(item));
        assign(object, field, isList(field) ? copies : copies[0]);
        return this.#containCopies();
      }
    }
  }
}
