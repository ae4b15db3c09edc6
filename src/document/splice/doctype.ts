// What a DOCTYPE's attribute lists keep an edit from doing.

import { quote } from "../../syntax/display.ts";
import { type AttributeList, collapse } from "../../syntax/parse/doctype.ts";
import type { Attribute } from "./attribute_list.ts";
import type { ElementSplice } from "./element.ts";

/** Refuses to leave out an attribute that reading would put back. */
export function refuseWithoutDefault(element: ElementSplice, name: string, value: string): never {
  const reason = `the DOCTYPE gives it the default ${quote(value)}`;
  element.refuse(`Cannot leave out the attribute ${quote(name)}: ${reason}; give it a value`);
}

/** Refuses a new value that reading would change. */
export function checkSpaces(
  element: ElementSplice,
  declared: AttributeList,
  { name, raw, source }: Attribute,
  value: string,
): void {
  if (raw === source?.raw || !declared.collapses.get(name) || collapse(value) === value) return;
  const reason = `the DOCTYPE's type for ${quote(name)} would drop its spaces`;
  element.refuse(`Cannot write ${quote(value)}: ${reason}`);
}
