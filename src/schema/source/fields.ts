// The source of one field: its declaration, and the type of its property.

import type { QName } from "../../syntax/namespace.ts";
import {
  type FieldSource,
  isType,
  type ScalarType,
  type TypeSource,
  type ValueSource,
} from "./description.ts";
import { around, call, type Code, literal, record } from "./layout.ts";
import type { Names } from "./names.ts";
import type { Declared } from "./survey.ts";

const SCALARS: Record<ScalarType, string> = {
  string: "string",
  boolean: "boolean",
  integer: "number",
  bigint: "bigint",
  number: "number",
  decimal: "string",
  isoDate: "string",
  isoDateTime: "string",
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
      return [names.type(content.target), ...content.none === undefined ? [] : ["undefined"]];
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

/** Writes expressions at one point of a module, where only some constants exist yet. */
export class Expressions {
  readonly #names: Names;
  readonly defined: Set<Declared> = new Set();
  usesOrEmpty = false;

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
    const { kind, name, content, wrapper, attribute } = field;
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

  #value(value: ValueSource): Code {
    switch (value.type) {
      case "enumeration":
        return value.label === undefined
          ? enumerationCode(value.choices)
          : this.#names.value(value);
      case "id":
        return value.of ? call("x.id", `x.${value.of}()`) : "x.id()";
      case "ref": {
        const options = (["prefix", "none"] as const)
          .flatMap((key) => value[key] === undefined ? [] : [`${key}: ${literal(value[key])}`]);
        return call("x.ref", this.model(value.target), ...options.length ? [record(options)] : []);
      }
      case "list":
        return call("x.list", this.#value(value.item));
      case "orEmpty":
        this.usesOrEmpty = true;
        return call("orEmpty", this.#value(value.item));
      default:
        return `x.${value.type}()`;
    }
  }
}
