// What a DOCTYPE's entities and attribute lists keep an edit from doing.

import { quote } from "../../syntax/display.ts";
import { declaredBy, nameKey, splitName } from "../../syntax/namespace.ts";
import { collapse } from "../../syntax/parse/doctype.ts";
import type { Scope } from "../../document/scope.ts";
import { refuse, type SourceElement } from "../../document/source_file.ts";
import type { Attribute } from "../../document/splice/attribute_list.ts";
import type { ElementMerge } from "./element_merge.ts";

/** An entity is declared once for all its uses, so nothing in it can be changed. */
export function refuseInEntity(source: SourceElement): never {
  const { file: { text, index }, element } = source;
  const reference = text.slice(index.start(element), index.end(element));
  refuse(
    source,
    `Cannot change the element ${quote(index.name(element).raw)} in place: it comes from the ` +
      `entity ${quote(reference)}; write the entity's text into the file in its stead`,
  );
}

/** Whether the DOCTYPE gives an element of this name other attributes than it gave the source. */
export function hasOtherDefaults({ source, merge }: ElementMerge, name: string): boolean {
  const { file, element } = source!;
  return file.doctype?.attributes.get(file.index.name(element).raw) !==
    merge.file.doctype?.attributes.get(name);
}

/** Refuses the attributes of a start tag if the DOCTYPE would change them on reading. */
export function checkAttributes(
  element: ElementMerge,
  name: string,
  attributes: readonly Attribute[],
  scope: Scope,
): void {
  const { now, then, plan, merge: { file } } = element;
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
