/**
 * XPath 3.1 over Graft's trees. It is apart from the core because it depends on `fontoxpath`.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { loadTree, setText, type XmlElement } from "@graft/xml";
 * import { select } from "@graft/xml/xpath";
 *
 * const file = loadTree("<dict xmlns='urn:d'><key>port</key><value>80</value></dict>");
 * const [port] = select<XmlElement>(file.value, "//key[. = 'port']/following-sibling::*[1]");
 * setText(port, 8080);
 * assertEquals(file.save(), "<dict xmlns='urn:d'><key>port</key><value>8080</value></dict>");
 * ```
 *
 * @module
 */

export { select } from "./select.ts";
export type { Selected, SelectedAttribute, SelectOptions } from "./types.ts";
