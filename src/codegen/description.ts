// A module of models, as plain data. Parts refer to each other by identity, so cycles are fine.
// Every `label` and `key` is only a suggestion, in any spelling: the printer makes the identifiers.

import type { QName } from "../syntax/namespace.ts";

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
  | "dateTime"
  | "decimalNumber"
  | "base64"
  | "qname";

/** What a lean module knows of a declaration, to name it where its label is contested. */
export interface NameHints {
  /** Other labels, the best first. */
  readonly labels?: readonly string[];
  /** Where a union or an enumeration belongs. A model has a name to say so. */
  readonly namespace?: string;
  /** Of those that want one name, the lowest gets it. One with no rank comes last. */
  readonly rank?: number;
}

/** With a label, it is declared once under that name. Without one it is inline: keep it short. */
export interface EnumerationSource {
  readonly type: "enumeration";
  readonly choices: readonly string[];
  readonly label?: string;
  readonly hints?: NameHints;
  readonly doc?: string;
}

export interface RefSource {
  readonly type: "ref";
  readonly target: TypeSource;
  readonly prefix?: string;
  readonly suffix?: string;
  readonly none?: string;
  readonly orText?: boolean;
}

export interface PathRefSource {
  readonly type: "pathRef";
  readonly target: TypeSource;
  readonly prefix?: string;
  /** The `key` of the fields whose values name a path's steps. */
  readonly name?: string;
  readonly orText?: boolean;
}

/** What makes two IDs that are strings the same: each character, or their value in some type. */
export type KeyComparison = "exact" | "token" | "decimal" | "float" | "hex";

export type ValueSource =
  | { readonly type: ScalarType }
  | EnumerationSource
  | RefSource
  | PathRefSource
  | { readonly type: "id"; readonly of?: "integer" | "bigint"; readonly comparison?: KeyComparison }
  /** `patterns` are sources of regular expressions, which the written list must all match. */
  | { readonly type: "list"; readonly item: ValueSource; readonly patterns?: readonly string[] }
  /** The value, or `""` for empty text. */
  | { readonly type: "orEmpty"; readonly item: ValueSource };

/** A field's place in a choice. */
export interface Presence {
  /** The same object for all the fields of one choice. */
  readonly choice: object;
  /** For each alternative, whether the field must have a value; `undefined` if it must not. */
  readonly isRequired: readonly (boolean | undefined)[];
}

export interface FieldSource {
  readonly kind: "attribute" | "element" | "elements" | "text" | "mixed" | "rest";
  readonly key: string;
  /** What a lean module tries if the key is taken. */
  readonly otherKeys?: readonly string[];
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
  presence?: Presence;
  /** What a `rest` field keeps as well: the options of `wildcard()`. */
  readonly wildcard?: { readonly elements: boolean; readonly types: boolean };
}

/** The attributes that mark an object's later occurrences: by its ID, or by its path. */
export type SharedSource =
  | { readonly id: QName; readonly ref: QName; readonly prefix?: string }
  | { readonly byPath: QName };

export interface ModelSource {
  readonly type: "model";
  readonly name: QName;
  /** What to call its type and its constant. Default: the local name. */
  label?: string;
  hints?: NameHints;
  doc?: string;
  /** In the order of writing. */
  fields: FieldSource[];
  base?: ModelSource;
  abstract?: boolean;
  shared?: SharedSource;
  /** The enclosing model within which its IDs are unique. */
  idScope?: TypeSource;
  /** More namespaces to declare on the root, as URIs by prefix. */
  namespaces?: ReadonlyMap<string, string>;
}

export interface UnionSource {
  readonly type: "union";
  label: string;
  hints?: NameHints;
  doc?: string;
  members: ModelSource[];
  /** Models that extend a member, and so belong to the union's type without being listed in it. */
  subtypes?: ModelSource[];
  /** Models that need no discriminant for this union's sake, which only references may use. */
  untagged?: readonly ModelSource[];
}

export type TypeSource = ModelSource | UnionSource;

/** What the names of a lean module depend on. */
export interface LeanNaming {
  /** The namespace whose names stay plain. */
  readonly home: string;
  /** A prefix for every other. */
  readonly prefixes: ReadonlyMap<string, string>;
}

/** All that the root reaches is printed. */
export interface ModuleSource {
  readonly doc?: string;
  /** The default export. */
  readonly root: TypeSource;
  /** The prefix to write each namespace URI with. One without is a default namespace if it can be. */
  readonly prefixes?: ReadonlyMap<string, string>;
  readonly lean?: LeanNaming;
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
