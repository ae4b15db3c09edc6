import fontoxpath from "fontoxpath";
import { describe, quote } from "../syntax/display.ts";
import { declarationName } from "../syntax/namespace.ts";
import { declarationsAt, declarationsIn } from "../tree/declarations.ts";
import { isTree, rootOf, type XmlTree } from "../tree/nodes.ts";
import { DomNode } from "./dom.ts";
import { xpathError } from "./errors.ts";
import { newFacade } from "./facade.ts";
import type { Selected, SelectOptions } from "./types.ts";

/** One item of a result, in which text that stands side by side is still one node. */
export type Match = DomNode | string | number | boolean;

/** The root's prefixes, and then those from anywhere in the tree. */
function resolverFor(
  tree: XmlTree,
  given: SelectOptions["namespaces"] = {},
): (prefix: string) => string | null {
  const root = rootOf(tree);
  const own = declarationsAt(root);
  let all: Record<string, string> | undefined;
  return (prefix) => {
    if (Object.hasOwn(given, prefix)) return given[prefix] || null;
    const name = declarationName(prefix);
    return (own[name] ?? (prefix && (all ??= declarationsIn(root))[name])) || null;
  };
}

function matchFor(value: unknown, xpath: string): Match {
  if (/^(string|number|boolean)$/.test(typeof value)) return value as Match;
  if (!(value instanceof DomNode)) {
    throw new TypeError(
      `Cannot evaluate ${quote(xpath)}: it gives something that is no node, string, number or ` +
        "boolean; put string() around a date, or ?* after a map or an array",
    );
  }
  // An edit is meant for the place where its node was found.
  value.noteParent();
  return value;
}

/** What `select` does, before the nodes are unwrapped. */
export function evaluate(tree: XmlTree, xpath: string, options: SelectOptions = {}): Match[] {
  if (!isTree(tree)) {
    throw new TypeError(
      `Cannot select from ${describe(tree)}: give a tree, such as a file's value`,
    );
  }
  if (typeof xpath !== "string" || xpath.trim() === "") {
    throw new SyntaxError(`Cannot evaluate ${describe(xpath)}: give an XPath, such as /a/b`);
  }
  const run = (debug: boolean): unknown[] =>
    fontoxpath.evaluateXPath(
      xpath,
      DomNode.of(tree),
      newFacade() as never,
      options.variables,
      fontoxpath.evaluateXPath.ALL_RESULTS_TYPE,
      { namespaceResolver: resolverFor(tree, options.namespaces), logger: { trace() {} }, debug },
    );
  let values: unknown[];
  try {
    values = run(false);
  } catch (error) {
    let located = error;
    try {
      // Only this slower mode tells where in the expression a value was refused.
      run(true);
    } catch (again) {
      located = again;
    }
    throw xpathError(error, located, xpath);
  }
  return values.map((value) => matchFor(value, xpath));
}

/**
 * Gives what an XPath 3.1 expression selects: the tree's own nodes, attributes, or values. A name
 * with no prefix is in the root's default namespace, and the tree's prefixes are known. It opens no
 * file and no address. A wrong expression is a `SyntaxError`, and one that fails on a value is a
 * `TypeError`.
 *
 * As with `querySelector`, the type argument says what you expect, and is not checked.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { parseTree } from "@graft/xml";
 * import { select } from "@graft/xml/xpath";
 *
 * const tree = parseTree('<shop xmlns="urn:s"><item n="2">tea</item><item n="5">jam</item></shop>');
 * assertEquals(select(tree, "/shop/item[@n > $n]/string()", { variables: { n: 3 } }), ["jam"]);
 * assertEquals(select(tree, "sum(//@n)"), [7]);
 * ```
 */
export function select<Item extends Selected = Selected>(
  tree: XmlTree,
  xpath: string,
  options: SelectOptions = {},
): Item[] {
  return evaluate(tree, xpath, options).flatMap((match): Selected | Selected[] =>
    match instanceof DomNode ? match.run ?? match.item : match
  ) as Item[];
}
