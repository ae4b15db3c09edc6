import { codecOf, defineValue, expected } from "../model/codec.ts";
import type { Value } from "../model/types.ts";
import { string } from "../model/values.ts";
import { trim } from "../syntax/characters.ts";

/** How IDs are compared. */
export interface IdValueOptions {
  /**
   * Two IDs are the same if this gives the same text for both. With it, an ID keeps the white space
   * around it.
   */
  readonly normalize?: (text: string) => string;
}

/** This object's ID: a string, or, as `id(integer())`, a key of another type. */
export function id(): Value<string>;
/** This object's ID, as a key of the given type. */
export function id<T extends string | number | bigint>(
  value: Value<T>,
  options?: IdValueOptions,
): Value<T>;
export function id(
  value: Value<unknown> = string(),
  { normalize }: IdValueOptions = {},
): Value<unknown> {
  const inner = codecOf(value);
  return defineValue({
    type: "id",
    inner,
    normalize,
    read(text, context) {
      const value = inner.read((normalize ? text : trim(text)) || expected("an ID"), context);
      // What it throws is reported here, where the ID has a place.
      normalize?.(text);
      return value;
    },
    write(value, context) {
      const text = inner.isText && typeof value === "string" ? value : inner.write(value, context);
      if (normalize) normalize(text);
      else if (trim(text) !== text) expected("an ID with no white space around it");
      return text;
    },
  });
}
