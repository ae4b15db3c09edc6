// Splits content in which white space is only layout into the things that are moved or removed whole.

import type { SourceNode } from "../markup.ts";
import type { SourceFile } from "../source_file.ts";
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
  { text }: SourceFile,
  nodes: readonly SourceNode[],
  attachesComments: boolean,
): { units: Unit[]; tail: string } {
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
    units: attachesComments && hasComments ? withComments(units, nodes, tail) : units,
    tail,
  };
}

/** A comment belongs to the element directly below it, or else to the one whose line it ends. */
function withComments(units: Unit[], nodes: readonly SourceNode[], tail: string): Unit[] {
  const kindOf = (unit: Unit | undefined) => unit && nodes[unit.node].kind;
  const joined: Unit[] = [];
  for (let i = 0; i < units.length; i++) {
    const unit = units[i];
    if (kindOf(unit) === "element") {
      while (
        kindOf(joined.at(-1)) === "comment" && countLineEnds(unit.lead) === 1 &&
        countLineEnds(joined.at(-1)!.lead) > 0
      ) {
        ({ lead: unit.lead, start: unit.start } = joined.pop()!);
      }
      let last = i;
      while (kindOf(units[last + 1]) === "comment" && countLineEnds(units[last + 1].lead) === 0) {
        last++;
      }
      if (countLineEnds(units[last + 1]?.lead ?? tail) > 0) [unit.end, i] = [units[last].end, last];
    }
    joined.push(unit);
  }
  return joined;
}
