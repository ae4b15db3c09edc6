import type { ScannedName } from "../syntax/scanned_name.ts";
import type { Tag } from "../syntax/tag.ts";
import type { Choice } from "./choice.ts";
import type { Codec } from "./codec.ts";
import type { FieldParts } from "./fields.ts";
import type { Plan } from "./plan.ts";

export const ATTRIBUTE = 0;
/** A child element that holds a value. */
export const LEAF = 1;
/** A child element that holds an object. */
export const OBJECT = 2;
/** An element that only encloses other slots. It has no property. */
export const WRAPPER = 3;
export const OWN_TEXT = 4;
export const MIXED = 5;
export const REST = 6;
export const PARENT = 7;
export const INVERSE = 8;
export const CONSTANT = 9;

/** A field, resolved. All slots have the same shape, so that the loops over them stay quick. */
export class Slot {
  readonly kind: number;
  readonly key: string;
  readonly parts: FieldParts;
  /** Its place among the plan's slots. */
  index = 0;
  /** Its place among its content's steps. */
  step = 0;
  /** Its name, unless the model in it gives one. */
  tag: Tag | undefined = undefined;
  /** The attribute of a leaf that holds the value. */
  carrier: Tag | undefined = undefined;
  codec: Codec | undefined = undefined;
  /** The models that it contains, or that a parent or inverse names. */
  choice: Choice | undefined = undefined;
  /** What a wrapper encloses. */
  content: Content | undefined = undefined;
  /** The wrapper around it. */
  wrapper: Slot | undefined = undefined;
  readonly isList: boolean;
  readonly isOptional: boolean;
  readonly isNullable: boolean;
  readonly fallback: (() => unknown) | undefined;
  isId = false;
  /** Whether its value holds references. */
  isLinked = false;
  /** Whether `undefined` has a spelling, as for a reference with `none`. */
  spellsUndefined = false;
  /** Whether every object seems to have the key, as with `constructor`. */
  readonly isInherited: boolean;

  constructor(kind: number, key: string, parts: FieldParts) {
    this.kind = kind;
    this.key = key;
    this.parts = parts;
    this.isList = parts.kind === "elements" || kind === MIXED;
    this.isOptional = parts.isOptional === true;
    this.isNullable = parts.isNullable === true;
    this.fallback = parts.fallback;
    this.isInherited = key in Object.prototype;
  }

  /** The object's value for this slot, or the default. */
  valueIn(object: object): unknown {
    const value = this.isInherited && !Object.hasOwn(object, this.key)
      ? undefined
      : (object as Record<string, unknown>)[this.key];
    return value === undefined ? this.fallback?.() : value;
  }
}

/** What a name stands for. `plan` is set where the name picks a model. */
export interface Entry {
  readonly tag: Tag;
  readonly slot: Slot;
  readonly plan: Plan | undefined;
}

/** Entries by expanded name. */
export class NameTable {
  readonly #entries = new Map<string, Entry[]>();

  /** Gives the entry that has the name already, if one does. */
  add(entry: Entry): Entry | undefined {
    const { localName, namespace } = entry.tag;
    const alike = this.#entries.get(localName) ?? [];
    const taken = alike.find(({ tag }) => tag.namespace === namespace);
    if (taken === undefined) this.#entries.set(localName, [...alike, entry]);
    return taken;
  }

  find(name: ScannedName, uri: string): Entry | undefined {
    if (name.memoTable !== this || name.memoUri !== uri) {
      const entry = this.#entries.get(name.local)?.find(({ tag }) => tag.namespace === uri);
      if (entry === undefined) return undefined;
      name.memoTable = this;
      name.memoUri = entry.tag.namespace;
      name.memo = entry;
    }
    return name.memo as Entry;
  }

  all(): Entry[] {
    return [...this.#entries.values()].flat();
  }
}

/** What an element or a wrapper holds. */
export class Content {
  /** In the order of writing. */
  readonly steps: Slot[] = [];
  readonly children: NameTable = new NameTable();

  add(slot: Slot): void {
    slot.step = this.steps.push(slot) - 1;
  }
}
