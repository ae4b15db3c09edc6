// Untyped trees have the shape of @std/xml's, so that each library takes the other's.

import { trim } from "../syntax/characters.ts";

/** An element's name in a tree. */
export interface XmlName {
  /** As written, with its prefix. */
  readonly raw: string;
  /** Without the prefix. */
  readonly local: string;
  /** The prefix, if there is one. */
  readonly prefix?: string;
  /** The namespace. Without it, the `xmlns` attributes around the element decide. */
  readonly uri?: string;
}

/** An element in a tree. */
export interface XmlElement {
  /** Tells the kinds of node apart. */
  readonly type: "element";
  /** The element's name. */
  readonly name: XmlName;
  /** Values by name as written, with the namespace declarations. */
  readonly attributes: Readonly<Record<string, string>>;
  /** The content, in order. */
  readonly children: readonly XmlNode[];
}

/** Text, CDATA or a comment in a tree. */
export interface XmlText<Type extends "text" | "cdata" | "comment" = "text"> {
  /** Tells the kinds of node apart. */
  readonly type: Type;
  /** The content, with references replaced. */
  readonly text: string;
  /** Set on an empty text node that stands for a processing instruction. */
  readonly instruction?: { readonly target: string; readonly data: string };
}

/** Anything inside an element. */
export type XmlNode = XmlElement | XmlText | XmlText<"cdata"> | XmlText<"comment">;

/** A DOCTYPE in a tree. */
export interface XmlDoctype {
  /** Tells the kinds of node apart. */
  readonly type: "doctype";
  /** As written, from `<!DOCTYPE` to its `>`. */
  readonly text: string;
}

/** A whole document as a tree. */
export interface XmlDocument {
  /** What `<?xml ...?>` said. */
  readonly declaration?: {
    readonly type: "declaration";
    readonly version: string;
    readonly encoding?: string;
    readonly standalone?: "yes" | "no";
    readonly line: number;
    readonly column: number;
    readonly offset: number;
  };
  /** The comments, instructions and DOCTYPE before the root, if any, with the white space there. */
  readonly prolog?: readonly (XmlText | XmlText<"comment"> | XmlDoctype)[];
  /** The root element. */
  readonly root: XmlElement;
  /** The comments and instructions after the root, if any, with the white space there. */
  readonly epilog?: readonly (XmlText | XmlText<"comment">)[];
}

/** A document or an element. */
export type XmlTree = XmlDocument | XmlElement;

/** A node in an element, or beside the root. */
export type AnyNode = XmlNode | XmlDoctype;

/** Whether a node is text or CDATA, and no instruction. */
export function isCharacterData(node: AnyNode): boolean {
  return node?.type === "cdata" || node?.type === "text" && !node.instruction;
}

/** Whether a node is a comment or an instruction. */
export function isRemark(node: AnyNode): boolean {
  return node.type === "comment" || node.type === "text" && !isCharacterData(node);
}

export function isBlank(node: AnyNode): boolean {
  return node?.type === "text" && !node.instruction && trim(node.text) === "";
}

/** Whether the nodes hold text that is more than layout. */
export function hasText(nodes: readonly XmlNode[]): boolean {
  return nodes.some((node) => isCharacterData(node) && !isBlank(node));
}

/** The nodes without the white space between them. */
export function withoutLayout<Node extends AnyNode>(nodes: readonly Node[]): Node[] {
  return nodes.filter((node) => !isBlank(node));
}

export function rootOf(tree: XmlTree): XmlElement {
  return "root" in tree ? tree.root : tree;
}

export function isTree(value: unknown): value is XmlTree {
  return typeof value === "object" && value !== null &&
    rootOf(value as XmlTree)?.type === "element";
}

export function treeName(prefix: string, local: string, uri: string | undefined): XmlName {
  if (prefix) return { raw: `${prefix}:${local}`, local, prefix, uri };
  return uri ? { raw: local, local, uri } : { raw: local, local };
}

/** Has no prototype, so that no name from a document can reach one. */
export function emptyRecord<T>(): Record<string, T> {
  return Object.create(null);
}

/** The element and all inside it, in document order. */
export function* descendants(element: XmlElement): Generator<XmlNode> {
  for (const stack: XmlNode[] = [element]; stack.length > 0;) {
    const node = stack.pop()!;
    yield node;
    if (node.type !== "element") continue;
    for (let i = node.children.length; i-- > 0;) stack.push(node.children[i]);
  }
}
