// Finds the element of the source that each entry of the baseline was read from. Objects know
// theirs. For values it is worked out here, only in the parts of a file that a save looks into.

import { alignLists } from "../../identity/align.ts";
import { type Content, LEAF, type Slot } from "../../plan/slot.ts";
import { nameKey, type Recording } from "../record/recording.ts";
import type { SourceElement, SourceFile } from "../../document/source_file.ts";
import {
  isReadAsMissing,
  namesIn,
  recordedExtras,
  recordedKey,
  sourceExtras,
  sourceKey,
} from "../match/item_keys.ts";

export function sourceNameKey({ index }: SourceFile, element: number): string {
  return nameKey({ namespace: index.uri(element), localName: index.name(element).local });
}

/** The field that takes the children of a name. */
export function slotIn(
  content: Content | undefined,
  localName: string,
  namespace: string,
): Slot | undefined {
  return (content?.children.get(localName, namespace) ?? content?.anyNameIn(namespace))?.slot;
}

export function sourceSlot(
  content: Content | undefined,
  { file: { index }, element }: SourceElement,
): Slot | undefined {
  return slotIn(content, index.name(element).local, index.uri(element));
}

/** Whether nothing shows that the items were put in another order after they were read. */
function isInOrder(sourceKeys: string[], keys: string[], slot: Slot | undefined): boolean {
  if (keys.length !== sourceKeys.length) return false;
  // A hook's value, or a link such as a path, may be spelled in ways that no key foresees.
  const isExact = slot && (slot.isKeyed || slot.kind === LEAF && !slot.isLinked);
  const known = isExact ? undefined : new Set(keys);
  return sourceKeys.every((key, i) => key === keys[i] || known?.has(key) === false);
}

/** For each entry, its element among `elements`, or -1. All have one name. */
function anchorNamesakes(
  recording: Recording,
  entries: number[],
  file: SourceFile,
  elements: number[],
  slot: Slot | undefined,
  onGuess: (() => void) | undefined,
): number[] {
  const { markers } = recording;
  if (slot !== undefined && (slot.fallback || elements.length > entries.length)) {
    elements = elements.filter((element) => !isReadAsMissing({ file, element }, slot, markers));
  }
  const readable = elements.filter((element) => !file.unread.has(element));
  if (readable.length >= entries.length) elements = readable;
  else if (slot?.kind === LEAF && !slot.isList && entries.length === 1) {
    // A field that holds one value has read the first, with a broken link in it.
    elements = elements.slice(0, 1);
  }
  if (elements.length === 1 && entries.length === 1) return elements;
  // Where a hook has skipped some elements, what it does not write may be the reason.
  const isEachRead = elements.length === entries.length && slot?.kind !== LEAF;
  const names = isEachRead ? namesIn(recording, entries) : undefined;
  const sourceKeys = elements.map((element) => sourceKey({ file, element }, slot, names, markers));
  const keys = entries.map((entry) => recordedKey(recording, entry, slot));
  const isPlain = isInOrder(sourceKeys, keys, slot);
  const sources = isPlain ? keys.map((_, i) => i) : alignLists(sourceKeys, keys);
  if (sources.some((source, i) => sourceKeys[source] !== keys[i])) onGuess?.();
  if (isPlain) return elements;
  const taken = new Set(sources);
  const left = elements.filter((element, i) => !taken.has(i) && !file.unread.has(element))
    .reverse();
  const anchors = sources.map((source) => source >= 0 ? elements[source] : left.pop() ?? -1);
  if (slot?.kind === LEAF || slot?.isNullable) {
    const byKept = inOrderOfEquals(
      anchors,
      (i) => `${keys[i]}\0${recordedExtras(recording, entries[i], slot)}`,
      (i) => `${keys[i]}\0${sourceExtras({ file, element: anchors[i] }, slot)}`,
    );
    if (byKept !== undefined) return byKept;
  }
  return inOrderOfEquals(anchors, (i) => keys[i])!;
}

/**
 * Nothing tells entries with one key apart, so they were read from their elements in order. Gives
 * nothing if the elements, by their own keys, are not those that the entries need.
 */
function inOrderOfEquals(
  anchors: number[],
  entryKey: (index: number) => string,
  anchorKey = entryKey,
): number[] | undefined {
  const groups = new Map<string, number[]>();
  anchors.forEach((anchor, i) => {
    if (anchor < 0) return;
    const key = anchorKey(i);
    if (!groups.get(key)?.push(anchor)) groups.set(key, [anchor]);
  });
  for (const group of groups.values()) group.sort((a, b) => b - a);
  const ordered = anchors.map((anchor, i) => anchor < 0 ? anchor : groups.get(entryKey(i))?.pop());
  return ordered.every((anchor) => anchor !== undefined) ? ordered : undefined;
}

/**
 * The source of each of an element's `children` in the baseline, or -1 for one that has none, such
 * as a default, or that is no element. `onGuess` is called if one may have been given another's.
 */
export function anchorChildren(
  recording: Recording,
  children: readonly number[],
  { file, element }: SourceElement,
  content: Content | undefined,
  onGuess?: () => void,
): number[] {
  const { index } = file;
  const elements = index.children(element);
  const anchors = children.map((child, i) => {
    const object = recording.object(child);
    const isInPlace = object !== undefined && i < elements.length &&
      index.object(elements[i]) === object;
    return isInPlace ? elements[i] : -1;
  });
  const open = children.flatMap((child, i) =>
    anchors[i] < 0 && recording.isElement(child) ? i : []
  );
  if (open.length === 0) return anchors;

  const free = elements.filter((inner, i) => anchors[i] !== inner);
  const byObject = new Map<object | undefined, number>();
  for (const inner of free.toReversed()) byObject.set(index.object(inner), inner);
  byObject.delete(undefined);
  const taken = new Set<number>();
  const byName = new Map<string, { places: number[]; elements: number[] }>();
  for (const i of open) {
    const object = recording.object(children[i]);
    const key = nameKey(recording.tag(children[i]));
    const found = byObject.get(object);
    if (found !== undefined && !taken.has(found)) taken.add(anchors[i] = found);
    else if (!byName.get(key)?.places.push(i)) byName.set(key, { places: [i], elements: [] });
  }
  for (const inner of free) {
    if (!taken.has(inner)) byName.get(sourceNameKey(file, inner))?.elements.push(inner);
  }
  for (const { places, elements } of byName.values()) {
    if (elements.length === 0) continue;
    const entries = places.map((i) => children[i]);
    const { localName, namespace } = recording.tag(entries[0]);
    const slot = slotIn(content, localName, namespace);
    anchorNamesakes(recording, entries, file, elements, slot, onGuess)
      .forEach((anchor, n) => anchors[places[n]] = anchor);
  }
  return anchors;
}
