// Where Graft and libxml2 are known to disagree, and why Graft's answer stands. Sections are those
// of XML 1.0, fifth edition, unless they are said to be of Namespaces in XML 1.0.

import type * as x from "@graft/xml";
import { readWithLibxml2, type Verdict } from "./libxml2.ts";

export interface Disagreement {
  /** The document, decoded loosely. */
  readonly text: string;
  /** Graft's error, if it refused the document. */
  readonly error: x.XmlError | undefined;
  /** The content that Graft read, if it did. */
  readonly lines: string[] | undefined;
  readonly theirs: Verdict;
}

/** What libxml2 reports as errors, though a well-formed document may have them. */
const NOT_FATAL = /is not a valid URI$|^Fragment not allowed|^Entity '.*' not defined/s;

function onlyTheyRefuse({ lines, theirs: { errors } }: Disagreement, pattern: RegExp): boolean {
  return lines !== undefined && errors.some((message) => pattern.test(message)) &&
    errors.every((message) => NOT_FATAL.test(message));
}

function isAlike({ lines, theirs }: Disagreement, blur: (content: string) => string): boolean {
  return !!lines && !!theirs.lines && blur(lines.join("\0")) === blur(theirs.lines.join("\0"));
}

export const DIFFERENCES: Record<string, (found: Disagreement) => boolean> = {
  // Namespaces, section 8: a processor need not check that a namespace name is a URI reference.
  "a namespace name need not be a URI": (found) => onlyTheyRefuse(found, /valid URI$/),

  // Section 4.2.2 makes it an error, not a fatal one, and the identifier is never used.
  "a system identifier may have a fragment": (found) => onlyTheyRefuse(found, /^Fragment/),

  // Section 4.1: once the DTD refers to a parameter entity, this is a matter of validity only.
  "an entity may be undeclared after a parameter entity": (found) =>
    /%[^\s;]+;/.test(found.text) && onlyTheyRefuse(found, /^Entity/),

  // Section 4.4.3 lets a processor leave it out, but it must then tell the application.
  "a reference to an external entity is refused": ({ error }) => error?.code === "external-entity",

  // Section 2.11 normalizes line ends before all else. libxml2 misses those in an entity's value.
  "line ends in an entity are normalized": ({ text, lines }) => {
    if (lines === undefined || !/<!ENTITY.*\r/s.test(text)) return false;
    const normal = text.replace(/\r\n?/g, "\n").replace("UTF-16", "UTF-8");
    return readWithLibxml2(new TextEncoder().encode(normal)).lines?.join("\0") === lines.join("\0");
  },

  // Section 2.11 applies to the input, not to replacement text, which libxml2 normalizes again.
  "a carriage return in an entity stays": (found) =>
    /<!ENTITY.*&#(13|xD);/s.test(found.text) &&
    isAlike(found, (content) => content.replace(/[\r\n]+/g, "\n")),

  // Section 4.4.2 reads replacement text in place of its reference. libxml2 reads it on its own.
  "namespaces in scope apply inside an entity": (found) =>
    /<!ENTITY[^>]*<\w/.test(found.text) && found.text.includes("xmlns") &&
    isAlike(found, (content) => content.replace(/\bstart {[^}]*}/g, "start")),

  // Section 4.3.3 makes it a fatal error. libxml2 only warns.
  "a declaration may not contradict the bytes": ({ error }) =>
    error?.code === "encoding" && error.message.startsWith("The document declares"),

  // Section 4.3.3 lets a processor refuse a name that it does not know. libxml2 reads "UTF.8".
  "a misspelled UTF-8 is an unknown encoding": ({ error }) =>
    /^Cannot decode "(?!utf-?8")[-._]*u[-._]*t[-._]*f[-._]*8[-._]*"/i.test(error?.message ?? ""),

  // Namespaces, section 3 forbids declaring "xmlns". libxml2 does not check a default from the DTD.
  "a default may not declare the prefix xmlns": ({ text, error }) =>
    /^Cannot declare "xmlns:xmlns"/.test(error?.message ?? "") &&
    /<!ATTLIST[^>]*xmlns:xmlns/.test(text),

  // Not libxml2's doing: its JavaScript binding drops U+FEFF from the start of a string.
  "U+FEFF is a character": (found) =>
    found.text.includes("\ufeff") && isAlike(found, (content) => content.replaceAll("\ufeff", "")),

  // Productions 26 (a digit after "1.") and 76 (a name after NDATA), and Namespaces, production 7.
  "libxml2 is looser than the grammar": ({ text, error }) =>
    error !== undefined && (
      /^The version/.test(error.message) && /version\s*=\s*["']1\.["']/.test(text) ||
      /^Expected a name/.test(error.message) && /NDATA\s+>/.test(text) ||
      /misplaced colon/.test(error.message) && text.includes("<!ATTLIST")
    ),
};
