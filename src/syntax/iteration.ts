// Takes items from a stream or an iterable in a way that can be stopped at any moment.

/** An iteration that has begun. */
export interface Iteration<T> {
  next(): IteratorResult<T> | Promise<IteratorResult<T>>;
  /** Lets go of the source, even if `next` is waiting or was never called. It never throws. */
  cancel(reason: unknown): void;
}

export function ignore(): void {}

/**
 * A Node stream's iterator destroys it only between two chunks. Like that iterator, this first
 * parts a server's request from its socket, so that the server can still send its answer.
 */
function destroyNodeStream(stream: Record<string, unknown>): void {
  if (typeof stream.destroy !== "function" || typeof stream.pipe !== "function") return;
  if (stream.destroyed) return;
  if (typeof stream.method === "string") Reflect.set(stream, "socket", null);
  stream.destroy();
}

/** A web stream is taken by a reader, since its iterator would cancel only after the next chunk. */
export function iterate<T>(
  source: ReadableStream<T> | AsyncIterable<T> | Iterable<T>,
): Iteration<T> {
  if ("getReader" in source) {
    const reader = source.getReader();
    return {
      next: () => reader.read() as Promise<IteratorResult<T>>,
      cancel: (reason) => void reader.cancel(reason).catch(ignore),
    };
  }
  const iterator = Symbol.asyncIterator in source
    ? source[Symbol.asyncIterator]()
    : source[Symbol.iterator]();
  const close = async (): Promise<void> => {
    destroyNodeStream(Object(source));
    await iterator.return?.();
  };
  return {
    next: () => iterator.next(),
    // Not awaited: a generator that is waiting for data would never answer.
    cancel: () => void close().catch(ignore),
  };
}
