import { EXCERPT_REACH, excerptOf } from "../display.ts";

/** Lines are counted once, up to marks this far apart, so that any offset is quick to locate. */
const STEP = 2048;

type Mark = readonly [line: number, column: number];

/** Keeps a document's text, to turn offsets into lines, columns and excerpts. */
export class Locator {
  #chunks: string[] = [];
  #starts: number[] = [];
  #length = 0;
  #marks: Mark[] = [[1, 1]];
  #marksDropped = 0;

  add(text: string): void {
    this.#chunks.push(text);
    this.#starts.push(this.#length);
    this.#length += text.length;
  }

  locate(offset: number): { line: number; column: number; excerpt: string } {
    const step = Math.floor(offset / STEP);
    const [line, column] = this.#advance(this.#mark(step), step * STEP, offset);
    const before = this.#slice(Math.max(0, offset - EXCERPT_REACH), offset);
    const after = this.#slice(offset, offset + EXCERPT_REACH);
    return { line, column, excerpt: excerptOf(before, after) };
  }

  /** Lets go of text. The caller must not ask for an earlier offset afterwards. */
  forget(offset: number): void {
    const step = Math.floor((offset - EXCERPT_REACH) / STEP);
    if (step <= this.#marksDropped) return;
    this.#mark(step);
    this.#marks.splice(0, step - this.#marksDropped);
    this.#marksDropped = step;
    const count = this.#chunkAt(step * STEP);
    this.#chunks.splice(0, count);
    this.#starts.splice(0, count);
  }

  #mark(step: number): Mark {
    const marks = this.#marks;
    for (let last = this.#marksDropped + marks.length - 1; last < step; last++) {
      marks.push(this.#advance(marks[marks.length - 1], last * STEP, (last + 1) * STEP));
    }
    return marks[step - this.#marksDropped];
  }

  #advance([line, column]: Mark, from: number, to: number): Mark {
    // One more character tells whether a carriage return at the end is half of a pair.
    let text = this.#slice(from, to + 1);
    if (text.includes("\r")) text = text.replace(/\r(?!\n)/g, "\n");
    let start = 0;
    for (let at; (at = text.indexOf("\n", start)) >= 0 && at < to - from; start = at + 1) {
      line++;
      column = 1;
    }
    return [line, column + text.slice(start, to - from).replace(/[\udc00-\udfff]/g, "").length];
  }

  #chunkAt(offset: number): number {
    let low = 0;
    for (let high = this.#starts.length - 1; low < high;) {
      const middle = (low + high + 1) >> 1;
      if (this.#starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  #slice(from: number, to: number): string {
    let text = "";
    for (let i = this.#chunkAt(from); this.#starts[i] < to; i++) {
      const start = this.#starts[i];
      text += this.#chunks[i].slice(Math.max(0, from - start), to - start);
    }
    return text;
  }
}
