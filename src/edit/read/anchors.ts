// Joins the children of an element in the baseline to the elements that they were read from, by the
// binder's notes. It is done only in the parts of a file that a save looks into.

import { alignLists } from "../../document/align.ts";
import { attributeIn } from "../../document/markup.ts";
import type { SourceElement } from "../../document/source_file.ts";
import { type Content, type Slot, WRAPPER } from "../../plan/slot.ts";
import { nameKey, type QName } from "../../syntax/namespace.ts";
import type { Tag } from "../../syntax/print/tag.ts";
import { newNumbering } from "../numbering.ts";
import { ITEM, SHARED } from "../record/entries.ts";
import type { Recording } from "../record/recording.ts";
import { namesIn, recordedExtras, recordedKey, sourceExtras, sourceKey } from "./content_keys.ts";
import type { Sources } from "./sources.ts";

/** The field that takes the children of a name. */
export function slotIn(content: Content | undefined, name: QName): Slot | undefined {
  const { localName, namespace } = name;
  return (content?.children.get(localName, namespace) ?? content?.anyNameIn(namespace))?.slot;
}

export function sourceSlot(
  content: Content | undefined,
  { file, element }: SourceElement,
): Slot | undefined {
  return slotIn(content, file.nameOf(element));
}

/** Whether a field wrote this name, and not a `wildcard()` that has kept a namesake. */
export function isTagOf({ tag: own, planSet }: Slot, tag: Tag): boolean {
  return own === tag || own?.localName === "*" || !!planSet?.members.some((one) => one.tag === tag);
}

/** The children of one name that have no anchor yet, by their places, and their elements. */
interface Namesakes {
  places: number[];
  elements: number[];
}

/**
 * The element of the source for each child of an entry, or -1 for one that has none, such as a
 * default, or that is no element. `onGuess` is called if one may have been given another's.
 */
export function anchorChildren(
  recording: Recording,
  children: readonly number[],
  { file, element }: SourceElement,
  sources: Sources,
  onGuess?: () => void,
): number[] {
  const notes = sources.notesOn(file);
  const elements = file.index.children(element);
  const anchors = children.map((child, i) => {
    const object = recording.object(child);
    return object && i < elements.length && notes.givenBy(elements[i]) === object
      ? elements[i]
      : -1;
  });
  const groups = new Map<string, Namesakes>();
  children.forEach((child, i) => {
    if (anchors[i] >= 0 || !recording.isElement(child)) return;
    const name = nameKey(recording.tag(child));
    if (!groups.get(name)?.places.push(i)) groups.set(name, { places: [i], elements: [] });
  });
  if (groups.size === 0) return anchors;

  /** Pairs those with equal keys in order, and leaves the others in the group. */
  const pairBy = (
    group: Namesakes,
    ofEntry: (entry: number) => unknown,
    ofElement: (element: number) => unknown,
  ): void => {
    const byKey = new Map<unknown, number[]>();
    for (const inner of group.elements.toReversed()) {
      const key = ofElement(inner);
      if (key !== undefined && !byKey.get(key)?.push(inner)) byKey.set(key, [inner]);
    }
    const taken = new Set<number>();
    group.places = group.places.filter((i) => {
      taken.add(anchors[i] = byKey.get(ofEntry(children[i]))?.pop() ?? -1);
      return anchors[i] < 0;
    });
    group.elements = group.elements.filter((inner) => !taken.has(inner));
  };

  // A hook may write an object under another name than it was read with.
  const all = {
    places: [...groups.values()].flatMap(({ places }) => places),
    elements: elements.filter((inner, i) => anchors[i] !== inner && !notes.hasFailed(inner)),
  };
  const readAs = (entry: number): object | undefined =>
    recording.origin(entry) && sources.objectOf(recording.origin(entry)!) ||
    recording.object(entry);
  pairBy(all, readAs, (inner) => notes.objectAt(inner));
  for (const inner of all.elements) groups.get(nameKey(file.nameOf(inner)))?.elements.push(inner);

  for (const group of groups.values()) {
    group.places = group.places.filter((i) => anchors[i] < 0);
    const slot = group.elements.map((inner) => notes.slotAt(inner)).find(Boolean);
    const key = slot?.keyAttribute;
    const isRead = (entry: number): boolean => !!slot && isTagOf(slot, recording.tag(entry));
    if (key !== undefined) {
      const keyOf = (element: number) => attributeIn({ file, element }, key);
      pairBy(group, (entry) => recording.valueIn(entry, key), keyOf);
    } else if (slot !== undefined && (!slot.isList || slot.isKeyed)) {
      pairBy(group, isRead, (inner) => notes.slotAt(inner) && true);
    } else if (slot !== undefined) {
      const itemOf = (entry: number) =>
        slot.codec?.isText && !recording.isNil(entry)
          ? recording.valueIn(entry, slot.carrier)
          : recording.part(entry, SHARED) ?? recording.part(entry, ITEM);
      // Nothing but their order tells equal items apart, unless `rest()` has kept something on them.
      const numberOf = newNumbering();
      const hasRest = recording.plan(recording.owner(children[0])).rest !== undefined;
      if (
        hasRest && group.places.some((i) => recordedExtras(recording, children[i], slot) !== "0 ")
      ) {
        pairBy(
          group,
          (entry) =>
            recording.part(entry, SHARED) ??
              `${numberOf(itemOf(entry))} ${recordedExtras(recording, entry, slot)}`,
          (at) => `${numberOf(notes.valueAt(at))} ${sourceExtras({ file, element: at }, slot)}`,
        );
      }
      pairBy(group, itemOf, (inner) => notes.valueAt(inner));
    }
    if (group.places.length === 0 || group.elements.length === 0) continue;
    const entries = group.places.map((i) => children[i]);
    anchorByContent(recording, entries, { file, element }, group.elements, sources, onGuess)
      .forEach((anchor, n) => anchors[group.places[n]] = anchor);
  }
  return anchors;
}

/** For each entry, its element among `elements`, or -1. All have one name. */
function anchorByContent(
  recording: Recording,
  entries: number[],
  { file }: SourceElement,
  elements: number[],
  sources: Sources,
  onGuess: (() => void) | undefined,
): number[] {
  const notes = sources.notesOn(file);
  const readable = elements.filter((element) => !notes.unread.has(element));
  if (readable.length >= entries.length) elements = readable;
  if (elements.length === 1 && entries.length === 1) return elements;
  // Where a hook has skipped some elements, what it does not write may be the reason.
  const isEachRead = elements.length === entries.length ||
    elements.every((element) => notes.givenBy(element) !== undefined);
  const names = isEachRead ? namesIn(recording, entries) : undefined;
  const written = elements.map((element) =>
    sourceKey({ file, element }, notes.slotAt(element), names, recording.markers)
  );
  const keys = entries.map((entry) => recordedKey(recording, entry));
  // A value may be spelled in ways that no key foresees. Only a key that is elsewhere shows a move.
  const known = new Set(keys);
  const isInOrder = keys.length === written.length &&
    written.every((key, i) => key === keys[i] || !known.has(key));
  const places = isInOrder ? keys.map((_, i) => i) : alignLists(written, keys);
  if (places.some((place, i) => written[place] !== keys[i])) onGuess?.();
  const taken = new Set(places);
  const left = elements.filter((element, i) => !taken.has(i) && !notes.unread.has(element))
    .reverse();
  const anchors = places.map((place) => place >= 0 ? elements[place] : left.pop() ?? -1);
  // Entries with one key were read from their elements in order.
  const equals = new Map<string, number[]>();
  anchors.forEach((at, i) => at < 0 || equals.get(keys[i])?.push(at) || equals.set(keys[i], [at]));
  for (const group of equals.values()) group.sort((a, b) => b - a);
  return anchors.map((anchor, i) => anchor < 0 ? anchor : equals.get(keys[i])!.pop()!);
}

/** Whether a wrapper that is there but empty reads as one that is missing. */
export function mayBeEmpty({ content }: Slot): boolean {
  return content!.steps.every((slot) =>
    slot.kind === WRAPPER || !slot.isList || !slot.isOptional && !slot.fallback
  );
}
