import type { IdAssigner } from "../identity/id_assigner.ts";
import type { Plan } from "../plan/plan.ts";
import type { PlanSet } from "../plan/plan_set.ts";
import type { Slot } from "../plan/slot.ts";
import { XmlError } from "../syntax/error.ts";
import type { Emitter } from "../syntax/print/emitter.ts";
import type { Tag } from "../syntax/print/tag.ts";
import { ValueWriter } from "./value_writer.ts";
import type { WriteFrame } from "./write_frame.ts";

/** Follows a walk that is not for output alone. */
export interface WriteObserver {
  /** Is called right after the start tag is opened of an object that is written in full. */
  object(object: object, plan: Plan): void;
  /** Whether a shared object that has not been written yet is to be written in full further on. */
  defers(object: object, tag: Tag): boolean;
  /** Is called just before the attribute is written that refers to a shared object. */
  reference(object: object, plan: Plan): void;
  /** Is given an item of a list of values that is no plain text, right after the start tag of its element is opened. */
  item?(value: unknown): void;
  /** Takes the error for a missing or unwritable value. If it returns, the value is left out. */
  fault(error: XmlError, slot: Slot | undefined, value: unknown): void;
  /** Is told of a default or an empty `list()` for an unset property, and of an empty optional list. */
  unset?(slot: Slot): void;
}

/** What the walker and the features share during one pass over a graph. */
export class WriteSession {
  readonly emitter: Emitter;
  readonly ids: IdAssigner;
  readonly values: ValueWriter;
  readonly observer: WriteObserver | undefined;
  /** The shared objects that have been written in full. */
  writtenShared: WeakSet<object> | undefined = undefined;
  /** Gives the innermost open frame. The walker sets it. */
  openFrame: () => WriteFrame | undefined = () => undefined;
  /** Is asked, for each object that is to be written, which one to write in its place. */
  substitute: ((planSet: PlanSet, value: unknown) => unknown) | undefined = undefined;
  /** Whether the walk has passed over a lazy list. */
  hasSkippedList = false;

  /** The attribute and the key that the next start tag is to have, in a field with keys. */
  key: readonly [Tag, string] | undefined = undefined;

  constructor(emitter: Emitter, ids: IdAssigner, observer?: WriteObserver) {
    this.emitter = emitter;
    this.ids = ids;
    this.values = new ValueWriter(emitter, ids);
    this.observer = observer;
  }

  /** Is called on the start tag of each item. */
  writeKey(): void {
    const { key } = this;
    if (key === undefined) return;
    this.key = undefined;
    this.emitter.attribute(...key);
  }

  /** Throws what writing a value threw, unless the observer takes it. */
  fault(error: unknown, slot: Slot | undefined, value: unknown): undefined {
    if (this.observer === undefined || !(error instanceof XmlError)) throw error;
    this.observer.fault(error, slot, value);
  }
}
