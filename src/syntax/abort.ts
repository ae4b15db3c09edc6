// Watches an AbortSignal without leaving a listener on it.

/** Calls `stop` with the signal's reason if it is aborted. Gives a function that ends the watch. */
export function onAbort(
  signal: AbortSignal | undefined,
  stop: (reason: unknown) => void,
): () => void {
  const listener = (): void => stop(signal!.reason);
  signal?.addEventListener("abort", listener);
  return () => signal?.removeEventListener("abort", listener);
}

/** The result of the work, or the signal's reason as soon as it is aborted. */
export function unlessAborted<T>(work: () => Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    work().then(resolve, reject).finally(onAbort(signal, reject));
  });
}
