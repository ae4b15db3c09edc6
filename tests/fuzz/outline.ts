// A root element's content as a flat list, in which two parsers can be compared.

import type * as x from "@graft/xml";

export class Outline {
  readonly lines: string[] = [];

  start(name: string, attributes: string[]): void {
    this.lines.push(`start ${name}`, ...attributes.sort().map((line) => `attribute ${line}`));
  }

  end(): void {
    this.lines.push("end");
  }

  /** Joins adjacent text, since a parser may split it anywhere. */
  text(text: string): void {
    if (this.lines.at(-1)?.startsWith("text ")) this.lines[this.lines.length - 1] += text;
    else if (text !== "") this.lines.push(`text ${text}`);
  }

  comment(text: string): void {
    this.lines.push(`comment ${text}`);
  }

  instruction(target: string, data: string): void {
    this.lines.push(`instruction ${target} ${data}`);
  }
}

export function nameOf(uri: string, prefix: string | undefined, local: string): string {
  return `{${uri}}${prefix ?? ""}:${local}`;
}

/** Reads the element whose start tag the reader is on. */
export function outlineOf(reader: x.XmlReader): string[] {
  const outline = new Outline();
  for (const { depth } = reader;; reader.next()) {
    if (reader.kind === "start") {
      outline.start(
        nameOf(reader.namespace, reader.prefix, reader.localName),
        reader.attributes().map((a) => `${nameOf(a.namespace, a.prefix, a.localName)}=${a.value}`),
      );
    } else if (reader.kind === "text") outline.text(reader.text());
    else if (reader.kind === "comment") outline.comment(reader.text());
    else if (reader.kind === "instruction") outline.instruction(reader.localName, reader.text());
    else {
      outline.end();
      if (reader.depth === depth) return outline.lines;
    }
  }
}
