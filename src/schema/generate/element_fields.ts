// Fits a type's fields to one element, whose declaration or keys say more than the type does.

import type {
  FieldSource,
  KeyComparison,
  TypeSource,
  ValueSource,
} from "../../codegen/description.ts";
import { type ElementDeclaration, isComplex } from "../components/components.ts";
import type { DeclaredRefs } from "./links/declared_refs.ts";
import { type Key, type Keys, placeOf, TEXT } from "./links/keys.ts";
import { STRING } from "../components/simple_types.ts";
import type { Usage } from "../components/usage.ts";

const READS_EMPTY = ["string", "list", "base64", "id", "ref"];

/** An element with a default or fixed value may be empty, whatever its type. */
export function allowingEmpty({ node }: ElementDeclaration, value: ValueSource): ValueSource {
  const hasValue = (node.get("default") ?? node.get("fixed")) !== undefined;
  return hasValue && !READS_EMPTY.includes(value.type) ? { type: "orEmpty", item: value } : value;
}

/** In a union, `null` would not say which element it was, so `xsi:nil` is left to `rest()`. */
export function keepsNil({ components, inUnions }: Usage, element: ElementDeclaration): boolean {
  return element.node.isSet("nillable") &&
    (inUnions.has(element) || !isComplex(components.typeOf(element)));
}

function placeOfField({ kind, name }: FieldSource): string {
  if (kind === "text") return TEXT;
  return name ? placeOf(kind === "attribute" ? kind : "element", name) : "";
}

function idFor(
  content: FieldSource["content"],
  comparison: KeyComparison | undefined,
): ValueSource {
  const type = content?.type === "orEmpty" ? content.item.type : content?.type;
  if (type === "integer" || type === "bigint") return { type: "id", of: type };
  return { type: "id", comparison: type === "id" ? undefined : comparison };
}

export class ElementFields {
  /** The fields that a key has made IDs. */
  readonly keyFields: Set<FieldSource> = new Set();
  readonly #usage: Usage;
  readonly #keys: Keys;
  readonly #refs: DeclaredRefs;
  readonly #targetOf: (key: Key) => TypeSource;

  constructor(usage: Usage, keys: Keys, refs: DeclaredRefs, targetOf: (key: Key) => TypeSource) {
    this.#usage = usage;
    this.#keys = keys;
    this.#refs = refs;
    this.#targetOf = targetOf;
  }

  ref(key: Key): ValueSource {
    return { type: "ref", target: this.#targetOf(key) };
  }

  /** Whether an element's fields differ from its type's. */
  changes(element: ElementDeclaration): boolean {
    const type = this.#usage.components.typeOf(element);
    const text = isComplex(type) ? type.text : type;
    return this.#keys.roles.has(element) || this.#keys.scopes.has(element) ||
      keepsNil(this.#usage, element) ||
      this.#refs.of(element) !== undefined ||
      text !== undefined && allowingEmpty(element, text) !== text;
  }

  /** Gives the element's version of a field, and the same one each time. */
  for(element: ElementDeclaration): (field: FieldSource) => FieldSource {
    const done = new Map<FieldSource, FieldSource>();
    const specialize = (field: FieldSource): FieldSource => {
      if (!done.has(field)) {
        const overrides = field.overrides && specialize(field.overrides);
        const fitted = { ...this.#fit(element, field), overrides };
        if (fitted.content?.type === "id" && field.content?.type !== "id") {
          this.keyFields.add(fitted);
        }
        done.set(field, fitted);
      }
      return done.get(field)!;
    };
    return specialize;
  }

  #fit(element: ElementDeclaration, field: FieldSource): FieldSource {
    const roles = this.#keys.roles.get(element);
    const role = roles?.get(placeOfField(field));
    let { content, optional } = field;
    const declared = field.kind === "text" ? this.#refs.of(element) : undefined;
    if (declared && role !== "id") content = declared;
    else if (role === "id") content = idFor(content, this.#keys.comparisonIn(element));
    else if (role) content = this.ref(role);
    else if (content?.type === "id" && [...roles?.values() ?? []].includes("id")) content = STRING;
    else if (field.kind === "text") content = allowingEmpty(element, content as ValueSource);
    optional ||= (field.kind === "text" || field.kind === "element") &&
      keepsNil(this.#usage, element);
    return { ...field, content, optional };
  }
}
