import * as lib from "libxml2-wasm";
import { nameOf, Outline } from "./outline.ts";

const {
  XML_PARSE_NOENT,
  XML_PARSE_DTDATTR,
  XML_PARSE_NONET,
  XML_PARSE_NO_XXE,
  XML_PARSE_SKIP_IDS,
} = lib.ParseOption;
/** Expands entities and applies defaults, but loads nothing and leaves IDs to a validator. */
export const OPTIONS = {
  option: XML_PARSE_NOENT | XML_PARSE_DTDATTR | XML_PARSE_NONET | XML_PARSE_NO_XXE |
    XML_PARSE_SKIP_IDS,
};

/** What libxml2 made of a document: its content if it was read, and the errors if not. */
export interface Verdict {
  readonly lines?: string[];
  readonly errors: string[];
}

function addNode(outline: Outline, node: lib.XmlNode): void {
  if (node instanceof lib.XmlElement) {
    outline.start(
      nameOf(node.namespaceUri, node.prefix, node.name),
      node.attrs.map((a) => `${nameOf(a.namespaceUri, a.prefix, a.name)}=${a.value}`),
    );
    // The binding gives instructions no `next`, though libxml2 links them like any other node.
    for (
      let child = node.firstChild;
      child !== null;
      child = Reflect.get(lib.XmlTreeNode.prototype, "next", child)
    ) addNode(outline, child);
    outline.end();
  } else if (node instanceof lib.XmlText || node instanceof lib.XmlCData) {
    outline.text(node.content);
  } else if (node instanceof lib.XmlComment) outline.comment(node.content);
  else if (node instanceof lib.XmlEntityReference) outline.text(`&${node.name};`);
  else outline.instruction(node.eval("name()") as string, node.content);
}

export function readWithLibxml2(bytes: Uint8Array): Verdict {
  try {
    using document = lib.XmlDocument.fromBuffer(bytes, OPTIONS);
    const outline = new Outline();
    addNode(outline, document.root);
    return { lines: outline.lines, errors: [] };
  } catch (error) {
    if (!(error instanceof lib.XmlParseError)) throw error;
    const errors = error.details.filter(({ level }) => level > 1);
    return { errors: errors.map(({ message }) => message.trim()) };
  }
}
