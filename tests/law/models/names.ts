import type { Choices } from "../choices.ts";
import { type Name, XSI } from "./description.ts";

/** Two of these ask for one prefix, and two for the default namespace. */
export const NAMESPACES: Record<string, readonly [uri: string, prefix?: string]> = {
  a: ["urn:a"],
  b: ["urn:b", "b"],
  c: ["urn:c", "b"],
  d: ["urn:d", ""],
  none: [""],
  xml: ["http://www.w3.org/XML/1998/namespace"],
  xsi: [XSI, "xsi"],
};

/** A name as a plain string, which stands in the namespace `home`. */
export function plainName(local: string, home = ""): Name {
  return { uri: home, local, source: JSON.stringify(local) };
}

export function nameIn(namespace: string, local: string): Name {
  return { uri: NAMESPACES[namespace][0], local, source: `${namespace}("${local}")` };
}

export function randomName(choices: Choices, local: string, home = "", percent = 20): Name {
  return choices.uses("namespaces", percent)
    ? nameIn(choices.pick(["a", "b", "c", "d", "none"]), local)
    : plainName(local, home);
}

/** A name that means something to XML, or that the option `shared` may have taken. */
export function specialAttributeName(choices: Choices): Name {
  return choices.pick([
    plainName("ref"),
    plainName("id"),
    plainName("type"),
    plainName("nil"),
    nameIn("xml", "lang"),
    nameIn("xsi", "type"),
    nameIn("xsi", "nil"),
    nameIn("xsi", "schemaLocation"),
  ]);
}
