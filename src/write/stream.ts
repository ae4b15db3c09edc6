import type { Choice } from "../model/choice.ts";
import { prepare } from "../model/prepare.ts";
import type { ModelRef } from "../model/types.ts";
import { onAbort } from "../syntax/abort.ts";
import { DraftLedger } from "./draft_ledger.ts";
import { FinalLedger } from "./final_ledger.ts";
import type { SerializeOptions } from "./options.ts";
import { checkReferences, emitterFor } from "./passes.ts";
import { Walker } from "./walker.ts";

/** A `T` whose lists may also be iterables or async iterables. */
export type Streamable<T> =
  | T
  | (T extends readonly (infer Item)[]
    ? Iterable<Streamable<Item>> | AsyncIterable<Streamable<Item>>
    : T extends Date | Uint8Array | ((...args: never[]) => unknown) ? never
    : T extends object ? { [K in keyof T]: Streamable<T[K]> }
    : never);

/** How objects become a stream. */
export interface SerializeStreamOptions extends SerializeOptions {
  /** Stops writing, closes the lists' iterators, and fails the stream with the signal's reason. */
  readonly signal?: AbortSignal;
}

/** About how many characters go in one chunk. */
const CHUNK = 32_768;
/** How long text may wait for more items before it is sent anyway, in milliseconds. */
const LINGER = 10;

/** Walks all but the lazy lists, without keeping the text, so that IDs come out as in `serialize`. */
function survey(root: Choice, value: unknown, options: SerializeOptions): DraftLedger {
  const emitter = emitterFor(root, { ...options, indent: 0 });
  const draft = new DraftLedger(emitter, options.newId);
  if (root.hasIds) {
    const walker = new Walker(emitter, draft, "skip");
    try {
      walker.begin(root, value, undefined);
      while (walker.run(0, CHUNK) !== true) emitter.take();
    } catch (error) {
      throw walker.explain(error);
    }
    // A target may yet come in a lazy list, so only the final pass can tell what dangles.
    draft.dangling();
    draft.nameTheRest();
  }
  emitter.output.release();
  return draft;
}

/**
 * Writes a document as UTF-8, as fast as it is read. Any list may be an iterable or an async
 * iterable, which is read once. On an error the stream fails before the root's end tag.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import * as x from "@graft/xml";
 *
 * const log = x.model("log", { lines: x.elements("line", x.string()) });
 * async function* lines() {
 *   yield "up";
 * }
 * const stream = x.serializeStream(log, { lines: lines() }, { declaration: false });
 * assertEquals(await new Response(stream).text(), "<log><line>up</line></log>");
 * ```
 */
export function serializeStream<T>(
  model: ModelRef<T>,
  value: Streamable<NoInfer<T>>,
  options: SerializeStreamOptions = {},
): ReadableStream<Uint8Array<ArrayBuffer>> {
  const root = prepare(model);
  const { signal } = options;
  const emitter = emitterFor(root, options);
  const encoder = new TextEncoder();
  let ledger: FinalLedger;
  let walker: Walker | undefined;
  let isStopped = false;
  let stopWatching: () => void;
  /** What the walk waits for, if it has sent a chunk in the meantime. */
  let waiting: Promise<void> | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;

  /** Walks until a chunk is due. Gives whether the document is finished. */
  async function fill(walker: Walker): Promise<boolean> {
    let isLate = false;
    let wake: (() => void) | undefined;
    for (;;) {
      const state = waiting ?? walker.run(0, CHUNK);
      if (typeof state === "boolean") return state;
      waiting = state;
      // A slow source must not hold back what is written already.
      if (emitter.output.length > 0) {
        timer ??= setTimeout(() => {
          isLate = true;
          wake?.();
        }, LINGER);
      }
      await new Promise<void>((resolve, reject) => {
        wake = resolve;
        state.then(resolve, reject);
      });
      if (isLate || isStopped) return false;
      waiting = undefined;
    }
  }

  function stopTimer(): void {
    clearTimeout(timer);
    timer = undefined;
  }

  function stop(): void {
    isStopped = true;
    stopTimer();
    stopWatching();
    walker?.abandon();
  }

  return new ReadableStream({
    start(controller) {
      stopWatching = onAbort(signal, (reason) => {
        stop();
        controller.error(reason);
      });
    },
    async pull(controller) {
      try {
        signal?.throwIfAborted();
        if (walker === undefined) {
          ledger = new FinalLedger(emitter, survey(root, value, options));
          walker = new Walker(emitter, ledger, "read");
          walker.begin(root, value, undefined);
        }
        const isFinished = await fill(walker);
        stopTimer();
        if (isStopped) return;
        if (isFinished) checkReferences(ledger);
        emitter.trail.compact(emitter.nodes, emitter.depth);
        controller.enqueue(encoder.encode(emitter.take()));
        if (!isFinished) return;
        stop();
        controller.close();
      } catch (error) {
        stop();
        throw walker ? walker.explain(error) : error;
      }
    },
    cancel: stop,
  }, { highWaterMark: 0 });
}
