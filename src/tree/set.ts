// Changes the text and the attributes in a tree.

import { define } from "../syntax/define.ts";
import { describe } from "../syntax/display.ts";
import {
  declarationName,
  declaredBy,
  type Name,
  type QName,
  splitName,
  XML_URI,
} from "../syntax/namespace.ts";
import { declarationsAt } from "./declarations.ts";
import { checkNode, showNode } from "./node_checks.ts";
import { isBlank, isCharacterData, treeName, type XmlElement, type XmlNode } from "./nodes.ts";
import { Origin } from "./origin.ts";
import { Parent } from "./parent.ts";

function textFor(value: unknown, what: string): string {
  if (/^(string|number|boolean|bigint)$/.test(typeof value)) return String(value);
  throw new TypeError(`Cannot set ${what} to ${describe(value)}: give a string`);
}

function replaceContent(element: XmlElement, text: string): void {
  const children = element.children as XmlNode[];
  const isValue = children.every(({ type }) => type !== "element");
  const texts = children.filter(isCharacterData) as Exclude<XmlNode, XmlElement>[];
  if (isValue && texts.map((node) => node.text).join("") === text) return;
  const old = texts.find((node) => !isBlank(node)) ?? texts.at(-1);
  const added: XmlNode = { type: isValue && old?.type === "cdata" ? "cdata" : "text", text };
  for (const node of children.splice(0)) {
    if (isValue && !isCharacterData(node)) children.push(node);
    else if (Parent.of(node) === element) Parent.set(node, undefined);
    if (node === old && text !== "") children.push(added);
  }
  if (old === undefined && text !== "") children.push(added);
  Parent.set(added, element);
}

/**
 * Makes some text all of an element's content. If the element has no child elements, its comments
 * stay, and so does CDATA. Given any other node, it sets that node's own text.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { find, loadTree, setText } from "@graft/xml";
 *
 * const file = loadTree("<app><name>Tea<!-- Shown in the title --></name></app>");
 * setText(find(file.value, "name")!, "R&D");
 * assertEquals(file.save(), "<app><name>R&amp;D<!-- Shown in the title --></name></app>");
 * ```
 */
export function setText(node: XmlNode, text: string | number | boolean): void {
  checkNode(node, "set the text of");
  const value = textFor(text, `the text of ${showNode(node)}`);
  if (node.type === "element") replaceContent(node, value);
  else if (!node.instruction) Object.assign(node, { text: value });
  else Object.assign(node, { instruction: { target: node.instruction.target, data: value } });
}

/** How an attribute is spelled on an element, with the declaration that this needs, if any. */
function spell(
  element: XmlElement,
  { namespace, localName, prefix }: QName,
): [name: string, declaration?: string] {
  if (namespace === "") return [localName];
  if (namespace === XML_URI) return [`xml:${localName}`];
  const scope = declarationsAt(element);
  const names = Object.keys(scope).filter((name) => name !== "xmlns" && scope[name] === namespace)
    .map((name) => `${declaredBy(name)}:${localName}`);
  const found = names.find((name) => Object.hasOwn(element.attributes, name)) ?? names[0];
  if (found !== undefined) {
    // Only the declarations that an element was read with go along when it is moved.
    const declaration = declarationName(splitName(found)[0]);
    const own = { ...Origin.scopeOf(element)?.declarations(), ...element.attributes };
    return own[declaration] === namespace ? [found] : [found, declaration];
  }
  for (let count = 1; !prefix || declarationName(prefix) in scope; count++) prefix = `ns${count}`;
  return [`${prefix}:${localName}`, declarationName(prefix)];
}

/** Gives the names that a changed declaration holds for their new namespace. */
function rebind(top: XmlElement, prefix: string): void {
  const declaration = declarationName(prefix);
  const uri = top.attributes[declaration] ?? declarationsAt(Parent.elementOf(top))[declaration];
  for (const pending = [top]; pending.length > 0;) {
    const element = pending.pop()!;
    const { name, children } = element;
    if ((name.prefix ?? "") === prefix) {
      Object.assign(element, { name: treeName(prefix, name.local, uri) });
    }
    for (const child of children) {
      if (child.type === "element" && child.attributes[declaration] === undefined) {
        pending.push(child);
      }
    }
  }
}

/**
 * Sets an attribute, or with `undefined` removes it. A string is the name as written, and a name
 * from `namespace()` gets a prefix that is in scope. Setting `xmlns`, or `xmlns:p`, puts all the
 * names that it holds for into the new namespace.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { loadTree, setAttribute } from "@graft/xml";
 *
 * const file = loadTree("<app port='80' debug='yes' />");
 * setAttribute(file.value.root, "port", 8080);
 * setAttribute(file.value.root, "debug", undefined);
 * assertEquals(file.save(), "<app port='8080' />");
 * ```
 */
export function setAttribute(
  element: XmlElement,
  name: Name,
  value: string | number | boolean | undefined,
): void {
  if (element?.type !== "element") {
    throw new TypeError(`Cannot set an attribute of ${showNode(element)}: give an element`);
  }
  const attributes = element.attributes as Record<string, string>;
  const [key, declaration] = typeof name === "string" ? [name] : spell(element, name);
  if (value === undefined) delete attributes[key];
  else {
    const text = textFor(value, `the attribute ${describe(key)}`);
    if (declaration !== undefined) attributes[declaration] = (name as QName).namespace;
    define(attributes, key, text);
  }
  const prefix = declaredBy(key);
  if (prefix !== undefined && prefix !== "xml") rebind(element, prefix);
}
