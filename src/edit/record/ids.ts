// The IDs of a recorded walk. A file may have faults that `serialize` would refuse, and objects
// without IDs to which it would give one. Those are let through, and all else is checked as usual.

import { aliasModel } from "../../identity/alias_model.ts";
import { FinalIds } from "../../identity/final_ids.ts";
import { type IdAssigner, rememberedId } from "../../identity/id_assigner.ts";
import { lastingId } from "../../identity/random_ids.ts";
import { rememberedIds } from "../../model/identity.ts";
import type { Plan } from "../../plan/plan.ts";
import type { PlanSet } from "../../plan/plan_set.ts";
import { quote } from "../../syntax/display.ts";
import type { XmlIssue } from "../../syntax/error.ts";
import type { Origins } from "../match/origins.ts";
import { errorAt } from "./located.ts";
import type { Recorder } from "./recorder.ts";
import type { Recording } from "./recording.ts";

function isAlias(plan: Plan): boolean {
  return plan === aliasModel().only;
}

/** The ID that an object keeps if it has none of its own. */
function keptId(object: object, plan: Plan): string | undefined {
  return (lastingId(object) || isAlias(plan)) && rememberedId(object, plan) || undefined;
}

/** Notes an object's ID, and gives what the walker is told: for none, a marker that is left out. */
function enter(
  recorder: Recorder,
  plan: Plan,
  id: string | undefined,
  isOwn: boolean,
): string | undefined {
  if (id === undefined) return plan.id !== undefined && !plan.isHooked ? id : recorder.noId;
  if (isOwn || !isAlias(plan)) recorder.identify(id, isOwn);
  return id;
}

/** Takes the IDs as they are, and checks nothing. At load, it notes the missing and repeated ones. */
export class UncheckedIds implements IdAssigner {
  readonly #recorder: Recorder;
  readonly #origins: Origins;

  constructor(recorder: Recorder, origins: Origins) {
    this.#recorder = recorder;
    this.#origins = origins;
  }

  contain(object: object, plan: Plan, own: string | undefined): string | undefined {
    const origins = this.#origins;
    const { recording, withoutId, duplicateIds, sources } = origins.baseline;
    const id = own ?? keptId(object, plan);
    if (recording === undefined) {
      if (id === undefined) withoutId.add(origins.identityOf(object));
      else if (sources.duplicates.has(object)) duplicateIds.set(origins.identityOf(object), id);
    }
    return enter(this.#recorder, plan, id, own !== undefined);
  }

  mention(_object: object, _plan: Plan, own: string): void {
    this.#recorder.identify(own, true);
  }

  refer(object: object, plan: Plan, _target: PlanSet, own: string | undefined): string {
    const { resolved } = this.#origins.baseline.sources;
    return (resolved.size > 0 && resolved.get(object) || own) ?? keptId(object, plan) ??
      this.#recorder.recording.markers.noTargetId;
  }

  reserve(): void {}

  dangling(): XmlIssue[] {
    return [];
  }
}

/** Hands a draft or a final pass all but what the file was loaded with. */
export class CheckedIds implements IdAssigner {
  readonly #inner: IdAssigner;
  /** A draft's text has no ID that is yet to be given, so that it is like the baseline's. */
  readonly #isFinal: boolean;
  readonly #recorder: Recorder;
  readonly #origins: Origins;
  readonly #file: number;
  readonly #usedIds: Set<string>;

  constructor(
    inner: IdAssigner,
    recorder: Recorder,
    origins: Origins,
    file: number,
    usedIds: Set<string>,
  ) {
    this.#inner = inner;
    this.#isFinal = inner instanceof FinalIds;
    this.#recorder = recorder;
    this.#origins = origins;
    this.#file = file;
    this.#usedIds = usedIds;
  }

  contain(object: object, plan: Plan, own: string | undefined): string | undefined {
    let id = this.#duplicateId(object, own);
    if (id === undefined) {
      id = this.#inner.contain(object, plan, own);
      if (own === undefined && !this.#isFinal && id !== keptId(object, plan)) id = undefined;
    }
    return enter(this.#recorder, plan, id, own !== undefined);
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
    const outside = this.#resolvedId(object, own);
    if (outside !== undefined) return outside;
    const duplicate = this.#duplicateId(object, own);
    if (duplicate !== undefined) {
      const message = `Cannot refer to the ${plan.name} ${quote(duplicate)}: an earlier one has ` +
        "its ID; give it another";
      this.#recorder.fail("duplicate-id", message, attribute && `@${attribute}`);
    }
    const kept = own ?? keptId(object, plan);
    if (kept !== undefined && this.#origins.baseline.duplicateIds.size > 0) this.#usedIds.add(kept);
    const removed = this.#standInFor(object, own);
    const id = this.#inner.refer(
      removed ?? object,
      plan,
      target,
      removed ? undefined : own,
      attribute,
    );
    return this.#isFinal ? id : kept ?? this.#recorder.recording.markers.noTargetId;
  }

  avoid(target: PlanSet, id: string, attribute?: string): void {
    this.#recorder.recording.hasLinkText = true;
    this.#inner.avoid?.(target, id, attribute);
  }

  isOutside(object: object, plan: Plan, target: PlanSet, own: string | undefined): boolean {
    if (this.#resolvedId(object, own) !== undefined) return false;
    if (this.#origins.isRemoved(object, this.#file)) own = undefined;
    return !!this.#inner.isOutside?.(object, plan, target, own);
  }

  reserve(text: string): void {
    this.#inner.reserve(text);
  }

  dangling(): XmlIssue[] {
    return this.#inner.dangling();
  }

  /** For a removed object, one that only remembers its ID, and so is not taken for a namesake. */
  #standInFor(object: object, own: string | undefined): object | undefined {
    if (own === undefined || !this.#origins.isRemoved(object, this.#file)) return undefined;
    const standIn = {};
    rememberedIds().set(standIn, own);
    return standIn;
  }

  /** The object's ID, if it shared it with an earlier one at load and has not been given another. */
  #duplicateId(object: object, own: string | undefined): string | undefined {
    const { duplicateIds } = this.#origins.baseline;
    if (duplicateIds.size === 0) return undefined;
    const id = duplicateIds.get(this.#origins.identityOf(object));
    return id === (own ?? rememberedIds().get(object)) ? id : undefined;
  }

  /** The ID by which `resolve` found the object, or the one that it is a copy of. */
  #resolvedId(object: object, own: string | undefined): string | undefined {
    const { resolved, resolvedIds } = this.#origins.baseline.sources;
    if (resolved.size === 0) return undefined;
    return resolved.get(object) ?? (own !== undefined && resolvedIds.has(own) ? own : undefined);
  }
}

/** A link finds the first object with its ID. Refuses an edit that puts another one first. */
export function checkDuplicateOrder(origins: Origins, usedIds: Set<string>, now: Recording): void {
  const { duplicateIds, sources, recording: then } = origins.baseline;
  const firstIn = (recording: Recording, file: number, id: string): number | undefined =>
    recording.withId(id).find((element) => recording.fileOf(element) === file);
  for (const [duplicate, id] of duplicateIds) {
    for (const file of usedIds.has(id) ? sources.files.keys() : []) {
      const [element, earlier] = [firstIn(now, file, id), firstIn(then, file, id)];
      if (element === undefined || origins.identityOf(now.object(element)!) !== duplicate) continue;
      if (earlier !== undefined && then.identity(earlier) === duplicate) continue;
      const message = `Cannot put this ${now.plan(element).name} first of those with the ID ` +
        `${quote(id)}: links to another would find it; give it an ID of its own`;
      throw errorAt(now, element, origins, { code: "duplicate-id", message });
    }
  }
}
