// Chooses a value type for each simple type.

import { splitSpaces } from "../../model/codec.ts";
import { type SchemaNode, XS_URI } from "../files/node.ts";
import type { ScalarType, UnionSource, ValueSource } from "../../codegen/description.ts";
import { docOf } from "./annotations.ts";
import { BASES, builtInLineage, ITEMS, SCALARS } from "./built_in.ts";
import type { Definitions } from "./definitions.ts";
import { regExpFor } from "./patterns.ts";

export const STRING: ValueSource = { type: "string" };

/** There is one object for each scalar type, so that values can be compared by identity. */
const scalars = new Map<ScalarType, ValueSource>([["string", STRING]]);

function scalar(type: ScalarType): ValueSource {
  if (!scalars.has(type)) scalars.set(type, { type });
  return scalars.get(type)!;
}

/** These are written in one spelling, which a pattern may forbid. */
const RESPELLED_ITEMS = ["boolean", "integer", "bigint", "number", "decimalNumber"];
const RESPELLED = [...RESPELLED_ITEMS, "base64", "dateTime"];

function isUnsafe(restriction: SchemaNode): boolean {
  return Number(restriction.first("totalDigits")?.get("value")) > 15 ||
    restriction.all("minInclusive", "minExclusive", "maxInclusive", "maxExclusive", "enumeration")
      .some((facet) => Math.abs(Number(facet.get("value"))) > Number.MAX_SAFE_INTEGER);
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
  readonly #chosen: ReadonlyMap<string | SchemaNode, ScalarType>;
  readonly #builtIn = new Map<string, ValueSource>();
  readonly #cache = new Map<SchemaNode, ValueSource>();

  constructor(definitions: Definitions, chosen: ReadonlyMap<string | SchemaNode, ScalarType>) {
    this.#definitions = definitions;
    this.#chosen = chosen;
    const own = new Map<string, ValueSource>([
      ...Object.entries(SCALARS).map(([name, type]) => [name, scalar(type)] as const),
      ["ID", { type: "id" }],
      ["IDREF", { type: "ref", target: this.identified }],
    ]);
    for (const name of BASES.keys()) {
      const values = builtInLineage(name).map((one) => this.chosenFor(one) ?? own.get(one));
      this.#builtIn.set(name, values.find(Boolean) ?? STRING);
    }
    for (const [name, item] of ITEMS) {
      this.#builtIn.set(name, { type: "list", item: this.#builtIn.get(item)! });
    }
  }

  /** What the option `types` says of a built-in type or of a definition. */
  chosenFor(type: string | SchemaNode): ValueSource | undefined {
    const chosen = this.#chosen.get(type);
    return chosen && scalar(chosen);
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
      if (this.#chosen.has(node)) return this.chosenFor(node)!;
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
      return this.#enumeration(node, choices, docOf(node));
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
      return this.#enumeration(owner, choices, doc);
    }
    const patterns = restriction.all("pattern").map(({ element }) =>
      element.attributes.value ?? ""
    );
    if (patterns.length > 0 && RESPELLED.includes(base.type)) return STRING;
    if (patterns.length > 0 && base.type === "list" && RESPELLED_ITEMS.includes(base.item.type)) {
      const source = regExpFor(patterns);
      if (source) return { ...base, patterns: [...base.patterns ?? [], source] };
    }
    return base.type === "integer" && isUnsafe(restriction) ? { type: "bigint" } : base;
  }

  /** An anonymous one is called after the declaration that it stands in. */
  #enumeration(node: SchemaNode, choices: string[], doc: string | undefined): ValueSource {
    const [label = "value", owner] = node.names();
    const labels = [...owner === undefined ? [] : [`${owner} ${label}`], `${label} value`];
    const namespace = this.#definitions.namespaces.get(node.file);
    return { type: "enumeration", choices, label, doc, hints: { labels, namespace } };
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
