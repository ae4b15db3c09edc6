// The ways in which a value may spell references to IDs.

import { trim } from "../syntax/characters.ts";
import { isTemplate, isUrl, meansNone } from "./heuristics.ts";
import type { Place } from "./places.ts";
import type { Datum } from "./sample.ts";

export interface Spelling {
  /** Such as `"#"`, `"url(#"` or `"@string/"`. Where there is one, a value without it is no reference here. */
  readonly prefix: string;
  readonly suffix: string;
  /** Whether white space separates several. */
  readonly isList: boolean;
}

/** CSS's form, which may also stand among other text, as in `fill:url(#a);stroke:none`. */
export const CSS_URL: Spelling = { prefix: "url(#", suffix: ")", isList: false };
const CSS_URLS = /(?<=^|[:,)])\s{0,8}url\(\s*(["']?)#([^\s#"'()]+)\1\s*\)/g;

/** A value, or the items of a list. */
export function itemsOf({ text }: Datum, isList: boolean): string[] {
  return isList ? text.split(/[ \t\r\n]+/).filter(Boolean) : [trim(text)];
}

/** The IDs that a value spells. */
export function idsIn(datum: Datum, { prefix, suffix, isList }: Spelling): string[] {
  if (suffix !== "") {
    // Escaped markup is a document of its own, with its own IDs.
    if (!datum.text.includes("url(") || datum.text.includes("<")) return [];
    return Array.from(trim(datum.text).matchAll(CSS_URLS), (match) => match[2]);
  }
  if (!isList) {
    const item = trim(datum.text);
    return item.length > prefix.length && item.startsWith(prefix)
      ? [item.slice(prefix.length)]
      : [];
  }
  return itemsOf(datum, isList)
    .filter((item) => item.length > prefix.length && item.startsWith(prefix))
    .map((item) => item.slice(prefix.length));
}

/** The kind of element that a prefix such as `@string/` names. */
export function kindIn({ prefix }: Spelling): string | undefined {
  return /^@(\w+)\/$/.exec(prefix)?.[1];
}

/** The spellings that are worth weighing for a place. */
export function spellingsOf(place: Place): Spelling[] {
  const valuesWith = (marks: string): readonly Datum[] => place.has(marks) ? place.data : [];
  const prefixes = valuesWith("#").some(({ text }) => /^\s*#\S/.test(text)) ? ["", "#"] : [""];
  const kinds = new Set(valuesWith("@").flatMap(({ text }) => /^@\w+\//.exec(text)?.[0] ?? []));
  prefixes.push(...[...kinds].slice(0, 4));
  const lists = valuesWith(" \t\r\n").some(({ text }) => /\S\s+\S/.test(text))
    ? [false, true]
    : [false];
  return prefixes.flatMap((prefix) => lists.map((isList) => ({ prefix, suffix: "", isList })));
}

/** Whether a value that is no ID is still no fault: it says "none", or points elsewhere. */
export function isNoneOrExternal(id: string, { named }: Datum): boolean {
  return meansNone(id) || named !== undefined || isUrl(id) || isTemplate(id) ||
    /^[^\s#]+\.\w+#|^(urn|mailto|data|file):/i.test(id);
}
