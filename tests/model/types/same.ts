// The compiler checks the files of this folder, under Deno and under `tsc`, so they import only
// the library. `same` fails on inexact types, and so does an unused `@ts-expect-error`.

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends (<T>() => T extends B ? 1 : 2) ? true
  : false;

export function same<A, B>(_proof: Same<A, B>) {}
