// Splits content in which white space is only layout into the things that are moved or removed whole.

import { nodesOf, type SourceNode } from "../markup.ts";
import type { SourceElement, SourceFile } from "../source_file.ts";
import { countLineEnds } from "../style.ts";

/** An element with the comments that belong to it, or anything else that is not white space. */
export interface Unit {
  /** The white space before it. */
  lead: string;
  /** The element, if it has one. */
  node: number;
  start: number;
  end: number;
}

/** The units of an element's content, and the white space after the last. */
export function unitsOf(
  file: SourceFile,
  nodes: readonly SourceNode[],
  attachesComments: boolean,
): { units: Unit[]; tail: string } {
  const { text } = file;
  const units: Unit[] = [];
  let at = nodes[0]?.start ?? 0;
  let hasComments = false;
  nodes.forEach(({ kind, start, end }, node) => {
    if (kind === "text") {
      while (start < end && text.charCodeAt(start) <= 0x20) start++;
      while (start < end && text.charCodeAt(end - 1) <= 0x20) end--;
      if (start === end) return;
    }
    hasComments ||= kind === "comment";
    // The elements of one entity share its reference, which the first of them stands for.
    start = Math.max(start, at);
    units.push({ lead: text.slice(at, start), node, start, end });
    at = end;
  });
  const tail = text.slice(at, nodes.at(-1)?.end ?? 0);
  return {
    units: attachesComments && hasComments ? withComments(file, units, nodes, tail) : units,
    tail,
  };
}

/**
 * A comment belongs to the element directly below it, or else to the one whose line it ends. Where a
 * file has headings, it is one if a blank line is above it, and two namesakes are directly below.
 */
function withComments(
  file: SourceFile,
  units: Unit[],
  nodes: readonly SourceNode[],
  tail: string,
): Unit[] {
  const kindOf = (unit: Unit | undefined) => unit && nodes[unit.node].kind;
  const nameOf = (unit: Unit | undefined) =>
    kindOf(unit) === "element" && file.index.name(nodes[unit!.node].element).raw;
  const joined: Unit[] = [];
  for (let i = 0; i < units.length; i++) {
    const unit = units[i];
    if (kindOf(unit) === "element") {
      let first = joined.length;
      while (
        kindOf(joined[first - 1]) === "comment" &&
        countLineEnds((joined[first] ?? unit).lead) === 1 &&
        countLineEnds(joined[first - 1].lead) > 0
      ) first--;
      let last = i;
      while (kindOf(units[last + 1]) === "comment" && countLineEnds(units[last + 1].lead) === 0) {
        last++;
      }
      if (countLineEnds(units[last + 1]?.lead ?? tail) > 0) [unit.end, i] = [units[last].end, last];
      const isHeading = file.hasHeadings && countLineEnds(joined[first]?.lead ?? "") > 1 &&
        nameOf(units[i + 1]) === nameOf(unit) && countLineEnds(units[i + 1].lead) < 2;
      if (first < joined.length && !isHeading) {
        ({ lead: unit.lead, start: unit.start } = joined.splice(first)[0]);
      }
    }
    joined.push(unit);
  }
  return joined;
}

/** For each file and parent, the units of its elements. */
let known: WeakMap<SourceFile, Map<number, Map<number, Unit>>> | undefined;

/** An element with the comments that belong to it, if it has any. */
export function commentedUnit({ file, element }: SourceElement): Unit | undefined {
  const { text, index } = file;
  let [start, end] = [index.start(element), index.end(element)];
  while (text.charCodeAt(start - 1) <= 0x20) start--;
  while (text[end] === " " || text[end] === "\t") end++;
  if (element === 0 || !text.endsWith("-->", start) && !text.startsWith("<!--", end)) return;
  const byParent = (known ??= new WeakMap()).get(file) ?? known.set(file, new Map()).get(file)!;
  const parent = index.parent(element);
  if (!byParent.has(parent)) {
    const nodes = nodesOf({ file, element: parent });
    const { units } = unitsOf(file, nodes, true);
    byParent.set(parent, new Map(units.map((unit) => [nodes[unit.node].element, unit])));
  }
  return byParent.get(parent)!.get(element);
}

/** The comments and instructions in an element, and the comments that belong to it. */
export function commentsOf(source: SourceElement): string {
  const { text, index } = source.file;
  const { start = index.start(source.element), end = index.end(source.element) } =
    commentedUnit(source) ?? {};
  const markup = text.slice(start, end).match(/<!--[^]*?-->|<\?[^]*?\?>|<!\[CDATA\[[^]*?\]\]>/g) ??
    [];
  return markup.filter((part) => !part.startsWith("<![")).join("");
}
