// How a file is laid out, so that what is added to it can look the same.

import { attributesOf } from "./markup.ts";
import type { SourceElement, SourceFile } from "./source_file.ts";

/** How tags are written. */
export interface TagStyle {
  readonly quote: string;
  /** `/>`, the same after a space, or `""` where an empty element has an end tag. */
  readonly emptyEnd: string;
}

/** What holds for a file as a whole. */
export interface FileStyle extends TagStyle {
  readonly newline: string;
  /** One level of indentation; `undefined` if elements do not have lines of their own. */
  readonly unit: string | undefined;
}

/** How many elements on each side count as neighbours. */
const REACH = 16;
const WIDEST_INDENT = 400;

let styles: WeakMap<SourceFile, FileStyle> | undefined;

/** The blanks before an offset, if nothing else stands before it on its line. */
export function indentAt(text: string, offset: number): string | undefined {
  let start = offset;
  while (text[start - 1] === " " || text[start - 1] === "\t") start--;
  const isFirst = start === 0 || text[start - 1] === "\n" || text[start - 1] === "\r";
  return isFirst ? text.slice(start, offset) : undefined;
}

/** The last line of some white space, if it has several. */
export function indentIn(space: string): string | undefined {
  const at = Math.max(space.lastIndexOf("\n"), space.lastIndexOf("\r"));
  return at < 0 ? undefined : space.slice(at + 1);
}

/** One level further in. That stops at some width, or a deep addition's size would grow by its square. */
export function deeper(indent: string, unit: string): string {
  return indent.length < WIDEST_INDENT ? indent + unit : indent;
}

/** A text with the line ends of a file. */
export function withLineEndsOf(file: SourceFile, text: string): string {
  return /[\r\n]/.test(text) ? text.replace(/\r\n?|\n/g, styleOf(file).newline) : text;
}

export function countLineEnds(space: string): number {
  return space.match(/\r\n?|\n/g)?.length ?? 0;
}

function quoteOf(file: SourceFile, element: number): string | undefined {
  return attributesOf({ file, element }).at(-1)?.quote;
}

function emptyEndOf({ text, index }: SourceFile, element: number): string | undefined {
  if (!index.isEmptyTag(element)) return undefined;
  return text[index.end(element) - 3] === " " ? " />" : "/>";
}

function emptyPairOf({ index }: SourceFile, element: number): string | undefined {
  const isEmpty = element > 0 && index.contentStart(element) === index.contentEnd(element);
  return isEmpty && !index.isInEntity(element) ? "" : undefined;
}

function unitOf({ text, index }: SourceFile, element: number): string | undefined {
  const inner = element > 0 ? indentAt(text, index.start(element)) : undefined;
  if (inner === undefined) return undefined;
  const parent = index.parent(element);
  const outer = indentAt(text, index.start(parent)) ?? (parent === 0 ? "" : inner);
  return inner.length > outer.length && inner.startsWith(outer)
    ? inner.slice(outer.length)
    : undefined;
}

function firstIn(
  file: SourceFile,
  find: (file: SourceFile, element: number) => string | undefined,
): string | undefined {
  for (let element = 0; element < file.index.length; element++) {
    const found = find(file, element);
    if (found !== undefined) return found;
  }
}

export function styleOf(file: SourceFile): FileStyle {
  let style = (styles ??= new WeakMap()).get(file);
  if (style !== undefined) return style;
  const { text, index } = file;
  const newline = /\r\n?|\n/.exec(text.slice(index.start(0)))?.[0] ?? /\r\n?|\n/.exec(text)?.[0];
  // A root with no children shows only whether the file has lines at all.
  const unindented = index.length === 1
    ? newline && "  "
    : indentAt(text, index.start(1)) === undefined
    ? undefined
    : "";
  style = {
    newline: newline ?? "\n",
    unit: firstIn(file, unitOf) ?? unindented,
    quote: firstIn(file, quoteOf) ?? /^<\?xml\s+version\s*=\s*(')/.exec(text)?.[1] ?? '"',
    emptyEnd: firstIn(file, emptyEndOf) ?? firstIn(file, emptyPairOf) ?? "/>",
  };
  styles.set(file, style);
  return style;
}

/** The style of an element, or where it shows none, of the nearest ones that do. */
export function tagStyleNear({ file, element }: SourceElement): TagStyle {
  const nearest = (find: typeof quoteOf): string | undefined => {
    const end = Math.min(file.index.next(element), element + REACH);
    let found: string | undefined;
    for (let inner = element; inner < end; inner++) found ??= find(file, inner);
    for (let step = 1; step <= REACH && found === undefined; step++) {
      if (element - step >= 0) found = find(file, element - step);
      if (element + step < file.index.length) found ??= find(file, element + step);
    }
    return found;
  };
  return {
    quote: nearest(quoteOf) ?? styleOf(file).quote,
    emptyEnd: nearest(emptyEndOf) ?? styleOf(file).emptyEnd,
  };
}
