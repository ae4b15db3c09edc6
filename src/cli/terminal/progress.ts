import { host } from "../host.ts";
import { isTerminal, shorten } from "./text.ts";

/** Work that ends sooner than this many milliseconds shows no bar. */
const DELAY = 400;
const INTERVAL = 100;
const CELLS = 24;

/** A bar on standard error, for long work on a terminal. It needs no timer, so loops can use it. */
export class Progress {
  readonly #label: string;
  #due = isTerminal("stderr") ? performance.now() + DELAY : Infinity;
  #isShown = false;

  constructor(label: string) {
    this.#label = shorten(label, 36);
  }

  /** Shows `done` as a share of `total`, or as bytes if the total is not known. */
  update(done: number, total: number | undefined): void {
    if (this.#due === Infinity || performance.now() < this.#due) return;
    this.#due = performance.now() + INTERVAL;
    this.#isShown = true;
    let state = `${(done / 1e6).toFixed(1)} MB`;
    if (total) {
      const share = Math.min(1, done / total);
      const bar = "█".repeat(Math.round(share * CELLS)).padEnd(CELLS, "░");
      state = `${bar} ${Math.floor(share * 100)}%`;
    }
    const line = `${this.#label} ${state}`.slice(0, (host().stderr.columns || 80) - 1);
    host().stderr.write(`\r${line}\x1b[K`);
  }

  /** Wipes the bar, and leaves the line free for other text. */
  end(): void {
    if (this.#isShown) host().stderr.write("\r\x1b[K");
    this.#isShown = false;
    this.#due = Infinity;
  }
}
