import { quote } from "../syntax/display.ts";
import { XmlError } from "../syntax/error.ts";
import { tokenize } from "../syntax/input/input.ts";
import type { FormatOptions } from "../syntax/options.ts";
import { Emitter } from "../syntax/print/emitter.ts";
import { type AnyNode, isBlank, type XmlDocument, type XmlTree } from "./nodes.ts";
import { readDocument } from "./parse.ts";
import { writeNode } from "./write.ts";

function isDoctype(text: string): boolean {
  try {
    const [first, second] = readDocument(tokenize(`${text}<_/>`, {})).prolog ?? [];
    return first?.type === "doctype" && text.startsWith("<!") && second === undefined;
  } catch (error) {
    if (error instanceof XmlError) return false;
    throw error;
  }
}

function writeBesideRoot(emitter: Emitter, nodes: readonly AnyNode[], isProlog: boolean): void {
  let mayHaveDoctype = isProlog;
  for (const node of nodes) {
    if (node?.type === "doctype") {
      if (!mayHaveDoctype || !isDoctype(node.text)) {
        const reason = "a document may have one well-formed DOCTYPE, before its root";
        emitter.fail("invalid-value", `Cannot write ${quote(String(node.text))}: ${reason}`);
      }
      mayHaveDoctype = false;
      emitter.markup(node.text);
    } else if (node?.type === "element") {
      emitter.fail("writer-state", "Cannot start a second root element");
    } else if (!isBlank(node)) writeNode(emitter, node);
    else if (!emitter.indenter) emitter.markup(node.text);
  }
}

/** The prolog, without what the options give anew. */
function prologOf({ prolog = [] }: XmlDocument, options: FormatOptions): AnyNode[] {
  const isReplaced = (node: AnyNode): boolean =>
    node?.type === "doctype"
      ? typeof options.doctype === "object"
      : node?.type === "text" && node.instruction !== undefined &&
        Object.hasOwn(options.instructions ?? {}, node.instruction.target);
  return prolog.filter((node) => !isReplaced(node));
}

/**
 * Writes an untyped tree. It has a declaration if the tree has one, unless the option says
 * otherwise, and keeps its `standalone`. The options `doctype` and `instructions` replace the tree's
 * own. `indent` replaces the white space between children, except around text.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { el, stringifyTree } from "@graft/xml";
 *
 * assertEquals(stringifyTree(el("a", el("b", "R&D"))), "<a><b>R&amp;D</b></a>");
 * ```
 */
export function stringifyTree(tree: XmlTree, options: FormatOptions = {}): string {
  const document = "root" in tree ? tree : { root: tree };
  const read = document.declaration;
  const given = options.declaration ?? read !== undefined;
  const standalone = Object(given).standalone ?? (read?.standalone && read.standalone === "yes");
  const emitter = new Emitter({ ...options, declaration: given && { standalone } }, false);
  const prolog = prologOf(document, options);
  writeBesideRoot(emitter, !given && isBlank(prolog[0]) ? prolog.slice(1) : prolog, true);
  writeNode(emitter, document.root, emitter.indenter !== undefined);
  writeBesideRoot(emitter, document.epilog ?? [], false);
  return emitter.takeLast();
}
