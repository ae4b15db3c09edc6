// The white space between merged nodes: that of a side which has them next to each other.

import type { SourceFile } from "../../document/source_file.ts";
import {
  countLineEnds,
  deeper,
  indentAt,
  indentIn,
  styleOf,
  withLineEndsOf,
} from "../../document/style.ts";
import { type Node, OURS, partsOf, THEIRS } from "../version/node.ts";
import { prologStart } from "../version/read.ts";

/** Where the content of an element or of the document begins and ends. */
export function contentOf({ version: { file }, element }: Node): [start: number, end: number] {
  if (!element) return [prologStart(file.text), file.text.length];
  return [file.index.contentStart(element.index), file.index.contentEnd(element.index)];
}

/** The root counts as beginning a line. */
function indentOf({ version, start, element }: Node): string | undefined {
  return indentAt(version.file.text, start) ?? (element?.index === 0 ? "" : undefined);
}

/** The children of a side's node, with the text before each, and after the last. */
class Gaps {
  readonly node: Node;
  readonly #parts: readonly Node[];
  readonly #places: Map<unknown, number>;

  constructor(node: Node) {
    this.node = node;
    this.#parts = partsOf(node);
    this.#places = new Map(this.#parts.map(({ match }, i) => [match, i]));
  }

  /** Before a child, or without one, at the end. */
  before(child: Node | undefined): string | undefined {
    const at = this.#placeOf(child);
    if (at === undefined) return undefined;
    const [previous, next] = [this.#parts[at - 1], this.#parts[at]];
    const [start, end] = previous && next ? [] : contentOf(this.node);
    return this.node.version.file.text.slice(previous?.end ?? start, next?.start ?? end);
  }

  areNeighbours(previous: Node | undefined, child: Node | undefined): boolean {
    const at = this.#placeOf(child);
    return at !== undefined && this.#parts[at - 1]?.match === previous?.match;
  }

  #placeOf(child: Node | undefined): number | undefined {
    return child ? this.#places.get(child.match) : this.#parts.length;
  }
}

/** For a merged node without text. `indent` is its own, if it begins a line. */
export class WhiteSpace {
  readonly #file: SourceFile;
  readonly #indent: string | undefined;
  readonly #sides: Gaps[];
  /** For each side, the indentation that its children are to get, unless theirs fits. */
  readonly #inner: (string | undefined)[];

  constructor(file: SourceFile, node: Node, indent: string | undefined) {
    this.#file = file;
    this.#indent = indent;
    const { nodes } = node.match;
    // A side that has text here has no layout to give.
    this.#sides = [nodes[OURS], nodes[THEIRS]].filter((side) => side && !side.hasText)
      .map((side) => new Gaps(side!));
    this.#inner = this.#sides.map((side) => node.element && this.#innerFor(side, node));
  }

  /** Between two children. Either is missing at the start or the end. */
  between(previous: Node | undefined, child: Node | undefined): string {
    const sides = this.#sides;
    let at = sides.findIndex((side) => side.areNeighbours(previous, child));
    if (at < 0 && !previous && !child) return "";
    if (at < 0) {
      at = sides.findIndex((side) =>
        side.node.children.length > 0 && side.before(child) !== undefined
      );
    }
    const { newline, unit } = styleOf(this.#file);
    if (at < 0) return "";
    const space = sides[at].before(child)!.replace(/[^ \t\r\n]+/g, "");
    const { file } = sides[at].node.version;
    const inner = this.#inner[at];
    if (inner === undefined) {
      return file === this.#file ? space : withLineEndsOf(this.#file, space);
    }
    const lines = countLineEnds(space);
    if (lines === 0 && (styleOf(file).unit !== undefined || !previous && !child)) return space;
    if (unit === undefined) return "";
    return newline.repeat(Math.max(lines, 1)) + (child ? inner : this.#indent);
  }

  #innerFor(side: Gaps, merged: Node): string | undefined {
    const { file } = side.node.version;
    const [{ unit }, indent] = [styleOf(this.#file), this.#indent];
    if (file !== this.#file && unit === undefined) {
      return styleOf(file).unit === undefined ? undefined : "";
    }
    if (indent === undefined) return undefined;
    const had = indentOf(side.node);
    const usual = deeper(indent, unit ?? "");
    if (file === this.#file) return had === indent ? undefined : usual;
    // A child that both sides have shows how each indents here.
    const [ours] = this.#sides;
    const shared = ours === side || indentOf(ours.node) !== indent
      ? undefined
      : partsOf(merged).find((child) =>
        indentIn(ours.before(child) ?? "") !== undefined && side.before(child) !== undefined
      );
    const wanted = shared && indentIn(ours.before(shared)!);
    const fits = had === indent &&
      (shared ? indentIn(side.before(shared)!) === wanted : styleOf(file).unit === unit);
    return fits ? undefined : wanted ?? usual;
  }
}
