// Writes a merged tree as edits to the text of ours. What comes from theirs keeps its spelling.

import { refuse, type SourceFile } from "../../document/source_file.ts";
import { withLineFeeds } from "../../document/spelling.ts";
import { reindentFor } from "../../document/splice/children.ts";
import {
  type Edit,
  ElementSplice,
  type Pending,
  type Piece,
  type Reindent,
} from "../../document/splice/element.ts";
import { Printer } from "../../document/splice/printer.ts";
import { spliceFile } from "../../document/splice/splice.ts";
import { indentAt, indentIn, styleOf, withLineEndsOf } from "../../document/style.ts";
import { XML_URI } from "../../syntax/namespace.ts";
import type { Tree } from "../combine/build.ts";
import type { Comparison } from "../comparison.ts";
import { markupOf, sourceOf } from "../version/locations.ts";
import { DOCTYPE, type Node, OURS, partsOf, TEXT, type Value } from "../version/node.ts";
import { prologStart } from "../version/read.ts";
import { MergedTag } from "./start_tag.ts";
import { contentOf, WhiteSpace } from "./white_space.ts";

interface NodeEdit extends Edit {
  readonly node: Node;
  /** Whether `xml:space` says that all white space in it is data. */
  readonly isVerbatim: boolean;
}

function editFor(node: Node, parent?: NodeEdit): NodeEdit {
  const space = node.values.find(({ name }) =>
    name.localName === "space" && name.namespace === XML_URI
  );
  const isVerbatim = space ? space.text === "preserve" : !!parent?.isVerbatim;
  const isUnchanged = node.exactHash === node.match.nodes[OURS]?.exactHash;
  return { node, source: sourceOf(node), isUnchanged, isVerbatim };
}

/** A stretch of text as its side spells it. */
function spellText(printer: Printer, { node, name }: Value): string {
  const parent = name === TEXT ? node : node.parent!;
  const [start, end] = contentOf(parent);
  const next = parent.children[name === TEXT ? 0 : node.position + 1];
  const { file } = node.version;
  const raw = file.text.slice(name === TEXT ? start : node.end, next?.start ?? end);
  if (file === printer.file) return raw;
  return raw.split(/<!\[CDATA\[([^]*?)\]\]>/).map((part, i) =>
    i % 2 === 0 ? printer.imported(file, part) : printer.cdata(withLineFeeds(part))
  ).join("");
}

/** A comment, an instruction or the DOCTYPE, from the side whose text it has. */
function spellRemark(printer: Printer, { values: [{ node }] }: Node): string {
  return node.version.file === printer.file ? markupOf(node) : printer.markup(markupOf(node));
}

/** For the lines within a start tag. */
function reindentOf(
  node: Node,
  file: SourceFile,
  indent: string | undefined,
): Reindent | undefined {
  const own = node.version.file;
  const fits = styleOf(own).unit === styleOf(file).unit &&
    indentAt(own.text, node.start) === indent;
  const reindent = fits || indent === undefined && styleOf(file).unit !== undefined
    ? undefined
    : reindentFor(sourceOf(node), file, indent);
  if (own === file) return indent === undefined ? undefined : reindent;
  return reindent ?? ((space) => withLineEndsOf(file, space));
}

function spliceElement(printer: Printer, pending: Pending<NodeEdit>): Piece<NodeEdit>[] {
  const { node, isVerbatim } = pending.edit!;
  const { file } = printer;
  const tag = new MergedTag(new ElementSplice(printer, pending), node);
  const text = node.value(TEXT);
  const respelled = text && tag.adopt(text);
  tag.declare();
  const { scope } = tag.declarations;
  const hasText = isVerbatim || node.hasText;
  const space = hasText ? undefined : new WhiteSpace(file, node, pending.indent);
  const content: Piece<NodeEdit>[] = [];
  if (text) {
    content.push(respelled === undefined ? spellText(printer, text) : printer.text(respelled));
  }
  let previous: Node | undefined;
  for (const child of partsOf(node)) {
    const lead = space?.between(previous, child) ?? "";
    const isInEntity = child.version.file.text[child.start] === "&";
    if (isInEntity) {
      // All that came from one entity is written as the one reference.
      const isWritten = previous?.version === child.version && previous.start === child.start;
      if (!isWritten) content.push(lead, markupOf(child));
    } else if (!child.element) content.push(lead, spellRemark(printer, child));
    else {
      const [edit, indent] = [editFor(child, pending.edit), indentIn(lead)];
      const near = child.version.file === file ? edit.source! : pending.near;
      const reindent = reindentOf(child, file, indent);
      content.push(lead, { source: edit.source, edit, scope, indent, reindent, near });
    }
    if (child.tail) content.push(spellText(printer, child.tail));
    previous = child;
  }
  const last = space?.between(previous, undefined);
  if (last) content.push(last);
  return tag.around(content, hasText);
}

/** The text of a merged tree. It also gives the tree's nodes their hashes. */
export function printTree({ versions, hasher }: Comparison, { nodes }: Tree): string {
  const [{ file }, [document]] = [versions[OURS], nodes];
  hasher.setNodes(nodes, "exactHash");
  const printer = new Printer(file);
  const space = new WhiteSpace(file, document, undefined);
  const { children } = document;
  const [root, another] = children.filter(({ element }) => element);
  if (!root || another) refuse({ file, element: 0 }, "the result would not have exactly one root");
  // The declaration says how the rest is encoded, so it is always that of ours.
  const texts = [file.text.slice(0, file.text.indexOf("<", prologStart(file.text)))];
  [...children, undefined].forEach((child, i) => {
    if (i > 0) texts.push(texts.pop() + space.between(children[i - 1], child));
    if (child === root) texts.push("");
    else if (child) texts.push(texts.pop() + spellRemark(printer, child));
  });
  const doctype = children.find(({ tag }) => tag === DOCTYPE)?.values[0].node;
  return spliceFile<NodeEdit>(file, editFor(root), (printer, pending) => {
    printer.entitiesFrom = doctype?.version.file ?? file;
    return spliceElement(printer, pending);
  }, ...texts);
}
