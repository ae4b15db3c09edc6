// What a stream does before its first byte: a draft of all but its lazy lists.

import { DraftIds } from "../identity/draft_ids.ts";
import { StreamIds } from "../identity/stream_ids.ts";
import type { PlanSet } from "../plan/plan_set.ts";
import type { WriteSession } from "../session/write_session.ts";
import type { Emitter } from "../syntax/print/emitter.ts";
import { type Bytes, type Encoder, encoderFor } from "../syntax/print/encodings.ts";
import type { SerializeBytesOptions } from "./bytes.ts";
import { Passes } from "./passes.ts";
import type { LazyLists } from "./walker.ts";

/** How many bytes of a draft are kept. They take about as much memory as its table of IDs. */
const MOST_KEPT = 16 << 20;

/** Leaves lazy lists to the final pass. Without any, the draft may be the document itself. */
class StreamPasses extends Passes {
  readonly chunks: Bytes[] = [];
  readonly #encoder: Encoder;
  #size = 0;

  constructor(root: PlanSet, value: unknown, options: SerializeBytesOptions) {
    const encoder = encoderFor(options);
    super(root, value, options, encoder);
    this.#encoder = encoder;
  }

  keep(emitter: Emitter): void {
    const chunk = this.#encoder.take(emitter);
    this.chunks.push(chunk);
    this.#size += chunk.length;
  }

  protected override lazyLists(session: WriteSession): LazyLists {
    return () => {
      session.hasSkippedList = true;
      if (session.ids instanceof DraftIds) session.ids.giveUpText();
      return [];
    };
  }

  protected override afterChunk({ emitter, ids }: WriteSession): void {
    if (this.#size < MOST_KEPT) return this.keep(emitter);
    (ids as DraftIds).giveUpText();
    emitter.output.clear();
  }
}

/**
 * Gives the whole document's chunks, if the draft's text will do. Otherwise it gives the session for
 * the final pass, in which IDs come out as in `serialize`.
 */
export function beginStream(
  final: Emitter,
  root: PlanSet,
  value: unknown,
  options: SerializeBytesOptions,
): Bytes[] | WriteSession {
  const passes = new StreamPasses(root, value, options);
  const emitter = passes.emitter();
  const draft = root.hasIds ? passes.draft(emitter) : new DraftIds(emitter, options);
  const isWhole = root.hasIds && !draft.needsFinal;
  if (isWhole) passes.keep(emitter);
  else passes.chunks.length = 0;
  emitter.output.release();
  if (isWhole) return passes.chunks;
  return passes.session(final, new StreamIds(final, draft, value as object), draft);
}
