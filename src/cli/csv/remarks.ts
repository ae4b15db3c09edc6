// Points out rows that look like units or totals. They are still converted, since they may be data.

import { shorten } from "../terminal/text.ts";
import type { Row } from "./rows.ts";

const TOTAL =
  /^((grand|sub)[ -]?)?(totals?|sum|summe|gesamt(summe)?|totale|totaal|somme|suma|razem|celkem|итого|всего|合計|合计|总计|總計|합계)\s*:?$/i;
const MOST_REMARKS = 5;

/** A cell's number, with either decimal mark, and without any currency sign or grouping. */
function numberIn(cell: string | undefined): number | undefined {
  const text = cell?.replace(/[\s\p{Sc}%']/gu, "") ?? "";
  if (!/^[+-]?\d[\d.,]*$/.test(text)) return undefined;
  const value = Number(text.replace(/[.,](?=\d{3}(\D|$))/g, "").replace(",", "."));
  return Number.isNaN(value) ? undefined : value;
}

/** Whether the first row has short words in every filled column that has only numbers below it. */
function isUnits([row, ...below]: readonly Row[]): boolean {
  const numeric = row?.cells.flatMap((cell, i) => {
    const others = below.map(({ cells }) => cells[i]?.trim() ?? "").filter(Boolean);
    const isNumeric = others.length > 1 && others.every((other) => numberIn(other) !== undefined);
    return isNumeric && cell.trim() !== "" ? [cell.trim()] : [];
  }) ?? [];
  const isUnit = (cell: string): boolean =>
    cell.length <= 16 && numberIn(cell) === undefined &&
    !/^(n\/?a|null|nan|none|\?|-+)$/i.test(cell);
  return numeric.some(isUnit) && numeric.every((cell) => numberIn(cell) === undefined);
}

export class RowRemarks {
  readonly #units: Row | undefined;
  readonly #onRemark: (message: string) => void;
  /** Each column's sum, and how many numbers made it, over the rows before the latest. */
  readonly #sums: [sum: number, count: number][] = [];
  #latest: Row | undefined;
  #said = 0;

  /** `first` has the first rows below the header. */
  constructor(first: readonly Row[], onRemark: (message: string) => void) {
    this.#units = isUnits(first) ? first[0] : undefined;
    this.#onRemark = onRemark;
  }

  see(row: Row): void {
    for (const [i, cell] of this.#latest?.cells.entries() ?? []) {
      const value = numberIn(cell);
      const [sum, count] = this.#sums[i] ?? [0, 0];
      if (value !== undefined) this.#sums[i] = [sum + value, count + 1];
    }
    const lead = row.cells.find((cell) => cell.trim() !== "")!.trim();
    const isTotal = this.#latest !== undefined && lead.length < 20 && TOTAL.test(lead);
    if (row === this.#units) this.#say(row, "units");
    else if (isTotal) this.#say(row, "totals");
    this.#latest = isTotal ? { ...row, cells: [] } : row;
  }

  /** In any language, a last row whose numbers are all their columns' sums is one of totals. */
  end(): void {
    const numbers = (this.#latest?.cells ?? []).flatMap((cell, i) => {
      const value = numberIn(cell);
      return value === undefined ? [] : [{ value, above: this.#sums[i] ?? [0, 0] }];
    });
    const areSums = numbers.every(({ value, above: [sum, count] }) =>
      count > 1 && value !== 0 && Math.abs(value - sum) < 0.005
    );
    // 1, 2, 3 add up by chance, so a few small numbers need a gap in the row as well.
    const isSure = numbers.length > 1 || numbers.some(({ value }) => Math.abs(value) > 20) ||
      this.#latest?.cells[0]?.trim() === "";
    if (numbers.length > 0 && areSums && isSure) this.#say(this.#latest!, "totals");
  }

  #say({ line, cells }: Row, what: string): void {
    if (++this.#said > MOST_REMARKS) return;
    const text = shorten(cells.join(" "), 40);
    this.#onRemark(
      `Line ${line} looks like a row of ${what} ("${text}"); it was converted like any other`,
    );
  }
}
