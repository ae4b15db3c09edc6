import type { Choice } from "../model/choice.ts";
import type { Plan } from "../model/plan.ts";
import type { Rest } from "../model/rest.ts";
import { LEAF, MIXED, OWN_TEXT, REST, type Slot, WRAPPER } from "../model/slot.ts";
import { describe } from "../syntax/display.ts";
import type { Emitter } from "../syntax/emitter.ts";
import { XmlError } from "../syntax/error.ts";
import { XSI_URI } from "../syntax/namespace.ts";
import type { Tag } from "../syntax/tag.ts";
import type { XmlNode } from "../tree/nodes.ts";
import { HookWriter } from "./hooks.ts";
import { Kept, writeUntyped } from "./kept.ts";
import { writeLeaf, writeText } from "./leaves.ts";
import type { Ledger } from "./ledger.ts";
import { isIterable, LazyList } from "./lists.ts";
import { ownId } from "./own_id.ts";
import { type Frame, Stack } from "./stack.ts";
import { planFor, stepTo, ValueWriter } from "./values.ts";

/** What a walk does with a list that is not an array. */
export type LazyLists = "refuse" | "skip" | "read";

/** The one walk over objects, with a stack of its own, so that a stream can pause it. */
export class Walker {
  readonly #emitter: Emitter;
  readonly #ledger: Ledger;
  readonly #values: ValueWriter;
  readonly #stack: Stack;
  #lazyLists: LazyLists;
  #hooks: HookWriter | undefined = undefined;
  /** The shared objects that have been written in full. */
  #shared: WeakSet<object> | undefined = undefined;

  constructor(emitter: Emitter, ledger: Ledger, lazyLists: LazyLists) {
    this.#emitter = emitter;
    this.#ledger = ledger;
    this.#values = new ValueWriter(emitter, ledger);
    this.#stack = new Stack(emitter);
    this.#lazyLists = lazyLists;
  }

  /** Starts an object's element, under `tag` or else its model's name. */
  begin(choice: Choice, value: unknown, tag: Tag | undefined): void {
    const emitter: Emitter = this.#emitter;
    const plan = planFor(choice, value, emitter, tag ?? choice.only?.tag);
    const object = value as object;
    const member = choice.only ?? (tag === undefined ? choice.memberFor(plan) : choice.usual);
    tag ??= member!.tag;
    if (plan.isAbstract) {
      emitter.fail(
        "wrong-type",
        `Cannot write ${describe(value)}: ${plan.name} is abstract`,
        stepTo(tag),
      );
    }
    if (plan.shared !== undefined && this.#referToShared(choice, object, plan, tag)) return;

    const rest = plan.rest?.valueIn(object) as Rest | undefined;
    const kept = rest && new Kept(emitter, this.#ledger, rest, plan.rest!.step);
    let bindings = kept?.bindings();
    // A type in no namespace has no prefix, so no default namespace may be in scope.
    if (plan !== member && plan.tag.namespace === "") bindings = [...bindings ?? [], ["", ""]];
    emitter.start(tag, bindings);
    if (plan !== member) {
      emitter.attribute(emitter.tag(XSI_URI, "type", "xsi", true), emitter.qualifiedName(plan.tag));
    }
    const frame = this.#stack.pushObject(object, plan, kept);
    if (plan.id !== undefined || plan.shared !== undefined) {
      frame.id = this.#ledger.contain(object, plan, ownId(object, plan, emitter));
      if (plan.shared !== undefined) emitter.attribute(plan.shared.id, frame.id!);
    }
    if (plan.isHooked) {
      this.#hooks ??= new HookWriter(
        emitter,
        this.#ledger,
        this.#values,
        this.#writeNested.bind(this),
      );
      this.#hooks.run(object, plan, frame.id);
    } else this.#writeAttributes(frame);
  }

  /**
   * Writes until only `base` frames are open, and gives true. Gives false once the output is longer
   * than `room`, or a promise to wait for, and can then be called again.
   */
  run(base: number, room: number): boolean | Promise<void> {
    const stack = this.#stack;
    const { output } = this.#emitter;
    while (stack.height > base) {
      if (room !== Infinity && output.length > room) return false;
      const frame = stack.top;
      const waiting = frame.items !== undefined
        ? this.#nextItem(frame)
        : frame.step < frame.steps.length
        ? this.#nextStep(frame)
        : this.#end(frame);
      if (waiting !== undefined) return waiting;
    }
    return true;
  }

  /** Closes the iterators of a walk that will not go on. */
  abandon(): void {
    this.#stack.closeLists();
  }

  /** The error to report. An object met twice may well be inside itself, which says more. */
  explain(error: unknown): unknown {
    return error instanceof XmlError && error.code === "contained-twice" &&
        this.#stack.findCycle() || error;
  }

  #writeNested(choice: Choice, value: unknown, tag: Tag | undefined): void {
    const base = this.#stack.height;
    const lazyLists = this.#lazyLists;
    // A hook cannot wait.
    this.#lazyLists = "refuse";
    this.begin(choice, value, tag);
    this.run(base, Infinity);
    this.#lazyLists = lazyLists;
  }

  /** Writes a reference instead, if the object has been written. */
  #referToShared(choice: Choice, object: object, plan: Plan, tag: Tag): boolean {
    const written = this.#shared ??= new WeakSet();
    if (!written.has(object)) return !written.add(object);
    const { ref } = plan.shared!;
    this.#emitter.start(tag);
    this.#emitter.attribute(ref, this.#values.refer(choice, object, ref));
    this.#emitter.end();
    return true;
  }

  #writeAttributes(frame: Frame): void {
    const emitter = this.#emitter;
    const { plan, object } = frame;
    for (const slot of plan.attributes) {
      const text = this.#textOf(frame, slot, slot.valueIn(object));
      if (text !== undefined) emitter.attribute(slot.tag!, text);
    }
    frame.kept?.writeAttributes();
    const { text } = plan;
    if (text === undefined) return;
    emitter.keepVerbatim();
    // It is worked out now, because a name in it may need a declaration on the start tag.
    if (text.kind === OWN_TEXT) frame.text = this.#textOf(frame, text, text.valueIn(object));
  }

  #textOf(frame: Frame, slot: Slot, value: unknown): string | undefined {
    if (slot.isId) return frame.id;
    if (value === undefined && !slot.spellsUndefined) return this.#checkMissing(frame, slot);
    return this.#values.write(slot, value, slot.tag);
  }

  #checkMissing({ plan }: Frame, slot: Slot): undefined {
    if (slot.isOptional) return;
    const message = `Cannot write the ${plan.name}: its required "${slot.key}" is undefined`;
    this.#emitter.fail("missing-value", message, stepTo(slot.tag));
  }

  #nextStep(frame: Frame): Promise<void> | undefined {
    const slot = frame.steps[frame.step];
    frame.kept?.writeUpTo(frame.step, 0);
    if (slot.kind === WRAPPER) return this.#beginWrapper(frame, slot);
    frame.step++;
    if (slot.kind === REST) return;
    if (slot.kind === OWN_TEXT) {
      if (frame.text !== undefined) writeText(this.#emitter, slot, frame.text);
      return;
    }
    const value = slot.isId ? frame.id : frame.opened?.get(slot) ?? slot.valueIn(frame.object);
    if (value === undefined && (slot.isList || !slot.spellsUndefined)) {
      if (!slot.isId) this.#checkMissing(frame, slot);
    } else if (slot.isList) {
      frame.items = Array.isArray(value) || value instanceof LazyList
        ? value
        : this.#openList(slot, value);
      frame.count = 0;
    } else this.#writeItem(frame, slot, value);
  }

  #openList(slot: Slot, value: unknown): LazyList | unknown[] {
    if (isIterable(value) && this.#lazyLists !== "refuse") {
      return this.#lazyLists === "skip" ? [] : new LazyList(value);
    }
    const hint = isIterable(value)
      ? "; only serializeStream takes other iterables, outside hooks"
      : "";
    this.#emitter.fail(
      "invalid-value",
      `Cannot write ${describe(value)} as "${slot.key}": expected an array${hint}`,
    );
  }

  #nextItem(frame: Frame): Promise<void> | undefined {
    const items = frame.items!;
    const isArray = Array.isArray(items);
    const hasMore = isArray ? frame.count < items.length : items.peek();
    if (hasMore === false) return frame.items = undefined;
    if (hasMore !== true) return hasMore;
    frame.kept?.writeUpTo(frame.step - 1, frame.count);
    const item = isArray ? items[frame.count] : items.take();
    frame.count++;
    this.#writeItem(frame, frame.steps[frame.step - 1], item);
  }

  #writeItem(frame: Frame, slot: Slot, value: unknown): void {
    const emitter = this.#emitter;
    if (slot.kind === LEAF || value === null && slot.isNullable) {
      writeLeaf(emitter, this.#values, slot, value, frame.kept);
    } else if (slot.kind === MIXED && typeof value === "string") emitter.text(value);
    else if (slot.choice === undefined) writeUntyped(emitter, this.#ledger, value as XmlNode);
    else this.begin(slot.choice, value, slot.tag);
  }

  /** Opens a wrapper, unless nothing would be in it. */
  #beginWrapper(frame: Frame, wrapper: Slot): Promise<void> | undefined {
    const kept = frame.kept?.inside(wrapper);
    let isNeeded = kept !== undefined;
    for (const slot of wrapper.content!.steps) {
      let value = slot.isId ? frame.id : frame.opened?.get(slot) ?? slot.valueIn(frame.object);
      if (value === undefined) {
        isNeeded ||= !slot.isOptional || slot.spellsUndefined && !slot.isList;
      } else if (!slot.isList || slot.isOptional || slot.fallback || slot.parts.keepEmpty) {
        isNeeded = true;
      } else {
        if (!Array.isArray(value) && !(value instanceof LazyList)) {
          (frame.opened ??= new Map()).set(slot, value = this.#openList(slot, value));
        }
        const hasItems = Array.isArray(value) ? value.length > 0 : (value as LazyList).peek();
        if (typeof hasItems !== "boolean") return hasItems;
        isNeeded ||= hasItems;
      }
    }
    frame.step++;
    if (!isNeeded) return;
    this.#emitter.start(wrapper.tag!, kept?.bindings());
    kept?.writeAttributes();
    this.#stack.pushWrapper(wrapper, kept);
  }

  #end(frame: Frame): undefined {
    frame.kept?.writeUpTo(Infinity, Infinity);
    this.#emitter.end();
    this.#stack.pop();
  }
}
