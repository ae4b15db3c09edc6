// What names and values suggest about links. These are habits of naming, not any one format's.

/** The lower-case words of a name: `RoleID` gives `role` and `id`. */
export function wordsOf(name: string): string[] {
  return name.replace(/IDs$/, "Ids").replace(/(\p{Ll}|\d)(\p{Lu})/gu, "$1 $2")
    .replace(/(\p{Lu})(\p{Lu}\p{Ll})/gu, "$1 $2").toLowerCase().split(/[^\p{L}\p{M}\d]+/u)
    .filter((word) => word !== "");
}

/** A name in lower case, with nothing between its words. */
export function squashed(name: string): string {
  return wordsOf(name).join("");
}

/** How firmly a name says "this is my ID": 3 for `id`, down to 0. */
export function keyRank(name: string, holder: string): number {
  const word = squashed(name);
  if (/^(id|uid|uuid|guid|identifier)$/.test(word) || word === `${squashed(holder)}id`) return 3;
  if (/^(key|handle)$/.test(word)) return 2;
  return /^(name|code|no|number|slug)$/.test(wordsOf(name).at(-1) ?? "") ? 1 : 0;
}

/** Whether a name is one for words meant for people, from which IDs are often made. */
export function isLabel(name: string): boolean {
  return /^(name|label|title|caption|text|description)$/.test(wordsOf(name).at(-1) ?? "");
}

const POINTER = /^(.*refs?|references?|.*links?|parent|source|target|from|to|next|prev(ious)?)$/;

/** Whether a name says "I point at something", as `ownerRef`, `manager_id` and `parent` do. */
export function isPointer(name: string): boolean {
  const last = wordsOf(name).at(-1) ?? "";
  return POINTER.test(last) || /^((gu|uu|parent)?ids?|keys?)$/.test(last);
}

/** Whether a name says that it is a reference in so many words. */
export function saysReference(name: string): boolean {
  return wordsOf(name).some((word) => /^(h?refs?|idrefs?|references?)$/.test(word));
}

/** Whether a name is another's plural, or a usual name for a list of them. */
export function isPluralOf(name: string, item: string): boolean {
  const [many, one] = [squashed(name), squashed(item)];
  const forms = [`${one}s`, `${one}es`, one.replace(/y$/, "ies"), `${one}list`, `listof${one}s`];
  return many !== one && [...forms, `arrayof${one}`].includes(many) ||
    /^(child children|person people)$/.test(`${one} ${many}`);
}

/** The element names, squashed, that a name may mention: `mainRoleIds` gives `mainrole` and `role`. */
export function stemsOf(name: string): string[] {
  const words = wordsOf(name).slice(-6);
  return words.flatMap((_, i) => {
    const tail = words.slice(i).join("");
    const stem = tail.replace(/(id)?(refs?|references?|ids?|keys?|no|number|code)$/, "");
    return [tail, stem, tail.replace(/ies$/, "y"), tail.replace(/es$/, ""), tail.replace(/s$/, "")];
  });
}

/** Whether text is a usual way to say "no reference". */
export function meansNone(text: string): boolean {
  return /^(\{?0+(-0+)*\}?|-1?|none|null|nil|)$/i.test(text);
}

/** Whether equal values turn up by chance: counts, measures, dates, truth values. */
export function isCommonplace(text: string): boolean {
  return /^([+-]?[\d.]+(%|[cm]m|in|p[tx]|r?em|m?s)|[+-]?\d{1,5}|[+-]?\d*[.,]\d+|\d{4}-\d\d-\d\d.*|[\d:]+:\d\d|true|false)$/i
    .test(text);
}

/** Whether a value looks made up to be an ID, as `p17`, `_a` and a GUID do. */
export function isCoined(text: string): boolean {
  return /[\d_]/.test(text) && /[\p{L}_]/u.test(text) && !/\s/.test(text) && !isCommonplace(text);
}

/** What IDs from one generator have in common: `m7` and `m12` have one pattern. */
export function patternOf(text: string): string {
  return text.replace(/[\da-z]{8,}(-[\da-z]{4,})*/gi, (run) => /\d/.test(run) ? "*" : run)
    .replace(/\d+/g, "9");
}
