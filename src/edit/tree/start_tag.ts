// Gives a start tag the name, the declarations and the attributes that the tree has.

import type { Attribute } from "../../document/splice/attribute_list.ts";
import { checkSpaces, refuseWithoutDefault } from "../../document/splice/doctype.ts";
import { respellAttribute } from "../../document/splice/respell.ts";
import { TagSplice } from "../../document/splice/tag.ts";
import { Bindings } from "../../syntax/bindings.ts";
import { isLocalName } from "../../syntax/characters.ts";
import { describe, quote } from "../../syntax/display.ts";
import {
  declarationName,
  declaredBy,
  faultInBinding,
  nameKey,
  splitName,
} from "../../syntax/namespace.ts";
import { formerScope } from "../../tree/declarations.ts";
import type { TreeSplice } from "./node_edit.ts";

/** The key of a written attribute in the tree, which drops a prefix that stands for no namespace. */
function keyOf({ name, source }: Attribute): string {
  return source?.namespace === "" ? source.localName : name;
}

export class StartTag extends TagSplice {
  readonly #element: TreeSplice;

  constructor(element: TreeSplice) {
    super(element);
    this.#element = element;
    const { node: { name, attributes }, original } = element;
    for (const [key, value] of Object.entries(attributes)) {
      if (typeof value === "string") continue;
      const message = `Cannot write ${describe(value)} as the attribute ${
        quote(key)
      }: give a string`;
      element.refuse(message, "invalid-value");
    }
    const isSameName = name.raw === original?.name;
    this.name = isSameName ? original.file.index.name(original.element).raw : name.raw;
    this.#bindPrefixes();
    this.#expand(this.name);
    this.#mergeAttributes();
    // An attribute keeps its spelling, and so follows its prefix into another namespace.
    this.declarations.hasRebound = false;
    this.declare();
    this.#checkAttributes();
  }

  #bindPrefixes(): void {
    const element = this.#element;
    const { node, original, parent, isMoved } = element;
    for (const name of original?.attributes.keys() ?? []) {
      const prefix = declaredBy(name);
      if (prefix !== undefined && node.attributes[name] === undefined) {
        this.declarations.drop(prefix);
      }
    }
    const former = isMoved ? formerScope(node, parent?.node) : undefined;
    const declared = { ...(former?.withUsed(node, new Bindings()) ?? node).attributes };
    const { raw, prefix = "" } = node.name;
    const own = declarationName(prefix);
    // A loaded name that has no URI is in no namespace, wherever it goes.
    const isBare = isMoved && original && prefix === "" && node.attributes[own] === undefined;
    const uri = node.name.uri ?? (isBare ? "" : undefined);
    if (uri !== undefined && (node.attributes[own] ?? uri) !== uri) {
      const reason = `it declares ${quote(node.attributes[own])}; change ${own} with setAttribute`;
      element.refuse(
        `Cannot write ${quote(raw)} in the namespace ${quote(uri)}: ${reason}`,
        "namespace",
      );
    }
    if (uri !== undefined) declared[own] = uri;
    for (const [name, value] of Object.entries(declared)) {
      const bound = declaredBy(name);
      if (bound === undefined) continue;
      const fault = faultInBinding(bound, value);
      if (fault) element.refuse(`Cannot declare ${quote(name)}: ${fault}`, "namespace");
      this.declarations.require([bound, value]);
    }
  }

  #mergeAttributes(): void {
    const { node: { attributes }, original, file } = this.#element;
    const list = this.attributes;
    list.remove((one) =>
      !!original!.attributes.has(keyOf(one)) && !Object.hasOwn(attributes, keyOf(one))
    );
    const written = new Map(list.all.map((one) => [keyOf(one), one]));
    // A value from the DOCTYPE's defaults is written out if the element's new name has others.
    const isFresh = !original || this.hasOtherDefaults;
    for (const [name, value] of Object.entries(attributes)) {
      if (declaredBy(name) !== undefined) continue;
      const attribute = written.get(name);
      const isChanged = value !== original?.attributes.get(name);
      if (attribute === undefined) {
        if (isChanged || isFresh) list.add(name, value, list.all.length);
      } else if (isChanged) {
        const escape = (text: string): string => list.escape(attribute, text);
        attribute.raw = respellAttribute(file, attribute.raw, value, escape);
      }
    }
  }

  #checkAttributes(): void {
    const element = this.#element;
    const { node: { attributes }, original, file } = element;
    const declared = file.doctype?.attributes.get(this.name);
    const names = new Set(this.attributes.all.map(({ name }) => name));
    for (const [{ raw }, value] of declared?.defaults ?? []) {
      if (!names.has(raw) && original?.attributes.has(raw) && !Object.hasOwn(attributes, raw)) {
        refuseWithoutDefault(element, raw, value);
      }
      names.add(raw);
    }
    for (const attribute of declared ? this.attributes.all : []) {
      checkSpaces(element, declared!, attribute, attributes[keyOf(attribute)] ?? "");
    }
    const seen = new Map<string, string>();
    for (const name of names) {
      if (declaredBy(name) !== undefined) continue;
      const key = this.#expand(name);
      if (seen.has(key)) {
        const both = `${quote(seen.get(key)!)} and ${quote(name)}`;
        element.refuse(`Cannot write both ${both}: they are one attribute`, "namespace");
      }
      seen.set(key, name);
    }
  }

  /** Checks a name, and gives a key for it as an attribute's. */
  #expand(name: string): string {
    const element: TreeSplice = this.#element;
    const [prefix, localName] = splitName(String(name));
    if (typeof name !== "string" || !isLocalName(localName)) {
      element.refuse(`Cannot use ${describe(name)} as an XML name`, "invalid-name");
    }
    const namespace = prefix && this.declarations.scope.get(prefix);
    if (namespace === undefined) {
      element.refuse(`Cannot write ${quote(name)}: its prefix is not declared`, "namespace");
    }
    return nameKey({ namespace, localName });
  }
}
