// Finds the parts of one element in its text. The tokenizer has checked that text, and kept only
// the extents of elements, since a save looks into few of them.

import { declaredBy, type QName, splitName } from "../syntax/namespace.ts";
import type { SourceElement, SourceFile } from "./source_file.ts";
import { decode, textOf } from "./spelling.ts";

/** An attribute or a namespace declaration, as it is written. */
export interface SourceAttribute {
  /** The white space before it. */
  readonly lead: string;
  readonly name: string;
  readonly localName: string;
  /** `undefined` for a namespace declaration. */
  readonly namespace: string | undefined;
  readonly quote: string;
  /** Between the quotes. */
  readonly raw: string;
  /** At its name. */
  readonly start: number;
  /** After its closing quote. */
  readonly end: number;
}

/** A child of an element. */
export interface SourceNode {
  readonly kind: "element" | "text" | "cdata" | "comment" | "instruction";
  readonly start: number;
  readonly end: number;
  /** Its number in the index, if it is an element; else -1. */
  readonly element: number;
}

const ATTRIBUTE = /([ \t\r\n]+)([^ \t\r\n=/>]+)[ \t\r\n]*=[ \t\r\n]*(["'])/y;
const DELIMITERS = [
  ["comment", "<!--", "-->"],
  ["cdata", "<![CDATA[", "]]>"],
  ["instruction", "<?", "?>"],
] as const;

/** Just after the name in the start tag. */
export function nameEnd({ file: { index }, element }: SourceElement): number {
  return index.start(element) + 1 + index.name(element).raw.length;
}

export function attributesOf(source: SourceElement): SourceAttribute[] {
  const { file, element } = source;
  const attributes: SourceAttribute[] = [];
  if (file.index.isInEntity(element)) return attributes;
  ATTRIBUTE.lastIndex = nameEnd(source);
  for (let match; (match = ATTRIBUTE.exec(file.text));) {
    const [, lead, name, quote] = match;
    const [prefix, localName] = splitName(name);
    const namespace = declaredBy(name) === undefined
      ? prefix && file.scopeIn(element).get(prefix)
      : undefined;
    const end = file.text.indexOf(quote, ATTRIBUTE.lastIndex) + 1;
    const raw = file.text.slice(ATTRIBUTE.lastIndex, end - 1);
    const start = match.index + lead.length;
    attributes.push({ lead, name, localName, namespace, quote, raw, start, end });
    ATTRIBUTE.lastIndex = end;
  }
  return attributes;
}

export function findAttribute(
  source: SourceElement,
  name: Pick<QName, "namespace" | "localName">,
): SourceAttribute | undefined {
  return attributesOf(source).find(({ localName, namespace }) =>
    localName === name.localName && namespace === name.namespace
  );
}

/** The value of an attribute, as it is read. */
export function attributeIn(source: SourceElement, name: QName): string | undefined {
  const found = findAttribute(source, name);
  return found && decode(source.file, found.raw, true);
}

/** The text directly in an element, as it is read. */
export function ownText(source: SourceElement): string {
  return nodesOf(source).filter(isText).map((node) => textOf(source.file, node)).join("");
}

/** The element's content. Elements that came from one entity reference all have its extent. */
export function nodesOf({ file: { text, index }, element }: SourceElement): SourceNode[] {
  const nodes: SourceNode[] = [];
  if (index.isInEntity(element)) return nodes;
  let at = index.contentStart(element);
  const readUpTo = (stop: number): void => {
    while (at < stop) {
      const start = at;
      const markup = text[at] === "<" && DELIMITERS.find(([, open]) => text.startsWith(open, at));
      at = markup
        ? text.indexOf(markup[2], at + markup[1].length) + markup[2].length
        : endOfText(text, at, stop);
      nodes.push({ kind: markup ? markup[0] : "text", start, end: at, element: -1 });
    }
  };
  for (let child = element + 1; child < index.next(element); child = index.next(child)) {
    const start = index.start(child);
    readUpTo(start);
    nodes.push({ kind: "element", start, end: at = index.end(child), element: child });
  }
  readUpTo(index.contentEnd(element));
  return nodes;
}

/** Text may also end at an entity reference, with no `<` for a long way after it. */
function endOfText(text: string, start: number, stop: number): number {
  const length = text.slice(start, stop).indexOf("<");
  return length < 0 ? stop : start + length;
}

export function isText({ kind }: SourceNode): boolean {
  return kind === "text" || kind === "cdata";
}

export function isBlank(text: string): boolean {
  return !/[^ \t\r\n]/.test(text);
}

/** Whether any of the nodes is text that is written as more than white space. */
export function spellsText({ text }: SourceFile, nodes: readonly SourceNode[]): boolean {
  return nodes.some((node) => isText(node) && !isBlank(text.slice(node.start, node.end)));
}
