import Builder from "fast-xml-builder";
import { XMLParser } from "fast-xml-parser";
import type { Dom } from "../workload.ts";

/** An element with only text is read as a string. */
type Node = string | { $?: Record<string, string>; [name: string]: unknown };
type Element = Exclude<Node, string>;

const shape = { ignoreAttributes: false, attributeNamePrefix: "", attributesGroupName: "$" };
const parser = new XMLParser({ ...shape, parseTagValue: false, ignoreDeclaration: true });
const builder = new Builder({
  ...shape,
  suppressEmptyNode: true,
  suppressBooleanAttributes: false,
});

export const dom: Dom<Node> = {
  parse: (text) => Object.values(parser.parse(text))[0] as Node,
  attribute: (node, name) => (node as Element).$?.[name],
  text: (node) => typeof node === "string" ? node : node["#text"] as string ?? "",
  child(node, name) {
    const found = (node as Element)[name] as Node | Node[];
    return Array.isArray(found) ? found[0] : found;
  },
  map(node, name, convert) {
    const found = (node as Element)[name] as Node | Node[] | undefined;
    return found === undefined
      ? []
      : Array.isArray(found)
      ? found.map((child) => convert(child))
      : [convert(found)];
  },
  create: (_, $, text) => text ? { $, "#text": text } : { $ },
  append: (parent, name, child) => void (((parent as Element)[name] ??= []) as Node[]).push(child),
  stringify: (name, root) => builder.build({ [name]: root }),
};
