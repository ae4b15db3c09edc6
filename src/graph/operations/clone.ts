// Deep copies of the data in a graph's objects: values, untyped nodes, and what `rest()` has kept.

import { itemsOf, rememberItems } from "../../features/rest/keys.ts";
import { type Codec, isPlainObject } from "../../model/codec.ts";
import type { XmlElement } from "../../tree/nodes.ts";
import { inheritingNames, Origin } from "../../tree/origin.ts";

/** A copy that is still to be filled; or nothing for an instance of a class that may hide its state. */
function shellOf(value: object): object | undefined {
  if (Array.isArray(value)) return [];
  if (isPlainObject(value)) return Object.create(Object.getPrototypeOf(value));
  if (value.constructor === Map) return new Map();
  if (value.constructor === Set) return new Set();
  if (value.constructor === Date) return new Date(+value);
  return value instanceof Uint8Array ? Uint8Array.prototype.slice.call(value) : undefined;
}

/** Copies plain data and collections. `known` gives what stands for an object, if it is not to be copied. */
export function clone<T>(value: T, known: (object: object) => object | undefined): T {
  const copies = new Map<object, object>();
  const copyOf = (part: unknown): unknown => {
    if (typeof part !== "object" || part === null || inheritingNames.has(part)) return part;
    const found = known(part) ?? copies.get(part);
    const shell = found ? undefined : shellOf(part);
    if (shell) copies.set(part, shell);
    return found ?? shell ?? part;
  };
  const result = copyOf(value);
  for (const [from, to] of copies) {
    if (from instanceof Map) {
      from.forEach((part, key) => (to as typeof from).set(copyOf(key), copyOf(part)));
    } else if (from instanceof Set) from.forEach((part) => (to as typeof from).add(copyOf(part)));
    else if (Array.isArray(from)) { for (const part of from) (to as unknown[]).push(copyOf(part)); }
    else if (isPlainObject(from)) {
      for (const [key, part] of Object.entries(from)) {
        const attributes = {
          value: copyOf(part),
          writable: true,
          enumerable: true,
          configurable: true,
        };
        Object.defineProperty(to, key, attributes);
      }
      const scope = Origin.scopeOf(from as XmlElement);
      if (scope) Origin.setScope(to as XmlElement, scope);
    }
  }
  // The notes of `rest()` know items and nodes by identity.
  for (const [from, to] of copies) {
    const items = itemsOf(from)?.map((item) =>
      Object(item) === item && (known(item as object) ?? copies.get(item as object)) || item
    );
    if (items) rememberItems(to, items);
  }
  return result as T;
}

/** Copies one value of a field. Only its own type knows how to make another instance of a class. */
export function cloneValue(codec: Codec, value: unknown): unknown {
  if (typeof value !== "object" || value === null) return value;
  const { type, inner } = codec.parts;
  if (type === "list" && Array.isArray(value)) return value.map((item) => cloneValue(inner!, item));
  // A reference's target is the same in the copy, and a name cannot be changed.
  if (codec.target !== undefined || type === "qname") return value;
  const copy = clone(value, () => undefined);
  return copy === value ? codec.read(codec.write(value, undefined!), undefined!) : copy;
}
