// Reads the iterables of one stream, and lets go of all of them if it stops early.

import type { PlanSet } from "../plan/plan_set.ts";
import { OBJECT, type Slot } from "../plan/slot.ts";
import { iterate, type Iteration } from "../syntax/iteration.ts";
import { isBuiltIn } from "../syntax/realm.ts";
import { isIterable, LazyList } from "./lists.ts";

type List = Iterable<unknown> | AsyncIterable<unknown>;

/** A list that is being read, one item ahead at most. */
class OpenList extends LazyList {
  readonly slot: Slot;
  readonly #iteration: Iteration<unknown>;
  readonly #onEnd: () => void;
  #ahead: IteratorResult<unknown> | undefined;
  #current: unknown;
  #whole: unknown[] | undefined;
  /** Set once the list is cancelled. It takes an item that was on its way by then. */
  #onLateItem: ((item: unknown) => void) | undefined;

  constructor(list: List, slot: Slot, onEnd: () => void) {
    super();
    this.slot = slot;
    this.#iteration = iterate(list);
    this.#onEnd = onEnd;
  }

  /** The items that have left the source, and may not have been written in full. */
  get held(): unknown[] {
    return [...this.#whole ?? [this.#current], this.#ahead?.value];
  }

  override peek(): boolean | Promise<void> {
    if (this.#ahead === undefined) {
      const next = this.#iteration.next();
      if ("then" in next) return Promise.resolve(next).then((result) => this.#receive(result));
      this.#receive(next);
    }
    return !this.#ahead!.done;
  }

  override take(): unknown {
    this.#current = this.#ahead!.value;
    this.#ahead = undefined;
    return this.#current;
  }

  override whole(): unknown[] | Promise<void> {
    const items = this.#whole ??= [];
    let hasMore: boolean | Promise<void>;
    while ((hasMore = this.peek()) === true) items.push(this.take());
    return hasMore || items;
  }

  cancel(reason: unknown, onLateItem: (item: unknown) => void): void {
    if (!this.#ahead?.done && !this.#onLateItem) this.#iteration.cancel(reason);
    this.#onLateItem = onLateItem;
  }

  #receive(result: IteratorResult<unknown>): void {
    this.#ahead = result;
    if (result.done) this.#onEnd();
    else this.#onLateItem?.(result.value);
  }
}

/** Whether it holds something open before it is iterated: a stream, or an iterator. */
function isStarted(list: object): boolean {
  return "getReader" in list || "pipe" in list || "next" in list;
}

export class LazyLists {
  readonly #opened = new WeakMap<object, OpenList>();
  readonly #unfinished = new Set<OpenList>();
  readonly #visited = new WeakSet<object>();

  open(list: List, slot: Slot): LazyList {
    const opened: OpenList = new OpenList(list, slot, () => this.#unfinished.delete(opened));
    this.#opened.set(list, opened);
    this.#unfinished.add(opened);
    return opened;
  }

  /** Cancels the lists that are being read, and those in the graph that the walk has not reached. */
  cancel(root: PlanSet, value: unknown, reason: unknown): void {
    for (const list of this.#unfinished) {
      const search = (item: unknown): void => this.#search(list.slot.planSet, item, reason);
      list.cancel(reason, search);
      list.held.forEach(search);
    }
    this.#search(root, value, reason);
  }

  /** It cannot write the graph to find the lists, since writing may be what has failed. */
  #search(planSet: PlanSet | undefined, top: unknown, reason: unknown): void {
    for (const stack = [{ planSet, value: top }]; stack.length > 0;) {
      const { planSet, value } = stack.pop()!;
      if (typeof value !== "object" || value === null || this.#visited.has(value)) continue;
      this.#visited.add(value);
      const plans = planSet?.family ?? [];
      // Any of the models will do, since none may fit an object that could not be written.
      for (const slot of plans.flatMap(({ slots }) => slots)) {
        if (!slot.isList && slot.kind !== OBJECT) continue;
        for (const item of this.#itemsOf(slot, value, reason)) {
          stack.push({ planSet: slot.planSet, value: item });
        }
      }
    }
  }

  /** What a field holds, as far as that can be seen without reading a list. */
  #itemsOf(slot: Slot, object: object, reason: unknown): Iterable<unknown> {
    try {
      const value = slot.propertyOf(object);
      if (!slot.isList || !isIterable(value)) return [value];
      if (Array.isArray(value) || isBuiltIn(value, Set)) return value;
      const opened = this.#opened.get(value);
      if (opened !== undefined) return opened.held;
      if (isStarted(value) && !this.#visited.has(value)) iterate(value).cancel(reason);
      this.#visited.add(value);
    } catch {
      // A getter that throws, or a stream that another reader holds, leaves nothing to cancel.
    }
    return [];
  }
}
