// IDs and references.

import { trim } from "../syntax/characters.ts";
import { quote } from "../syntax/display.ts";
import { type Codec, codecOf, defineValue, expected } from "./codec.ts";
import type { ModelRef, Value } from "./types.ts";
import { string } from "./values.ts";

let remembered: WeakMap<object, string | null> | undefined;

/** The ID that each object was read with or first given; `null` if it was read without one. */
export function rememberedIds(): WeakMap<object, string | null> {
  return remembered ??= new WeakMap();
}

/** An ID's one spelling, so that `01` finds the key `1`; `undefined` if it is not of that type. */
export function canonicalId(codec: Codec | undefined, text: string): string | undefined {
  if (codec === undefined || codec.parts.inner!.parts.type === "string") return text;
  try {
    return codec.write(codec.read(text, undefined!), undefined!);
  } catch {
    return undefined;
  }
}

/** This object's ID: a string, or, as `id(integer())`, a key of another type. */
export function id(): Value<string>;
/** This object's ID, as a key of the given type. */
export function id<T extends string | number | bigint>(value: Value<T>): Value<T>;
export function id(value: Value<unknown> = string()): Value<unknown> {
  const inner = codecOf(value);
  return defineValue({
    type: "id",
    inner,
    read: (text, context) => inner.read(trim(text) || expected("an ID"), context),
    write(value, context) {
      const text = inner.write(value, context);
      return trim(text) === text ? text : expected("an ID with no white space around it");
    },
  });
}

/** How a reference is spelled. */
export interface RefOptions {
  /** Text that means "no reference", such as an empty GUID. It reads as `undefined`. */
  readonly none?: string;
  /** Text before the ID, such as `"#"` for a URI fragment. */
  readonly prefix?: string;
}

/**
 * The object of a model that has the ID written here.
 *
 * @example
 * ```ts
 * import { assertStrictEquals } from "@std/assert";
 * import * as x from "@graft/xml";
 *
 * const role = x.model("role", { id: x.attribute("id", x.id()) });
 * const user = x.model("user", { role: x.attribute("role", x.ref(role)) });
 * const site = x.model("site", { user: x.element(user), role: x.element(role) });
 *
 * const read = x.deserialize(site, '<site><user role="a"/><role id="a"/></site>');
 * assertStrictEquals(read.user.role, read.role);
 * ```
 */
export function ref<T>(model: ModelRef<T>, options?: RefOptions & { none?: undefined }): Value<T>;
/** The object of a model that has the ID written here, or `undefined` for the `none` text. */
export function ref<T>(model: ModelRef<T>, options: RefOptions): Value<T | undefined>;
export function ref(target: ModelRef<unknown>, options: RefOptions = {}): Value<unknown> {
  const { none, prefix = "" } = options;
  return defineValue({
    type: "ref",
    link: { target, none, prefix },
    read(text, context) {
      const word = trim(text);
      if (word === none) return undefined;
      if (prefix === "") return context.reference(target, word);
      if (!word.startsWith(prefix)) expected(`a reference that begins with ${quote(prefix)}`);
      return context.reference(target, word.slice(prefix.length));
    },
    write(value, context) {
      if (value === undefined && none !== undefined) return none;
      const text = prefix + context.reference(target, value);
      return text === none ? expected(`an object whose ID is not ${quote(none)}`) : text;
    },
  });
}
