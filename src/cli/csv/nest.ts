// Makes a tree of rows that name their parents.

import { meansNone } from "../../discover/heuristics.ts";
import { shorten } from "../terminal/text.ts";
import { type Fault, refuse } from "./lines.ts";
import type { Row } from "./rows.ts";

export interface Branch {
  readonly row: Row;
  readonly children: Branch[];
  parent?: Branch;
}

function quoted(text: string): string {
  return `"${shorten(text, 60)}"`;
}

/** One fault for each ring of rows that are their own ancestors. */
function cyclesIn(branches: readonly Branch[], idOf: (branch: Branch) => string): Fault[] {
  const faults: Fault[] = [];
  const reachedFrom = new Map<Branch, Branch>();
  for (const start of branches) {
    let at: Branch | undefined = start;
    for (; at && !reachedFrom.has(at); at = at.parent) reachedFrom.set(at, start);
    if (at === undefined || reachedFrom.get(at) !== start) continue;
    const ring = [at];
    while (ring.at(-1)!.parent !== at) ring.push(ring.at(-1)!.parent!);
    const ids = ring.slice(0, 8).map((branch) => quoted(idOf(branch)));
    const path = [...ids, ...ring.length > 8 ? ["…"] : [], ids[0]].join(" → ");
    faults.push({
      line: at.row.line,
      message: `Cannot nest the row: its parents form a cycle, ${path}`,
    });
  }
  return faults;
}

/** The rows without a parent, with the others below them. Reports all faults together. */
export function nest(file: string, rows: readonly Row[], id: number, parent: number): Branch[] {
  const cell = ({ row }: Branch, column: number): string => row.cells[column]?.trim() ?? "";
  const branches = rows.map((row): Branch => ({ row, children: [] }));
  const faults: Fault[] = [];
  const byId = new Map<string, Branch>();
  for (const branch of branches) {
    const [key, { line }] = [cell(branch, id), branch.row];
    const first = byId.get(key)?.row.line;
    if (first !== undefined) {
      faults.push({
        line,
        message: `Cannot use the ID ${quoted(key)} again: line ${first} has it`,
      });
    } else if (key !== "") byId.set(key, branch);
  }
  for (const branch of branches) {
    const key = cell(branch, parent);
    // Data frames write a column of whole numbers as fractions once one of its cells is empty.
    branch.parent = byId.get(key) ?? byId.get(key.replace(/^(\d+)\.0$/, "$1"));
    branch.parent?.children.push(branch);
    if (branch.parent || meansNone(key)) continue;
    const message = `Cannot nest the row under the unknown parent ${
      quoted(key)
    }: no row has this ID`;
    faults.push({ line: branch.row.line, message });
  }
  const all = faults.concat(cyclesIn(branches, (branch) => cell(branch, id)));
  if (all.length > 0) throw refuse(file, all.sort((a, b) => a.line - b.line));
  return branches.filter(({ parent }) => parent === undefined);
}
