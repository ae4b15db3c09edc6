// Splices content in which white space is data, so that none is added or removed around a child.

import { isText, type SourceNode } from "../markup.ts";
import { refuseInEntity } from "../source_file.ts";
import { runsOf, textOf } from "../spelling.ts";
import type { ChildPrinter } from "./children.ts";
import type { Arrangement, Edit, ElementSplice, Piece } from "./element.ts";
import { cutAt, joinText, respell, sharedEnds } from "./respell.ts";
import { commentedUnit } from "./units.ts";

/** A part of the source's content: text, or something that stays in its place in the text. */
type Part<E extends Edit> = SourceNode | { readonly piece: Piece<E> };

/** The text between two children that stay, and the new children in it. */
export interface Stretch<E> {
  text: string;
  isCdata: boolean;
  readonly arrivals: { offset: number; child: E }[];
}

/** The text that an element is to have. */
export interface TextEdit<E> {
  /** Whether a child that stays ends a stretch. Any other keeps its place within one. */
  isBound(child: E): boolean;
  /** Is asked for each stretch in turn, and given its text in the source. */
  next(source: string): Stretch<E>;
}

class TextSplice<E extends Edit> {
  readonly pieces: Piece<E>[] = [];
  readonly #element: ElementSplice;
  readonly #arrangement: Arrangement<E>;
  readonly #printer: ChildPrinter<E>;
  /** Whether the last piece is text that the next text must be joined with care. */
  #endsInText = false;

  constructor(element: ElementSplice, arrangement: Arrangement<E>, printer: ChildPrinter<E>) {
    this.#arrangement = arrangement;
    this.#element = element;
    this.#printer = printer;
  }

  run(edit: TextEdit<E> | undefined): void {
    const element = this.#element;
    const printer = this.#printer;
    const { nodes, kept, removed, places: { before, after, atEnd } } = this.#arrangement;
    let parts: Part<E>[] = [];
    const arrive = (child: E) => parts.push(...this.#arriving(child));
    const flush = (): void => {
      if (edit) this.#replace(parts, edit);
      else for (const part of parts) this.#copy(part);
      parts = [];
    };
    nodes.forEach((node, i) => {
      const child = kept.get(i);
      const isInEntity = node.element >= 0 && element.source!.file.index.isInEntity(node.element);
      if (isInEntity && edit) {
        refuseInEntity({ file: element.source!.file, element: node.element });
      }
      before.get(i)?.forEach(arrive);
      if (isText(node)) parts.push(node);
      else if (!removed.has(i) && !(isInEntity && nodes[i - 1]?.start === node.start)) {
        const part = { piece: printer.kept(node, child, undefined) };
        if (child && edit?.isBound(child)) {
          flush();
          this.#copy(part);
        } else parts.push(part);
      }
      after.get(i)?.forEach(arrive);
    });
    flush();
    atEnd.forEach(arrive);
    for (const part of parts) this.#copy(part);
  }

  #replace(parts: Part<E>[], edit: TextEdit<E>): void {
    const { source } = this.#element;
    const texts = parts.map((part) => "piece" in part ? undefined : textOf(source!.file, part));
    const old = texts.join("");
    const stretch = edit.next(old);
    const { text } = stretch;
    const [head, tail] = sharedEnds(old, text);
    const host = hostOf(parts, texts, head, old.length - tail);
    const arrivals = stretch.arrivals.toReversed();
    const write = (node: SourceNode | undefined, from: number, to: number): void => {
      const due: Stretch<E>["arrivals"] = [];
      while (arrivals.at(-1)?.offset! <= to) due.push(arrivals.pop()!);
      const offsets = due.map(({ offset }) => offset - from);
      this.#spell(node, text.slice(from, to), offsets, stretch.isCdata).forEach((raw, i) => {
        if (raw.startsWith("<")) this.#copy({ piece: raw });
        else if (raw !== "") this.#append(raw);
        for (const part of due[i] ? this.#arriving(due[i].child) : []) this.#copy(part);
      });
    };
    let [oldEnd, end] = [0, 0];
    parts.forEach((part, i) => {
      if ("piece" in part) return this.#copy(part);
      const start = end;
      oldEnd += texts[i]!.length;
      end = i < host ? oldEnd : Math.max(text.length - tail, oldEnd + text.length - old.length);
      write(part, start, end);
    });
    write(undefined, end, text.length);
    // Only empty CDATA tells an empty text from a missing one.
    if (text === "" && stretch.isCdata) this.#copy({ piece: "<![CDATA[]]>" });
  }

  /** A child that is new or moved, after the comments that it brings. */
  #arriving(child: E): Part<E>[] {
    const { source } = child;
    const unit = source && commentedUnit(source);
    const piece = this.#printer.arriving(child, undefined, undefined);
    if (!unit || this.#arrangement.leavesComments?.(child)) return [{ piece }];
    const { text, index } = source.file;
    const around = text.slice(unit.start, index.start(source.element)) +
      text.slice(index.end(source.element), unit.end);
    return [
      { piece: this.#element.printer.markup(around.match(/<!--[^]*?-->/g)?.join("") ?? "") },
      { piece },
    ];
  }

  /** Spells text in the form that a node of the source had, in pieces that end at the offsets. */
  #spell(
    node: SourceNode | undefined,
    text: string,
    offsets: number[],
    isCdata: boolean,
  ): string[] {
    const { source, file, printer } = this.#element;
    const old = node ? this.#printer.kept(node, undefined, undefined) as string : "";
    const mayStay = node && offsets.length === 0 && (text !== "" || node.kind === "text");
    if (mayStay && textOf(source!.file, node) === text) return [old];
    if (node ? node.kind === "cdata" : isCdata) {
      return [0, ...offsets].map((from, i) => text.slice(from, offsets[i])).map((part) =>
        part && printer.cdata(part)
      );
    }
    const escape = (part: string): string => printer.text(part);
    const raw = text && respell(runsOf(file, old, false), text, escape);
    return offsets.length === 0 ? [raw] : cutAt(runsOf(file, raw, false), offsets, escape);
  }

  #copy(part: Part<E>): void {
    const piece = "piece" in part ? part.piece : this.#printer.kept(part, undefined, undefined);
    if ("kind" in part && part.kind === "text") return this.#append(piece as string);
    this.pieces.push(piece);
    this.#endsInText = false;
  }

  #append(raw: string): void {
    this.pieces.push(this.#endsInText ? joinText(this.pieces.pop() as string, raw) : raw);
    this.#endsInText = true;
  }
}

/** The text node that takes what replaces the characters from `start` to `end`: CDATA if it can. */
function hostOf(
  parts: Part<Edit>[],
  texts: (string | undefined)[],
  start: number,
  end: number,
): number {
  let host = -1;
  for (let i = 0, from = 0; i < parts.length && from <= start; i++) {
    if (texts[i] === undefined) continue;
    from += texts[i]!.length;
    if (from < start) continue;
    const isCdata = (parts[i] as SourceNode).kind === "cdata";
    if (host < 0 || end > start || isCdata) host = i;
    if (isCdata && end === start) break;
  }
  return host;
}

/** The content of an element with text. Without an edit, that text stays as it is. */
export function spliceText<E extends Edit>(
  element: ElementSplice,
  arrangement: Arrangement<E>,
  printer: ChildPrinter<E>,
  edit?: TextEdit<E>,
): Piece<E>[] {
  const splice = new TextSplice(element, arrangement, printer);
  splice.run(edit);
  return splice.pieces;
}
