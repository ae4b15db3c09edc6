// Value types for text, truth and composites. They follow XML Schema's lexical rules.

import { isLocalName, trim } from "../syntax/characters.ts";
import { quote } from "../syntax/display.ts";
import { type QName, qualify, splitName } from "../syntax/namespace.ts";
import { isBuiltIn } from "../syntax/realm.ts";
import { codecOf, defineValue, expected, splitSpaces } from "./codec.ts";
import type { Value } from "./types.ts";

/** Text exactly as it is, white space included. */
export function string(): Value<string> {
  return defineValue({
    type: "string",
    isText: true,
    read: (text) => text,
    write: (value) => typeof value === "string" ? value : expected("a string"),
    blank: () => "",
  });
}

/** `true` or `1`, `false` or `0`. */
export function boolean(): Value<boolean> {
  return defineValue({
    type: "boolean",
    read(text) {
      const word = trim(text);
      if (word === "true" || word === "1") return true;
      return word === "false" || word === "0" ? false : expected("true, false, 1 or 0");
    },
    write: (value) => typeof value === "boolean" ? `${value}` : expected("a boolean"),
    blank: () => false,
  });
}

/** An enum also maps each of its numbers back to the member's name, which is no value. */
function valuesOfEnum(members: object): unknown[] {
  const isReverse = (key: string, name: unknown): boolean =>
    `${+key}` === key && Object.is(Reflect.get(members, name as string), +key);
  return Object.entries(members).flatMap(([key, value]) => isReverse(key, value) ? [] : [value]);
}

/** One of the given strings. White space around it is ignored. */
export function enumeration<const T extends readonly string[]>(choices: T): Value<T[number]>;
/** One of the values of a TypeScript enum, which are strings or numbers. The value is the text. */
export function enumeration<const E extends Readonly<Record<string, string | number>>>(
  members: E,
): Value<E[keyof E]>;
export function enumeration(given: object): Value<unknown> {
  const values: unknown[] = Array.isArray(given) ? given : valuesOfEnum(given);
  const byText = new Map(values.map((value) => [`${value}`, value]));
  const choices = [...byText.keys()];
  const refuse = (): never => expected(`one of ${choices.map(quote).join(", ")}`);
  return defineValue({
    type: "enumeration",
    choices,
    read: (text) => byText.get(text) ?? byText.get(trim(text)) ?? refuse(),
    write(value) {
      const text = typeof value === "number" ? `${value}` : value as string;
      return value !== undefined && byText.get(text) === value ? text : refuse();
    },
    blank: () => values[0],
  });
}

/** Bytes, as Base64. White space in it is ignored. */
export function base64(): Value<Uint8Array> {
  return defineValue({
    type: "base64",
    read(text) {
      const digits = text.replace(/[ \t\r\n]+/g, "");
      if (digits.length % 4 || /[^A-Za-z\d+/]/.test(digits.replace(/==?$/, ""))) expected("Base64");
      const binary = atob(digits);
      const bytes = new Uint8Array(binary.length);
      for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
      return bytes;
    },
    write(value) {
      if (!isBuiltIn(value, Uint8Array)) expected("a Uint8Array");
      let binary = "";
      for (let i = 0; i < value.length; i += 4096) {
        binary += Reflect.apply(String.fromCharCode, null, value.subarray(i, i + 4096));
      }
      return btoa(binary);
    },
    blank: () => new Uint8Array(),
  });
}

/** A prefixed name, such as `t:Money`, as its namespace and local name. */
export function qname(): Value<QName> {
  return defineValue({
    type: "qname",
    read(text, context) {
      const [prefix, local] = splitName(trim(text));
      if (!isLocalName(local)) expected("a name");
      const uri = context.lookupNamespace(prefix) ?? expected("a declared prefix");
      return qualify(uri, local, prefix || undefined);
    },
    write(value, context) {
      const name = value as QName;
      if (typeof name.namespace !== "string") expected("a name from namespace()");
      return context.qualifiedName(name);
    },
    blank: () => qualify("http://www.w3.org/2001/XMLSchema", "anyType", "xs"),
  });
}

/** Values separated by white space, such as `list(integer())` or `list(ref(person))`. */
export function list<T>(item: Value<T>): Value<T[]> {
  const inner = codecOf(item);
  if (inner.parts.type === "id" || inner.parts.type === "list") {
    throw new TypeError(`Cannot make a list of ${inner.parts.type}()`);
  }
  return defineValue({
    type: "list",
    inner,
    read: (text, context) => splitSpaces(text).map((part) => inner.read(part, context)),
    write(value, context) {
      if (!Array.isArray(value)) expected("an array");
      return Array.from(value, (entry) => {
        const text = inner.write(entry, context);
        return /^[^ \t\r\n]+$/.test(text) ? text : expected("items with text but no white space");
      }).join(" ");
    },
    blank: () => [],
  });
}

/**
 * A value type of your own. What either function throws becomes a located issue.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import * as x from "@graft/xml";
 *
 * const url = x.custom({ read: (text) => new URL(text), write: (value) => value.href });
 * const link = x.model("a", { href: x.attribute("href", url) });
 * assertEquals(x.deserialize(link, '<a href="https://example.org/x"/>').href.pathname, "/x");
 * ```
 */
export function custom<T>(
  conversion: { read(text: string): T; write(value: T): string },
): Value<T> {
  return defineValue({
    type: "custom",
    read: (text) => conversion.read(text),
    write(value) {
      const text = conversion.write(value as T);
      return typeof text === "string" ? text : expected("its write function to give a string");
    },
    blank() {
      for (const text of ["", "0"]) {
        try {
          return conversion.read(text);
        } catch {
          // A type that reads neither is left for the caller to fill.
        }
      }
    },
  });
}
