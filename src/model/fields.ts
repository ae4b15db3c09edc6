// Fields say where a property's value sits. They are descriptions, checked at a model's first use.

import type { Name } from "../syntax/namespace.ts";
import type { ExceptFunction, MaybeFunction, ValueFor, ValueOrModelFor } from "./checks.ts";
import type {
  Conversion,
  ElementField,
  Field,
  ListField,
  ModelRef,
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
  /** An enclosing element, or several, the outermost first. Fields may share them. */
  readonly wrapper?: Name | readonly Name[];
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
  /** The properties that an inverse follows. */
  readonly key?: string | readonly string[];
  readonly isOptional?: boolean;
  readonly isNullable?: boolean;
  /** A default, or a function that gives one. */
  readonly fallback?: { readonly value: unknown };
  readonly conversion?: Conversion<unknown, unknown>;
  /** The code of a kind of field that has a folder of its own. */
  readonly feature?: object;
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
    if (this.parts.conversion) throw new TypeError("Cannot call default after convert");
    return new FieldSpec({ ...this.parts, fallback: { value } });
  }

  convert(conversion: Conversion<unknown, unknown>): FieldSpec {
    if (typeof conversion?.read !== "function" || typeof conversion.write !== "function") {
      throw new TypeError("Cannot convert a field without both read and write");
    }
    return new FieldSpec({ ...this.parts, conversion: chain(this.parts.conversion, conversion) });
  }
}

/** Two conversions as one. `inner` is the nearer to the XML. */
export function chain(
  inner: Conversion<unknown, unknown> | undefined,
  outer: Conversion<unknown, unknown> | undefined,
): Conversion<unknown, unknown> | undefined {
  return !inner || !outer ? inner ?? outer : {
    read: (value) => outer.read(inner.read(value)),
    write: (value) => inner.write(outer.write(value)),
  };
}

export function field<F>(parts: FieldParts): F {
  return new FieldSpec(parts) as F;
}

function childField<F>(kind: string, [first, second, third]: unknown[]): F {
  const isNamed = typeof first === "string" || Object.hasOwn(Object(first), "localName");
  return isNamed
    ? field({ ...third as ListOptions, kind, name: first as Name, content: second })
    : field({ ...second as ListOptions, kind, content: first });
}

/** An attribute. */
export function attribute<T, N extends Name = Name>(name: N, value: ValueFor<N, T>): ValueField<T> {
  return field({ kind: "attribute", name, content: value });
}

/** One child element, which holds a value or an object. */
export function element<T, N extends Name = Name>(
  name: N,
  content: ValueOrModelFor<N, T>,
  options?: ElementOptions,
): ElementField<T>;
/** One child element, under its model's name. */
export function element<T>(model: ModelRef<T>): ElementField<T>;
/** One child element, under its model's name, with options. */
export function element<T, Mark = unknown>(
  model: ModelRef<T>,
  options: (ElementOptions & MaybeFunction<Mark>) | undefined,
  ...none: ExceptFunction<Mark>
): ElementField<T>;
export function element(...given: unknown[]): ElementField<unknown> {
  return childField("element", given);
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
export function elements<T, N extends Name = Name>(
  name: N,
  content: ValueOrModelFor<N, T>,
  options?: ListOptions,
): ListField<T>;
/** Any number of child elements, each under its model's name. */
export function elements<T>(model: ModelRef<T>): ListField<T>;
/** Any number of child elements, each under its model's name, with options. */
export function elements<T, Mark = unknown>(
  model: ModelRef<T>,
  options: (ListOptions & MaybeFunction<Mark>) | undefined,
  ...none: ExceptFunction<Mark>
): ListField<T>;
export function elements(...given: unknown[]): ListField<unknown> {
  return childField("elements", given);
}

/** The element's own text. */
export function text<T>(value: Value<T>, options?: TextOptions): ValueField<T> {
  return field({ ...options, kind: "text", content: value });
}

/** A fixed value that tells the members of a union apart. It is set by reading, and never written. */
export function constant<const T extends string | number | boolean>(value: T): Field<T> {
  return field({ kind: "constant", content: value });
}
