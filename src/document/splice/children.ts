// Turns the children of an element into pieces of the saved text.

import { COMMENT } from "../../edit/record/recording.ts";
import type { SourceNode } from "../markup.ts";
import type { Scope } from "../scope.ts";
import type { SourceElement, SourceFile } from "../source_file.ts";
import { textOf } from "../spelling.ts";
import { indentAt, indentIn, styleOf } from "../style.ts";
import type {
  Child,
  ElementMerge,
  Piece,
  Reindent,
  Versions,
} from "../../edit/apply/element_merge.ts";

/** What the model has no field for. */
const UNKNOWN = { now: -1, then: -1, isUnchanged: true, slot: undefined } as const;

/** What makes the white space of a moved element fit its new place, unless it does already. */
export function reindentFor(
  { file, element }: SourceElement,
  target: SourceFile,
  to: string | undefined,
): Reindent | undefined {
  const from = indentAt(file.text, file.index.start(element));
  if (from === undefined || from === to && file === target) return undefined;
  const [{ unit: oldUnit }, { unit, newline }] = [styleOf(file), styleOf(target)];
  return (space) => {
    const last = indentIn(space);
    if (last === undefined) return space;
    if (to === undefined) return unit === undefined ? "" : space;
    let inner = last.startsWith(from) ? last.slice(from.length) : "";
    if (oldUnit && unit) inner = inner.replaceAll(oldUnit, unit);
    const lines = space.slice(0, space.length - last.length);
    return (file === target ? lines : lines.replace(/\r\n?|\n/g, newline)) + to + inner;
  };
}

export class ChildPrinter {
  readonly #element: ElementMerge;
  readonly #scope: Scope;
  /** Whether what is unchanged can be copied as it stands. */
  readonly copies: boolean;
  readonly #reindent: Reindent | undefined;

  /** Where white space is data, it is not given a new indentation. */
  constructor(element: ElementMerge, scope: Scope, isLayout: boolean) {
    const { source, job } = element;
    this.#element = element;
    this.#scope = scope;
    this.#reindent = isLayout ? job.reindent : undefined;
    this.copies = !this.#reindent && !element.isImported &&
      scope === source?.file.scopeIn(source.element);
  }

  /** A node that stays where the source has it. `child` is what the graph has for it. */
  kept(node: SourceNode, child: Versions | undefined, indent: string | undefined): Piece {
    const { source, merge: { printer } } = this.#element;
    const { file } = source!;
    const raw = (): string => file.text.slice(node.start, node.end);
    if (node.kind === "text") return printer.imported(file, raw());
    if (node.kind !== "element") {
      if (!this.#element.isImported) return raw();
      return node.kind === "cdata" ? printer.cdata(textOf(file, node)) : printer.markup(raw());
    }
    const isCopied = this.copies && child?.isUnchanged !== false;
    if (isCopied || file.index.isInEntity(node.element)) return raw();
    const versions = child ?? { ...UNKNOWN, source: { file, element: node.element } };
    const near = this.#element.isImported ? this.#element.job.near : versions.source!;
    return this.#pending(versions, indent, this.#reindent, near);
  }

  /** A child that is new, or comes from another place. `near` is its new neighbour. */
  arriving(child: Child, indent: string | undefined, near: SourceElement | undefined): Piece {
    const { merge: { matching: { now }, printer }, job, source, isImported } = this.#element;
    if (!now.isElement(child.now)) {
      const text = now.text(child.now);
      return printer.markup(now.head(child.now) === COMMENT ? `<!--${text}-->` : `<?${text}?>`);
    }
    const reindent = child.source && reindentFor(child.source, this.#element.merge.file, indent);
    return this.#pending(
      child,
      indent,
      reindent,
      isImported ? job.near : near ?? source ?? job.near,
    );
  }

  #pending(
    { now, then, source, isUnchanged, slot }: Versions,
    indent: string | undefined,
    reindent: Reindent | undefined,
    near: SourceElement,
  ): Piece {
    const { owner } = this.#element;
    return {
      now,
      then,
      source,
      isUnchanged,
      slot,
      scope: this.#scope,
      indent,
      reindent,
      near,
      owner,
    };
  }
}
