// Gathers a schema's files. It does no I/O: the caller's function supplies each one.

import { quote } from "../../syntax/display.ts";
import { reasonOf } from "../../syntax/error.ts";
import { XML_URI } from "../../syntax/namespace.ts";
import type { XmlInput } from "../../syntax/options.ts";
import { SchemaFile, type SchemaNode, XS_URI } from "./node.ts";

/** Where a schema's other files come from. */
export interface SchemaOptions {
  /**
   * Gives a file that the schema includes or imports, or `undefined` if there is none. `location`
   * is a path relative to the main schema, such as `"types/money.xsd"`, or else an absolute path
   * or URL that a schema names. Without this function, no other file is read.
   */
  readonly load?: (location: string) => XmlInput | undefined | Promise<XmlInput | undefined>;
}

/** The attributes that XML itself defines, which many schemas import from the web. */
export const XML_SCHEMA: string = `<schema xmlns="${XS_URI}" targetNamespace="${XML_URI}">
  <attribute name="lang" type="string"/>
  <attribute name="base" type="anyURI"/>
  <attribute name="id" type="ID"/>
  <attribute name="space">
    <simpleType>
      <restriction base="NCName">
        <enumeration value="default"/>
        <enumeration value="preserve"/>
      </restriction>
    </simpleType>
  </attribute>
  <attributeGroup name="specialAttrs">
    <attribute ref="xml:base"/>
    <attribute ref="xml:lang"/>
    <attribute ref="xml:space"/>
    <attribute ref="xml:id"/>
  </attributeGroup>
</schema>`;

/** Ends a chain of files that never repeats a location, as a link to its own folder makes. */
const MOST_FILES = 5000;

export function isUrl(location: string): boolean {
  return /^[a-z][a-z\d+.-]+:/i.test(location);
}

function resolveLocation(reference: string, base: string): string {
  if (isUrl(reference)) return reference;
  if (isUrl(base)) return URL.canParse(reference, base) ? new URL(reference, base).href : reference;
  let path = reference.replaceAll("\\", "/");
  try {
    path = decodeURIComponent(path);
  } catch {
    // A per cent sign that begins no escape stands for itself.
  }
  const steps = path.startsWith("/") ? [] : base.split("/").slice(0, -1);
  for (const step of path.split("/")) {
    if (step === ".." && steps.length > 0 && steps.at(-1) !== "..") steps.pop();
    else if (step !== "." && (step !== "" || steps.length === 0)) steps.push(step);
  }
  return steps.join("/");
}

async function read(
  node: SchemaNode,
  location: string,
  { load }: SchemaOptions,
): Promise<XmlInput> {
  const isBuiltIn = node.get("namespace") === XML_URI;
  let reason = isUrl(location)
    ? "nothing is fetched; give its content through the option load"
    : "give its content through the option load";
  try {
    const input = location === XML_URI ? undefined : await load?.(location);
    if (input !== undefined) return input;
  } catch (error) {
    reason = reasonOf(error);
  }
  return isBuiltIn ? XML_SCHEMA : node.fail(`Cannot ${node.kind} ${quote(location)}: ${reason}`);
}

function checkNamespace(node: SchemaNode, target: SchemaFile): void {
  const found = target.root.get("targetNamespace") ?? "";
  const isImport = node.kind === "import";
  const wanted = (isImport ? node.get("namespace") : node.parent!.get("targetNamespace")) ?? "";
  if (found === wanted || !isImport && (found === "" || wanted === "")) return;
  node.fail(
    `Cannot ${node.kind} ${quote(node.get("schemaLocation") ?? "")}: its target namespace is ` +
      `${quote(found)}, not ${quote(wanted)}`,
  );
}

function isSame(a: XmlInput, b: XmlInput): boolean {
  if (typeof a === "string" || typeof b === "string") return a === b;
  if (a.byteLength !== b.byteLength) return false;
  const other = new Uint8Array(b);
  return new Uint8Array(a).every((byte, i) => byte === other[i]);
}

/** The main file, and then all that it holds, includes and imports. */
export async function loadSchema(xsd: XmlInput, options: SchemaOptions): Promise<SchemaFile[]> {
  const files = [new SchemaFile("", xsd)];
  const known = new Map<string, SchemaFile>();
  for (const file of files) {
    for (const node of file.references) {
      if (node.kind === "schema") {
        files.push(node.target = new SchemaFile(file.location, file.input, node));
        continue;
      }
      const reference = node.get(file.isWsdl ? "location" : "schemaLocation") ||
        (node.get("namespace") === XML_URI ? XML_URI : undefined);
      if (reference === undefined) continue;
      const location = resolveLocation(reference, file.location);
      if (!known.has(location)) {
        if (known.size >= MOST_FILES) node.fail(`Cannot use more than ${MOST_FILES} files`);
        const input = await read(node, location, options);
        // The main schema has no location, so a file that leads back to it is known by content.
        const same = (input === XML_SCHEMA ? files : files.slice(0, 1))
          .find((other) => isSame(other.input, input));
        known.set(location, same ?? files[files.push(new SchemaFile(location, input)) - 1]);
      }
      node.target = known.get(location)!;
      if (file.isWsdl) continue;
      if (node.target.isWsdl) node.target.refuse();
      checkNamespace(node, node.target);
    }
  }
  return files;
}
