export function isIterable(value: unknown): value is Iterable<unknown> | AsyncIterable<unknown> {
  return typeof value === "object" && value !== null &&
    (Symbol.iterator in value || Symbol.asyncIterator in value);
}

/** A list that is an iterable or an async iterable. Only a stream brings the code that reads one. */
export abstract class LazyList {
  /** Whether another item comes, or a promise after which to ask again. */
  abstract peek(): boolean | Promise<void>;
  /** The item that `peek` found. */
  abstract take(): unknown;
  /** All the items at once, or a promise after which to ask again. */
  abstract whole(): unknown[] | Promise<void>;
}
