// Changes to the properties of a graph. They are collected first, and then all made or none.

import { setLink } from "../identity/set_link.ts";
import { isPlainObject } from "../model/codec.ts";
import { reasonOf, type XmlError } from "../syntax/error.ts";
import type { GraphNode, Property, Shape } from "./edges.ts";
import { errorAt } from "./places.ts";

type Properties = Record<string, unknown>;

interface Change {
  readonly node: GraphNode;
  readonly key: string;
  /** As it would be written. */
  readonly value: unknown;
  readonly conversion: Shape["conversion"];
}

function propertyFor({ value, conversion }: Change): unknown {
  return conversion && value !== undefined ? conversion.read(value) : value;
}

/** Whether `setLink` can do its work, as far as can be told without trying. */
function canSet(object: object, key: string, value: unknown): boolean {
  for (let at = object; at; at = Object.getPrototypeOf(at)) {
    const { set, writable, get } = Object.getOwnPropertyDescriptor(at, key) ?? {};
    if (set || writable && (at === object || Object.isExtensible(object))) return true;
    if (!get && writable === undefined) continue;
    const held = (object as Properties)[key];
    // A list that has only a getter is filled, unless its holder is meant not to change.
    return held === value || Array.isArray(held) && Array.isArray(value) &&
        held === (object as Properties)[key] && ![object, held].some(Object.isFrozen);
  }
  return Object.isExtensible(object);
}

/** Whether a conversion makes the objects of a property anew each time that it is written. */
function isMadeAnew({ holder, slot, edges: [{ object }] }: Property): boolean {
  return slot?.parts.conversion !== undefined &&
    ![slot.valueIn(holder.object)].flat(2).includes(object);
}

export class Changes {
  /** What to do about a frozen object. */
  readonly #remedy: string;
  readonly #byObject = new Map<object, Map<string, Change>>();
  readonly #passed = new Set<GraphNode | Property>();

  constructor(remedy: string) {
    this.#remedy = remedy;
  }

  set(node: GraphNode, key: string, value: unknown, conversion?: Shape["conversion"]): void {
    let changes = this.#byObject.get(node.object);
    if (changes === undefined) this.#byObject.set(node.object, changes = new Map());
    changes.set(key, { node, key, value, conversion });
  }

  /** Sets a property that holds objects or links. A conversion that made its holder reads that again. */
  setEdges({ holder, key, shape }: Property, value: unknown): void {
    this.set(holder, key!, value, shape.conversion);
    const isNew = (one: GraphNode | Property): boolean =>
      this.#passed.size < this.#passed.add(one).size;
    for (let node = holder; node.property && isNew(node); node = node.outer!) {
      const { property } = node;
      if (!property.slot?.conversion || !isNew(property) || !isMadeAnew(property)) continue;
      if (this.of(property.holder.object)?.has(property.key!)) continue;
      this.set(property.holder, property.key!, property.value, property.shape.conversion);
    }
  }

  of(object: object): ReadonlyMap<string, Change> | undefined {
    return this.#byObject.get(object);
  }

  /** An object's changed properties, as they will be assigned. */
  propertiesOf(object: object): Map<string, unknown> | undefined {
    const changes = this.#byObject.get(object);
    return changes && new Map([...changes].map(([key, change]) => [key, propertyFor(change)]));
  }

  /** Throws for a change that cannot be made, and makes none. */
  check(): void {
    for (const change of this.#inOrder()) {
      const { node: { object }, key } = change;
      let value;
      try {
        value = propertyFor(change);
      } catch (cause) {
        throw this.#errorFor(change, cause);
      }
      if (!canSet(object, key, value)) throw this.#errorFor(change, new Error("it is read-only"));
    }
  }

  /** Makes the changes. If one fails, none is made. */
  commit(): void {
    this.tryOut();
    for (const [object, changes] of this.#byObject) {
      for (const { key, value } of changes.values()) if (value === undefined) dropKey(object, key);
    }
  }

  /** The same, but it gives the step that takes them back. */
  tryOut(): () => void {
    const undoSteps: (() => void)[] = [];
    const undo = (): void => undoSteps.splice(0).reverse().forEach((step) => step());
    for (const change of this.#inOrder()) {
      const { node: { object }, key } = change;
      try {
        const value = propertyFor(change);
        undoSteps.push(restorer(object as Properties, key));
        setLink(object as Properties, key, value);
      } catch (cause) {
        undo();
        throw this.#errorFor(change, cause);
      }
    }
    return undo;
  }

  /** A conversion may look into the objects that it is given, so those come last, inner ones first. */
  #inOrder(): Change[] {
    const all = [...this.#byObject.values()].flatMap((changes) => [...changes.values()]);
    const converted = all.filter(({ conversion }) => conversion)
      .sort((a, b) => b.node.number - a.node.number);
    return all.filter(({ conversion }) => !conversion).concat(converted);
  }

  #errorFor({ node, key }: Change, cause: unknown): XmlError {
    const reason = Object.isFrozen(node.object) ? `it is frozen; ${this.#remedy}` : reasonOf(cause);
    const message = `Cannot set "${key}" of the ${node.plan.name}: ${reason}`;
    return errorAt(node, "hook", message, { cause });
  }
}

/** Reading leaves out the key of a plain object's missing value, and so does this. */
function dropKey(object: object, key: string): void {
  const isData = isPlainObject(object) && Object.getOwnPropertyDescriptor(object, key)?.writable;
  if (isData && Object.isExtensible(object)) delete (object as Properties)[key];
}

/** Gives the step that puts a property back as it is now. */
function restorer(object: Properties, key: string): () => void {
  const [had, before] = [key in object, object[key]];
  const items = Array.isArray(before) ? [...before] : undefined;
  return () => {
    try {
      if (!had) delete object[key];
      // `setLink` fills an array that it cannot replace.
      else if (!Reflect.set(object, key, before) && items) setLink(object, key, items);
    } catch {
      // A setter that refuses the old value leaves nothing else to try.
    }
  };
}
