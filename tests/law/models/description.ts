// A set of models as plain data. The oracles work from this, and never from Graft's own plans.

import type { ValueType } from "./values.ts";

export const XSI = "http://www.w3.org/2001/XMLSchema-instance";

export interface Name {
  readonly uri: string;
  readonly local: string;
  /** The expression that declares it. */
  readonly source: string;
}

/** What a field holds. `members` are the models of a `oneOf`, or just one. */
export type Content =
  | { readonly is: "value"; readonly type: ValueType }
  | { readonly is: "id"; readonly isNumeric: boolean }
  | { readonly is: "object"; readonly members: readonly Model[] }
  | Reference;

export interface Reference {
  readonly is: "ref";
  readonly members: readonly Model[];
  /** Whether it is `list(ref(...))`. */
  isList?: boolean;
  prefix?: string;
  suffix?: string;
  none?: string;
  orText?: boolean;
  /** Set for `pathRef`, with the property that names a step, if any does. */
  byPath?: { readonly name?: string };
}

export interface Field {
  readonly key: string;
  readonly kind:
    | "attribute"
    | "element"
    | "elements"
    | "record"
    | "text"
    | "mixed"
    | "innerXml"
    | "rest"
    | "parent"
    | "inverse"
    | "constant";
  name?: Name;
  content?: Content;
  /** The enclosing elements, the outermost first. */
  wrappers?: readonly Name[];
  /** The option `attribute`. */
  carrier?: Name;
  /** The attribute that holds the keys of a record. */
  keyName?: Name;
  cdata?: boolean;
  keepEmpty?: boolean;
  /** The options that make a rest field a `wildcard`. */
  wildcard?: string;
  isOptional?: boolean;
  isNullable?: boolean;
  /** With `convert`: a list of elements is a `Map` by index, and any other value is `{ boxed }`. */
  isConverted?: boolean;
  /** The expression of its default, or of a constant's value. */
  fallback?: string;
  /** The expression that the class gives the property at first. */
  initializer?: string;
  /** Every object has a value for it: it tells a plain subtype, or a hook writes it as its ID. */
  isTelling?: boolean;
  /** The model that a parent or an inverse names, and the keys that an inverse follows. */
  relative?: Model;
  keys?: readonly string[];
}

export interface Model {
  /** The name of its class. The model's own variable is this after an `m`. */
  readonly label: string;
  readonly name: Name;
  readonly style: "plain" | "class" | "hooked";
  readonly base?: Model;
  readonly derived: Model[];
  readonly ownFields: Field[];
  isAbstract?: boolean;
  hasCreate?: boolean;
  freeze?: boolean;
  declareHere?: boolean;
  /** Without `id`, it is `sharedByPath`. */
  shared?: { readonly id?: Name; readonly ref: Name; prefix?: string };
  idScope?: Model;
  /** The keys of two fields, of which one has a value, or if `allowsNone` at most one. */
  choice?: { readonly keys: readonly string[]; readonly allowsNone: boolean };
  /** The model whose name it has too. The attribute `by` tells them apart. */
  readonly namesake?: Model;
  /** The expression of the option `namespaces`. */
  namespaces?: string;
}

export interface Description {
  /** Each base comes before the models that extend it. */
  readonly models: readonly Model[];
  readonly roots: readonly Model[];
}

export function keyOf({ uri, local }: Pick<Name, "uri" | "local">): string {
  return `{${uri}}${local}`;
}

/** The model and its bases, the topmost last. */
export function lineOf(model: Model): Model[] {
  return model.base ? [model, ...lineOf(model.base)] : [model];
}

export function baseOf(model: Model): Model {
  return model.base ? baseOf(model.base) : model;
}

export function idScopeOf(model: Model): Model | undefined {
  return lineOf(model).find(({ idScope }) => idScope)?.idScope;
}

/** The base among whose objects the model's IDs are unique. */
export function scopeOf(model: Model): Model {
  return model.base && idScopeOf(model.base) === idScopeOf(model) ? scopeOf(model.base) : model;
}

export function isAmong(model: Model, members: readonly Model[]): boolean {
  return lineOf(model).some((own) => members.includes(own));
}

/** The members and all that extend them. */
export function familyOf(members: readonly Model[]): Model[] {
  return [...new Set(members.flatMap((model) => [model, ...familyOf(model.derived)]))];
}

/** Inherited fields first. One that replaces another takes its place. */
export function fieldsOf(model: Model): Field[] {
  if (!model.base) return model.ownFields;
  const all = [...fieldsOf(model.base), ...model.ownFields];
  return [...new Map(all.map((field) => [field.key, field])).values()];
}

/** The fields in the order of writing: those of a wrapper stand together. */
export function inWritingOrder(fields: readonly Field[], depth = 0): Field[] {
  const groups = Map.groupBy(
    fields,
    (field) => field.wrappers?.[depth] ? keyOf(field.wrappers[depth]) : field,
  );
  return [...groups].flatMap(([wrapper, group]) =>
    typeof wrapper === "string" ? inWritingOrder(group, depth + 1) : group
  );
}

export function idFieldOf(model: Model): Field | undefined {
  return fieldsOf(model).find(({ content }) => content?.is === "id");
}

export function sharedOf(model: Model): Model["shared"] {
  return lineOf(model).find(({ shared }) => shared)?.shared;
}

export function hasIds(model: Model): boolean {
  return idFieldOf(model) !== undefined || sharedOf(model)?.id !== undefined;
}

export function hasKind(model: Model, ...kinds: Field["kind"][]): boolean {
  return fieldsOf(model).some(({ kind }) => kinds.includes(kind));
}

export function isList({ kind }: Field): boolean {
  return kind === "elements" || kind === "mixed" || kind === "record";
}

/** Whether its value type is `list(...)`. */
export function holdsList({ content }: Field): boolean {
  return content?.is === "value"
    ? content.type.source.startsWith("x.list")
    : content?.is === "ref" && !!content.isList;
}

/** Whether it takes the elements that no other field names. */
export function takesAnyElement({ kind, name, content }: Field): boolean {
  return kind === "mixed" && !content || kind === "record" && !name || kind === "innerXml";
}

/** Whether the property may be `undefined`. */
export function mayBeUnset(field: Field): boolean {
  const { isOptional, fallback, isTelling, content } = field;
  return !isTelling && (!!isOptional || fallback !== undefined || content?.is === "id");
}

/** The names that the field's elements can have. */
export function elementNamesOf({ kind, name, content }: Field): Name[] {
  if (kind === "attribute") return [];
  if (name) return [name];
  if (kind === "record") return [];
  return content?.is === "object" ? content.members.map(({ name }) => name) : [];
}
