import type { Choice } from "../model/choice.ts";
import type { ReadGraph, XmlSerializable } from "../model/hooks.ts";
import { rememberedIds } from "../model/identity.ts";
import type { Plan } from "../model/plan.ts";
import { prepare, prepareTarget } from "../model/prepare.ts";
import type { ModelRef } from "../model/types.ts";
import { trim } from "../syntax/characters.ts";
import { isStackOverflow, reasonOf } from "../syntax/error.ts";
import { Cursor, XmlReader } from "../syntax/reader.ts";
import { START, type Tokenizer } from "../syntax/tokenizer.ts";
import type { Frame } from "./frame.ts";
import type { Linker } from "./linker.ts";
import { Link, type Registry } from "./registry.ts";

/** The binder's part in `graph.read`. It returns before a nested hook runs, to save call stack. */
export interface NestedReading {
  readonly height: number;
  /** Starts on the element at hand. Gives its frame if it has a hook, which must then be run. */
  beginNested(choice: Choice): Frame | undefined;
  finishNested(hooked: Frame | undefined, base: number): unknown;
}

/** Runs `readXml` hooks, fenced inside their elements, and is the graph that they are given. */
export class HookReader implements ReadGraph {
  readonly #tokens: Tokenizer;
  readonly #registry: Registry;
  readonly #linker: Linker;
  readonly #binder: NestedReading;
  readonly #cursor: Cursor;
  readonly #reader: XmlReader;
  /** The frame whose hook is running. */
  #current: Frame | undefined = undefined;
  /** What a nested read threw. The binder cannot go on from it, even if a hook catches it. */
  #thrown: { error: unknown } | undefined;

  constructor(
    tokens: Tokenizer,
    registry: Registry,
    linker: Linker,
    binder: NestedReading,
  ) {
    this.#tokens = tokens;
    this.#registry = registry;
    this.#linker = linker;
    this.#binder = binder;
    this.#cursor = new Cursor(tokens);
    this.#reader = new XmlReader(this.#cursor as never);
  }

  /** Calls the hook on its start tag, and then moves to its end tag. */
  run(frame: Frame): void {
    const tokens = this.#tokens;
    const cursor = this.#cursor;
    const { floor, namespace } = cursor;
    const outer = this.#current;
    const { depth } = tokens;
    cursor.floor = depth;
    cursor.namespace = frame.plan.tag.namespace;
    this.#current = frame;
    try {
      const result: unknown = (frame.object as XmlSerializable).readXml(
        this.#reader,
        this,
      );
      if (result instanceof Promise) {
        result.catch(() => {});
        throw new TypeError("a hook cannot be async");
      }
      if (this.#thrown) throw this.#thrown.error;
    } catch (cause) {
      this.#fail(cause, frame.plan, outer === undefined);
    }
    if (tokens.failure) throw tokens.failure;
    tokens.skipTo(depth);
    cursor.floor = floor;
    cursor.namespace = namespace;
    this.#current = outer;
  }

  define(id: string | undefined): void {
    if (id === undefined) return;
    const { object, index, plan } = this.#current!;
    const key = trim(id);
    this.#registry.define(index, key, this.#attributeWith(id));
    if ((object as Record<string, unknown>)[plan.idKey] !== key) rememberedIds().set(object, key);
  }

  link<T>(model: ModelRef<T>, id: string | undefined, set: (target: T) => void): void {
    if (id === undefined) return;
    this.#linker.deferCall(
      new Link(prepareTarget(model), trim(id), this.#tokens, this.#attributeWith(id)),
      set,
    );
  }

  read<T>(model: ModelRef<T>): T {
    if (this.#thrown) throw this.#thrown.error;
    if (this.#tokens.kind !== START) {
      throw new TypeError("graph.read needs the reader on a start tag");
    }
    const choice = prepare(model);
    try {
      const base = this.#binder.height;
      const hooked = this.#binder.beginNested(choice);
      if (hooked !== undefined) this.run(hooked);
      return this.#binder.finishNested(hooked, base) as T;
    } catch (error) {
      this.#thrown ??= { error };
      throw error;
    }
  }

  /** The attribute that an ID most likely came from, to locate its issues; or -1. */
  #attributeWith(value: string): number {
    const { values, start, end } = this.#tokens.attributes;
    for (let i = Math.min(end, start + 32); i-- > start;) if (values[i] === value) return i;
    return -1;
  }

  #fail(cause: unknown, plan: Plan, isOutermost: boolean): never {
    const tokens: Tokenizer = this.#tokens;
    if (tokens.failure) throw tokens.failure;
    const { offset } = tokens.element;
    if (isStackOverflow(cause)) {
      // Only the outermost hook has the room to make an error.
      if (!isOutermost) throw cause;
      const message =
        "Cannot read on: elements are nested too deeply for hooks, which use the call stack";
      tokens.failAt("limit", message, offset, { cause });
    }
    tokens.failAt("hook", `${plan.Class!.name}.readXml failed: ${reasonOf(cause)}`, offset, {
      cause,
    });
  }
}
