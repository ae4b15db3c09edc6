// The single values of a document, and ways to change one of them.

import { type Data, itemsOf } from "../graphs/properties.ts";
import { type Field, fieldsOf } from "../models/description.ts";
import { attributeNamed, type Element, elementsIn, type Place } from "./document.ts";

/** One value of the document: an attribute, an element's own text, or a child element. */
export interface Spot {
  readonly owner: Place;
  readonly field: Field;
  readonly element: Element;
  readonly attribute?: string;
  /** Its place among the field's items. */
  readonly index: number;
}

export function spotsIn(places: Place[]): Spot[] {
  return places.filter(({ model }) => model && model.style !== "hooked").flatMap((owner) =>
    fieldsOf(owner.model!).flatMap((field): Spot[] => {
      const { element } = owner;
      if (field.key === "by" || field.content?.is !== "value" && field.content?.is !== "ref") {
        return [];
      }
      if (field.kind === "text") return [{ owner, field, element, index: 0 }];
      if (field.kind === "attribute") {
        const attribute = attributeNamed(element, field.name!);
        return attribute ? [{ owner, field, element, attribute, index: 0 }] : [];
      }
      return places.filter((place) => place.owner === owner && place.field === field)
        .map(({ element }, index) => ({
          owner,
          field,
          element,
          index,
          attribute: field.carrier && attributeNamed(element, field.carrier),
        }))
        .filter(({ index }) => itemsOf(owner.value as Data, field)[index] !== null);
    })
  );
}

/** The elements from the root down to this one. */
function lineTo(from: Element, element: Element): Element[] | undefined {
  if (from === element) return [from];
  const below = elementsIn(from).map((child) => lineTo(child, element)).find(Boolean);
  return below && [from, ...below];
}

export function pathOf(root: Element, element: Element): string {
  return lineTo(root, element)!.map((step, i, line) => {
    const index = i && elementsIn(line[i - 1]).filter(({ raw }) => raw === step.raw).indexOf(step);
    return `/${step.raw}${index > 0 ? `[${index + 1}]` : ""}`;
  }).join("");
}

export function removeValue(root: Element, { element, attribute, field }: Spot): void {
  if (field.kind === "attribute") return void delete element.attributes[attribute!];
  const parent = lineTo(root, element)!.at(-2)!;
  parent.children = parent.children.filter((child) => child !== element);
}

export function replaceValue({ element, attribute }: Spot, text: string): void {
  if (attribute) return void (element.attributes[attribute] = text);
  const others = element.children.filter(({ type }) => type !== "text" && type !== "cdata");
  element.children = [{ type: "text", text }, ...others];
}
