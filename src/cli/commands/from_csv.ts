import * as x from "../../../mod.ts";
import { type Arguments, type Command, OUTPUT, UsageError } from "../command.ts";
import { columnNames, elementName } from "../csv/header.ts";
import { type Branch, nest } from "../csv/nest.ts";
import type { Row } from "../csv/rows.ts";
import { openTable, type Table } from "../csv/table.ts";
import { decoderName } from "../files/encoding.ts";
import { nameOf } from "../files/errors.ts";
import { writeOutput } from "../files/output.ts";
import { Progress } from "../terminal/progress.ts";
import { didYouMean } from "../terminal/suggest.ts";
import { isTerminal, note, shorten } from "../terminal/text.ts";

/** Cells by their column's number, and the rows nested in this one. */
type Entry = Record<string, unknown>;

/** Indenting a deeper tree would make the output quadratic in the input. */
const DEEPEST_INDENTED = 100;

function nameFrom(args: Arguments, flag: string, usual: string): string {
  const name = args.text(flag) ?? usual;
  const valid = elementName(name);
  if (valid === name) return name;
  throw new UsageError(`--${flag} "${name}" is not an XML name${valid && `; try ${valid}`}`);
}

function separatorOf(args: Arguments): string | undefined {
  const given = args.text("separator")?.replace(/^(tab|\\t)$/i, "\t");
  if (given === undefined || /^[^"\r\n]$/.test(given)) return given;
  throw new UsageError(`--separator needs one character or "tab", but got "${given}"`);
}

/** The column that a flag names: by its heading, its element's name or its number. */
function columnOf(args: Arguments, flag: string, { headings }: Table, names: string[]): number {
  const wanted = args.text(flag)!;
  const numbers = names.map((_, i) => `${i + 1}`);
  const index = [headings, names, numbers].map((all) => all.indexOf(wanted)).find((i) => i >= 0);
  if (index !== undefined) return index;
  const loosely = (name: string): string => elementName(name).replace(/[_.-]/g, "").toLowerCase();
  const alike = headings.filter((heading) => heading && loosely(heading) === loosely(wanted));
  if (alike.length === 1) return headings.indexOf(alike[0]);
  if (alike.length > 1) {
    const all = shorten(alike.join(", "), 200);
    throw new UsageError(
      `--${flag} ${wanted} fits ${alike.length} columns, ${all}; spell it exactly`,
    );
  }
  const hint = didYouMean(wanted, names) || `; the columns are ${shorten(names.join(", "), 200)}`;
  throw new UsageError(`--${flag} ${wanted} names no column${hint}`);
}

/** The entries of a tree's top rows, and how deep it goes. */
function entriesOf(tops: Branch[], entryOf: (row: Row) => Entry): [Entry[], number] {
  const all: Entry[] = [];
  const queue = tops.map((branch) => ({ branch, siblings: all, depth: 1 }));
  for (const { branch: { row, children }, siblings, depth } of queue) {
    const rows: Entry[] = [];
    siblings.push({ ...entryOf(row), rows });
    for (const branch of children) queue.push({ branch, siblings: rows, depth: depth + 1 });
  }
  return [all, queue.at(-1)?.depth ?? 0];
}

async function convert(args: Arguments, progress: Progress): Promise<void> {
  const [file] = args.files;
  const [rootName, rowName] = [nameFrom(args, "root", "rows"), nameFrom(args, "row", "row")];
  const [isNested, hasHeader] = [args.has("parent"), !args.has("no-header")];
  if (args.has("id") !== isNested) throw new UsageError("--id and --parent go together");
  const table = await openTable(file, {
    encoding: args.has("encoding") ? decoderName(args.text("encoding")!) : undefined,
    separator: separatorOf(args),
    skip: args.count("skip"),
    hasHeader,
    progress,
    onRemark(message) {
      progress.end();
      note(message);
    },
  });

  const names = columnNames(table.headings, isNested ? [rowName] : []);
  const row: x.Model<Entry> = x.model(rowName, {
    ...Object.fromEntries(names.map((name, i) => [i, x.element(name, x.string()).optional()])),
    ...isNested ? { rows: x.elements(() => row) } : {},
  });
  // Spreadsheets pad rows with empty cells, which under no heading are no column.
  const isPadding = table.headings.map((heading) => hasHeader && heading === "");
  const entryOf = ({ cells }: Row): Entry => {
    const entry: Entry = {};
    for (let i = 0; i < names.length; i++) entry[i] = cells[i] || (isPadding[i] ? undefined : "");
    return entry;
  };

  let rows: Entry[] | AsyncIterable<Entry> = (async function* () {
    for await (const row of table.rows) yield entryOf(row);
  })();
  let depth = 0;
  if (isNested) {
    const [id, parent] = ["id", "parent"].map((flag) => columnOf(args, flag, table, names));
    if (id === parent) throw new UsageError("--id and --parent name the same column");
    const all: Row[] = [];
    for await (const row of table.rows) all.push(row);
    [rows, depth] = entriesOf(nest(file, all, id, parent), entryOf);
  }
  const indent = depth > DEEPEST_INDENTED ? 0 : 2;
  const xml = x.serializeStream(x.model(rootName, { rows: x.elements(row) }), { rows }, { indent });
  await writeOutput(
    args.text("output"),
    (async function* () {
      yield* xml;
      yield "\n";
    })(),
  );
}

export const fromCsv: Command = {
  name: "from-csv",
  summary: "Convert CSV to XML, flat or nested by a parent column",
  operands: "FILE",
  details: "The separator, a byte-order mark and a title above the header are found.",
  options: {
    output: OUTPUT,
    root: { value: "NAME", help: "The root element (default: rows)" },
    row: { value: "NAME", help: "Each row's element (default: row)" },
    "no-header": { help: "The first row is data; name the columns column1, column2, …" },
    id: { value: "COLUMN", help: "With --parent: the column that identifies a row" },
    parent: { value: "COLUMN", help: "Nest each row in the one that this column names" },
    encoding: { value: "NAME", help: "The file's code page, such as windows-1252" },
    separator: { value: "CHAR", help: 'What divides cells, such as ";" or tab' },
    skip: { value: "N", help: "Leave out exactly this many lines at the start" },
  },
  examples: [
    "graft from-csv people.csv --root people --row person",
    "graft from-csv staff.csv --id ID --parent Manager -o staff.xml",
    "graft from-csv export.csv --encoding windows-1252",
  ],
  async run(args) {
    const progress = new Progress(`Converting ${nameOf(args.files[0])}`);
    // Rows that scroll by on the same terminal are progress enough, and a bar would garble them.
    if (!args.has("output") && isTerminal("stdout")) progress.end();
    try {
      await convert(args, progress);
    } finally {
      progress.end();
    }
  },
};
