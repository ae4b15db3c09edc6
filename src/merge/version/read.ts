// Reads one version of a document, and tells its text from its layout.

import { type Datum, type Element, Samples, type Tag } from "../../discover/sample.ts";
import { IndexingTokenizer } from "../../document/indexing_tokenizer.ts";
import { isBlank } from "../../document/markup.ts";
import { SourceFile } from "../../document/source_file.ts";
import { withLineFeeds } from "../../document/spelling.ts";
import { supplyWhole } from "../../syntax/input/input.ts";
import type { ParseOptions, XmlInput } from "../../syntax/options.ts";
import * as token from "../../syntax/parse/tokenizer.ts";
import type { Hasher } from "./hash.ts";
import { markupOf } from "./locations.ts";
import {
  COMMENT,
  DOCTYPE,
  DOCUMENT,
  ENTRY,
  INSTRUCTION,
  Node,
  nodesIn,
  TAIL,
  TEXT,
  type Value,
  type Version,
} from "./node.ts";

/** The children of a node, with the text before each, and after the last. */
interface Content {
  readonly node: Node;
  readonly children: readonly Node[];
  readonly texts: readonly string[];
}

function isKey({ tag, values, children }: Node): boolean {
  return /^key$/i.test(tag.localName) && children.length === 0 &&
    values.every(({ name }) => name === TEXT);
}

/** Joins each key to its value, if all the elements among the children are such pairs. */
function withEntries(children: readonly Node[]): readonly Node[] {
  const first = children.find(({ element }) => element);
  if (first === undefined || !isKey(first)) return children;
  const elements = children.filter(({ element }) => element);
  if (elements.length % 2 > 0 || elements.some((node, i) => isKey(node) !== (i % 2 === 0))) {
    return children;
  }
  const joined: Node[] = [];
  for (let i = 0; i < children.length; i++) {
    if (!children[i].element) {
      joined.push(children[i]);
      continue;
    }
    const [key, entry] = [i++, new Node(ENTRY, first.version)];
    while (!children[i].element) i++;
    entry.adopt(children.slice(key, i + 1));
    [entry.start, entry.end] = [children[key].start, children[i].end];
    joined.push(entry);
  }
  return joined;
}

function isSpaceInLine(text: string): boolean {
  return text !== "" && !text.includes("\n");
}

/** Whether elements stand in one line with spaces only between them, as in `<b>one</b> <i>two</i>`. */
function isRunOfWords(children: readonly Node[], texts: readonly string[]): boolean {
  return texts[0] === "" && texts.at(-1) === "" && texts.includes(" ") &&
    texts.every((text) => text === "" || text === " ") && children.every(({ element }) => element);
}

/** Just after the XML declaration. */
export function prologStart(text: string): number {
  return /^\s*<\?xml\s[^]*?\?>/.exec(text)?.[0].length ?? 0;
}

class Builder {
  readonly elements: Node[] = [];
  readonly #tokens: IndexingTokenizer;
  readonly #hasher: Hasher;
  readonly #version: Version;
  /** The open elements, each followed by its children so far. */
  readonly #nodes: Node[] = [];
  /** The text before each of those. */
  readonly #texts: string[] = [];
  /** The place of each open element among them. */
  readonly #open: number[] = [];
  /** The text before the token at hand. */
  #text = "";
  /** Elements with spaces between their children, which are text if the element lies in text. */
  readonly #undecided: Content[] = [];

  constructor(tokens: IndexingTokenizer, hasher: Hasher, version: Version) {
    this.#tokens = tokens;
    this.#hasher = hasher;
    this.#version = version;
  }

  read(copies: readonly (Node | undefined)[]): Node[] {
    const tokens = this.#tokens;
    const copied: [Node, Node][] = [];
    // How much of the text since the last tag lies before a comment.
    let passed = 0;
    this.#version.samples.read(tokens, (element, text) => {
      const { kind } = tokens;
      this.#text = passed > 0 ? text.slice(passed) : text;
      passed = kind === token.START || kind === token.END ? 0 : text.length;
      if (kind === token.END) this.#end();
      else if (kind !== token.START) this.#addRemark(kind === token.COMMENT);
      else {
        const copy = copies[element!.index];
        const node = this.#begin(element!);
        const isCopy = copy && tokens.source.startsWith(markupOf(copy), tokens.element.offset);
        return isCopy && copied.push([node, copy]) > 0;
      }
    });
    for (const content of this.#undecided.reverse()) {
      if (content.node.parent?.element?.texts) this.#keepTexts(content);
    }
    const document = new Node(DOCUMENT, this.#version);
    document.end = tokens.source.length;
    document.adopt(tokens.doctype ? this.#withDoctype(this.#nodes) : this.#nodes);
    const nodes = nodesIn(document);
    for (const [node, { children, values }] of copied) Object.assign(node, { children, values });
    this.#hasher.setNodes(nodes, "exactHash");
    return nodes;
  }

  #value(node: Node, name: Tag, text: string, datum?: Datum): Value {
    // A name in a value is known by its namespace, whatever its prefix.
    const named = datum?.named;
    const hash = this.#hasher.ofText(
      name,
      named ? `\0${named.namespace}\0${named.localName}` : text,
    );
    return { name, text, node, datum, paths: undefined, hash, exactHash: hash };
  }

  #add(node: Node): void {
    this.#nodes.push(node);
    this.#texts.push(this.#text);
  }

  #begin(element: Element): Node {
    const node = new Node(element.tag, this.#version, element);
    const { attributes } = element;
    if (attributes.length > 0) {
      node.values = attributes.map((datum) =>
        this.#value(node, datum.attribute!, datum.text, datum)
      );
    }
    this.elements.push(node);
    this.#open.push(this.#nodes.length);
    this.#add(node);
    return node;
  }

  #end(): void {
    const at = this.#open.pop()!;
    const [node, last] = [this.#nodes[at], this.#text];
    const { index, element: { preservesSpace } } = this.#tokens;
    node.start = index.start(index.lastRead);
    node.end = index.end(index.lastRead);
    if (this.#nodes.length === at + 1) {
      const isData = last !== "" && (preservesSpace || !last.includes("\n") || !isBlank(last));
      if (isData) this.#addText(node, last, node.element!.value);
      return;
    }
    this.#texts.push(last);
    const [children, texts] = [this.#nodes.splice(at + 1), this.#texts.splice(at + 1)];
    const { value, texts: words } = node.element!;
    if (preservesSpace || words || value && !isBlank(value.text) || isRunOfWords(children, texts)) {
      return this.#keepTexts({ node, children, texts });
    }
    node.adopt(withEntries(children));
    if (texts.some(isSpaceInLine)) this.#undecided.push({ node, children, texts });
  }

  #addText(node: Node, text: string, datum?: Datum): void {
    const value = this.#value(node, TEXT, text, datum);
    node.values = node.values.length > 0 ? node.values.concat([value]) : [value];
  }

  #keepTexts({ node, children, texts }: Content): void {
    if (texts[0] !== "") this.#addText(node, texts[0]);
    node.adopt(children);
    children.forEach((child, i) => {
      if (texts[i + 1] !== "") child.tail = this.#value(child, TAIL, texts[i + 1]);
    });
  }

  #addRemark(isComment: boolean): void {
    const tokens = this.#tokens;
    const node = new Node(isComment ? COMMENT : INSTRUCTION, this.#version);
    const text = isComment ? tokens.text() : `${tokens.target} ${tokens.text()}`;
    node.values = [this.#value(node, TEXT, text)];
    node.start = tokens.offsetOf(tokens.tokenStart);
    node.end = tokens.entities[0]?.at ?? tokens.at;
    this.#add(node);
  }

  /** The DOCTYPE is no token, but the one thing between the others that is not white space. */
  #withDoctype(children: Node[]): Node[] {
    const { source } = this.#tokens;
    const endBefore = (i: number): number => children[i - 1]?.end ?? prologStart(source);
    const gaps = children.map(({ start }, i) => source.slice(endBefore(i), start));
    const at = gaps.findIndex((gap) => !isBlank(gap));
    const node = new Node(DOCTYPE, this.#version);
    node.start = endBefore(at) + gaps[at].indexOf("<");
    node.end = node.start + gaps[at].trim().length;
    node.values = [this.#value(node, TEXT, withLineFeeds(gaps[at].trim()))];
    return children.toSpliced(at, 0, node);
  }
}

/**
 * `name` is for errors. The version has the tags of `alike`, and no links yet. `copies` has, for each
 * element in turn, the node that it is expected to be a copy of; such a one is not read again.
 */
export function readVersion(
  name: string,
  input: XmlInput,
  options: ParseOptions,
  hasher: Hasher,
  alike: Version | undefined,
  copies: readonly (Node | undefined)[] = [],
): Version {
  const tokens = new IndexingTokenizer(options);
  tokens.fileName = name;
  const { charset } = supplyWhole(tokens, input);
  const samples = new Samples(alike?.samples);
  const version = { samples, ids: [], references: [], paths: [] } as unknown as Version;
  const builder = new Builder(tokens, hasher, version);
  const nodes = builder.read(copies);
  const file = new SourceFile(tokens, input, charset);
  return Object.assign(version, { file, nodes, elements: builder.elements });
}
