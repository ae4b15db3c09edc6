import { DraftIds } from "../identity/draft_ids.ts";
import { FinalIds } from "../identity/final_ids.ts";
import type { IdOptions } from "../identity/options.ts";
import type { PlanSet } from "../plan/plan_set.ts";
import { XmlError, type XmlIssue } from "../syntax/error.ts";
import { Matching } from "./match/matching.ts";
import { Homes } from "./record/homes.ts";
import { checkDuplicateOrder, CheckedIds, FoundIds, type SaveState } from "./record/ids.ts";
import { keepId, Lineage } from "./record/lineage.ts";
import { locatedError, locatedIssue, objectsByNode } from "./record/located.ts";
import { Markers } from "./record/markers.ts";
import { RandomIds } from "./record/random_ids.ts";
import type { Recording } from "./record/recording.ts";
import { SharedPlaces } from "./record/shared_places.ts";
import { Walk, type WalkContext } from "./record/walk.ts";
import type { Sources } from "./read/read_sources.ts";

/** A chain of copies that each show the next could otherwise make a save take quadratic time. */
const MOST_ROUNDS = 4;

/** A walk that has checked the IDs and references. */
interface Draft {
  readonly walk: Walk;
  readonly homes: Homes | undefined;
  /** These have one item for each file. */
  readonly ids: DraftIds[];
  readonly dangling: XmlIssue[][];
}

function hasDangling({ dangling }: Draft): boolean {
  return dangling.some((issues) => issues.length > 0);
}

/** The graphs of some files as they were loaded, and what they have become since. */
export class History implements WalkContext {
  readonly root: PlanSet;
  readonly lineage: Lineage;
  readonly markers: Markers;
  readonly shared: SharedPlaces;
  readonly options: IdOptions;
  results: readonly Map<unknown, unknown>[];
  /** The recording that was made at load. */
  readonly baseline: Recording;
  /** That of the last load or save. */
  latest: Recording;
  readonly #sources: Sources;
  readonly #randomIds: RandomIds;

  constructor(root: PlanSet, sources: Sources, options: IdOptions, markers = new Markers()) {
    this.root = root;
    this.lineage = new Lineage(sources);
    this.markers = markers;
    this.shared = new SharedPlaces(sources.files);
    this.options = options;
    this.results = sources.files.map(() => new Map());
    this.#sources = sources;
    this.#randomIds = new RandomIds(sources.brokenLinks);
    const homes = this.#hasSeveralFiles ? new Homes(this.#sketch(), this.lineage) : undefined;
    this.latest = this.baseline = this.#sketch(homes, this.lineage);
  }

  get #hasSeveralFiles(): boolean {
    return this.#sources.files.length > 1;
  }

  /** Records the graphs as they are now, with all their IDs, and matches that with the baseline. */
  compare(): Matching {
    const { lineage, baseline } = this;
    for (let round = 1;; round++) {
      const { copyCount } = lineage;
      const matching = this.#compareOnce();
      // Each copy that is known may show which another is. The next save would build on them all,
      // and must give the same text.
      const next = lineage.copyCount > copyCount && lineage.knowsAll(matching)
        ? new Matching(matching.now, baseline, lineage.originals)
        : matching;
      if (lineage.knowsAll(next) || round === MOST_ROUNDS) return matching;
      lineage.adopt(next);
    }
  }

  #compareOnce(): Matching {
    const { lineage, shared, baseline, latest } = this;
    lineage.beginSave();
    this.results = this.results.map(() => new Map());
    shared.restart((object) => lineage.originalOf(object));
    const state: SaveState = {
      lineage,
      referred: new Set(),
      usedIds: new Set(),
      unnamed: new Map(),
    };
    // Most saves need one walk. These others cannot be checked before it is known what is a copy.
    const needsSketch = this.#hasSeveralFiles || shared.isInUse || lineage.duplicateIds.size > 0;
    let draft = needsSketch ? undefined : this.#draft(state, undefined);
    let recording = draft?.walk.recording ?? this.#sketch();
    let matching = new Matching(recording, baseline, lineage.originals);
    const isIncomplete = !draft || hasDangling(draft) || draft.ids[0].needsFinal;
    // A copy of an object that was new in the last save stands for that one.
    if (latest !== baseline && (isIncomplete || matching.copies.size > 0)) {
      const sinceLatest = new Matching(recording, latest, new WeakMap());
      if (lineage.adopt(sinceLatest)) [draft, recording] = [undefined, this.#sketch()];
      if (sinceLatest.copies.size > 0) {
        matching = new Matching(recording, baseline, lineage.originals);
      }
    }
    const hasInherited = lineage.adopt(matching);
    const hasSuccessors = (isIncomplete || lineage.hasRenamedHeir) &&
      lineage.findSuccessors(recording);
    const hasWrongNotes = this.markers.hasNotes && matching.copies.size > 0;
    if (!draft || hasInherited || hasSuccessors || hasWrongNotes) {
      const homes = this.#hasSeveralFiles ? new Homes(recording, lineage) : undefined;
      homes?.checkContainedOnce();
      shared.restart((object) => lineage.originalOf(object));
      draft = this.#draft(state, homes);
    }
    if (hasDangling(draft)) throw this.#danglingError(draft);
    const final = this.#final(draft, state);
    checkDuplicateOrder(state, final, baseline);
    if (final !== matching.now) matching = new Matching(final, baseline, lineage.originals);
    if (!matching.hasSplitCopy) return matching;
    // The next save will know each copy's one original, and must give the same text.
    lineage.adopt(matching);
    return new Matching(final, baseline, lineage.originals);
  }

  /** Records the graphs with the IDs that they have, and checks nothing. */
  #sketch(homes?: Homes, lineage?: Lineage): Recording {
    for (;;) {
      const walk = new Walk(this, homes, (recorder) => new FoundIds(recorder, lineage)).run();
      if (this.shared.settle()) return walk.recording;
    }
  }

  #draft(state: SaveState, homes: Homes | undefined): Draft {
    const ids: DraftIds[] = [];
    const { outside } = this.options;
    const newId = (object: object): string | number => {
      keepId(object);
      const recordings = [this.baseline, this.latest, walk.recording];
      return this.options.newId?.(object) ??
        this.#randomIds.make(state.unnamed.get(object) ?? this.root.members[0], recordings);
    };
    const walk: Walk = new Walk(this, homes, (recorder, file) => {
      const draft = ids[file] = new DraftIds(recorder, { newId, outside });
      draft.scopes.openFrame = () => walk.sessions[file].openFrame();
      return new CheckedIds(draft, recorder, state);
    });
    const referred = state.referred.size;
    walk.run();
    if (!this.shared.settle() || state.referred.size > referred) return this.#draft(state, homes);
    return { walk, homes, ids, dangling: ids.map((draft) => draft.dangling()) };
  }

  #danglingError({ walk, ids, dangling }: Draft): XmlError {
    return new XmlError(dangling.flatMap((issues, file) => {
      const objects = objectsByNode(walk.recording, file);
      const { faultyNodes } = ids[file];
      return issues.map((issue, i) =>
        locatedIssue(issue, this.lineage, file, objects[faultyNodes[i]])
      );
    }));
  }

  /** Names the objects that need an ID. Gives the draft's own recording if there are none. */
  #final({ walk, homes, ids }: Draft, state: SaveState): Recording {
    if (!ids.some(({ needsFinal }) => needsFinal)) return walk.recording;
    const { values, brokenLinks } = this.#sources;
    ids.forEach((draft, file) => {
      if (this.options.newId) {
        for (const id of brokenLinks) draft.reserve(id);
        this.baseline.forEachObject((_, element) => draft.reserve(this.baseline.id(element) ?? ""));
      }
      try {
        draft.newIds.nameAll(values[file] as object, walk.sessions[file].emitter);
      } catch (error) {
        throw locatedError(error, this.lineage, file);
      }
    });
    const final: Walk = new Walk(this, homes, (recorder, file) => {
      ids[file].scopes.openFrame = () => final.sessions[file].openFrame();
      return new CheckedIds(new FinalIds(recorder, ids[file]), recorder, state);
    });
    return final.run().recording;
  }
}
