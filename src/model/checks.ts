// Types that check declarations, shaped so that the compiler's message names the field at fault.
// A parameter that begins with `_` is there only to be shown in a message.

import type { Field, HasGetters, ModelRef, ParentField, Value } from "./types.ts";

/**
 * Fields for `T`, checked both ways: each property has a field, each field has a property, and
 * their types are the same. Methods need no field, nor do the properties that `Base` has.
 *
 * @example
 * ```ts
 * import * as x from "@graft/xml";
 *
 * interface Book {
 *   title: string;
 *   year?: number;
 * }
 * const fields = {
 *   title: x.element("title", x.string()),
 *   year: x.attribute("year", x.integer()).optional(),
 * } satisfies x.ExactFields<Book>;
 * const book: x.Model<Book> = x.model("book", fields);
 * ```
 */
export type ExactFields<T, Base = unknown> =
  & { readonly [K in keyof T as NeedsField<K, T[K], Base>]-?: ExactFieldFor<K, T[K]> }
  & { readonly [K in keyof T as Exclude<K, NeedsField<K, T[K], Base>>]?: ExactFieldFor<K, T[K]> };

/** @internal */
type NeedsField<Key, T, Base> = Key extends keyof Base ? never
  : 0 extends 1 & T ? Key
  : [T] extends [((...args: never[]) => unknown) | undefined] ? never
  : Key;

/** @internal */
type ExactFieldFor<_Key, T> = ExactField<T> | Pick<ParentField<T>, "~parent">;

interface ExactField<T> extends Field<T> {
  // As a property, this is compared strictly. A read-only array is written like any other.
  readonly "~writes"?: (
    value: T extends readonly unknown[] ? { -readonly [I in keyof T]: T[I] } : T,
  ) => void;
}

/**
 * Requires a field under each key but a getter's. To ask for a getter's type here would be circular
 * if it names its own model, and `any` is the one type that the compiler accepts without asking.
 *
 * @internal
 */
export type CheckedFields<F> =
  // deno-lint-ignore no-explicit-any
  & { readonly [key: string]: any }
  & (KeysToCheck<F> extends never ? unknown
    : { readonly [K in keyof F & KeysToCheck<F>]?: FieldAt<K> });

// The first and last tests are shortcuts. They halve the types that the UBL module instantiates.
type KeysToCheck<F> = keyof F extends never ? never
  : HasGetters<F> extends true
    ? { [K in keyof F]-?: HasGetters<Pick<F, K>> extends true ? never : K }[keyof F]
  : F extends Record<string, { "~kind": "field" }> ? never
  : keyof F;

interface FieldAt<_Key> extends Field<unknown> {}

/** @internal */
export type ValueFor<_Name, T> = Value<T>;

/** @internal */
export type ValueOrModelFor<_Name, T> = Value<T> | ModelRef<T>;

// When a call fits no overload, the compiler reports on each one that takes that many arguments.
// An overload that ends in `...none: Only<A, Kind>` asks for more where `A` is of another kind,
// and so stays out of the message. These are look-ups rather than conditions because a look-up is
// settled by the constraint of `A` when `A` is a caller's own type parameter.

type TooMany = [never, never, never];

/** @internal */
export type Only<A, Kind> = { yes: []; no: TooMany }[A extends Kind ? "yes" : "no"];

/** @internal */
export type Except<A, Kind> = { yes: TooMany; no: [] }[A extends Kind ? "yes" : "no"];

/**
 * Infers `Mark` as a function if the argument is a function or a class, however generic its type.
 *
 * @internal
 */
export interface MaybeFunction<Mark> {
  /** Every function has it. */
  readonly [Symbol.hasInstance]?: Mark;
}

/** @internal */
export type ExceptFunction<Mark> = Except<Mark, (value: never) => boolean>;
