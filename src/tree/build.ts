import { declarationName, type Name, splitName } from "../syntax/namespace.ts";
import { withComments } from "./comments.ts";
import { emptyRecord, treeName, type XmlElement, type XmlNode } from "./nodes.ts";
import { inheritingNames } from "./origin.ts";
import { Parent } from "./parent.ts";

/** Content for `el` and `append`. Arrays are flattened; `null`, `undefined` and `false` are left out. */
export type XmlChild = XmlNode | string | number | false | null | undefined | readonly XmlChild[];

/** Attributes for `el`, by name as written. One that is `undefined` is left out. */
export type XmlAttributes = Readonly<Record<string, string | number | boolean | undefined>>;

/** An attribute may be called `type`, so a node is known by its whole shape. */
function isChild(value: XmlAttributes | XmlChild): value is XmlChild {
  if (typeof value !== "object" || value === null || Array.isArray(value)) return true;
  const { type, children, text } = value as Record<string, unknown>;
  if (type === "element") return Array.isArray(children);
  return typeof text === "string" && (type === "text" || type === "cdata" || type === "comment");
}

/**
 * Builds an element, from its attributes, if it has any, and its content. A string name is taken
 * as written, so it inherits the default namespace. A name from `namespace()` declares its own.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { el, stringifyTree } from "@graft/xml";
 *
 * const list = el("list", { size: 2 }, ["a", "b"].map((text) => el("item", text)));
 * assertEquals(stringifyTree(list), '<list size="2"><item>a</item><item>b</item></list>');
 * ```
 */
export function el(
  name: Name,
  first?: XmlAttributes | XmlChild,
  ...content: XmlChild[]
): XmlElement {
  const attributes = emptyRecord<string>();
  const [prefix, local] = typeof name === "string"
    ? splitName(name)
    : [name.prefix ?? "", name.localName];
  const uri = typeof name === "string" ? undefined : name.namespace;
  // The declaration is spelled out for @std/xml, which does not look at `uri`.
  if (uri !== undefined) attributes[declarationName(prefix)] = uri;
  if (isChild(first)) content.unshift(first);
  else {
    for (const [key, value] of Object.entries(first)) {
      if (value !== undefined) attributes[key] = String(value);
    }
  }
  const built = treeName(prefix, local, uri);
  if (uri === undefined && prefix === "") inheritingNames.add(built);
  return append({ type: "element", name: built, attributes, children: [] }, content);
}

/** The nodes that content stands for. */
export function nodesIn(content: XmlChild): XmlNode[] {
  return (([content] as unknown[]).flat(Infinity) as XmlChild[])
    .filter((child) => child !== undefined && child !== null && child !== false)
    .map((child) =>
      typeof child === "object" ? child as XmlNode : { type: "text", text: `${child}` }
    );
}

/**
 * Adds content at the end of an element, in place, and gives the element. A node that is in a tree
 * already also stays where it is: to move it, `detach` it first.
 */
export function append(parent: XmlElement, ...content: XmlChild[]): XmlElement {
  const children = parent.children as XmlNode[];
  for (const node of nodesIn(content).flatMap(withComments)) {
    children.push(node);
    if (Parent.elementOf(node) === undefined) Parent.set(node, parent);
  }
  return parent;
}
