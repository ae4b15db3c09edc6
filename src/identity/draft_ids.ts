import { keyOf, keyOfText, rememberedIds } from "../model/identity.ts";
import type { Plan } from "../plan/plan.ts";
import type { PlanSet } from "../plan/plan_set.ts";
import type { XmlIssue } from "../syntax/error.ts";
import type { Locator } from "../syntax/locator.ts";
import { isChosen } from "../syntax/options.ts";
import { ambiguity, ContainedObjects, ROW_SIZE } from "./contained.ts";
import {
  type Fault,
  type IdAssigner,
  idIn,
  isIdOptional,
  notWritten,
  PLACEHOLDER,
  referenceIssue,
  refuseDuplicate,
  refuseTwice,
  rememberedId,
  textIssue,
  twiceMessage,
} from "./id_assigner.ts";
import { NewIds } from "./new_ids.ts";
import { raise, rememberHighest } from "./numbering.ts";
import type { IdOptions } from "./options.ts";
import { OwnIdLog } from "./own_id_log.ts";
import { REFERENCE_SIZE, ReferenceLog } from "./reference_log.ts";
import { IdScopes, type Lookup } from "./scopes.ts";

/** Whether the model's IDs hold in the whole document, and are compared as they are written. */
function hasPlainIds({ id, idScope }: Plan): boolean {
  return idScope === undefined && id?.codec?.parts.normalize === undefined;
}

/**
 * Decides each object's ID, for XML, JSON, `relink` and `save` alike. A first pass tells it of the
 * objects and references. It checks the IDs that exist, and names the objects that need one.
 */
export class DraftIds implements IdAssigner {
  readonly scopes: IdScopes = new IdScopes();
  readonly contained: ContainedObjects = new ContainedObjects();
  readonly references: ReferenceLog = new ReferenceLog();
  readonly newIds: NewIds;
  readonly outside: IdOptions["outside"];
  /** For each issue that `dangling` gave, its element in the locator's `paths`. */
  readonly faultyNodes: number[] = [];
  /** Whether this pass's text will not do, so that a final pass must follow. */
  needsFinal = false;
  discardsOutput = false;
  /**
   * Lets checks wait. A fault that is found may then not be the document's first, and `contained`
   * stays empty if no final pass needs it.
   */
  mayPostpone = false;
  /** Set if the draft passed over lazy lists, in which targets may yet come. */
  isPartial = false;
  /** Tells the objects that are to have an ID only if something refers to them. */
  goesWithout: ((object: object) => boolean) | undefined = undefined;
  /** The option `newIds`. It may be set until the objects are named. */
  namesOnlyTargets: boolean;
  readonly #locator: Locator;
  /** Holds the objects in place of `contained`, for as long as each has a plain ID of its own. */
  #log: OwnIdLog | undefined = undefined;
  /** The first row from the log whose ID another had, or -1. */
  #duplicate = -1;

  constructor(locator: Locator, { newId, newIds, outside }: IdOptions) {
    this.namesOnlyTargets = isChosen("newIds", newIds, "all", "referenced");
    isChosen("outside", outside, "keep", "omit");
    this.#locator = locator;
    this.newIds = new NewIds(this.contained, newId);
    this.outside = outside;
  }

  contain(object: object, plan: Plan, own: string | undefined): string | undefined {
    if (
      own !== undefined && this.mayPostpone && this.contained.end === 0 && hasPlainIds(plan) &&
      (this.#log ??= new OwnIdLog()).add(object, plan, this.scopes.spaceOf(plan), own)
    ) return own;
    this.#enterLog();
    return this.#enter(object, plan, own);
  }

  mention(object: object, plan: Plan, own: string): void {
    const { contained } = this;
    this.#enterLog();
    const row = contained.add(object, plan, this.scopes.spaceOf(plan), own, undefined);
    const holder = contained.enterId(row);
    if (holder >= 0 && this.#renameOne(holder, row)) contained.enterId(row);
  }

  refer(
    object: object,
    plan: Plan,
    target: PlanSet,
    own: string | undefined,
    attribute?: string,
  ): string {
    const { node } = this.#locator;
    this.references.add(object, this.scopes.lookup(target), plan, own, node, attribute);
    return own ?? (this.needsFinal ? undefined : rememberedId(object, plan)) ?? PLACEHOLDER;
  }

  avoid(target: PlanSet, id: string, attribute?: string): void {
    const { node } = this.#locator;
    this.references.add(undefined, this.scopes.lookup(target), undefined, id, node, attribute);
    this.#reserveFor(target, id);
  }

  reserve(text: string): void {
    this.newIds.reserve(text);
  }

  /** Says that this pass's text will be dropped. */
  giveUpText(): void {
    this.needsFinal = true;
    this.discardsOutput = this.mayPostpone;
  }

  /** Whether a fault may lie before the one that was thrown, in what has not been checked yet. */
  mayHideFault(): boolean {
    this.#enterLog();
    return this.discardsOutput || this.#duplicate >= 0;
  }

  /** Finds each reference's target. Call it once, after the walk. */
  dangling(): XmlIssue[] {
    const { contained, references } = this;
    const issues: XmlIssue[] = [];
    if (!this.needsFinal && this.#log?.satisfies(references)) return issues;
    this.#enterLog();
    const duplicate = this.#duplicate;
    if (duplicate >= 0) {
      refuseDuplicate(this.#locator, contained.planAt(duplicate), contained.idAt(duplicate)!);
    }
    for (let i = 0; i < references.end; i += REFERENCE_SIZE) {
      const object = references.objectAt(i);
      const lookup = references.lookupAt(i);
      const own = references.ownAt(i);
      if (object === undefined) {
        const holder = contained.holderOf(own!, lookup);
        if (holder >= 0) issues.push(textIssue(own!, contained.planAt(holder), this.#blame(i)));
        continue;
      }
      const plan = references.planAt(i);
      let row = own === undefined
        ? rememberedIds().find(object)?.row ?? -1
        : contained.findValue(object, references.hashAt(i), lookup.spaces);
      // The usual case: its own ID finds the object, which has the one model that will do.
      if (own !== undefined && row >= 0 && contained.planAt(row) === lookup.target.only) {
        references.setRow(i, row);
        continue;
      }
      if (
        !contained.holds(row, object) || !contained.isWithin(row, lookup) ||
        contained.planAt(row) !== plan && (own === undefined || contained.idAt(row) !== own)
      ) {
        row = contained.targetOf(object, plan, own, lookup);
        // The model of a union's member is only a guess, and a copy may spell its ID otherwise.
        if (row >= 0 && contained.idAt(row) !== own) this.needsFinal = true;
      }
      references.setRow(i, row);
      const fault = row < 0 ? this.#whenAbsent(object, plan, own, lookup) : this.#need(row, lookup);
      if (fault) {
        const id = own ?? rememberedId(object, plan) ?? undefined;
        issues.push(referenceIssue(fault, lookup.target, id, this.#blame(i)));
      }
    }
    return issues;
  }

  /** Whether a new object of this model goes without an ID, unless something refers to it. */
  spares(plan: Plan): boolean {
    return this.namesOnlyTargets && isIdOptional(plan) && !plan.isHooked;
  }

  /** Gives IDs to the objects that need one, in document order. Call it once no reference dangles. */
  name(root: object): void {
    const { contained, newIds } = this;
    if (!this.needsFinal) return;
    newIds.begin(root);
    const targets = this.namesOnlyTargets ? this.references.rows() : undefined;
    for (let row = 0; row < contained.end; row += ROW_SIZE) {
      if (contained.idAt(row) !== undefined) continue;
      if (this.spares(contained.planAt(row)) && !targets!.has(row)) {
        contained.setId(row, null);
        continue;
      }
      const memory = contained.memoryAt(row)!;
      contained.setId(
        row,
        newIds.name(contained.valueAt(row), memory, contained.planAt(row), this.#locator),
      );
    }
    rememberHighest(newIds.highest, root);
  }

  #enter(object: object, plan: Plan, own: string | undefined): string | undefined {
    const { contained } = this;
    const memory = own === undefined ? rememberedIds().open(object) : undefined;
    let id = own ?? (this.goesWithout?.(object) ? null : idIn(memory, plan));
    if (id === undefined && this.spares(plan)) id = null;
    const isAgain = memory
      ? contained.holds(memory.row, object)
      : plan.idScope && contained.rowsOf(object).length > 0;
    if (isAgain && id !== null) refuseTwice(this.#locator, plan, id);
    const space = this.scopes.spaceOf(plan);
    const row = contained.add(object, plan, space, id, memory);
    if (memory) memory.row = row;
    if (id === null) return undefined;
    if (id === undefined) this.giveUpText();
    else {
      const holder = contained.enter(row, keyOf(plan.id?.codec, id), space);
      if (holder < 0) return id;
      if (contained.valueAt(holder) === object) refuseTwice(this.#locator, plan, id);
      if (!this.#renameOne(holder, row)) refuseDuplicate(this.#locator, plan, id);
      if (contained.idAt(row) !== undefined) contained.enterId(row);
    }
    return own ?? PLACEHOLDER;
  }

  /** Moves the log's objects to `contained`. It throws nothing, since a hook might catch that. */
  #enterLog(): void {
    const log = this.#log;
    if (log === undefined) return;
    this.#log = undefined;
    const { contained, scopes } = this;
    log.forEach((object, plan, id) => {
      const space = scopes.spaceOf(plan);
      const row = contained.add(object, plan, space, id, undefined);
      if (contained.enter(row, id, space) >= 0 && this.#duplicate < 0) this.#duplicate = row;
    });
  }

  /** Sees to it that a reference's target has an ID, and one that finds nothing else. */
  #need(row: number, lookup: Lookup): Fault | undefined {
    const { contained } = this;
    if (contained.idAt(row) === null) {
      if (contained.rowsOf(contained.valueAt(row)).length > 1) {
        return ["contained-twice", twiceMessage(contained.planAt(row), null)];
      }
      contained.setId(row, undefined);
      this.needsFinal = true;
    }
    for (let id; lookup.spaces.length > 1 && (id = contained.idAt(row));) {
      const rival = contained.holderOf(id, lookup, row);
      if (rival < 0) return;
      if (!this.#renameOne(rival, row)) return ambiguity(contained.planAt(rival));
    }
  }

  #whenAbsent(object: object, plan: Plan, own: string | undefined, lookup: Lookup): Fault | void {
    const { contained, outside } = this;
    const fault = contained.faultFor(object, lookup);
    if (fault) return fault;
    if (outside === "omit" && !this.isPartial) return void (this.needsFinal = true);
    const id = own ?? rememberedId(object, plan);
    if (!id || outside !== "keep" && !this.isPartial) {
      return this.isPartial ? undefined : notWritten(lookup.target, false, outside);
    }
    raise(this.newIds.highest, id);
    this.#reserveFor(lookup.target, id);
    for (let holder; !this.isPartial && (holder = contained.holderOf(id, lookup)) >= 0;) {
      // An ID that was only given, in another document, yields to the one that is kept.
      if (contained.claimOf(holder) > 0) return ambiguity(contained.planAt(holder));
      contained.setId(holder, undefined);
      this.needsFinal = true;
    }
  }

  /** Of two rows with one ID, has the one with the worse claim get a new one, unless both own it. */
  #renameOne(first: number, second: number): boolean {
    const { contained } = this;
    const loser = contained.claimOf(first) < contained.claimOf(second) ? first : second;
    if (!contained.memoryAt(loser)) return false;
    contained.setId(loser, undefined);
    this.giveUpText();
    return true;
  }

  #reserveFor({ idCodecs }: PlanSet, text: string): void {
    for (const codec of idCodecs) this.reserve(keyOfText(codec, text) ?? text);
  }

  /** Notes that a reference has an issue, and gives its path. */
  #blame(index: number): string {
    this.faultyNodes.push(this.references.nodeAt(index));
    return this.references.pathAt(index, this.#locator.paths);
  }
}
