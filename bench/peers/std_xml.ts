import type { XmlElement, XmlNode, XmlText } from "@graft/xml";
import type { Dom } from "../workload.ts";

/** Held in a variable, so that nothing but running this file needs JSR. */
const specifier = "@std/xml";
const { parse, stringify } = await import(specifier);

export const dom: Dom<XmlElement> = {
  parse: (text) =>
    parse(text, { trackPosition: false, disallowDoctype: false, ignoreWhitespace: true }).root,
  attribute: (node, name) => node.attributes[name],
  text: (node) => (node.children[0] as XmlText | undefined)?.text ?? "",
  child: (node, name) =>
    node.children.find((child) =>
      child.type === "element" && child.name.raw === name
    ) as XmlElement,
  map(node, name, convert) {
    const results = [];
    for (const child of node.children) {
      if (child.type === "element" && child.name.raw === name) results.push(convert(child));
    }
    return results;
  },
  create: (raw, attributes, text) => ({
    type: "element",
    name: { raw, local: raw },
    attributes,
    children: text ? [{ type: "text", text }] : [],
  }),
  append: (parent, _, child) => void (parent.children as XmlNode[]).push(child),
  stringify: (_, root) => stringify(root),
};
