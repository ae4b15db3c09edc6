// Recursion that does not use the call stack, so that depth is bounded by memory alone.

/** A function that yields each call that it would make, and is given that call's result. */
export type Task<T = unknown> = Generator<Task, T, unknown>;

export function runTask<T>(first: Task<T>): T {
  const waiting: Task[] = [];
  let task: Task | undefined = first;
  let result: unknown;
  while (task !== undefined) {
    const step: IteratorResult<Task, unknown> = task.next(result);
    result = step.done ? step.value : undefined;
    if (!step.done) waiting.push(task);
    task = step.done ? waiting.pop() : step.value;
  }
  return result as T;
}
