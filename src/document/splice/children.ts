// Turns the children of an element into pieces of the saved text.

import type { SourceNode } from "../markup.ts";
import type { Scope } from "../scope.ts";
import type { SourceElement, SourceFile } from "../source_file.ts";
import { textOf } from "../spelling.ts";
import { indentAt, indentIn, styleOf, withLineEndsOf } from "../style.ts";
import type { Edit, ElementSplice, Piece, Reindent } from "./element.ts";

/** What makes the white space of a moved element fit its new place, unless it does already. */
export function reindentFor(
  { file, element }: SourceElement,
  target: SourceFile,
  to: string | undefined,
): Reindent | undefined {
  const from = indentAt(file.text, file.index.start(element));
  if (from === undefined || from === to && file === target) return undefined;
  const [{ unit: oldUnit }, { unit }] = [styleOf(file), styleOf(target)];
  return (space) => {
    const last = indentIn(space);
    if (last === undefined) return space;
    if (to === undefined) return unit === undefined ? "" : space;
    let inner = last.startsWith(from) ? last.slice(from.length) : "";
    if (oldUnit && unit) inner = inner.replaceAll(oldUnit, unit);
    const lines = space.slice(0, space.length - last.length);
    return (file === target ? lines : withLineEndsOf(target, lines)) + to + inner;
  };
}

export class ChildPrinter<E extends Edit> {
  readonly #element: ElementSplice;
  readonly #scope: Scope;
  /** Whether what is unchanged can be copied as it stands. */
  readonly copies: boolean;
  readonly #reindent: Reindent | undefined;

  /** Where white space is data, it is not given a new indentation. */
  constructor(element: ElementSplice, scope: Scope, isLayout: boolean) {
    const { source, place } = element;
    this.#element = element;
    this.#scope = scope;
    this.#reindent = isLayout ? place.reindent : undefined;
    this.copies = !this.#reindent && !element.isImported &&
      scope === source?.file.scopeIn(source.element);
  }

  /** A node that stays where the source has it. `child` is its edit, if it has one. */
  kept(node: SourceNode, child: E | undefined, indent: string | undefined): Piece<E> {
    const { source, printer } = this.#element;
    const { file } = source!;
    const raw = (): string => file.text.slice(node.start, node.end);
    if (node.kind === "text") return printer.imported(file, raw());
    if (node.kind !== "element") {
      if (!this.#element.isImported) return raw();
      return node.kind === "cdata" ? printer.cdata(textOf(file, node)) : printer.markup(raw());
    }
    const isCopied = this.copies && child?.isUnchanged !== false;
    if (isCopied || file.index.isInEntity(node.element)) return raw();
    const inner = { file, element: node.element };
    const near = this.#element.isImported ? this.#element.place.near : inner;
    return {
      source: inner,
      edit: child,
      scope: this.#scope,
      indent,
      reindent: this.#reindent,
      near,
    };
  }

  /** A child that is new, or comes from another place. `beside` is its new neighbour. */
  arriving(child: E, indent: string | undefined, beside: SourceElement | undefined): Piece<E> {
    const { printer, file, place, source, isImported } = this.#element;
    if (child.markup !== undefined) return printer.markup(child.markup);
    const reindent = child.source && reindentFor(child.source, file, indent);
    const near = isImported ? place.near : beside ?? source ?? place.near;
    return { source: child.source, edit: child, scope: this.#scope, indent, reindent, near };
  }
}
