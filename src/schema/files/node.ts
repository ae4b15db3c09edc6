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
import { conversionAdvice, languageOf, RELAX_NG_URI } from "./other_languages.ts";

export const XS_URI = "http://www.w3.org/2001/XMLSchema";
const WSDL_URI = "http://schemas.xmlsoap.org/wsdl/";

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
  /** Those in the namespace of XML Schema or WSDL, without annotations. */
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

  /** Its own name if it has one, and those of the definitions around it, the nearest first. */
  names(): string[] {
    const name = this.get("name");
    return [...name === undefined ? [] : [name], ...this.parent?.names() ?? []];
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

function parse(file: SchemaFile): XmlElement {
  try {
    return parseTree(file.input, { limits: { depth: DEEPEST } }).root;
  } catch (cause) {
    if (!(cause instanceof XmlError)) throw cause;
    const language = languageOf(file.input);
    const issues: readonly XmlIssue[] = language
      ? [{ ...cause.issues[0], code: "schema", message: conversionAdvice(language) }]
      : cause.issues;
    throw new SchemaError(file.location, issues, { cause });
  }
}

/** `top` stands for the element in a WSDL file, whose prefixes and numbering go on inside it. */
function nodesOf(file: SchemaFile, top: SchemaNode | undefined): SchemaNode {
  const parents = new Map<unknown, SchemaNode | undefined>([[top?.element, top?.parent]]);
  const elements = [...descendants(top?.element ?? parse(file))]
    .filter((node) => node.type === "element");
  return elements.map((element, i) => {
    const node = new SchemaNode(file, parents.get(element), element, i + (top?.ordinal ?? 0));
    for (const child of element.children) parents.set(child, node);
    const { uri } = element.name;
    const isRead = uri === XS_URI || uri === WSDL_URI && node.parent?.element.name.uri === uri;
    if (i > 0 && isRead && node.kind !== "annotation") node.parent!.children.push(node);
    return node;
  })[0];
}

/** A schema document, a WSDL 1.1 file, or one of the schemas inside such a file. */
export class SchemaFile {
  /** Relative to the main schema, which is `""`; or a URL. */
  readonly location: string;
  readonly input: XmlInput;
  readonly root: SchemaNode;
  readonly isWsdl: boolean;
  /** The nodes that bring in other files, and a WSDL file's own schemas. */
  readonly references: readonly SchemaNode[];

  /** `inside` is a `schema` element of the WSDL file that `input` holds. */
  constructor(location: string, input: XmlInput, inside?: SchemaNode) {
    this.location = location;
    this.input = input;
    const root = this.root = nodesOf(this, inside);
    const { uri } = root.element.name;
    this.isWsdl = uri === WSDL_URI && root.kind === "definitions";
    if (!this.isWsdl && (uri !== XS_URI || root.kind !== "schema")) this.refuse();
    this.references = [
      ...root.all("types").flatMap((types) => types.all("schema")),
      ...root.all("include", "import", "redefine", "override"),
    ];
  }

  /** Fails because the root is not a schema's. */
  refuse(): never {
    const { raw: name, uri } = this.root.element.name;
    if (uri === RELAX_NG_URI) this.root.fail(conversionAdvice("rng"));
    this.root.fail(
      `Cannot use ${quote(name)} as a schema: expected "schema" in the namespace ${quote(XS_URI)}`,
    );
  }
}
