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
import { emptyRecord, treeName, type XmlDocument, type XmlElement, type XmlNode } from "./nodes.ts";
import { Origin } from "./origin.ts";
import { OuterScope } from "./outer_scope.ts";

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
    const children = stack[stack.length - 1].children as XmlNode[];
    const node = kind === START ? readTag(tokens) : readLeafNode(tokens);
    const last = kind === TEXT ? children.at(-1) : undefined;
    if (last?.type === "text" && !last.instruction) {
      children[children.length - 1] = { type: "text", text: last.text + tokens.text() };
    } else children.push(node);
    if (node.type !== "element") continue;
    const outer = scopes[scopes.length - 1];
    if (outer !== undefined) Origin.setScope(node, outer);
    stack.push(node);
    scopes.push(scopeInside(node, tokens, outer));
  }
  return root;
}

/**
 * Reads a document into an untyped tree, with its white space, comments and CDATA.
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
  const tokens = tokenize(input, options);
  while (tokens.next() !== START);
  const root = readElement(tokens);
  while (tokens.next() !== NONE);
  const { declaration } = tokens;
  if (declaration === undefined) return { root };
  return {
    declaration: { type: "declaration", ...declaration, line: 1, column: 1, offset: 0 },
    root,
  };
}
