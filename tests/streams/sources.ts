import { utf8 } from "../syntax/inputs.ts";

/** Lets everything that does not wait for a timer or for input run. */
export function settled(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve));
}

/** A stream that notes what is done to it. After its chunks it calls `then`, or waits for ever. */
export function watched(
  chunks: Iterable<string | Uint8Array>,
  then?: (controller: ReadableStreamDefaultController<Uint8Array>) => void,
) {
  const iterator = chunks[Symbol.iterator]();
  const log = { pulls: 0, cancels: [] as unknown[] };
  const stream = new ReadableStream<Uint8Array>({
    pull(controller) {
      log.pulls++;
      const { done, value } = iterator.next();
      if (done) then?.(controller);
      else controller.enqueue(typeof value === "string" ? utf8(value) : value);
    },
    cancel: (reason) => void log.cancels.push(reason),
  }, { highWaterMark: 0 });
  return { stream, log };
}

export function* endless(first: string, repeated: string): Generator<string> {
  for (yield first;;) yield repeated;
}
