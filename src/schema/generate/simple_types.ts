// Chooses a value type for each simple type.

import { splitSpaces } from "../../model/codec.ts";
import { type SchemaNode, XS_URI } from "../files/node.ts";
import type { ScalarType, UnionSource, ValueSource } from "../source/description.ts";
import { type Definitions, docOf } from "./definitions.ts";

export const STRING: ValueSource = { type: "string" };

const SCALARS: Partial<Record<ScalarType, string>> = {
  string: `anySimpleType anyAtomicType string normalizedString token language Name NCName NMTOKEN
    ENTITY NOTATION anyURI hexBinary time duration dayTimeDuration yearMonthDuration gYear
    gYearMonth gMonth gMonthDay gDay`,
  boolean: "boolean",
  integer: `integer int short byte unsignedInt unsignedShort unsignedByte positiveInteger
    negativeInteger nonPositiveInteger nonNegativeInteger`,
  bigint: "long unsignedLong",
  number: "float double",
  decimal: "decimal",
  isoDate: "date",
  isoDateTime: "dateTime dateTimeStamp",
  base64: "base64Binary",
  qname: "QName",
};

/** These are written in one spelling, which a pattern may forbid. */
const RESPELLED = ["boolean", "integer", "bigint", "number", "base64"];

function isUnsafe(restriction: SchemaNode): boolean {
  return Number(restriction.first("totalDigits")?.get("value")) > 15 ||
    restriction.all("minInclusive", "minExclusive", "maxInclusive", "maxExclusive", "enumeration")
      .some((facet) => Math.abs(Number(facet.get("value"))) > Number.MAX_SAFE_INTEGER);
}

/** The name of the declaration that an anonymous type stands in. */
function labelOf(node: SchemaNode): string {
  return node.get("name") ?? (node.parent ? labelOf(node.parent) : "value");
}

export class SimpleTypes {
  /** What an `IDREF` refers to. Its members are known only once all models are. */
  readonly identified: UnionSource = {
    type: "union",
    label: "Identified",
    doc: "Anything that has an ID, and so can be the target of an IDREF.",
    members: [],
  };
  readonly #definitions: Definitions;
  readonly #builtIn = new Map<string, ValueSource>();
  readonly #cache = new Map<SchemaNode, ValueSource>();

  constructor(definitions: Definitions) {
    this.#definitions = definitions;
    for (const [type, names] of Object.entries(SCALARS)) {
      const value = type === "string" ? STRING : { type: type as ScalarType };
      for (const name of splitSpaces(names)) this.#builtIn.set(name, value);
    }
    const ref: ValueSource = { type: "ref", target: this.identified };
    this.#builtIn.set("ID", { type: "id" }).set("IDREF", ref)
      .set("IDREFS", { type: "list", item: ref })
      .set("NMTOKENS", { type: "list", item: STRING })
      .set("ENTITIES", { type: "list", item: STRING });
  }

  builtIn(from: SchemaNode, text: string): ValueSource | undefined {
    const { namespace, localName } = this.#definitions.resolve(from, text);
    return namespace === XS_URI ? this.#builtIn.get(localName) : undefined;
  }

  /** The type that a node names in an attribute, or else holds. */
  usedBy(node: SchemaNode, attribute: string): ValueSource {
    const name = node.get(attribute);
    if (name !== undefined) return this.#named(node, name);
    const inner = node.first("simpleType");
    return inner ? this.definedBy(inner) : STRING;
  }

  definedBy(node: SchemaNode): ValueSource {
    return this.#definitions.once(this.#cache, node, (): ValueSource => {
      const how = node.first("restriction", "list", "union") ??
        node.fail("Cannot use this simpleType: it has no restriction, list or union");
      if (how.kind === "restriction") return this.restrict(this.usedBy(how, "base"), how, node);
      if (how.kind === "list") {
        const item = this.usedBy(how, "itemType");
        return { type: "list", item: item.type === "id" || item.type === "list" ? STRING : item };
      }
      const members = [
        ...splitSpaces(how.get("memberTypes") ?? "").map((name) => this.#named(how, name)),
        ...how.all("simpleType").map((inner) => this.definedBy(inner)),
      ];
      if (members.some(({ type }) => type === "id" || type === "ref")) {
        const message = "Cannot link an ID or IDREF in a union: it is kept as a string";
        this.#definitions.notices.set(how, message);
      }
      if (members.length === 0 || !members.every((member) => member.type === "enumeration")) {
        return STRING;
      }
      const choices = [...new Set(members.flatMap((member) => member.choices))];
      return { type: "enumeration", choices, label: labelOf(node), doc: docOf(node) };
    });
  }

  /** Applies the facets that bear on the type. The others are left to validation. */
  restrict(base: ValueSource, restriction: SchemaNode, owner: SchemaNode): ValueSource {
    const facets = restriction.all("enumeration");
    if (facets.length > 0 && (base.type === "string" || base.type === "enumeration")) {
      const choices = [...new Set(facets.map(({ element }) => element.attributes.value ?? ""))];
      const meanings = facets.flatMap((facet) => {
        const doc = docOf(facet);
        return doc ? [`\`${facet.get("value")}\`: ${doc}`] : [];
      });
      const doc = [docOf(owner) ?? "", ...meanings].join("\n\n");
      return { type: "enumeration", choices, label: labelOf(owner), doc };
    }
    if (restriction.first("pattern") && RESPELLED.includes(base.type)) return STRING;
    return base.type === "integer" && isUnsafe(restriction) ? { type: "bigint" } : base;
  }

  #named(from: SchemaNode, text: string): ValueSource {
    const builtIn = this.builtIn(from, text);
    if (builtIn) return builtIn;
    const node = this.#definitions.find("type", from, text);
    if (node?.kind === "complexType") {
      from.fail("Cannot use a complex type here: expected a simple one");
    }
    return node ? this.definedBy(node) : STRING;
  }
}
