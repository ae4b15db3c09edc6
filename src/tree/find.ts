import { Bindings } from "../syntax/bindings.ts";
import { isLocalName } from "../syntax/characters.ts";
import { quote } from "../syntax/display.ts";
import { type Name, splitName } from "../syntax/namespace.ts";
import { descendants, rootOf, type XmlElement, type XmlTree } from "./nodes.ts";
import { Origin } from "./origin.ts";
import { OuterScope } from "./outer_scope.ts";
import { Parent } from "./parent.ts";
import { enterScope } from "./scope.ts";

/** A name or a path of names, where a string is compared as written; or a test of your own. */
export type XmlMatch = Name | ((element: XmlElement) => boolean);

/** `path` holds the element's ancestors, from the tree's root down, and the element at `depth`. */
type Test = (path: readonly XmlElement[], depth: number, uri: string | undefined) => boolean;

function pathTest(text: string): Test {
  const [, start = "", rest] = /^(\.?\/)?([^]*)/.exec(text)!;
  const names = rest.split("/");
  if (!names.every((name) => isLocalName(splitName(name)[1]))) {
    throw new TypeError(
      `Cannot find ${quote(text)}: a path has only names and slashes; for XPath, use select from ` +
        '"@graft/xml/xpath"',
    );
  }
  const wanted = start === "" ? undefined : start === "/" ? 0 : 1;
  return (path, depth) => {
    const first = depth + 1 - names.length;
    return first >= 0 && first === (wanted ?? first) &&
      names.every((name, i) => path[first + i].name.raw === name);
  };
}

function testFor(match: XmlMatch): Test {
  if (typeof match === "function") return (path, depth) => match(path[depth]);
  if (typeof match !== "string") {
    return (path, depth, uri) =>
      path[depth].name.local === match.localName && uri === match.namespace;
  }
  return match.includes("/") ? pathTest(match) : (path, depth) => path[depth].name.raw === match;
}

function* matches(tree: XmlTree, match: XmlMatch): Generator<XmlElement, undefined> {
  const isMatch = testFor(match);
  const scope = new Bindings();
  const root = rootOf(tree);
  const path: XmlElement[] = [];
  /** How many elements of the path have been told their parent. */
  let linked = 0;
  const stack = [{ element: root, depth: 0, height: 0, outer: Origin.scopeOf(root) }];
  while (stack.length > 0) {
    const { element, depth, height, outer } = stack.pop()!;
    scope.unwind(height);
    path[depth] = element;
    linked = Math.min(linked, depth);
    if (isMatch(path, depth, enterScope(scope, element))) {
      // A tree that was built, copied or read by another library knows no parents or scopes yet.
      for (; linked <= depth; linked++) {
        if (linked > 0 || tree !== root) {
          Parent.set(path[linked], linked > 0 ? path[linked - 1] : tree);
        }
      }
      if (outer !== undefined && !Origin.scopeOf(element)) Origin.setScope(element, outer);
      yield element;
    }
    const inner = scope.height > height ? new OuterScope(element, outer) : outer;
    for (let i = element.children.length; i-- > 0;) {
      const child = element.children[i];
      if (child.type === "element") {
        stack.push({ element: child, depth: depth + 1, height: scope.height, outer: inner });
      }
    }
  }
}

/**
 * The first element that matches, at any depth, the tree's own root included. A name with
 * slashes is a path of children, which `/` starts at that root, and `./` just inside it.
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
