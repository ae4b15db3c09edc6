// Places in a graph or in JSON are named by JSON Pointer (RFC 6901), such as `/children/1/name`.

import { XmlError, type XmlIssue, type XmlIssueCode } from "../syntax/error.ts";
import type { Locator } from "../syntax/locator.ts";

/** A key or an index, as a step of a pointer. */
export function stepFor(key: string | number): string {
  if (typeof key === "number") return `${key}`;
  return /[~/]/.test(key) ? key.replaceAll("~", "~0").replaceAll("/", "~1") : key;
}

/** A place in a graph. Its pointer is worked out only on demand. */
export interface Place {
  /** The place that it lies in. The root has none. */
  readonly outer: Place | undefined;
  /** What its pointer adds to that one's. */
  readonly step: string;
  pointer?: string | undefined;
}

class InnerPlace implements Place {
  readonly outer: Place;
  pointer: string | undefined = undefined;
  readonly #key: string | number;

  constructor(outer: Place, key: string | number) {
    this.outer = outer;
    this.#key = key;
  }

  get step(): string {
    return `/${stepFor(this.#key)}`;
  }
}

/** The place of a property or an item of the value at `outer`. */
export function placeIn(outer: Place, key: string | number): Place {
  return new InnerPlace(outer, key);
}

/** The root's is empty. */
export function pointerTo(place: Place): string {
  const chain: Place[] = [];
  let at: Place | undefined = place;
  for (; at !== undefined && at.pointer === undefined; at = at.outer) chain.push(at);
  let pointer = at?.pointer ?? "";
  for (const inner of chain.reverse()) inner.pointer = pointer += inner.step;
  return pointer;
}

/** The same for an issue, which calls the root `/`. */
export function pathOf(place: Place): string {
  return pointerTo(place) || "/";
}

let places: WeakMap<XmlIssue, Place> | undefined;

export function issueAt(place: Place, code: XmlIssueCode, message: string): XmlIssue {
  const issue = { code, message, path: pathOf(place) };
  (places ??= new WeakMap()).set(issue, place);
  return issue;
}

/** Lets a loaded file give an issue its line. */
export function placeOfIssue(issue: XmlIssue): Place | undefined {
  return places?.get(issue);
}

export function errorAt(
  place: Place,
  code: XmlIssueCode,
  message: string,
  options?: ErrorOptions,
): XmlError {
  return new XmlError([issueAt(place, code, message)], options);
}

/** Gives the faults of the code that is shared with XML the place of a property. */
export class PropertyLocator implements Locator {
  at: Place = { outer: undefined, step: "" };
  /** What it threw last. */
  lastError: XmlError | undefined = undefined;
  readonly paths: Locator["paths"] = { path: (node) => pathOf(this.placeOf(node)) };
  readonly #numbered: Place[] = [];

  get node(): number {
    return this.#numbered.push(this.at) - 1;
  }

  placeOf(node: number): Place {
    return this.#numbered[node];
  }

  fail(code: XmlIssueCode, message: string, _step?: string, options?: ErrorOptions): never {
    throw this.lastError = errorAt(this.at, code, message, options);
  }
}
