// Lets a call that fails take back what it has remembered beside the objects.

/** The steps that undo the running attempt's changes, in the order of those changes. */
let undoSteps: (() => void)[] | undefined;

export function isAttempting(): boolean {
  return undoSteps !== undefined;
}

/** Notes how to take a change back, should the running attempt fail. */
export function onFailure(undo: () => void): void {
  undoSteps?.push(undo);
}

/** Runs a call. If it throws, all that it noted with `onFailure` is undone. Attempts may nest. */
export function attempt<T>(call: () => T): T {
  const outer = undoSteps;
  const steps = undoSteps ??= [];
  const start = steps.length;
  try {
    return call();
  } catch (error) {
    while (steps.length > start) steps.pop()!();
    throw error;
  } finally {
    undoSteps = outer;
  }
}

/** Runs a call, and undoes all that it noted, whether it fails or not. */
export function tentatively(call: () => void): void {
  attempt(() => {
    const start = undoSteps!.length;
    call();
    while (undoSteps!.length > start) undoSteps!.pop()!();
  });
}
