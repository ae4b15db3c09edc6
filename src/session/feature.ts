// The points at which the reading and writing loops meet a kind of field that has its own folder.

import type { Plan } from "../plan/plan.ts";
import type { PlanSet } from "../plan/plan_set.ts";
import type { PlanFeature, Slot } from "../plan/slot.ts";
import type { Binding } from "../syntax/namespace.ts";
import type { Tag } from "../syntax/print/tag.ts";
import type { Tokenizer } from "../syntax/parse/tokenizer.ts";
import type { ReadFrame } from "./read_frame.ts";
import type { ReadSession } from "./read_session.ts";
import type { WriteSession } from "./write_session.ts";

/** The code of one kind of field. The function that declares the field brings it along. */
export interface Feature extends PlanFeature {
  /**
   * Is offered each token in the object's element that no field names: text, a comment, an
   * instruction, or the start of a child, which has arrived whole. Gives whether it took it.
   */
  take?(session: ReadSession, frame: ReadFrame, slot: Slot): boolean;
  /** Gives the value of a field for which nothing was stored, on the element's end tag. */
  derive?(session: ReadSession, frame: ReadFrame, slot: Slot): unknown;
  /** Is offered each item of the field when writing. Gives whether it wrote it. */
  write?(session: WriteSession, plan: Plan, slot: Slot, item: unknown): boolean;
}

/** A field whose items have keys. */
export interface KeyedFeature extends Feature {
  /** Gives the key of the item whose start tag is at hand, or `undefined` to have it skipped. */
  readKey(session: ReadSession, frame: ReadFrame, slot: Slot): string | undefined;
  /** Gives the name of an item's element, and leaves its key for `session.writeKey`. */
  beginItem(session: WriteSession, plan: Plan, slot: Slot, key: string): Tag;
}

/** The code of `oneOf`, when reading. */
export interface UnionReader {
  /** Of the members that have this one's name, the one that the start tag at hand is for. */
  pick(session: ReadSession, planSet: PlanSet, named: Plan, isNeeded: boolean): Plan | undefined;
}

/** A field that keeps whatever the others leave, and so follows the whole element. */
export interface RestFeature extends Feature {
  /** Whether it keeps a child with a field's name, so that the order of all children matters. */
  readonly keepsNamesakes?: boolean;
  /** Is called on the start tag of each object. */
  reader(session: ReadSession, frame: ReadFrame): RestReader;
  /** Is called before the start tag. `slot` is where the object stands, unless it is a root. */
  writer(
    session: WriteSession,
    object: object,
    plan: Plan,
    planSet: PlanSet,
    slot: Slot | undefined,
  ): RestWriter | undefined;
  /** Whether it keeps the `xsi:type` of the element at hand, which names none of the models. */
  keepsType?(planSet: PlanSet, tokens: Tokenizer): boolean;
  /** Whether an object has kept such a type, and so can be written with an abstract model. */
  hasKeptType?(planSet: PlanSet, plan: Plan, object: object): boolean;
}

/** Collects what no field takes from one element. */
export interface RestReader {
  keepAttribute(index: number): void;
  /** Whether it keeps the next child although that has this field's name. */
  keeps?(slot: Slot): boolean;
  /** Keeps the token at hand, or the whole element that it starts. */
  keepNode(): void;
  /** Notes that one item, or this much text, went to a field. */
  pass(slot: Slot, size?: number): void;
  /** Whether something was kept since the last `pass`. */
  readonly hasJustKept: boolean;
  /** The reader for the wrapper or value element that was passed last. */
  inside(slot: Slot): RestReader;
  /** Is called on the end tag, with the element's own text. */
  finish(text?: string): unknown;
}

/** Writes back what was kept from one element, as the walk passes its places. */
export interface RestWriter {
  /** The declarations that the start tag needs. */
  bindings(): Binding[];
  /** `hasType` says that the model has written `xsi:type`. */
  writeAttributes(hasType?: boolean): void;
  /** Whether `beginStep` must be given all of a list at once. */
  needsWholeList(slot: Slot): boolean;
  /** Is called before each field, with the items of a list. */
  beginStep(slot: Slot, items?: unknown): void;
  /** Is called before each item of the field. */
  beginItem(index: number): void;
  /** Writes the element's text by calling `write`, with what was kept in the middle of it. */
  writeText(text: string, write: (piece: string) => void): void;
  /** The writer for a value element: the item that was begun last. */
  insideValue(slot: Slot, isNil: boolean): RestWriter | undefined;
  /** The writer for a wrapper, if what was kept is to be written. */
  insideWrapper(slot: Slot, state: WrapperState): RestWriter | undefined;
  /** Writes all that is left. */
  end(): void;
}

/** What the fields ask of their wrapper. */
export type WrapperState = "needed" | "either" | "absent";

export function featureOf(slot: Slot): Feature | undefined {
  return slot.feature as Feature | undefined;
}

export function keyedFeatureOf(slot: Slot): KeyedFeature {
  return slot.feature as KeyedFeature;
}

export function restFeatureOf(slot: Slot): RestFeature {
  return slot.feature as RestFeature;
}
