// Splits lines into rows of cells, on @std/csv.

import { CsvParseStream } from "@std/csv/parse-stream";
import { refuse } from "./lines.ts";

export interface Row {
  /** Where it begins, counted from 1. */
  readonly line: number;
  readonly cells: string[];
  /** Whether an empty row comes just before it. */
  readonly followsGap: boolean;
}

export interface Dialect {
  readonly separator: string;
  /** Whether a space follows each separator, as in a file that was typed. */
  readonly isSpaced: boolean;
  /** Lines to leave out at the start. */
  readonly skip: number;
}

/** In the order in which they win a tie: a comma is the likeliest to be part of a value. */
const SEPARATORS = ["\t", ";", ",", "|"];
/** How many lines the dialect and the header are judged by. */
export const SAMPLE = 50;

/** The separator that divides the most lines into the same number of cells. */
export function dialectOf(first: readonly string[], given: string | undefined, skip = 0): Dialect {
  const declared = /^"?sep=(.)"?$/i.exec(first[0] ?? "")?.[1];
  if (declared) skip = Math.max(1, skip);
  const lines = first.slice(skip, skip + SAMPLE).join("\n")
    .replace(/(?<=^|[\n\t;,|] ?)"[^"]*(""[^"]*)*("|$)/g, '"').split("\n")
    .filter((line) => line.trim() !== "");
  const agreement = (separator: string): number => {
    const widths = lines.map((line) => line.split(separator).length);
    const shared = widths.map((width) => width > 1 ? widths.filter((w) => w === width).length : 0);
    const divided = widths.filter((width) => width > 1).length;
    const isUsual = divided > lines.length / 2 || divided > 1 && widths.at(-1)! > 1;
    return isUsual ? divided + Math.max(...shared) : 0;
  };
  const scores = SEPARATORS.map(agreement);
  const best = Math.max(...scores);
  const separator = given ?? declared ?? (best > 0 ? SEPARATORS[scores.indexOf(best)] : ",");
  const tails = lines.flatMap((line) => line.split(separator).slice(1)).filter(Boolean);
  const isSpaced = separator.trim() !== "" && tails.some((tail) => tail[0] === " ") &&
    tails.every((tail) => /^[ "]/.test(tail));
  return { separator, isSpaced, skip };
}

/**
 * The number of the first cell whose quotes are wrong, or 0. The parser is lenient so that it takes
 * `5" disk`, but then a quote that is never closed would silently swallow the rows after it.
 */
function misquoted(source: string, cells: readonly string[], dialect: Dialect): number {
  let at = 0;
  return 1 + cells.findIndex((cell) => {
    while (dialect.isSpaced && /[^\S\n]/.test(source[at] ?? "")) at++;
    const spelled = source[at] === '"' ? `"${cell.replaceAll('"', '""')}"` : cell;
    const isRight = source.startsWith(spelled, at) && !/^ +"/.test(spelled);
    at += spelled.length + dialect.separator.length;
    return !isRight;
  });
}

/** The rows that have anything in them. */
export async function* rowsOf(
  file: string,
  batches: AsyncIterator<string[]>,
  dialect: Dialect,
): AsyncGenerator<Row> {
  /** Lines that the parser has been given, from `taken` on not yet matched with a row. */
  let pending: string[] = [];
  let [taken, line, toSkip, followsGap] = [0, 1 + dialect.skip, dialect.skip, false];
  const text = new ReadableStream<string>({
    async pull(controller) {
      const { done, value } = await batches.next();
      if (done) return controller.close();
      const lines = value.slice(toSkip);
      toSkip -= value.length - lines.length;
      [pending, taken] = [pending.slice(taken).concat(lines), 0];
      controller.enqueue(lines.length > 0 ? `${lines.join("\n")}\n` : "");
    },
    cancel: () => void batches.return?.(),
  }, { highWaterMark: 0 });
  const { separator, isSpaced: trimLeadingSpace } = dialect;
  const parser = new CsvParseStream({ separator, trimLeadingSpace, lazyQuotes: true });
  for await (const cells of text.pipeThrough<string[]>(parser)) {
    for (; pending[taken] === ""; taken++, line++) followsGap = true;
    let height = 1;
    if (pending[taken].includes('"')) {
      for (const cell of cells) height += cell.split("\n").length - 1;
      const column = misquoted(pending.slice(taken, taken + height).join("\n"), cells, dialect);
      if (column > 0) {
        const message = `Cannot read cell ${column}: its quotes must come first and last, ` +
          "and each one inside must be doubled";
        throw refuse(file, [{ line, message }]);
      }
    }
    const row = { line, cells, followsGap };
    [taken, line] = [taken + height, line + height];
    followsGap = cells.every((cell) => cell.trim() === "");
    if (!followsGap) yield row;
  }
}
