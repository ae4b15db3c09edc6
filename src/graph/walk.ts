// What `relink` and `toJson` share: a walk that tells the identity layer what writing XML would.

import { writeConverted } from "../features/convert/write.ts";
import { noteWritten } from "../features/shared/write.ts";
import { planToWrite } from "../features/subtypes/write.ts";
import type { DraftIds } from "../identity/draft_ids.ts";
import type { IdAssigner } from "../identity/id_assigner.ts";
import { ownId } from "../identity/own_id.ts";
import { between } from "../identity/ref.ts";
import type { CodecParts } from "../model/codec.ts";
import { rememberedIds } from "../model/identity.ts";
import { originOf } from "../model/origin.ts";
import type { Plan } from "../plan/plan.ts";
import type { PlanSet } from "../plan/plan_set.ts";
import type { Slot } from "../plan/slot.ts";
import { WriteFrame } from "../session/write_frame.ts";
import { type WriteObserver, WriteSession } from "../session/write_session.ts";
import { describe } from "../syntax/display.ts";
import type { PropertyEmitter } from "./property_paths.ts";

/** How a reference is declared. */
export type LinkParts = NonNullable<CodecParts["link"]>;

/** Stands for an item that is to be left out. */
export const OMITTED: unique symbol = Symbol();

/** An object whose fields are being visited. The XML walker's frames may lie inside it. */
export class Frame extends WriteFrame {
  /** Its place in the emitter's paths. */
  readonly node: number;
  declare outer: Frame | undefined;

  constructor(object: object, plan: Plan, node: number, outer: Frame | undefined) {
    super();
    this.object = object;
    this.plan = plan;
    this.steps = plan.content.steps;
    this.node = node;
    this.outer = outer;
  }
}

export class GraphWalk {
  readonly emitter: PropertyEmitter;
  readonly session: WriteSession;
  /** The innermost open object. */
  frame: Frame | undefined = undefined;
  readonly #open = new Map<Plan, Set<object>>();

  constructor(
    emitter: PropertyEmitter,
    ids: IdAssigner,
    draft: DraftIds,
    observer?: WriteObserver,
  ) {
    this.emitter = emitter;
    this.session = new WriteSession(emitter, ids, observer);
    this.session.values.outside = draft.outside;
    draft.scopes.openFrame = () => this.frame;
  }

  planOf(planSet: PlanSet, value: unknown): Plan {
    return planToWrite(planSet, value, this.emitter, undefined);
  }

  /** Whether the object is a shared one that has stood in full already. */
  isRepeat(object: object, plan: Plan): boolean {
    return plan.shared !== undefined && !!this.session.writtenShared?.has(object);
  }

  /** Opens the object at the emitter's place. */
  open(object: object, plan: Plan): Frame {
    let open = this.#open.get(plan);
    if (open === undefined) this.#open.set(plan, open = new Set());
    if (open.has(object)) {
      const advice = "use ref() or parent() for a link that leads back";
      this.emitter.fail("cycle", `Cannot write the ${plan.name} inside itself: ${advice}`);
    }
    open.add(object);
    if (plan.shared) noteWritten(this.session, object, plan);
    return this.frame = new Frame(object, plan, this.emitter.node, this.frame);
  }

  close(): void {
    const { object, plan, outer } = this.frame!;
    this.#open.get(plan)!.delete(object);
    this.frame = outer;
  }

  /** Enters the open object among those with IDs, if it is one. Gives its ID. */
  identify(): string | undefined {
    const { object, plan } = this.frame!;
    if (plan.id === undefined && (!plan.sharing || plan.sharing.byPath)) return undefined;
    const own = ownId(object, plan, this.emitter);
    // The copy of an object that was read without an ID needs none either.
    if (own === undefined && originOf(object) && rememberedIds().get(object) === undefined) {
      rememberedIds().set(object, null);
    }
    return this.session.ids.contain(object, plan, own);
  }

  /** Moves to a field of the open object, and gives the value that it is to have. */
  enterField(slot: Slot): unknown {
    const { object, node } = this.frame!;
    this.emitter.enterKey(node, slot.key);
    return slot.conversion ? writeConverted(this.session, object, slot) : slot.valueIn(object);
  }

  /** The value of the list at hand. */
  itemsOf(value: unknown): readonly unknown[] {
    if (Array.isArray(value)) return value;
    this.emitter.fail("invalid-value", `Cannot write ${describe(value)}: expected an array`);
  }

  /** Moves to an item of the list at `node`, and gives it. A record's items are pairs. */
  enterItem(
    slot: Slot | undefined,
    node: number,
    items: readonly unknown[],
    index: number,
  ): unknown {
    const [key, item] = slot?.isKeyed ? items[index] as [string, unknown] : [index, items[index]];
    this.emitter.enterKey(node, key);
    return item;
  }

  /** Visits each item of the list at hand in its place, and gives a list of what is not omitted. */
  mapItems(slot: Slot | undefined, value: unknown, visit: (item: unknown) => unknown): unknown[] {
    const { node } = this.emitter;
    const items = this.itemsOf(value);
    const results = [];
    for (let i = 0; i < items.length; i++) {
      const result = visit(this.enterItem(slot, node, items, i));
      if (result === OMITTED) continue;
      results.push(slot?.isKeyed ? [(items[i] as [string])[0], result] : result);
    }
    return results;
  }

  /** Visits each reference in one value of a slot, and gives the value with the results in it. */
  mapLinks(
    slot: Slot,
    value: unknown,
    visit: (item: unknown, link: LinkParts) => unknown,
  ): unknown {
    const { inner, link = inner!.parts.link! } = slot.codec!.parts;
    const each = (item: unknown): unknown => {
      // A new ID must not turn text into a link.
      const id = typeof item === "string" && between(item, link.prefix ?? "", link.suffix ?? "");
      if (id) this.session.ids.reserve(id);
      return visit(item, link);
    };
    return inner ? this.mapItems(undefined, value, each) : each(value);
  }
}
