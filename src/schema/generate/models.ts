// Makes models of types and elements. A model has one name, for its element and for `xsi:type`
// alike. So a type's model serves where a field gives the element's name, and an element gets a
// model of its own where its name must pick one: at the root, and in a union.

import { declarationsOf } from "../../codegen/declarations.ts";
import type { QName } from "../../syntax/namespace.ts";
import {
  allFieldsOf,
  type FieldSource,
  type ModelSource,
  type TypeSource,
  type UnionSource,
  type ValueSource,
} from "../../codegen/description.ts";
import {
  type AttributeUse,
  type ComplexType,
  type ElementDeclaration,
  familyOf,
  isComplex,
} from "../components/components.ts";
import { describeDeclaration, docOf } from "../components/annotations.ts";
import { keyOf } from "../components/definitions.ts";
import { firstOfEquals } from "./lean/equal_elements.ts";
import { requiredSubtypes } from "./lean/subtypes.ts";
import { trim } from "./lean/trim.ts";
import type { DeclaredRefs } from "./links/declared_refs.ts";
import { hintsFor, type Origin, type Origins } from "./origins.ts";
import { type Keys, TEXT } from "./links/keys.ts";
import { STRING } from "../components/simple_types.ts";
import { allowingEmpty, ElementFields } from "./element_fields.ts";
import { type Contents, TypeFields } from "./type_fields.ts";
import { REST } from "./wildcards.ts";
import type { Usage } from "../components/usage.ts";

/** An element that is only one of many possible roots gets no more subtypes than this. */
const MOST_ROOT_VARIANTS = 12;

/** Each element repeats its type's subtypes, so their number could grow as a product. */
const MOST_VARIANTS = 2000;

export class Models implements Contents {
  /** The fields that are IDs only through a key, and that an `IDREF` cannot mean. */
  readonly keyFields: ReadonlySet<FieldSource>;
  readonly #usage: Usage;
  readonly #keys: Keys;
  readonly #refs: DeclaredRefs;
  readonly #origins = new Map<ModelSource, Origin>();
  readonly #typeFields: TypeFields;
  readonly #elementFields: ElementFields;
  readonly #hasIds: boolean;
  readonly #isLean: boolean;
  /** Whether an element of a type gets a model for each `xsi:type`. */
  readonly #hasSubtypes: (type: ComplexType) => boolean;
  /** Gives the element whose model also serves for another. */
  readonly #original: (element: ElementDeclaration) => ElementDeclaration;
  readonly #models = new Map<ComplexType | ElementDeclaration, ModelSource>();
  /** An element's models for `xsi:type`. */
  readonly #variants = new Map<ModelSource, ModelSource[]>();
  readonly #unions = new Map<string, UnionSource>();
  readonly #numbers = new Map<ModelSource, number>();
  /** Models are filled later, so that a deep schema needs no deep stack. */
  readonly #unfilled = new Map<ModelSource, () => FieldSource[]>();

  #variantCount = 0;

  constructor(usage: Usage, keys: Keys, refs: DeclaredRefs, isLean: boolean) {
    this.#refs = refs;
    this.#usage = usage;
    this.#keys = keys;
    this.#typeFields = new TypeFields(usage, this, isLean);
    this.#elementFields = new ElementFields(
      usage,
      this.#keys,
      refs,
      (key) => this.several(key.elements, `${key.name} target`),
    );
    this.keyFields = this.#elementFields.keyFields;
    this.#hasIds = usage.hasValue("id");
    this.#isLean = isLean;
    this.#hasSubtypes = isLean
      ? requiredSubtypes(usage, keys, refs)
      : ({ derived }) => derived.length > 0;
    this.#original = isLean ? firstOfEquals(usage, this.#elementFields) : (element) => element;
  }

  /** The model of the roots, with all that it reaches filled. */
  build(): { root: TypeSource; origins: Origins } {
    const root = this.several(this.#usage.roots, "root element");
    for (const model of this.#unfilled.keys()) this.#filled(model);
    if (this.#isLean) trim(root, this.#origins, this.#usage);
    const models = declarationsOf({ root }).filter((part) => part.type === "model");
    return { root, origins: new Map(models.map((model) => [model, this.#origins.get(model)!])) };
  }

  attribute(use: AttributeUse): ValueSource {
    const key = this.#keys.attributeRefs.get(use);
    return this.#refs.of(use) ?? (key ? this.#elementFields.ref(key) : this.value(use.value));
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
      content: this.#refs.of(element) ??
        (role ? this.#elementFields.ref(role) : allowingEmpty(element, this.value(type))),
    };
  }

  several(elements: readonly ElementDeclaration[], label: string, namespace?: string): TypeSource {
    const members = elements.map((element) => this.#element(element));
    const subtypes = members.flatMap((member) => this.#variants.get(member) ?? []);
    if (members.length > 1) {
      const hints = { namespace, labels: [`${label} from ${members[0].name.localName}`] };
      return this.#union({ type: "union", label, members, subtypes, hints });
    }
    return subtypes.length === 0 ? members[0] : this.#any(members[0], { members, subtypes });
  }

  /** The union of a model and its subtypes. */
  #any({ name }: ModelSource, parts: Pick<UnionSource, "members" | "subtypes">): UnionSource {
    const hints = { namespace: name.namespace };
    return this.#union({ type: "union", label: `any ${name.localName}`, hints, ...parts });
  }

  #union(union: UnionSource): UnionSource {
    const key = `${union.members.map((member) => this.#numbers.get(member)).sort()}`;
    if (!this.#unions.has(key)) this.#unions.set(key, union);
    return this.#unions.get(key)!;
  }

  #declare(
    origin: Origin,
    parts: Omit<ModelSource, "type" | "fields">,
    fill: () => FieldSource[],
  ): ModelSource {
    const model: ModelSource = { type: "model", ...parts, hints: hintsFor(origin), fields: [] };
    this.#numbers.set(model, this.#numbers.size);
    this.#unfilled.set(model, fill);
    this.#origins.set(model, origin);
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
        { type },
        { name, base, doc, abstract: type.isAbstract },
        () => this.#typeFields.of(type, name, base ? allFieldsOf(base) : []),
      );
      this.#models.set(type, model);
    }
    return model;
  }

  /** A type's model, or a union with those that `xsi:type` may name instead. */
  #family(type: ComplexType): TypeSource {
    const model = this.#type(type);
    if (!this.#hasSubtypes(type)) return model;
    const members = familyOf(type).filter((one) => one === type || !one.isAbstract)
      .map((one) => this.#type(one));
    return this.#any(model, { members });
  }

  #prefersOwnModel(element: ElementDeclaration, type: ComplexType): boolean {
    return type.name === undefined || this.#elementFields.changes(element) ||
      element.isGlobal && !this.#hasSubtypes(type) && this.#usage.users.get(type)!.length === 1;
  }

  #element(declaration: ElementDeclaration): ModelSource {
    const element = this.#original(declaration);
    let model = this.#models.get(element);
    if (model === undefined) {
      this.#models.set(element, model = this.#declareElement(element));
      const scope = this.#keys.byElement.get(element)?.scope;
      if (scope) model.idScope = this.#element(scope);
    }
    return model;
  }

  #declareElement(element: ElementDeclaration): ModelSource {
    const { name, node } = element;
    const type = this.#usage.components.typeOf(element);
    const specialize = this.#elementFields.for(element);
    const own = describeDeclaration(node, node);
    if (!isComplex(type)) {
      const doc = this.#typeFields.facetsOf(node, type);
      const text: FieldSource = { kind: "text", key: "value", content: this.value(type), doc };
      const rest = this.#isLean ? [] : [REST];
      return this.#declare({ element }, { name, doc: own }, () => [specialize(text), ...rest]);
    }
    const source = this.#type(type);
    const doc = own ?? source.doc;
    const hasVariants = this.#hasVariants(element, type);
    if (hasVariants || this.#elementFields.changes(element)) {
      // It inherits nothing, so that its IDs and its subtypes are its own.
      const model = this.#declare(
        { element, type },
        { name, doc, abstract: hasVariants && type.isAbstract },
        () => allFieldsOf(this.#filled(source)).map(specialize),
      );
      if (hasVariants) this.#variants.set(model, this.#declareVariants(model, type, specialize));
      return model;
    }
    // Extending a type that fields name would make this one of that type's `xsi:type`s.
    const users = this.#usage.users.get(type)!;
    const isCopy = !this.#hasSubtypes(type) &&
      (users.every((user) => this.#original(user) === element) ||
        type.name && users.some((user) => this.#usage.inFields.has(user)));
    return isCopy
      ? this.#declare(
        { element, type },
        { name, doc, base: source.base },
        () => this.#filled(source).fields,
      )
      : this.#declare({ element, type }, { name, doc, base: source }, () => []);
  }

  /** In a substitution group, an element's name says the type, and `xsi:type` is hardly used. */
  #hasVariants(element: ElementDeclaration, type: ComplexType): boolean {
    const { roots, contained } = this.#usage;
    const isSubstitute = element.node.get("substitutionGroup") !== undefined;
    if (!this.#hasSubtypes(type) || isSubstitute || element.substitutes.length > 0) return false;
    const count = familyOf(type).length;
    const isNeeded = this.#usage.inUnions.has(element) || roots.length === 1 ||
      contained.has(element) && this.#elementFields.changes(element);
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
    specialize: (field: FieldSource) => FieldSource,
  ): ModelSource[] {
    const variants = new Map([[own, top]]);
    const declare = (
      type: ComplexType,
      base: ModelSource,
      fill: () => FieldSource[],
    ): ModelSource => {
      const { name, doc, abstract } = this.#type(type);
      const label = `${top.name.localName} as ${name.localName}`;
      return this.#declare({ ...this.#origins.get(top), type }, {
        name,
        doc,
        abstract,
        base,
        label,
      }, fill);
    };
    for (const type of familyOf(own).slice(1)) {
      const fill = (): FieldSource[] => this.#filled(this.#type(type)).fields.map(specialize);
      variants.set(type, declare(type, variants.get(type.base!)!, fill));
    }
    // A document may also name the declared type.
    const isNameable = !own.isAbstract && keyOf(own.name!) !== keyOf(top.name);
    return [...isNameable ? [declare(own, top, () => [])] : [], ...[...variants.values()].slice(1)];
  }
}
