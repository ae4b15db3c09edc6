import type { XmlDocument, XmlElement, XmlNode } from "../tree/nodes.ts";

/** An attribute that `select` has found. To change it, call `setAttribute(element, name, value)`. */
export interface SelectedAttribute {
  /** Tells it from a tree's nodes. */
  readonly type: "attribute";
  /** The element that has it. */
  readonly element: XmlElement;
  /** As written, with its prefix. */
  readonly name: string;
  /** Its value when it was found. */
  readonly value: string;
}

/** One item of what an expression gives. */
export type Selected = XmlNode | XmlDocument | SelectedAttribute | string | number | boolean;

/** What the names in an expression stand for. */
export interface SelectOptions {
  /** Values for `$name`. Pass users' text this way, so that it cannot change the expression. */
  readonly variables?: Readonly<Record<string, string | number | boolean>>;
  /** URIs by prefix, which win over the document's own. `""` is for elements with no prefix. */
  readonly namespaces?: Readonly<Record<string, string>>;
}
