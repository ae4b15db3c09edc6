// From a value as a file spells it, with references and line ends, to the text that it stands for.

import { textIn } from "../syntax/options.ts";
import type { SourceNode } from "./markup.ts";
import type { SourceFile } from "./source_file.ts";

/** A stretch of a value: either the same both ways, or one reference or line end. */
export interface Run {
  readonly raw: string;
  readonly text: string;
}

const IN_TEXT = /(&[^;]+;|\r\n?)/;
const IN_ATTRIBUTE = /(&[^;]+;|\r\n|[\r\n\t])/;
const PREDEFINED: Readonly<Record<string, string>> = {
  "&amp;": "&",
  "&lt;": "<",
  "&gt;": ">",
  "&quot;": '"',
  "&apos;": "'",
};

export function runsOf(file: SourceFile, raw: string, isAttribute: boolean): Run[] {
  return raw.split(isAttribute ? IN_ATTRIBUTE : IN_TEXT).map((part, i) => ({
    raw: part,
    text: i % 2 === 0
      ? part
      : part[0] === "&"
      ? expand(file, part, isAttribute)
      : isAttribute
      ? " "
      : "\n",
  }));
}

export function decode(file: SourceFile, raw: string, isAttribute: boolean): string {
  if (!(isAttribute ? IN_ATTRIBUTE : IN_TEXT).test(raw)) return raw;
  return runsOf(file, raw, isAttribute).map(({ text }) => text).join("");
}

export function withLineFeeds(raw: string): string {
  return raw.replace(/\r\n?/g, "\n");
}

/** What a text or CDATA node stands for. */
export function textOf(file: SourceFile, { kind, start, end }: SourceNode): string {
  return kind === "cdata"
    ? withLineFeeds(file.text.slice(start + "<![CDATA[".length, end - "]]>".length))
    : decode(file, file.text.slice(start, end), false);
}

/** Whether a run is a reference that needs a declaration. */
export function isEntity({ raw }: Run): boolean {
  return /^&[^#]/.test(raw) && PREDEFINED[raw] === undefined;
}

/** What a reference stands for. Entities may nest deeply, so this keeps a stack of its own. */
function expand(file: SourceFile, reference: string, isAttribute: boolean): string {
  let text = "";
  for (const pending = [reference]; pending.length > 0;) {
    const part = pending.pop()!;
    const name = part.slice(1, -1);
    if (part.startsWith("<![CDATA[")) text += part.slice("<![CDATA[".length, -"]]>".length);
    else if (part[0] === "<") continue;
    else if (part[0] !== "&") text += isAttribute ? part.replace(/[\t\r\n]/g, " ") : part;
    else if (name[0] === "#") text += String.fromCodePoint(Number(`0${name.slice(1)}`));
    else if (PREDEFINED[part] !== undefined) text += PREDEFINED[part];
    else {
      const declared = file.doctype?.entities.get(name)?.text;
      if (declared === undefined) text += textIn(file.options, "entities", name) ?? part;
      const parts = declared?.match(
        /<!--[^]*?-->|<!\[CDATA\[[^]*?\]\]>|<\?[^]*?\?>|&[^;]+;|[^<&]+/g,
      );
      for (const inner of parts?.reverse() ?? []) pending.push(inner);
    }
  }
  return text;
}
