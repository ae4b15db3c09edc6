// The passes over a graph: a draft that finds the IDs in use, and a final one if any are missing.

import { DraftIds } from "../identity/draft_ids.ts";
import { FinalIds } from "../identity/final_ids.ts";
import type { IdAssigner } from "../identity/id_assigner.ts";
import type { PlanSet } from "../plan/plan_set.ts";
import { WriteSession } from "../session/write_session.ts";
import { XmlError } from "../syntax/error.ts";
import type { Emitter, Repertoire } from "../syntax/print/emitter.ts";
import { emitterFor } from "./emitter_for.ts";
import type { SerializeOptions } from "./options.ts";
import { type LazyLists, Walker } from "./walker.ts";

/** About how many bytes are held at a time of text that will be dropped. */
const DRAFT_CHUNK = 32_768;

export function checkReferences(ids: IdAssigner): void {
  const issues = ids.dangling();
  if (issues.length > 0) throw new XmlError(issues);
}

/** The passes over one graph. */
export class Passes {
  /** Is given the finished draft, before its objects are named. */
  beforeNaming: ((draft: DraftIds) => void) | undefined = undefined;
  readonly #root: PlanSet;
  readonly #value: unknown;
  readonly #options: SerializeOptions;
  readonly #encoding: Repertoire | undefined;
  /** What features have worked out about the graph, for all passes. */
  readonly #surveys = new Map<unknown, unknown>();

  constructor(
    root: PlanSet,
    value: unknown,
    options: SerializeOptions,
    encoding?: Repertoire,
  ) {
    this.#root = root;
    this.#value = value;
    this.#options = options;
    this.#encoding = encoding;
  }

  emitter(): Emitter {
    return emitterFor(this.#root, this.#options, this.#encoding);
  }

  /** A session for a pass that has its IDs from this draft. */
  session(emitter: Emitter, ids: IdAssigner, draft: DraftIds): WriteSession {
    const session = new WriteSession(emitter, ids);
    // It is not assigned directly, for the reason in the constructor of `Walker`.
    const openFrame: WriteSession["openFrame"] = () => session.openFrame();
    draft.scopes.openFrame = openFrame;
    session.values.outside = draft.outside;
    session.values.surveyor = {
      results: this.#surveys,
      walk: (open) => this.walk(open(emitterFor(this.#root, this.#options)), false),
    };
    return session;
  }

  /** Walks the whole graph. */
  walk(session: WriteSession, keepsText: boolean): void {
    const walker = new Walker(session, this.lazyLists(session));
    const { output } = session.emitter;
    try {
      walker.begin(this.#root, this.#value, undefined);
      // A draft is looked at now and then, in case it has given up its text.
      while (walker.run(0, output.length + DRAFT_CHUNK) !== true) {
        if (!keepsText || session.ids.discardsOutput) output.clear();
        else this.afterChunk(session);
      }
    } catch (error) {
      throw walker.explain(error);
    }
  }

  /** Writes the draft, and names the objects that need an ID. */
  draft(emitter: Emitter, mayPostpone = true): DraftIds {
    const draft = new DraftIds(emitter, this.#options);
    const session = this.session(emitter, draft, draft);
    draft.mayPostpone = mayPostpone;
    try {
      this.walk(session, true);
      draft.isPartial = session.hasSkippedList;
      checkReferences(draft);
    } catch (error) {
      // What was passed over may hold the document's first fault.
      if (draft.mayHideFault()) this.draft(this.emitter(), false);
      throw error;
    }
    this.beforeNaming?.(draft);
    draft.name(this.#value as object);
    return draft;
  }

  protected lazyLists(_session: WriteSession): LazyLists {
    return "refuse";
  }

  protected afterChunk(_session: WriteSession): void {
    // A whole document stays in the emitter.
  }
}

/** Writes a whole document, and gives the emitter that holds it. */
export function writeDocument(
  root: PlanSet,
  value: unknown,
  options: SerializeOptions,
  encoding?: Repertoire,
  beforeNaming?: (draft: DraftIds) => void,
): Emitter {
  const passes = new Passes(root, value, options, encoding);
  passes.beforeNaming = beforeNaming;
  const first = passes.emitter();
  const draft = passes.draft(first);
  if (!draft.needsFinal) return first;
  first.output.release();
  const second = passes.emitter();
  passes.walk(passes.session(second, new FinalIds(second, draft), draft), true);
  return second;
}
