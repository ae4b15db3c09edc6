// A field's value in an object, as it is before `convert`, and with a record's values as a list.

import { type Field, isList } from "../models/description.ts";
import { evaluate } from "../models/values.ts";

export type Data = Record<string, unknown>;

const KEYS = ["p", "q", "__proto__", "constructor", "é"];
/** Only an attribute can hold these. */
const ODD_KEYS = ["a b", "", "1", " p", "<"];

function unconverted(object: Data, field: Field): unknown {
  const value = object[field.key];
  if (!field.isConverted || value === undefined) return value;
  return value instanceof Map ? [...value.values()] : (value as Data | null)?.boxed;
}

export function keysOf(object: Data, field: Field): string[] {
  return field.kind === "record" ? Object.keys(unconverted(object, field) ?? {}) : [];
}

export function valueOf(object: Data, field: Field): unknown {
  const value = unconverted(object, field);
  return field.kind === "record" && value ? Object.values(value) : value;
}

/** An item that the record has already keeps its key, and so does one that takes another's place. */
function withKeys(object: Data, field: Field, items: unknown[]): Data {
  const old = Object.entries(unconverted(object, field) ?? {});
  const keys = items.map((item) => {
    const index = old.findIndex(([, value]) => value === item);
    return index < 0 ? undefined : old.splice(index, 1)[0][0];
  });
  const fresh = field.keyName ? KEYS.flatMap((key, i) => [key, ODD_KEYS[i]]) : KEYS;
  const free = [...new Set([...old.map(([key]) => key), ...fresh])].filter((key) =>
    !keys.includes(key)
  );
  return Object.fromEntries(items.map((item, i) => [keys[i] ?? free.shift() ?? `r${i}`, item]));
}

export function assign(object: Data, field: Field, value: unknown): void {
  if (field.kind === "record" && Array.isArray(value)) value = withKeys(object, field, value);
  if (field.isConverted && value !== undefined) {
    value = field.kind === "elements" ? new Map((value as unknown[]).entries()) : { boxed: value };
  }
  object[field.key] = value;
}

/** Takes one item out of a list or a record, and unsets any other field. */
export function removeItem(object: Data, field: Field, index: number): void {
  if (field.kind === "record") {
    delete (unconverted(object, field) as Data)[keysOf(object, field)[index]];
  } else {assign(
      object,
      field,
      isList(field) ? itemsOf(object, field).toSpliced(index, 1) : undefined,
    );}
}

/** A field's items, with its default filled in. A field that is no list has one item, or none. */
export function itemsOf(object: Data, field: Field): unknown[] {
  let value = valueOf(object, field);
  if (value === undefined && field.fallback) value = evaluate(field.fallback);
  if (value === undefined) return [];
  return isList(field) && Array.isArray(value) ? value : [value];
}

/** What a field of references holds: objects, and with `orText` strings. */
export function targetsOf(object: Data, field: Field): unknown[] {
  return field.content?.is === "ref" ? itemsOf(object, field).flat() : [];
}
