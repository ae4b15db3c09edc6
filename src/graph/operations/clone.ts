// Deep copies of the data in a graph's objects: values, untyped nodes, and what `rest()` has kept.

import { itemsOf, rememberItems } from "../../features/rest/keys.ts";
import { type Codec, isPlainObject } from "../../model/codec.ts";
import { define } from "../../syntax/define.ts";
import { isBuiltIn } from "../../syntax/realm.ts";
import type { XmlElement } from "../../tree/nodes.ts";
import { inheritingNames, Origin } from "../../tree/origin.ts";

/** A copy that is still to be filled; or nothing for an instance of a class that may hide its state. */
function shellOf(value: object): object | undefined {
  if (Array.isArray(value)) return [];
  if (isPlainObject(value)) return Object.create(Object.getPrototypeOf(value));
  const name = value.constructor?.name;
  if (name === "Map" && isBuiltIn(value, Map)) return new Map();
  if (name === "Set" && isBuiltIn(value, Set)) return new Set();
  if (name === "Date" && isBuiltIn(value, Date)) return new Date(+value);
  return isBuiltIn(value, Uint8Array) ? Uint8Array.prototype.slice.call(value) : undefined;
}

function fill(shell: object, from: object, copyOf: (part: unknown) => unknown): void {
  if (isBuiltIn(from, Map)) {
    from.forEach((part, key) => (shell as typeof from).set(copyOf(key), copyOf(part)));
  }
  if (isBuiltIn(from, Set)) from.forEach((part) => (shell as typeof from).add(copyOf(part)));
  if (Array.isArray(from)) from.forEach((part) => (shell as unknown[]).push(copyOf(part)));
  if (!isPlainObject(from)) return;
  for (const [key, part] of Object.entries(from)) define(shell, key, copyOf(part));
  const scope = Origin.scopeOf(from as XmlElement);
  if (scope) Origin.setScope(shell as XmlElement, scope);
}

/** Copies plain data and collections. What several values have in common is copied once. */
export class Cloner {
  readonly #known: (object: object) => object | undefined;
  readonly #copies = new Map<object, object>();

  /** `known` gives what stands for an object that is not to be copied. */
  constructor(known: (object: object) => object | undefined = () => undefined) {
    this.#known = known;
  }

  clone<T>(value: T): T {
    const made: [from: object, to: object][] = [];
    const copyOf = (part: unknown): unknown => {
      if (typeof part !== "object" || part === null || inheritingNames.has(part)) return part;
      const found = this.#find(part);
      const shell = found ? undefined : shellOf(part);
      if (shell === undefined) return found ?? part;
      this.#copies.set(part, shell);
      made.push([part, shell]);
      return shell;
    };
    const result = copyOf(value);
    for (const [from, to] of made) fill(to, from, copyOf);
    // The notes of `rest()` know items and nodes by identity.
    for (const [from, to] of made) {
      const items = itemsOf(from)?.map((item) => this.#find(item as object) ?? item);
      if (items) rememberItems(to, items);
    }
    return result as T;
  }

  #find(object: object): object | undefined {
    return this.#known(object) ?? this.#copies.get(object);
  }
}

/** Copies one value of a field. Only its own type knows how to make another instance of a class. */
export function cloneValue(codec: Codec, value: unknown): unknown {
  if (typeof value !== "object" || value === null) return value;
  const { type, inner } = codec.parts;
  if (type === "list" && Array.isArray(value)) return value.map((item) => cloneValue(inner!, item));
  // A reference's target is the same in the copy, and a name cannot be changed.
  if (codec.target !== undefined || type === "qname") return value;
  const copy = new Cloner().clone(value);
  return copy === value ? codec.read(codec.write(value, undefined!), undefined!) : copy;
}
