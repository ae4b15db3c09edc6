// One walk over the graphs of all the files, into one recording.

import { Survey } from "../../features/paths/survey.ts";
import type { IdAssigner } from "../../identity/id_assigner.ts";
import type { PlanSet } from "../../plan/plan_set.ts";
import type { OtherFile, Surveyor } from "../../session/value_writer.ts";
import { WriteSession } from "../../session/write_session.ts";
import { emitterFor } from "../../write/emitter_for.ts";
import { keepWritingShapes } from "../../write/idle_instances.ts";
import { Walker } from "../../write/walker.ts";
import type { Origins } from "../match/origins.ts";
import type { ContainingFiles } from "./containing_files.ts";
import { locatedError } from "./located.ts";
import { Recorder } from "./recorder.ts";
import { Recording } from "./recording.ts";
import { deferrer, type FullForms } from "./shared_places.ts";

/** What is known of the graphs when a walk begins. */
export interface WalkContext {
  readonly origins: Origins;
  /** For each file, what features keep between the walks of one save. */
  readonly results: readonly Map<unknown, unknown>[];
  readonly fullForms: FullForms;
  /** Without it, every link is taken to be within its file. */
  readonly files: ContainingFiles | undefined;
}

export class Walk {
  readonly recording: Recording;
  /** One for each file. */
  readonly sessions: WriteSession[];
  readonly #context: WalkContext;

  constructor(context: WalkContext, idsFor: (recorder: Recorder, file: number) => IdAssigner) {
    keepWritingShapes();
    const { origins, files, fullForms } = this.#context = context;
    const { root, markers, recording, options, sources } = origins.baseline;
    this.recording = new Recording(markers, !!options.track, recording);
    this.sessions = sources.values.map((_, file) => {
      const recorder = new Recorder(this.recording);
      recorder.rootNamespaces.push(...root.namespaces);
      const session = new WriteSession(recorder, idsFor(recorder, file), recorder);
      const { values } = session;
      recorder.deferrer = deferrer(fullForms[file], () => session.openFrame());
      recorder.onPath = (object) => this.#notePlace(recorder, file, object);
      values.outside = options.outside;
      values.surveyor = this.#surveyor(file);
      values.links = {
        successorOf: (object) => origins.successorOf(object),
        follow: (object, isByPath) => this.#follow(recorder, file, object, isByPath),
      };
      if (files) values.elsewhere = (object, target) => this.#elsewhere(file, object, target);
      return session;
    });
  }

  run(): this {
    this.sessions.forEach((session, file) => {
      this.recording.roots.push(this.recording.length);
      try {
        this.#walk(session, file);
      } catch (error) {
        throw locatedError(error, this.#context.origins, file, session.openFrame()?.object);
      }
    });
    return this;
  }

  /** Whether each shared object that was put off has been written in full after all. */
  get isWhole(): boolean {
    return this.sessions.every(({ emitter }) => (emitter as Recorder).awaited.size === 0);
  }

  #walk(session: WriteSession, file: number): void {
    const { origins } = this.#context;
    const { root, sources } = origins.baseline;
    session.substitute = origins.substitute;
    const walker = new Walker(session, "refuse");
    try {
      walker.begin(root, sources.values[file], undefined);
      walker.run(0, Infinity);
    } catch (error) {
      throw walker.explain(error);
    }
  }

  /** For references by path. */
  #surveyor(file: number): Surveyor {
    const { origins, results, fullForms } = this.#context;
    // A shared object may stand elsewhere than in the walk before.
    results[file].delete(Survey);
    return {
      results: results[file],
      walk: (open) => {
        const emitter = emitterFor(origins.baseline.root, {});
        const defers = deferrer(fullForms[file], () => session.openFrame());
        const session: WriteSession = open(emitter, defers);
        this.#walk(session, file);
        emitter.output.release();
      },
    };
  }

  #follow(recorder: Recorder, from: number, object: object, isByPath: boolean): object {
    // What is no object is refused further on.
    if (Object(object) !== object) return object;
    const { origins, files } = this.#context;
    const target = origins.successorOf(object);
    const to = files?.fileOf(target) ?? from;
    recorder.link(target);
    if (files) recorder.note += this.recording.markers.note(`${from}>${to}`);
    if (isByPath) this.#notePlace(recorder, to, target);
    return target;
  }

  #notePlace(recorder: Recorder, file: number, object: object): void {
    const survey = Survey.of(this.sessions[file].values.surveyor!);
    const node = survey.placeOf(object)?.node;
    const { markers } = this.recording;
    recorder.note += node === undefined ? markers.note("") : markers.notePlace(survey.tree, node);
  }

  #elsewhere(from: number, object: object, target: PlanSet): OtherFile | undefined {
    const files = this.#context.files!;
    const to = files.fileOf(object) ?? from;
    if (to === from) return undefined;
    const { values } = this.sessions[to];
    return {
      file: files.spell(from, to, object, this.sessions[from].emitter),
      id: () => values.refer(target, object, undefined),
      surveyor: values.surveyor,
    };
  }
}
