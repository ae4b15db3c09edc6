// Changes a value, and keeps as much as it can of how the file spelled it.

import { alignLists } from "../../document/align.ts";
import type { Declarations } from "../../document/splice/declarations.ts";
import { splitSpaces } from "../../model/codec.ts";
import type { Slot } from "../../plan/slot.ts";
import { trim } from "../../syntax/characters.ts";
import type { QName } from "../../syntax/namespace.ts";
import { notesIn } from "../record/markers.ts";
import type { ElementMerge } from "./element_merge.ts";

/** The three versions of a value. Those of the recordings are as they are to be printed. */
export interface ValueVersions {
  readonly source: string;
  readonly then: string;
  readonly now: string;
  /** Whether its targets have moved, so that the source's spelling of a link may be out of date. */
  readonly isStale: boolean;
  readonly hasBrokenLinks: boolean;
}

export function versionsOf(
  element: ElementMerge,
  declarations: Declarations,
  slot: Slot | undefined,
  source: string,
  then: string | undefined,
  now: string,
): ValueVersions {
  const { markers } = element.merge;
  // A name that is gone needs no declaration.
  const names = new Set(markers.namesIn(now));
  const spell = (name: QName) =>
    names.has(name) ? declarations.name(name, false) : `?:${name.localName}`;
  return {
    source,
    then: markers.resolve(then ?? "", spell),
    now: element.resolve(now, declarations),
    isStale: declarations.hasRebound || then !== undefined && notesIn(then) !== notesIn(now),
    hasBrokenLinks: !!element.source && element.notes.unread.has(element.source.element) &&
      mayHoldLinks(slot, source),
  };
}

/** Whether the text was read as links. If not, a fault in it is a bad value, which an edit replaces. */
function mayHoldLinks(slot: Slot | undefined, text: string): boolean {
  if (slot === undefined) return true;
  try {
    if (slot.isLinked) slot.codec!.read(text, { reference: () => ({}) } as never);
    return slot.isLinked;
  } catch {
    return false;
  }
}

/** Whether a value is a list, whose items are merged one by one. */
export function isList(
  slot: Slot | undefined,
  { source, then, hasBrokenLinks }: ValueVersions,
): boolean {
  if (slot !== undefined) return slot.codec?.parts.type === "list";
  // A hook does not say, but its broken link shows as a word that it did not write.
  return hasBrokenLinks && splitSpaces(source).length > Math.max(splitSpaces(then).length, 1);
}

/** The new text, with the white space around it that the field has shown that it ignores. */
export function mergeValue({ source, then, now }: ValueVersions): string {
  const core = trim(source);
  if (core === "" || now === "" || then === "" || trim(then) !== then) return now;
  const start = source.indexOf(core);
  return source.slice(0, start) + now + source.slice(start + core.length);
}

/** What the spellings of one link have in common. */
function linkKey(word: string): string {
  return word.replace(/^[^#]*#|^0+(?=\d)/, "").toLowerCase();
}

/** For each item of the baseline's list, its place in the source's, or -1. */
function anchorItems(words: string[], then: string[]): number[] {
  if (words.length === then.length && then.every((word, i) => word === words[i])) {
    return then.map((_, i) => i);
  }
  const keys = words.map(linkKey);
  const anchors = alignLists(keys, then.map(linkKey));
  // Numbers that are spelled otherwise, such as `1.0`, may equal one at another place.
  const isPermuted = anchors.every((anchor, i) => keys[anchor] === linkKey(then[i]));
  return words.length === then.length && !isPermuted ? then.map((_, i) => i) : anchors;
}

/** The new text of a list. Its items keep their spelling and spacing, and broken links stay. */
export function mergeList(
  versions: ValueVersions,
  escape: (word: string) => string = (word) => word,
): string {
  const parts = versions.source.split(/([^ \t\r\n]+)/);
  const words = parts.filter((_, i) => i % 2 === 1);
  const [then, now] = [splitSpaces(versions.then), splitSpaces(versions.now)];
  const anchors = anchorItems(words, then);
  const places = alignLists(then, now).map((source) => ({ source, at: anchors[source] ?? -1 }));
  const isRead = new Set(anchors);
  const unread = versions.hasBrokenLinks
    ? words.flatMap((_, at) => isRead.has(at) ? [] : at).reverse()
    : [];

  const items: { word: string; at: number }[] = [];
  const keepUnread = (before: number): void => {
    while (unread.at(-1)! < before) items.push({ word: words[unread.at(-1)!], at: unread.pop()! });
  };
  const lastKept = places.findLastIndex(({ at }) => at >= 0);
  places.forEach(({ source, at }, i) => {
    keepUnread(i > lastKept ? Infinity : at);
    const isKept = at >= 0 && then[source] === now[i] && !versions.isStale;
    items.push({ word: isKept ? words[at] : escape(now[i]), at });
  });
  keepUnread(Infinity);
  if (items.length === 0) return "";
  if (words.length === 0) return items.map(({ word }) => word).join(" ");
  const usual = words.length > 1 ? parts.at(-3)! : /[\r\n]/.test(parts[0]) ? parts[0] : " ";
  const spaced = items.map(({ word, at }, i) =>
    (i === 0 ? "" : at > 0 ? parts[2 * at] : usual) + word
  );
  return parts[0] + spaced.join("") + parts.at(-1);
}
