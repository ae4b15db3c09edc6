// The namespace declarations that hold at an element, as its parents tell.

import { declarationName, declaredBy } from "../syntax/namespace.ts";
import { descendants, emptyRecord, type XmlElement } from "./nodes.ts";
import { Origin } from "./origin.ts";
import type { OuterScope } from "./outer_scope.ts";
import { ancestry, Parent } from "./parent.ts";

/** The scope that an element was read in, if it has another parent now. */
export function formerScope(
  element: XmlElement,
  parent: XmlElement | undefined,
): OuterScope | undefined {
  return Parent.wasFirst(parent, element) ? undefined : Origin.scopeOf(element);
}

/** The declarations in scope, by the names of their attributes, the nearest first. */
export function declarationsAt(element: XmlElement | undefined): Record<string, string> {
  const found = emptyRecord<string>();
  for (const one of ancestry(element)) {
    const { name: { prefix = "", uri }, attributes } = one;
    if (uri !== undefined) found[declarationName(prefix)] ??= uri;
    const parent = Parent.elementOf(one);
    const former = formerScope(one, parent)?.declarations();
    for (const [name, value] of Object.entries({ ...former, ...attributes })) {
      // A name with neither prefix nor URI takes the default namespace of where it is now.
      const isLeftBehind = name === "xmlns" && parent && attributes.xmlns === undefined;
      if (declaredBy(name) !== undefined && !isLeftBehind) found[name] ??= value;
    }
  }
  return found;
}

/** The first declaration of each prefix, anywhere in an element. */
export function declarationsIn(element: XmlElement): Record<string, string> {
  const found = emptyRecord<string>();
  for (const node of descendants(element)) {
    if (node.type !== "element") continue;
    for (const [name, uri] of Object.entries(node.attributes)) {
      if (declaredBy(name)) found[name] ??= uri;
    }
  }
  return found;
}
