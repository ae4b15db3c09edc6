import { describe } from "./display.ts";
import { AS_IT_IS, type Output } from "./output.ts";

/** Deeper levels are indented no further, or a deep document's size would grow by its square. */
const DEEPEST = 100;

/** Breaks lines between tags, except in an element that has text, where that would change it. */
export class Indenter {
  /**
   * Whether text may yet come to an element that has children, as from a hook. Breaks are then
   * logged, so that they can be taken out again.
   */
  isTentative = false;
  /** The depth of the outermost open element in which nothing is added. */
  #verbatimFrom = Infinity;
  /** The start and end of each logged break. */
  #breaks: [number, number][] = [];
  #withdrawn: [number, number][] = [];
  /** How many breaks were logged when each open element began. */
  readonly #logged: number[] = [];
  readonly #lines: string[] = [];
  readonly #unit: string;
  readonly #output: Output;

  constructor(indent: number | string, output: Output) {
    const unit = typeof indent === "number" && indent > 0 ? " ".repeat(indent) : indent;
    if (typeof unit !== "string" || /[^ \t]/.test(unit)) {
      throw new TypeError(`Cannot indent by ${describe(indent)}: give a number, spaces or tabs`);
    }
    this.#unit = unit;
    this.#output = output;
  }

  /** Starts a line at a level, inside the element open at `depth`. */
  breakLine(level: number, depth: number): void {
    if (depth >= this.#verbatimFrom) return;
    const output = this.#output;
    const start = output.length;
    level = Math.min(level, DEEPEST);
    output.escaped(this.#lines[level] ??= `\n${this.#unit.repeat(level)}`, AS_IT_IS);
    if (this.isTentative) this.#breaks.push([start, output.length]);
  }

  enter(depth: number): void {
    this.#logged[depth] = this.#breaks.length;
  }

  leave(depth: number): void {
    if (this.#verbatimFrom === depth) this.#verbatimFrom = Infinity;
  }

  /** Adds nothing more inside the element open at this depth, and withdraws what was added. */
  keepVerbatim(depth: number): void {
    if (depth >= this.#verbatimFrom) return;
    this.#verbatimFrom = depth;
    while (this.#breaks.length > this.#logged[depth]) this.#withdrawn.push(this.#breaks.pop()!);
  }

  /** The text taken from the output, without the withdrawn breaks. */
  settle(text: string): string {
    let result = "";
    let from = 0;
    for (const [start, end] of this.#withdrawn.sort((a, b) => a[0] - b[0])) {
      result += text.slice(from, start);
      from = end;
    }
    this.#breaks = [];
    this.#withdrawn = [];
    return result + text.slice(from);
  }
}
