import { describe } from "../syntax/display.ts";
import type { Name, Namespaces } from "../syntax/namespace.ts";
import type { Fields, FieldsOf, Infer, Model, ModelRef, Shape } from "./types.ts";

/** What a model may say beyond its fields. */
export interface ModelOptions<T, Base = unknown> {
  /** Inherit this model's fields, share its IDs, and stand in for it through `xsi:type`. */
  readonly extends?: ModelRef<Base>;
  /** Only the models that extend this one are read or written. */
  readonly abstract?: boolean;
  /** Builds the object from its fields' values. Links are set on the result afterwards. */
  readonly create?: (values: T) => T;
  /** Freeze each object and its lists, once the document is linked. */
  readonly freeze?: boolean;
  /** Write an object in full where it first occurs, with the `id` attribute, then only as `ref`. */
  readonly shared?: { readonly id: Name; readonly ref: Name };
  /** More namespaces to declare on the root, such as those that hooks use. */
  readonly namespaces?: Namespaces;
  /** The property that holds a hooked object's own ID, if it has one. Default `"id"`. */
  readonly idKey?: string;
}

/** What a `Model` is at run time: one declared model, or a union of others. */
export class ModelSpec {
  readonly "~kind" = "model";
  name: Name = "";
  Class: (new () => object) | undefined;
  fields: Fields = {};
  options: ModelOptions<object> = {};
  members: readonly ModelRef<unknown>[] | undefined;
  /** The models that extend this one directly. */
  readonly derived: ModelSpec[] = [];
  /** Filled at first use. They are `unknown` here so that declaring needs none of that code. */
  plan: unknown;
  choice: unknown;
}

/** Models with `extends` that their base has not heard of. The base may not exist until first use. */
export const unregistered: ModelSpec[] = [];

/** A class where a model belongs is given back, to be named in the error. */
function called(thunk: () => unknown): unknown {
  try {
    return thunk();
  } catch (error) {
    if (/^class\b/.test(`${thunk}`)) return thunk;
    throw error;
  }
}

export function specOf(model: unknown): ModelSpec {
  const spec = typeof model === "function" ? called(model as () => unknown) : model;
  if (spec instanceof ModelSpec) return spec;
  if ((spec as Model<unknown> | undefined)?.["~kind"] === "model") {
    throw new TypeError(
      "Cannot use a model from another copy of @graft/xml: import one copy everywhere",
    );
  }
  throw new TypeError(`Expected a model, but found ${describe(spec)}`);
}

/**
 * Declares how plain objects stand in XML. `Infer` gives their type.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import * as x from "@graft/xml";
 *
 * const book = x.model("book", {
 *   year: x.attribute("year", x.integer()),
 *   title: x.element("title", x.string()),
 * });
 * const emma: x.Infer<typeof book> = { year: 1815, title: "Emma" };
 * assertEquals(x.deserialize(book, x.serialize(book, emma)), emma);
 * ```
 */
export function model<F extends Fields, Base = unknown>(
  name: Name,
  fields: F,
  options?: ModelOptions<NoInfer<Shape<F, Base>>, Base>,
): Model<Shape<F, Base>>;
/** Declares how a class stands in XML, by fields or by its hooks. */
export function model<C extends object>(
  name: Name,
  Class: abstract new () => C,
  fields?: FieldsOf<NoInfer<C>>,
  options?: ModelOptions<NoInfer<C>>,
): Model<C>;
/** Declares how a class whose constructor takes arguments stands in XML. */
export function model<C extends object>(
  name: Name,
  Class: abstract new (...args: never[]) => C,
  fields: FieldsOf<NoInfer<C>>,
  options: ModelOptions<NoInfer<C>> & ({ create: object } | { abstract: true }),
): Model<C>;
export function model(name: Name, ...rest: unknown[]): Model<unknown> {
  const spec = new ModelSpec();
  spec.name = name;
  if (typeof rest[0] === "function") spec.Class = rest.shift() as new () => object;
  spec.fields = rest[0] as Fields ?? {};
  spec.options = rest[1] ?? {};
  if (spec.options.extends) unregistered.push(spec);
  return spec;
}

/**
 * A union. At the root or in an unnamed field, the element's name picks the model; in a named
 * field, `xsi:type` does. Classes are told apart by constructor, plain objects by a `constant`.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import * as x from "@graft/xml";
 *
 * const answer = x.oneOf(
 *   x.model("result", { ok: x.constant(true), total: x.text(x.number()) }),
 *   x.model("error", { ok: x.constant(false), reason: x.text(x.string()) }),
 * );
 * assertEquals(x.deserialize(answer, "<error>busy</error>"), { ok: false, reason: "busy" });
 * ```
 */
export function oneOf<const M extends readonly ModelRef<unknown>[]>(
  ...members: M
): Model<Infer<M[number]>> {
  const spec = new ModelSpec();
  spec.members = members;
  return spec;
}
