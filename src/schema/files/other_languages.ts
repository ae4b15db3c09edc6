// Knows a DTD or a RELAX NG schema by its content, and says how to make an XML Schema of it.

import { bytesOf } from "../../syntax/input/input.ts";
import type { XmlInput } from "../../syntax/options.ts";

export const RELAX_NG_URI = "http://relaxng.org/ns/structure/1.0";

/** By the names that trang has for them. */
const LANGUAGES = {
  dtd: "a DTD",
  rng: "a RELAX NG schema",
  rnc: "a RELAX NG schema in compact syntax",
} as const;

type Language = keyof typeof LANGUAGES;

/** What may come first in a file: white space, and comments or instructions of either syntax. */
const SKIPPED = /\s+|<!--[^]*?-->|<\?[^]*?\?>|#.*/y;

const DTD_START = /<!(ELEMENT|ATTLIST|ENTITY|NOTATION)\s|<!\[\s*(INCLUDE|IGNORE|%)/y;

const NAME = String.raw`\\?[\p{L}_][\p{L}\d_.:-]*`;

/** A declaration, a pattern, a definition, or an annotation before one of these. */
const COMPACT_START = new RegExp(
  [
    String.raw`(default\s+)?namespace(\s+${NAME})?\s*=`,
    String.raw`datatypes\s+${NAME}\s*=`,
    String.raw`(include|external)\s+["']`,
    String.raw`(grammar|div|element\s+(${NAME}\*?|\*))\s*\{`,
    String.raw`${NAME}\s*[|&]?=\s*(#.*[\r\n]\s*)*(${NAME}\s*[{,|&?*+]|element\s|attribute\s|\()`,
    String.raw`start\s*[|&]?=`,
    String.raw`\[\s*[\p{L}_][\p{L}\d_.-]*:${NAME}\s*[=\[]`,
  ].join("|"),
  "uy",
);

/** Only ASCII matters here, so no more than UTF-16 has to be told from UTF-8. */
function textOf(input: XmlInput): string {
  const bytes = bytesOf(input);
  if (bytes === undefined) return input as string;
  const label = bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8";
  return new TextDecoder(label).decode(bytes);
}

/** The language of a file that is not XML, if it is one for schemas. */
export function languageOf(input: XmlInput): Language | undefined {
  const text = textOf(input);
  const isAt = (pattern: RegExp, offset: number): boolean => {
    pattern.lastIndex = offset;
    return pattern.test(text);
  };
  let offset = 0;
  while (isAt(SKIPPED, offset)) offset = SKIPPED.lastIndex;
  return isAt(DTD_START, offset) ? "dtd" : isAt(COMPACT_START, offset) ? "rnc" : undefined;
}

export function conversionAdvice(language: Language): string {
  return `Cannot use this file as an XML Schema: it is ${LANGUAGES[language]}; convert it with ` +
    `"trang -I ${language} -O xsd FILE schema.xsd", from Debian's package trang, and use the result`;
}
