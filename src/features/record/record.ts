import { expected, isPlainObject } from "../../model/codec.ts";
import { chain, field, type ListOptions } from "../../model/fields.ts";
import type { Conversion, ModelRef, RecordField, Value } from "../../model/types.ts";
import { fallbackFor } from "../../plan/defaults.ts";
import { mistake, type Plan, tagFor } from "../../plan/plan.ts";
import { MIXED, type Slot } from "../../plan/slot.ts";
import type { KeyedFeature } from "../../session/feature.ts";
import type { Name } from "../../syntax/namespace.ts";
import { Tag } from "../../syntax/print/tag.ts";
import { beginItem, readKey } from "./keys.ts";

/** Where a record's entries sit. Give both `name` and `key`, or neither. */
export interface RecordOptions extends ListOptions {
  /** The name of each entry's element. Without it, that name is the entry's key. */
  readonly name?: Name;
  /** The attribute that holds each entry's key. */
  readonly key?: Name;
}

/** Between pairs and an object. A pair whose link was broken or left out has lost its value. */
const pairs: Conversion<unknown, unknown> = {
  read: (pairs) =>
    Object.fromEntries((pairs as [string, unknown][]).filter(({ length }) => length === 2)),
  write: (object) =>
    typeof object === "object" && object !== null && isPlainObject(object)
      ? Object.entries(object)
      : expected("a plain object; convert() allows other types"),
};

function isSameName(a: Tag | undefined, b: Tag): boolean {
  return a?.localName === b.localName && a.namespace === b.namespace;
}

const feature: KeyedFeature = {
  resolve(_, slot, home) {
    const { name, key, fallback, conversion } = slot.parts;
    if ((name === undefined) !== (key === undefined)) mistake("give both name and key, or neither");
    if (key !== undefined) slot.keyAttribute = tagFor(key as Name, "", true);
    else slot.tag = new Tag(home.namespace, "*", home.prefix, false);
    slot.builtIn = pairs;
    slot.conversion = chain(pairs, conversion);
    if (fallback === undefined) return;
    const { value } = fallback;
    const given = typeof value === "function" ? () => pairs.write(value()) : pairs.write(value);
    slot.fallback = fallbackFor(slot, given);
  },

  check(plan: Plan, { keyAttribute: key, carrier, planSet, wrapper }: Slot) {
    if (key === undefined) {
      if (wrapper || plan.text?.kind !== MIXED || plan.text.planSet) return;
      mistake(`"${plan.text.key}" takes every name already: give the record a wrapper`);
    }
    const others = planSet?.family.flatMap((
      { attributes, shared },
    ) => [...attributes.map(({ tag }) => tag), shared?.id, shared?.ref]) ??
      [carrier, plan.shared?.ref];
    if (others.some((tag) => isSameName(tag, key))) {
      mistake(
        `the attribute "${key.localName}" belongs to its values; use elements() and convert()`,
      );
    }
  },

  readKey,
  beginItem,
};

/**
 * Child elements as an object. The keys are the elements' names or, with the options `name` and
 * `key`, the values of an attribute.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import * as x from "@graft/xml";
 *
 * const stock = x.model("stock", { counts: x.record(x.integer()) });
 * const xml = "<stock><nuts>4</nuts><bolts>9</bolts></stock>";
 * assertEquals(x.deserialize(stock, xml).counts, { nuts: 4, bolts: 9 });
 * ```
 */
export function record<T>(
  content: Value<T> | ModelRef<T>,
  options?: RecordOptions,
): RecordField<T> {
  return field({ ...options as ListOptions, kind: "record", content, feature });
}
