import { describe } from "../syntax/display.ts";
import type { Name, Namespaces } from "../syntax/namespace.ts";
import type { CheckedFields, Except, ExceptFunction, MaybeFunction, Only } from "./checks.ts";
import type { Annotated } from "./exact_optional.ts";
import type { Fields, FieldsOf, Model, ModelRef, Shape } from "./types.ts";

/** Fields that exclude or need each other, as `choice` declares them. */
export interface Choice {
  /** Tells it from other declarations. */
  readonly "~kind": "choice";
}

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
  /**
   * Write an object in full where it first occurs, with the `id` attribute, then only as `ref`.
   * `prefix` stands before the ID in `ref`, as in `href="#a"`. See also `sharedByPath`.
   */
  readonly shared?: { readonly id: Name; readonly ref: Name; readonly prefix?: string };
  /** IDs are unique, and references are looked up, within the nearest enclosing one of these. */
  readonly idScope?: ModelRef<unknown>;
  /** Which fields may have a value together. Writing refuses any other combination. */
  readonly choices?: readonly Choice[];
  /** More namespaces to declare on the root, such as those that hooks use. */
  readonly namespaces?: Namespaces;
  /** Declare the model's namespace on its own element, not on the root. */
  readonly declareHere?: boolean;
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
  /** The code that tells a union's members apart, which `oneOf` brings. */
  feature: object | undefined;
  /** The models that extend this one directly. */
  readonly derived: ModelSpec[] = [];
  /** Filled at first use. They are `unknown` here so that declaring needs none of that code. */
  plan: unknown;
  planSet: unknown;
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
 * Declares how plain objects stand in XML. `Infer` gives their type. A field may be a getter, which
 * is called at the model's first use, and so can name this model or a later one.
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
export function model<F extends CheckedFields<F>, Base = unknown, Mark = unknown, T = unknown>(
  name: Name,
  fields: F & MaybeFunction<Mark>,
  options?: ModelOptions<NoInfer<Shape<F, Base>>, Base>,
  ...none: ExceptFunction<Mark>
): Model<Annotated<Shape<F, Base>, T>>;
/** Declares how a class stands in XML, by fields or by its hooks. */
export function model<C extends object, Given = abstract new () => object>(
  name: Name,
  Class: Given & (abstract new () => C),
  fields?: FieldsOf<NoInfer<C>>,
  ...none: Only<Given, abstract new (...args: never[]) => unknown>
): Model<C>;
/** Declares how a class stands in XML, with options. */
export function model<C extends object, Given = abstract new () => object>(
  name: Name,
  Class: Given & (abstract new () => C),
  fields: FieldsOf<NoInfer<C>> | undefined,
  options: ModelOptions<NoInfer<C>> | undefined,
  ...none: Only<Given, abstract new () => unknown>
): Model<C>;
/** Declares how a class whose constructor takes arguments stands in XML. */
export function model<C extends object, Given = unknown>(
  name: Name,
  Class: Given & (abstract new (...args: never[]) => C),
  fields: FieldsOf<NoInfer<C>>,
  options: ModelOptions<NoInfer<C>> & ({ create: object } | { abstract: true }),
  ...none: Except<Given, abstract new () => unknown>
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

/** A union whose members have different names. The public `oneOf` adds the code for the others. */
export function union(...members: ModelRef<unknown>[]): ModelSpec {
  const spec = new ModelSpec();
  spec.members = members;
  return spec;
}
