// Turns a schema's annotations into prose.

import { textOf } from "../../tree/find.ts";
import type { XmlElement } from "../../tree/nodes.ts";
import { type SchemaNode, XS_URI } from "../files/node.ts";

const XHTML_URI = "http://www.w3.org/1999/xhtml";
const HTML_BLOCK = /^(p|div|pre|[uod]l|h\d|table|blockquote)$/;

/** The entries of a structured annotation that add to its definition, and how each begins. */
const ADDITIONS: readonly (readonly [name: RegExp, lead: string])[] = [
  [/^UsageRule$/, ""],
  [/^(Alternative)?BusinessTerms?(Name)?$/, "Also called: "],
  [/^Examples?$/, "Example: "],
];

function elementsIn({ children }: XmlElement): XmlElement[] {
  return children.filter((child) => child.type === "element");
}

function holdsOnlyElements(element: XmlElement): boolean {
  return elementsIn(element).length > 0 &&
    element.children.every((child) =>
      child.type === "element" || child.type === "comment" || child.text.trim() === ""
    );
}

function isHtml({ name }: XmlElement): boolean {
  return name.uri === XHTML_URI || HTML_BLOCK.test(name.local);
}

function entriesIn(element: XmlElement): [name: string, text: string][] {
  if (holdsOnlyElements(element)) return elementsIn(element).flatMap(entriesIn);
  const text = textOf(element).trim();
  return text ? [[element.name.local, text]] : [];
}

function sentence(text: string): string {
  return /[.!?]$/.test(text) ? text : `${text}.`;
}

/** UBL and its relatives give a record, of which the rest repeats what the types already say. */
function proseOf(documentation: XmlElement): string {
  if (!holdsOnlyElements(documentation)) return textOf(documentation).trim();
  const parts = elementsIn(documentation);
  if (parts.some(isHtml)) return parts.map((part) => textOf(part).trim()).join("\n\n");
  const entries = entriesIn(documentation);
  const named = (pattern: RegExp, lead: string): string[] =>
    entries.filter(([name]) => pattern.test(name)).map(([, text]) => lead + text);
  const definitions = named(/^(definition|description)$/i, "");
  const texts = definitions.length > 0
    ? [...definitions, ...ADDITIONS.flatMap(([pattern, lead]) => named(pattern, lead))]
    : entries.map(([name, text]) => `${name}: ${text}`);
  return texts.map(sentence).join(" ");
}

/** The texts that are there, as paragraphs. */
export function paragraphs(...texts: (string | undefined)[]): string | undefined {
  return texts.filter(Boolean).join("\n\n") || undefined;
}

/** The text of a node's annotations. */
export function docOf({ element }: SchemaNode): string | undefined {
  const named = (parent: XmlElement, local: string): XmlElement[] =>
    elementsIn(parent).filter(({ name }) => name.uri === XS_URI && name.local === local);
  const parts = named(element, "annotation").flatMap((one) => named(one, "documentation"));
  return paragraphs(...parts.map(proseOf));
}

/** A declaration's annotations, with its default or fixed value. */
export function describeDeclaration(use: SchemaNode, declaration: SchemaNode): string | undefined {
  const values = [["default", "Default"], ["fixed", "Fixed"]].map(([name, label]) => {
    const value = use.get(name) ?? declaration.get(name);
    return value === undefined ? undefined : `${label}: \`${value || '""'}\`.`;
  });
  return paragraphs(docOf(use) ?? docOf(declaration), ...values);
}
