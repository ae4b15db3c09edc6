// The JSON Schema of each value type, and of references.

import type { JsonValue } from "../../json/form.ts";
import { isNumeric } from "../../json/values.ts";
import type { Codec, LinkParts } from "../../model/codec.ts";
import type { Plan } from "../../plan/plan.ts";
import { prepareTarget } from "../../plan/prepare.ts";
import { withArticle } from "../../syntax/display.ts";
import { anyOf, arrayOf, matching, objectOf, type Schema, STRING } from "./keywords.ts";

// Dates have patterns, since the formats "date" and "date-time" are narrower than XML's: they allow
// only four digits in a year, and say where a zone must stand.
const DAY = "^[+-]?\\d{4,}-\\d\\d-\\d\\d";
const ZONE = "(Z|[+-]\\d\\d:\\d\\d)?$";
const DATE_TIME = matching(`${DAY}T\\d\\d:\\d\\d:\\d\\d(\\.\\d+)?${ZONE}`);
const POINTER = matching("^#(/|$)");

const BY_TYPE: Readonly<Record<string, Schema>> = {
  boolean: { type: "boolean" },
  integer: { type: "integer" },
  number: { anyOf: [{ type: "number" }, { enum: ["NaN", "Infinity", "-Infinity", "-0"] }] },
  bigint: matching("^[+-]?\\d+$"),
  decimal: matching("^[+-]?(\\d+(\\.\\d*)?|\\.\\d+)$"),
  isoDate: matching(DAY + ZONE),
  isoDateTime: DATE_TIME,
  dateTime: DATE_TIME,
  base64: { ...matching("^[A-Za-z0-9+/]*={0,2}$"), contentEncoding: "base64" },
  qname: objectOf({ namespace: STRING, localName: STRING, prefix: STRING }, [
    "namespace",
    "localName",
  ]),
};

function enumerationOf(codec: Codec): Schema {
  const values = codec.parts.choices!.filter((text) => codec.reads(text))
    .map((text) => codec.read(text, undefined!) as JsonValue);
  if (values.length === 0) return anyOf();
  const types = new Set(values.map((value) => typeof value));
  return { ...types.size === 1 && { type: typeof values[0] }, enum: values };
}

/** For any value that is not a reference. */
export function valueSchema(codec: Codec): Schema {
  const { type, inner } = codec.parts;
  if (type === "id") return valueSchema(inner!);
  if (type === "list") return arrayOf(valueSchema(inner!));
  return type === "enumeration" ? enumerationOf(codec) : BY_TYPE[type] ?? STRING;
}

/** How an object of this model is named in a link. */
export function idSchema({ id }: Plan): Schema {
  if (!isNumeric(id?.codec)) return STRING;
  const isInteger = id!.codec!.parts.inner!.parts.type === "integer";
  return isInteger ? BY_TYPE.integer : anyOf({ type: "number" }, STRING);
}

/** How a shared object is named in its further places. */
export function repeatSchema(plan: Plan): Schema {
  return plan.sharing!.byPath ? POINTER : plan.hasIdAsShared ? idSchema(plan) : STRING;
}

export function referenceSchema({ target, byPath, orText }: LinkParts): Schema {
  const { family, name } = prepareTarget(target);
  const ids = family.filter(({ hasIds }) => hasIds).map(idSchema);
  const key = byPath
    ? { ...POINTER, description: `A JSON Pointer to ${withArticle(name)}.` }
    : { ...anyOf(...ids), description: `The ID of ${withArticle(name)}.` };
  const link = byPath || orText ? objectOf({ $ref: key }, ["$ref"]) : key;
  return orText ? anyOf(STRING, link) : link;
}
