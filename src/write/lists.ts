export function isIterable(value: unknown): value is Iterable<unknown> | AsyncIterable<unknown> {
  return typeof value === "object" && value !== null &&
    (Symbol.iterator in value || Symbol.asyncIterator in value);
}

/** A list that is an iterable or an async iterable, read once, one item ahead at most. */
export class LazyList {
  readonly #iterator: Iterator<unknown> | AsyncIterator<unknown>;
  readonly #isAsync: boolean;
  #ahead: IteratorResult<unknown> | undefined;

  constructor(list: Iterable<unknown> | AsyncIterable<unknown>) {
    this.#isAsync = Symbol.asyncIterator in list;
    this.#iterator = Symbol.asyncIterator in list
      ? list[Symbol.asyncIterator]()
      : list[Symbol.iterator]();
  }

  /** Whether another item comes, or a promise after which to ask again. */
  peek(): boolean | Promise<void> {
    if (this.#ahead === undefined) {
      const next = this.#iterator.next();
      if (this.#isAsync) return Promise.resolve(next).then((result) => void (this.#ahead = result));
      this.#ahead = next as IteratorResult<unknown>;
    }
    return !this.#ahead.done;
  }

  /** The item that `peek` found. */
  take(): unknown {
    const { value } = this.#ahead!;
    this.#ahead = undefined;
    return value;
  }

  /** Not awaited: a generator that is waiting for data would never answer. */
  close(): void {
    const isOpen = !this.#ahead?.done;
    this.#ahead = { done: true, value: undefined };
    if (isOpen) Promise.resolve().then(() => this.#iterator.return?.()).catch(() => {});
  }
}
