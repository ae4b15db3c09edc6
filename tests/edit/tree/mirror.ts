// A document as libxml2 reads it, with the spelling of each part. Edits are made here too, by rules
// that share no code with the library's.

import * as lib from "libxml2-wasm";
import { OPTIONS } from "../../fuzz/libxml2.ts";

export interface Attribute {
  uri: string;
  readonly prefix: string;
  readonly local: string;
  value: string;
  /** As it was written, until it is edited. */
  spelling?: string;
}

/** Anything but text, which lies in the gaps between nodes. */
export interface Node {
  readonly kind: "document" | "element" | "comment" | "instruction";
  /** `undefined` if it takes the default namespace of wherever it is. */
  uri?: string;
  readonly prefix: string;
  readonly local: string;
  readonly declared: readonly string[];
  attributes: Attribute[];
  data: string;
  parent?: Node;
  children: Node[];
  /** The text before each child, and after the last. */
  gaps: string[];
  /** As they were written. A part is gone once it has been edited. */
  spelling: { start?: string; end?: string; gaps: (string | undefined)[] };
}

export function newNode(kind: Node["kind"], parts: Partial<Node> = {}): Node {
  const empty = { attributes: [], children: [], gaps: [""], spelling: { gaps: [undefined] } };
  return { kind, prefix: "", local: "", declared: [], data: "", ...empty, ...parts };
}

export function nodesIn(node: Node): Node[] {
  return [node, ...node.children.flatMap(nodesIn)];
}

export function ancestry(node: Node | undefined): Node[] {
  return node ? [node, ...ancestry(node.parent)] : [];
}

function adopt(parent: Node, node: lib.XmlNode): void {
  if (node instanceof lib.XmlText || node instanceof lib.XmlCData) {
    parent.gaps.push(parent.gaps.pop() + node.content);
    return;
  }
  const own = node instanceof lib.XmlComment
    ? newNode("comment", { data: node.content })
    : !(node instanceof lib.XmlElement)
    ? newNode("instruction", { local: node.eval("name()") as string, data: node.content })
    : newNode("element", {
      uri: node.namespaceUri,
      prefix: node.prefix,
      local: node.name,
      declared: Object.keys(node.nsDeclarations),
      attributes: node.attrs.map(({ namespaceUri: uri, prefix, name: local, value }) => (
        { uri, prefix, local, value }
      )),
    });
  own.parent = parent;
  parent.children.push(own);
  parent.gaps.push("");
  if (own.kind === "element") { for (const child of node.find("node()")) adopt(own, child); }
}

const QUOTED = `"[^"]*"|'[^']*'`;
const REMARK = String.raw`<!--[^]*?-->|<\?(?!xml\s)[^]*?\?>`;
const DOCTYPE = String.raw`<!DOCTYPE(?:${QUOTED}|\[(?:${REMARK}|${QUOTED}|[^\]"'])*\]|[^>["'])*>`;
/** The group holds a tag, a comment or an instruction. The other matches are parts of gaps. */
const TOKEN = new RegExp(
  String
    .raw`(${REMARK}|<[^!?](?:${QUOTED}|[^>"'])*>)|${DOCTYPE}|<!\[CDATA\[[^]*?\]\]>|<\?[^]*?\?>|[^<]+`,
  "gy",
);

/** Gives each node its spelling. It cannot, where an entity has brought markup. */
function spell(document: Node, text: string): boolean {
  const nodes = nodesIn(document).slice(1);
  const tokens = [...text.matchAll(TOKEN)];
  if (tokens.filter(([, markup]) => markup && markup[1] !== "/").length !== nodes.length) {
    return false;
  }
  const pending = nodes.values();
  let open = document;
  open.spelling.gaps = [""];
  for (const [token, markup] of tokens) {
    const { gaps } = open.spelling;
    if (!markup) gaps.push(gaps.pop() + token);
    else if (markup[1] === "/") [open.spelling.end, open] = [markup, open.parent!];
    else {
      const node = pending.next().value!;
      node.spelling = { start: markup, gaps: [""] };
      gaps.push("");
      if (node.kind !== "element") continue;
      for (
        const [spelling, name] of markup.matchAll(RegExp(`([^\\s=]+)\\s*=\\s*(?:${QUOTED})`, "g"))
      ) {
        const attribute = node.attributes.find((one) => nameOf(one) === name);
        if (attribute) attribute.spelling = spelling;
      }
      if (!markup.endsWith("/>")) open = node;
    }
  }
  return true;
}

export function nameOf({ prefix, local }: Node | Attribute): string {
  return prefix ? `${prefix}:${local}` : local;
}

export function decoded(bytes: Uint8Array): string {
  const head = String.fromCharCode(...bytes.subarray(0, 60));
  if (/encoding=.ISO-8859-1/i.test(head)) {
    return Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
  }
  const encoding = { "\xff\xfe": "utf-16le", "\xfe\xff": "utf-16be" }[head.slice(0, 2)];
  return new TextDecoder(encoding, { ignoreBOM: true }).decode(bytes);
}

export function mirrorOf(bytes: Uint8Array): { document: Node; isSpelled: boolean } {
  using parsed = lib.XmlDocument.fromBuffer(bytes, OPTIONS);
  const document = newNode("document");
  for (const node of parsed.find("/node()")) adopt(document, node);
  return { document, isSpelled: spell(document, decoded(bytes)) };
}
