// The walks of one load or save, each of which gives a recording.

import { DraftIds } from "../../identity/draft_ids.ts";
import { FinalIds } from "../../identity/final_ids.ts";
import type { RandomIds } from "../../identity/random_ids.ts";
import { REFERENCE_SIZE } from "../../identity/reference_log.ts";
import { XmlError, type XmlIssue } from "../../syntax/error.ts";
import type { Origins } from "../match/origins.ts";
import { ContainingFiles } from "./containing_files.ts";
import { checkDuplicateOrder, CheckedIds, UncheckedIds } from "./ids.ts";
import { locatedError, locatedIssue, objectsByNode } from "./located.ts";
import type { Recording } from "./recording.ts";
import type { FullForms } from "./shared_places.ts";
import { Walk, type WalkContext } from "./walk.ts";

/** A walk that has checked the IDs and references. */
export interface Draft {
  readonly walk: Walk;
  /** These have one item for each file. */
  readonly ids: DraftIds[];
  readonly dangling: XmlIssue[][];
  /** Whether only values have changed since the load. */
  readonly isAsLoaded: boolean;
}

export function hasDangling({ dangling }: Draft): boolean {
  return dangling.some((issues) => issues.length > 0);
}

export class Passes implements WalkContext {
  readonly origins: Origins;
  readonly results: readonly Map<unknown, unknown>[];
  fullForms: FullForms = [];
  files: ContainingFiles | undefined = undefined;
  /** The IDs that references use. It is filled only if a file has an ID twice. */
  readonly #usedIds = new Set<string>();

  constructor(origins: Origins) {
    this.origins = origins;
    this.results = origins.baseline.sources.files.map(() => new Map());
  }

  /** Makes the baseline's recording. */
  atLoad(): Recording {
    const { shared } = this.origins.baseline;
    const first = this.unchecked();
    if (first.hasSharedLinks) shared.noteForward();
    if (!this.learnPlaces(first)) return first;
    const { recording } = this.#whole(() => ({ walk: this.#uncheckedWalk() })).walk;
    shared.atLoad = this.fullForms;
    return recording;
  }

  /** Records the graphs with the IDs that they have, and checks nothing. */
  unchecked(): Recording {
    this.fullForms = [];
    return this.#uncheckedWalk().recording;
  }

  /**
   * A draft that takes each object for itself and each shared one to be where it was, as they are in
   * most saves. Gives nothing if that fails, since the fault may be only in those assumptions.
   */
  tryDraft(): Draft | undefined {
    if (this.results.length > 1) return undefined;
    this.fullForms = this.origins.baseline.shared.atLoad;
    try {
      const draft = this.#draft(true);
      return draft.walk.isWhole ? draft : undefined;
    } catch (error) {
      if (!(error instanceof XmlError)) throw error;
    }
  }

  /** Finds each object's file, and each shared one's place. Gives whether the recording lacks that. */
  learnPlaces(recording: Recording): boolean {
    const { origins } = this;
    if (this.results.length > 1) this.files = new ContainingFiles(recording, origins);
    const found = recording.hasSharedLinks && origins.baseline.shared.find(recording, origins);
    if (found) this.fullForms = found;
    return !!found || this.files !== undefined;
  }

  draft(): Draft {
    this.files?.checkContainedOnce();
    this.#usedIds.clear();
    return this.#whole(() => this.#draft(false));
  }

  /** Refuses a draft's faults, and names the objects that need an ID. Gives the recording with those. */
  name(draft: Draft, newIds: RandomIds): Recording {
    if (hasDangling(draft)) throw this.#danglingError(draft);
    const { ids, walk } = draft;
    for (const { references, contained } of ids) {
      for (let at = 0; at < references.end && contained.end > 0; at += REFERENCE_SIZE) {
        const [target, row] = [references.objectAt(at)!, references.rowAt(at)];
        if (row < 0 || contained.valueAt(row) === target) continue;
        this.origins.foundById.set(target, contained.valueAt(row));
      }
    }
    newIds.serve(ids);
    const recording = ids.some(({ needsFinal }) => needsFinal)
      ? this.#final(draft)
      : walk.recording;
    checkDuplicateOrder(this.origins, this.#usedIds, recording);
    return recording;
  }

  /** A getter may make a new owner for each walk, so that a full form's place never comes. */
  #whole<T extends { walk: Walk }>(run: () => T): T {
    const first = run();
    if (first.walk.isWhole) return first;
    this.fullForms = [];
    return run();
  }

  #uncheckedWalk(): Walk {
    return new Walk(this, (recorder) => new UncheckedIds(recorder, this.origins)).run();
  }

  /** With `mayPostpone` it is quicker, but its error may not be that of the first fault. */
  #draft(mayPostpone: boolean): Draft {
    const ids: DraftIds[] = [];
    const { origins } = this;
    const { options: { newIds, outside }, withoutId } = origins.baseline;
    const walk: Walk = new Walk(this, (recorder, file) => {
      const draft = ids[file] = new DraftIds(recorder, { newIds, outside });
      draft.mayPostpone = mayPostpone;
      draft.scopes.openFrame = () => walk.sessions[file].openFrame();
      if (withoutId.size > 0) draft.goesWithout = (one) => withoutId.has(origins.identityOf(one));
      return new CheckedIds(draft, recorder, origins, file, this.#usedIds);
    });
    walk.run();
    const isAsLoaded = walk.recording.hasObjectsOf(origins.baseline.recording);
    // Those links have been followed once already, in reading.
    const isSound = isAsLoaded && !walk.recording.hasLinkText && !ids.some((one) => one.needsFinal);
    return { walk, ids, dangling: ids.map((draft) => isSound ? [] : draft.dangling()), isAsLoaded };
  }

  #danglingError({ walk, ids, dangling }: Draft): XmlError {
    return new XmlError(dangling.flatMap((issues, file) => {
      const objects = objectsByNode(walk.recording, file);
      const { faultyNodes } = ids[file];
      return issues.map((issue, i) =>
        locatedIssue(issue, this.origins, file, objects[faultyNodes[i]])
      );
    }));
  }

  #final({ ids }: Draft): Recording {
    const { origins } = this;
    ids.forEach((draft, file) => {
      try {
        draft.name(origins.baseline.sources.values[file] as object);
      } catch (error) {
        throw locatedError(error, origins, file);
      }
    });
    const final: Walk = new Walk(this, (recorder, file) => {
      ids[file].scopes.openFrame = () => final.sessions[file].openFrame();
      const inner = new FinalIds(recorder, ids[file]);
      return new CheckedIds(inner, recorder, origins, file, this.#usedIds);
    });
    return final.run().recording;
  }
}
