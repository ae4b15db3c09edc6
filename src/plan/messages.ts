// The wording of issues about names, with the near misses that usually explain them.

import type { Plan } from "./plan.ts";
import { ATTRIBUTE, OWN_TEXT, type Slot } from "./slot.ts";
import { quote } from "../syntax/display.ts";
import { type QName, showName } from "../syntax/namespace.ts";
import type { Tag } from "../syntax/print/tag.ts";

function isNear(a: QName, b: QName): boolean {
  return a.localName.toLowerCase() === b.localName.toLowerCase();
}

/** Shows a name, with its namespace if the other's differs. */
function contrast(name: QName, other: QName | undefined): string {
  return other && other.namespace !== name.namespace ? showName(name) : quote(name.localName);
}

/** The option that would help, if two names differ only by their namespaces. */
function aliasHint(found: QName, wanted: QName | undefined): string {
  // No alias gives an attribute a namespace.
  const helps = found.localName === wanted?.localName &&
    (found.namespace !== "" || !(wanted as Tag).isAttribute);
  return helps ? " (namespaceAliases reads one namespace as another)" : "";
}

/** The names that a slot's content may have, and then its wrappers'. */
export function namesOf({ tag, planSet, wrapper }: Slot): QName[] {
  const names = tag ? [tag] : planSet?.members.map((plan) => plan.tag) ?? [];
  return wrapper ? [...names, ...namesOf(wrapper)] : names;
}

/** `unknown` are the names on or in the element that no field took. */
export function missingMessage(slot: Slot, unknown: readonly QName[]): string {
  if (slot.kind === OWN_TEXT) return `Cannot find the required text for "${slot.key}"`;
  const wanted = namesOf(slot);
  const near = unknown.find((name) => wanted.some((tag) => isNear(name, tag)));
  const name = slot.tag ? contrast(slot.tag, near) : slot.planSet!.name;
  const inside = slot.wrapper
    ? namesOf(slot.wrapper).map(({ localName }) => ` in ${quote(localName)}`).join("")
    : "";
  return `Cannot find the required ${
    slot.kind === ATTRIBUTE ? "attribute" : "element"
  } ${name}${inside}` +
    (near
      ? `; did you mean ${contrast(near, wanted[0])}, which is there?${
        aliasHint(near, wanted.find((tag) => tag.namespace !== near.namespace))
      }`
      : "");
}

export function unknownMessage(what: string, name: QName, known: readonly QName[]): string {
  const near = known.find((tag) => isNear(tag, name));
  return `Cannot read the ${what} ${contrast(name, near)}: no field names it` +
    (near ? `; did you mean ${contrast(near, name)}?${aliasHint(name, near)}` : "");
}

/** For a root or an `xsi:type` that none of the models has. */
export function mismatchMessage(what: string, name: QName, plans: readonly Plan[]): string {
  const near = plans.find(({ tag }) => isNear(tag, name));
  const shown = (near ? [near] : plans.slice(0, 6)).map(({ tag }) => contrast(tag, name));
  return `Expected the ${what} ${[...new Set(shown)].join(" or ")}, but found ${
    contrast(name, (near ?? plans[0]).tag)
  }${aliasHint(name, near?.tag)}`;
}
