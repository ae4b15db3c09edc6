// Between an element's nodes and their markup. `uri` is the default namespace that both assume.

import { XmlError } from "../../syntax/error.ts";
import { Emitter } from "../../syntax/print/emitter.ts";
import type { XmlNode } from "../../tree/nodes.ts";
import { parseTree } from "../../tree/parse.ts";
import { writeNode } from "../../tree/write.ts";

/** The nodes, written inside an element named `x`. */
function enclose(uri: string, nodes: readonly XmlNode[]): string {
  const emitter = new Emitter({}, false);
  emitter.start(emitter.tag(uri, "x", undefined, false));
  for (const node of nodes) writeNode(emitter, node);
  emitter.end();
  const text = emitter.take();
  emitter.output.release();
  return text;
}

export function markupOf(nodes: readonly XmlNode[], uri: string): string {
  const text = enclose(uri, nodes);
  return text.endsWith("/>") ? "" : text.slice(startTag(uri).length, -"</x>".length);
}

function startTag(uri: string): string {
  return `${enclose(uri, []).slice(0, -"/>".length)}>`;
}

/** What is wrong, in words that mention neither the enclosing element nor options for reading. */
function reasonIn({ code, issues: [{ message }] }: XmlError, isAtEnd: boolean): string {
  const open = /^Expected the end tag of (".*"), not of (".*")/.exec(message);
  if (isAtEnd) return open ? `the element ${open[1]} is not closed` : "it ends inside markup";
  if (open?.[1] === '"x"' || message.includes("root element")) return "an end tag has no start tag";
  const reason = code === "undefined-entity" ? message.replace(/, or give .*/, "") : message;
  return reason.replace(/^[A-Z](?![A-Z])/, (letter) => letter.toLowerCase());
}

export function nodesOf(markup: string, uri: string): readonly XmlNode[] {
  const start = startTag(uri);
  try {
    const limits = { depth: Infinity, attributes: Infinity, size: Infinity, nameLength: Infinity };
    return parseTree(`${start}${markup}</x>`, { limits }).root.children;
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
