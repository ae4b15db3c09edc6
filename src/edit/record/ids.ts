// The IDs of a recorded walk. A file may have faults that `serialize` would refuse, and objects
// without IDs to which it would give one. Those are let through, and all else is checked as usual.

import { aliasModel } from "../../features/shared/aliases.ts";
import { type IdAssigner, rememberedId } from "../../identity/id_assigner.ts";
import { ownId } from "../../identity/own_id.ts";
import { rememberedIds } from "../../model/identity.ts";
import type { Plan } from "../../plan/plan.ts";
import type { PlanSet } from "../../plan/plan_set.ts";
import { quote } from "../../syntax/display.ts";
import type { XmlIssue } from "../../syntax/error.ts";
import { forgetNumberedId, type Lineage } from "./lineage.ts";
import { errorAt } from "./located.ts";
import { NO_ID, type Recorder } from "./recorder.ts";
import type { Recording } from "./recording.ts";

function isAlias(plan: Plan): boolean {
  return plan === aliasModel().only;
}

/** What the walker is told of an object that goes without an ID. */
function noIdFor(plan: Plan): string | undefined {
  return plan.id !== undefined && !plan.isHooked ? undefined : NO_ID;
}

/** Takes the IDs as they are, and checks nothing. */
export class FoundIds implements IdAssigner {
  readonly #recorder: Recorder;
  /** Set for the walk at load, which fills it in. */
  readonly #lineage: Lineage | undefined;

  constructor(recorder: Recorder, lineage?: Lineage) {
    this.#recorder = recorder;
    this.#lineage = lineage;
  }

  contain(object: object, plan: Plan, own: string | undefined): string | undefined {
    const lineage = this.#lineage;
    if (own === undefined && !lineage && !isAlias(plan)) forgetNumberedId(object);
    const id = own ?? rememberedId(object, plan) ?? undefined;
    if (id === undefined) lineage?.withoutId.add(object);
    else if (own !== undefined || !isAlias(plan)) this.#recorder.identify(id, own !== undefined);
    if (id !== undefined && lineage?.sources.duplicates.has(object)) {
      lineage.duplicateIds.set(object, id);
    }
    return id ?? noIdFor(plan);
  }

  mention(_object: object, _plan: Plan, own: string): void {
    this.#recorder.identify(own, true);
  }

  refer(object: object, plan: Plan, _target: PlanSet, own: string | undefined): string {
    return this.#lineage?.sources.resolved.get(object) ?? own ?? rememberedId(object, plan) ??
      NO_ID;
  }

  reserve(): void {}

  dangling(): XmlIssue[] {
    return [];
  }
}

/** What the passes of one save find out together. */
export interface SaveState {
  readonly lineage: Lineage;
  /** The objects that had no ID in their file, and that something now refers to. */
  readonly referred: Set<object>;
  /** The IDs that references use. It is filled only if a file has an ID twice. */
  readonly usedIds: Set<string | null | undefined>;
  /** The model of each object that needs a new ID. */
  readonly unnamed: Map<object, Plan>;
}

/** Hands a draft or a final pass all but what the file was loaded with. */
export class CheckedIds implements IdAssigner {
  readonly #inner: IdAssigner;
  readonly #recorder: Recorder;
  readonly #state: SaveState;
  readonly #lineage: Lineage;

  constructor(inner: IdAssigner, recorder: Recorder, state: SaveState) {
    this.#inner = inner;
    this.#recorder = recorder;
    this.#state = state;
    this.#lineage = state.lineage;
  }

  contain(object: object, plan: Plan, own: string | undefined): string | undefined {
    const duplicate = this.#duplicateId(object, own);
    if (duplicate !== undefined) {
      this.#recorder.identify(duplicate, own !== undefined);
      return duplicate;
    }
    if (own !== undefined) {
      this.#recorder.identify(own, true);
      return this.#inner.contain(object, plan, own);
    }
    if (this.#hadNoId(object) && !this.#state.referred.has(object)) return noIdFor(plan);
    if (!isAlias(plan)) forgetNumberedId(object);
    const isNamed = typeof rememberedId(object, plan) === "string";
    this.#state.unnamed.set(object, plan);
    const id = this.#inner.contain(object, plan, own);
    if (isNamed && id !== undefined && !isAlias(plan)) this.#recorder.identify(id, false);
    return id;
  }

  mention(object: object, plan: Plan, own: string): void {
    this.#recorder.identify(own, true);
    if (this.#duplicateId(object, own) === undefined) this.#inner.mention(object, plan, own);
  }

  refer(
    object: object,
    plan: Plan,
    target: PlanSet,
    own: string | undefined,
    attribute?: string,
  ): string {
    const lineage = this.#lineage;
    const outside = this.#resolvedId(object, own);
    if (outside !== undefined) return outside;
    const successor = lineage.successorOf(object);
    if (successor !== object) own = ownId(successor, plan, this.#recorder);
    const duplicate = this.#duplicateId(successor, own);
    if (duplicate !== undefined) {
      const message = `Cannot refer to the ${plan.name} ${quote(duplicate)}: an earlier one has ` +
        "its ID; give it another";
      this.#recorder.fail("duplicate-id", message, attribute && `@${attribute}`);
    }
    if (lineage.duplicateIds.size > 0) {
      this.#state.usedIds.add(own ?? rememberedId(successor, plan));
    }
    if (own === undefined && this.#hadNoId(successor)) this.#state.referred.add(successor);
    return this.#inner.refer(successor, plan, target, own, attribute);
  }

  avoid(target: PlanSet, id: string, attribute?: string): void {
    this.#inner.avoid?.(target, id, attribute);
  }

  isOutside(object: object, plan: Plan, target: PlanSet, own: string | undefined): boolean {
    return this.#resolvedId(object, own) === undefined &&
      !!this.#inner.isOutside?.(this.#lineage.successorOf(object), plan, target, own);
  }

  reserve(text: string): void {
    this.#inner.reserve(text);
  }

  dangling(): XmlIssue[] {
    return this.#inner.dangling();
  }

  #hadNoId(object: object): boolean {
    const { withoutId } = this.#lineage;
    return withoutId.size > 0 && withoutId.has(this.#lineage.originalOf(object));
  }

  /** The object's ID, if it shared it with an earlier one at load and has not been given another. */
  #duplicateId(object: object, own: string | undefined): string | undefined {
    const { duplicateIds } = this.#lineage;
    if (duplicateIds.size === 0) return undefined;
    const id = duplicateIds.get(this.#lineage.originalOf(object));
    return id === (own ?? rememberedIds().get(object)) ? id : undefined;
  }

  /** The ID by which `resolve` found the object, or the one that it is a copy of. */
  #resolvedId(object: object, own: string | undefined): string | undefined {
    const { resolved, resolvedIds } = this.#lineage.sources;
    if (resolved.size === 0) return undefined;
    return resolved.get(object) ?? (own !== undefined && resolvedIds.has(own) ? own : undefined);
  }
}

/** A link finds the first object with its ID. Refuses an edit that puts another one first. */
export function checkDuplicateOrder(
  { lineage, usedIds }: SaveState,
  now: Recording,
  baseline: Recording,
): void {
  const firstIn = (recording: Recording, file: number, id: string): object | undefined => {
    const first = recording.withId(id).find((element) => recording.fileOf(element) === file);
    return first === undefined ? first : lineage.originalOf(recording.object(first)!);
  };
  for (const [duplicate, id] of lineage.duplicateIds) {
    for (const file of usedIds.has(id) ? lineage.sources.files.keys() : []) {
      if (firstIn(now, file, id) !== duplicate || firstIn(baseline, file, id) === duplicate) {
        continue;
      }
      const element = now.elementOf(lineage.successorOf(duplicate))!;
      const message = `Cannot put this ${now.plan(element).name} first of those with the ID ` +
        `${quote(id)}: links to another would find it; give it an ID of its own`;
      throw errorAt(now, element, lineage, { code: "duplicate-id", message });
    }
  }
}
