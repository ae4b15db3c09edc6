// What names and values suggest about links. These are habits of naming, not any one format's.

import { commonEnds } from "../document/align.ts";

/** The lower-case words of a name: `RoleID` gives `role` and `id`. */
export function wordsOf(name: string): string[] {
  return name.replace(/IDs$/, "Ids").replace(/(\p{Ll}|\d)(\p{Lu})/gu, "$1 $2")
    .replace(/(\p{Lu})(\p{Lu}\p{Ll})/gu, "$1 $2").toLowerCase().split(/[^\p{L}\p{M}\d]+/u)
    .filter((word) => word !== "");
}

/** A name in lower case, with nothing between its words. */
export function normalized(name: string): string {
  return wordsOf(name).join("");
}

/** How firmly a name says "this is my ID": 3 for `id`, down to 0. */
export function keyRank(name: string, holder: string): number {
  const word = normalized(name);
  if (/^(id|uid|uuid|guid|identifier)$/.test(word)) return 3;
  if (word === `${normalized(holder)}id` && !saysReference(holder)) return 3;
  if (/^(key|handle)$/.test(word)) return 2;
  return /^(name|code|no|number|slug)$/.test(wordsOf(name).at(-1) ?? "") ? 1 : 0;
}

/** Whether a name is one for words meant for people, from which IDs are often made. */
export function isLabel(name: string): boolean {
  return /^(name|label|title|caption|text|description|message|alt)$/.test(
    wordsOf(name).at(-1) ?? "",
  );
}

const POINTER = /^(.*refs?|references?|.?links?|parent|source|target|from|to|next|prev(ious)?)$/;

/** Whether a name says "I point at something", as `ownerRef`, `manager_id` and `parent` do. */
export function isReferenceName(name: string): boolean {
  const last = wordsOf(name).at(-1) ?? "";
  return POINTER.test(last) || /^((gu|uu|parent)?ids?|keys?)$/.test(last);
}

/** Whether a name says nothing of its own, and leaves that to its element's. */
export function isGenericName(name: string): boolean {
  return /^(val|value)$/i.test(name);
}

/** Whether a name is one whose values a format tends to predefine, beside those that a file adds. */
export function mayBeBuiltIn(name: string): boolean {
  return /^(type|kind|unit|format)$/i.test(name);
}

/** Whether a name points only by ending in `id` or `key`, as codes from outside often do. */
export function endsInId(name: string): boolean {
  return isReferenceName(name) && !/parent/i.test(name) && !POINTER.test(wordsOf(name).at(-1)!);
}

/** Whether a name is one for an end of an edge, which joins elements of another kind. */
export function isEndpoint(name: string): boolean {
  return /^(source|target|from|to)/.test(normalized(name));
}

/** Whether a name is one for a URI, where a leading `#` means "in this document". */
export function isUriName(name: string): boolean {
  return /^(.*ur[li]|.*ref|reference|resource|src|link|source|target)$/.test(normalized(name));
}

/** Whether a name says that it is a reference in so many words. */
export function saysReference(name: string): boolean {
  return wordsOf(name).some((word) => /^(h?refs?|idrefs?|references?)$/.test(word));
}

/** Whether a name is another's plural, or a usual name for a list of them. */
export function isPluralOf(name: string, item: string): boolean {
  const [many, one] = [normalized(name), normalized(item)];
  const forms = [`${one}s`, `${one}es`, one.replace(/y$/, "ies"), `${one}list`, `listof${one}s`];
  return many !== one && [...forms, `arrayof${one}`].includes(many) ||
    /^(child children|person people)$/.test(`${one} ${many}`);
}

/** The element names, normalized, that a name may mention: `mainRoleIds` gives `mainrole` and `role`. */
export function stemsOf(name: string): string[] {
  const words = wordsOf(name).slice(-6);
  return words.flatMap((_, i) => {
    const tail = words.slice(i).join("");
    const stem = tail.replace(/(id)?(refs?|references?|ids?|keys?|no|number|code)$/, "");
    return [tail, stem, tail.replace(/ies$/, "y"), tail.replace(/es$/, ""), tail.replace(/s$/, "")];
  }).filter((stem) => stem !== "id");
}

/** Whether text is a usual way to say "no reference". */
export function meansNone(text: string): boolean {
  return /^(\{?0+(-0+)*\}?|-1?|none|null|nil|)$/i.test(text);
}

const MEASURE = /^[+-]?[\d.]+(%|[cm]m|in|p[tcx]|r?em|m?s|[sd]i?p|v[hw]|deg)$/i;
const NUMBER = /^[+-]?(\d{1,5}|\d*[.,]\d+(e[+-]?\d+)?)$/i;
const TIME_OR_TRUTH = /^(\d{4}-\d\d-\d\d.*|[\d:]+:\d\d(\.\d+)?|true|false)$/i;

/** Whether equal values turn up by chance: counts, measures, dates, truth values, colours. */
export function matchesByChance(text: string): boolean {
  return NUMBER.test(text) || MEASURE.test(text) || TIME_OR_TRUTH.test(text) || isColour(text);
}

export function isColour(text: string): boolean {
  return /^#([\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})$/i.test(text);
}

export function isUrl(text: string): boolean {
  return /^[a-z][a-z\d+.-]*:\/\//i.test(text);
}

/** Whether a value is a slot in a template, as `${name}`, `{$id}` and `*` are. */
export function isTemplate(text: string): boolean {
  return /\{[$@{]|[$@#%]\{|\$\(|^[*?]$/.test(text);
}

/** Whether a value looks made up to be an ID, as `p17`, `_a` and a GUID do. */
export function looksGenerated(text: string): boolean {
  return /\d|^_/.test(text) && /[\p{L}_]/u.test(text) && !/\s/.test(text) &&
    !matchesByChance(text) && !isUrl(text) && !/\.[a-z]{2,4}$/.test(text);
}

/** Whether two words differ by a slip: in case, or by one letter that is added, changed or swapped. */
export function isSlipOf(text: string, id: string): boolean {
  if (Math.abs(text.length - id.length) > 1 || Math.min(text.length, id.length) < 5) return false;
  let [a, b] = [text.toLowerCase(), id.toLowerCase()];
  if (a === `${b}s` || b === `${a}s`) return false;
  const [head, tail] = commonEnds(a, b);
  [a, b] = [a.slice(head, a.length - tail), b.slice(head, b.length - tail)];
  return (a.length < 2 && b.length < 2 || b.length === 2 && a === b[1] + b[0]) &&
    /^\p{L}*$/u.test(a + b);
}

/** What IDs from one generator have in common: `m7` and `m12` have one pattern. */
export function patternOf(text: string): string {
  const isRandom = (run: string): boolean =>
    /\d/.test(run) && !/^[A-Z]?[a-z]{4,}\d{0,3}([A-Z][a-z]{2,}\d{0,3})*$/.test(run);
  return text.replace(/[\da-z]{8,}(-[\da-z]{4,})*/gi, (run) => isRandom(run) ? "*" : run)
    .replace(/\d+/g, "9");
}
