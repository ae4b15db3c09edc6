import { RandomIds } from "../identity/random_ids.ts";
import { attempt, onFailure, tentatively } from "../model/attempt.ts";
import { ORIGIN_KEY } from "../model/origin.ts";
import type { PlanSet } from "../plan/plan_set.ts";
import { XmlError } from "../syntax/error.ts";
import { isChosen } from "../syntax/options.ts";
import { applyChanges } from "./apply/apply.ts";
import { Baseline } from "./baseline.ts";
import { checkMentions } from "./check/mentions.ts";
import { checkFilledReferences, checkOpenChoices, checkRepeatedIds } from "./check/tracked.ts";
import { guessCopies } from "./guess/copies.ts";
import { guessFarTargets } from "./guess/far_targets.ts";
import { guessValues } from "./guess/values.ts";
import { keepEditingShapes } from "./idle_instances.ts";
import { loadedIds } from "./loaded_ids.ts";
import { Matching, Successors } from "./match/matching.ts";
import { Origins } from "./match/origins.ts";
import { type Replacement, Replacements } from "./match/replacements.ts";
import { supersededShared } from "./match/shared_versions.ts";
import { matchMovedLinks } from "./match/values.ts";
import type { LoadOptions } from "./options.ts";
import type { Identity, NamedInput } from "./read/sources.ts";
import { hasDangling, Passes } from "./record/passes.ts";
import type { Recording } from "./record/recording.ts";

/** How many objects with IDs, beside the roots, let `relink` and `toJson` know a loaded graph. */
const SAMPLE_SIZE = 16;

/** The files of one `load` or `loadAll`. A file is known by its place among them. */
export class Editor {
  readonly baseline: Baseline;
  /** What the last save found, or before any, nothing. */
  last: Origins;
  /** The calls of `replace` so far. */
  readonly replacements: Replacement[] = [];
  /** Without `track`, what each object that a save has met was taken for. */
  readonly #judged = new WeakMap<object, Identity>();
  readonly #newIds: RandomIds;

  constructor(root: PlanSet, inputs: readonly NamedInput[], options: LoadOptions) {
    keepEditingShapes();
    isChosen("newIds", options.newIds, "all", "referenced");
    const owner = options.track && root.contained.find(({ fields }) => fields.has(ORIGIN_KEY));
    if (owner) throw new TypeError(`Cannot use track: ${owner.name} has a field "${ORIGIN_KEY}"`);
    const baseline = this.baseline = new Baseline(root, inputs, options);
    try {
      baseline.record();
    } catch (cause) {
      if (!(cause instanceof XmlError)) throw cause;
      // Without a baseline, a save could not tell what was edited.
      const [issue] = cause.issues;
      const message =
        `Cannot load the file for editing, since what was read cannot be written. ${issue.message}`;
      throw new XmlError([{ ...issue, code: "not-editable", message }], { cause });
    }
    this.last = new Origins(baseline);
    this.#newIds = new RandomIds(loadedIds(baseline, () => this.latest));
    this.#attachIds();
  }

  /** The recording of the last load or save. */
  get latest(): Recording {
    return this.last.now ?? this.baseline.recording;
  }

  /** The texts of these files, without byte-order marks. If it throws, nothing has changed. */
  save(files: readonly number[]): string[] {
    return attempt(() => {
      const matching = this.#match();
      const { origins, now } = matching;
      if (origins.isTracked) this.#checkTracked(matching);
      else if (origins.copies) checkRepeatedIds(matching, new Successors(matching));
      const texts = applyChanges(matching, files);
      this.#commit(origins, now);
      return texts;
    });
  }

  /** Lets a copy stand for the element that its original stands for. */
  noteCopy(copy: object, original: object): void {
    const { last } = this;
    if (last.entryOf(original) === undefined || last.identityOf(copy) !== copy) return;
    (last.copies ??= new WeakMap()).set(copy, last.identityOf(original));
  }

  /** Refuses graphs in which a shared object would be written over unknown content. It leaves no trace. */
  checkSharedPlaces(): void {
    tentatively(() => {
      let matching;
      try {
        matching = this.#match();
      } catch (error) {
        // Any other fault is for the save to report.
        if (error instanceof XmlError) return;
        throw error;
      }
      checkFilledReferences(matching, new Successors(matching));
    });
  }

  #match(): Matching {
    const origins = new Origins(this.baseline, this.#judged);
    origins.copies = this.last.copies;
    const now = this.#record(origins);
    if (this.replacements.length > 0) {
      origins.replacements = new Replacements(this.replacements, origins);
    }
    const guesser = origins.isTracked ? undefined : { values: guessValues };
    const matching = new Matching(now, origins, guesser);
    matchMovedLinks(matching);
    return matching;
  }

  /** Records the graphs, finds what each object stands for, and names those that need an ID. */
  #record(origins: Origins): Recording {
    const passes = new Passes(origins);
    let draft = passes.tryDraft();
    let survey = draft?.walk.recording ?? passes.unchecked();
    if (draft?.isAsLoaded && !hasDangling(draft)) {
      return passes.name(draft, this.#newIds);
    }
    const surveyAgain = (): Recording => ([draft, survey] = [undefined, passes.unchecked()])[1];
    if (origins.isTracked && survey.hasShared) {
      origins.superseded = supersededShared(survey, origins);
      if (origins.superseded.size > 0) surveyAgain();
    }
    origins.identify(survey);
    if (!origins.isTracked) {
      guessCopies(origins, this.last, this.#judged, surveyAgain);
      if (survey.roots.length > 1) guessFarTargets(origins, this.last);
    }
    const isStale = [origins.inherit(this.last), passes.learnPlaces(survey)].includes(true);
    return passes.name(
      !draft || isStale || hasDangling(draft) ? passes.draft() : draft,
      this.#newIds,
    );
  }

  #checkTracked(matching: Matching): void {
    checkOpenChoices(matching);
    const { now, then } = matching;
    const hasSameObjects = now.hasObjectsOf(then);
    if (hasSameObjects && !then.hasShared) return;
    const successors = new Successors(matching);
    if (then.hasShared) checkFilledReferences(matching, successors);
    if (hasSameObjects) return;
    checkRepeatedIds(matching, successors);
    if (this.baseline.options.outside !== "keep") checkMentions(matching, successors);
  }

  /** A failure further on, such as in another file of `saveAll`, takes this back too. */
  #commit(origins: Origins, now: Recording): void {
    const { last } = this;
    const judged = this.#judged;
    const found = origins.isTracked ? [] : [...origins.found];
    const before = found.map(([object]) => judged.get(object));
    for (const [object, identity] of found) judged.set(object, identity);
    origins.now = now;
    this.last = origins;
    this.#attachIds();
    onFailure(() => {
      this.last = last;
      found.forEach(([object], i) =>
        before[i] ? judged.set(object, before[i]) : judged.delete(object)
      );
    });
  }

  /** An immutable update replaces a root, but leaves most of the other objects. */
  #attachIds(): void {
    const { latest } = this;
    for (const root of latest.roots) this.#newIds.attach(latest.object(root)!);
    for (let i = 0, entry = 0; i < SAMPLE_SIZE; i++) {
      entry = Math.max(entry + 1, Math.floor(i * latest.length / SAMPLE_SIZE));
      const end = Math.min(latest.length, entry + 1000);
      while (entry < end && !(latest.object(entry) && latest.plan(entry).hasIds)) entry++;
      if (entry < end) this.#newIds.attach(latest.object(entry)!);
    }
  }
}
