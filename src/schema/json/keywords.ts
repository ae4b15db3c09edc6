// Small builders of JSON Schemas.

import type { JsonObject, JsonValue } from "../../json/form.ts";

export type Schema = JsonObject;

export const STRING: Schema = { type: "string" };
export const NULL: Schema = { type: "null" };

export function matching(pattern: string): Schema {
  return { type: "string", pattern };
}

export function arrayOf(items: Schema): Schema {
  return { type: "array", items };
}

export function recordOf(values: Schema): Schema {
  return { type: "object", additionalProperties: values };
}

/** An object with no key but these. */
export function objectOf(properties: Record<string, JsonValue>, required: string[] = []): Schema {
  return {
    type: "object",
    properties,
    ...required.length > 0 && { required },
    additionalProperties: false,
  };
}

/** Leaves out repeated schemas, and takes in the alternatives of those that are such a list too. */
export function anyOf(...schemas: Schema[]): Schema {
  const all = schemas.flatMap((one) =>
    one.anyOf && Object.keys(one).length === 1 ? one.anyOf as Schema[] : [one]
  );
  const distinct = [...new Map(all.map((one) => [JSON.stringify(one), one])).values()];
  return distinct.length > 1 ? { anyOf: distinct } : distinct[0] ?? { not: {} };
}
