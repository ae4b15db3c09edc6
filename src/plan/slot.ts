import type { ScannedName } from "../syntax/parse/scanned_name.ts";
import type { Tag } from "../syntax/print/tag.ts";
import type { PlanSet } from "./plan_set.ts";
import type { Codec } from "../model/codec.ts";
import type { FieldParts } from "../model/fields.ts";
import type { Conversion } from "../model/types.ts";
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

/** What a kind of field that has a folder of its own may do at its model's first use. */
export interface PlanFeature {
  /** Finishes the slot, once it has its name and content, and before it has its place. */
  resolve?(plan: Plan, slot: Slot, home: Tag): void;
  /** Looks for mistakes, once the models that the slot contains are resolved. */
  check?(plan: Plan, slot: Slot): void;
}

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
  /** A slot for the text in a leaf's element, where a `rest()` field keeps what stands in it. */
  ownText: Slot | undefined = undefined;
  /** The models that it contains, or that a parent or inverse names. */
  planSet: PlanSet | undefined = undefined;
  /** What a wrapper encloses. */
  content: Content | undefined = undefined;
  /** The wrapper around it. */
  wrapper: Slot | undefined = undefined;
  readonly isList: boolean;
  readonly isOptional: boolean;
  readonly isNullable: boolean;
  /** Gives the default. */
  fallback: (() => unknown) | undefined = undefined;
  /** The code of a kind of field that has a folder of its own. */
  readonly feature: object | undefined;
  /** What lies between the value that is read or written and the property. */
  conversion: Conversion<unknown, unknown> | undefined;
  /** The part of `conversion` that the kind of field brings, as against the user's. */
  builtIn: Conversion<unknown, unknown> | undefined = undefined;
  /** Whether its items are pairs of a key and a value. */
  readonly isKeyed: boolean;
  /** The attribute that holds an item's key. Without one, the key is the element's name. */
  keyAttribute: Tag | undefined = undefined;
  isId = false;
  /** Whether it holds elements, and its property is written as it stands, or not at all. */
  isPlain = false;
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
    this.isKeyed = parts.kind === "record";
    this.isList = parts.kind === "elements" || this.isKeyed || kind === MIXED;
    this.conversion = parts.conversion;
    this.isOptional = parts.isOptional === true;
    this.isNullable = parts.isNullable === true;
    this.feature = parts.feature;
    this.isInherited = key in Object.prototype;
  }

  /** What the object itself holds for this slot. A `null` that cannot be written is missing. */
  propertyOf(object: object): unknown {
    const value = this.isInherited && !Object.hasOwn(object, this.key)
      ? undefined
      : (object as Record<string, unknown>)[this.key];
    return value === null && this.#isNullMissing() ? undefined : value;
  }

  /** The value to write: the object's, the default, or an empty list. */
  valueIn(object: object): unknown {
    const value = this.propertyOf(object);
    if (value === undefined) return this.#whenMissing();
    return this.conversion === undefined ? value : this.#converted(value);
  }

  #converted(value: unknown): unknown {
    try {
      return this.conversion!.write(value);
    } catch {
      // Writing reports this, with its place.
    }
  }

  #isNullMissing(): boolean {
    const mayBeMissing = this.isOptional || !!this.fallback || this.spellsUndefined && !this.isList;
    return mayBeMissing && (this.isList || !this.isNullable) && !this.parts.conversion;
  }

  #whenMissing(): unknown {
    if (this.spellsUndefined && !this.isList) return undefined;
    if (this.fallback) return this.fallback();
    // `innerXml` is a list of nodes here, but a string to its user.
    if (this.parts.kind === "innerXml") return undefined;
    if (!this.isOptional && (this.isList || this.codec?.parts.type === "list")) return [];
  }
}

/** What a name stands for. `plan` is set where the name picks a model. */
export interface Entry {
  readonly tag: Tag;
  readonly slot: Slot;
  readonly plan: Plan | undefined;
}

const RECENT = 64;

/** Entries by expanded name. */
export class NameTable {
  readonly #entries = new Map<string, Entry[]>();
  /** What was last found, by the name's number. */
  #recent: (Entry | undefined)[] | undefined = undefined;

  /** Gives the entry that has the name already, if one does. */
  add(entry: Entry): Entry | undefined {
    const { localName, namespace } = entry.tag;
    const taken = this.get(localName, namespace);
    if (!taken) this.#entries.set(localName, [...this.#entries.get(localName) ?? [], entry]);
    return taken;
  }

  get(localName: string, uri: string): Entry | undefined {
    return this.#entries.get(localName)?.find(({ tag }) => tag.namespace === uri);
  }

  find({ local, number }: ScannedName, uri: string): Entry | undefined {
    const entry = (this.#recent ??= new Array(RECENT))[number & RECENT - 1];
    return entry !== undefined && entry.tag.localName === local && entry.tag.namespace === uri
      ? entry
      : this.#recent[number & RECENT - 1] = this.get(local, uri);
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

  /** Takes the elements of its tag's namespace that no other slot names. */
  anyName: Entry | undefined = undefined;

  anyNameIn(uri: string): Entry | undefined {
    return this.anyName?.tag.namespace === uri ? this.anyName : undefined;
  }

  add(slot: Slot): void {
    slot.isPlain = (slot.kind === LEAF || slot.kind === OBJECT) &&
      !(slot.fallback || slot.conversion || slot.feature || slot.isId || slot.isNullable ||
        slot.isInherited || slot.spellsUndefined);
    slot.step = this.steps.push(slot) - 1;
  }
}
