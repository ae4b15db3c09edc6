// The first half of `relink`: finds a graph's objects and references, and changes nothing.

import { HookWriter } from "../features/hooks/write.ts";
import { DraftIds } from "../identity/draft_ids.ts";
import { mayOmit } from "../identity/outside.ts";
import { ownId } from "../identity/own_id.ts";
import { referenceCount } from "../identity/targets.ts";
import type { Plan } from "../plan/plan.ts";
import { planFor } from "../plan/plan_for.ts";
import type { PlanSet } from "../plan/plan_set.ts";
import { prepareTarget } from "../plan/prepare.ts";
import { MIXED, type Slot } from "../plan/slot.ts";
import { containersOf } from "./containers.ts";
import { Places } from "./places.ts";
import type { PropertyEmitter } from "./property_paths.ts";
import type { Task } from "./tasks.ts";
import { isUntyped, reserveUntyped } from "./untyped_ids.ts";
import { type Frame, GraphWalk, type LinkParts } from "./walk.ts";

/** Stands in for a reference's target until all objects are known. */
export class Reference {
  readonly object: object;
  readonly target: PlanSet;
  readonly node: number;
  /** Its number in the draft, or -1 if its target can be found only by identity. */
  number = -1;
  /** Whether its field cannot do without it. */
  isRequired = false;

  constructor(object: object, target: PlanSet, node: number) {
    this.object = object;
    this.target = target;
    this.node = node;
  }
}

/** A field's value, and the same with a `Reference` for each target. */
export interface LinkedField {
  readonly frame: Frame;
  readonly key: string;
  /** A hooked object's properties have none. */
  readonly slot?: Slot;
  readonly value: unknown;
  readonly pattern: unknown;
}

/** A draft that tells of each reference, since those of a hook are known in no other way. */
export class ObservedDraft extends DraftIds {
  onReference: ((object: object, target: PlanSet) => void) | undefined = undefined;

  override refer(object: object, plan: Plan, target: PlanSet, own: string | undefined): string {
    this.onReference?.(object, target);
    return super.refer(object, plan, target, own);
  }
}

export class LinkSurvey {
  readonly places: Places<Frame> = new Places();
  readonly fields: LinkedField[] = [];
  readonly references: Reference[] = [];
  readonly #walk: GraphWalk;
  readonly #draft: ObservedDraft;
  readonly #paths: [Reference, Frame][] = [];
  #hooks: HookWriter | undefined = undefined;
  /** What the running hook has given to `graph.write`. */
  readonly #nested: [PlanSet, unknown][] = [];

  constructor(emitter: PropertyEmitter, draft: ObservedDraft) {
    this.#walk = new GraphWalk(emitter, draft, draft);
    this.#draft = draft;
    // A hook's reference to an outside object is reported with the others.
    this.#walk.session.values.outside = undefined;
  }

  *visit(planSet: PlanSet, value: unknown): Task<void> {
    const walk = this.#walk;
    const { emitter } = walk;
    const plan = walk.planOf(planSet, value);
    if (walk.isRepeat(value as object, plan)) return;
    const frame = walk.open(value as object, plan);
    this.places.all.push(frame);
    const id = walk.identify();
    if (plan.isHooked) {
      for (const [nestedSet, nested] of this.#runHook(frame, id)) {
        emitter.enterKey(frame.node, nestedSet.members[0].name);
        yield this.visit(nestedSet, nested);
      }
    }
    for (const slot of plan.slots) {
      if (slot.isLinked) this.#noteLinks(frame, slot);
      else if (isUntyped(slot)) reserveUntyped(this.#draft, this.#enterField(slot));
    }
    for (const slot of containersOf(plan)) {
      const held = this.#enterField(slot);
      if (held === undefined) continue;
      const { node } = emitter;
      const items = slot.isList ? walk.itemsOf(held) : [held];
      for (let i = 0; i < items.length; i++) {
        const item = slot.isList ? walk.enterItem(slot, node, items, i) : held;
        if (item === null || slot.kind === MIXED && typeof item === "string") continue;
        yield this.visit(slot.planSet!, item);
      }
    }
    walk.close();
  }

  /** Looks by ID for the targets of paths that are not in the graph, since their copies may be. */
  finish(): void {
    const walk = this.#walk;
    for (const [reference, frame] of this.#paths) {
      const { object, target, node } = reference;
      walk.frame = frame;
      walk.emitter.moveTo(node);
      const plan = this.places.find(object, target) ? undefined : planFor(target, object);
      // A path may cross from one `idScope` into another, where the same ID means another object.
      if (plan === undefined || plan.idScope) continue;
      if (ownId(object, plan, walk.emitter) === undefined) continue;
      // A path is not ambiguous where another member of its union has the same ID.
      const member = target.scopes.length > 1 ? target.memberFor(plan) : undefined;
      this.#referById(reference, member && prepareTarget(member.spec));
    }
  }

  /** A default is not part of the graph, so there is nothing in it to link. */
  #enterField(slot: Slot): unknown {
    const property = slot.propertyOf(this.#walk.frame!.object);
    const isSet = property !== undefined && (property !== null || slot.conversion !== undefined);
    return isSet ? this.#walk.enterField(slot) : undefined;
  }

  /** Only a hook knows what its object contains and refers to. Its text is dropped. */
  #runHook(frame: Frame, id: string | undefined): [PlanSet, unknown][] {
    const { object, plan, node } = frame;
    const { emitter, session } = this.#walk;
    this.#hooks ??= new HookWriter(session, (planSet, value) => {
      this.#nested.push([planSet, value]);
    });
    emitter.start(plan.tag);
    emitter.paths.cutAfter(emitter.node - 1);
    emitter.moveTo(node);
    const targets = new Map<unknown, Reference>();
    this.#draft.onReference = (target, planSet) => {
      const reference = new Reference(target, planSet, node);
      reference.number = referenceCount(this.#draft);
      this.references.push(reference);
      targets.set(target, reference);
    };
    this.#hooks.run(object, plan, id);
    this.#draft.onReference = undefined;
    if (targets.size > 0) this.#noteProperties(frame, targets);
    emitter.end();
    emitter.take();
    return this.#nested.splice(0);
  }

  /** Finds the properties in which a hooked object keeps the targets that its hook named. */
  #noteProperties(frame: Frame, targets: Map<unknown, Reference>): void {
    const note = (item: unknown): unknown => targets.get(item) ?? item;
    for (const [key, value] of Object.entries(frame.object)) {
      if (frame.plan.fields.has(key)) continue;
      const isList = Array.isArray(value);
      if (isList ? !value.some((item) => targets.has(item)) : !targets.has(value)) continue;
      this.fields.push({ frame, key, value, pattern: isList ? value.map(note) : note(value) });
    }
  }

  #noteLinks(frame: Frame, slot: Slot): void {
    const walk = this.#walk;
    const value = this.#enterField(slot);
    if (value === undefined) return;
    const note = (one: unknown): unknown =>
      one === null ? one : walk.mapLinks(slot, one, (item, link) => this.#refer(slot, item, link));
    const pattern = slot.isList ? walk.mapItems(slot, value, note) : note(value);
    this.fields.push({ frame, key: slot.key, slot, value, pattern });
  }

  #refer(slot: Slot, item: unknown, link: LinkParts): unknown {
    if (item === undefined || link.orText && typeof item === "string") return item;
    const { emitter, frame } = this.#walk;
    const reference = new Reference(item as object, prepareTarget(link.target), emitter.node);
    reference.isRequired = !mayOmit(slot);
    if (link.byPath && Object(item) === item) this.#paths.push([reference, frame!]);
    else this.#referById(reference);
    this.references.push(reference);
    return reference;
  }

  #referById(reference: Reference, target = reference.target): void {
    reference.number = referenceCount(this.#draft);
    this.#walk.session.values.refer(target, reference.object, undefined);
  }
}
