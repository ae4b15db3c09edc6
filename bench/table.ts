// Times jobs, and prints them as rows of ratios.

import type { Job } from "./jobs.ts";
import { type Figures, timeReading, timeWriting } from "./measure.ts";

export const ROUNDS = 11;

export class Table {
  readonly #columns: string[];

  /** Prints the head. `columns` are the contenders other than Graft. */
  constructor(columns: string[]) {
    this.#columns = columns;
    const heads = ["Job", "Graft", ...columns];
    console.log(`| ${heads.join(" | ")} |\n|${" --- |".repeat(heads.length)}`);
  }

  /** Graft's own figure, then everyone's as a multiple of it. */
  row(label: string, unit: string, figures: Figures): void {
    const own = `${
      unit === "bytes" ? figures.Graft : Number(figures.Graft.toPrecision(3))
    } ${unit}`;
    const cells = this.#columns
      .map((name) => name in figures ? (figures[name] / figures.Graft).toFixed(2) : "");
    console.log(`| ${[label, own, ...cells].join(" | ")} |`);
  }

  async time({ label, contenders, repeats, onlyWrites }: Job, rounds = ROUNDS): Promise<void> {
    if (!onlyWrites) {
      this.row(`Read: ${label}`, "ms", await timeReading(contenders, rounds, repeats));
    }
    this.row(`Write: ${label}`, "ms", await timeWriting(contenders, rounds, repeats));
  }
}
