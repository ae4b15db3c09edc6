// The elements of a schema document, each of which knows where it stands.

import { trim } from "../../syntax/characters.ts";
import { quote } from "../../syntax/display.ts";
import { XmlError, type XmlIssue } from "../../syntax/error.ts";
import {
  declarationName,
  type QName,
  qualify,
  splitName,
  XML_URI,
} from "../../syntax/namespace.ts";
import type { XmlInput } from "../../syntax/options.ts";
import { descendants, type XmlElement } from "../../tree/nodes.ts";
import { parseTree } from "../../tree/parse.ts";
import { locate } from "./locate.ts";

export const XS_URI = "http://www.w3.org/2001/XMLSchema";

/** Schemas are walked by recursion, and no real one comes near this. */
const DEEPEST = 200;

/** A schema cannot be used. */
export class SchemaError extends XmlError {
  /** The file at fault, relative to the main schema, which is `""`. */
  readonly location: string;

  constructor(location: string, issues: readonly XmlIssue[], options?: ErrorOptions) {
    super(issues, options);
    this.location = location;
    this.message = `In the schema${location && ` ${quote(location)}`}: ${this.message}`;
  }
}

export class SchemaNode {
  readonly file: SchemaFile;
  readonly parent: SchemaNode | undefined;
  readonly element: XmlElement;
  /** Its place among the file's elements. */
  readonly ordinal: number;
  /** Those in the schema namespace, without annotations. */
  readonly children: SchemaNode[] = [];
  /** The file that an `include`, `import` or `redefine` brings in. */
  target: SchemaFile | undefined;

  constructor(file: SchemaFile, parent: SchemaNode | undefined, element: XmlElement, n: number) {
    this.file = file;
    this.parent = parent;
    this.element = element;
    this.ordinal = n;
  }

  get kind(): string {
    return this.element.name.local;
  }

  /** An attribute, without the white space around it. */
  get(name: string): string | undefined {
    const value = this.element.attributes[name];
    return value === undefined ? undefined : trim(value);
  }

  isSet(name: string): boolean {
    return this.get(name) === "true" || this.get(name) === "1";
  }

  all(...kinds: string[]): SchemaNode[] {
    return this.children.filter(({ kind }) => kinds.includes(kind));
  }

  first(...kinds: string[]): SchemaNode | undefined {
    return this.children.find(({ kind }) => kinds.includes(kind));
  }

  /** Expands a prefixed name. */
  resolve(text: string): QName {
    const [prefix, local] = splitName(text);
    const uri = prefix === "xml" ? XML_URI : this.#lookUp(declarationName(prefix));
    if (uri === undefined && prefix !== "") {
      this.fail(`Cannot read the name ${quote(text)}: its prefix is not declared`);
    }
    return qualify(uri ?? "", local);
  }

  fail(message: string): never {
    const { input, location } = this.file;
    throw new SchemaError(location, locate(input, [{ ordinal: this.ordinal, message }]));
  }

  #lookUp(declaration: string): string | undefined {
    const { element, parent } = this;
    return element.attributes[declaration] ?? (parent && parent.#lookUp(declaration));
  }
}

export class SchemaFile {
  /** Relative to the main schema, which is `""`; or a URL. */
  readonly location: string;
  readonly input: XmlInput;
  readonly root: SchemaNode;

  constructor(location: string, input: XmlInput) {
    this.location = location;
    this.input = input;
    let root: XmlElement;
    try {
      root = parseTree(input, { limits: { depth: DEEPEST } }).root;
    } catch (cause) {
      throw cause instanceof XmlError ? new SchemaError(location, cause.issues, { cause }) : cause;
    }
    const parents = new Map<unknown, SchemaNode>();
    const nodes = [...descendants(root)].filter((node) => node.type === "element")
      .map((element, ordinal) => {
        const node = new SchemaNode(this, parents.get(element), element, ordinal);
        for (const child of element.children) parents.set(child, node);
        if (element.name.uri === XS_URI && node.kind !== "annotation") {
          node.parent?.children.push(node);
        }
        return node;
      });
    this.root = nodes[0];
    if (root.name.uri !== XS_URI || root.name.local !== "schema") {
      this.root.fail(
        `Cannot use ${quote(root.name.raw)} as a schema: expected "schema" in the namespace ` +
          quote(XS_URI),
      );
    }
  }
}
