// Holds the attributes of a recording to the DOCTYPE's attribute lists.

import type { Scope } from "../../document/scope.ts";
import type { Attribute } from "../../document/splice/attribute_list.ts";
import { checkSpaces, refuseWithoutDefault } from "../../document/splice/doctype.ts";
import { declaredBy, nameKey, splitName } from "../../syntax/namespace.ts";
import type { ElementMerge } from "./element_merge.ts";

/** Refuses the attributes of a start tag if the DOCTYPE would change them on reading. */
export function checkAttributes(
  element: ElementMerge,
  name: string,
  attributes: readonly Attribute[],
  scope: Scope,
): void {
  const { now, then, plan, file } = element;
  const declared = file.doctype?.attributes.get(name);
  if (declared === undefined) return;
  const recorded = new Map(now.attributes.map(({ tag, value }) => [nameKey(tag), value]));
  const expand = (raw: string): { namespace: string; localName: string } => {
    const [prefix, localName] = splitName(raw);
    return { namespace: prefix && (scope.get(prefix) ?? prefix), localName };
  };
  for (const [{ raw }, value] of declared.defaults) {
    const { namespace, localName } = expand(raw);
    const key = nameKey({ namespace, localName });
    if (declaredBy(raw) !== undefined || recorded.has(key)) continue;
    // A default that gave no value at load gives none now.
    const isRead = then.attributes.some(({ tag }) => nameKey(tag) === key) ||
      element.isRetyped && plan?.attributeTable.get(localName, namespace) !== undefined;
    if (isRead) refuseWithoutDefault(element, raw, value);
  }
  for (const attribute of attributes) {
    checkSpaces(element, declared, attribute, recorded.get(nameKey(expand(attribute.name))) ?? "");
  }
}
