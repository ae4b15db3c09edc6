// Shows a tree to fontoxpath as a DOM. A node is wrapped only when an expression comes to it.

import { declarationName, declaredBy, splitName, XML_URI } from "../syntax/namespace.ts";
import { declarationsAt, formerScope } from "../tree/declarations.ts";
import {
  type AnyNode,
  isCharacterData,
  type XmlDocument,
  type XmlElement,
  type XmlNode,
  type XmlText,
  type XmlTree,
} from "../tree/nodes.ts";
import { ancestry, Parent } from "../tree/parent.ts";
import type { SelectedAttribute } from "./types.ts";

/** The DOM's numbers for the kinds of node. */
const NODE_TYPES = { element: 1, attribute: 2, text: 3, cdata: 3, comment: 8 };
const INSTRUCTION = 7;
const DOCUMENT = 9;

/** What a DOM node stands for. */
export type Item = XmlNode | XmlDocument | SelectedAttribute;

export class DomNode {
  readonly nodeType: number;
  readonly nodeName: string = "";
  readonly localName: string = "";
  readonly prefix: string | null = null;
  readonly namespaceURI: string | null = null;
  /** The text of anything but an element or a document. */
  data = "";
  readonly item: Item;
  /** For text, all the nodes of the tree that are one in XPath, since they stand side by side. */
  readonly run: XmlNode[] | undefined = undefined;
  readonly parent: DomNode | undefined;
  /** Its place among its parent's children, once those have been wrapped. */
  index = -1;
  #defaultNamespace: string | undefined;
  #children: DomNode[] | undefined;
  #attributes: DomNode[] | undefined;
  /** The child on the way to the context, which was wrapped before its siblings. */
  #known: DomNode | undefined;
  /** Whether it is the document that XPath needs around an element which has none. */
  #isStandIn = false;

  constructor(item: Item, parent: DomNode | undefined) {
    this.item = item;
    this.parent = parent;
    if ("root" in item) this.nodeType = DOCUMENT;
    else if (item.type === "element") {
      const { raw, local, prefix, uri } = item.name;
      this.#defaultNamespace = (prefix ? undefined : uri) ?? item.attributes.xmlns ??
        parent!.#defaultNamespace;
      this.nodeType = NODE_TYPES.element;
      this.nodeName = raw;
      this.localName = local;
      this.prefix = prefix || null;
      this.namespaceURI = (prefix ? uri ?? this.#lookUp(prefix) : this.#defaultNamespace) || null;
    } else if (item.type === "attribute") {
      const [prefix, local] = splitName(item.name);
      this.nodeType = NODE_TYPES.attribute;
      this.nodeName = item.name;
      this.localName = local;
      this.prefix = prefix || null;
      this.namespaceURI = prefix && parent!.#lookUp(prefix) || null;
      this.data = item.value;
    } else {
      this.nodeType = item.instruction ? INSTRUCTION : NODE_TYPES[item.type];
      this.nodeName = item.instruction?.target ?? "";
      this.data = item.instruction?.data ?? item.text;
      if (isCharacterData(item)) this.run = [item];
    }
  }

  /** A tree as an expression's context. An element comes with all that is known to be around it. */
  static of(tree: XmlTree): DomNode {
    if ("root" in tree) return new DomNode(tree, undefined);
    const path = [...ancestry(tree)].reverse();
    const top = Parent.of(path[0]);
    let node = new DomNode(top && "root" in top ? top : { root: path[0] }, undefined);
    node.#isStandIn = node.item !== top;
    node.#defaultNamespace = declarationsAt(path[0]).xmlns;
    for (const element of path) node = node.#known = new DomNode(element, node);
    return node;
  }

  /** An instruction's. */
  get target(): string {
    return this.nodeName;
  }

  get children(): DomNode[] {
    if (this.#children !== undefined) return this.#children;
    const children: DomNode[] = this.#children = [];
    for (const node of childrenOf(this.item)) {
      const last = children.at(-1);
      if (last?.run && isCharacterData(node)) {
        last.run.push(node);
        last.data += (node as XmlText).text;
      } else if (!isCharacterData(node) || (node as XmlText).text !== "") {
        const isKnown = this.#known?.item === node && this.#known.index < 0;
        const child = isKnown ? this.#known! : new DomNode(node, this);
        child.index = children.push(child) - 1;
        if (!Parent.of(node)) child.noteParent();
      }
    }
    return children;
  }

  get attributes(): DomNode[] {
    const element = this.item as XmlElement;
    return this.#attributes ??= Object.entries(element.attributes ?? {})
      .filter(([name]) => declaredBy(name) === undefined)
      .map(([name, value]) => new DomNode({ type: "attribute", element, name, value }, this));
  }

  /** Tells the tree's nodes their parent, for `insert` and `detach`. */
  noteParent(): void {
    const { parent } = this;
    if (!parent || parent.#isStandIn || this.nodeType === NODE_TYPES.attribute) return;
    for (const node of this.run ?? [this.item]) Parent.set(node as XmlNode, parent.item as XmlTree);
  }

  sibling(step: 1 | -1): DomNode | null {
    const siblings = this.parent?.children;
    return this.index < 0 ? null : siblings![this.index + step] ?? null;
  }

  #lookUp(prefix: string): string | undefined {
    if (prefix === "xml") return XML_URI;
    const declaration = declarationName(prefix);
    // deno-lint-ignore no-this-alias
    for (let at: DomNode = this; at.parent; at = at.parent) {
      const element = at.item as XmlElement;
      const outer = at.parent.parent && at.parent.item as XmlElement;
      const uri = element.attributes[declaration] ??
        (element.name.prefix === prefix ? element.name.uri : undefined) ??
        formerScope(element, outer)?.declarations()[declaration];
      if (uri !== undefined) return uri;
    }
  }
}

/** XPath knows no DOCTYPE, and no white space beside the root. */
function childrenOf(item: Item): readonly XmlNode[] {
  if (!("root" in item)) return item.type === "element" ? item.children : [];
  const nodes: AnyNode[] = [...item.prolog ?? [], item.root, ...item.epilog ?? []];
  return nodes.filter((node) => node.type !== "doctype" && !isCharacterData(node)) as XmlNode[];
}
