import { Bindings } from "../syntax/bindings.ts";
import type { Name } from "../syntax/namespace.ts";
import { descendants, rootOf, type XmlElement, type XmlTree } from "./nodes.ts";
import { enterScope } from "./scope.ts";

/** A name, where a string is compared with the name as written; or a test of your own. */
export type XmlMatch = Name | ((element: XmlElement) => boolean);

function* matches(tree: XmlTree, match: XmlMatch): Generator<XmlElement, undefined> {
  const scope = new Bindings();
  for (const stack: [XmlElement, number][] = [[rootOf(tree), 0]]; stack.length > 0;) {
    const [element, height] = stack.pop()!;
    scope.unwind(height);
    const uri = enterScope(scope, element);
    const { name, children } = element;
    if (typeof match === "function") {
      if (match(element)) yield element;
    } else if (typeof match === "string") {
      if (name.raw === match) yield element;
    } else if (name.local === match.localName && uri === match.namespace) yield element;
    for (let i = children.length; i-- > 0;) {
      const child = children[i];
      if (child.type === "element") stack.push([child, scope.height]);
    }
  }
}

/**
 * The first element that matches, at any depth, the tree's own root included.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { append, el, find, parseTree, stringifyTree } from "@graft/xml";
 *
 * const tree = parseTree("<shop><items/></shop>");
 * append(find(tree, "items")!, el("item", "tea"));
 * assertEquals(stringifyTree(tree), "<shop><items><item>tea</item></items></shop>");
 * ```
 */
export function find(tree: XmlTree, match: XmlMatch): XmlElement | undefined {
  return matches(tree, match).next().value;
}

/** Every element that matches, in document order. */
export function findAll(tree: XmlTree, match: XmlMatch): XmlElement[] {
  return [...matches(tree, match)];
}

/** All the text inside a tree, at any depth. */
export function textOf(tree: XmlTree): string {
  let text = "";
  for (const node of descendants(rootOf(tree))) {
    if (node.type === "text" || node.type === "cdata") text += node.text;
  }
  return text;
}
