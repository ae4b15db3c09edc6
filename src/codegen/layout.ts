// Lays out source text as `deno fmt` does with its default settings. That formatter leaves a list
// broken once it is, so breaking early is always safe, and widths may be overestimated.

import { printable } from "../syntax/display.ts";

const WIDTH = 80;

/** Items between brackets, on one line or else one on each. */
export interface Group {
  readonly open: string;
  readonly items: readonly Code[];
  readonly close: string;
}

export type Code = string | Group;

export function fits(line: string): boolean {
  return line.length + (line.match(/[\u1100-\uffff]/g)?.length ?? 0) <= WIDTH;
}

export function call(callee: string, ...items: Code[]): Group {
  return { open: `${callee}(`, items, close: ")" };
}

export function record(entries: readonly Code[]): Group {
  return { open: "{ ", items: entries, close: " }" };
}

export function around(before: string, code: Code, after = ""): Code {
  return typeof code === "string"
    ? before + code + after
    : { open: before + code.open, items: code.items, close: code.close + after };
}

export function flat(code: Code): string {
  return typeof code === "string" ? code : code.open + code.items.map(flat).join(", ") + code.close;
}

export function lines(code: Code, indent = ""): string[] {
  const line = indent + flat(code);
  if (fits(line)) return [line];
  if (typeof code === "string") {
    const [, key, value] = /^(\w+:) (.*)/.exec(code) ?? [];
    return key ? [indent + key, `${indent}  ${value}`] : [line];
  }
  if (code.items.length === 0) return [line];
  return [
    indent + code.open.trimEnd(),
    ...code.items.flatMap((item) => lines(around("", item, ","), `${indent}  `)),
    indent + code.close.trimStart(),
  ];
}

/** `head A | B;`, where the head ends in `=` or `:`. */
export function alternatives(head: string, types: readonly string[], indent = ""): string[] {
  const line = `${indent}${head} ${types.join(" | ")};`;
  if (fits(line)) return [line];
  if (types.length === 1) return [indent + head, `${indent}  ${types[0]};`];
  const last = types.length - 1;
  return [indent + head, ...types.map((type, i) => `${indent}  | ${type}${i < last ? "" : ";"}`)];
}

/** A string literal that shows every character that is invisible or could mislead. */
export function literal(text: string): string {
  const count = (mark: string): number => text.split(mark).length;
  const mark = count('"') > count("'") ? "'" : '"';
  const escaped = text.replaceAll("\\", "\\\\").replaceAll(mark, `\\${mark}`)
    .replaceAll("\n", "\\n").replaceAll("\t", "\\t");
  const visible = printable(escaped).replace(
    /(?! )[\p{Z}\p{Cf}]/gu,
    (char) => `\\u{${char.codePointAt(0)!.toString(16)}}`,
  );
  return mark + visible + mark;
}

function wrap(paragraph: string, margin: string): string[] {
  const wrapped: string[] = [];
  for (const word of paragraph.split(" ")) {
    const longer = `${wrapped.at(-1)} ${word}`;
    if (wrapped.length > 0 && fits(longer)) wrapped[wrapped.length - 1] = longer;
    else wrapped.push(margin + word);
  }
  return wrapped;
}

/** A JSDoc comment in which the text can neither end the comment nor act as a tag or directive. */
export function comment(text: string | undefined, indent = "", tag?: string): string[] {
  const paragraphs = (text ?? "").split(/\n\s*\n/)
    .map((paragraph) =>
      printable(paragraph.replace(/[\s\u180e\u200b]+/g, " ").trim())
        .replaceAll("*/", "*\\/").replace(/(?<!\w)@/g, "&#64;")
        .replace(/\b(deno|dprint)-(?=fmt|lint|ignore|coverage)/g, "$1\\-")
    )
    .filter(Boolean);
  if (paragraphs.length === 0) return [];
  if (tag) paragraphs.push(tag);
  const line = `${indent}/** ${paragraphs[0]} */`;
  if (paragraphs.length === 1 && fits(line)) return [line];
  const body = paragraphs.flatMap((
    paragraph,
  ) => [`${indent} *`, ...wrap(paragraph, `${indent} * `)]);
  return [`${indent}/**`, ...body.slice(1), `${indent} */`];
}
