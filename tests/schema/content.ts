// Reduces a document to what a round trip must keep.

import * as x from "@graft/xml";

const XSI = "http://www.w3.org/2001/XMLSchema-instance";

/** Numbers and booleans have several spellings, of which a model writes one. */
function spelled(text: string): string {
  if (/^\s*[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?\s*$/.test(text) && text.length < 30) {
    return `${Number(text)}`;
  }
  return text === "true" ? "1" : text === "false" ? "0" : text;
}

/** A document's elements, attributes and text in order, whatever its prefixes and its layout. */
export function contentOf(xml: x.XmlInput): string[] {
  const reader = new x.XmlReader(xml);
  const lines: string[] = [];
  let text = "";
  while (reader.next()) {
    if (reader.kind === "text") text += reader.text();
    if (reader.kind !== "start" && reader.kind !== "end") continue;
    if (text.trim()) lines.push(`text ${spelled(text)}`);
    text = "";
    lines.push(`${reader.kind} {${reader.namespace}}${reader.localName}`);
    if (reader.kind === "end") continue;
    const attributes = reader.attributes().map(({ namespace, localName, value }) => {
      if (namespace === XSI && localName === "type") {
        const [local, prefix = ""] = value.split(":").reverse();
        value = `{${reader.lookupNamespace(prefix)}}${local}`;
      }
      return `@{${namespace}}${localName}=${spelled(value)}`;
    });
    lines.push(...attributes.sort());
  }
  return lines;
}
