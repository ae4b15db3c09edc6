// Explicit type arguments, and callers' own generic functions. All of it compiles with 0.1.0.

import * as x from "@graft/xml";
import { same } from "./same.ts";

class Book {
  year = 0;
}
class Point {
  constructor(readonly n: number) {}
}
const fields = { year: x.attribute<number>("year", x.integer()) };
const plain = x.model<typeof fields>("book", fields);
const book = x.model<Book>("book", Book, fields);
const n = x.text<number>(x.integer());
same<x.Infer<typeof plain>, { year: number }>(true);
x.model<typeof fields, Book>("book", fields, { extends: book });
x.model<Book>("book", Book);
x.model<Book>("book", Book, undefined, undefined);
x.model<Book>("book", Book, fields, { freeze: true });
x.model<Point>("point", Point, { n }, { create: ({ n }) => new Point(n) });
x.model("point", Point, { n }, { create: ({ n }) => new Point(n) });
x.model("point", Point, { n }, { abstract: true });
x.model("book", fields, { create: ({ year }) => ({ year: year + 1 }) });
x.element<Book>(book);
x.element<Book>(book, undefined);
x.element<Book>("book", () => book, { wrapper: "a" });
x.elements<Book>(book, { wrapper: "a" });
x.elements<string>("tag", x.string());
x.serialize<Book>(book, new Book());
// @ts-expect-error A constructor with arguments needs `create`.
x.model<Point>("point", Point, { n }, {});
// @ts-expect-error The first type argument is a class's instance, or the fields.
x.model<Book>("book", fields);

export const annotated: x.Model<Book> = x.model("book", fields);
// @ts-expect-error The annotation supplies no missing field.
export const lacking: x.Model<Book & { title: string }> = x.model("book", fields);
// @ts-expect-error Nor is it taken for the base.
export const empty: x.Model<Book> = x.model("book", {});
export const renamed: x.Model<Book> = x.model("novel", {}, { extends: plain });
export const declared: x.FieldsOf<Book> = fields;
export const shaped: x.Shape<typeof fields, { a: 1 }> = { a: 1, year: 1 };
export const wider: x.ValueField<number | undefined> = fields.year;
export const widest: x.Field<unknown> = fields.year;
export const inferred: x.Infer<typeof fields.year> = 1;

const either = x.model("a", Math.random() < 0.5 ? fields : { n });
export const one: x.Infer<typeof either> = { n: 1 };
// deno-lint-ignore no-explicit-any
export const untyped = (a: any) => [x.model("a", a), x.model("a", a, a, a), x.element(a, a)];

export function ofFields<F extends x.Fields, B>(fields: F, base: x.Model<B>): x.Model<x.Shape<F>> {
  x.model("a", { ...fields, id: x.attribute("id", x.id()) });
  x.model("a", fields, { extends: base });
  x.model<F, B>("a", fields, { extends: base });
  return x.model("a", fields);
}

export function ofMapped<F extends x.Fields, K extends string>(
  some: Omit<F, "id">,
  keyed: Record<K, x.Field<string>>,
  all: x.Fields,
): x.Model<Record<string, unknown>> {
  x.model("a", some);
  x.model("a", keyed);
  return x.model("a", all);
}

export function ofModel<T, M extends x.Model<unknown>, N extends x.Name>(
  item: x.ModelRef<T>,
  other: M,
  name: N,
  options?: x.ListOptions,
): x.Model<{ items: T[] }> {
  x.elements(other, options);
  x.element(name, other, options);
  return x.model(name, { items: x.elements(item, options) });
}

export function pageOf<T>(item: x.ModelRef<T>): x.Model<{ next?: string; items: T[] }> {
  return x.model("page", { next: x.text(x.string()).optional(), items: x.elements(item) });
}

export function ofField<T, F extends x.Field<unknown>>(a: x.Field<T>, b: F, value: x.Value<T>) {
  return x.model("a", { a, b, c: x.attribute("c", value) });
}

export function ofClass<C extends object, K extends new () => object>(
  Class: new () => C,
  Other: K,
  WithArguments: new (n: number) => C,
  fields: x.FieldsOf<C>,
  options: x.ModelOptions<C>,
): x.Model<C> {
  x.model("a", Other);
  x.model("a", Other, {}, {});
  x.model<C>("a", Class, fields);
  x.model("a", Class, fields, options);
  x.model("a", WithArguments, fields, { create: () => new WithArguments(1) });
  return x.model("a", Class, fields);
}

export function write<T>(model: x.Model<T>, value: T, lazy: x.Streamable<T>) {
  x.toTree(model, value);
  x.serializeStream(model, value);
  x.serializeStream(model, lazy);
  return x.serialize(model, value);
}

export function writeInferred<M extends x.Model<unknown>>(model: M, value: x.Infer<M>) {
  return x.serialize(model, value);
}

// Under `--declaration`, these inferred types must need no name that the library does not export.
export const fieldOf = (fields: x.FieldsOf<Book>) => fields.year;
export const withBase = <F extends x.Fields>(fields: F) => x.model("a", fields, { extends: plain });
export const onBase = <B>(base: x.Model<B>) => x.model("a", { n }, { extends: base });
export const holder = <T>(item: x.Model<T>) =>
  x.model("a", { item: x.element(item) }, { extends: plain });

export function listOnBase<T>(item: x.Model<T>): x.Model<{ year: number; items: T[] }> {
  return x.model("a", { items: x.elements(item) }, { extends: plain });
}
const held = holder(plain);
same<x.Infer<typeof held>, { year: number; item: { year: number } }>(true);
const bare = x.model("a", {});
same<keyof x.Infer<typeof bare>, never>(true);
export const nothing: x.Model<object> = bare;
export const noKeys: x.Model<Record<string, never>> = bare;
