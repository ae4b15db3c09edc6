// Finds the line and column of elements that are known only by their number.

import type { XmlIssue } from "../../syntax/error.ts";
import type { QName } from "../../syntax/namespace.ts";
import type { ParseOptions, XmlInput } from "../../syntax/options.ts";
import { XmlReader } from "../../syntax/parse/reader.ts";

/** Something to say about an element, which is known by its place among all, counted from 0. */
export interface Finding {
  readonly ordinal: number;
  readonly attribute?: QName;
  readonly message: string;
}

/** Gives the findings their positions, in document order, by reading the document again. */
export function locate(
  input: XmlInput,
  findings: readonly Finding[],
  options?: ParseOptions,
): XmlIssue[] {
  const reader = new XmlReader(input, options);
  let at = -1;
  return findings.toSorted((a, b) => a.ordinal - b.ordinal).map((finding) => {
    while (at < finding.ordinal && reader.next()) if (reader.kind === "start") at++;
    return { code: "schema", message: finding.message, ...reader.position(finding.attribute) };
  });
}
