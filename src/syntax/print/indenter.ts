import { describe } from "../display.ts";
import { Markup, type Output } from "./output.ts";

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
  /** Where each logged break lies in the output. */
  #breaks: { start: number; end: number }[] = [];
  /** How many breaks were logged when each open element began. */
  readonly #logged: number[] = [];
  readonly #lines: Markup[] = [];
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
    output.markup(this.#lines[level] ??= new Markup(`\n${this.#unit.repeat(level)}`));
    if (this.isTentative) this.#breaks.push({ start, end: output.length });
  }

  enter(depth: number): void {
    this.#logged[depth] = this.#breaks.length;
  }

  leave(depth: number): void {
    if (this.#verbatimFrom === depth) this.#verbatimFrom = Infinity;
  }

  /** Adds nothing more inside the element open at this depth, and removes what was added. */
  keepVerbatim(depth: number): void {
    if (depth >= this.#verbatimFrom) return;
    this.#verbatimFrom = depth;
    while (this.#breaks.length > this.#logged[depth]) {
      const { start, end } = this.#breaks.pop()!;
      this.#output.splice(start, end, "");
    }
  }

  /** Must be called when the output is taken. */
  forgetBreaks(): void {
    this.#breaks = [];
  }
}
