// Reads the declarations of a lean module.

import { generate, type GenerateOptions } from "@graft/xml/schema";

export async function leanSource(xsd: string, options?: GenerateOptions): Promise<string> {
  return (await generate(xsd, { ...options, lean: true })).source;
}

/** Each exported type's definition by its name, on one line and with no comments. */
export function typesIn(source: string): Record<string, string> {
  const found = source.replace(/\/\*\*[^]*?\*\//g, "")
    .matchAll(/^export (?:interface (\w+) ([^]*?^})|type (\w+) =([^;]*))/gm);
  return Object.fromEntries(
    Array.from(found, ([, name, body, alias, type]) => [
      name ?? alias,
      (body ?? type).replace(/\s+/g, " ").replace(/^[ |]+/, ""),
    ]),
  );
}

export const type = (name: string, body = "", more = "") =>
  `<xs:complexType name="${name}" ${more}>${body}</xs:complexType>`;

export const many = (...parts: string[]) =>
  `<xs:choice minOccurs="0" maxOccurs="unbounded">${parts.join("")}</xs:choice>`;

export const ANY =
  '<xs:any namespace="##other" processContents="lax" minOccurs="0" maxOccurs="unbounded"/>';
