// A graph as it was loaded: to tell what edits have not touched, and to undo them.

import { containersOf, type Data, type Graph, itemsOf, type Node } from "../law/graphs/graph.ts";
import { keysOf } from "../law/graphs/properties.ts";
import {
  baseOf,
  type Field,
  fieldsOf,
  hasIds,
  isList,
  sharedOf,
} from "../law/models/description.ts";
import { canonical } from "../law/models/values.ts";
import { isOpenChoice } from "./alignment.ts";

interface Saved {
  readonly node: Node;
  readonly id: unknown;
  readonly key: string | undefined;
  readonly properties: PropertyDescriptorMap;
  readonly items: Map<Field, unknown[]>;
}

function recordKeyOf({ place }: Node): string | undefined {
  return place && keysOf(place.container.object, place.field)[place.index];
}

export class Snapshot {
  readonly #root: Data;
  readonly #saved = new Map<unknown, Saved>();
  /** Each array that an edit may change in place, with its items. */
  readonly #arrays = new Map<unknown[], unknown[]>();
  readonly #repeated = new Set<Data>();

  constructor(readonly graph: Graph) {
    this.#root = graph.root;
    for (const node of graph.nodes()) {
      const { object, model } = node;
      if (this.#saved.has(object)) this.#repeated.add(object);
      this.#saved.set(object, {
        node,
        id: graph.ownIdOf(object),
        key: recordKeyOf(node),
        properties: Object.getOwnPropertyDescriptors(object),
        items: new Map(fieldsOf(model).map((field) => [field, [...itemsOf(object, field)]])),
      });
      for (const value of Object.values(object)) {
        if (Array.isArray(value) && !Object.isFrozen(value)) this.#arrays.set(value, [...value]);
      }
    }
  }

  /** The objects, and the single values in elements, that are as they were and where they were. */
  *untouched(): Generator<[object: Data, key?: string]> {
    for (const node of this.graph.nodes()) {
      if (![node, ...containersOf(node)].every((one) => this.#isInPlace(one))) continue;
      if (this.#isWhole(node.object)) yield [node.object];
      for (const field of node.model.style === "hooked" ? [] : fieldsOf(node.model)) {
        const isValue = field.kind === "element" && field.content?.is === "value" &&
          !isList(field) && !field.fallback && node.object[field.key] !== undefined;
        if (isValue && this.#isSame(node.object, field)) yield [node.object, field.key];
      }
    }
  }

  /**
   * Whether it is plain which element each object had. With `track` it always is. Otherwise, each
   * must stand once, and a copy must have its ID.
   */
  isEvident(): boolean {
    if (this.graph.isTracked(this.#root)) return true;
    const nodes = this.graph.nodes();
    return new Set(nodes.map(({ object }) => object)).size === nodes.length &&
      nodes.every(({ object, place }) => {
        const original = this.graph.originOf(object);
        const id = this.graph.ownIdOf(object);
        const earlierId = this.#saved.get(original)?.id;
        if (original === object || id !== undefined && id === earlierId) return true;
        // A new root stands for the old one, unless another object has taken that one's ID.
        return !place && (earlierId === undefined ||
          nodes.every((other) => this.graph.ownIdOf(other.object) !== earlierId));
      });
  }

  /**
   * The objects that may stand for a link's target that is gone: its copy, and a new object with the
   * ID that it was read with. Without `track`, any newcomer looks like the copy of one that had none.
   */
  heirsOf(target: Data): Data[] {
    const { graph } = this;
    const objects = graph.nodes().map(({ object }) => object);
    if (objects.some((object) => graph.isKnownAs(object, target))) return [];
    const origin = graph.originOf(target);
    const { id } = this.#saved.get(origin) ?? { id: graph.ownIdOf(target) };
    return objects.filter((object) => {
      if (graph.originOf(object) === origin) return true;
      const isNewcomer = !this.#saved.has(object) && !graph.isTracked(object) &&
        baseOf(graph.modelOf(object)!) === baseOf(graph.modelOf(target)!);
      return isNewcomer &&
        (id === undefined ? !graph.isTracked(this.#root) : graph.ownIdOf(object) === id);
    });
  }

  /** The lists in which it is open which element an item without an origin stands for. */
  *openLists(): Generator<[original: Data, field: Field]> {
    const { graph } = this;
    /** For each target, the lists that have lost a link to it, and how many links others have gained. */
    const moves = new Map<unknown, { from: [Data, Field][]; gained: number }>();
    const keyOf = (item: unknown): unknown =>
      graph.modelOf(item)
        ? graph.originOf(item as Data)
        : Array.isArray(item)
        ? canonical(item.map((one) =>
          this.#saved.get(keyOf(one))?.node.path ?? (graph.modelOf(one) ? "new" : one)
        ))
        : canonical(item);
    for (const { object, model } of graph.nodes()) {
      const original = graph.originOf(object);
      for (const field of fieldsOf(model).filter(({ kind }) => kind === "elements")) {
        const lists = [this.#saved.get(original)?.items.get(field) ?? [], itemsOf(object, field)];
        const [before, after] = lists.map((items) => items.map(keyOf));
        const holdsValues = field.content?.is !== "object" || lists[0].includes(null) ||
          lists[0].some((item) => sharedOf(graph.modelOf(item)!));
        const areLinks = field.content?.is === "ref" && !field.content.isList &&
          lists.flat().every((item) => graph.modelOf(item));
        if (holdsValues && isOpenChoice(before, after, { areLinks })) yield [original, field];
        for (const target of holdsValues || areLinks ? new Set([...before, ...after]) : []) {
          if (!graph.modelOf(target)) continue;
          const [had, has] = [before, after].map((keys) =>
            keys.filter((key) => key === target).length
          );
          const move = moves.get(target) ?? moves.set(target, { from: [], gained: 0 }).get(target)!;
          for (let n = has; n < had; n++) move.from.push([original, field]);
          move.gained += Math.max(has - had, 0);
        }
      }
    }
    // Nothing shows which of several links to one target has moved, or to which of several places.
    for (const { from, gained } of moves.values()) if (from.length * gained > 1) yield* from;
  }

  /** Whether the object is one that was read, or its copy, and the property is as it was read. */
  isUnassigned(object: Data, field: Field): boolean {
    const had = this.#saved.get(this.graph.originOf(object))?.items.get(field);
    const has = itemsOf(object, field);
    const { properties } = this.#saved.get(this.graph.originOf(object)) ?? {};
    const keyOf = (item: unknown) =>
      this.graph.modelOf(item) ? this.graph.originOf(item as Data) : canonical(item);
    return had?.length === has.length && had.every((item, i) => keyOf(item) === keyOf(has[i])) &&
      (properties![field.key]?.value === undefined) === (object[field.key] === undefined);
  }

  /** Gives the root. */
  restore(): Data {
    for (const [array, items] of this.#arrays) array.splice(0, array.length, ...items);
    for (const { node: { object }, properties } of this.#saved.values()) {
      if (Object.isFrozen(object)) continue;
      for (const key of Object.getOwnPropertyNames(object)) delete object[key];
      Object.defineProperties(object, properties);
    }
    return this.#root;
  }

  #isInPlace(node: Node): boolean {
    const { object, model, place } = node;
    if (this.#saved.get(object)?.key !== recordKeyOf(node)) return false;
    const was = this.#saved.get(object)?.node;
    // A shared object is written in full at one of its places, which the graph does not tell.
    return was !== undefined && !this.#repeated.has(object) && (!place || !sharedOf(model)) &&
      was.place?.field === place?.field && was.place?.container.object === place?.container.object;
  }

  #isSame(object: Data, field: Field): boolean {
    const [had, has] = [this.#saved.get(object)!.items.get(field)!, itemsOf(object, field)];
    const wasUnset = this.#saved.get(object)!.properties[field.key]?.value === undefined;
    return wasUnset === (object[field.key] === undefined) && had.length === has.length &&
      had.every((item, i) => Object.is(item, has[i]));
  }

  /** Whether nothing in the object's element can have changed: no value, and no ID or path. */
  #isWhole(object: Data): boolean {
    const model = this.graph.modelOf(object)!;
    const keepsId = (one: unknown) => {
      const id = this.#saved.get(one)?.id;
      return id !== undefined && id === this.graph.ownIdOf(one as Data) &&
        // A link follows its target's copy, also to a new ID.
        this.graph.nodes().every(({ object }) =>
          this.graph.originOf(object) !== one || this.graph.ownIdOf(object) === id
        );
    };
    if (!this.#saved.has(object) || sharedOf(model) || hasIds(model) && !keepsId(object)) {
      return false;
    }
    return fieldsOf(model).every((field) => {
      const { content, kind } = field;
      if (!content && kind !== "mixed") return true;
      if (!this.#isSame(object, field)) return false;
      const objects = itemsOf(object, field).flat().filter((item) => this.graph.modelOf(item));
      return content?.is === "ref"
        ? !content.byPath && objects.every(keepsId)
        : objects.every((item) => this.#isWhole(item as Data));
    });
  }
}
