// The source of one field: its declaration, and the type of its property.

import type { QName } from "../syntax/namespace.ts";
import { choicesCode } from "./choices.ts";
import {
  type FieldSource,
  isType,
  type ModelSource,
  type PathRefSource,
  type RefSource,
  type ScalarType,
  type SharedSource,
  type TypeSource,
  type ValueSource,
} from "./description.ts";
import { camelCase } from "./identifiers.ts";
import { around, call, type Code, literal, record } from "./layout.ts";
import type { Names } from "./names.ts";
import type { Declared } from "./declarations.ts";

const SCALARS: Record<ScalarType, string> = {
  string: "string",
  boolean: "boolean",
  integer: "number",
  bigint: "bigint",
  number: "number",
  decimal: "string",
  isoDate: "string",
  isoDateTime: "string",
  dateTime: "Date",
  decimalNumber: "number",
  base64: "Uint8Array",
  qname: "x.QName",
};

/** A type, as the alternatives of a union. */
export type TypeCode = (string | { readonly arrayOf: TypeCode })[];

function contentType(content: ValueSource | TypeSource, names: Names): TypeCode {
  if (isType(content)) return [names.type(content)];
  switch (content.type) {
    case "enumeration":
      return content.label === undefined ? content.choices.map(literal) : [names.type(content)];
    case "id":
      return [SCALARS[content.of ?? "string"]];
    case "ref":
    case "pathRef":
      return [
        names.type(content.target),
        ...content.orText ? ["string"] : [],
        ...content.type === "ref" && content.none !== undefined ? ["undefined"] : [],
      ];
    case "list":
      return [{ arrayOf: contentType(content.item, names) }];
    case "orEmpty":
      return [...contentType(content.item, names), '""'];
    default:
      return [SCALARS[content.type]];
  }
}

export function propertyType(
  { kind, content, optional, nullable }: FieldSource,
  names: Names,
): { isOptional: boolean; type: TypeCode } {
  if (kind === "rest") return { isOptional: true, type: ["x.Rest"] };
  const item = content === undefined ? ["x.XmlElement"] : contentType(content, names);
  if (nullable) item.push("null");
  if (kind === "mixed") return { isOptional: false, type: [{ arrayOf: ["string", ...item] }] };
  if (kind === "elements") return { isOptional: optional === true, type: [{ arrayOf: item }] };
  const type = item.filter((part) => part !== "undefined");
  return { isOptional: optional || type.length < item.length, type };
}

export function enumerationCode(choices: readonly string[]): Code {
  return { open: "x.enumeration([", items: choices.map(literal), close: "])" };
}

type Texts = Readonly<Record<string, string | undefined>>;

function textEntries(texts: Texts): string[] {
  return Object.entries(texts)
    .flatMap(([key, text]) => text === undefined ? [] : `${key}: ${literal(text)}`);
}

/** Writes expressions at one point of a module, where only some constants exist yet. */
export class Expressions {
  readonly #names: Names;
  readonly defined: Set<Declared> = new Set();

  constructor(names: Names) {
    this.#names = names;
  }

  model(type: TypeSource): string {
    return (this.defined.has(type) ? "" : "() => ") + this.#names.value(type);
  }

  /** `home` is the namespace that a plain string would stand in. */
  name({ namespace, localName }: QName, home: string): Code {
    const text = literal(localName);
    return namespace === home ? text : call(this.#names.namespace(namespace), text);
  }

  field(field: FieldSource, home: string): Code {
    const { kind, name, content, wrapper, attribute, wildcard } = field;
    if (wildcard) {
      const flags = Object.entries(wildcard).flatMap(([key, isSet]) => isSet ? `${key}: true` : []);
      return call("x.wildcard", flags.length > 0 ? record(flags) : "{}");
    }
    const options = [
      wrapper && around("wrapper: ", this.name(wrapper, home)),
      field.keepEmpty && "keepEmpty: true",
      attribute && around("attribute: ", this.name(attribute, "")),
    ].filter((option): option is Code => Boolean(option));
    const code = call(
      `x.${kind}`,
      ...name ? [this.name(name, kind === "attribute" ? "" : home)] : [],
      ...content ? [isType(content) ? this.model(content) : this.#value(content)] : [],
      ...options.length > 0 ? [record(options)] : [],
    );
    const modifiers = (field.nullable ? ".nullable()" : "") + (field.optional ? ".optional()" : "");
    return around("", code, modifiers);
  }

  /** The entries of a model's options object. */
  options(model: ModelSource): Code[] {
    const { base, abstract, shared, idScope, namespaces } = model;
    const choices = choicesCode(model, this.#names.keys(model));
    const declared = [...namespaces ?? []]
      .map(([prefix, uri]) => call("x.namespace", literal(uri), literal(prefix)));
    return [
      ...base ? [`extends: ${this.model(base)}`] : [],
      ...abstract ? ["abstract: true"] : [],
      ...shared ? [around("shared: ", this.#shared(shared))] : [],
      ...idScope ? [`idScope: () => ${this.#names.value(idScope)}`] : [],
      ...choices.length > 0 ? [{ open: "choices: [", items: choices, close: "]" }] : [],
      ...declared.length > 0 ? [{ open: "namespaces: [", items: declared, close: "]" }] : [],
    ];
  }

  #shared(shared: SharedSource): Code {
    if ("byPath" in shared) return call("x.sharedByPath", this.name(shared.byPath, ""));
    return record([
      around("id: ", this.name(shared.id, "")),
      around("ref: ", this.name(shared.ref, "")),
      ...textEntries({ prefix: shared.prefix }),
    ]);
  }

  #reference({ type, target, orText }: RefSource | PathRefSource, texts: Texts): Code {
    const options = [...textEntries(texts), ...orText ? ["orText: true"] : []];
    return call(`x.${type}`, this.model(target), ...options.length > 0 ? [record(options)] : []);
  }

  #value(value: ValueSource): Code {
    switch (value.type) {
      case "enumeration":
        return value.label === undefined
          ? enumerationCode(value.choices)
          : this.#names.value(value);
      case "id":
        if (value.comparison) return `${this.#names.helper(`${value.comparison}Key`)}()`;
        return value.of ? call("x.id", `x.${value.of}()`) : "x.id()";
      case "ref": {
        const { prefix, suffix, none } = value;
        return this.#reference(value, { prefix, suffix, none });
      }
      case "pathRef": {
        const name = value.name === undefined ? undefined : camelCase(value.name);
        return this.#reference(value, { prefix: value.prefix, name });
      }
      case "list":
        return call(
          value.patterns ? this.#names.helper("patternedList") : "x.list",
          this.#value(value.item),
          ...value.patterns?.map((source) => `/${source}/`) ?? [],
        );
      case "orEmpty":
        return call(this.#names.helper("orEmpty"), this.#value(value.item));
      case "decimalNumber":
        return `${this.#names.helper("decimalNumber")}()`;
      default:
        return `x.${value.type}()`;
    }
  }
}
