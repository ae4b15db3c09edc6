// Tells the repeated IDs that are faults from those that a format repeats by habit.

import { trim } from "../syntax/characters.ts";
import { areSiblings, GIVEN } from "./candidate_scopes.ts";
import { isTemplate, looksGenerated, normalized, wordsOf } from "./heuristics.ts";
import { holderOf } from "./places.ts";
import type { Datum, Element } from "./sample.ts";
import type { Scope } from "./scope.ts";

type Repeat = [again: Datum, first: Datum];

/** Where words or many values recur, and only on another kind of element, each kind has its own IDs. */
function areByKind(repeats: readonly Repeat[], { ids }: Scope): boolean {
  return repeats.length > 1 &&
    repeats.every(([again, first]) => holderOf(again).tag !== holderOf(first).tag) &&
    (repeats.length >= ids.size / 3 || repeats.every(([{ text }]) => !/\d/.test(text)));
}

/** Whether a number may refer to another of the kind that it lies in, as a task's `<depend id="6">` may. */
function mayRefer(repeat: Repeat, scope: Scope, all: readonly Scope[]): boolean {
  const [{ element, text }] = repeat;
  const { tag, parent } = holderOf(repeat[0]);
  return /^\d+$/.test(text) && !areSiblings(repeat) && parent?.tag !== tag &&
    all.some((other) => {
      const id = other !== scope && other.find(element, text);
      return id && holderOf(id).tag === parent?.tag;
    });
}

/** Whether two elements describe one thing, as a `score-instrument` and a `midi-instrument` do. */
function areAspects([again, first]: Repeat): boolean {
  const [a, b] = [holderOf(again), holderOf(first)];
  const nounOf = ({ tag }: Element): string | undefined => wordsOf(tag.localName).at(-1);
  return a.tag !== b.tag && a.parent === b.parent && nounOf(a) === nounOf(b) &&
    a.parent!.children.every(({ attributes }) =>
      attributes.every(({ attribute, text }) =>
        attribute !== again.attribute || text === again.text
      )
    );
}

/** A repeated value is a fault where its name promises that it is unique, or a link needs that. */
export function duplicatesIn(
  scope: Scope,
  all: readonly Scope[],
  targets: ReadonlySet<Element | undefined>,
): Repeat[] {
  if (scope.rank === GIVEN) return scope.repeats;
  const repeats = scope.repeats.filter(([{ text }]) => !isTemplate(trim(text)));
  if (repeats.length === 0 || areByKind(repeats, scope)) return [];
  const isPromised = /^(id|uid|uuid|guid)$/.test(normalized(scope.places[0].tag.localName));
  const isUsed = [...scope.ids.values()].some((id) => targets.has(holderOf(id)));
  return repeats.filter((pair) => {
    const [again, first] = pair.map(holderOf);
    const text = trim(pair[0].text);
    if (pair[0].attribute && areAspects(pair)) return false;
    // A word in a child element may be one part of a key, as a column of a table may.
    const isKey = pair[0].attribute !== undefined || looksGenerated(text) || /^\d+$/.test(text);
    if (scope.rank > 1) return isUsed || isPromised && isKey && !mayRefer(pair, scope, all);
    return targets.has(first) && again.tag === first.tag && areSiblings(pair);
  });
}
