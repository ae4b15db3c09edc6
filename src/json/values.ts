// The JSON form of each value type. Both ways go through the type's own text, so that JSON meets
// the same rules and checks as XML. What is thrown here says what was expected.

import { type Codec, expected, type WriteContext } from "../model/codec.ts";
import type { Plan } from "../plan/plan.ts";
import type { Slot } from "../plan/slot.ts";
import { faultInText, forbiddenCharacter, isLocalName } from "../syntax/characters.ts";
import type { QName } from "../syntax/namespace.ts";
import { isData, type JsonValue } from "./form.ts";

/** The numbers that JSON lacks: each as `Number` reads it, and as XML spells it. */
const SPECIAL_NUMBERS = [["NaN", "NaN"], ["Infinity", "INF"], ["-Infinity", "-INF"], ["-0", "-0"]];

/** A string that XML can hold. */
export function checkedText(value: unknown): string {
  if (typeof value !== "string") expected("a string");
  const fault = faultInText(value);
  if (fault >= 0) throw new Error(forbiddenCharacter(value.charCodeAt(fault)));
  return value;
}

/** A key that the record can have in XML. */
export function checkedKey(plan: Plan, slot: Slot, key: string): string {
  if (slot.keyAttribute !== undefined) return checkedText(key);
  if (!isLocalName(key)) expected("a key that is an XML name");
  const taken = (slot.wrapper ?? plan).content!.children.get(key, slot.tag!.namespace);
  return taken ? expected("a key that is not the name of another field's element") : key;
}

function checkedName(value: unknown): QName {
  const { namespace, localName, prefix } = Object(value) as QName;
  if (typeof namespace !== "string" || typeof localName !== "string" || !isLocalName(localName)) {
    expected("a name, with a namespace and a localName");
  }
  if (prefix && (typeof prefix !== "string" || !isLocalName(prefix))) expected("a valid prefix");
  return { namespace: checkedText(namespace), localName, ...prefix ? { prefix } : {} };
}

const NO_DOCUMENT = { qualifiedName: (name) => checkedName(name).localName } as WriteContext;

/** Whether IDs of this type are numbers in JSON. */
export function isNumeric(id: Codec | undefined): boolean {
  const { type, blank } = id?.parts.inner?.parts ?? {};
  return type === "integer" || type === "number" ||
    type === "enumeration" && typeof blank!() === "number";
}

/** For any value that is not a reference. */
export function valueToJson(codec: Codec, value: unknown): JsonValue {
  const text = checkedText(codec.write(value, NO_DOCUMENT));
  const { type, inner } = codec.parts;
  switch (type) {
    case "id":
      return valueToJson(inner!, value);
    case "list":
      return Array.from(value as unknown[], (item) => valueToJson(inner!, item));
    case "boolean":
    case "enumeration":
      return value as JsonValue;
    case "integer":
    case "number":
      return SPECIAL_NUMBERS.find(([, xml]) => xml === text)?.[0] ?? Number(text);
    case "dateTime":
      return (value as Date).toISOString();
    case "qname":
      return { ...checkedName(value) };
    default:
      return text;
  }
}

/** Reads values that are not references. */
export class JsonValueReader {
  /** What the last value would be in XML. */
  text = "";
  /** The namespace of each prefix in that text. */
  readonly #namespaces = new Map<string, string>();

  read(codec: Codec, data: unknown): unknown {
    if (this.#namespaces.size > 0) this.#namespaces.clear();
    return codec.read(this.text = this.#textOf(codec, data), this as never);
  }

  lookupNamespace(prefix: string): string | undefined {
    return this.#namespaces.get(prefix);
  }

  #textOf(codec: Codec, data: unknown): string {
    const { type, inner } = codec.parts;
    switch (type) {
      case "id":
        return this.#textOf(inner!, data);
      case "list":
        if (!Array.isArray(data)) expected("an array");
        return Array.from(data, (item) => {
          const text = this.#textOf(inner!, item);
          return /^[^ \t\r\n]+$/.test(text) ? text : expected("items with text but no white space");
        }).join(" ");
      case "boolean":
        return typeof data === "boolean" ? `${data}` : expected("true or false");
      case "enumeration":
        return codec.write(data, NO_DOCUMENT);
      case "integer":
        return typeof data === "number" ? `${data}` : expected("an integer");
      case "bigint":
        if (Number.isSafeInteger(data)) return `${data}`;
        return typeof data === "string" ? data : expected("an integer, as a string");
      case "number": {
        const word = Object.is(data, -0) ? "-0" : typeof data === "number" ? `${data}` : data;
        const special = SPECIAL_NUMBERS.find(([json]) => json === word)?.[1];
        return special ?? (typeof data === "number" ? `${data}` : expected("a number"));
      }
      case "dateTime":
        // JavaScript pads a year outside 0 to 9999 to six digits, and signs it.
        return checkedText(data).replace(/^(?:\+|(-))(?=\d{6}-)0{0,2}/, "$1");
      case "qname":
        return this.#spell(checkedName(isData(data) && data));
      default:
        return checkedText(data);
    }
  }

  #spell({ namespace, localName, prefix = "" }: QName): string {
    const namespaces = this.#namespaces;
    for (let n = namespaces.size; (namespaces.get(prefix) ?? namespace) !== namespace; n++) {
      prefix = `ns${n}`;
    }
    namespaces.set(prefix, namespace);
    return prefix ? `${prefix}:${localName}` : localName;
  }
}
