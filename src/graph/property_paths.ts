// Places in a graph or in JSON are named by JSON Pointer (RFC 6901), such as `/children/1/name`.

import type { XmlIssueCode } from "../syntax/error.ts";
import { DOCUMENT } from "../syntax/path_tracker.ts";
import { Emitter } from "../syntax/print/emitter.ts";

/** A key or an index, as a step of a pointer. */
export function stepFor(key: string | number): string {
  if (typeof key === "number") return `${key}`;
  return /[~/]/.test(key) ? key.replaceAll("~", "~0").replaceAll("/", "~1") : key;
}

/**
 * An emitter whose place is a property, so that the code that it shares with XML reports faults
 * there. Only hooks write to it. They do so inside an element that is never shown.
 */
export class PropertyEmitter extends Emitter {
  constructor() {
    super({}, false);
    this.start(this.tag("", "graph", undefined, false));
    // This ends the start tag.
    this.comment("");
    this.take();
    this.paths.cutAfter(DOCUMENT);
    this.moveTo(DOCUMENT);
  }

  moveTo(node: number): void {
    this.nodes[this.depth] = node;
  }

  /** Moves to a property or an item of the value at `parent`. */
  enterKey(parent: number, key: string | number): void {
    this.moveTo(this.paths.add(stepFor(key), parent));
  }

  /** The step is an XML name, which means something only inside a hook's element. */
  override fail(code: XmlIssueCode, message: string, step = "", options?: ErrorOptions): never {
    return super.fail(code, message, this.depth > 1 ? step : "", options);
  }
}
