// Gives each element of a document a marker, and some a comment.

import type { Choices } from "../../law/choices.ts";
import { type Element, withDescendants } from "./elements.ts";
import { holdsText, idsIn, isNil } from "./layout.ts";
import type { Ledger } from "./ledger.ts";

/** A marker, which is also the text of its element's comment. No ID looks like one. */
export const MARK = /^~\d+~$/;

const MARKUP =
  /<!--.*?-->|<!\[CDATA\[.*?]]>|<\?.*?\?>|<![^>]*>|<\/[^>]*>|(<[^\s/>]+)((?:[^>"']|"[^"]*"|'[^']*')*>)/gs;

/** Where a mark would be part of a value, and where a comment has room. */
function roomIn(ledger: Ledger) {
  const [opaque, above, inside] = [0, 1, 2].map(() => new Set<Element>());
  for (const { thing: { shape }, layout: { own, wrappers, sites } } of ledger.origins) {
    if (!shape.isOpaque) inside.add(own.element);
    else own.children.flatMap(withDescendants).forEach((element) => opaque.add(element));
    const parents = [...wrappers.values()].map(({ element }) => element);
    for (const [slot, all] of sites) {
      if (slot.holds !== "object") all.forEach(({ element }) => element && inside.add(element));
    }
    // What `rest()` keeps is part of its object, and does not belong to the element below it.
    if (shape.hasRest) continue;
    if (!holdsText(shape)) parents.push(own.element);
    for (const { children } of parents) children.forEach((child) => above.add(child));
  }
  return { opaque, above, inside };
}

/** With `hasTraps`, some unknown attributes mention an ID, and some are IDs themselves. */
export function marked(choices: Choices, xml: string, ledger: Ledger, hasTraps: boolean): string {
  const elements = withDescendants(ledger.root.origin!.layout.own.element);
  const { opaque, above, inside } = roomIn(ledger);
  const ids = ledger.origins.flatMap(({ layout, thing }) => idsIn(layout, thing.shape));
  const newline = xml.includes("\r\n") ? "\r\n" : "\n";
  let count = 0;
  return xml.replace(MARKUP, (tag, start: string | undefined, end: string, at: number) => {
    if (start === undefined) return tag;
    const element = elements[count++];
    if (opaque.has(element)) return tag;
    const branch = choices.branch(element.index);
    const mark = `~${element.index}~`;
    start += ` mk="${mark}"`;
    if (hasTraps && ids.length > 0 && branch.uses("mention of an ID", 4)) {
      start += ` about="${
        branch.pick(["$", "#$", "url(#$)", "see $"]).replace("$", branch.pick(ids))
      }"`;
    }
    if (hasTraps && branch.uses("unknown ID", 3)) start += ` xml:id="u${element.index}"`;

    const before = xml.slice(Math.max(0, at - 200), at);
    const [space] = /\s*$/.exec(before)!;
    // After a blank line or another comment, it could as well be the heading of several elements.
    const isClear = space.split("\n").length <= 2 && !before.trimEnd().endsWith("-->");
    if (above.has(element) && isClear && branch.uses("comment above", 30)) {
      const margin = space.includes("\n") ? space.slice(space.indexOf("\n") + 1) : undefined;
      const lead = margin === undefined ? newline : "";
      return `${lead}<!--${mark}-->${newline}${margin ?? ""}${start}${end}`;
    }
    const hasRoom = inside.has(element) && !end.endsWith("/>") && !isNil(element) &&
      element.children.length === 0;
    // Before a child, it would be that child's.
    return start + end + (hasRoom && branch.uses("comment inside", 20) ? `<!--${mark}-->` : "");
  });
}
