// Decides which elements are worth a box, and which lines join them.

import { holderOf } from "../../schema/infer/places.ts";
import { entry } from "../../schema/infer/grouping.ts";
import { trim } from "../../syntax/characters.ts";
import type { Datum, Element } from "../../schema/infer/sample.ts";
import type { Document } from "../document.ts";
import type { Labels } from "../labels.ts";
import { shorten } from "../terminal.ts";

export interface Box {
  /** Its place among all boxes, which names it in the output. */
  readonly index: number;
  readonly kind: string;
  readonly label: string;
  readonly id: string;
  /** Whether it stands for the target of a dangling reference. */
  readonly isMissing: boolean;
  readonly parent: Box | undefined;
  readonly children: Box[];
  /** The names of its references, by target. */
  readonly targets: Map<Box, Set<string>>;
  readonly sources: Set<Box>;
}

export interface Scene {
  readonly boxes: readonly Box[];
  /** The box that each element is, or is a part of. */
  readonly boxOf: ReadonlyMap<Element, Box>;
}

/**
 * Things get boxes, and their parts do not. A thing has an ID, or joins two others, or is a record
 * that lies in nothing with an ID. An element that only groups things is left out.
 */
function thingsOf({ elements, root, links }: Document, focus: Element | undefined): Set<Element> {
  const identified = new Set(Array.from(links.ids.keys(), ({ tag }) => tag));
  const mentions = ({ attributes }: Element): number =>
    attributes.filter((datum) => links.references.get(datum)?.length).length;
  const isRootAThing = elements.some((other) => other !== root && other.tag === root.tag);
  const isPart = new Set<Element>();
  for (const element of elements) {
    const { parent } = element;
    const isInThing = parent && links.ids.has(parent) && (parent !== root || isRootAThing);
    if (isInThing || isPart.has(parent!)) isPart.add(element);
  }
  const things = new Set([root, focus ?? root]);
  const groups = new Set<Element>();
  for (const element of elements.toReversed()) {
    const { attributes, children, tag, value, texts } = element;
    const isBareReference = mentions(element) === 1 && attributes.length === 1;
    if (links.ids.has(element) || mentions(element) > 1) things.add(element);
    else if (isBareReference && children.length === 0) continue;
    else if (identified.has(tag) && attributes.length + children.length > 1) things.add(element);
    else if (isPart.has(element)) continue;
    else if (attributes.length > 0 || texts) things.add(element);
    else if (children.every((child) => things.has(child) || groups.has(child))) {
      if (!value || trim(value.text) === "") groups.add(element);
    } else things.add(element);
  }
  return things;
}

/** What a reference is called: by its attribute, or by the part that is there only to carry it. */
function roleOf({ element, attribute }: Datum, isOwn: boolean): string {
  const isGeneric = /^(.?links?|.?refs?|id|idrefs?|key|resource)$/i.test(
    attribute?.localName ?? "",
  );
  const isCarrier = !isOwn && isGeneric;
  return shorten((isCarrier ? element.tag : attribute ?? element.tag).localName, 30);
}

export function sceneOf(document: Document, labels: Labels, focus: Element | undefined): Scene {
  const { elements, links } = document;
  const things = thingsOf(document, focus);
  const boxes: Box[] = [];
  const add = (kind: string, label: string, id: string, parent?: Box, isMissing = false): Box => {
    const empty = { children: [], targets: new Map(), sources: new Set<Box>() };
    const box: Box = { index: boxes.length, kind, label, id, isMissing, parent, ...empty };
    parent?.children.push(box);
    boxes.push(box);
    return box;
  };
  const boxOf = new Map<Element, Box>();
  for (const element of elements) {
    const outer = boxOf.get(element.parent!);
    if (!things.has(element)) boxOf.set(element, outer!);
    else {
      const [kind, id] = [shorten(element.tag.localName, 40), shorten(labels.idOf(element), 256)];
      boxOf.set(element, add(kind, labels.of(element), id, outer));
    }
  }
  const missing = new Map<string, Box>();
  for (const [datum, references] of links.references) {
    const source = boxOf.get(things.has(datum.element) ? datum.element : holderOf(datum))!;
    const role = roleOf(datum, things.has(datum.element));
    for (const { id, target } of references) {
      const box = target
        ? boxOf.get(target)!
        : entry(missing, id, () => add("missing", shorten(id, 60), "", undefined, true));
      entry(source.targets, box, () => new Set()).add(role);
      box.sources.add(source);
    }
  }
  return { boxes, boxOf };
}
