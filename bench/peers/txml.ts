import { parse, stringify } from "txml";
import type { Dom } from "../workload.ts";

interface Node {
  tagName: string;
  attributes: Record<string, string>;
  children: (Node | string)[];
}

const isElement = (node: Node | string): node is Node => typeof node !== "string";

export const dom: Dom<Node> = {
  parse: (text) =>
    (parse(text, { decodeEntities: true, selfClosingTags: [] }) as Node[]).findLast(isElement)!,
  attribute: (node, name) => node.attributes[name],
  text: (node) => node.children[0] as string ?? "",
  child: (node, name) =>
    node.children.find((child) => isElement(child) && child.tagName === name) as Node,
  map(node, name, convert) {
    const results = [];
    for (const child of node.children) {
      if (isElement(child) && child.tagName === name) results.push(convert(child));
    }
    return results;
  },
  create: (tagName, attributes, text) => ({ tagName, attributes, children: text ? [text] : [] }),
  append: (parent, _, child) => void parent.children.push(child),
  stringify: (_, root) => stringify([root], { encodeEntities: true }),
};
