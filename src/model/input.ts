// The type that writing takes.

import type { XmlNode } from "../tree/nodes.ts";
import type { Infer } from "./types.ts";

/**
 * What writing takes for a model: its type, except that at any depth a list or record may be left
 * out, a list may be read-only, and an optional property may be `null`.
 *
 * @example
 * ```ts
 * import * as x from "@graft/xml";
 *
 * const post = x.model("post", {
 *   title: x.attribute("title", x.string()).optional(),
 *   tags: x.elements("tag", x.string()),
 * });
 * const draft: x.Input<typeof post> = { title: null };
 * console.log(x.serialize(post, draft, { declaration: false })); // <post/>
 * ```
 */
export type Input<M> = InputOf<Infer<M>>;

/** The `Input` of a model of `T`, for when the type is at hand rather than the model. */
export type InputOf<T> = T | Loosened<T>;

// `T` itself is in the union at each depth, so that what was read passes without being compared
// part by part, and so that a caller's own type parameter does.
// Tuples, untyped XML and objects with methods, such as a `Date` or a `Map`, are taken as they are.
/** @internal */
type Loosened<T> = T extends readonly (infer Item)[]
  ? Item[] extends T ? readonly InputOf<Item>[] : never
  : T extends XmlNode | { readonly attributes: object; readonly children: readonly XmlNode[] }
    ? never
  : T extends object ? [Extract<T[keyof T], Method>] extends [never] ? InputObject<T> : never
  : never;

type Method = (...args: never[]) => unknown;

type InputObject<T> =
  & { [K in keyof T as IsList<T[K]> extends true ? K : never]?: InputOf<T[K]> | undefined }
  & {
    [K in keyof T as IsList<T[K]> extends true ? never : K]:
      | InputOf<T[K]>
      | (undefined extends T[K] ? null | undefined : never);
  };

type IsList<T> = [T] extends [readonly unknown[]] ? T[number][] extends T ? true : false
  : string extends keyof T ? true
  : false;
