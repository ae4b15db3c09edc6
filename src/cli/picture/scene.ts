// Makes boxes of a document's records, and lines of its containment and references.

import { entry } from "../../syntax/grouping.ts";
import type { Links } from "../../discover/link.ts";
import { holderOf } from "../../discover/places.ts";
import type { Datum, Element } from "../../discover/sample.ts";
import type { Labels } from "../../discover/labels.ts";
import type { Document } from "../document/open.ts";
import { shorten } from "../terminal/text.ts";
import { boxedElements, mentionsIn } from "./boxed.ts";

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
  /** The box that each element is, or is a part of, if that is shown. */
  readonly boxOf: ReadonlyMap<Element, Box | undefined>;
  /** How far below the root the boxes with no parent are. */
  readonly topLevel: number;
}

export interface SceneOptions {
  readonly focus: Element | undefined;
  /** The elements that may be shown, if not all may. */
  readonly only: ReadonlySet<Element> | undefined;
}

/** What a reference is called: by its attribute, or by the part that is there to carry it. */
function roleOf({ element, attribute }: Datum, isOwn: boolean, links: Links): string {
  const isGeneric = /^(.?links?|.?refs?|references?|id|idrefs?|key|resource|description)$/i.test(
    attribute?.localName ?? "",
  );
  const isCarrier = !isOwn && isGeneric && mentionsIn(element, links) === 1;
  return shorten((isCarrier ? element.tag : attribute ?? element.tag).localName, 30);
}

/**
 * The root, and each box that is alone in it, if they only hold what references join. Their lines
 * would say nothing, and would hide those that do.
 */
function holdersOf({ root, elements, links }: Document, boxed: ReadonlySet<Element>): Element[] {
  const linked = new Set<Element>();
  for (const [datum, references] of links.references) {
    for (const { target } of references) linked.add(datum.element).add(target ?? datum.element);
  }
  const holders: Element[] = [];
  const inOrder = linked.size > 0 ? elements.filter((element) => boxed.has(element)) : [];
  for (const [i, element] of inOrder.entries()) {
    const holdsAll = element === root || inOrder.at(-1)!.index <= element.last;
    const isLinked = linked.has(element) ||
      element.children.some((child) => linked.has(child) && !boxed.has(child));
    const isOneOfMany = inOrder.some((other, j) => j > i && other.tag === element.tag);
    if (!holdsAll || isLinked || isOneOfMany || i === inOrder.length - 1 || i > 8) break;
    holders.push(element);
  }
  return holders;
}

export function sceneOf(document: Document, labels: Labels, { focus, only }: SceneOptions): Scene {
  const { elements, links } = document;
  const boxed = boxedElements(document);
  // A kind that is asked for gets boxes even if it is a part, but not where it only refers.
  const tags = new Set(Array.from(boxed, ({ tag }) => tag));
  for (const element of only ?? []) if (!tags.has(element.tag)) boxed.add(element);
  const hidden = new Set(
    only ? [...boxed].filter((element) => !only.has(element)) : holdersOf(document, boxed),
  );
  if (focus) boxed.add(focus);
  if (focus) hidden.delete(focus);

  const boxes: Box[] = [];
  const add = (kind: string, label: string, id: string, parent?: Box, isMissing = false): Box => {
    const empty = { children: [], targets: new Map(), sources: new Set<Box>() };
    const box: Box = { index: boxes.length, kind, label, id, isMissing, parent, ...empty };
    parent?.children.push(box);
    boxes.push(box);
    return box;
  };
  const [boxOf, nearest] = [
    new Map<Element, Box | undefined>(),
    new Map<Element, Box | undefined>(),
  ];
  for (const element of elements) {
    const outer = nearest.get(element.parent!);
    const [kind, id] = [element.tag.localName, labels.idOf(element)];
    const own = boxed.has(element) && !hidden.has(element)
      ? add(shorten(kind, 40), labels.of(element), shorten(id, 256), outer)
      : undefined;
    nearest.set(element, own ?? outer);
    boxOf.set(element, boxed.has(element) ? own : boxOf.get(element.parent!));
  }
  const missing = new Map<string, Box>();
  for (const [datum, references] of links.references) {
    const isOwn = boxed.has(datum.element);
    const source = boxOf.get(isOwn ? datum.element : holderOf(datum));
    for (const { id, target } of source ? references : []) {
      const box = target
        ? boxOf.get(target)
        : entry(missing, id, () => add("missing", shorten(id, 60), "", undefined, true));
      if (box) entry(source!.targets, box, () => new Set()).add(roleOf(datum, isOwn, links));
      box?.sources.add(source!);
    }
  }
  // With the root left out, what lay in it is still one level down.
  return { boxes, boxOf, topLevel: hidden.has(document.root) ? 1 : 0 };
}
