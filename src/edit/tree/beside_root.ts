// The text before and after the root, with the comments and instructions that the tree has there.

import { refuse, type SourceFile } from "../../document/source_file.ts";
import { Printer } from "../../document/splice/printer.ts";
import { styleOf } from "../../document/style.ts";
import { isNode, ONLY_REMARKS, showNode } from "../../tree/node_checks.ts";
import {
  type AnyNode,
  isRemark,
  withoutLayout,
  type XmlDocument,
  type XmlNode,
} from "../../tree/nodes.ts";
import type { Spans } from "../../tree/parse.ts";
import { remarkMarkup } from "./node_edit.ts";
import { contentOf } from "./snapshot.ts";

/** A node beside the root, as it was loaded. */
interface Loaded {
  readonly content: string | undefined;
  readonly markup: string;
  /** The white space on the side of the root. */
  readonly space: string;
}

/** What says how the rest is to be read, and so cannot change. */
function framingOf({ declaration, prolog = [] }: XmlDocument): [string, string] {
  const { version, encoding, standalone } = declaration ?? {};
  const doctypes = prolog.filter((node) => node?.type === "doctype").map(contentOf);
  return [JSON.stringify([version, encoding, standalone]), doctypes.join()];
}

export class BesideRoot {
  readonly #file: SourceFile;
  readonly #loaded = new Map<AnyNode, Loaded>();
  readonly #document: XmlDocument;
  readonly #framing: [string, string];
  /** The text before the first node, and after the last. */
  readonly #head: string;
  readonly #tail: string;

  constructor(file: SourceFile, document: XmlDocument, spans: Spans) {
    const { text, index } = file;
    const [prolog, epilog] = [
      withoutLayout(document.prolog ?? []),
      withoutLayout(document.epilog ?? []),
    ];
    let [first, last] = [index.start(0), index.end(0)];
    for (const node of [...prolog.toReversed(), ...epilog]) {
      const [start, end] = spans.get(node)!;
      const space = start < first ? text.slice(end, first) : text.slice(last, start);
      this.#loaded.set(node, { content: contentOf(node), markup: text.slice(start, end), space });
      [first, last] = [Math.min(first, start), Math.max(last, end)];
    }
    this.#file = file;
    this.#document = { ...document, prolog, epilog };
    this.#framing = framingOf(document);
    this.#head = text.slice(0, first);
    this.#tail = text.slice(last);
  }

  /** What the document leaves out altogether stays as it was loaded. */
  textsFor(edited: XmlDocument): [before: string, after: string] {
    const { declaration, prolog, epilog } = this.#document;
    const document = {
      declaration: edited.declaration ?? declaration,
      prolog: edited.prolog ?? prolog,
      root: edited.root,
    };
    framingOf(document).forEach((part, i) => {
      if (part === this.#framing[i]) return;
      const message =
        `Cannot change the ${i === 0 ? "declaration" : "DOCTYPE"} in place: it says ` +
        "how the rest is read; to write the file anew, use stringifyTree";
      refuse({ file: this.#file, element: 0 }, message);
    });
    const before = this.#partsOf(document.prolog!, true).map(({ markup, space }) => markup + space);
    const after = this.#partsOf(edited.epilog ?? epilog!, false).map(({ markup, space }) =>
      space + markup
    );
    return [this.#head + before.join(""), after.join("") + this.#tail];
  }

  #partsOf(nodes: readonly AnyNode[], isProlog: boolean): Omit<Loaded, "content">[] {
    const file = this.#file;
    const root = { file, element: 0 };
    return withoutLayout(nodes).map((node) => {
      const isAllowed = isNode(node) && (isRemark(node) || isProlog && node.type === "doctype");
      if (!isAllowed) {
        refuse(root, `Cannot write ${showNode(node)}: ${ONLY_REMARKS}`, "invalid-value");
      }
      const loaded = this.#loaded.get(node);
      if (loaded?.content === contentOf(node)) return loaded!;
      const markup = node.type === "doctype" ? node.text : remarkMarkup(node as XmlNode, root);
      const space = loaded?.space ?? (/[\r\n]/.test(file.text) ? styleOf(file).newline : "");
      return { markup: new Printer(file).markup(markup), space };
    });
  }
}
