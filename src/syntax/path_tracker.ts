import { PagedArray } from "./paged_array.ts";

/** The node that stands for the document itself. */
export const DOCUMENT = 0;

/**
 * A log of the elements passed, from which the path of any of them can be worked out later. An
 * element is known by its number in the log, its node. Siblings are counted only on demand.
 */
export class PathTracker {
  /** Each node's name, followed by its parent. */
  readonly #steps = new PagedArray<string | number>();
  /** Each node's place among the siblings of its name, as far as they have been counted. */
  #places: number[] = [1];
  /** The last node counted and its ancestors, each with the tally of its children. */
  #tallies: { node: number; counts?: Map<string, number> }[] = [{ node: DOCUMENT }];
  #paths: Map<number, string> | undefined;

  constructor() {
    this.add("", DOCUMENT);
  }

  /** The number of nodes, the document's included. */
  get length(): number {
    return this.#steps.length >> 1;
  }

  add(name: string, parent: number): number {
    return this.#steps.pushPair(name, parent) >> 1;
  }

  path(node: number, attribute?: string): string {
    this.#count(node);
    const paths = this.#paths ??= new Map([[DOCUMENT, ""]]);
    const chain: number[] = [];
    for (; !paths.has(node); node = this.parentOf(node)) chain.push(node);
    let path = paths.get(node)!;
    for (const step of chain.reverse()) {
      const place = this.#places[step];
      paths.set(step, path += `/${this.nameOf(step)}${place > 1 ? `[${place}]` : ""}`);
    }
    return attribute === undefined ? path || "/" : `${path}/@${attribute}`;
  }

  /** Drops every later node. They must not have been counted, unless they lie inside this one. */
  cutAfter(node: number): void {
    this.#steps.cut(2 * (node + 1));
    if (this.#places.length <= node + 1) return;
    this.#places.length = node + 1;
    while (this.#tallies.at(-1)!.node > node) this.#tallies.pop();
    this.#paths = undefined;
  }

  /**
   * Keeps a stream's log short: once it is long, drops all but the elements open at `depth`, and
   * gives those their new numbers in `open`.
   */
  compact(open: number[], depth: number): void {
    const { length } = this;
    if (length < 1024 + 2 * depth) return;
    this.#count(length - 1);
    const kept = this.#tallies = this.#tallies.slice(0, depth + 1);
    const names = kept.map(({ node }) => this.nameOf(node));
    this.#places = kept.map(({ node }) => this.#places[node]);
    this.#steps.clear();
    kept.forEach((tally, level) => open[level] = tally.node = this.add(names[level], level - 1));
    this.#paths = undefined;
  }

  nameOf(node: number): string {
    return this.#steps.get(2 * node) as string;
  }

  parentOf(node: number): number {
    return this.#steps.get(2 * node + 1) as number;
  }

  #count(last: number): void {
    const tallies = this.#tallies;
    for (let node = this.#places.length; node <= last; node++) {
      while (tallies[tallies.length - 1].node !== this.parentOf(node)) tallies.pop();
      const counts = tallies[tallies.length - 1].counts ??= new Map();
      const place = (counts.get(this.nameOf(node)) ?? 0) + 1;
      // The bound keeps an endless stream of distinct names from filling memory.
      if (place > 1 || counts.size < 10_000) counts.set(this.nameOf(node), place);
      this.#places.push(place);
      tallies.push({ node });
    }
  }
}
