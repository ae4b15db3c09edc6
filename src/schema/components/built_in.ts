// XML Schema's own simple types: what each derives from, and which value type it has.

import type { ScalarType } from "../../codegen/description.ts";
import { splitSpaces } from "../../model/codec.ts";

/** The types that derive from each, as in XML Schema Part 2, section 3. */
const DERIVED: Readonly<Record<string, string>> = {
  "": `anySimpleType anyAtomicType string boolean decimal float double duration dateTime time date
    gYearMonth gYear gMonthDay gDay gMonth hexBinary base64Binary anyURI QName NOTATION`,
  string: "normalizedString",
  normalizedString: "token",
  token: "language Name NMTOKEN",
  Name: "NCName",
  NCName: "ID IDREF ENTITY",
  decimal: "integer",
  integer: "long nonPositiveInteger nonNegativeInteger",
  long: "int",
  int: "short",
  short: "byte",
  nonPositiveInteger: "negativeInteger",
  nonNegativeInteger: "positiveInteger unsignedLong",
  unsignedLong: "unsignedInt",
  unsignedInt: "unsignedShort",
  unsignedShort: "unsignedByte",
  duration: "dayTimeDuration yearMonthDuration",
  dateTime: "dateTimeStamp",
};

/** Each type's base, which is `""` for a primitive one. */
export const BASES: ReadonlyMap<string, string> = new Map(
  Object.entries(DERIVED).flatMap(([base, names]) => splitSpaces(names).map((one) => [one, base])),
);

/** The built-in lists, and what each holds. */
export const ITEMS: ReadonlyMap<string, string> = new Map([
  ["IDREFS", "IDREF"],
  ["NMTOKENS", "NMTOKEN"],
  ["ENTITIES", "ENTITY"],
]);

/** The types that have a value type of their own. Any other has its base's, or is a string. */
export const SCALARS: Readonly<Record<string, ScalarType>> = {
  boolean: "boolean",
  decimal: "decimal",
  integer: "integer",
  long: "bigint",
  int: "integer",
  unsignedLong: "bigint",
  unsignedInt: "integer",
  float: "number",
  double: "number",
  date: "isoDate",
  dateTime: "isoDateTime",
  base64Binary: "base64",
  QName: "qname",
};

/** A built-in type and then its bases, the nearest first. */
export function builtInLineage(name: string | undefined): string[] {
  return name ? [name, ...builtInLineage(BASES.get(name))] : [];
}
