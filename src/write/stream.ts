import { prepare } from "../plan/prepare.ts";
import type { InputOf } from "../model/input.ts";
import type { ModelRef } from "../model/types.ts";
import { onAbort } from "../syntax/abort.ts";
import type { IdAssigner } from "../identity/id_assigner.ts";
import { type Bytes, encoderFor } from "../syntax/print/encodings.ts";
import type { SerializeBytesOptions } from "./bytes.ts";
import { emitterFor } from "./emitter_for.ts";
import { LazyLists } from "./lazy_lists.ts";
import { checkReferences } from "./passes.ts";
import { beginStream } from "./stream_session.ts";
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
export interface SerializeStreamOptions extends SerializeBytesOptions {
  /** Stops writing, cancels the lists, and fails the stream with the signal's reason. */
  readonly signal?: AbortSignal;
}

/** About how many bytes go in one chunk. */
const CHUNK = 32_768;
/** How long text may wait for more items before it is sent anyway, in milliseconds. */
const LINGER = 10;

/**
 * Writes a document as bytes, as fast as it is read. Any list may be an iterable or an async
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
  value: NoInfer<InputOf<T> | Streamable<T> | Streamable<InputOf<T>>>,
  options: SerializeStreamOptions = {},
): ReadableStream<Uint8Array<ArrayBuffer>> {
  const root = prepare(model);
  const { signal } = options;
  const encoder = encoderFor(options);
  const emitter = emitterFor(root, options, encoder);
  const lists = new LazyLists();
  let ids: IdAssigner;
  let walker: Walker | undefined;
  /** The chunks that are left, the next one last, if the draft was the whole document. */
  let drafted: Bytes[] | undefined;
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

  function begin(): void {
    const begun = beginStream(emitter, root, value, options);
    if (Array.isArray(begun)) return void (drafted = begun.reverse());
    ids = begun.ids;
    walker = new Walker(begun, (list, slot) => lists.open(list, slot));
    walker.begin(root, value, undefined);
  }

  function takeChunk(isLast: boolean): Bytes {
    if (drafted) return drafted.pop()!;
    if (isLast) checkReferences(ids);
    emitter.paths.compact(emitter.nodes, emitter.depth);
    return encoder.take(emitter);
  }

  function stopTimer(): void {
    clearTimeout(timer);
    timer = undefined;
  }

  function stop(): void {
    isStopped = true;
    stopTimer();
    stopWatching();
  }

  function abandon(reason: unknown): void {
    if (isStopped) return;
    stop();
    lists.cancel(root, value, reason);
  }

  return new ReadableStream({
    start(controller) {
      const abort = (reason: unknown): void => {
        abandon(reason);
        controller.error(reason);
      };
      stopWatching = onAbort(signal, abort);
      if (signal?.aborted) abort(signal.reason);
    },
    async pull(controller) {
      try {
        if (!walker && !drafted) begin();
        const isFinished = drafted ? drafted.length === 1 : await fill(walker!);
        stopTimer();
        if (isStopped) return;
        controller.enqueue(takeChunk(isFinished));
        if (!isFinished) return;
        stop();
        controller.close();
      } catch (error) {
        const failure = walker ? walker.explain(error) : error;
        abandon(failure);
        throw failure;
      }
    },
    cancel: abandon,
  }, { highWaterMark: 0 });
}
