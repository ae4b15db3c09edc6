// Works out the fields of one model from the elements that have its shape.

import type { FieldSource, ValueSource } from "../codegen/description.ts";
import { type Catalog, isMixed, type Typed } from "./catalog.ts";
import { orderIn } from "./children.ts";
import { wordsOf } from "../discover/heuristics.ts";
import { commonEnding, plural, withoutIdSuffix } from "./property_names.ts";
import type { Kinds } from "./kinds.ts";
import { groupBy } from "../syntax/grouping.ts";
import {
  type Datum,
  type Element,
  hasText,
  isEmpty,
  isNil,
  isXsi,
  saysNil,
  type Tag,
} from "../discover/sample.ts";
import { scalarFor } from "./scalars.ts";
import type { Shape } from "./shapes.ts";

function isReference(content: FieldSource["content"]): boolean {
  return content?.type === "ref" || content?.type === "pathRef" || content?.type === "list";
}

function childrenOf(parents: readonly Element[]): Element[] {
  return parents.flatMap(({ children }) => children);
}

export class Fields {
  readonly #shape: Shape;
  readonly #catalog: Catalog;
  readonly #kinds: Kinds;
  readonly #id: Datum | null;

  constructor(shape: Shape, catalog: Catalog, kinds: Kinds) {
    this.#shape = shape;
    this.#catalog = catalog;
    this.#kinds = kinds;
    this.#id = catalog.idOf(shape);
  }

  /** In the order of writing: attributes, then content. */
  all(): FieldSource[] {
    const fields = [...this.#attributes(), ...this.#content()];
    if (this.#catalog.keepsDeclarations(this.#shape) && fields.at(-1)?.kind !== "rest") {
      fields.push({ kind: "rest", key: "rest" });
    }
    const spelling = (key: string): string => wordsOf(key).join("");
    const taken = new Set(fields.map(({ key }) => spelling(key)));
    return fields.map((field) => {
      const key = isReference(field.content) ? withoutIdSuffix(field.key) : field.key;
      if (taken.has(spelling(key))) return field;
      taken.add(spelling(key));
      return { ...field, key };
    });
  }

  #value(data: readonly Datum[], name: Tag, isOptional = false): Typed {
    const label = `${this.#shape.label} ${withoutIdSuffix(name.localName)}`;
    return this.#catalog.valueOf(data, label, isOptional);
  }

  #idFor(data: readonly Datum[]): ValueSource {
    const type = this.#kinds.isLoose ? "string" : scalarFor(data);
    return { type: "id", of: type === "integer" || type === "bigint" ? type : undefined };
  }

  /** Whether a field that has these values or elements is missing from some of the shape's. */
  #isOptional({ length }: readonly unknown[]): boolean {
    return this.#kinds.isLoose || length < this.#shape.elements.length;
  }

  /** Whether a loose model lacks any sign of what some elements are for: text, or children. */
  #areBlank(elements: readonly Element[]): boolean {
    return this.#kinds.isLoose &&
      elements.every((element) => isEmpty(element) && element.attributes.length === 0);
  }

  #attributes(): FieldSource[] {
    const { elements, kind } = this.#shape;
    const byName = groupBy(elements.flatMap(({ attributes }) => attributes), (d) => d.attribute!);
    const isTyped = this.#kinds.typed.has(elements[0].tag);
    const sharedId = this.#kinds.shared.get(kind)?.id;
    for (const datum of isTyped ? elements.flatMap(({ attributes }) => attributes) : []) {
      if (isXsi(datum.attribute, "type")) this.#catalog.names.add(datum);
    }
    const fields = [...byName]
      .filter(([name]) => name !== sharedId && !(isTyped && isXsi(name, "type")))
      .map(([name, data]): FieldSource => ({
        kind: "attribute",
        key: isXsi(name, "type") ? "xsi type" : name.localName,
        name,
        optional: this.#isOptional(data),
        ...name === this.#id?.attribute
          ? { content: this.#idFor(data) }
          : this.#value(data, name, this.#isOptional(data)),
      }));
    return fields.sort((a, b) =>
      Number(b.content?.type === "id") - Number(a.content?.type === "id")
    );
  }

  #content(): FieldSource[] {
    const { elements, kind, label } = this.#shape;
    const children = childrenOf(elements);
    // No field can hold a nil that has attributes, nor tell which of several names a nil had.
    const isNilWithContent = (child: Element): boolean =>
      saysNil(child) && !this.#kinds.isPlaceholder(child);
    const listOf = (members: Element[]): FieldSource["content"] =>
      this.#catalog.typeOf(
        members.map((member) => this.#kinds.inFull(member)),
        (names) => `${label} ${commonEnding(names) ?? "item"}`,
      );
    if (isMixed(this.#shape)) {
      const isTyped = !children.some(saysNil);
      if (!isTyped) this.#catalog.leaveUntyped(children);
      return [{ kind: "mixed", key: "content", content: isTyped ? listOf(children) : undefined }];
    }
    if (elements.some(hasText) || this.#areBlank(elements)) {
      const data = elements.map(({ value }) => value!);
      const value = this.#value(data, kind);
      return [{ kind: "text", key: isReference(value.content) ? "target" : "value", ...value }];
    }

    const byName = groupBy(children, ({ tag }) => tag);
    const lists = this.#kinds.listsLike(elements[0]);
    const idName = this.#id && !this.#id.attribute ? this.#id.element.tag : undefined;
    let hasRest = false;
    const fields = orderIn(elements).flatMap((group): FieldSource[] => {
      const isUnfit = group.length > 1 ? saysNil : isNilWithContent;
      const unfit = group.filter((name) => byName.get(name)!.some(isUnfit));
      const names = group.filter((name) => !unfit.includes(name));
      this.#catalog.leaveUntyped(unfit.flatMap((name) => byName.get(name)!));
      hasRest ||= unfit.length > 0;
      const members = names.flatMap((name) => byName.get(name)!);
      if (names.length === 0) return [];
      if (names.length > 1) {
        const key = plural(commonEnding(names.map(({ localName }) => localName)) ?? "item");
        return [{ kind: "elements", key, content: listOf(members) }];
      }
      const [name] = names;
      if (lists.has(name) && !(this.#kinds.isLoose && name === idName)) {
        return [{ kind: "elements", key: plural(name.localName), ...this.#child(name, members) }];
      }
      const optional = this.#isOptional(members);
      const field = { kind: "element", key: name.localName, name, optional } as const;
      if (name === idName) {
        // `rest()` keeps the attributes of an element that holds a value.
        hasRest ||= members.some(({ attributes }) => attributes.length > 0);
        return [{
          ...field,
          content: this.#idFor(members.map(({ value }) => value!)),
        }];
      }
      return [
        this.#wrapped(name, members, optional, isNilWithContent) ??
          { ...field, ...this.#child(name, members, optional) },
      ];
    });
    return hasRest ? [...fields, { kind: "rest", key: "rest" }] : fields;
  }

  /** A list in an element that has nothing else. A missing wrapper and an empty one stay apart. */
  #wrapped(
    wrapper: Tag,
    all: readonly Element[],
    isSometimesMissing: boolean,
    isNilWithContent: (child: Element) => boolean,
  ): FieldSource | undefined {
    const isMore = (element: Element): boolean =>
      element.attributes.length > 0 || hasText(element) || this.#catalog.mustBeObject(element);
    if (this.#kinds.isLoose || all.some(isMore)) return undefined;
    const items = childrenOf(all);
    const name = items[0]?.tag;
    if (items.some((item) => item.tag !== name || isNilWithContent(item))) return undefined;
    if (!all.some((element) => this.#kinds.listsLike(element).has(name))) return undefined;
    const isSometimesEmpty = all.some(({ children }) => children.length === 0);
    return {
      kind: "elements",
      key: wrapper.localName,
      ...this.#child(name, items),
      wrapper,
      optional: isSometimesEmpty && isSometimesMissing,
      keepEmpty: isSometimesEmpty && !isSometimesMissing,
    };
  }

  /** What the children of one name hold: text, a value in their one attribute, or an object. */
  #child(name: Tag, all: readonly Element[], isOptional = false): Partial<FieldSource> {
    const present = all.filter((element) => !isNil(element));
    const nullable = this.#kinds.mayBeNil || present.length < all.length;
    const sharing = this.#kinds.shared.get(name);
    // A field for a value refuses children, so what is always empty is safer as an object.
    const areLeaves = !sharing && !(present.length > 0 && this.#areBlank(present)) &&
      present.every((one) => one.value && !this.#catalog.mustBeObject(one));
    if (areLeaves && present.every(({ attributes }) => attributes.length === 0)) {
      return {
        name,
        nullable,
        ...this.#value(present.map(({ value }) => value!), name, isOptional),
      };
    }
    const attribute = present[0].attributes[0]?.attribute;
    const carries = (element: Element): boolean =>
      element.attributes.length === 1 && element.attributes[0].attribute === attribute &&
      !hasText(element);
    // Such a field requires the attribute.
    if (areLeaves && !this.#kinds.isLoose && !isXsi(attribute, "type") && present.every(carries)) {
      const data = present.map(({ attributes }) => attributes[0]);
      return { name, nullable, attribute, ...this.#value(data, name, isOptional) };
    }
    // Only a union writes `xsi:type`, so one is needed even where the samples show a single type.
    const members = sharing
      ? this.#kinds.elements.get(sharing.kind)!
      : this.#kinds.typed.get(name) ?? present;
    const content = this.#catalog.typeOf(members, () => name.localName);
    const isOwnName = content.type === "model" && content.name === name;
    return { name: isOwnName ? undefined : name, nullable, content };
  }
}
