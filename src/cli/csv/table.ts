// Opens a CSV file as headings and checked rows.

import { InputError } from "../command.ts";
import { nameOf } from "../file_errors.ts";
import { streamInput } from "../input.ts";
import type { Progress } from "../progress.ts";
import { titleRows } from "./header.ts";
import { linesOf, refuse } from "./lines.ts";
import { dialectOf, type Row, rowsOf, SAMPLE } from "./rows.ts";

export interface TableOptions {
  readonly encoding: string | undefined;
  readonly separator: string | undefined;
  /** Lines before the table. If it is not given, a title is looked for. */
  readonly skip: number | undefined;
  readonly hasHeader: boolean;
  readonly progress: Progress;
}

export interface Table {
  /** One for each column, trimmed. All are `""` without a header. */
  readonly headings: readonly string[];
  /** The rows above the header that were taken for a title. */
  readonly title: readonly Row[];
  readonly rows: AsyncGenerator<Row>;
}

// deno-lint-ignore no-control-regex
const NOT_IN_XML = /[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/;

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
  const column = cells.findIndex((cell) => NOT_IN_XML.test(cell));
  if (column < 0) return undefined;
  const code = NOT_IN_XML.exec(cells[column])![0].charCodeAt(0).toString(16).toUpperCase();
  return `Cannot convert cell ${column + 1}: XML cannot hold its character U+${
    code.padStart(4, "0")
  }`;
}

export async function openTable(file: string, options: TableOptions): Promise<Table> {
  const { encoding, separator, skip, hasHeader, progress } = options;
  const lines = linesOf(file, streamInput(file, progress), encoding);
  const batches = await take(lines, (all) => all.flat().length > (skip ?? 0) + SAMPLE);
  const dialect = dialectOf(batches.flat(), separator, skip);
  const source = rowsOf(file, resume(batches, lines), dialect);
  const first = await take(source, ({ length }) => length >= SAMPLE);
  if (first.length === 0) {
    throw new InputError(`Cannot read ${nameOf(file)} as CSV: it has no rows`);
  }
  const title = first.splice(0, hasHeader && skip === undefined ? titleRows(first) : 0);
  const headings = hasHeader
    ? first.shift()!.cells.map((cell) => cell.trim())
    : Array<string>(Math.max(...first.map(({ cells }) => cells.length))).fill("");
  async function* rows(): AsyncGenerator<Row> {
    for await (const row of resume(first, source)) {
      const message = faultIn(row, headings.length);
      if (message !== undefined) throw refuse(file, [{ line: row.line, message }]);
      yield row;
    }
  }
  return { headings, title, rows: rows() };
}
