// Gives each part of a module its identifiers.

import { XML_URI, XSI_URI } from "../syntax/namespace.ts";
import {
  type FieldSource,
  type LeanNaming,
  lineageOf,
  type ModelSource,
  type ModuleSource,
} from "./description.ts";
import type { Helper } from "./helpers.ts";
import {
  camelCase,
  pascalCase,
  RESERVED_KEYS,
  RESERVED_TYPES,
  RESERVED_VALUES,
  Scope,
} from "./identifiers.ts";
import type { Declared } from "./declarations.ts";
import { leanIdentifiers, leanKeys } from "./lean_names.ts";

const WELL_KNOWN = new Map([[XML_URI, "xml"], [XSI_URI, "xsi"], ["", "unqualified"]]);

function identifiers(
  parts: readonly Declared[],
  types: Scope,
  values: Scope,
): Map<Declared, { type: string; value: string }> {
  // Models choose first, the outer ones before those that they contain.
  const ordered = new Set([...parts.filter((part) => part.type === "model").reverse(), ...parts]);
  return new Map([...ordered].map((part) => {
    const preferred = pascalCase(part.label ?? (part as ModelSource).name.localName);
    const type = part.type === "union"
      ? types.claim(preferred, `Any${preferred}`)
      : types.claim(preferred, `${preferred}Type`);
    const value = camelCase(type);
    const suffix = part.type === "enumeration" ? "Value" : "Model";
    return [part, { type, value: values.claim(value, value + suffix) }];
  }));
}

export class Names {
  /** The key of every discriminant: the first of the usual ones that no field wants. */
  readonly tagKey: string;
  /** The constant of each namespace that was asked for, by URI. */
  readonly namespaces: Map<string, string> = new Map();
  /** The name of each helper that was asked for. */
  readonly helpers: Map<Helper, string> = new Map();
  readonly #prefixes: ReadonlyMap<string, string>;
  readonly #lean: LeanNaming | undefined;
  readonly #values: Scope;
  readonly #declared: ReadonlyMap<Declared, { type: string; value: string }>;
  readonly #keys = new Map<ModelSource, Map<FieldSource, string>>();

  constructor(parts: readonly Declared[], { prefixes = new Map(), lean }: ModuleSource) {
    this.#prefixes = prefixes;
    this.#lean = lean;
    const fields = parts.flatMap((part) => part.type === "model" ? part.fields : []);
    const wanted = new Scope([], lean !== undefined);
    for (const key of new Set(fields.map(({ key }) => camelCase(key)))) wanted.claim(key);
    this.tagKey = ["kind", "type", "tag"].find((key) => !wanted.has(key)) ?? "$kind";

    const types = new Scope(RESERVED_TYPES, lean !== undefined);
    this.#values = new Scope(RESERVED_VALUES, lean !== undefined);
    this.#declared = lean
      ? leanIdentifiers(parts, types, this.#values, lean)
      : identifiers(parts, types, this.#values);
  }

  type(part: Declared): string {
    return this.#declared.get(part)!.type;
  }

  value(part: Declared): string {
    return this.#declared.get(part)!.value;
  }

  namespace(uri: string): string {
    let name = this.namespaces.get(uri);
    if (name === undefined) {
      const preferred = camelCase(WELL_KNOWN.get(uri) ?? (this.#prefixes.get(uri) || "ns"));
      this.namespaces.set(uri, name = this.#values.claim(preferred, `${preferred}Ns`));
    }
    return name;
  }

  /** Helpers choose after the exports, whose names therefore do not depend on them. */
  helper(helper: Helper): string {
    if (!this.helpers.has(helper)) {
      this.helpers.set(helper, helper === "orEmpty" ? helper : this.#values.claim(helper));
    }
    return this.helpers.get(helper)!;
  }

  /** The keys of a model's own and inherited fields. */
  keys(model: ModelSource): ReadonlyMap<FieldSource, string> {
    for (const own of lineageOf(model)) {
      if (!this.#keys.has(own)) this.#keys.set(own, this.#chooseKeys(own));
    }
    return this.#keys.get(model)!;
  }

  #chooseKeys({ base, fields }: ModelSource): Map<FieldSource, string> {
    const keys = new Map(base && this.#keys.get(base));
    const scope = new Scope([...RESERVED_KEYS, this.tagKey], this.#lean !== undefined);
    for (const key of new Set(keys.values())) scope.claim(key);
    const own = fields.filter((field) => !keys.has(field.overrides!));
    for (const field of fields) {
      if (keys.has(field.overrides!)) keys.set(field, keys.get(field.overrides!)!);
    }
    if (this.#lean) return new Map([...keys, ...leanKeys(own, scope, this.#lean)]);
    // Fields with a name in the document choose first, and of those the ones spelled as a key is.
    const named = own.filter(({ name }) => name);
    const exact = named.filter(({ key }) => camelCase(key) === key);
    for (const field of new Set([...exact, ...named, ...own])) {
      const preferred = camelCase(field.key);
      const prefix = field.name && this.#prefixes.get(field.name.namespace);
      const prefixed = prefix && field.kind === "attribute"
        ? camelCase(`${prefix} ${preferred}`)
        : preferred;
      keys.set(field, scope.claim(preferred, prefixed, preferred + pascalCase(field.kind)));
    }
    return keys;
  }
}
