// Opens a CSV file as headings and checked rows.

import { faultInText } from "../../syntax/characters.ts";
import { hex } from "../../syntax/display.ts";
import { InputError } from "../command.ts";
import { nameOf } from "../files/errors.ts";
import { streamInput } from "../files/input.ts";
import type { Progress } from "../terminal/progress.ts";
import { shorten } from "../terminal/text.ts";
import { unfenced } from "./fence.ts";
import { titleRows } from "./header.ts";
import { linesOf, refuse } from "./lines.ts";
import { RowRemarks } from "./remarks.ts";
import { dialectOf, type Row, rowsOf, SAMPLE } from "./rows.ts";

export interface TableOptions {
  readonly encoding: string | undefined;
  readonly separator: string | undefined;
  /** Lines before the table. If it is not given, a title is looked for. */
  readonly skip: number | undefined;
  readonly hasHeader: boolean;
  readonly progress: Progress;
  /** Told of each line that is left out, and of each row that may be no record. */
  readonly onRemark: (message: string) => void;
}

export interface Table {
  /** One for each column, trimmed. All are `""` without a header. */
  readonly headings: readonly string[];
  readonly rows: AsyncGenerator<Row>;
}

/** Items from a source's start, until there are enough or it ends. The source stays open. */
async function take<T>(source: AsyncIterator<T>, isEnough: (items: T[]) => boolean): Promise<T[]> {
  const items: T[] = [];
  for (let next; !isEnough(items) && !(next = await source.next()).done;) items.push(next.value);
  return items;
}

async function* resume<T>(first: readonly T[], rest: AsyncGenerator<T>): AsyncGenerator<T> {
  try {
    yield* first;
    yield* rest;
  } finally {
    await rest.return(undefined);
  }
}

function faultIn({ cells }: Row, width: number): string | undefined {
  if (cells.length > width && cells.slice(width).some((cell) => cell.trim() !== "")) {
    return `Cannot read the row: it has ${cells.length} cells, but the table has ${width}; ` +
      "quote a cell that holds the separator, or give --separator or --skip";
  }
  const column = cells.findIndex((cell) => faultInText(cell) >= 0);
  if (column < 0) return undefined;
  const code = cells[column].charCodeAt(faultInText(cells[column]));
  return `Cannot convert cell ${column + 1}: XML cannot hold its character U+${hex(code)}`;
}

export async function openTable(file: string, options: TableOptions): Promise<Table> {
  const { encoding, separator, skip, hasHeader, progress, onRemark } = options;
  const lines = unfenced(linesOf(file, streamInput(file, progress), encoding), onRemark);
  const batches = await take(lines, (all) => all.flat().length > (skip ?? 0) + SAMPLE);
  const dialect = dialectOf(batches.flat(), separator, skip);
  const source = rowsOf(file, resume(batches, lines), dialect);
  const first = await take(source, ({ length }) => length >= SAMPLE);
  if (first.length === 0) {
    throw new InputError(`Cannot read ${nameOf(file)} as CSV: it has no rows`);
  }
  const title = first.splice(0, hasHeader && skip === undefined ? titleRows(first) : 0);
  for (const { line, cells } of title) {
    const text = shorten(cells.join(" "), 40);
    onRemark(`Left out line ${line} as a title ("${text}"); --skip N says where the table begins`);
  }
  const headings = hasHeader
    ? first.shift()!.cells.map((cell) => cell.trim())
    : Array<string>(Math.max(...first.map(({ cells }) => cells.length))).fill("");
  async function* rows(): AsyncGenerator<Row> {
    const remarks = new RowRemarks(first, onRemark);
    for await (const row of resume(first, source)) {
      const message = faultIn(row, headings.length);
      if (message !== undefined) throw refuse(file, [{ line: row.line, message }]);
      remarks.see(row);
      yield row;
    }
    remarks.end();
  }
  return { headings, rows: rows() };
}
