// Decides which elements are worth a box.

import { type Links, referencesOf } from "../../discover/link.ts";
import { type Element, isEmpty, type Tag } from "../../discover/sample.ts";
import type { Document } from "../document/open.ts";

/** How many of an element's attributes refer to something. */
export function mentionsIn({ attributes }: Element, { references }: Links): number {
  return attributes.filter((datum) => references.get(datum)?.length).length;
}

/**
 * Records get boxes, and their parts do not. A record is referred to, or has an ID, or joins two
 * others, or lies in nothing with an ID. An element that only groups records is left out.
 */
export function boxedElements({ elements, root, links }: Document): Set<Element> {
  const targets = new Set(referencesOf(links).flatMap(({ target }) => target ?? []));
  const tagsOf = (some: Iterable<Element>): Set<Tag> => new Set(Array.from(some, ({ tag }) => tag));
  const [identified, referred] = [tagsOf(links.ids.keys()), tagsOf(targets)];
  const isRootARecord = elements.some((other) => other !== root && other.tag === root.tag);
  const parts = new Set<Element>();
  /** Parts that have IDs, as a person's names and facts may, though nothing refers to their kind. */
  const details = new Set<Element>();
  for (const element of elements) {
    const { parent, tag } = element;
    if (parent === undefined || parent === root && !isRootARecord) continue;
    if (links.ids.has(parent) || parts.has(parent)) parts.add(element);
    const isInTarget = links.ids.has(parent) && referred.has(parent.tag) || details.has(parent);
    if (isInTarget && !referred.has(tag)) details.add(element);
  }
  const boxed = new Set([root]);
  const groups = new Set<Element>();
  const leadsOn = (element: Element): boolean =>
    [element, ...element.children].some((one) => boxed.has(one) || mentionsIn(one, links) > 0);
  for (const element of elements.toReversed()) {
    const { attributes, children, tag, texts } = element;
    const mentions = mentionsIn(element, links);
    const isByPath = attributes.some((datum) => links.linkOf.get(datum)?.form === "element path");
    const isBareReference = isByPath || mentions === 1 && attributes.length === 1;
    if (targets.has(element) || mentions > 1) boxed.add(element);
    else if (details.has(element) && !leadsOn(element)) continue;
    else if (links.ids.has(element)) boxed.add(element);
    else if (isBareReference && (children.length === 0 || parts.has(element))) continue;
    else if (identified.has(tag) && attributes.length + children.length > 1) boxed.add(element);
    else if (parts.has(element)) continue;
    else if (attributes.length > 0 || texts) boxed.add(element);
    else if (children.every((child) => boxed.has(child) || groups.has(child))) {
      if (!element.value || isEmpty(element)) groups.add(element);
    } else boxed.add(element);
  }
  return boxed;
}
