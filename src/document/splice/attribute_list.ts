import { attributesOf, nameEnd, type SourceAttribute } from "../markup.ts";
import { indentIn } from "../style.ts";
import type { ElementSplice } from "./element.ts";

/** An attribute or a declaration of the saved tag. */
export interface Attribute {
  /** The white space before it. */
  lead: string;
  name: string;
  /** From the name up to and with the opening quote. */
  equals: string;
  raw: string;
  readonly source: SourceAttribute | undefined;
}

function beginsLine({ lead }: Attribute): boolean {
  return indentIn(lead) !== undefined;
}

/** The attributes of a start tag with their layout, which adding and removing keep up. */
export class AttributeList {
  all: Attribute[];
  readonly #element: ElementSplice;
  /** The white space before the `>` or `/>`. */
  readonly #tail: string = "";
  /** The white space before a new attribute. */
  readonly #lead: string = " ";

  constructor(element: ElementSplice) {
    const { source, place: { reindent = (space) => space }, printer } = element;
    this.#element = element;
    this.all = [];
    if (source === undefined) return;
    const { file } = source;
    const written = attributesOf(source);
    this.all = written.map((attribute) => {
      const { lead, name, quote, raw, start, end } = attribute;
      const equals = file.text.slice(start + name.length, end - raw.length - 1);
      const value = printer.imported(file, raw, quote);
      // A file without lines has no white space between elements, but an attribute needs some.
      return { lead: reindent(lead) || " ", name, equals, raw: value, source: attribute };
    });
    const from = written.at(-1)?.end ?? nameEnd(source);
    const end = file.text.slice(from, file.index.contentStart(source.element));
    this.#tail = reindent(end.replace(/\/?>$/, ""));
    // Only where each attribute has a line of its own does a new one get one.
    const last = this.all.at(-1);
    if (last && beginsLine(last) && this.all.slice(1).every(beginsLine)) this.#lead = last.lead;
  }

  escape({ equals }: Pick<Attribute, "equals">, value: string): string {
    return this.#element.printer.attribute(value, equals.at(-1)!);
  }

  add(name: string, value: string, at: number): void {
    const neighbour = this.all[Math.max(at - 1, 0)] as Attribute | undefined;
    const equals = neighbour?.equals ?? `=${this.#element.style.quote}`;
    let lead = this.#lead;
    if (at === 0 && neighbour) [lead, neighbour.lead] = [neighbour.lead, lead];
    const raw = this.escape({ equals }, value);
    this.all.splice(at, 0, { lead, name, equals, raw, source: undefined });
  }

  /** What followed a removed attribute on its line takes its place there. */
  remove(isRemoved: (attribute: Attribute) => boolean): void {
    let vacant: string | undefined;
    let isFirst = true;
    this.all = this.all.filter((attribute) => {
      if (isRemoved(attribute)) {
        if (isFirst ? vacant === undefined : beginsLine(attribute)) vacant = attribute.lead;
        return false;
      }
      if (vacant !== undefined && (isFirst || !beginsLine(attribute))) attribute.lead = vacant;
      [vacant, isFirst] = [undefined, false];
      return true;
    });
  }

  /** All of the tag that follows its name. */
  print(isEmpty: boolean): string {
    const element = this.#element;
    const { source, printer } = element;
    let text = "";
    for (const { lead, name, equals, raw } of this.all) {
      text += lead + printer.markup(name) + equals + raw + equals.at(-1);
    }
    const keepsTail = source?.file.index.isEmptyTag(source.element) === isEmpty ||
      indentIn(this.#tail) !== undefined;
    if (keepsTail) return text + this.#tail + (isEmpty ? "/>" : ">");
    return text + (isEmpty ? element.style.emptyEnd || "/>" : ">");
  }
}
