// Finds the header among a table's first rows, and makes element names of it.

import type { Row } from "./rows.ts";

/** How far a row's filled cells reach. */
function extentOf({ cells }: Row): number {
  return cells.findLastIndex((cell) => cell.trim() !== "") + 1;
}

function filledIn({ cells }: Row): number {
  return cells.filter((cell) => cell.trim() !== "").length;
}

function isTitle(row: Row, below: readonly Row[]): boolean {
  const table = below.slice(Math.max(0, below.findIndex((other) => filledIn(other) > 1)));
  const isWide = ({ cells }: Row): boolean => cells.length > 1;
  if (table.length < 2 || table.filter(isWide).length <= table.length / 2) return false;
  const [extent, next] = [extentOf(row), table[0]];
  if (extent >= extentOf(next)) return false;
  if (filledIn(row) === 1) return true;
  // With more cells it could be a header that lacks names, unless the next row looks far more so.
  const isHeader = filledIn(next) === extentOf(next) &&
    !next.cells.some((cell) => /^[\s+-]*\d/.test(cell));
  return isHeader && filledIn(row) <= extentOf(next) / 2;
}

/** How many of a table's first rows are a title, or notes, above its header. */
export function titleRows(first: readonly Row[]): number {
  // Notes such as "Exported:,today" are told by the empty row that sets them apart from the table.
  const gap = first.findIndex((row, i) => i > 0 && i <= 10 && row.followsGap);
  const isPreamble = gap > 0 && gap < first.length - 1 &&
    filledIn(first[gap]) === extentOf(first[gap]) &&
    first.slice(0, gap).every((row) => extentOf(row) < extentOf(first[gap]));
  let count = isPreamble ? gap : 0;
  while (count < first.length && isTitle(first[count], first.slice(count + 1))) count++;
  return count;
}

/** The letters and digits that XML allows are kept, and the rest become `_`. */
export function elementName(text: string): string {
  const name = text.normalize("NFC").replace(/\p{Cf}/gu, "")
    .replace(/([^\p{L}\p{M}\p{Nd}_.-]|[ªµº])+/gu, " ")
    .trim().replaceAll(" ", "_");
  return name === "" || /^[\p{L}_]/u.test(name) ? name : `_${name}`;
}

/** A valid and distinct name for each heading. One that is right as it is keeps its name. */
export function columnNames(headings: readonly string[], reserved: readonly string[]): string[] {
  const taken = new Set(reserved);
  const names = headings.map((heading) => {
    const isOwn = heading !== "" && heading === elementName(heading) && !taken.has(heading);
    return isOwn && taken.add(heading) ? heading : undefined;
  });
  const counts = new Map<string, number>();
  return names.map((name, i) => {
    if (name !== undefined) return name;
    const wish = elementName(headings[i]) || `column${i + 1}`;
    for (name = wish; taken.has(name); name = `${wish}_${counts.get(wish)}`) {
      counts.set(wish, (counts.get(wish) ?? 1) + 1);
    }
    taken.add(name);
    return name;
  });
}
