// Matches the elements that hold no object with an origin: values, links, wrappers and comments.

import { alignLists } from "../../document/align.ts";
import { originOf } from "../../model/origin.ts";
import { LEAF, type Slot } from "../../plan/slot.ts";
import { newNumbering } from "../numbering.ts";
import { ITEM, LINK, OBJECT, SHARED } from "../record/entries.ts";
import { kindKey, type Recording } from "../record/recording.ts";
import { fullFormAt } from "./filled_references.ts";
import { type Matching, type Namesakes, Successors } from "./matching.ts";

/** Namesakes, with what each is known by, and the earlier place of each entry so far, or -1. */
export interface ValueList extends Namesakes {
  readonly before: string[];
  readonly after: string[];
  readonly sources: number[];
}

/** What the key of an item begins with that can never become another by an edit. No text does. */
const FIXED = "\0";

export function isFixed(key: string): boolean {
  return key[0] === FIXED;
}

/** A key that begins and ends unlike nearly any other, so that two are not taken to be alike. */
export function opaque(hash: number): string {
  return String.fromCharCode(
    0xffff ^ hash & 0x7fff,
    hash >>> 15 & 0xffff,
    hash >>> 31,
    hash & 0x7fff,
  );
}

/** The entries of the links in an element's own attributes and text. */
function linksIn(recording: Recording, element: number): number[] {
  const links: number[] = [];
  for (let at = element + 1, end = recording.next(element); at < end; at = recording.next(at)) {
    if (recording.head(at) === LINK || recording.head(at) === SHARED) links.push(at);
  }
  return links;
}

/** What an item that is a `list()` holds beside its links. */
function wordsIn(recording: Recording, element: number): string {
  const item = recording.part(element, ITEM);
  return Array.isArray(item) ? `${item.map((word) => typeof word === "string" ? word : "")}` : "";
}

function keyMaker(matching: Matching, slot: Slot | undefined, takesObjects: boolean) {
  const numberOf = newNumbering();
  return (side: "now" | "then") => (entry: number): string => {
    const recording = matching[side];
    if (!recording.isElement(entry)) return FIXED + recording.text(entry);
    if (!takesObjects && recording.object(entry)) {
      return `${FIXED}object ${side === "now" ? matching.partner(entry) : entry}`;
    }
    if (slot?.keyAttribute) return FIXED + recording.valueIn(entry, slot.keyAttribute);
    if (recording.object(entry)) {
      const id = recording.id(entry);
      return id === undefined ? opaque(matching.prints[side].of(entry)) : FIXED + id;
    }
    const text = recording.valueIn(entry, slot?.carrier);
    const replacements = side === "then" ? matching.origins.replacements : undefined;
    const targets = linksIn(recording, entry).map((link) => {
      const target = matching.comparer.targetAt(recording, link) ?? matching.prints[side].of(entry);
      return numberOf(replacements?.targetIn(entry, slot?.key, target) ?? target);
    });
    if (slot?.codec?.parts.inner && targets.length > 0) {
      return `${targets.join(" ")} ${wordsIn(recording, entry)}`;
    }
    if (targets.length > 0) return FIXED + targets;
    if (slot?.kind === LEAF) return recording.isNil(entry) ? opaque(0) : text;
    // An element of a hook's that encloses an object is known by that.
    for (let at = entry; at < recording.next(entry); at++) {
      if (recording.head(at) !== OBJECT || recording.origin(at - 1) === undefined) continue;
      return FIXED + recording.origin(at - 1);
    }
    const isText = text !== "" && recording.next(entry) === entry + 2;
    return isText ? text : opaque(matching.prints[side].of(entry));
  };
}

/** The places in `list` of the `keys`, in order and as early as can be; or nothing if they lack that. */
function embedding(keys: readonly string[], list: readonly string[]): number[] | undefined {
  let at = 0;
  const places = keys.map((key) => {
    while (at < list.length && list[at] !== key) at++;
    return at++;
  });
  return at <= list.length ? places : undefined;
}

/** Pairs equal items. Gives the keys of which one has gone, and nothing shows which. */
function pairEquals({ before, after, sources }: ValueList): Set<string> {
  const had = new Set(before);
  const kept = after.flatMap((key, i) => had.has(key) ? i : []);
  const keys = kept.map((i) => after[i]);
  const first = embedding(keys, before);
  if (first !== undefined) {
    const last = embedding(keys.toReversed(), before.toReversed())!.reverse();
    kept.forEach((i, n) => sources[i] = first[n]);
    return new Set(keys.filter((_, n) => first[n] !== before.length - 1 - last[n]));
  }
  const has = new Set(after);
  const left = before.flatMap((key, i) => has.has(key) ? i : []);
  const places = embedding(left.map((i) => before[i]), after);
  places?.forEach((place, n) => sources[place] = left[n]);
  if (places !== undefined) return new Set();
  const counts = new Map<string, number>();
  for (const key of before) counts.set(key, (counts.get(key) ?? 0) + 1);
  for (const key of keys) counts.set(key, counts.get(key)! - 1);
  alignLists(before, after).forEach((source, i) =>
    before[source] === after[i] && (sources[i] = source)
  );
  return new Set(keys.filter((key) => counts.get(key)! > 0));
}

/** Whether the list has its length, and no item has moved. */
function isInPlace({ before, after }: ValueList): boolean {
  const replaced = new Set(before.filter((key, i) => key !== after[i]));
  return before.length === after.length &&
    after.every((key, i) => key === before[i] || !replaced.has(key));
}

/**
 * Equal items keep their elements. In a list of unchanged length and order, any other is an edit of
 * the element in its place, unless it is a link. All else is left open. Unless it `takesObjects`, those
 * among the items only keep their places.
 */
export function matchValues(matching: Matching, namesakes: Namesakes, takesObjects: boolean): void {
  const { now, comparer, openChoices } = matching;
  const { entries, others, slot } = namesakes;
  const isSingle = slot !== undefined && (!slot.isList || slot.isKeyed && !slot.keyAttribute) &&
    isOneValue(matching, namesakes);
  const isAsItWas = entries.length === others.length &&
    (isSingle || entries.every((entry, i) => comparer.isIdentical(entry, others[i])));
  const pair = (entry: number, other: number | undefined): void => {
    if (other !== undefined && (takesObjects || !now.object(entry))) matching.pair(entry, other);
  };
  if (isAsItWas) return entries.forEach((entry, i) => pair(entry, others[i]));

  if (others.length > 0) {
    const keysOf = keyMaker(matching, slot, takesObjects);
    const [before, after] = [others.map(keysOf("then")), entries.map(keysOf("now"))];
    const list = { ...namesakes, before, after, sources: entries.map(() => -1) };
    const { sources } = list;
    if (isInPlace(list)) {
      after.forEach((key, i) => {
        if (key === before[i] || !isFixed(key) && !isFixed(before[i])) sources[i] = i;
      });
    } else {
      const open = new Map([...pairEquals(list)].map((key) => [key, [] as number[]]));
      others.forEach((other, i) => open.get(before[i])?.push(other));
      for (const equals of open.values()) openChoices.push(equals);
    }
    matching.guesser?.values(matching, list);
    sources.forEach((source, i) => pair(entries[i], others[source]));
    noteReplaced(matching, list);
    if (slot) noteHandedOut(matching, list, slot);
  }
  if (slot?.isList === false || slot?.isKeyed) return;
  for (const entry of entries) {
    const isLink = matching.partner(entry) < 0 && now.isElement(entry) && !now.object(entry);
    if (isLink && linksIn(now, entry).length === 1) matching.newLinks.push(entry);
  }
}

/** What a record's entry holds besides its key, which is its first attribute. */
export function entryValue({ prints }: Matching, side: "now" | "then", entry: number): string {
  return `${prints[side].parts(entry).slice(1)}`;
}

/** `rest()` hands what it kept on a list's items out again by an alignment of its own. */
function noteHandedOut(
  matching: Matching,
  { entries, others, before, after }: ValueList,
  slot: Slot,
): void {
  const keptOn = (side: "now" | "then") => (entry: number): string => {
    if (matching[side].object(entry) || matching[side].part(entry, SHARED)) return "";
    const { attributes, children } = matching[side].element(entry).kept(matching[side], slot);
    const nodes = children.map((child) => matching.prints[side].of(child));
    return `${attributes.map(({ tag, value }) => [tag.localName, value])}${nodes}`;
  };
  const had = others.map(keptOn("then"));
  const known = new Set([...had, ""]);
  if (known.size === 1) return;
  const has = entries.map(keptOn("now"));
  // Where the values are as they were, what has not merely changed places was edited.
  const isEdited = `${before}` === `${after}` && `${had.toSorted()}` !== `${has.toSorted()}`;
  entries.forEach((entry, i) => {
    const isValue = !matching.now.object(entry) && !matching.now.part(entry, SHARED);
    // It knows a link by its target's origin, which an object that stands in by its ID lacks.
    const isUnknown = (link: number) =>
      matching.origins.isTracked && !originOf(Object(matching.now.value(link)));
    const isHandedOut = !isEdited || linksIn(matching.now, entry).some(isUnknown);
    if (isValue && known.has(has[i]) && isHandedOut) matching.ignoresKept.add(entry);
  });
}

/** Whether there is one child of this name, then and now, and neither holds an object. */
function isOneValue({ now, then }: Matching, { entries, others }: Namesakes): boolean {
  return entries.length === 1 && others.length === 1 && !now.object(entries[0]) &&
    !then.object(others[0]);
}

/** The same for a child that a hook writes. */
export function isOnlyChild(matching: Matching, namesakes: Namesakes): boolean {
  return !namesakes.slot && isOneValue(matching, namesakes);
}

/** An item that is gone may be one that is new, changed. */
function noteReplaced(matching: Matching, list: ValueList): void {
  const { entries, others, before, after, sources, slot } = list;
  // A hook does not say whether its one link is a field, which may be set, or a list's item.
  const isOnlyLink = isOnlyChild(matching, list) && matching.now.isElement(entries[0]);
  const mayChange = (key: string) => !isFixed(key) || isOnlyLink;
  const taken = new Set(sources);
  const fresh = entries.filter((_, i) =>
    sources[i] < 0 && (slot?.keyAttribute || mayChange(after[i]))
  );
  const values = new Set(slot?.keyAttribute && fresh.map((at) => entryValue(matching, "now", at)));
  const gone = others.filter((other, i) =>
    !taken.has(i) &&
    (slot?.keyAttribute ? values.has(entryValue(matching, "then", other)) : mayChange(before[i]))
  );
  if (fresh.length > 0 && gone.length > 0) matching.openChoices.push([...gone, -1]);
}

/** Gives each new item of a list of references the element of one to its target that has gone. */
export function matchMovedLinks(matching: Matching): void {
  const { now, then, comparer, newLinks } = matching;
  if (newLinks.length === 0) return;
  const moved: number[] = [];
  const keyOf = (recording: Recording, at: number): string =>
    `${wordsIn(recording, at)}\0${kindKey(recording, at)}`;
  const groups = new Map<unknown, Map<string, { entries: number[]; others: number[] }>>();
  for (const entry of newLinks) {
    const target = comparer.targetAt(now, linksIn(now, entry)[0]);
    const byName = groups.get(target) ?? new Map();
    if (target !== undefined) groups.set(target, byName);
    const name = keyOf(now, entry);
    if (!byName.get(name)?.entries.push(entry)) byName.set(name, { entries: [entry], others: [] });
  }
  const successors = new Successors(matching);
  for (let other = 0; other < then.length; other++) {
    if (!then.isElement(other) || then.object(other)) continue;
    // One of two copies of its owner may have lost it.
    const isLost = successors.of(other) < 0 ||
      !successors.repeated.has(other) && successors.repeated.size > 0 &&
        successors.repeated.has(then.owner(other));
    if (!isLost) continue;
    const links = linksIn(then, other);
    if (links.length !== 1 || fullFormAt(matching, other) !== undefined) continue;
    const target = comparer.targetAt(then, links[0]);
    groups.get(matching.origins.replacements?.targetFor(target) ?? target)?.get(keyOf(then, other))
      ?.others.push(other);
  }
  for (const { entries, others: all } of [...groups.values()].flatMap((one) => [...one.values()])) {
    // A link that went with its owner was moved only if no other can have been.
    const left = all.filter((other) => successors.of(then.owner(other)) >= 0);
    const others = left.length > 0 ? left : all;
    if (others.length === 0) continue;
    // Equal links that move together keep their order.
    const isClear = entries.length === others.length &&
      now.parent(entries[0]) === now.parent(entries.at(-1)!) &&
      then.parent(others[0]) === then.parent(others.at(-1)!);
    if (!isClear && left.length === 0) continue;
    if (!isClear) {
      matching.openChoices.push(entries.length > others.length ? [...others, -1] : others);
    }
    entries.slice(0, others.length).forEach((entry, i) => {
      matching.pair(entry, others[i]);
      if (!now.part(entry, SHARED)) matching.ignoresKept.add(entry);
      moved.push(entry);
    });
  }
  matching.descend(moved);
}
