import type { Codec } from "../model/codec.ts";
import { specOf } from "../model/model.ts";
import type { Model, ModelRef } from "../model/types.ts";
import type { Plan } from "./plan.ts";
import { prepare, prepareTarget } from "./prepare.ts";
import { CONSTANT, INVERSE, MIXED, PARENT, type Slot, WRAPPER } from "./slot.ts";

/** A value type, as `describe` gives it. */
export interface ValueDescription {
  /** The function that declared it, such as `"string"`, `"integer"`, `"list"`, `"id"` or `"ref"`. */
  readonly type: string;
  /** The values of an `enumeration`. */
  readonly choices?: readonly string[];
  /** What a `list` holds, or the type of an `id`. */
  readonly item?: ValueDescription;
  /** Set for a reference that may hold text in place of an object. */
  readonly orText?: true;
}

/** A field, as `describe` gives it. */
export interface FieldDescription {
  /** The name of its property. */
  readonly key: string;
  /** The function that declared it. That is `"rest"` for a `wildcard` too. */
  readonly kind:
    | "attribute"
    | "element"
    | "elements"
    | "text"
    | "record"
    | "mixed"
    | "innerXml"
    | "rest"
    | "parent"
    | "inverse"
    | "constant";
  /** The local name of its attribute or element, unless each item brings its own. */
  readonly name?: string;
  /** The URI of that name, which is empty for no namespace. */
  readonly namespace?: string;
  /** The type of its values or references. That is a string for `innerXml`, and for the text of `mixed`. */
  readonly value?: ValueDescription;
  /** The model of the objects that it contains. */
  readonly model?: Model<unknown>;
  /** The model of the objects that it refers to, or that a parent or an inverse leads to. */
  readonly target?: Model<unknown>;
  /** The value of a `constant`. */
  readonly constant?: string | number | boolean;
  /** Whether it is an array. A `record` is not, unless its values are. */
  readonly list: boolean;
  /** Whether an object can be written with the property unset, as it can with a default. */
  readonly optional: boolean;
  /** Whether it, or each item of its list or record, may be `null`. */
  readonly nullable: boolean;
  /** Whether it has `convert`. All the rest then describes the value before that. */
  readonly converted: boolean;
}

/** A model or a union, as `describe` gives it. */
export interface ModelDescription {
  /** The local name of its element. A union's is empty. */
  readonly name: string;
  /** The URI of that name, which is empty for no namespace. */
  readonly namespace: string;
  /** The model that it extends. */
  readonly base?: Model<unknown>;
  /** The models that extend it directly, or the members of a union. */
  readonly subtypes: readonly Model<unknown>[];
  /** Whether only its subtypes have objects, as for a union. */
  readonly abstract: boolean;
  /** Whether its class has hooks, which know what its fields do not show. */
  readonly hooked: boolean;
  /** Whether one of its objects may stand in several places. */
  readonly shared: boolean;
  /** In the order of declaration, with the inherited ones first. */
  readonly fields: readonly FieldDescription[];
}

/** A frozen object without the keys that have no value. */
function data<T extends object>(all: { [K in keyof T]: T[K] | undefined }): T {
  return Object.freeze(
    Object.fromEntries(Object.entries(all).filter(([, one]) => one !== undefined)),
  ) as T;
}

function describeValue({ parts: { type, choices, inner, link } }: Codec): ValueDescription {
  return data<ValueDescription>({
    type,
    choices: choices && Object.freeze([...choices]),
    item: inner && describeValue(inner),
    orText: link?.orText || undefined,
  });
}

function describeField(slot: Slot): FieldDescription {
  const { key, kind, parts, codec, planSet, isKeyed } = slot;
  const isDerived = kind === PARENT || kind === INVERSE;
  const named = isDerived || isKeyed || planSet?.spec.members ? undefined : planSet?.members[0].tag;
  const tag = isKeyed && !slot.keyAttribute ? undefined : slot.tag ?? named;
  return data<FieldDescription>({
    key,
    kind: parts.kind as FieldDescription["kind"],
    name: tag?.localName,
    namespace: tag?.namespace,
    value: codec
      ? describeValue(codec)
      : kind === MIXED
      ? Object.freeze({ type: "string" })
      : undefined,
    model: isDerived ? undefined : planSet?.spec,
    target: isDerived ? planSet!.spec : codec?.target && specOf(codec.target),
    constant: kind === CONSTANT ? parts.content as string : undefined,
    list: kind === INVERSE || codec?.parts.type === "list" ||
      slot.isList && !isKeyed && parts.kind !== "innerXml",
    optional: slot.isOptional || !!slot.fallback || slot.spellsUndefined && !slot.isList ||
      isDerived || parts.kind === "rest",
    nullable: slot.isNullable,
    converted: parts.conversion !== undefined,
  });
}

/**
 * Gives a model as read-only data, from which a program can build a form or a schema. The models in
 * it are the declared ones, which can be described in turn. Throws a `TypeError` for a mistake in it.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import * as x from "@graft/xml";
 *
 * const book = x.model("book", { year: x.attribute("published", x.integer()).optional() });
 * const [{ key, name, value, optional }] = x.describe(book).fields;
 * assertEquals([key, name, value?.type, optional], ["year", "published", "integer", true]);
 * ```
 */
export function describe(model: ModelRef<unknown>): ModelDescription {
  // The members of a union that is only referred to need not be told apart.
  const { spec, members } = specOf(model).members ? prepareTarget(model) : prepare(model);
  const plan: Plan | undefined = spec.members ? undefined : members[0];
  return data<ModelDescription>({
    name: plan?.name ?? "",
    namespace: plan?.tag.namespace ?? "",
    base: plan?.base?.spec,
    subtypes: Object.freeze(plan ? [...spec.derived] : members.map(({ spec }) => spec)),
    abstract: plan?.isAbstract ?? true,
    hooked: plan?.isHooked ?? false,
    shared: plan?.shared !== undefined,
    fields: Object.freeze(
      plan?.slots.filter(({ kind }) => kind !== WRAPPER).map(describeField) ?? [],
    ),
  });
}
