// Shows changes to a person: under the name of what they belong to, with links called by their targets.

import { sharedEnds } from "../../document/splice/respell.ts";
import { indentAt } from "../../document/style.ts";
import type { NodeChange } from "../../merge/changes.ts";
import type { Comparison } from "../../merge/comparison.ts";
import { locate } from "../../merge/version/locations.ts";
import { allReferences, ENTRY, type Node, nodesIn, type Value } from "../../merge/version/node.ts";
import { trim } from "../../syntax/characters.ts";
import { groupBy } from "../../syntax/grouping.ts";
import { counted, type Paint, printable, shorten } from "../terminal/text.ts";

const LINES_SHOWN = 8;
const LONGEST_LINE = 160;
const MOST_STEPS = 8;
const TARGETS_SHOWN = 3;
/** How much of a long value is shown on each side of what changed in it. */
const CONTEXT = 24;

function cut(text: string): string {
  return printable(text.length > LONGEST_LINE ? `${text.slice(0, LONGEST_LINE)}…` : text);
}

/** Two values in quotes, without the most of a long start or end that they share. */
function showValues(texts: readonly (string | undefined)[]): string[] {
  const isLong = texts.some((text) => text && text.length > 2 * CONTEXT);
  const [head, tail] = sharedEnds(texts[0] ?? "", texts[1] ?? "")
    .map((length) => isLong ? Math.max(0, length - CONTEXT) : 0);
  return texts.map((text) => {
    if (text === undefined) return "none";
    const part = JSON.stringify(text.slice(head, text.length - tail)).slice(1, -1);
    return `"${head > 0 ? "…" : ""}${cut(part)}${tail > 0 ? "…" : ""}"`;
  });
}

export class ChangeView {
  readonly #comparison: Comparison;
  readonly #paint: Paint;
  readonly #targets: Map<Value, { readonly target: Node | undefined }[]>;

  constructor(comparison: Comparison, paint: Paint) {
    this.#comparison = comparison;
    this.#paint = paint;
    this.#targets = groupBy(comparison.versions.flatMap(allReferences), ({ value }) => value);
  }

  *lines(changes: readonly NodeChange[]): Generator<string> {
    const paint = this.#paint;
    const width = changes.reduce((most, { change }) => Math.max(most, `${change.line}`.length), 1);
    let heading: unknown;
    for (const one of changes) {
      const { change, node, subject } = one;
      const isWhole = node === subject && change.kind !== "set";
      const group = isWhole ? undefined : subject?.match;
      if (group && group !== heading) yield `${" ".repeat(width)}   ${this.#title(subject!)}\n`;
      heading = group;
      const [first, ...more] = this.#describe(one, isWhole);
      const [sign, colour] = change.kind === "add"
        ? ["+", paint.green]
        : change.kind === "remove"
        ? ["-", paint.red]
        : [change.kind === "move" ? ">" : "~", paint.cyan];
      const inset = group ? "  " : "";
      yield `${paint.dim(`${change.line}`.padStart(width))} ${inset}${colour(sign)} ${first}\n`;
      for (const line of more) yield `${" ".repeat(width)} ${inset}    ${line}\n`;
    }
  }

  #describe({ change, node, subject, values }: NodeChange, isWhole: boolean): string[] {
    const paint = this.#paint;
    const steps = this.#stepsTo(node, subject);
    const attribute = /\/(@[^/]+)$/.exec(change.path.slice(-LONGEST_LINE))?.[1];
    const path = [...steps, ...attribute ? [printable(attribute)] : []].join("/");
    if (change.kind === "move") {
      const [old, parent] = [node.match.nodes[0]!, node.parent!];
      const whither = old.parent!.match === parent.match
        ? `from line ${locate(old).line}`
        : `from ${this.#nameOf(old.parent!)} to ${this.#nameOf(parent)}`;
      return [`${isWhole ? this.#title(node) : path} moved ${whither}`];
    }
    if (change.kind === "set") {
      const [before, after] = showValues([change.before, change.after])
        .map((text, i) => text + this.#links(values[i] ? [values[i]] : []));
      return [`${path}${path && ": "}${paint.red(before)} → ${paint.green(after)}`];
    }
    const colour = change.kind === "add" ? paint.green : paint.red;
    const markup = this.#markup(node, (change.after ?? change.before)!);
    if (isWhole && markup.length > 1) return [this.#title(node), ...markup.map(colour)];
    const around = steps.slice(0, -1).join("/");
    const links = this.#links(nodesIn(node).flatMap(({ values }) => values));
    return [
      `${around}${around && ": "}${colour(markup[0])}${links}`,
      ...markup.slice(1).map(colour),
    ];
  }

  /** Such as `person "Ann" (p1)`. */
  #title(node: Node): string {
    const id = node.id && shorten(trim(node.id.value.text), LONGEST_LINE);
    const label = this.#comparison.labelOf(node);
    return this.#paint.bold(this.#nameOf(node)) +
      (id && id !== label ? this.#paint.dim(` (${id})`) : "");
  }

  #nameOf(node: Node): string {
    const label = this.#comparison.labelOf(node);
    if (!label) return cut(locate(node).path);
    return `${node.tag === ENTRY ? "key" : printable(node.tag.localName)} "${label}"`;
  }

  /** The steps from the subject down to a node, each with its key if it has one. */
  #stepsTo(node: Node, subject: Node | undefined): string[] {
    const steps: string[] = [];
    for (let at = node; at !== subject && at.parent && steps.length < MOST_STEPS; at = at.parent) {
      if (at.parent.tag === ENTRY) continue;
      const isNamed = at.tag === ENTRY || this.#comparison.kinds.of(at).keyRank >= 1;
      const step = at.element
        ? /[^/]*$/.exec(locate(at).path.slice(-LONGEST_LINE))![0]
        : at.tag.localName.slice(1);
      steps.push(isNamed && this.#comparison.labelOf(at) ? this.#nameOf(at) : printable(step));
    }
    return steps.reverse();
  }

  #links(values: readonly Value[]): string {
    const targets = values.flatMap((value) => this.#targets.get(value) ?? []);
    const names = targets.slice(0, TARGETS_SHOWN).map(({ target }) =>
      target ? this.#nameOf(target) : "nothing"
    );
    if (targets.length > TARGETS_SHOWN) names.push("…");
    return names.length === 0 ? "" : this.#paint.dim(` (${names.join(", ")})`);
  }

  #markup({ version, start }: Node, markup: string): string[] {
    const indent = indentAt(version.file.text, start) ?? "";
    const lines = markup.split(/\r\n?|\n/);
    const shown = lines.slice(0, lines.length > LINES_SHOWN + 1 ? LINES_SHOWN : undefined)
      .map((line) =>
        cut(line.slice(line.startsWith(indent) ? indent.length : 0).replaceAll("\t", "  "))
      );
    const left = lines.length - shown.length;
    return left > 0 ? [...shown, `…and ${counted(left, "more line")}`] : shown;
  }
}
