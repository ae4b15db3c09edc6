// A document as libxml2 reads it.

import * as lib from "libxml2-wasm";

export const XSI = "{http://www.w3.org/2001/XMLSchema-instance}";
export const XML_ID = "{http://www.w3.org/XML/1998/namespace}id";
export const MARKER = "{}mk";

export interface Element {
  /** In the form `{uri}local`, as are the names of the attributes. */
  readonly name: string;
  readonly local: string;
  /** Its number in document order. */
  readonly index: number;
  readonly parent?: Element;
  readonly attributes: Map<string, string>;
  readonly children: Element[];
  /** Its own text, without that of its children. */
  text: string;
  /** The comments among its children, each with the element that follows it before any text. */
  readonly comments: { readonly text: string; above?: Element }[];
}

const { XML_PARSE_NOENT, XML_PARSE_NONET, XML_PARSE_NO_XXE, XML_PARSE_SKIP_IDS } = lib.ParseOption;
const option = XML_PARSE_NOENT | XML_PARSE_NONET | XML_PARSE_NO_XXE | XML_PARSE_SKIP_IDS;

function add(all: Element[], node: lib.XmlElement, parent?: Element): Element {
  const local = node.name;
  const element: Element = {
    name: `{${node.namespaceUri}}${local}`,
    local,
    index: all.length,
    parent,
    attributes: new Map(node.attrs.map((a) => [`{${a.namespaceUri}}${a.name}`, a.value])),
    children: [],
    text: "",
    comments: [],
  };
  all.push(element);
  let waiting: Element["comments"] = [];
  // The binding gives instructions no `next`, though libxml2 links them like any other node.
  for (
    let child = node.firstChild;
    child !== null;
    child = Reflect.get(lib.XmlTreeNode.prototype, "next", child)
  ) {
    if (child instanceof lib.XmlElement) {
      element.children.push(add(all, child, element));
      for (const comment of waiting.splice(0)) comment.above = element.children.at(-1);
    } else if (child instanceof lib.XmlComment) {
      waiting.push({ text: child.content });
      element.comments.push(waiting.at(-1)!);
    } else if (child instanceof lib.XmlText || child instanceof lib.XmlCData) {
      const { content } = child;
      element.text += content;
      if (content.trim() !== "") waiting = [];
    }
  }
  return element;
}

/** All the elements, in document order. Throws if the text is not well-formed. */
export function elementsOf(xml: string): Element[] {
  const bytes = new TextEncoder().encode(xml);
  using document = lib.XmlDocument.fromBuffer(bytes, { option, encoding: "utf-8" });
  const all: Element[] = [];
  add(all, document.root);
  return all;
}

export function markerOf(element: Element | undefined): string | undefined {
  return element?.attributes.get(MARKER);
}

export function withDescendants(element: Element): Element[] {
  return [element, ...element.children.flatMap(withDescendants)];
}

/** Its path and its start tag, for a reproduction. */
export function describe(element: Element): string {
  const path = (own?: Element): string => own ? `${path(own.parent)}/${own.local}` : "";
  const attributes = [...element.attributes]
    .map(([name, value]) => ` ${name.replace(/^{.*}/, "")}=${JSON.stringify(value.slice(0, 40))}`);
  return `${path(element.parent)}/<${element.local}${attributes.join("")}>`;
}

/** Where a path in XStream's form leads from the element that holds it. */
export function followXPath(from: Element, path: string): Element | undefined {
  let at: Element | undefined = from;
  const steps = path.trim().split("/");
  if (steps[0] === "") {
    while (at.parent) at = at.parent;
    steps.splice(0, 2);
  }
  for (const step of steps) {
    const [, name, number = "1"] = /^(?:.*:)?(.*?)(?:\[(\d+)])?$/.exec(step)!;
    if (step === "..") at = at?.parent;
    else if (step !== ".") at = at?.children.filter(({ local }) => local === name)[+number - 1];
  }
  return at;
}
