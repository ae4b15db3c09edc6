// Writes kept attributes, and leaves out those that an edit has made untrue.

import { Bindings } from "../../syntax/bindings.ts";
import { trim } from "../../syntax/characters.ts";
import { quote } from "../../syntax/display.ts";
import { type Binding, declaredBy, splitName, XSI_URI } from "../../syntax/namespace.ts";
import type { Emitter } from "../../syntax/print/emitter.ts";
import { prefixesIn } from "../../tree/used_prefixes.ts";
import { bindDeclared } from "../../tree/scope.ts";
import { writeAttributes } from "../../tree/write.ts";
import { isTrue } from "../nil/nil.ts";

type Attributes = Readonly<Record<string, string>>;

/** What the model has to say about the attributes of one element. */
export interface AttributeRules {
  /** Whether a kept `xsi:nil` with this meaning still holds. */
  allowsNil(isNil: boolean): boolean;
  /** Whether a kept `xsi:type` with this local name does. */
  allowsType(localName: string): boolean;
  /** Whether the model would read an attribute of this name for itself. */
  claims(localName: string, uri: string): boolean;
}

/** The bindings for the start tag. The model's prefixes stay, unless a kept value needs one. */
export function bindingsFor(emitter: Emitter, attributes: Attributes): Binding[] {
  const { prefixes: { bindings }, rootNamespaces, depth } = emitter;
  const entries = Object.entries(attributes);
  const needed = new Set(
    entries.flatMap(([name, value]) =>
      declaredBy(name) === undefined ? prefixesIn(`${value}`) : []
    ),
  );
  const isFree = (prefix: string): boolean =>
    bindings.lookup(prefix) === undefined &&
    (depth > 0 || !rootNamespaces.some(([taken]) => taken === prefix));
  return entries.flatMap(([name, uri]) => {
    const prefix = declaredBy(name);
    return prefix !== undefined && (prefix === "" || needed.has(prefix) || isFree(prefix))
      ? [[prefix, uri] as const]
      : [];
  });
}

/** Whether the attributes have a true `xsi:nil`. */
export function saysNil(attributes: Attributes): boolean {
  return Object.entries(attributes).some(([name, value]) => {
    const [prefix, local] = splitName(name);
    return local === "nil" && attributes[`xmlns:${prefix}`] === XSI_URI && isTrue(value);
  });
}

export function writeKeptAttributes(
  emitter: Emitter,
  attributes: Attributes,
  rules: AttributeRules,
): void {
  const scope = new Bindings();
  bindDeclared(scope, attributes);
  const holds = ([name, value]: [string, string]): boolean => {
    if (declaredBy(name) !== undefined) return false;
    const [prefix, local] = splitName(name);
    const uri = prefix && (scope.lookup(prefix) ?? emitter.prefixes.bindings.lookup(prefix));
    if (uri !== undefined && rules.claims(local, uri)) {
      emitter.fail("invalid-value", `Cannot keep the attribute ${quote(name)}: the model reads it`);
    }
    if (uri !== XSI_URI) return true;
    if (local === "nil") return rules.allowsNil(isTrue(`${value}`));
    return local !== "type" || rules.allowsType(splitName(trim(`${value}`))[1]);
  };
  writeAttributes(emitter, Object.fromEntries(Object.entries(attributes).filter(holds)), scope);
}
