// The public face of declarations. The type parameters are phantoms, held in a tuple so that
// `undefined` cannot slip through an optional property.

/** A declaration of how objects of type `T` stand in XML. */
export interface Model<T> {
  /** Tells declarations apart for the compiler. */
  readonly "~kind": "model";
  /** Carries the type. Never set. */
  readonly "~type"?: [T];
}

/** A model, or a function that gives one, for models that come later or refer to themselves. */
export type ModelRef<T> = Model<T> | (() => Model<T>);

/** The type that a model, field or value stands for. */
export type Infer<M> = M extends () => infer R ? Infer<R>
  : M extends { readonly "~type"?: [infer T] } ? T
  : never;

/** The part of Standard Schema that `check` uses. Zod, Valibot and ArkType schemas have it. */
export interface StandardSchema<Output = unknown> {
  /** The standard's properties. */
  readonly "~standard": {
    readonly validate: (value: unknown) => unknown;
    readonly types?: { readonly output: Output } | undefined;
  };
}

/** How text becomes a `T`, and back. */
export interface Value<T> {
  /** Tells declarations apart for the compiler. */
  readonly "~kind": "value";
  /** Carries the type. Never set. */
  readonly "~type"?: [T];
  /** Also requires a synchronous schema to accept the value, when reading and when writing. */
  check<S extends T>(schema: StandardSchema<S>): Value<S>;
}

/** Where a property of type `T` sits. */
export interface Field<T> {
  /** Tells declarations apart for the compiler. */
  readonly "~kind": "field";
  /** Carries the type. Never set. */
  readonly "~type"?: [T];
}

/** An attribute, or an element's own text. */
export interface ValueField<T> extends Field<T> {
  /** May be missing, and is then `undefined`. */
  optional(): ValueField<T | undefined>;
  /** May be missing, and then has this value, or the one that this function gives. */
  default(value: T | (() => T)): ValueField<Exclude<T, undefined>>;
}

/** One child element. */
export interface ElementField<T> extends Field<T> {
  /** May be missing, and is then `undefined`. */
  optional(): ElementField<T | undefined>;
  /** May be `null`, which is written as `xsi:nil`. */
  nullable(): ElementField<T | null>;
  /** May be missing, and then has this value, or the one that this function gives. */
  default(value: T | (() => T)): ElementField<Exclude<T, undefined>>;
}

/** Any number of child elements. */
export interface ListField<Item, Missing = never> extends Field<Item[] | Missing> {
  /** Is `undefined` when the wrapper is missing, or, without a wrapper, when there is no item. */
  optional(): ListField<Item, undefined>;
  /** Items may be `null`, which is written as `xsi:nil`. */
  nullable(): ListField<Item | null, Missing>;
  /** Has these items where `optional` would give `undefined`. */
  default(items: Item[] | (() => Item[])): ListField<Item>;
}

/** A link to an enclosing object. A class whose objects always have one may require it. */
export interface ParentField<T> extends Field<T | undefined> {
  /** Carries the type that a class may require. Never set. */
  readonly "~parent": [T];
}

/** The fields of a plain object, by property. */
export type Fields = Readonly<Record<string, Field<unknown>>>;

/** The fields of a class, by property. */
export type FieldsOf<C> = {
  readonly [K in keyof C]?: Field<C[K]> | Omit<ParentField<C[K]>, "~type">;
};

/** The plain object that fields describe, on top of what it inherits. */
export type Shape<F, Base = unknown> = (
  & Omit<Base, keyof F>
  & { -readonly [K in keyof F as undefined extends Infer<F[K]> ? never : K]: Infer<F[K]> }
  & { -readonly [K in keyof F as undefined extends Infer<F[K]> ? K : never]?: Infer<F[K]> }
) extends infer Merged ? { [K in keyof Merged]: Merged[K] }
  : never;
