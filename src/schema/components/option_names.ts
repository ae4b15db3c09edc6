// The names by which options pick out a schema's types, elements and attributes.

import { quote } from "../../syntax/display.ts";
import { type QName, splitName } from "../../syntax/namespace.ts";
import { XS_URI } from "../files/node.ts";
import type { Definitions } from "./definitions.ts";

/** A test for `name` in any namespace, for `{uri}name`, or for `prefix:name` as the schema has it. */
export function nameTest(definitions: Definitions, text: string): (name: QName) => boolean {
  const [, uri, braced] = /^\{(.*)\}(.*)$/s.exec(text) ?? [];
  const [prefix, local] = braced === undefined ? splitName(text) : ["", braced];
  const uris = prefix === "xs" || prefix === "xsd"
    ? [XS_URI]
    : prefix
    ? definitions.prefixes().filter(([own]) => own === prefix).map(([, uri]) => uri)
    : uri === undefined
    ? undefined
    : [uri];
  return ({ namespace, localName }) => localName === local && (uris?.includes(namespace) ?? true);
}

/** Up to eight of the names, for a message. Those that resemble the text are preferred. */
export function examplesFor(text: string, names: readonly string[]): string {
  const word = text.replace(/^.*[:}/@]/s, "").toLowerCase();
  const near = names.filter((name) => name.toLowerCase().includes(word));
  return [...new Set(near.length > 0 ? near : names)].slice(0, 8).map(quote).join(", ");
}
