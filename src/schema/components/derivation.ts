// Follows the type of a value back to the built-in type that it restricts.

import { type SchemaNode, XS_URI } from "../files/node.ts";
import { builtInLineage, ITEMS } from "./built_in.ts";
import type { Definitions } from "./definitions.ts";

export interface Derivation {
  /** The `restriction`s on the way, which hold the facets. The nearest comes first. */
  readonly restrictions: readonly SchemaNode[];
  /** The built-in type and its bases, the nearest first. A list or a union has none. */
  readonly builtIns: readonly string[];
  readonly isList: boolean;
}

/** The attribute by which each kind of node names the next one. */
const LINKS: Readonly<Record<string, string>> = {
  element: "type",
  attribute: "type",
  restriction: "base",
  extension: "base",
};

/** `start` is an element, an attribute, a simple type, or a complex type with simple content. */
export function derivationOf(definitions: Definitions, start: SchemaNode): Derivation {
  const restrictions: SchemaNode[] = [];
  // A circle is refused where the type is resolved. Here it only must not go on for ever.
  const nodes = new Set([start]);
  for (const node of nodes) {
    const { kind } = node;
    if (kind === "list") return { restrictions, builtIns: [], isList: true };
    if (kind === "union") break;
    if (kind === "restriction") restrictions.push(node);
    const ref = node.get("ref");
    const name = Object.hasOwn(LINKS, kind) ? node.get(LINKS[kind]) : undefined;
    let next = kind === "attribute" && ref !== undefined
      ? definitions.find(kind, node, ref)
      : node.first("simpleType", "simpleContent", "restriction", "extension", "list", "union");
    if (next === undefined && name !== undefined) {
      const { namespace, localName } = definitions.resolve(node, name);
      if (namespace === XS_URI) {
        return { restrictions, builtIns: builtInLineage(localName), isList: ITEMS.has(localName) };
      }
      next = definitions.find("type", node, name);
    }
    next ??= node.first("complexType");
    if (next) nodes.add(next);
    else if (kind === "attribute") return { restrictions, builtIns: ["string"], isList: false };
  }
  return { restrictions, builtIns: [], isList: false };
}

/** The value of the nearest facet of a kind. */
export function facetOf({ restrictions }: Derivation, kind: string): string | undefined {
  return restrictions.find((one) => one.first(kind))?.first(kind)?.get("value");
}
