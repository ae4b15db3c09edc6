import type { PlanSet } from "../../plan/plan_set.ts";
import type { ReadGraph, XmlSerializable } from "./types.ts";
import { rememberedIds } from "../../model/identity.ts";
import type { Plan } from "../../plan/plan.ts";
import { prepare, prepareTarget } from "../../plan/prepare.ts";
import type { ModelRef } from "../../model/types.ts";
import { trim } from "../../syntax/characters.ts";
import { reasonOf } from "../../syntax/error.ts";
import { Cursor, XmlReader } from "../../syntax/parse/reader.ts";
import { START, type Tokenizer } from "../../syntax/parse/tokenizer.ts";
import type { ReadFrame } from "../../session/read_frame.ts";
import type { Linker } from "../../identity/linker.ts";
import type { Registry } from "../../identity/registry.ts";
import type { ReadSession } from "../../session/read_session.ts";
import { HookGuard, overflowReason } from "./guard.ts";

/** The binder's part in `graph.read`. It returns before a nested hook runs, to save call stack. */
export interface NestedReading {
  readonly height: number;
  /** Starts on the element at hand. Gives its frame if it has a hook, which must then be run. */
  beginNested(planSet: PlanSet): ReadFrame | undefined;
  finishNested(hooked: ReadFrame | undefined, base: number): unknown;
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
  #current: ReadFrame | undefined = undefined;
  readonly #guard = new HookGuard();

  constructor({ tokens, registry, linker }: ReadSession, binder: NestedReading) {
    this.#tokens = tokens;
    this.#registry = registry;
    this.#linker = linker;
    this.#binder = binder;
    this.#cursor = new Cursor(tokens);
    this.#reader = new XmlReader(this.#cursor as never);
  }

  /** Calls the hook on its start tag, and then moves to its end tag. */
  run(frame: ReadFrame): void {
    const tokens = this.#tokens;
    const cursor = this.#cursor;
    const { floor, namespace } = cursor;
    const outer = this.#current;
    const { depth } = tokens;
    cursor.floor = depth;
    cursor.namespace = frame.plan.tag.namespace;
    this.#current = frame;
    try {
      this.#guard.check((frame.object as XmlSerializable).readXml(this.#reader, this));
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
    const link = this.#registry.link(prepareTarget(model), id, this.#attributeWith(id));
    this.#linker.deferCall(link, set);
  }

  read<T>(model: ModelRef<T>): T {
    this.#guard.check();
    if (this.#tokens.kind !== START) {
      throw new TypeError("graph.read needs the reader on a start tag");
    }
    const planSet = prepare(model);
    try {
      const base = this.#binder.height;
      const hooked = this.#binder.beginNested(planSet);
      if (hooked !== undefined) this.run(hooked);
      return this.#binder.finishNested(hooked, base) as T;
    } catch (error) {
      throw this.#guard.note(error);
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
    const overflow = overflowReason(cause, isOutermost);
    if (overflow) tokens.failAt("limit", `Cannot read on: elements ${overflow}`, offset, { cause });
    tokens.failAt("hook", `${plan.Class!.name}.readXml failed: ${reasonOf(cause)}`, offset, {
      cause,
    });
  }
}
