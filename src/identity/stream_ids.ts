import { keyOf, keyOfText } from "../model/identity.ts";
import type { Plan } from "../plan/plan.ts";
import type { PlanSet } from "../plan/plan_set.ts";
import { prepareTarget } from "../plan/prepare.ts";
import { quote, withArticle } from "../syntax/display.ts";
import { XmlError, type XmlIssue } from "../syntax/error.ts";
import type { Emitter } from "../syntax/print/emitter.ts";
import { AwaitedTargets, faultIn, TOO_LATE } from "./awaited.ts";
import { ambiguity, ROW_SIZE } from "./contained.ts";
import type { DraftIds } from "./draft_ids.ts";
import { FinalIds } from "./final_ids.ts";
import {
  notWritten,
  referenceIssue,
  refuseDuplicate,
  refuseTwice,
  rememberedId,
  textIssue,
} from "./id_assigner.ts";
import { raise } from "./numbering.ts";
import { type LateId, RecentIds } from "./recent_ids.ts";
import { REFERENCE_SIZE } from "./reference_log.ts";
import type { Lookup } from "./scopes.ts";

/** What has happened to a row of the draft. */
const WRITTEN = 1;
const REFERRED_TO = 2;

/** In place of a space, for text that must find no object at all. */
const TEXT = -1;

/**
 * The final pass of a stream. It also meets the objects in lazy lists, which the draft did not see.
 * It holds those weakly, and names and checks them as they come.
 */
export class StreamIds extends FinalIds {
  readonly #states: Uint8Array;
  /** The objects that the draft did not see, once they have been written or referred to. */
  readonly #late = new WeakMap<object, LateId>();
  readonly #recent = new RecentIds();
  readonly #awaited = new AwaitedTargets();
  /** The objects that the draft saw references to, but did not find. */
  readonly #wanted = new Set<object | undefined>();
  /** The space in which each object with an `idScope` was referred to, or -1 for several. */
  readonly #referredIn = new WeakMap<object, number>();
  readonly #root: object;
  #isOpen = false;

  constructor(emitter: Emitter, draft: DraftIds, root: object) {
    super(emitter, draft);
    this.#states = new Uint8Array(draft.contained.end / ROW_SIZE);
    this.#root = root;
    if (draft.isPartial) this.#open();
  }

  override contain(object: object, plan: Plan, own: string | undefined): string | undefined {
    const { contained } = this.draft;
    const row = this.rowOf(object);
    const id = row < 0 ? undefined : contained.idAt(row);
    if (id === undefined || id !== (own ?? id) || contained.planAt(row) !== plan) {
      return this.#containLate(object, plan, own);
    }
    if (this.#mark(row, WRITTEN) && id !== null) this.#refuseAgain(object, plan, id, own);
    return id ?? undefined;
  }

  override mention(object: object, plan: Plan, own: string): void {
    const row = this.rowOf(object);
    if (row >= 0) this.#mark(row, WRITTEN);
    else {
      const space = this.draft.scopes.spaceOf(plan);
      this.#arrive(object, { id: own, plan, space, isOwn: true });
    }
  }

  override refer(
    object: object,
    plan: Plan,
    target: PlanSet,
    own: string | undefined,
    attribute?: string,
  ): string {
    const { contained, scopes, outside, isPartial } = this.draft;
    if (this.#isOpen && plan.idScope && own !== undefined) {
      const space = scopes.lookup(target).spaces[target.scopes.indexOf(plan.scope)];
      this.#referredIn.set(object, (this.#referredIn.get(object) ?? space) === space ? space : -1);
    }
    // Among references that the draft did not see, its next one may be that of another scope.
    const row = !this.#isOpen
      ? this.targetRow(object, plan, target, own)
      : this.#late.has(object)
      ? -1
      : contained.targetOf(object, plan, own, scopes.lookup(target));
    if (row < 0 && outside === "omit" && !isPartial) {
      this.fail(notWritten(target, false, outside), target, own, attribute);
    }
    if (row < 0) return this.#referLate(object, plan, scopes.lookup(target), own, attribute);
    let id = contained.idAt(row);
    if (!id) {
      if (this.#states[row / ROW_SIZE] & WRITTEN) this.fail(TOO_LATE, target, own, attribute);
      id = this.#rename(row);
    }
    this.#mark(row, REFERRED_TO);
    if (this.#isOpen && target.scopes.length > 1) {
      this.#keepClear(scopes.lookup(target), id, contained.spaceAt(row), attribute);
    }
    return id;
  }

  override avoid(target: PlanSet, id: string, attribute?: string): void {
    super.avoid(target, id);
    if (this.#isOpen) this.#keepClear(this.draft.scopes.lookup(target), id, TEXT, attribute);
  }

  override isOutside(
    object: object,
    plan: Plan,
    target: PlanSet,
    own: string | undefined,
  ): boolean {
    return !this.draft.isPartial && super.isOutside(object, plan, target, own);
  }

  override dangling(): XmlIssue[] {
    const { contained, outside } = this.draft;
    const issues = this.#awaited.dangling(outside);
    const gone = this.#states.indexOf(REFERRED_TO);
    if (gone >= 0) {
      const message = `Cannot refer to ${withArticle(contained.planAt(gone * ROW_SIZE).name)}: ` +
        "it was taken out of the graph while that was being written";
      issues.push({ code: "dangling-reference", message, path: "/" });
    }
    return issues;
  }

  /** Readies what only objects that the draft did not see need. */
  #open(): void {
    if (this.#isOpen) return;
    this.#isOpen = true;
    const { contained, references, newIds } = this.draft;
    newIds.begin(this.#root);
    for (let row = 0; row < contained.end; row += ROW_SIZE) {
      if (contained.idAt(row) && contained.keyAt(row) === undefined) contained.enterId(row);
    }
    for (let i = 0; i < references.end; i += REFERENCE_SIZE) {
      if (references.rowAt(i) < 0) this.#wanted.add(references.objectAt(i));
    }
  }

  /** Gives whether the row had the mark already. */
  #mark(row: number, mark: number): boolean {
    const state = this.#states[row / ROW_SIZE];
    this.#states[row / ROW_SIZE] = state | mark;
    return (state & mark) !== 0;
  }

  #refuseAgain(object: object, plan: Plan, id: string, own: string | undefined): never {
    const wasAnother = own !== undefined &&
      this.#recent.get(plan, this.draft.scopes.spaceOf(plan), keyOf(plan.id?.codec, id)) &&
      !this.#late.has(object);
    return (wasAnother ? refuseDuplicate : refuseTwice)(this.emitter, plan, id);
  }

  #containLate(object: object, plan: Plan, own: string | undefined): string | undefined {
    this.#open();
    const known = this.#late.get(object);
    const isAgain = known?.plan &&
      (!known.isOwn || plan.idScope || known.plan.scope === plan.scope);
    if (known?.id && isAgain) refuseTwice(this.emitter, plan, known.id);
    const space = this.draft.scopes.spaceOf(plan);
    let id = own ?? (known?.isOwn || known?.plan ? undefined : known?.id) ??
      rememberedId(object, plan);
    if (id === undefined && this.draft.spares(plan)) id = null;
    if (id === null && !this.#wanted.has(object)) {
      this.#late.set(object, { id, plan, space, isOwn: false });
      return undefined;
    }
    if (id && !this.#take(object, plan, space, id, own !== undefined)) {
      if (own !== undefined || known) refuseDuplicate(this.emitter, plan, id);
      id = undefined;
    }
    id ??= this.#name(object, plan);
    this.#arrive(object, { id, plan, space, isOwn: own !== undefined });
    return id;
  }

  /** Whether an object can have this ID. */
  #take(object: object, plan: Plan, space: number, id: string, isOwn: boolean): boolean {
    const { contained } = this.draft;
    const key = keyOf(plan.id?.codec, id);
    if (this.#recent.get(plan, space, key)) return false;
    const claim = this.#recent.claimOn(plan, space, key);
    if (claim && claim.target.includes(plan)) {
      if (!isOwn && !this.#late.has(object)) return false;
      throw new XmlError([claim.issue(plan)]);
    }
    const originals = this.#awaited.withId(space, key);
    if (originals && !isOwn && !originals.has(object)) return false;
    const row = contained.find(key, space);
    if (row < 0) return true;
    if (!isOwn) return false;
    // A getter may give a new copy of the object that the draft saw.
    if (!contained.memoryAt(row)) return !this.#mark(row, WRITTEN);
    return this.#states[row / ROW_SIZE] === 0 && !!this.#rename(row);
  }

  #arrive(object: object, late: Required<LateId>): void {
    const { plan, space } = late;
    // A reference from another scope took it for a copy of the object that has its ID there.
    if (plan.idScope && (this.#referredIn.get(object) ?? space) !== space) {
      const page = prepareTarget(plan.idScope).name;
      const message = `Cannot write the ${plan.name} ${quote(late.id!)} here: ` +
        `a reference to it stands outside this ${page}`;
      this.emitter.fail("dangling-reference", message);
    }
    const key = keyOf(plan.id?.codec, late.id!);
    this.#late.set(object, late);
    this.#recent.add(plan, space, key, late);
    raise(this.draft.newIds.highest, key);
    this.#awaited.arrive(object, late, key);
  }

  #referLate(
    object: object,
    plan: Plan,
    lookup: Lookup,
    own: string | undefined,
    attribute: string | undefined,
  ): string {
    this.#open();
    const { target, spaces } = lookup;
    let space = spaces[target.scopes.indexOf(plan.scope)];
    let late = this.#late.get(object);
    const fault = late?.plan
      ? faultIn(late, lookup)
      : this.draft.contained.faultFor(object, lookup);
    if (fault) this.fail(fault, target, late?.id ?? own, attribute);
    if (!late?.plan) {
      const known = own ?? rememberedId(object, plan) ?? undefined;
      const key = known && keyOf(plan.id?.codec, known);
      const holder = key ? this.#recent.get(plan, space, key) : undefined;
      if (own !== undefined && holder?.isOwn && !faultIn(holder, lookup)) late = holder;
      else {
        const isTaken = holder || this.draft.contained.find(key, space) >= 0;
        if (isTaken && own !== undefined) this.fail(notWritten(target), target, own, attribute);
        const id = own ?? late?.id ?? (isTaken ? undefined : known) ?? this.#name(object, plan);
        if (!late) this.#late.set(object, late = { id, space, isOwn: own !== undefined });
        const reference = { lookup, plan, id, isOwn: own !== undefined, wasKnown: id === known };
        this.#awaited.add(object, space, reference, () => this.path(attribute));
        raise(this.draft.newIds.highest, keyOf(plan.id?.codec, id));
        late = { ...late, id, space };
      }
    }
    space = late.space;
    if (spaces.length > 1) this.#keepClear(lookup, late.id!, space, attribute);
    return late.id!;
  }

  /** Refuses an ID that finds an object in any space but one, and keeps later objects from it. */
  #keepClear(lookup: Lookup, id: string, except: number, attribute: string | undefined): void {
    const { contained } = this.draft;
    const { target, spaces } = lookup;
    const path = this.path(attribute);
    const issue = (plan: Plan): XmlIssue =>
      except === TEXT
        ? textIssue(id, plan, path)
        : referenceIssue(ambiguity(plan), target, id, path);
    spaces.forEach((space, i) => {
      const key = keyOfText(target.idCodecs[i], id) ?? id;
      if (space === except) return;
      const row = contained.find(key, space);
      const scope = target.scopes[i];
      const rival = row >= 0 ? contained.planAt(row) : this.#recent.get(scope, space, key)?.plan;
      if (rival && target.includes(rival)) throw new XmlError([issue(rival)]);
      this.#recent.addClaim(scope, space, key, { target, issue });
    });
  }

  #rename(row: number): string {
    const { contained } = this.draft;
    this.#open();
    const id = this.#name(contained.valueAt(row), contained.planAt(row), contained.spaceAt(row));
    contained.setId(row, id);
    contained.enterId(row);
    return id;
  }

  #name(object: object, plan: Plan, space = this.draft.scopes.spaceOf(plan)): string {
    return this.name(
      object,
      plan,
      (key) =>
        this.#recent.knows(space, key) || this.draft.contained.find(key, space) >= 0 ||
        this.#awaited.withId(space, key) !== undefined,
    );
  }
}
