// Makes models of types and elements. A model has one name, for its element and for `xsi:type`
// alike. So a type's model serves where a field gives the element's name, and an element gets a
// model of its own where its name must pick one: at the root, and in a union.

import type { QName } from "../../syntax/namespace.ts";
import {
  allFieldsOf,
  type FieldSource,
  type ModelSource,
  type TypeSource,
  type UnionSource,
  type ValueSource,
} from "../source/description.ts";
import {
  type AttributeUse,
  type ComplexType,
  describeDeclaration,
  type ElementDeclaration,
  familyOf,
  isComplex,
} from "./components.ts";
import { docOf, keyOf } from "./definitions.ts";
import { Keys, TEXT } from "./keys.ts";
import { STRING } from "./simple_types.ts";
import { allowingEmpty, Tailor } from "./tailor.ts";
import { type Contents, REST, TypeFields } from "./type_fields.ts";
import type { Usage } from "./usage.ts";

/** An element that is only one of many possible roots gets no more subtypes than this. */
const MOST_ROOT_VARIANTS = 12;

/** Each element repeats its type's subtypes, so their number could grow as a product. */
const MOST_VARIANTS = 2000;

export class Models implements Contents {
  /** The fields that are IDs only through a key, and that an `IDREF` cannot mean. */
  readonly keyFields: ReadonlySet<FieldSource>;
  readonly #usage: Usage;
  readonly #keys: Keys;
  readonly #fields: TypeFields;
  readonly #tailor: Tailor;
  readonly #hasIds: boolean;
  readonly #models = new Map<ComplexType | ElementDeclaration, ModelSource>();
  /** An element's models for `xsi:type`. */
  readonly #variants = new Map<ModelSource, ModelSource[]>();
  readonly #unions = new Map<string, UnionSource>();
  readonly #numbers = new Map<ModelSource, number>();
  /** Models are filled later, so that a deep schema needs no deep stack. */
  readonly #unfilled = new Map<ModelSource, () => FieldSource[]>();

  #variantCount = 0;

  constructor(usage: Usage) {
    this.#usage = usage;
    this.#keys = new Keys(usage);
    this.#fields = new TypeFields(usage, this);
    this.#tailor = new Tailor(
      usage,
      this.#keys,
      (key) => this.several(key.elements, `${key.name} target`),
    );
    this.keyFields = this.#tailor.keyFields;
    this.#hasIds = usage.hasValue("id");
  }

  /** The model of the roots, with all that it reaches filled. */
  root(): TypeSource {
    const root = this.several(this.#usage.roots, "root element");
    for (const model of this.#unfilled.keys()) this.#filled(model);
    return root;
  }

  attribute(use: AttributeUse): ValueSource {
    const key = this.#keys.attributeRefs.get(use);
    return key ? this.#tailor.ref(key) : this.value(use.value);
  }

  value(value: ValueSource): ValueSource {
    if (this.#hasIds) return value;
    if (value.type === "list" && value.item.type === "ref") return { type: "list", item: STRING };
    return value.type === "ref" ? STRING : value;
  }

  single(element: ElementDeclaration, mayBeId: boolean): ReturnType<Contents["single"]> {
    const { name } = element;
    const type = this.#usage.components.typeOf(element);
    if (isComplex(type)) {
      if (this.#prefersOwnModel(element, type)) return { content: this.several([element], "") };
      return { name, content: this.#family(type) };
    }
    const role = this.#keys.roles.get(element)?.get(TEXT);
    if (role === "id" || type.type === "id" && !mayBeId) return { content: this.#element(element) };
    return {
      name,
      content: role ? this.#tailor.ref(role) : allowingEmpty(element, this.value(type)),
    };
  }

  several(elements: readonly ElementDeclaration[], label: string): TypeSource {
    const members = elements.map((element) => this.#element(element));
    const subtypes = members.flatMap((member) => this.#variants.get(member) ?? []);
    if (members.length > 1) return this.#union({ type: "union", label, members, subtypes });
    if (subtypes.length === 0) return members[0];
    return this.#union({
      type: "union",
      label: `any ${members[0].name.localName}`,
      members,
      subtypes,
    });
  }

  #union(union: UnionSource): UnionSource {
    const key = `${union.members.map((member) => this.#numbers.get(member)).sort()}`;
    if (!this.#unions.has(key)) this.#unions.set(key, union);
    return this.#unions.get(key)!;
  }

  #declare(parts: Omit<ModelSource, "type" | "fields">, fill: () => FieldSource[]): ModelSource {
    const model: ModelSource = { type: "model", ...parts, fields: [] };
    this.#numbers.set(model, this.#numbers.size);
    this.#unfilled.set(model, fill);
    return model;
  }

  #filled(model: ModelSource): ModelSource {
    const fill = this.#unfilled.get(model);
    if (fill === undefined) return model;
    this.#unfilled.delete(model);
    if (model.base) this.#filled(model.base);
    model.fields = fill();
    return model;
  }

  #nameOf(type: ComplexType): QName {
    return type.name ?? this.#usage.components.definitions.nameOf(type.node!.parent!);
  }

  #type(type: ComplexType): ModelSource {
    let model = this.#models.get(type);
    if (model === undefined) {
      const name = this.#nameOf(type);
      const base = type.base && this.#type(type.base);
      const doc = type.node && docOf(type.node);
      model = this.#declare(
        { name, base, doc, abstract: type.isAbstract },
        () => this.#fields.of(type, name.localName, base ? allFieldsOf(base) : []),
      );
      this.#models.set(type, model);
    }
    return model;
  }

  /** A type's model, or a union with those that `xsi:type` may name instead. */
  #family(type: ComplexType): TypeSource {
    const model = this.#type(type);
    if (type.derived.length === 0) return model;
    const members = familyOf(type).filter((one) => one === type || !one.isAbstract)
      .map((one) => this.#type(one));
    return this.#union({ type: "union", label: `any ${model.name.localName}`, members });
  }

  #prefersOwnModel(element: ElementDeclaration, type: ComplexType): boolean {
    return type.name === undefined || this.#tailor.changes(element) ||
      element.isGlobal && type.derived.length === 0 && this.#usage.users.get(type)!.length === 1;
  }

  #element(element: ElementDeclaration): ModelSource {
    let model = this.#models.get(element);
    if (model === undefined) this.#models.set(element, model = this.#declareElement(element));
    return model;
  }

  #declareElement(element: ElementDeclaration): ModelSource {
    const { name, node } = element;
    const type = this.#usage.components.typeOf(element);
    const tailor = this.#tailor.for(element);
    const own = describeDeclaration(node, node);
    if (!isComplex(type)) {
      const text: FieldSource = { kind: "text", key: "value", content: this.value(type) };
      return this.#declare({ name, doc: own }, () => [tailor(text), REST]);
    }
    const source = this.#type(type);
    const doc = own ?? source.doc;
    const hasVariants = this.#hasVariants(element, type);
    if (hasVariants || this.#tailor.changes(element)) {
      // It inherits nothing, so that its IDs and its subtypes are its own.
      const model = this.#declare(
        { name, doc, abstract: hasVariants && type.isAbstract },
        () => allFieldsOf(this.#filled(source)).map(tailor),
      );
      if (hasVariants) this.#variants.set(model, this.#declareVariants(model, type, tailor));
      return model;
    }
    // Extending a type that fields name would make this one of that type's `xsi:type`s.
    const users = this.#usage.users.get(type)!;
    const isCopy = type.derived.length === 0 &&
      (users.length === 1 || type.name && users.some((user) => this.#usage.inFields.has(user)));
    return isCopy
      ? this.#declare({ name, doc, base: source.base }, () => this.#filled(source).fields)
      : this.#declare({ name, doc, base: source }, () => []);
  }

  /** In a substitution group, an element's name says the type, and `xsi:type` is hardly used. */
  #hasVariants(element: ElementDeclaration, type: ComplexType): boolean {
    const { roots, contained } = this.#usage;
    const isSubstitute = element.node.get("substitutionGroup") !== undefined;
    if (type.derived.length === 0 || isSubstitute || element.substitutes.length > 0) return false;
    const count = familyOf(type).length;
    const isNeeded = this.#usage.inUnions.has(element) || roots.length === 1 ||
      contained.has(element) && this.#tailor.changes(element);
    if (!isNeeded) return count <= MOST_ROOT_VARIANTS;
    if ((this.#variantCount += count) <= MOST_VARIANTS) return true;
    this.#usage.components.definitions.notices.set(
      element.node,
      "Cannot model the subtypes of so many elements: what an xsi:type adds here is kept by rest()",
    );
    return false;
  }

  #declareVariants(
    top: ModelSource,
    own: ComplexType,
    tailor: (field: FieldSource) => FieldSource,
  ): ModelSource[] {
    const variants = new Map([[own, top]]);
    const declare = (
      type: ComplexType,
      base: ModelSource,
      fill: () => FieldSource[],
    ): ModelSource => {
      const { name, doc, abstract } = this.#type(type);
      const label = `${top.name.localName} as ${name.localName}`;
      return this.#declare({ name, doc, abstract, base, label }, fill);
    };
    for (const type of familyOf(own).slice(1)) {
      const fill = (): FieldSource[] => this.#filled(this.#type(type)).fields.map(tailor);
      variants.set(type, declare(type, variants.get(type.base!)!, fill));
    }
    // A document may also name the declared type.
    const isNameable = !own.isAbstract && keyOf(own.name!) !== keyOf(top.name);
    return [...isNameable ? [declare(own, top, () => [])] : [], ...[...variants.values()].slice(1)];
  }
}
