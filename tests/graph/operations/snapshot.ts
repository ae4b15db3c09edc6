// Shows that objects have not changed.

import { show } from "../../law/graphs/graph.ts";
import { Finding } from "../../law/search.ts";

function partsOf(object: object): unknown[] {
  if (object instanceof Map || object instanceof Set) return [...object.entries()].flat();
  return object instanceof Date ? [+object] : Object.entries(object).flat();
}

/** All the objects, lists and values that a root reaches, each with what it holds now. */
export class Snapshot {
  readonly parts = new Map<object, unknown[]>();

  constructor(root: object) {
    this.parts.set(root, partsOf(root));
    for (const parts of this.parts.values()) {
      for (const part of parts) {
        if (typeof part === "object" && part && !this.parts.has(part)) {
          this.parts.set(part, partsOf(part));
        }
      }
    }
  }

  /** `mayChange` tells the properties that are judged elsewhere. */
  assertUnchanged(after: string, mayChange = (_object: object, _key: unknown) => false): void {
    for (const [object, before] of this.parts) {
      const [was, is] = [before, partsOf(object)].map((parts) =>
        parts.filter((_, i) => !mayChange(object, parts[i - i % 2]))
      );
      if (was.length === is.length && was.every((part, i) => Object.is(part, is[i]))) continue;
      throw new Finding(`an object has changed after ${after}`, `${show(was)}\n${show(is)}`);
    }
  }
}
