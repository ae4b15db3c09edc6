// Keys for the items of a list of references, which do not change when a target is given another ID.

import { between } from "../../identity/ref.ts";
import { splitSpaces } from "../../model/codec.ts";
import { prepareTarget } from "../../plan/prepare.ts";
import type { Slot } from "../../plan/slot.ts";
import { recordedValue } from "./item_keys.ts";
import type { Matching } from "./matching.ts";

/** With more holders, an ID is one that each page uses again, which says nothing by itself. */
export const MOST_HOLDERS = 16;

/** The references in an element of the edited graph, with the IDs that their targets had before. */
export function earlierLinkText(matching: Matching, element: number, slot: Slot): string {
  const { now, then, copies } = matching;
  const { link, inner } = slot.codec!.parts;
  const { prefix = "", suffix = "" } = link ?? inner!.parts.link!;
  const target = prepareTarget(slot.codec!.target!);
  const respell = (reference: string): string => {
    const holders = now.withId(between(reference, prefix, suffix) ?? "");
    if (holders.length > MOST_HOLDERS) return reference;
    const [holder, ...others] = holders.filter((one) => target.includes(now.plan(one)));
    if (holder === undefined || others.length > 0) return reference;
    const object = now.object(holder)!;
    const earlier = then.elementOf(object) ?? copies.get(object);
    const id = earlier === undefined ? earlier : then.id(earlier);
    return id === undefined ? reference : prefix + id + suffix;
  };
  const text = recordedValue(now, element, slot);
  return link ? respell(text) : splitSpaces(text).map(respell).join(" ");
}
