// Divides an object's element among the slots of its shape. What is left over is unknown.

import { type Element, XSI } from "./elements.ts";
import type { Shape, Slot } from "./shape.ts";

/** An element that the model names, and what the model does not name on and in it. */
export interface Part {
  readonly element: Element;
  readonly attributes: [name: string, value: string][];
  readonly children: Element[];
  readonly text: string;
}

/** Where one item of a slot is written. An attribute and an object's own text have no element. */
export interface Site {
  readonly text: string;
  readonly element?: Element;
  readonly key?: string;
}

export interface Layout {
  readonly own: Part;
  /** By the names that lead to them. */
  readonly wrappers: Map<string, Part>;
  readonly sites: Map<Slot, Site[]>;
}

function partOf(element: Element, known: unknown[], children: Element[], hasText: boolean): Part {
  const attributes = [...element.attributes].filter(([name]) =>
    !known.includes(name) && name !== `${XSI}type` && name !== `${XSI}nil`
  );
  return { element, attributes, children, text: hasText ? "" : element.text.replace(/\s+/g, "") };
}

/** The part of an element that holds a value, a link, or a reference to a shared object. */
export function leafOf(element: Element, slot: Slot, shared?: Shape["shared"]): Part {
  const hasText = slot.holds !== "object" && !slot.carrier;
  return partOf(element, [slot.carrier, slot.keyName, shared?.ref], element.children, hasText);
}

export function isNil({ attributes }: Element): boolean {
  return /^\s*(true|1)\s*$/.test(attributes.get(`${XSI}nil`) ?? "");
}

export function holdsText({ slots, isOpaque }: Shape): boolean {
  return isOpaque || slots.some(({ kind }) => kind === "text" || kind === "mixed");
}

function siteOf(element: Element, { kind, carrier, keyName }: Slot): Site {
  const text = carrier ? element.attributes.get(carrier) ?? "" : element.text;
  const key = keyName ? element.attributes.get(keyName) : element.local;
  return { element, text, key: kind === "record" ? key : undefined };
}

/** `place` is the slot that holds the object. */
export function layoutOf(element: Element, shape: Shape, place?: Slot): Layout {
  const sites = new Map(shape.slots.map((slot) => [slot, [] as Site[]]));
  const wrappers = new Map<string, Part>();
  const known = [place?.keyName, shape.shared?.id];
  for (const slot of shape.slots) {
    if (slot.kind === "text") sites.get(slot)!.push({ text: element.text });
    if (slot.kind !== "attribute") continue;
    known.push(slot.names[0]);
    const text = element.attributes.get(slot.names[0]);
    if (text !== undefined) sites.get(slot)!.push({ text });
  }
  const divide = (parent: Element, slots: Slot[], path: string[]): Element[] =>
    parent.children.filter((child) => {
      const wrapped = slots.filter((slot) => slot.wrappers[path.length] === child.name);
      if (wrapped.length > 0) {
        const inner = [...path, child.name];
        wrappers.set(inner.join(), partOf(child, [], divide(child, wrapped, inner), false));
        return false;
      }
      const here = slots.filter((slot) => slot.wrappers.length === path.length);
      const slot = here.find(({ names }) => names.includes(child.name)) ??
        here.find(({ kind, names }) => kind === "record" && names.length === 0);
      if (slot) sites.get(slot)!.push(siteOf(child, slot));
      return !slot;
    });
  const unknown = divide(element, shape.slots.filter(({ kind }) => kind !== "attribute"), []);
  return { own: partOf(element, known, unknown, holdsText(shape)), wrappers, sites };
}

/** The IDs that an element has: in its `id()` field, and as a shared object. */
export function idsIn({ own, sites }: Layout, shape: Shape): string[] {
  const ids = shape.slots.flatMap((slot) => slot.holds === "id" ? sites.get(slot)! : []);
  return [ids[0]?.text, own.element.attributes.get(shape.shared?.id!)]
    .flatMap((id) => id?.trim() || []);
}
