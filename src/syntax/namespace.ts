import { isLocalName } from "./characters.ts";
import { describe, quote } from "./display.ts";

export const XML_URI = "http://www.w3.org/XML/1998/namespace";
export const XMLNS_URI = "http://www.w3.org/2000/xmlns/";
export const XSI_URI = "http://www.w3.org/2001/XMLSchema-instance";

/** A name in a namespace. */
export interface QName {
  /** The namespace's URI, or `""` for none. */
  readonly namespace: string;
  /** The name without a prefix. */
  readonly localName: string;
  /** The prefix to prefer when writing. It is not enumerable, so that equal names compare equal. */
  readonly prefix?: string;
}

/** A plain string names an attribute in no namespace, or an element in its model's namespace. */
export type Name = string | QName;

/** Makes names in one namespace. */
export interface Namespace {
  /** The name with this local part. */
  (localName: string): QName;
  /** The namespace's URI. */
  readonly uri: string;
  /** The prefix to write it with. */
  readonly prefix: string | undefined;
}

/** Namespaces to declare: a list, or URIs by prefix, where `""` is the default namespace. */
export type Namespaces = readonly Namespace[] | Readonly<Record<string, string>>;

/** A prefix, if one is asked for, and its URI. */
export type Declaration = readonly [prefix: string | undefined, uri: string];

/** A prefix and its URI. */
export type Binding = readonly [prefix: string, uri: string];

export function qualify(namespace: string, localName: string, prefix?: string): QName {
  return Object.defineProperty({ namespace, localName }, "prefix", { value: prefix });
}

/** Why Namespaces in XML, section 3, forbids a binding; `undefined` if it does not. */
export function faultInBinding(prefix: string, uri: string): string | undefined {
  if (prefix === "xmlns" || uri === XMLNS_URI || (prefix === "xml") !== (uri === XML_URI)) {
    return 'the prefixes "xml" and "xmlns" and their namespaces are reserved';
  }
  if (prefix !== "" && uri === "") return "a prefix needs a URI";
  if (prefix !== "" && !isLocalName(prefix)) return "the prefix is not a valid name";
}

/** Why a name cannot be used; `undefined` if it can. */
export function faultInLocalName(name: unknown): string | undefined {
  if (typeof name === "string" && isLocalName(name)) return undefined;
  const prefixed = typeof name === "string" && name.includes(":");
  return `Cannot use ${describe(name)} as an XML name` +
    (prefixed ? ": for a prefixed name, call namespace(uri, prefix)(localName)" : "");
}

/**
 * Gives a function that makes names in a namespace. Without a prefix, it is written as the default
 * namespace where that is free. `namespace("")` gives unqualified elements.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import * as x from "@graft/xml";
 *
 * const shop = x.namespace("urn:shop", "s");
 * const xml = x.serialize(x.model(shop("Order"), {}), {}, { declaration: false });
 * assertEquals(xml, '<s:Order xmlns:s="urn:shop"/>');
 * ```
 */
export function namespace(uri: string, prefix?: string): Namespace {
  if (uri === XML_URI) prefix ??= "xml";
  if (uri === XSI_URI) prefix ??= "xsi";
  const fault = typeof uri === "string" ? faultInBinding(prefix ?? "", uri) : "it is not a string";
  if (fault) throw new TypeError(`Cannot use the namespace ${describe(uri)}: ${fault}`);
  return Object.assign((localName: string) => qualify(uri, localName, prefix), { uri, prefix });
}

export function declarationsOf(namespaces: Namespaces = []): Declaration[] {
  const list: readonly Namespace[] = Array.isArray(namespaces)
    ? namespaces
    : Object.entries(namespaces).map(([prefix, uri]) => namespace(uri, prefix));
  return list.map(({ prefix, uri }) => [prefix, uri]);
}

/** Shows an element's name with its namespace, for a message. */
export function showName({ namespace, localName }: QName): string {
  return `${quote(localName)} in ${namespace ? `namespace ${quote(namespace)}` : "no namespace"}`;
}

/** Splits `prefix:local`. The prefix is `""` if there is none. */
export function splitName(raw: string): [prefix: string, local: string] {
  const colon = raw.indexOf(":");
  return colon < 1 ? ["", raw] : [raw.slice(0, colon), raw.slice(colon + 1)];
}

/** The prefix that an attribute declares, or `undefined` for an ordinary attribute. */
export function declaredBy(attribute: string): string | undefined {
  return attribute === "xmlns" ? "" : /^xmlns:./.test(attribute) ? attribute.slice(6) : undefined;
}

/** The attribute that declares a prefix. */
export function declarationName(prefix: string): string {
  return prefix === "" ? "xmlns" : `xmlns:${prefix}`;
}

export function isSameName(a: QName, b: QName): boolean {
  return a.localName === b.localName && a.namespace === b.namespace;
}

/** A key for an expanded name. */
export function nameKey({ namespace, localName }: QName): string {
  return namespace === "" ? localName : `${localName} ${namespace}`;
}
