// Groups elements into shapes, each of which becomes one model. One name may have several shapes,
// as `<author id="a1">` in a list of authors and `<author ref="a1"/>` in a book do.

import type { Kinds } from "./kinds.ts";
import type { Links } from "../discover/link.ts";
import { groupBy } from "../syntax/grouping.ts";
import { type Datum, type Element, hasText, type Tag } from "../discover/sample.ts";

export interface Shape {
  readonly kind: Tag;
  label: string;
  elements: Element[];
}

/** What a group's elements have: each attribute, child and text, with its part in linking. */
interface Traits {
  readonly attributes: Map<Tag | undefined, string>;
  readonly children: Set<Tag>;
}

function traitsOf(elements: readonly Element[], links: Links): Traits {
  const traits: Traits = { attributes: new Map(), children: new Set() };
  const note = (datum: Datum): void => {
    if (datum.text === "" && traits.attributes.has(datum.attribute)) return;
    const link = links.linkOf.get(datum);
    // Paths and `url(#a)` often stand beside plain text, so they set no shape apart.
    const role = link?.form === "id" && link.prefix.length < 2
      ? `ref${link.prefix}`
      : links.ids.get(datum.element) === datum
      ? "id"
      : "";
    traits.attributes.set(datum.attribute, role);
  };
  for (const element of elements) {
    element.attributes.forEach(note);
    if (element.value && hasText(element)) note(element.value);
    for (const { tag } of element.children) traits.children.add(tag);
  }
  return traits;
}

function sizeOf({ attributes, children }: Traits): number {
  return attributes.size + children.size;
}

function isPlain({ attributes, children }: Traits): boolean {
  return children.size === 0 && [...attributes.keys()].every((name) => name === undefined);
}

function areAlike(a: Traits, b: Traits): boolean {
  const common = [...a.attributes.keys()].filter((name) => b.attributes.has(name));
  if (common.some((name) => a.attributes.get(name) !== b.attributes.get(name))) return false;
  if (isPlain(a) || isPlain(b)) return isPlain(a) && isPlain(b);
  const ids = [...a.attributes, ...b.attributes].filter(([, role]) => role === "id");
  if (new Set(ids.map(([name]) => name)).size > 1) return false;
  const shared = common.length + [...a.children].filter((name) => b.children.has(name)).length;
  return shared >= Math.min(sizeOf(a), sizeOf(b)) / 2;
}

/** Joins the groups, one for each kind of parent, that have enough in common. */
function shapesOfKind(kind: Tag, groups: Element[][], links: Links): Shape[] {
  const shapes: (Shape & Traits)[] = [];
  const described = groups.map((elements) => ({ elements, ...traitsOf(elements, links) }));
  for (const group of described.sort((a, b) => sizeOf(b) - sizeOf(a))) {
    const shape = shapes.find((shape) => areAlike(shape, group));
    if (shape === undefined) {
      const owner = shapes.length > 0 ? group.elements[0].parent?.tag.localName ?? "root" : "";
      shapes.push({ ...group, kind, label: `${owner} ${kind.localName}` });
      continue;
    }
    for (const element of group.elements) shape.elements.push(element);
    for (const [name, role] of group.attributes) shape.attributes.set(name, role);
    for (const name of group.children) shape.children.add(name);
  }
  return shapes;
}

/** The shape of every element that is neither nil nor a placeholder for a shared object. */
export function shapesOf(kinds: Kinds, links: Links): Map<Element, Shape> {
  const shapeOf = new Map<Element, Shape>();
  for (const [kind, all] of kinds.elements) {
    const isOne = kinds.shared.has(kind) || kinds.typed.has(all[0].tag);
    const groups = groupBy(all, ({ parent }) => isOne || parent && kinds.of(parent));
    for (const shape of shapesOfKind(kind, [...groups.values()], links)) {
      shape.elements.sort((a, b) => a.sample - b.sample || a.index - b.index);
      for (const element of shape.elements) shapeOf.set(element, shape);
    }
  }
  return shapeOf;
}
