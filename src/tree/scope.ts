// Follows the namespace declarations of a tree.

import type { Bindings } from "../syntax/bindings.ts";
import { declaredBy } from "../syntax/namespace.ts";
import type { XmlElement } from "./nodes.ts";

/** Adds the namespace declarations among the attributes to the scope. */
export function bindDeclared(scope: Bindings, attributes: Readonly<Record<string, string>>): void {
  for (const name of Object.keys(attributes)) {
    const prefix = declaredBy(name);
    if (prefix !== undefined) scope.bind(prefix, attributes[name]);
  }
}

/** Adds what an element declares, or implies by its name, to the scope. Gives its namespace. */
export function enterScope(scope: Bindings, { name, attributes }: XmlElement): string | undefined {
  const prefix = name.prefix ?? "";
  bindDeclared(scope, attributes);
  if (name.uri !== undefined && scope.lookup(prefix) !== name.uri) scope.bind(prefix, name.uri);
  return scope.lookup(prefix);
}
