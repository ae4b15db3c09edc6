import { Bindings } from "../syntax/bindings.ts";
import type { Name } from "../syntax/namespace.ts";
import { descendants, rootOf, type XmlElement, type XmlTree } from "./nodes.ts";
import { Origin } from "./origin.ts";
import { OuterScope } from "./outer_scope.ts";
import { enterScope } from "./scope.ts";

/** A name, where a string is compared with the name as written; or a test of your own. */
export type XmlMatch = Name | ((element: XmlElement) => boolean);

function isMatch(element: XmlElement, uri: string | undefined, match: XmlMatch): boolean {
  if (typeof match === "function") return match(element);
  if (typeof match === "string") return element.name.raw === match;
  return element.name.local === match.localName && uri === match.namespace;
}

function* matches(tree: XmlTree, match: XmlMatch): Generator<XmlElement, undefined> {
  const scope = new Bindings();
  const root = rootOf(tree);
  const stack = [{ element: root, height: 0, outer: Origin.scopeOf(root) }];
  while (stack.length > 0) {
    const { element, height, outer } = stack.pop()!;
    scope.unwind(height);
    if (isMatch(element, enterScope(scope, element), match)) {
      // A tree that was built, copied or read by another library does not know its scopes yet.
      if (outer !== undefined && !Origin.scopeOf(element)) Origin.setScope(element, outer);
      yield element;
    }
    const inner = scope.height > height ? new OuterScope(element, outer) : outer;
    for (let i = element.children.length; i-- > 0;) {
      const child = element.children[i];
      if (child.type === "element") {
        stack.push({ element: child, height: scope.height, outer: inner });
      }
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
