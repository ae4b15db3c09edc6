import { type Links, referencesOf } from "../../discover/link.ts";
import { holderOf } from "../../discover/places.ts";
import { trim } from "../../syntax/characters.ts";
import { type Datum, type Element, spell } from "../../discover/sample.ts";
import { itemsOf } from "../../discover/spellings.ts";
import { type Command, OUTPUT } from "../command.ts";
import { openDocuments, READING } from "../document/open.ts";
import { summaryOf } from "../document/summary.ts";
import { focusOf } from "../document/focus.ts";
import { Labels } from "../../discover/labels.ts";
import { writeOutput } from "../files/output.ts";
import { counted, note, type Paint, paintFor, printable, shorten } from "../terminal/text.ts";

const LONGEST_VALUE = 60;

class Outline {
  readonly #links: Links;
  readonly #paint: Paint;
  readonly labels: Labels;

  constructor(links: Links, paint: Paint) {
    this.#links = links;
    this.#paint = paint;
    this.labels = new Labels(links);
  }

  /** One line for each element, down to a depth below the top. */
  *lines(top: Element, depth: number): Generator<string> {
    const { dim } = this.#paint;
    const stack = [{ element: top, level: 0, branch: "", below: "" }];
    for (let next; (next = stack.pop());) {
      const { element, level, branch, below } = next;
      const { children } = element;
      const isCut = level >= depth && children.length > 0;
      const more = isCut ? dim(` … ${counted(children.length, "element")}`) : "";
      yield `${dim(branch)}${this.#line(element)}${more}\n`;
      for (let i = isCut ? -1 : children.length - 1; i >= 0; i--) {
        const isLast = i === children.length - 1;
        stack.push({
          element: children[i],
          level: level + 1,
          branch: below + (isLast ? "└─ " : "├─ "),
          below: below + (isLast ? "   " : "│  "),
        });
      }
    }
  }

  /** One line for each reference to an element. */
  *referrers(target: Element): Generator<string> {
    const data = referencesOf(this.#links).filter((reference) => reference.target === target)
      .map(({ datum }) => datum).sort((a, b) => a.element.index - b.element.index);
    if (data.length > 0) yield "\nReferred to by\n";
    for (const datum of new Set(data)) {
      const isKnown = (element: Element): boolean =>
        this.#links.ids.has(element) || this.labels.isTarget(element);
      let source = holderOf(datum);
      while (!isKnown(source) && source.parent?.parent) source = source.parent;
      if (!isKnown(source)) source = holderOf(datum);
      const [label, id] = [this.labels.of(source), shorten(this.labels.idOf(source), 80)];
      const role = spell(
        datum.element === source ? datum.attribute ?? source.tag : datum.element.tag,
      );
      const about = this.#paint.dim(
        `(${printable(role)}${id && id !== label ? `, ID ${id}` : ""})`,
      );
      yield `  ${[this.#name(source), label, about].filter(Boolean).join(" ")}\n`;
    }
  }

  #name({ tag }: Element): string {
    return this.#paint.bold(printable(spell(tag)));
  }

  #line(element: Element): string {
    const { attributes, value, texts } = element;
    const parts = [this.#name(element)];
    for (const datum of attributes) {
      const name = printable(spell(datum.attribute!));
      const targets = this.#targets(datum);
      const isAmongText = targets !== "" && this.#isAmongText(datum);
      const isId = this.#links.ids.get(element) === datum;
      const text = shorten(datum.text, isId ? 256 : LONGEST_VALUE);
      const shown = /^[^\s"]+$/.test(text) ? text : `"${text.replaceAll('"', '\\"')}"`;
      parts.push(
        targets && !isAmongText
          ? `${this.#paint.dim(name)} ${targets}`
          : this.#paint.dim(`${name}=`) + shown + (isAmongText ? ` ${targets}` : ""),
      );
    }
    const text = shorten(value?.text ?? texts?.map(trim).join(" … ") ?? "", LONGEST_VALUE);
    const targets = value && this.#targets(value);
    const isShown = text !== "" && (!targets || this.#isAmongText(value!));
    return parts.join(" ") + (isShown ? `: ${text}` : "") + (targets ? ` ${targets}` : "");
  }

  /** Whether a value has more than its references, as a style with a `url(#a)` in it does. */
  #isAmongText(datum: Datum): boolean {
    if (this.#links.linkOf.get(datum)?.suffix) return !/^url\([^()]*\)$/.test(trim(datum.text));
    const isList = this.#links.linkOf.get(datum)?.isList === true;
    return itemsOf(datum, isList).length > this.#links.references.get(datum)!.length;
  }

  #targets(datum: Datum): string {
    const { cyan, red } = this.#paint;
    const references = this.#links.references.get(datum) ?? [];
    const shown = references.map(({ id, target }) =>
      target
        ? cyan(this.labels.of(target) || shorten(id, LONGEST_VALUE))
        : red(`${shorten(id, LONGEST_VALUE)} (missing)`)
    );
    return shown.length > 0 ? `→ ${shown.join(", ")}` : "";
  }
}

export const tree: Command = {
  name: "tree",
  summary: "Print an outline, with each reference shown by its target's label",
  operands: "FILE",
  options: {
    focus: { value: "ID", help: "Show only this element, and what refers to it" },
    depth: { value: "N", help: "Show only this many levels below the top" },
    output: OUTPUT,
    ...READING,
  },
  examples: [
    "graft tree family.xml --depth 2",
    "graft tree family.xml --focus m3",
    "curl -s https://example.org/feed.xml | graft tree -",
  ],
  async run(args) {
    const [focus, output] = [args.text("focus"), args.text("output")];
    const depth = args.count("depth") ?? Infinity;
    const document = await openDocuments(args);
    const outline = new Outline(
      document.links,
      paintFor(output && output !== "-" ? "file" : "stdout"),
    );
    const top = focus === undefined ? document.root : focusOf(focus, document, outline.labels);
    function* all(): Generator<string> {
      yield* outline.lines(top, depth);
      if (focus !== undefined) yield* outline.referrers(top);
    }
    await writeOutput(output, all());
    note(summaryOf(document.links));
  },
};
