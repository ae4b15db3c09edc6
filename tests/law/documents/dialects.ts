// Documents that hold their graph only for a reader that is given an option.

import type * as x from "@graft/xml";
import type { Choices } from "../choices.ts";

export interface Dialect {
  readonly xml: string;
  readonly options: x.DeserializeOptions;
}

/** The document, perhaps with an entity that it does not declare, or in other namespaces. */
export function randomDialect(choices: Choices, xml: string): Dialect {
  let options: x.DeserializeOptions = {};
  if (choices.uses("entities", 15)) {
    const names: Record<string, string> = { "€": "&euro;", "&#8364;": "&euro;", "&lt;": "&less;" };
    xml = xml.replace(/<!\[CDATA\[.*?]]>|€|&#8364;|&lt;/gs, (text) => names[text] ?? text);
    options = { entities: { euro: "€", less: "<" } };
  }
  if (choices.uses("namespaceAliases", 15)) {
    xml = xml.replace(/(?<=xmlns(?::\w+)?=.urn:[ab])(?=["'])/g, () => choices.pick([":old", ""]));
    options = { ...options, namespaceAliases: { "urn:a:old": "urn:a", "urn:b:old": "urn:b" } };
  }
  return { xml, options };
}

/** A document in any of those dialects, as a reader with no option would need it. */
export function withoutDialect(xml: string): string {
  const texts: Record<string, string> = { "&euro;": "€", "&less;": "&lt;" };
  return xml.replace(/<!\[CDATA\[.*?]]>|&euro;|&less;/gs, (text) => texts[text] ?? text)
    .replace(/(?<=xmlns(?::\w+)?=.urn:[ab]):old(?=["'])/g, "");
}
