// A document as a tree that can be changed, and the part of a graph that each element stands for.

import * as x from "@graft/xml";
import { type Data, type Graph, itemsOf } from "../graphs/graph.ts";
import {
  elementNamesOf,
  type Field,
  fieldsOf,
  hasKind,
  keyOf,
  type Model,
  type Name,
  sharedOf,
} from "../models/description.ts";

export interface Element {
  readonly type: "element";
  readonly raw: string;
  readonly local: string;
  readonly uri: string;
  readonly attributes: Record<string, string>;
  children: Child[];
  /** The namespaces in scope when it was parsed, by prefix. */
  readonly scope: Readonly<Record<string, string>>;
}

export type Child = Element | { readonly type: "text" | "cdata" | "comment"; text: string };

/** What an element stands for. */
export interface Place {
  readonly element: Element;
  /** The object's own element, if this one is a wrapper or an item in it. */
  readonly owner?: Place;
  /** The wrappers down to this one, or the key of the field that it is an item of. */
  readonly step: string;
  readonly field?: Field;
  /** The item, as it was when the places were found. */
  readonly value?: unknown;
  /** Set if the item is an object that is written in full here. */
  readonly model?: Model;
}

function fromTree(node: x.XmlElement, outer: Record<string, string>): Element {
  const scope = { ...outer };
  for (const [name, uri] of Object.entries(node.attributes)) {
    if (/^xmlns(:|$)/.test(name)) scope[name.slice(6)] = uri;
  }
  const { raw, local, prefix = "" } = node.name;
  const children = node.children.map((child) =>
    child.type === "element" ? fromTree(child, scope) : { type: child.type, text: child.text }
  );
  const attributes = { ...node.attributes };
  return { type: "element", raw, local, uri: scope[prefix], attributes, children, scope };
}

export function parse(xml: string): Element {
  return fromTree(x.parseTree(xml).root, { "": "", xml: "http://www.w3.org/XML/1998/namespace" });
}

export function elementsIn({ children }: Element): Element[] {
  return children.filter((child) => child.type === "element");
}

/** Whether text in the element belongs to a value. */
export function holdsText({ model, field }: Place): boolean {
  return model ? hasKind(model, "text", "mixed", "innerXml") : field !== undefined;
}

/** The name, as it is written, of the attribute with this namespace and local name. */
export function attributeNamed(element: Element, name: Omit<Name, "source">): string | undefined {
  return Object.keys(element.attributes).find((raw) => {
    const [local, prefix] = raw.split(":").reverse();
    return local === name.local && (prefix ? element.scope[prefix] : "") === name.uri;
  });
}

/** The places of a document that holds the graph. An element that no field names has none. */
export function placesOf(graph: Graph, root: Element): Place[] {
  const places: Place[] = [];
  const visitItem = (element: Element, value: unknown, owner?: Place, field?: Field) => {
    const own = field && field.content?.is !== "object" ? undefined : graph.modelOf(value);
    const shared = own && sharedOf(own);
    const model = shared && attributeNamed(element, shared.ref) ? undefined : own;
    const place = { element, owner, step: field?.key ?? "", field, value, model };
    places.push(place);
    if (model) visitContent(element, place, fieldsOf(model), []);
  };
  const visitContent = (parent: Element, owner: Place, fields: Field[], path: string[]) => {
    const counts = new Map<Field, number>();
    for (const element of elementsIn(parent)) {
      const name = keyOf(element);
      const wrapped = fields.filter(({ wrappers }) =>
        wrappers?.[path.length] && keyOf(wrappers[path.length]) === name
      );
      const field = fields.find((field) =>
        (field.wrappers?.length ?? 0) === path.length &&
        (field.kind === "record" && !field.name ||
          elementNamesOf(field).some((own) => keyOf(own) === name))
      );
      if (wrapped.length > 0) {
        places.push({ element, owner, step: [...path, name].join("/") });
        visitContent(element, owner, wrapped, [...path, name]);
      } else if (field) {
        const items = itemsOf(owner.value as Data, field)
          .filter((item) => field.kind !== "mixed" || typeof item !== "string");
        const index = counts.get(field) ?? 0;
        counts.set(field, index + 1);
        visitItem(element, items[index], owner, field);
      }
    }
  };
  visitItem(root, graph.root);
  return places;
}
