// What a DOCTYPE's attribute lists keep an edit from doing.

import type { Scope } from "../../document/scope.ts";
import type { Attribute } from "../../document/splice/attribute_list.ts";
import { quote } from "../../syntax/display.ts";
import { declaredBy, nameKey, splitName } from "../../syntax/namespace.ts";
import { collapse } from "../../syntax/parse/doctype.ts";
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
    if (!isRead) continue;
    const reason = `the DOCTYPE gives it the default ${quote(value)}`;
    element.refuse(`Cannot leave out the attribute ${quote(raw)}: ${reason}; give it a value`);
  }
  for (const { name, raw, source } of attributes) {
    const value = recorded.get(nameKey(expand(name))) ?? "";
    if (raw === source?.raw || !declared.collapses.get(name) || collapse(value) === value) continue;
    const reason = `the DOCTYPE's type for ${quote(name)} would drop its spaces`;
    element.refuse(`Cannot write ${quote(value)}: ${reason}`);
  }
}
