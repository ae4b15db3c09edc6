// The wording of issues about names, with the near misses that usually explain them.

import type { Plan } from "../model/plan.ts";
import { ATTRIBUTE, type Slot } from "../model/slot.ts";
import { quote } from "../syntax/display.ts";
import { type QName, showName } from "../syntax/namespace.ts";

function isNear(a: QName, b: QName): boolean {
  return a.localName.toLowerCase() === b.localName.toLowerCase();
}

/** Shows a name, with its namespace if the other's differs. */
function contrast(name: QName, other: QName | undefined): string {
  return other && other.namespace !== name.namespace ? showName(name) : quote(name.localName);
}

/** The names that a slot's content may have, and then its wrapper's. */
export function namesOf({ tag, choice, wrapper }: Slot): QName[] {
  const names = tag ? [tag] : choice?.members.map((plan) => plan.tag) ?? [];
  return wrapper ? [...names, wrapper.tag!] : names;
}

/** `strays` are the names on or in the element that no field took. */
export function missingMessage(slot: Slot, strays: readonly QName[]): string {
  const wanted = namesOf(slot);
  const near = strays.find((stray) => wanted.some((tag) => isNear(stray, tag)));
  const name = slot.tag ? contrast(slot.tag, near) : slot.choice!.name;
  const inside = slot.wrapper ? ` in ${quote(slot.wrapper.tag!.localName)}` : "";
  return `Cannot find the required ${
    slot.kind === ATTRIBUTE ? "attribute" : "element"
  } ${name}${inside}` +
    (near ? `; did you mean ${contrast(near, wanted[0])}, which is there?` : "");
}

export function unknownMessage(what: string, name: QName, known: readonly QName[]): string {
  const near = known.find((tag) => isNear(tag, name));
  return `Cannot read the ${what} ${contrast(name, near)}: no field names it` +
    (near ? `; did you mean ${contrast(near, name)}?` : "");
}

/** For a root or an `xsi:type` that none of the models has. */
export function mismatchMessage(what: string, name: QName, plans: readonly Plan[]): string {
  const near = plans.find(({ tag }) => isNear(tag, name));
  const shown = (near ? [near] : plans.slice(0, 6)).map(({ tag }) => contrast(tag, name));
  return `Expected the ${what} ${shown.join(" or ")}, but found ${
    contrast(name, (near ?? plans[0]).tag)
  }`;
}
