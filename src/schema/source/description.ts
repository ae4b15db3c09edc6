// A module of models, as plain data. Parts refer to each other by identity, so cycles are fine.
// Every `label` and `key` is only a wish, in any spelling: the printer makes the identifiers.

import type { QName } from "../../syntax/namespace.ts";

/** A value type that takes no argument, by the name of its function. */
export type ScalarType =
  | "string"
  | "boolean"
  | "integer"
  | "bigint"
  | "number"
  | "decimal"
  | "isoDate"
  | "isoDateTime"
  | "base64"
  | "qname";

/** With a label, it is declared once under that name. Without one it is inline: keep it short. */
export interface EnumerationSource {
  readonly type: "enumeration";
  readonly choices: readonly string[];
  readonly label?: string;
  readonly doc?: string;
}

export interface RefSource {
  readonly type: "ref";
  readonly target: TypeSource;
  readonly prefix?: string;
  readonly none?: string;
}

export type ValueSource =
  | { readonly type: ScalarType }
  | EnumerationSource
  | RefSource
  | { readonly type: "id"; readonly of?: "integer" | "bigint" }
  | { readonly type: "list"; readonly item: ValueSource }
  /** The value, or `""` for empty text. */
  | { readonly type: "orEmpty"; readonly item: ValueSource };

export interface FieldSource {
  readonly kind: "attribute" | "element" | "elements" | "text" | "mixed" | "rest";
  readonly key: string;
  readonly doc?: string;
  /** Left out where the content's models give the names. */
  readonly name?: QName;
  /** Left out for `rest` and for untyped `mixed`. */
  readonly content?: ValueSource | TypeSource;
  readonly optional?: boolean;
  readonly nullable?: boolean;
  readonly wrapper?: QName;
  readonly keepEmpty?: boolean;
  /** The attribute of the child element that holds the value. */
  readonly attribute?: QName;
  /** The inherited field whose key and place this one takes. */
  readonly overrides?: FieldSource;
}

export interface ModelSource {
  readonly type: "model";
  readonly name: QName;
  /** What to call its type and its constant. Default: the local name. */
  label?: string;
  doc?: string;
  /** In the order of writing. */
  fields: FieldSource[];
  base?: ModelSource;
  abstract?: boolean;
  shared?: { readonly id: QName; readonly ref: QName };
}

export interface UnionSource {
  readonly type: "union";
  label: string;
  doc?: string;
  members: ModelSource[];
  /** Models that extend a member, and so belong to the union's type without being listed in it. */
  subtypes?: ModelSource[];
}

export type TypeSource = ModelSource | UnionSource;

/** All that the root reaches is printed. */
export interface ModuleSource {
  readonly doc?: string;
  /** The default export. */
  readonly root: TypeSource;
  /** The prefix to write each namespace URI with. One without is a default namespace if it can be. */
  readonly prefixes?: ReadonlyMap<string, string>;
}

export function isType(content: ValueSource | TypeSource | undefined): content is TypeSource {
  return content?.type === "model" || content?.type === "union";
}

/** A model's bases, the topmost first, and then the model. */
export function lineageOf(model: ModelSource): ModelSource[] {
  const lineage = [];
  for (let own: ModelSource | undefined = model; own; own = own.base) lineage.unshift(own);
  return lineage;
}

/** A model's fields with the inherited ones, in the order of writing. */
export function allFieldsOf(model: ModelSource): FieldSource[] {
  const fields: FieldSource[] = [];
  for (const field of lineageOf(model).flatMap(({ fields }) => fields)) {
    const place = field.overrides ? fields.indexOf(field.overrides) : -1;
    fields[place < 0 ? fields.length : place] = field;
  }
  return fields;
}
