// What to call the property that holds an element or an attribute.

import { wordsOf } from "../discover/heuristics.ts";

const IRREGULAR = new Map([["child", "children"], ["person", "people"]]);

export function plural(name: string): string {
  const words = wordsOf(name);
  const last = words.pop() ?? "";
  const isFixed = /([^su]s|coming|going|data|info|children|people|[^a-z])$|^(.|of|by|to|in)$/.test(
    last,
  );
  const ending = /[^aeiou]y$/.test(last) ? "ies" : /(s|x|z|ch|sh)$/.test(last) ? "es" : "s";
  const regular = (ending === "ies" ? last.slice(0, -1) : last) + ending;
  return [...words, IRREGULAR.get(last) ?? (isFixed ? last : regular)].join(" ");
}

/** A reference is read as an object, so `RoleId` becomes `role`, and `tagRefs` becomes `tags`. */
export function withoutIdSuffix(name: string): string {
  const words = wordsOf(name);
  const [, many] = /^(?:id|ref|idref)(s?)$/.exec(words.at(-1) ?? "") ?? [];
  if (many === undefined || words.length < 2) return name;
  const stem = words.slice(0, -1).join(" ");
  return many ? plural(stem) : stem;
}

/** What some names have in common at their ends, as `startEvent` and `endEvent` have `event`. */
export function commonEnding(names: readonly string[]): string | undefined {
  const endings = new Set(names.map((name) => wordsOf(name).at(-1)));
  return endings.size === 1 ? [...endings][0] : undefined;
}
