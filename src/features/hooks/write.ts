import type { PlanSet } from "../../plan/plan_set.ts";
import type { WriteGraph, XmlSerializable } from "./types.ts";
import type { Plan } from "../../plan/plan.ts";
import { prepare, prepareTarget } from "../../plan/prepare.ts";
import type { ModelRef } from "../../model/types.ts";
import type { Emitter } from "../../syntax/print/emitter.ts";
import { reasonOf, XmlError } from "../../syntax/error.ts";
import type { Name } from "../../syntax/namespace.ts";
import type { Tag } from "../../syntax/print/tag.ts";
import { tagOf, XmlWriter } from "../../syntax/print/writer.ts";
import type { IdAssigner } from "../../identity/id_assigner.ts";
import { ownId } from "../../identity/own_id.ts";
import type { WriteSession } from "../../session/write_session.ts";
import { HookGuard, overflowReason } from "./guard.ts";

type WriteNested = (planSet: PlanSet, value: unknown, tag: Tag | undefined) => void;

let definers: WeakMap<Plan, boolean> | undefined;

/**
 * Whether reading makes an ID of the `id` property, so that two objects must not share one. For some
 * classes it is plain data. Nothing declares which, so this looks for the call in `readXml`.
 */
function definesIds(plan: Plan): boolean {
  let defines = (definers ??= new WeakMap()).get(plan);
  if (defines === undefined) {
    for (let at = plan.Class!.prototype; at?.readXml; at = Object.getPrototypeOf(at)) {
      defines ||= /\.define\(/.test(`${at.readXml}`);
    }
    definers.set(plan, defines!);
  }
  return defines!;
}

/** Runs `writeXml` hooks, fenced inside their elements, and is the graph that they are given. */
export class HookWriter implements WriteGraph {
  readonly #emitter: Emitter;
  readonly #ids: IdAssigner;
  readonly #session: WriteSession;
  readonly #writeNested: WriteNested;
  readonly #writer: XmlWriter;
  // The object whose hook is running.
  #object: object | undefined = undefined;
  #plan: Plan | undefined = undefined;
  #id: string | undefined = undefined;
  /** The model with which it first asked for its own ID. */
  #firstTarget: PlanSet | undefined = undefined;
  readonly #guard = new HookGuard();

  constructor(session: WriteSession, writeNested: WriteNested) {
    const { emitter, ids } = session;
    this.#emitter = emitter;
    this.#ids = ids;
    this.#session = session;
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
    const outerTarget = this.#firstTarget;
    emitter.floor = depth;
    emitter.namespace = plan.tag.namespace;
    if (indenter) indenter.isTentative = true;
    this.#object = object;
    this.#plan = plan;
    this.#id = id;
    this.#firstTarget = undefined;
    try {
      this.#guard.check((object as XmlSerializable).writeXml(this.#writer, this));
      if (emitter.depth > depth) emitter.fail("writer-state", "It left this element open");
    } catch (cause) {
      this.#fail(cause, plan, outer === undefined);
    }
    const own = this.#id === undefined ? ownId(object, plan, emitter) : undefined;
    if (own !== undefined) this.#ids[definesIds(plan) ? "contain" : "mention"](object, plan, own);
    emitter.floor = floor;
    emitter.namespace = namespace;
    if (indenter) indenter.isTentative = outer !== undefined;
    this.#object = outer;
    this.#plan = outerPlan;
    this.#id = outerId;
    this.#firstTarget = outerTarget;
  }

  idOf<T>(model: ModelRef<T>, object: T): string {
    const target = prepareTarget(model);
    if (object !== this.#object) return this.#refer(target, object as object);
    const plan = this.#plan!;
    const self = object as object;
    // The first call is taken for its own ID. After another, either may be a reference to itself.
    const first = this.#firstTarget;
    this.#firstTarget ??= target;
    this.#id ??= this.#ids.contain(self, plan, ownId(self, plan, this.#emitter))!;
    // A shared object has its ID already, so a call that names another model must be a reference.
    const isStray = plan.shared !== undefined && !target.includes(plan);
    for (const each of first ? new Set([first, target]) : isStray ? [target] : []) {
      // One class may serve several models, and its hook names only one of them.
      const isOtherUse = !each.includes(plan) &&
        each.family.some(({ Class }) => Class && self instanceof Class);
      if (!isOtherUse) this.#refer(each, self);
    }
    return this.#id;
  }

  write<T>(model: ModelRef<T>, object: T, name?: Name): void {
    this.#guard.check();
    const planSet = prepare(model);
    try {
      this.#writeNested(
        planSet,
        object,
        name === undefined ? name : tagOf(this.#emitter, name, false),
      );
    } catch (error) {
      throw this.#guard.note(error);
    }
  }

  #refer(target: PlanSet, object: object): string {
    const { values } = this.#session;
    try {
      object = values.links?.follow(object, false) ?? object;
      const other = values.elsewhere?.(object, target);
      if (other) return (other.file && `${other.file}#`) + other.id();
      return values.refer(target, object, undefined);
    } catch (error) {
      return this.#session.fault(error, undefined, object) ?? "";
    }
  }

  #fail(cause: unknown, plan: Plan, isOutermost: boolean): never {
    const emitter: Emitter = this.#emitter;
    const overflow = overflowReason(cause, isOutermost);
    if (overflow) emitter.fail("limit", `Cannot write on: objects ${overflow}`, "", { cause });
    if (cause instanceof XmlError && cause === this.#guard.thrown?.error) throw cause;
    const blame = `${plan.Class!.name}.writeXml failed: `;
    if (cause instanceof XmlError && cause === emitter.lastError) {
      throw new XmlError([{ ...cause.issues[0], message: blame + cause.issues[0].message }], {
        cause,
      });
    }
    emitter.fail("hook", blame + reasonOf(cause), "", { cause });
  }
}
