// Fields say where a property's value sits. They are descriptions, checked at a model's first use.

import type { Name } from "../syntax/namespace.ts";
import type { XmlElement } from "../tree/nodes.ts";
import type { Rest } from "./rest.ts";
import type {
  ElementField,
  Field,
  ListField,
  ModelRef,
  ParentField,
  Value,
  ValueField,
} from "./types.ts";

/** How text is written. */
export interface TextOptions {
  /** Write it as CDATA. Reading takes either form. */
  readonly cdata?: boolean;
}

/** Where an element sits. */
export interface ElementOptions extends TextOptions {
  /** An enclosing element. Several fields may share one. */
  readonly wrapper?: Name;
  /** The value sits in this attribute of the element, as in `<father hlink="p1"/>`. */
  readonly attribute?: Name;
}

/** Where a list's elements sit. */
export interface ListOptions extends ElementOptions {
  /** Write the wrapper of an empty list, too. */
  readonly keepEmpty?: boolean;
}

export interface FieldParts extends ListOptions {
  /** The name of the function that declared it. */
  readonly kind: string;
  readonly name?: Name;
  /** A value type, a model, or a constant's value. */
  readonly content?: unknown;
  /** The property that an inverse follows. */
  readonly key?: string;
  readonly isOptional?: boolean;
  readonly isNullable?: boolean;
  readonly fallback?: () => unknown;
}

/** What a `Field` is at run time. */
export class FieldSpec {
  readonly "~kind" = "field";
  readonly parts: FieldParts;

  constructor(parts: FieldParts) {
    this.parts = parts;
  }

  optional(): FieldSpec {
    return new FieldSpec({ ...this.parts, isOptional: true });
  }

  nullable(): FieldSpec {
    return new FieldSpec({ ...this.parts, isNullable: true });
  }

  default(value: unknown): FieldSpec {
    const fallback = typeof value === "function" ? value as () => unknown : () => copyOf(value);
    return new FieldSpec({ ...this.parts, fallback });
  }
}

/** Objects that were read must not share one default that can be changed. */
function copyOf(value: unknown): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map(copyOf);
  if (value instanceof Date || value instanceof Uint8Array) return structuredClone(value);
  if (Object.getPrototypeOf(value) !== Object.prototype) return value;
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, copyOf(part)]));
}

function field<F>(parts: FieldParts): F {
  return new FieldSpec(parts) as F;
}

function childField<F>(kind: string, first: unknown, second: unknown, third: unknown): F {
  const isNamed = typeof first === "string" || Object.hasOwn(Object(first), "localName");
  return isNamed
    ? field({ ...third as ListOptions, kind, name: first as Name, content: second })
    : field({ ...second as ListOptions, kind, content: first });
}

/** An attribute. */
export function attribute<T>(name: Name, value: Value<T>): ValueField<T> {
  return field({ kind: "attribute", name, content: value });
}

/** One child element, which holds a value or an object. */
export function element<T>(
  name: Name,
  content: Value<T> | ModelRef<T>,
  options?: ElementOptions,
): ElementField<T>;
/** One child element, under its model's name. */
export function element<T>(model: ModelRef<T>, options?: ElementOptions): ElementField<T>;
export function element(first: unknown, second?: unknown, third?: unknown): ElementField<unknown> {
  return childField("element", first, second, third);
}

/**
 * Any number of child elements, as an array in document order.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import * as x from "@graft/xml";
 *
 * const post = x.model("post", { tags: x.elements("tag", x.string(), { wrapper: "tags" }) });
 * assertEquals(x.deserialize(post, "<post><tags><tag>a</tag></tags></post>"), { tags: ["a"] });
 * ```
 */
export function elements<T>(
  name: Name,
  content: Value<T> | ModelRef<T>,
  options?: ListOptions,
): ListField<T>;
/** Any number of child elements, each under its model's name. */
export function elements<T>(model: ModelRef<T>, options?: ListOptions): ListField<T>;
export function elements(first: unknown, second?: unknown, third?: unknown): ListField<unknown> {
  return childField("elements", first, second, third);
}

/** The element's own text. */
export function text<T>(value: Value<T>, options?: TextOptions): ValueField<T> {
  return field({ ...options, kind: "text", content: value });
}

/** Text and untyped child elements, interleaved. */
export function mixed(): Field<(string | XmlElement)[]>;
/** Text and a model's elements, interleaved. */
export function mixed<T>(model: ModelRef<T>): Field<(string | T)[]>;
export function mixed(model?: ModelRef<unknown>): Field<unknown[]> {
  return field({ kind: "mixed", content: model });
}

/** Attributes and children that no field names, kept and written back in place, if there are any. */
export function rest(): Field<Rest | undefined> {
  return field({ kind: "rest" });
}

/** The nearest enclosing object of a model. It is set by reading, and never written. */
export function parent<T>(model: ModelRef<T>): ParentField<T> {
  return field({ kind: "parent", content: model });
}

/** Every object of a model whose `key` refers to this one. It is set by reading, and never written. */
export function inverse<T>(
  model: ModelRef<T>,
  key: NoInfer<keyof T & string>,
): Field<T[]> {
  return field({ kind: "inverse", content: model, key });
}

/** A fixed value that tells the members of a union apart. It is set by reading, and never written. */
export function constant<const T extends string | number | boolean>(value: T): Field<T> {
  return field({ kind: "constant", content: value });
}
