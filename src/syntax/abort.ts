/** The result of the work, or the signal's reason as soon as it is aborted. */
export function unlessAborted<T>(work: () => Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    const abort = (): void => reject(signal.reason);
    signal.addEventListener("abort", abort);
    work().then(resolve, reject).finally(() => signal.removeEventListener("abort", abort));
  });
}
