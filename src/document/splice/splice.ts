// Puts a file's text together from its source and from edits, and copies all that they do not touch.

import { attributesOf, isText, nodesOf, spellsText } from "../markup.ts";
import type { SourceElement, SourceFile } from "../source_file.ts";
import { indentAt } from "../style.ts";
import { ChildPrinter, reindentFor } from "./children.ts";
import { type Edit, ElementSplice, type Pending, type Piece } from "./element.ts";
import { layOut } from "./layout.ts";
import { Printer } from "./printer.ts";
import { TagSplice } from "./tag.ts";
import { spliceText } from "./text.ts";

/**
 * `apply` gives the pieces of an element that has an edit, with its children still pending. The
 * text `before` and `after` the root is the file's, unless it is given.
 */
export function spliceFile<E extends Edit>(
  file: SourceFile,
  root: E,
  apply: (printer: Printer, pending: Pending<E>) => Piece<E>[],
  before: string = file.text.slice(0, file.index.start(0)),
  after: string = file.text.slice(file.index.end(0)),
): string {
  const { text, index } = file;
  const printer = new Printer(file);
  const indent = indentAt(text, index.start(0)) ?? "";
  const saved = [before];
  const pending: Piece<E>[] = [after, {
    source: root.source,
    edit: root,
    scope: file.scopeIn(-1),
    indent,
    reindent: root.source && reindentFor(root.source, file, indent),
    near: { file, element: 0 },
  }];
  while (pending.length > 0) {
    const piece = pending.pop()!;
    if (typeof piece === "string") saved.push(piece);
    else if (isAsItWas(file, piece)) {
      saved.push(text.slice(index.start(piece.source!.element), index.end(piece.source!.element)));
    } else {
      printer.at = piece.source ?? piece.near;
      const pieces = piece.edit
        ? apply(printer, piece)
        : copy<E>(new ElementSplice(printer, piece));
      for (let i = pieces.length; i-- > 0;) pending.push(pieces[i]);
    }
  }
  return saved.join("");
}

function isAsItWas(file: SourceFile, { source, edit, scope, reindent }: Pending<Edit>): boolean {
  return edit?.isUnchanged !== false && source?.file === file && !reindent &&
    scope === file.scopeIn(file.index.parent(source.element));
}

/** Whether white space in an element may be data, as far as its source alone shows. */
export function isProse(source: SourceElement): boolean {
  const nodes = nodesOf(source);
  return nodes.every(isText) || spellsText(source.file, nodes) ||
    attributesOf(source).some(({ name, raw }) => name === "xml:space" && raw === "preserve");
}

/** An element that has moved with one around it, and only needs fitting into its new place. */
function copy<E extends Edit>(element: ElementSplice): Piece<E>[] {
  const hasText = isProse(element.source!);
  const tag = new TagSplice(element);
  tag.spellName(undefined);
  tag.declare();
  const printer = new ChildPrinter<E>(element, tag.declarations.scope, !hasText);
  const arrangement = {
    nodes: nodesOf(element.source!),
    kept: new Map(),
    removed: new Set<number>(),
    places: { before: new Map(), after: new Map(), atEnd: [] },
    ownsComments: false,
  };
  const content = (hasText ? spliceText : layOut)(element, arrangement, printer);
  return tag.around(content, hasText);
}
