// Merges content in which white space is only layout.

import type { SourceNode } from "../markup.ts";
import type { SourceElement } from "../source_file.ts";
import { countLineEnds, indentIn, styleOf } from "../style.ts";
import type { Arrangement } from "../../edit/apply/arrangement.ts";
import { type ChildPrinter, reindentFor } from "./children.ts";
import type {
  Child,
  ElementMerge,
  Merge,
  Piece,
  Reindent,
} from "../../edit/apply/element_merge.ts";
import { commentedUnit, type Unit, unitsOf } from "./units.ts";
import { joinText } from "../../edit/apply/values.ts";

/** Deeper levels are indented no further, or a deep addition's size would grow by its square. */
const WIDEST_INDENT = 400;

/** The unit that a moved element has where it comes from, if it has comments. */
function unitWithComments(
  { matching: { then } }: Merge,
  { then: entry, source }: Child,
): Unit | undefined {
  const unit = commentedUnit(source!);
  return unit && then.ownsComments(then.parent(entry)) ? undefined : unit;
}

/** The last line of some white space, with the line end before it. */
function lastLine(space: string): string {
  return /(\r\n?|\n)?[ \t]*$/.exec(space)![0];
}

class Layout {
  readonly pieces: Piece[] = [];
  readonly #element: ElementMerge;
  readonly #arrangement: Arrangement;
  readonly #printer: ChildPrinter;
  readonly #units: Unit[];
  readonly #tail: string;
  /** The white space before a unit that was removed, which the next one may take over. */
  #vacant: string | undefined;

  constructor(element: ElementMerge, arrangement: Arrangement, printer: ChildPrinter) {
    const { source, job: { reindent } } = element;
    this.#element = element;
    this.#arrangement = arrangement;
    this.#printer = printer;
    const { units, tail } = source
      ? unitsOf(source.file, arrangement.nodes, !arrangement.hasRecordedComments)
      : { units: [], tail: "" };
    this.#units = units;
    this.#tail = reindent ? reindent(tail) : tail;
    if (reindent) { for (const unit of units) unit.lead = reindent(unit.lead); }
    if (units.length === 0) this.#fillEmpty();
    else this.#rearrange();
  }

  #fillEmpty(): void {
    const { atEnd } = this.#arrangement.places;
    const { job: { indent }, merge: { file } } = this.#element;
    if (atEnd.length === 0) return void (this.#tail && this.pieces.push(this.#tail));
    const { unit, newline } = styleOf(file);
    const outer = indent ?? indentIn(this.#tail);
    const hasLines = outer !== undefined && unit !== undefined && !this.#element.now.isVerbatim;
    const lead = hasLines ? newline + outer + (outer.length < WIDEST_INDENT ? unit : "") : "";
    for (const child of atEnd) this.#arrive(child, lead, undefined);
    this.pieces.push(hasLines ? newline + outer : this.#tail);
  }

  #rearrange(): void {
    const { places: { before, after, atEnd }, removed } = this.#arrangement;
    const units = this.#units;
    units.forEach((unit, i) => {
      const { node } = unit;
      const isRemoved = removed.has(node);
      let lead: string | undefined = this.#leadFor(unit.lead);
      const add = (child: Child): void => {
        this.#arrive(child, lead ?? this.#separator(i), unit);
        lead = undefined;
      };
      before.get(node)?.forEach(add);
      if (!isRemoved) {
        this.#keep(unit, lead ?? this.#separator(i));
        lead = undefined;
      }
      after.get(node)?.forEach((child, n) => {
        if (n > 0 || !isRemoved || !this.#fillsReference(child, unit)) return add(child);
        this.#arrive(child, lead ?? this.#separator(i), unit, true);
        lead = undefined;
      });
      if (i === units.length - 1) atEnd.forEach(add);
      this.#vacant = lead;
    });
    if (this.pieces.length > 0) this.pieces.push(this.#tail);
  }

  /** Whether a shared object is now written in full where only a reference stood. */
  #fillsReference({ now }: Child, { node }: Unit): boolean {
    const { matching } = this.#element.merge;
    const { element } = this.#arrangement.nodes[node];
    return matching.now.object(now) !== undefined && matching.now.plan(now).shared !== undefined &&
      element >= 0 && this.#element.notes.objectAt(element) === undefined;
  }

  /** A blank line that set a group apart stays, but none is left at the top. */
  #leadFor(own: string): string {
    const vacant = this.#vacant;
    if (vacant === undefined) return own;
    const [had, has] = [countLineEnds(vacant), countLineEnds(own)];
    if (has === 0) return had > 0 || own === "" || this.pieces.length === 0 ? vacant : own;
    if (had === 0 || (this.pieces.length === 0 ? had >= has : had <= has)) return own;
    return vacant.slice(0, vacant.length - indentIn(vacant)!.length) + indentIn(own);
  }

  /** The white space to put between a unit and a new one: as between it and its like. */
  #separator(i: number): string {
    const units = this.#units;
    const nameAt = (at: number): string | undefined => {
      const element = this.#arrangement.nodes[units[at]?.node]?.element ?? -1;
      return element < 0 ? undefined : this.#element.source!.file.index.name(element).raw;
    };
    for (const at of [i, i + 1]) {
      // A comment above an element often has a blank line before it, which the others lack.
      const isPlain = units[at]?.start === this.#arrangement.nodes[units[at]?.node]?.start;
      if (isPlain && nameAt(at) !== undefined && nameAt(at) === nameAt(at - 1)) {
        return units[at].lead;
      }
    }
    return lastLine(units[i].lead || (units[i + 1]?.lead ?? ""));
  }

  #keep(unit: Unit, lead: string): void {
    const { nodes, kept } = this.#arrangement;
    const { source, job } = this.#element;
    const node = nodes[unit.node];
    const isWhole = unit.start <= node.start && unit.end >= node.end;
    const part: SourceNode = isWhole ? node : { ...node, start: unit.start, end: unit.end };
    const previous = this.pieces.at(-1);
    // Unknown text may meet other text where an element has gone.
    if (lead === "" && node.kind === "text" && typeof previous === "string") {
      const text = this.#printer.kept(part, undefined, undefined) as string;
      return void this.pieces.splice(-1, 1, joinText(previous, text));
    }
    this.pieces.push(lead);
    this.#comments(source!, unit.start, part.start, job.reindent);
    this.pieces.push(this.#printer.kept(part, kept.get(unit.node), indentIn(lead)));
    this.#comments(source!, part.end, unit.end, job.reindent);
  }

  /** With `hasItsComments`, the child stands between the comments of the neighbour that it replaces. */
  #arrive(child: Child, lead: string, neighbour: Unit | undefined, hasItsComments = false): void {
    const { merge, source: parent } = this.#element;
    const { source } = child;
    const indent = indentIn(lead);
    const beside = neighbour ? this.#arrangement.nodes[neighbour.node].element : -1;
    const near = beside < 0 ? undefined : { file: parent!.file, element: beside };
    const unit = source && unitWithComments(merge, child);
    const reindent = unit && reindentFor(source, merge.file, indent);
    const old = hasItsComments ? this.#arrangement.nodes[neighbour!.node] : undefined;
    this.pieces.push(lead);
    if (old) this.#comments(parent!, neighbour!.start, old.start, this.#element.job.reindent);
    if (unit) this.#comments(source, unit.start, source.file.index.start(source.element), reindent);
    this.pieces.push(this.#printer.arriving(child, indent, near));
    if (unit) this.#comments(source, source.file.index.end(source.element), unit.end, reindent);
    if (old) this.#comments(parent!, old.end, neighbour!.end, this.#element.job.reindent);
  }

  /** Copies a stretch that has only comments and white space. */
  #comments({ file }: SourceElement, start: number, end: number, reindent?: Reindent): void {
    if (start >= end) return;
    const { merge } = this.#element;
    const parts = file.text.slice(start, end).split(/(<!--[^]*?-->)/).map((part, i) =>
      i % 2 === 0
        ? reindent?.(part) ?? part
        : file === merge.file
        ? part
        : merge.printer.markup(part)
    );
    this.pieces.push(parts.join(""));
  }
}

/** The content of an element without text. It is empty if its last child has gone. */
export function layOut(
  element: ElementMerge,
  arrangement: Arrangement,
  printer: ChildPrinter,
): Piece[] {
  return new Layout(element, arrangement, printer).pieces;
}
