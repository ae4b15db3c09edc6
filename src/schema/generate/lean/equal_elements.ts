// A schema may declare one local element in several places. A lean module has one model for them.

import type { ElementDeclaration } from "../../components/components.ts";
import { keyOf } from "../../components/definitions.ts";
import type { Usage } from "../../components/usage.ts";
import type { ElementFields } from "../element_fields.ts";

/** Gives a function from an element to the first of those with the same name and named type. */
export function firstOfEquals(
  { elements, inUnions, components }: Usage,
  fields: ElementFields,
): (element: ElementDeclaration) => ElementDeclaration {
  const firsts = new Map<string, ElementDeclaration>();
  const originals = new Map<ElementDeclaration, ElementDeclaration>();
  // One that shares a field has a model in any case, and its annotation is the one to show.
  for (const element of new Set([...inUnions, ...elements])) {
    const { node, name, isGlobal } = element;
    const type = node.get("type");
    if (isGlobal || type === undefined || fields.changes(element)) continue;
    const key = JSON.stringify([keyOf(name), keyOf(components.definitions.resolve(node, type))]);
    if (!firsts.has(key)) firsts.set(key, element);
    originals.set(element, firsts.get(key)!);
  }
  return (element) => originals.get(element) ?? element;
}
