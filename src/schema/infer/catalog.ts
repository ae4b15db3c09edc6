// The models and unions of a module in the making, and the value types that lead to them.

import type { ModelSource, TypeSource, UnionSource, ValueSource } from "../source/description.ts";
import { meansNone } from "./clues.ts";
import type { Kinds } from "./kinds.ts";
import type { Links } from "./links.ts";
import { holderOf } from "./places.ts";
import { entry } from "./grouping.ts";
import { trim } from "../../syntax/characters.ts";
import { type Datum, type Element, hasText, type Tag } from "./sample.ts";
import { choicesIn, scalarFor } from "./scalars.ts";
import { type Shape, shapesOf } from "./shapes.ts";

/** A value type, with what a reader of the module should know about it. */
export interface Typed {
  readonly content: ValueSource;
  readonly doc?: string;
}

export function isMixed({ elements }: Shape): boolean {
  return elements.some(hasText) && elements.some(({ children }) => children.length > 0);
}

export class Catalog {
  /** A model is added here when something first names it, and is given its fields later. */
  readonly models = new Map<Shape, ModelSource>();
  /** Elements that no model reads, so that no reference can lead to them. */
  readonly untyped: Set<Element>;
  readonly #links: Links;
  readonly #shapes: Map<Element, Shape>;
  readonly #unions = new Map<string, UnionSource>();
  readonly #numbers = new Map<Shape, number>();
  readonly #idNames = new Map<Shape, Datum | null>();

  constructor(kinds: Kinds, links: Links, untyped: Iterable<Element>) {
    this.untyped = new Set(untyped);
    this.#links = links;
    this.#shapes = shapesOf(kinds, links);
  }

  /** The model of some elements, or a union if they have several. A union's first label stays. */
  typeOf(elements: readonly Element[], label: (names: string[]) => string): TypeSource {
    const shapes = [...new Set(elements.map((element) => this.#shapes.get(element)!))];
    const members = shapes.map((shape) =>
      entry(this.models, shape, (): ModelSource => {
        return { type: "model", name: shape.kind, label: shape.label, fields: [] };
      })
    );
    if (members.length === 1) return members[0];
    const key = shapes.map((shape) => entry(this.#numbers, shape, () => this.#numbers.size)).sort();
    return entry(this.#unions, key.join(), () => {
      return { type: "union", label: label(shapes.map(({ kind }) => kind.localName)), members };
    });
  }

  /** Notes that some elements, with all that is in them, are kept as untyped XML. */
  leaveUntyped(elements: readonly Element[]): void {
    const all = new Set(elements);
    for (const element of all) {
      this.untyped.add(element);
      for (const child of element.children) all.add(child);
    }
  }

  hasId(element: Element): boolean {
    return this.#links.ids.has(element);
  }

  /** One of a shape's IDs, if a field can hold them all: they sit in one place, and none is empty. */
  idOf(shape: Shape): Datum | null {
    return entry(this.#idNames, shape, () => {
      const { ids } = this.#links;
      const sample = ids.get(shape.elements.find((element) => ids.has(element))!);
      if (sample === undefined || !sample.attribute && isMixed(shape)) return null;
      const name: Tag = sample.attribute ?? sample.element.tag;
      const fits = shape.elements.every((element) => {
        const data = sample.attribute
          ? element.attributes.filter(({ attribute }) => attribute === name)
          : element.children.filter(({ tag }) => tag === name)
            .map(({ value, attributes }) => attributes.length === 0 && value || null);
        return data.length <= 1 && data[0] === ids.get(element);
      });
      return fits ? sample : null;
    });
  }

  /** The value type of a field that is not an ID. `label` would name a union of its targets. */
  valueOf(data: readonly Datum[], label: string, isOptional: boolean): Typed {
    const link = data.map((datum) => this.#links.linkOf.get(datum)).find(Boolean);
    if (link === undefined) {
      const type = scalarFor(data);
      return { content: { type }, doc: type === "string" ? choicesIn(data) : undefined };
    }
    const { references, linkOf, ids } = this.#links;
    const isList = data.some((datum) => linkOf.get(datum)?.isList);
    const all = data.flatMap((datum) => references.get(datum) ?? []);
    const others = new Set(data.flatMap((datum) => {
      const own = new Set(references.get(datum)?.map(({ id }) => link.prefix + id));
      const words = isList ? datum.text.split(/[ \t\r\n]+/).filter(Boolean) : [trim(datum.text)];
      return words.filter((word) => !own.has(word));
    }));
    let targets = all.flatMap(({ target }) => target ? [target] : []);
    if (targets.length === 0) targets = Array.from(link.scope.ids.values(), holderOf);
    const [none] = others;
    // "None" and a missing value would both read as `undefined`, and be written back alike.
    const isPure = others.size === 0 ||
      others.size === 1 && !isList && !isOptional && meansNone(none);
    const canFollow = targets.every((target) =>
      ids.has(target) && !this.untyped.has(target) && this.#shapes.has(target) &&
      this.idOf(this.#shapes.get(target)!)
    );
    if (!isPure || !canFollow) {
      const doc = "Some values are IDs in the document, but not all can be followed.";
      return { content: { type: "string" }, doc };
    }
    const target = this.typeOf(targets, () => label);
    const item: ValueSource = { type: "ref", target, prefix: link.prefix || undefined, none };
    return { content: isList ? { type: "list", item } : item };
  }
}
