// One walk over the graphs of all the files, into one recording.

import { Survey } from "../../features/paths/survey.ts";
import type { IdAssigner } from "../../identity/id_assigner.ts";
import type { IdOptions } from "../../identity/options.ts";
import type { PlanSet } from "../../plan/plan_set.ts";
import type { OtherFile, Surveyor, ValueWriter } from "../../session/value_writer.ts";
import { WriteSession } from "../../session/write_session.ts";
import { splitName } from "../../syntax/namespace.ts";
import { DOCUMENT, PathTracker } from "../../syntax/path_tracker.ts";
import { emitterFor } from "../../write/emitter_for.ts";
import { keepWritingShapes } from "../../write/idle_instances.ts";
import { Walker } from "../../write/walker.ts";
import type { Homes } from "./homes.ts";
import type { Lineage } from "./lineage.ts";
import { locatedError } from "./located.ts";
import type { Markers } from "./markers.ts";
import { Recorder } from "./recorder.ts";
import { Recording } from "./recording.ts";
import type { SharedPlaces } from "./shared_places.ts";

/** What all the walks over the same files share. */
export interface WalkContext {
  readonly root: PlanSet;
  readonly lineage: Lineage;
  /** Unset until the walk at load is done. */
  readonly baseline: Recording | undefined;
  readonly markers: Markers;
  readonly shared: SharedPlaces;
  readonly options: IdOptions;
  /** For each file, what features keep between the walks of one save. */
  readonly results: readonly Map<unknown, unknown>[];
}

function run(session: WriteSession, root: PlanSet, value: unknown): void {
  const walker = new Walker(session, "refuse");
  try {
    walker.begin(root, value, undefined);
    walker.run(0, Infinity);
  } catch (error) {
    throw walker.explain(error);
  }
}

/** The same elements without their prefixes, which paths ignore and which an edit may change. */
function byLocalNames(paths: PathTracker): PathTracker {
  const local = new PathTracker();
  for (let node = DOCUMENT + 1; node < paths.length; node++) {
    local.add(splitName(paths.nameOf(node))[1], paths.parentOf(node));
  }
  return local;
}

/** The path of the element in which an object is written. */
function placeOf(surveyor: Surveyor, object: object): string {
  const placed = Survey.of(surveyor).placeOf(object);
  return placed ? (surveyor.results.get(PathTracker) as PathTracker).path(placed.node) : "";
}

/** In a single file, only a link by path can go out of date. It is called during the first of them. */
function notePaths(values: ValueWriter, note: (target: object) => void): void {
  const write = values.write.bind(values);
  let isPath = true;
  values.write = (slot, value, attribute) => {
    const { inner, link } = slot.codec!.parts;
    isPath = (inner?.parts.link ?? link)?.byPath !== undefined;
    return write(slot, value, attribute);
  };
  values.elsewhere = (target) => void (isPath && note(target));
}

export class Walk {
  readonly recording: Recording;
  /** One for each file. */
  readonly sessions: WriteSession[];
  readonly #context: WalkContext;
  readonly #values: readonly unknown[];

  /** Without `homes`, every link is taken to be within its file. */
  constructor(
    context: WalkContext,
    homes: Homes | undefined,
    idsFor: (recorder: Recorder, file: number) => IdAssigner,
  ) {
    keepWritingShapes();
    this.recording = new Recording(context.markers, context.baseline);
    this.#context = context;
    this.#values = context.lineage.sources.values;
    this.sessions = this.#values.map((_, file) => {
      const recorder = new Recorder(this.recording, context.shared);
      recorder.rootNamespaces.push(...context.root.namespaces);
      const session = new WriteSession(recorder, idsFor(recorder, file), recorder);
      recorder.defers = context.shared.deferrer(() => session.openFrame(), false);
      session.values.outside = context.options.outside;
      session.values.surveyor = this.#surveyor(session, recorder, file);
      if (homes !== undefined) {
        session.values.elsewhere = (object, target) => this.#locate(homes, file, object, target);
      }
      return session;
    });
  }

  run(): this {
    const { root, lineage } = this.#context;
    this.sessions.forEach((session, file) => {
      this.recording.roots.push(this.recording.length);
      try {
        run(session, root, this.#values[file]);
      } catch (error) {
        throw locatedError(error, lineage, file, session.openFrame()?.object);
      }
    });
    return this;
  }

  /** For references by path. From the first of them on, each link notes its target's place. */
  #surveyor({ values }: WriteSession, recorder: Recorder, file: number): Surveyor {
    const { root, shared, results } = this.#context;
    // A shared object may stand elsewhere than in the walk before.
    results[file].delete(Survey);
    const surveyor: Surveyor = {
      results: results[file],
      walk: (open) => {
        const emitter = emitterFor(root, {});
        const session: WriteSession = open(
          emitter,
          shared.deferrer(() => session.openFrame(), true),
        );
        run(session, root, this.#values[file]);
        surveyor.results.set(PathTracker, byLocalNames(emitter.paths));
        recorder.onReference = (object) => this.#note(recorder, object, placeOf(surveyor, object));
        if (values.elsewhere === undefined) notePaths(values, recorder.onReference);
      },
    };
    return surveyor;
  }

  #note(recorder: Recorder, target: object, place: string): void {
    const { markers, lineage } = this.#context;
    recorder.note += markers.note(lineage.originalOf(target), place);
  }

  #locate(homes: Homes, from: number, object: object, target: PlanSet): OtherFile | undefined {
    const to = homes.fileOf(object) ?? from;
    const recorder = this.sessions[from].emitter as Recorder;
    const other = this.sessions[to];
    this.#note(recorder, object, `${from}>${to}`);
    const notePlace = (place: string) => this.#note(recorder, object, place);
    if (to === from) return void recorder.onReference?.(object);
    return {
      file: homes.spell(from, to, object, recorder),
      id: () => other.values.refer(target, object, undefined),
      get surveyor(): Surveyor | undefined {
        const { surveyor } = other.values;
        notePlace(placeOf(surveyor!, object));
        return surveyor;
      },
    };
  }
}
