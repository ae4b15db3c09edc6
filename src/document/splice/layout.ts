// Splices content in which white space is only layout.

import type { SourceNode } from "../markup.ts";
import type { SourceElement } from "../source_file.ts";
import { countLineEnds, deeper, indentIn, styleOf } from "../style.ts";
import { type ChildPrinter, reindentFor } from "./children.ts";
import type { Arrangement, Edit, ElementSplice, Piece, Reindent } from "./element.ts";
import { joinText } from "./respell.ts";
import { commentedUnit, type Unit, unitsOf } from "./units.ts";

/** The last line of some white space, with the line end before it. */
function lastLine(space: string): string {
  return /(\r\n?|\n)?[ \t]*$/.exec(space)![0];
}

class Layout<E extends Edit> {
  readonly pieces: Piece<E>[] = [];
  readonly #element: ElementSplice;
  readonly #arrangement: Arrangement<E>;
  readonly #printer: ChildPrinter<E>;
  readonly #units: Unit[];
  readonly #tail: string;
  /** The white space before a unit that was removed, which the next one may take over. */
  #vacant: string | undefined;
  /** Whether a comment has just arrived, which no blank line may part from what is below it. */
  #endsInComment = false;

  constructor(element: ElementSplice, arrangement: Arrangement<E>, printer: ChildPrinter<E>) {
    const { source, place: { reindent } } = element;
    this.#element = element;
    this.#arrangement = arrangement;
    this.#printer = printer;
    const { units, tail } = source
      ? unitsOf(source.file, arrangement.nodes, !arrangement.ownsComments)
      : { units: [], tail: "" };
    this.#units = units;
    this.#tail = reindent ? reindent(tail) : tail;
    if (reindent) { for (const unit of units) unit.lead = reindent(unit.lead); }
    if (units.length === 0) this.#fillEmpty();
    else this.#rearrange();
  }

  #fillEmpty(): void {
    const { atEnd } = this.#arrangement.places;
    const { place: { indent }, file, isVerbatim } = this.#element;
    if (atEnd.length === 0) return void (this.#tail && this.pieces.push(this.#tail));
    const { unit, newline } = styleOf(file);
    const outer = indent ?? indentIn(this.#tail);
    const hasLines = outer !== undefined && unit !== undefined && !isVerbatim;
    const lead = hasLines ? newline + deeper(outer, unit) : "";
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
      const add = (child: E): void => {
        this.#arrive(child, lead ?? this.#separator(i), unit);
        lead = undefined;
      };
      before.get(node)?.forEach(add);
      if (!isRemoved) {
        this.#keep(unit, lead ?? this.#separator(i));
        lead = undefined;
      }
      after.get(node)?.forEach((child, n) => {
        if (n > 0 || !isRemoved || !this.#arrangement.takesComments?.(child, node)) {
          return add(child);
        }
        this.#arrive(child, lead ?? this.#separator(i), unit, true);
        lead = undefined;
      });
      if (i === units.length - 1) atEnd.forEach(add);
      this.#vacant = lead;
    });
    if (this.pieces.length > 0) this.pieces.push(this.#tail);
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
    for (const at of this.#endsInComment ? [] : [i, i + 1]) {
      // A comment above an element often has a blank line before it, which the others lack.
      const isPlain = units[at]?.start === this.#arrangement.nodes[units[at]?.node]?.start;
      if (isPlain && nameAt(at) !== undefined && nameAt(at) === nameAt(at - 1)) {
        return units[at].lead;
      }
    }
    // A comment at the end of a line does not show how lines begin.
    const isTrailing = ({ node, lead }: Unit): boolean =>
      this.#arrangement.nodes[node].kind === "comment" && countLineEnds(lead) === 0;
    while (i > 0 && isTrailing(units[i])) i--;
    return lastLine(units[i].lead || (units[i + 1]?.lead ?? ""));
  }

  #keep(unit: Unit, lead: string): void {
    const { nodes, kept } = this.#arrangement;
    const { source, place } = this.#element;
    const node = nodes[unit.node];
    const isWhole = unit.start <= node.start && unit.end >= node.end;
    const part: SourceNode = isWhole ? node : { ...node, start: unit.start, end: unit.end };
    const previous = this.pieces.at(-1);
    this.#endsInComment = false;
    // Unknown text may meet other text where an element has gone.
    if (lead === "" && node.kind === "text" && typeof previous === "string") {
      const text = this.#printer.kept(part, undefined, undefined) as string;
      return void this.pieces.splice(-1, 1, joinText(previous, text));
    }
    this.pieces.push(lead);
    this.#comments(source!, unit.start, part.start, place.reindent);
    this.pieces.push(this.#printer.kept(part, kept.get(unit.node), indentIn(lead)));
    this.#comments(source!, part.end, unit.end, place.reindent);
  }

  /** With `hasItsComments`, the child stands between the comments of the neighbour that it replaces. */
  #arrive(child: E, lead: string, neighbour: Unit | undefined, hasItsComments = false): void {
    const { file, source: parent } = this.#element;
    const { source } = child;
    const indent = indentIn(lead);
    const beside = neighbour ? this.#arrangement.nodes[neighbour.node].element : -1;
    const near = beside < 0 ? undefined : { file: parent!.file, element: beside };
    const own = source && commentedUnit(source);
    const unit = own && !this.#arrangement.leavesComments?.(child) ? own : undefined;
    const reindent = unit && reindentFor(source!, file, indent);
    const old = hasItsComments ? this.#arrangement.nodes[neighbour!.node] : undefined;
    this.pieces.push(lead);
    this.#endsInComment = child.markup?.startsWith("<!--") ?? false;
    if (old) this.#comments(parent!, neighbour!.start, old.start, this.#element.place.reindent);
    if (unit) {
      this.#comments(source!, unit.start, source!.file.index.start(source!.element), reindent);
    }
    this.pieces.push(this.#printer.arriving(child, indent, near));
    if (unit) this.#comments(source!, source!.file.index.end(source!.element), unit.end, reindent);
    if (old) this.#comments(parent!, old.end, neighbour!.end, this.#element.place.reindent);
  }

  /** Copies a stretch that has only comments and white space. */
  #comments({ file }: SourceElement, start: number, end: number, reindent?: Reindent): void {
    if (start >= end) return;
    const { printer } = this.#element;
    const parts = file.text.slice(start, end).split(/(<!--[^]*?-->)/).map((part, i) =>
      i % 2 === 0 ? reindent?.(part) ?? part : file === printer.file ? part : printer.markup(part)
    );
    this.pieces.push(parts.join(""));
  }
}

/** The content of an element without text. It is empty if its last child has gone. */
export function layOut<E extends Edit>(
  element: ElementSplice,
  arrangement: Arrangement<E>,
  printer: ChildPrinter<E>,
): Piece<E>[] {
  return new Layout(element, arrangement, printer).pieces;
}
