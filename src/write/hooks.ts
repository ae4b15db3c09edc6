import type { Choice } from "../model/choice.ts";
import type { WriteGraph, XmlSerializable } from "../model/hooks.ts";
import type { Plan } from "../model/plan.ts";
import { prepare, prepareTarget } from "../model/prepare.ts";
import type { ModelRef } from "../model/types.ts";
import type { Emitter } from "../syntax/emitter.ts";
import { isStackOverflow, reasonOf, XmlError } from "../syntax/error.ts";
import type { Name } from "../syntax/namespace.ts";
import type { Tag } from "../syntax/tag.ts";
import { tagOf, XmlWriter } from "../syntax/writer.ts";
import type { Ledger } from "./ledger.ts";
import { ownId } from "./own_id.ts";
import type { ValueWriter } from "./values.ts";

type WriteNested = (choice: Choice, value: unknown, tag: Tag | undefined) => void;

/** Runs `writeXml` hooks, fenced inside their elements, and is the graph that they are given. */
export class HookWriter implements WriteGraph {
  readonly #emitter: Emitter;
  readonly #ledger: Ledger;
  readonly #values: ValueWriter;
  readonly #writeNested: WriteNested;
  readonly #writer: XmlWriter;
  // The object whose hook is running.
  #object: object | undefined = undefined;
  #plan: Plan | undefined = undefined;
  #id: string | undefined = undefined;
  /** What a nested write threw. The walk cannot go on from it, even if a hook catches it. */
  #thrown: { error: unknown } | undefined;

  constructor(emitter: Emitter, ledger: Ledger, values: ValueWriter, writeNested: WriteNested) {
    this.#emitter = emitter;
    this.#ledger = ledger;
    this.#values = values;
    this.#writeNested = writeNested;
    this.#writer = new XmlWriter(emitter as never);
  }

  /** Calls the hook inside its open start tag. `id` is set if the object has been entered already. */
  run(object: object, plan: Plan, id: string | undefined): void {
    const emitter: Emitter = this.#emitter;
    const { floor, namespace, depth, indenter } = emitter;
    const outer = this.#object;
    const outerPlan = this.#plan;
    const outerId = this.#id;
    emitter.floor = depth;
    emitter.namespace = plan.tag.namespace;
    if (indenter) indenter.isTentative = true;
    this.#object = object;
    this.#plan = plan;
    this.#id = id;
    try {
      const result: unknown = (object as XmlSerializable).writeXml(this.#writer, this);
      if (result instanceof Promise) {
        result.catch(() => {});
        throw new TypeError("a hook cannot be async");
      }
      if (this.#thrown) throw this.#thrown.error;
      if (emitter.depth > depth) emitter.fail("writer-state", "It left this element open");
    } catch (cause) {
      this.#fail(cause, plan, outer === undefined);
    }
    const own = this.#id === undefined ? ownId(object, plan, emitter) : undefined;
    if (own !== undefined) this.#ledger.mention(object, plan, own);
    emitter.floor = floor;
    emitter.namespace = namespace;
    if (indenter) indenter.isTentative = outer !== undefined;
    this.#object = outer;
    this.#plan = outerPlan;
    this.#id = outerId;
  }

  idOf<T>(model: ModelRef<T>, object: T): string {
    if (object !== this.#object) return this.#values.refer(prepareTarget(model), object, undefined);
    const plan = this.#plan!;
    return this.#id ??= this.#ledger.contain(
      object as object,
      plan,
      ownId(object as object, plan, this.#emitter),
    )!;
  }

  write<T>(model: ModelRef<T>, object: T, name?: Name): void {
    if (this.#thrown) throw this.#thrown.error;
    const choice = prepare(model);
    try {
      this.#writeNested(
        choice,
        object,
        name === undefined ? name : tagOf(this.#emitter, name, false),
      );
    } catch (error) {
      this.#thrown ??= { error };
      throw error;
    }
  }

  #fail(cause: unknown, plan: Plan, isOutermost: boolean): never {
    const emitter: Emitter = this.#emitter;
    if (isStackOverflow(cause)) {
      // Only the outermost hook has the room to make an error.
      if (!isOutermost) throw cause;
      const message =
        "Cannot write on: objects are nested too deeply for hooks, which use the call stack";
      emitter.fail("limit", message, "", { cause });
    }
    if (cause instanceof XmlError && cause === this.#thrown?.error) throw cause;
    const blame = `${plan.Class!.name}.writeXml failed: `;
    if (cause instanceof XmlError && cause === emitter.lastError) {
      throw new XmlError([{ ...cause.issues[0], message: blame + cause.issues[0].message }], {
        cause,
      });
    }
    emitter.fail("hook", blame + reasonOf(cause), "", { cause });
  }
}
