// Under `exactOptionalPropertyTypes`, an inferred type has `n?: string | undefined`, so that a
// program may assign `undefined`. Reading leaves such a property out, so the same fields also suit
// an annotation that says `n?: string`.

/**
 * The type of a model whose fields give `Shape`, where `Wanted` is what its annotation says. Without
 * the compiler's option, this is `Shape` itself.
 *
 * @internal
 */
export type Annotated<Shape, Wanted> = { key: undefined } extends { key?: never } ? Shape
  : unknown extends NoInfer<Wanted> ? Shape
  : [Shape] extends [Wanted] ? Shape
  : [Shape] extends [Inexact<Wanted>] ? Wanted
  : Shape;

// `T` itself is in the union, so that a part with an annotation of its own is not looked into.
type Inexact<T> =
  | T
  | (T extends (...args: never[]) => unknown ? never
    : T extends Set<infer Item> ? Set<Inexact<Item>>
    : T extends Map<infer Key, infer Item> ? Map<Key, Inexact<Item>>
    : T extends object
      ? { [K in keyof T]: Inexact<T[K]> | (undefined extends T[K] ? undefined : never) }
    : never);
