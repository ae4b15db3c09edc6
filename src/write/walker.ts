import { HookWriter } from "../features/hooks/write.ts";
import { referToShared, writeSharedId } from "../features/shared/write.ts";
import { bindingsForType, planToWrite, readsType, writeType } from "../features/subtypes/write.ts";
import { ownId } from "../identity/own_id.ts";
import type { PlanSet } from "../plan/plan_set.ts";
import { LEAF, OWN_TEXT, REST, type Slot, WRAPPER } from "../plan/slot.ts";
import { featureOf, keyedFeatureOf, restFeatureOf, type WrapperState } from "../session/feature.ts";
import type { WriteFrame } from "../session/write_frame.ts";
import type { WriteSession } from "../session/write_session.ts";
import { describe } from "../syntax/display.ts";
import { XmlError } from "../syntax/error.ts";
import type { Emitter } from "../syntax/print/emitter.ts";
import type { Tag } from "../syntax/print/tag.ts";
import { fieldValue } from "./field_values.ts";
import { checkMissing, checkXsiFields, writeAttributes, writeLeaf, writeText } from "./leaves.ts";
import { isIterable, LazyList } from "./lists.ts";
import { Stack } from "./stack.ts";

/** What a walk does with a list that is not an array. */
export type LazyLists =
  | "refuse"
  | ((list: Iterable<unknown> | AsyncIterable<unknown>, slot: Slot) => LazyList | unknown[]);

/** The one walk over objects, with a stack of its own, so that a stream can pause it. */
export class Walker {
  readonly #session: WriteSession;
  readonly #emitter: Emitter;
  readonly #stack: Stack;
  #lazyLists: LazyLists;
  #hooks: HookWriter | undefined = undefined;

  constructor(session: WriteSession, lazyLists: LazyLists) {
    this.#session = session;
    this.#emitter = session.emitter;
    const stack = this.#stack = new Stack(session.emitter);
    // V8 puts a function that is assigned straight to a property in its old generation, from where
    // it would keep every small document's writer alive through the minor collections.
    const openFrame = (): WriteFrame | undefined => stack.height > 0 ? stack.top : undefined;
    session.openFrame = openFrame;
    this.#lazyLists = lazyLists;
  }

  /** Starts an object's element, under `tag` or else its model's name. A root has no slot. */
  begin(planSet: PlanSet, value: unknown, tag: Tag | undefined, slot?: Slot): void {
    const hooked = this.#open(planSet, value, tag, slot);
    if (hooked !== undefined) this.#hooks!.run(hooked.object, hooked.plan, hooked.id);
  }

  /**
   * Writes until only `base` frames are open, and gives true. Gives false once the output is longer
   * than `room`, or a promise to wait for, and can then be called again.
   */
  run(base: number, room: number): boolean | Promise<void> {
    const stack = this.#stack;
    const { output } = this.#emitter;
    while (stack.height > base) {
      if (output.length > room) return false;
      const frame = stack.top;
      const waiting = frame.items !== undefined ? this.#nextItem(frame) : this.#advance(frame);
      if (waiting !== undefined) return waiting;
    }
    return true;
  }

  /** The error to report. An object met twice may well be inside itself, which says more. */
  explain(error: unknown): unknown {
    return error instanceof XmlError && error.code === "contained-twice" &&
        this.#stack.findCycle() || error;
  }

  /**
   * Gives the frame if a hook is to write the rest. This has returned before the hook runs, since
   * its many locals would otherwise be on the call stack once for each level of hooks.
   */
  #open(
    planSet: PlanSet,
    value: unknown,
    tag: Tag | undefined,
    slot: Slot | undefined,
  ): WriteFrame | undefined {
    const session = this.#session;
    const emitter = this.#emitter;
    if (session.substitute !== undefined) value = session.substitute(planSet, value);
    const plan = planToWrite(planSet, value, emitter, tag);
    const object = value as object;
    const isByName = tag === undefined || planSet.hasOneName;
    const member = planSet.only ?? (isByName ? planSet.memberFor(plan) : planSet.usual);
    tag ??= member!.tag;
    if (plan.shared !== undefined && referToShared(session, planSet, object, plan, tag)) return;

    const isTyped = plan !== member;
    const rest = plan.rest && restFeatureOf(plan.rest).writer(session, object, plan, planSet, slot);
    const bindings = rest ? [...plan.bindings ?? [], ...rest.bindings()] : plan.bindings;
    emitter.start(tag, isTyped ? bindingsForType(plan, bindings) : bindings);
    session.observer?.object(object, plan);
    session.writeKey();
    for (let i = 0; i < plan.choices.length; i++) plan.choices[i].check(session, plan, object);
    if (isTyped) writeType(emitter, plan);
    const frame = this.#stack.pushObject(object, plan, rest);
    if (plan.shared !== undefined) writeSharedId(session, frame);
    else if (plan.id !== undefined) {
      frame.id = session.ids.contain(object, plan, ownId(object, plan, emitter));
    }
    if (plan.isHooked) {
      this.#hooks ??= new HookWriter(session, this.#writeNested.bind(this));
      return frame;
    }
    if (plan.xsiAttributes.length > 0) {
      checkXsiFields(session, frame, slot, readsType(planSet, member, isByName), isTyped);
    }
    writeAttributes(session, frame, isTyped);
  }

  #writeNested(planSet: PlanSet, value: unknown, tag: Tag | undefined): void {
    const base = this.#stack.height;
    const lazyLists = this.#lazyLists;
    // A hook cannot wait. But a shared object that a draft meets here may be written in full in a
    // list that the draft skipped, so only the final pass can tell.
    if (!this.#session.hasSkippedList) this.#lazyLists = "refuse";
    this.begin(planSet, value, tag);
    this.run(base, Infinity);
    this.#lazyLists = lazyLists;
  }

  /** The value of a field that is written as elements. A list is an array or a `LazyList`. */
  #valueOf(frame: WriteFrame, slot: Slot): unknown {
    if (slot.isId) return frame.id;
    const value = frame.opened?.get(slot) ?? fieldValue(this.#session, frame, slot);
    if (!slot.isList || value === undefined || Array.isArray(value) || value instanceof LazyList) {
      return value;
    }
    const list = this.#openList(slot, value);
    (frame.opened ??= new Map()).set(slot, list);
    return list;
  }

  #openList(slot: Slot, value: unknown): LazyList | unknown[] {
    if (isIterable(value) && this.#lazyLists !== "refuse") return this.#lazyLists(value, slot);
    const hint = isIterable(value)
      ? "; only serializeStream takes other iterables, outside hooks, and convert() allows any type"
      : "";
    this.#emitter.fail(
      "invalid-value",
      `Cannot write ${describe(value)} as "${slot.key}": expected an array${hint}`,
    );
  }

  /** Writes fields until one opens an element or a list. Ends the element after the last. */
  #advance(frame: WriteFrame): Promise<void> | undefined {
    const session = this.#session;
    const { steps, rest } = frame;
    const object = frame.object as Record<string, unknown>;
    const discardsOutput = session.ids.discardsOutput && rest === undefined;
    const isPlain = rest === undefined && frame.opened === undefined &&
      session.values.outside === undefined;
    for (; frame.step < steps.length; frame.step++) {
      const slot = steps[frame.step];
      if (discardsOutput && slot.kind === LEAF && !slot.isLinked) continue;
      if (!isPlain || !slot.isPlain) return this.#nextStep(frame, slot);
      const value = object[slot.key];
      if (value === undefined || value === null) {
        if (!slot.isOptional) return this.#nextStep(frame, slot);
      } else if (slot.isList) {
        if (Array.isArray(value) && value.length === 0) {
          if (slot.isOptional && session.observer) return this.#nextStep(frame, slot);
          continue;
        }
        frame.step++;
        return this.#beginList(frame, Array.isArray(value) ? value : this.#openList(slot, value));
      } else if (slot.kind === LEAF) writeLeaf(session, slot, value, slot.tag, undefined);
      else {
        frame.step++;
        return void this.begin(slot.planSet!, value, slot.tag, slot);
      }
    }
    rest?.end();
    this.#emitter.end();
    this.#stack.pop();
  }

  /** Takes one step of any kind. */
  #nextStep(frame: WriteFrame, slot: Slot): Promise<void> | undefined {
    const { kind } = slot;
    const { rest } = frame;
    if (kind === WRAPPER) return this.#beginWrapper(frame, slot);
    let value = kind === OWN_TEXT || kind === REST ? undefined : this.#valueOf(frame, slot);
    if (rest !== undefined) {
      if (value instanceof LazyList && rest.needsWholeList(slot)) value = value.whole();
      if (slot.isList && value instanceof Promise) return value;
      rest.beginStep(slot, value);
    }
    frame.step++;
    if (kind === OWN_TEXT) this.#writeOwnText(frame, slot);
    else if (value === undefined && (slot.isList || !slot.spellsUndefined)) {
      if (kind !== REST && !slot.isId) checkMissing(this.#session, frame.plan, slot);
    } else if (slot.isList) return this.#beginList(frame, value as object);
    else {
      rest?.beginItem(0);
      this.#writeItem(frame, slot, value);
    }
  }

  #writeOwnText({ text, rest }: WriteFrame, slot: Slot): void {
    if (text === undefined) return;
    // Empty CDATA tells an empty text from a missing one, unless the default is empty too.
    const isCdata = slot.parts.cdata || text === "" &&
        (slot.fallback ? (slot.fallback() as string | null)?.length !== 0 : slot.isOptional);
    writeText(this.#emitter, !!isCdata, text, rest);
  }

  #beginList(frame: WriteFrame, items: object): Promise<void> | undefined {
    frame.items = items;
    frame.count = 0;
    return this.#nextItem(frame);
  }

  #nextItem(frame: WriteFrame): Promise<void> | undefined {
    const items = frame.items as unknown[] | LazyList;
    const slot = frame.steps[frame.step - 1];
    const isArray = Array.isArray(items);
    const hasMore = isArray ? frame.count < items.length : items.peek();
    if (hasMore === false) {
      if (frame.count === 0 && slot.fallback !== undefined) this.#checkEmptyList(slot);
      return frame.items = undefined;
    }
    if (hasMore !== true) return hasMore;
    frame.rest?.beginItem(frame.count);
    const item = isArray ? items[frame.count] : items.take();
    frame.count++;
    this.#writeItem(frame, slot, item);
  }

  /** Without a wrapper, nothing tells an empty list from a missing one, which has the default. */
  #checkEmptyList(slot: Slot): void {
    if (slot.wrapper || this.#session.hasSkippedList || !(slot.fallback!() as unknown[]).length) {
      return;
    }
    const message =
      `Cannot write "${slot.key}" empty: it would read as its default; give it a wrapper`;
    try {
      this.#emitter.fail("invalid-value", message);
    } catch (error) {
      this.#session.fault(error, slot, undefined);
    }
  }

  #writeItem(frame: WriteFrame, slot: Slot, value: unknown): void {
    const session = this.#session;
    let { tag } = slot;
    if (slot.isKeyed) {
      const pair = value as [string, unknown];
      // A reference that is left out takes its key along.
      if (pair.length < 2) return;
      tag = keyedFeatureOf(slot).beginItem(session, frame.plan, slot, pair[0]);
      value = pair[1];
    } else if (slot.feature && featureOf(slot)!.write!(session, frame.plan, slot, value)) return;
    if (slot.kind === LEAF || value === null && slot.isNullable) {
      writeLeaf(session, slot, value, tag, frame.rest);
    } else this.begin(slot.planSet!, value, tag, slot);
  }

  /** Opens a wrapper, unless nothing would be in it. */
  #beginWrapper(frame: WriteFrame, wrapper: Slot): Promise<void> | undefined {
    const state = this.#stateOf(frame, wrapper);
    if (typeof state !== "string") return state;
    frame.rest?.beginStep(wrapper);
    frame.rest?.beginItem(0);
    frame.step++;
    const rest = frame.rest?.insideWrapper(wrapper, state);
    if (state !== "needed" && rest === undefined) return;
    this.#emitter.start(wrapper.tag!, rest?.bindings());
    rest?.writeAttributes();
    this.#stack.pushWrapper(wrapper, rest);
  }

  /** Whether the fields in a wrapper need it, need it to be absent, or read alike either way. */
  #stateOf(frame: WriteFrame, wrapper: Slot): WrapperState | Promise<void> {
    let result: WrapperState = "either";
    for (const slot of wrapper.content!.steps) {
      const state = slot.kind === WRAPPER
        ? this.#stateOf(frame, slot)
        : this.#stateOfField(frame, slot);
      if (typeof state !== "string" || state === "needed") return state;
      if (state === "absent") result = state;
    }
    return result;
  }

  #stateOfField(frame: WriteFrame, slot: Slot): WrapperState | Promise<void> {
    const value = this.#valueOf(frame, slot);
    if (value === undefined) {
      if (!slot.isOptional && !slot.fallback || slot.spellsUndefined && !slot.isList) {
        return "needed";
      }
      return slot.isList ? "absent" : "either";
    }
    if (!slot.isList || slot.isOptional || slot.fallback || slot.parts.keepEmpty) return "needed";
    const hasItems = Array.isArray(value) ? value.length > 0 : (value as LazyList).peek();
    return hasItems === true ? "needed" : hasItems || "either";
  }
}
