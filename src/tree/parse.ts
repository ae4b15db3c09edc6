import { tokenize } from "../syntax/input/input.ts";
import { declarationName } from "../syntax/namespace.ts";
import type { ParseOptions, XmlInput } from "../syntax/options.ts";
import {
  CDATA,
  COMMENT,
  END,
  NONE,
  START,
  TEXT,
  type Tokenizer,
} from "../syntax/parse/tokenizer.ts";
import {
  type AnyNode,
  emptyRecord,
  isBlank,
  treeName,
  type XmlDocument,
  type XmlElement,
  type XmlNode,
} from "./nodes.ts";
import { Origin } from "./origin.ts";
import { OuterScope } from "./outer_scope.ts";
import { Parent } from "./parent.ts";

/** The node for a token that is not a tag. */
export function readLeafNode(tokens: Tokenizer): XmlNode {
  const { kind, target } = tokens;
  const text = tokens.text();
  if (kind === TEXT) return { type: "text", text };
  if (kind === CDATA) return { type: "cdata", text };
  if (kind === COMMENT) return { type: "comment", text };
  return { type: "text", text: "", instruction: { target, data: text } };
}

function readTag(tokens: Tokenizer): XmlElement {
  const { name, uri, bindingsHeight } = tokens.element;
  const { names, uris, values, start, end } = tokens.attributes;
  const attributes = emptyRecord<string>();
  if (tokens.hasNamespaces) {
    for (const [prefix, bound] of tokens.bindings.since(bindingsHeight)) {
      if (bound !== "" || prefix === "") attributes[declarationName(prefix)] = bound;
    }
  }
  // A prefix that an alias has bound to no namespace is dropped.
  for (let i = start; i < end; i++) attributes[uris[i] ? names[i].raw : names[i].local] = values[i];
  return {
    type: "element",
    name: treeName(uri && name.prefix, name.local, uri),
    attributes,
    children: [],
  };
}

function scopeInside(
  element: XmlElement,
  tokens: Tokenizer,
  outer: OuterScope | undefined,
): OuterScope | undefined {
  const declares = tokens.bindings.height > tokens.element.bindingsHeight;
  return declares ? new OuterScope(element, outer) : outer;
}

/** Reads from a start tag to its end tag. */
export function readElement(tokens: Tokenizer): XmlElement {
  const root = readTag(tokens);
  const scopes = [scopeInside(root, tokens, undefined)];
  for (const stack = [root]; stack.length > 0;) {
    const kind = tokens.next();
    if (kind === END) {
      stack.pop();
      scopes.pop();
      continue;
    }
    const parent = stack[stack.length - 1];
    const children = parent.children as XmlNode[];
    const last = kind === TEXT ? children.at(-1) : undefined;
    if (last?.type === "text" && !last.instruction) {
      (last as { text: string }).text += tokens.text();
      continue;
    }
    const node = kind === START ? readTag(tokens) : readLeafNode(tokens);
    children.push(node);
    Parent.setFirst(node, parent);
    if (node.type !== "element") continue;
    const outer = scopes[scopes.length - 1];
    if (outer !== undefined) Origin.setScope(node, outer);
    stack.push(node);
    scopes.push(scopeInside(node, tokens, outer));
  }
  return root;
}

/** Where a node beside the root lies in the text. */
export type Spans = Map<AnyNode, readonly [start: number, end: number]>;

/** Reads up to the root or the end. White space is kept only beside something else. */
function readBesideRoot(tokens: Tokenizer, spans?: Spans): AnyNode[] | undefined {
  const { source } = tokens;
  const nodes: AnyNode[] = [];
  let at = tokens.at;
  const add = (node: AnyNode, end: number): void => {
    nodes.push(node);
    spans?.set(node, [at, end]);
    at = end;
  };
  for (let isDone = false; !isDone;) {
    const kind = tokens.next();
    isDone = kind === START || kind === NONE;
    // Neither the declaration, nor the DOCTYPE, nor white space is a token here.
    if (at === 0 && tokens.declaration) at = source.indexOf("?>") + "?>".length;
    const gap = source.slice(at, tokens.tokenStart);
    const doctype = gap.trim();
    const [before, after] = doctype ? gap.split(doctype) : [gap];
    for (const text of [before, doctype, after].filter(Boolean)) {
      const type = text === doctype ? "doctype" : "text";
      add({ type, text: text.replace(/\r\n?/g, "\n") }, at + text.length);
    }
    if (!isDone) add(readLeafNode(tokens), tokens.at);
  }
  return nodes.every(isBlank) ? undefined : nodes;
}

/** Reads all that a tokenizer has been given. */
export function readDocument(tokens: Tokenizer, spans?: Spans): XmlDocument {
  const prolog = readBesideRoot(tokens, spans);
  const root = readElement(tokens);
  const epilog = readBesideRoot(tokens, spans);
  const declaration = tokens.declaration &&
    { type: "declaration", ...tokens.declaration, line: 1, column: 1, offset: 0 };
  const document = {
    ...declaration && { declaration },
    ...prolog && { prolog },
    root,
    ...epilog && { epilog },
  } as XmlDocument;
  for (const node of [...prolog ?? [], root, ...epilog ?? []]) Parent.set(node, document);
  return document;
}

/**
 * Reads a document into an untyped tree, with its white space, comments and CDATA. To change a file
 * and keep its bytes, use `loadTree`.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { parseTree } from "@graft/xml";
 *
 * const { root } = parseTree('<a xmlns="urn:a" n="1"/>');
 * assertEquals([root.name.uri, root.attributes.n], ["urn:a", "1"]);
 * ```
 */
export function parseTree(input: XmlInput, options: ParseOptions = {}): XmlDocument {
  return readDocument(tokenize(input, options));
}
