// Finds a schema's top-level definitions by name, across its files.

import { declaredBy, type QName, qualify, showName, XML_URI } from "../../syntax/namespace.ts";
import { XML_SCHEMA } from "../files/load.ts";
import { SchemaFile, type SchemaNode, XS_URI } from "../files/node.ts";

/** Each has names of its own. */
export type Space = "element" | "attribute" | "type" | "group" | "attributeGroup";

/** Definitions are followed by recursion, and no real chain comes near this. */
const LONGEST_CHAIN = 200;

export function keyOf({ namespace, localName }: QName): string {
  return `${localName} ${namespace}`;
}

function spaceOf({ kind }: SchemaNode): string {
  return kind === "simpleType" || kind === "complexType" ? "type" : kind;
}

function copyOf(file: SchemaFile): SchemaFile {
  const copy = new SchemaFile(file.location, file.input);
  copy.root.children.forEach((child, i) => child.target = file.root.children[i].target);
  return copy;
}

export class Definitions {
  readonly main: SchemaFile;
  /** What is not covered, and where. */
  readonly notices: Map<SchemaNode, string> = new Map();
  /** Each file's target namespace. A file without one takes that of the file that includes it. */
  readonly namespaces: Map<SchemaFile, string> = new Map();
  readonly #byName = new Map<string, SchemaNode>();
  /** What each redefinition replaces. */
  readonly #originals = new Map<SchemaNode, SchemaNode>();
  /** Namespaces that are imported with no location. */
  readonly #unsupplied = new Set([XS_URI]);
  readonly #open = new Set<SchemaNode>();

  constructor(main: SchemaFile) {
    this.main = main;
    this.namespaces.set(main, main.root.get("targetNamespace") ?? "");
    const seen = new Map([[main, new Set(this.namespaces.values())]]);
    for (const [{ references }, including] of this.namespaces) {
      for (const node of references) {
        const { target } = node;
        if (target === undefined) {
          this.#unsupplied.add(node.get("namespace") ?? "");
          continue;
        }
        const isApart = node.kind === "import" || node.kind === "schema";
        const uri = target.root.get("targetNamespace") ?? (isApart ? "" : including);
        const uris = seen.get(target) ?? new Set();
        if (!uris.has(uri)) this.namespaces.set(uris.size > 0 ? copyOf(target) : target, uri);
        seen.set(target, uris.add(uri));
      }
    }
    this.namespaces.set(new SchemaFile(XML_URI, XML_SCHEMA), XML_URI);

    const roots = [...this.namespaces.keys()].map(({ root }) => root);
    for (const node of roots.flatMap(({ children }) => children)) {
      if (node.get("name") === undefined || this.#byName.has(this.#slotOf(node))) continue;
      this.#byName.set(this.#slotOf(node), node);
    }
    for (const change of roots.reverse().flatMap((root) => root.all("redefine", "override"))) {
      for (const node of change.children) {
        const original = this.#byName.get(this.#slotOf(node));
        if (original && change.kind === "redefine") this.#originals.set(node, original);
        this.#byName.set(this.#slotOf(node), node);
      }
    }
  }

  all(kind: string): SchemaNode[] {
    return [...this.#byName.values()].filter((node) => node.kind === kind);
  }

  /** The prefixes that the files declare at their top, those of the main one first. */
  prefixes(): [prefix: string, uri: string][] {
    return [...this.namespaces.keys()].flatMap(({ root }) =>
      Object.entries(root.element.attributes).flatMap(([name, uri]): [string, string][] => {
        const prefix = declaredBy(name);
        return prefix ? [[prefix, uri]] : [];
      })
    );
  }

  isTopLevel({ parent }: SchemaNode): boolean {
    return ["schema", "redefine", "override"].includes(parent!.kind);
  }

  /** The name that a node declares. */
  nameOf(node: SchemaNode): QName {
    const local = node.get("name") ?? node.fail(`Cannot use this ${node.kind}: it has no name`);
    const isQualified = this.isTopLevel(node) ||
      node.kind !== "element" && node.kind !== "attribute" ||
      (node.get("form") ?? node.file.root.get(`${node.kind}FormDefault`)) === "qualified";
    const uri = node.get("targetNamespace") ?? (isQualified ? this.namespaces.get(node.file)! : "");
    return qualify(uri, local);
  }

  /** A name that a node refers to. */
  resolve(node: SchemaNode, text: string): QName {
    const name = node.resolve(text);
    const adopts = name.namespace === "" && node.file.root.get("targetNamespace") === undefined;
    return adopts ? qualify(this.namespaces.get(node.file)!, name.localName) : name;
  }

  /** Gives `undefined`, with a notice, if it lies in a namespace that has no file. */
  find(space: Space, from: SchemaNode, text: string): SchemaNode | undefined {
    const name = this.resolve(from, text);
    const slot = `${space} ${keyOf(name)}`;
    let top = from;
    while (!this.isTopLevel(top)) top = top.parent!;
    const isSelf = this.#originals.has(top) && from.kind !== "element" &&
      this.#slotOf(top) === slot;
    const found = isSelf ? this.#originals.get(top) : this.#byName.get(slot);
    if (found !== undefined) return found;
    const message = `Cannot find the ${space} ${showName(name)}`;
    if (!this.#unsupplied.has(name.namespace) || space === "type" && name.namespace === XS_URI) {
      from.fail(message);
    }
    this.notices.set(from, `${message}: no import gives its file, so its content is kept untyped`);
  }

  /** Makes what a node defines, once, and refuses a definition that depends on itself. */
  once<T>(cache: Map<SchemaNode, T>, node: SchemaNode, make: () => T): T {
    if (cache.has(node)) return cache.get(node)!;
    if (this.#open.has(node)) node.fail(`Cannot use this ${node.kind}: it is defined by itself`);
    if (this.#open.size > LONGEST_CHAIN) {
      node.fail(
        `Cannot use this ${node.kind}: it ends a chain of over ${LONGEST_CHAIN} definitions`,
      );
    }
    this.#open.add(node);
    cache.set(node, make());
    this.#open.delete(node);
    return cache.get(node)!;
  }

  #slotOf(node: SchemaNode): string {
    return `${spaceOf(node)} ${keyOf(this.nameOf(node))}`;
  }
}
