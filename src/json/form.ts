// The words of the JSON form, which docs/json.md describes. It is a format, and never changes.

/** What `JSON.parse` can give. */
export type JsonValue = null | boolean | number | string | JsonValue[] | {
  [key: string]: JsonValue;
};

export type JsonObject = Record<string, JsonValue>;

/** An object from outside, of which nothing is known yet. */
export type Data = Readonly<Record<string, unknown>>;

/** The attribute that carries the origin of each object in a hooked object's XML. */
export const ORIGIN_ATTRIBUTE = "graft-origin";

/** A field's key in JSON. One that is spelled like a key of the form gets another `$`. */
export function jsonKey(key: string): string {
  return key[0] === "$" && /^\$+(type|id|ref|xml)$/.test(key) ? `$${key}` : key;
}

/** Whether a value is what JSON calls an object, as a `Date` or a `Map` is not. */
export function isData(value: unknown): value is Data {
  return Object.prototype.toString.call(value) === "[object Object]";
}

/** What the object itself has under a key. */
export function own(data: Data, key: string): unknown {
  return Object.hasOwn(data, key) ? data[key] : undefined;
}
