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
  /** Carries the type the other way, for `ExactFields`. As a method it binds no one else. */
  "~writes"?(value: T): void;
}

/** How a field's value of type `T` becomes a property of type `U`, and back. */
export interface Conversion<T, U> {
  /** Makes the property. The objects in the value have their references set. */
  read(value: T): U;
  /** Gives the value back. */
  write(property: U): NoInfer<T>;
}

/** A field whose property can have another type than its XML gives. */
export interface ConvertibleField<T> extends Field<T> {
  /** Gives the property another type, such as a `Set` for a list. A missing value stays missing. */
  convert<U>(
    conversion: Conversion<Exclude<T, undefined>, U>,
  ): ConvertibleField<U | Extract<T, undefined>>;
}

/** An attribute, or an element's own text. */
export interface ValueField<T> extends ConvertibleField<T> {
  /** May be missing, and is then `undefined`. */
  optional(): ValueField<T | undefined>;
  /** May be missing, and then has this value, or the one that this function gives. */
  default(value: T | (() => T)): ValueField<Exclude<T, undefined>>;
}

/** One child element. */
export interface ElementField<T> extends ConvertibleField<T> {
  /** May be missing, and is then `undefined`. */
  optional(): ElementField<T | undefined>;
  /** May be `null`, which is written as `xsi:nil`. */
  nullable(): ElementField<T | null>;
  /** May be missing, and then has this value, or the one that this function gives. */
  default(value: T | (() => T)): ElementField<Exclude<T, undefined>>;
}

/** Any number of child elements. */
export interface ListField<Item, Missing = never> extends ConvertibleField<Item[] | Missing> {
  /** Is `undefined` when the wrapper is missing, or, without a wrapper, when there is no item. */
  optional(): ListField<Item, undefined>;
  /** Items may be `null`, which is written as `xsi:nil`. */
  nullable(): ListField<Item | null, Missing>;
  /** Has these items where `optional` would give `undefined`. */
  default(items: Item[] | (() => Item[])): ListField<Item>;
}

/** Any number of child elements, by key. */
export interface RecordField<Item, Missing = never>
  extends ConvertibleField<Record<string, Item> | Missing> {
  /** Is `undefined` when the wrapper is missing, or, without a wrapper, when there is no entry. */
  optional(): RecordField<Item, undefined>;
  /** Values may be `null`, which is written as `xsi:nil`. */
  nullable(): RecordField<Item | null, Missing>;
  /** Has these entries where `optional` would give `undefined`. */
  default(entries: Record<string, Item> | (() => Record<string, Item>)): RecordField<Item>;
}

/** A link to an enclosing object. A class whose objects always have one may require it. */
export interface ParentField<T> extends Field<T | undefined> {
  /** Carries the type that a class may require. Never set. */
  readonly "~parent": [T];
}

/** The fields of a plain object, by property. */
export type Fields = Readonly<Record<string, Field<unknown>>>;

/** The fields of a class, by property. */
export type FieldsOf<C> = { readonly [K in keyof C]?: FieldFor<K, C[K]> };

/** A field that suits a property of type `T`. The key is here for the compiler's messages to show. */
export type FieldFor<_Key, T> = Field<T> | Omit<ParentField<T>, "~type">;

/** The plain object that fields describe, on top of what it inherits. */
export type Shape<F, Base = unknown> = [Known<F>, Base] extends [unknown, unknown]
  ? KnownShape<F, Base>
  : never;

/**
 * Is generic while the fields are. `Shape` then waits, and so keeps its own name, the one that
 * `tsc --declaration` can import for a generic function's result.
 *
 * @internal
 */
type Known<F> = keyof F extends never ? 0 : HasGetters<F> extends true ? 0 : Modifiers<F>;

/**
 * A model that adds no field has its base's type. There, `infer` keeps the model's annotation from
 * being taken for the base.
 *
 * @internal
 */
type KnownShape<F, Base> = F extends unknown
  ? unknown extends Base ? HasGetters<F> extends true ? LazyShape<F, Base> : OrderedShape<F>
  : keyof F extends never ? Base extends infer Same ? Same : never
  : LazyShape<F, Base>
  : never;

/**
 * Whether any property is read-only, which is all that tells a getter without asking for its type.
 *
 * @internal
 */
export type HasGetters<F> = (<T>() => T extends { [K in keyof F]: 0 } ? 1 : 2) extends
  (<T>() => T extends { -readonly [K in keyof F]: 0 } ? 1 : 2) ? false
  : true;

/** The keys, optional where the field is: in an intersection, each member must say so. */
type Modifiers<F> =
  & { -readonly [K in keyof F]?: 0 }
  & { -readonly [K in keyof F as undefined extends Infer<F[K]> ? never : K]: 0 };

/** Keeps the order of the fields, which editors show, but asks for each field's type at once. */
type OrderedShape<F> = Modifiers<F> extends infer Merged
  ? { [K in keyof Merged]: Infer<F[K & keyof F]> }
  : never;

/**
 * Asks for no field's type until a property is used. So a getter, here or in the base, can name the
 * model that is being declared.
 */
type LazyShape<F, Base> = Flatten<
  Omit<Base, keyof F> & Modifiers<F>,
  NoInfer<keyof F | keyof Omit<Base, keyof F>>,
  F
>;

// Mapping over `keyof Merged` would resolve it. Mapping over `Keys` takes its modifiers all the
// same, but later. The condition only keeps this alias's name out of what editors show.
type Flatten<Merged, Keys extends keyof Merged, F> = F extends unknown
  ? { [K in Keys]: K extends keyof F ? Infer<F[K]> : Merged[K] }
  : never;
