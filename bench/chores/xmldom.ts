// The chores with @xmldom/xmldom and xpath. As a program, it takes a file and an edit as JSON.

import { type Document, DOMParser, type Element, XMLSerializer } from "@xmldom/xmldom";
import xpath from "xpath";

const ANDROID = "http://schemas.android.com/apk/res/android";

const ACTIONS = {
  set: (node: Element, value: string): unknown => node.textContent = value,
  remove: (node: Element): unknown => node.parentNode!.removeChild(node),
  comment: (node: Element, value: string): unknown =>
    node.parentNode!.insertBefore(node.ownerDocument!.createComment(value), node),
  permit(node: Element, value: string): void {
    const permission = node.ownerDocument!.createElement("uses-permission");
    permission.setAttributeNS(ANDROID, "android:name", value);
    node.appendChild(permission);
  },
};

export interface DomEdit {
  readonly action: keyof typeof ACTIONS;
  /** The prefix `_` is for the root's namespace. */
  readonly path: string;
  readonly value: string;
}

export function parseDom(text: string): Document {
  return new DOMParser().parseFromString(text, "text/xml");
}

export function selectInDom(document: Document, path: string): Element[] {
  const select = xpath.useNamespaces({ _: document.documentElement!.namespaceURI ?? "" });
  return [select(path, document as never)].flat() as unknown as Element[];
}

export function withXmldom(text: string, { action, path, value }: DomEdit): string {
  const document = parseDom(text);
  for (const node of selectInDom(document, path)) ACTIONS[action](node, value);
  return new XMLSerializer().serializeToString(document);
}

if (import.meta.main) {
  console.log(withXmldom(Deno.readTextFileSync(Deno.args[0]), JSON.parse(Deno.args[1])));
}
