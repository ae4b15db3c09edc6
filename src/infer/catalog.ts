// The models and unions of a module in the making, and the value types that lead to them.

import type { ModelSource, TypeSource, UnionSource, ValueSource } from "../codegen/description.ts";
import { EACH_DOCUMENT, EachElement, type Extent } from "../discover/extents.ts";
import { entry } from "../syntax/grouping.ts";
import { type Links, type Reference, referencesOf } from "../discover/link.ts";
import { type Datum, type Element, hasText, type Tag } from "../discover/sample.ts";
import { trim } from "../syntax/characters.ts";
import { orderIn } from "./children.ts";
import type { Kinds } from "./kinds.ts";
import { referenceType } from "./references.ts";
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
  /** The values that are written as qualified names, whose prefixes the library declares. */
  readonly names = new Set<Datum>();
  readonly #links: Links;
  readonly #isLoose: boolean;
  readonly #shapes: Map<Element, Shape>;
  readonly #unions = new Map<string, UnionSource>();
  readonly #numbers = new Map<Shape, number>();
  readonly #idNames = new Map<Shape, Datum | null>();
  readonly #areDistinct = new Map<string, boolean>();
  /** The extent of each ID that starts afresh in an enclosing element. */
  readonly #extents = new Map<Datum, EachElement>();
  /** Elements that have to be objects, where a value or a wrapper would otherwise do. */
  readonly #objects = new Set<Element>();
  /** Elements whose namespace declarations have to stay where they are. */
  readonly #declaring = new Set<Element>();

  constructor(kinds: Kinds, links: Links, untyped: Iterable<Element>, declaring: Element[]) {
    this.untyped = new Set(untyped);
    this.#links = links;
    this.#isLoose = kinds.isLoose;
    this.#shapes = shapesOf(kinds, links);
    for (const { extent, places } of links.scopes) {
      if (!(extent instanceof EachElement)) continue;
      for (const datum of places.flatMap(({ data }) => data)) {
        this.#extents.set(datum, extent);
        this.#objects.add(extent.around(datum.element)!);
      }
    }
    const byPath = referencesOf(links).filter(({ link }) =>
      link.form === "feature path" || link.form === "file"
    );
    addWithAncestors(this.#objects, byPath.flatMap(({ target }) => target ?? []));
    addWithAncestors(this.#declaring, declaring);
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
    return entry(this.#unions, this.#keyOf(shapes), () => {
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

  mustBeObject(element: Element): boolean {
    return this.#links.ids.has(element) || this.#objects.has(element) ||
      this.#declaring.has(element);
  }

  /** Whether a shape's model needs `rest()`, which keeps each element's own declarations. */
  keepsDeclarations({ elements }: Shape): boolean {
    return this.#declaring.size > 0 && elements.some((element) => this.#declaring.has(element));
  }

  /** One of a shape's IDs, if a field can hold them all: they sit in one place, and are distinct. */
  idOf(shape: Shape): Datum | null {
    return entry(this.#idNames, shape, () => {
      const { ids } = this.#links;
      const sample = ids.get(shape.elements.find((element) => ids.has(element))!);
      if (sample === undefined || !sample.attribute && isMixed(shape)) return null;
      const name: Tag = sample.attribute ?? sample.element.tag;
      const fits = shape.elements.every((element) => {
        const data = sample.attribute
          ? element.attributes.filter(({ attribute }) => attribute === name)
          : element.children.filter(({ tag }) => tag === name).map(({ value }) => value ?? null);
        return data.length <= 1 && data[0] === ids.get(element);
      });
      // An element that is one of a list's several kinds cannot also be a field.
      const isListed = !sample.attribute &&
        orderIn(shape.elements).some((group) => group.length > 1 && group.includes(name));
      // Nor can one that has to be an object, such as for an ID of its own.
      const isObject = !sample.attribute && shape.elements.some((element) => {
        const id = ids.get(element);
        return id !== undefined && this.mustBeObject(id.element);
      });
      return fits && !isListed && !isObject && this.#haveDistinctIds([shape]) ? sample : null;
    });
  }

  /** The model of the elements in which a shape's IDs start afresh, if they do. */
  idScopeOf(shape: Shape): TypeSource | undefined {
    const extent = this.#extents.get(this.idOf(shape)!);
    const around = extent && shape.elements.flatMap((element) => extent.around(element) ?? []);
    return around && this.typeOf(around, () => extent.within.localName);
  }

  /** The value type of a field that is not an ID. `label` would name a union of its targets. */
  valueOf(data: readonly Datum[], label: string, isOptional: boolean): Typed {
    const { linkOf, references } = this.#links;
    const content = data.some((datum) => linkOf.has(datum)) &&
      referenceType(data, { isOptional, isLoose: this.#isLoose }, this.#links, {
        haveIds: (elements) => this.#haveIds(elements),
        havePaths: (found) => this.#havePaths(found),
        typeOf: (elements) => this.typeOf(elements, () => label),
      });
    if (content) return { content };
    if (data.some((datum) => references.get(datum)?.length)) {
      const doc = "Some values refer to elements, but a model cannot follow them.";
      return { content: { type: "string" }, doc };
    }
    const type = scalarFor(data);
    if (this.#isLoose && type !== "string") {
      return { content: { type: "string" }, doc: `The samples would fit \`x.${type}()\`.` };
    }
    if (type === "qname") { for (const datum of data) this.names.add(datum); }
    return { content: { type }, doc: type === "string" ? choicesIn(data) : undefined };
  }

  #isModelled(element: Element): boolean {
    return !this.untyped.has(element) && this.#shapes.has(element);
  }

  #haveIds(elements: readonly Element[]): boolean {
    if (!elements.every((one) => this.#links.ids.has(one) && this.#isModelled(one))) return false;
    const shapes = [...new Set(elements.map((element) => this.#shapes.get(element)!))];
    return shapes.every((shape) => this.idOf(shape)) && this.#haveDistinctIds(shapes);
  }

  #havePaths(references: readonly Reference[]): boolean {
    return references.every(({ target }) => this.#isModelled(target!));
  }

  /** Whether the IDs of some shapes have one extent, and none occurs twice in it. */
  #haveDistinctIds(shapes: readonly Shape[]): boolean {
    return entry(this.#areDistinct, this.#keyOf(shapes), () => {
      const data = shapes.flatMap(({ elements }) => elements)
        .flatMap((element) => this.#links.ids.get(element) ?? []);
      const extentOf = (datum: Datum): Extent => this.#extents.get(datum) ?? EACH_DOCUMENT;
      const keys = data.map((datum) => extentOf(datum).keyOf(datum.element, trim(datum.text)));
      return new Set(data.map((datum) => extentOf(datum).within)).size === 1 &&
        new Set(keys).size === keys.length;
    });
  }

  #keyOf(shapes: readonly Shape[]): string {
    return shapes.map((shape) => entry(this.#numbers, shape, () => this.#numbers.size)).sort()
      .join();
  }
}

function addWithAncestors(set: Set<Element>, elements: readonly Element[]): void {
  const added = new Set<Element>();
  for (const element of elements) {
    for (let at: Element | undefined = element; at && !added.has(at); at = at.parent) {
      added.add(at);
      set.add(at);
    }
  }
}
