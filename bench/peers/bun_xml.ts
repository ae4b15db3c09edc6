import type { Dom } from "../workload.ts";

/** An element with only text is read as a string. */
type Node = string | Record<string, unknown>;
type Element = Exclude<Node, string>;

const { XML } = (globalThis as unknown as {
  Bun: { XML: { parse(text: string): Element; stringify(root: Element): string } };
}).Bun;

/** Made once for each name, so that no look-up joins strings. */
const keys: Record<string, string> = Object.create(null);
const keyOf = (attribute: string): string => keys[attribute] ??= `@${attribute}`;

export const dom: Dom<Node> = {
  parse: (text) => Object.values(XML.parse(text))[0] as Node,
  attribute: (node, name) => (node as Element)[keyOf(name)] as string | undefined,
  text: (node) => typeof node === "string" ? node : node["#text"] as string ?? "",
  child(node, name) {
    const found = (node as Element)[name] as Node | Node[];
    return Array.isArray(found) ? found[0] : found;
  },
  map(node, name, convert) {
    const found = (node as Element)[name] as Node | Node[] | undefined;
    if (found === undefined) return [];
    return Array.isArray(found) ? found.map((child) => convert(child)) : [convert(found)];
  },
  create(_, attributes, text) {
    const node: Element = {};
    for (const name in attributes) node[keyOf(name)] = attributes[name];
    if (text) node["#text"] = text;
    return node;
  },
  append: (parent, name, child) => void (((parent as Element)[name] ??= []) as Node[]).push(child),
  stringify: (name, root) => XML.stringify({ [name]: root }),
};
