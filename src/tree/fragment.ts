// Reads markup that is an element's content, and no whole document.

import { XmlError } from "../syntax/error.ts";
import type { ParseOptions } from "../syntax/options.ts";
import { treeName, type XmlNode } from "./nodes.ts";
import { parseTree } from "./parse.ts";
import { markupOfNode } from "./write.ts";

/** What is wrong, in words that mention neither the enclosing element nor options for reading. */
function reasonIn({ code, issues: [{ message }] }: XmlError, isAtEnd: boolean): string {
  const open = /^Expected the end tag of (".*"), not of (".*")/.exec(message);
  if (isAtEnd) return open ? `the element ${open[1]} is not closed` : "it ends inside markup";
  if (open?.[1] === '"x"' || message.includes("root element")) return "an end tag has no start tag";
  const reason = code === "undefined-entity" ? message.replace(/, or give .*/, "") : message;
  return reason.replace(/^[A-Z](?![A-Z])/, (letter) => letter.toLowerCase());
}

/**
 * The nodes of some markup, in the scope of the namespace declarations among `attributes`. The
 * message of its `Error` is the second half of a sentence.
 */
export function parseFragment(
  markup: string,
  attributes: Readonly<Record<string, string>>,
  entities?: ParseOptions["entities"],
): readonly XmlNode[] {
  const name = treeName("", "x", undefined);
  const start = markupOfNode({ type: "element", name, attributes, children: [] })
    .replace(/\/>$/, ">");
  try {
    const limits = { depth: Infinity, attributes: Infinity, size: Infinity, nameLength: Infinity };
    return parseTree(`${start}${markup}</x>`, { limits, entities }).root.children;
  } catch (cause) {
    if (!(cause instanceof XmlError)) throw cause;
    const lines = markup.split(/\r\n?|\n/);
    const line = cause.line!;
    const end = [...lines[line - 1]].length + 1;
    const column = Math.min(cause.column! - (line === 1 ? [...start].length : 0), end);
    const reason = reasonIn(cause, line === lines.length && column === end);
    throw new Error(`it is not well-formed at line ${line}, column ${column}: ${reason}`, {
      cause,
    });
  }
}
