// What the oracle knows of a model. Random and inferred models are both put into this form.

import type { Choices } from "../../law/choices.ts";

export type Data = Record<string, unknown>;

/** How a reference is spelled. */
export interface Link {
  readonly prefix?: string;
  readonly suffix?: string;
  readonly none?: string;
  /** Whether one text holds several references. */
  readonly isList?: boolean;
  /** Set for a path, with the property that names a step, if any does. */
  readonly byPath?: { readonly name?: string };
}

/** A field. Each name in it has the form `{uri}local`. */
export interface Slot {
  readonly key: string;
  readonly kind: "attribute" | "element" | "elements" | "record" | "text" | "mixed";
  readonly holds: "value" | "id" | "link" | "object";
  /** Those of its attribute or its elements. A record without any takes every element. */
  readonly names: readonly string[];
  readonly wrappers: readonly string[];
  /** The attribute of its elements that holds the value, and the one that holds a record's key. */
  readonly carrier?: string;
  readonly keyName?: string;
  /** What it may contain or refer to. */
  readonly shapes: readonly Shape[];
  readonly link?: Link;
  /** What a conversion makes of its value: a `Map` by index, or `{ boxed }`. */
  readonly box?: "map" | "boxed";
  /** Whether it may gain its first item and lose its last. */
  readonly isOptional: boolean;
  /** Whether an ID is a number, or is compared as one. */
  readonly isNumeric?: boolean;
  /** A value that it can hold. Without this, its values are never changed. */
  readonly sample?: (choices: Choices, old: unknown) => unknown;
  /** Reads a text whose meaning does not follow from the type of its value. */
  readonly decode?: (text: string) => unknown;
}

export interface Shape {
  readonly label: string;
  readonly slots: Slot[];
  /** The properties that a new object takes over from its template: constants and untyped content. */
  readonly carried: readonly string[];
  /** Whether the text and the elements that no slot names are the value of some property. */
  readonly isOpaque?: boolean;
  readonly hasRest?: boolean;
  readonly isHooked?: boolean;
  /** Whether it is handed its shared objects while it is read, as a hook or `create` is. */
  readonly isEager?: boolean;
  /** Without `id`, references to it are paths. */
  readonly shared?: { readonly id?: string; readonly ref: string; readonly prefix?: string };
  /** The same for all the shapes among which an ID is unique. */
  readonly idSpace: unknown;
  /** The shapes within the nearest of which its IDs hold, if they have a scope. */
  pages?: readonly Shape[];
}

export function isList({ kind }: Slot): boolean {
  return kind === "elements" || kind === "mixed" || kind === "record";
}

export function idSlotOf({ slots }: Shape): Slot | undefined {
  return slots.find(({ holds }) => holds === "id");
}

/** A property's items, each with its key if they are a record's. */
export function entriesOf(object: Data, slot: Slot): [key: string | undefined, value: unknown][] {
  let value = object[slot.key];
  if (slot.box && value !== undefined) {
    value = slot.box === "map"
      ? [...(value as Map<number, unknown>).values()]
      : (value as Data).boxed;
  }
  if (value === undefined) return [];
  if (slot.kind === "record") return Object.entries(value as Data);
  return (isList(slot) ? value as unknown[] : [value]).map((item) => [undefined, item]);
}

/** The inverse of `entriesOf`. */
export function propertyOf(slot: Slot, entries: [string | undefined, unknown][]): unknown {
  const items = entries.map(([, item]) => item);
  const value = slot.kind === "record"
    ? Object.fromEntries(entries)
    : isList(slot)
    ? items
    : items[0];
  if (!slot.box || value === undefined) return value;
  return slot.box === "map" ? new Map(items.entries()) : { boxed: value };
}
