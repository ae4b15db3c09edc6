// Finds the element of the source that each entry of the baseline was read from. Objects know
// theirs. For values it is worked out here, only in the parts of a file that a save looks into.

import { alignLists } from "../../identity/align.ts";
import { type Content, LEAF, type Slot } from "../../plan/slot.ts";
import { trim } from "../../syntax/characters.ts";
import { withoutMarkers } from "../record/markers.ts";
import { nameKey, type Recording } from "../record/recording.ts";
import type { QName } from "../../syntax/namespace.ts";
import { attributesOf, findAttribute, isText, nodesOf } from "../source/markup.ts";
import type { SourceElement, SourceFile } from "../source/source_file.ts";
import { decode, textOf } from "../source/spelling.ts";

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

/** The key of a record's entry in the source. */
export function sourceRecordKey(source: SourceElement, { keyAttribute }: Slot): string | undefined {
  return keyAttribute
    ? attributeIn(source, keyAttribute)
    : source.file.index.name(source.element).local;
}

export function recordKey(
  recording: Recording,
  entry: number,
  { keyAttribute }: Slot,
): string | undefined {
  return keyAttribute
    ? recording.element(entry).attributes.find(({ tag }) => tag === keyAttribute)?.value
    : recording.tag(entry).localName;
}

function attributeIn(source: SourceElement, name: QName): string | undefined {
  const found = findAttribute(source, name);
  return found && decode(source.file, found.raw, true);
}

/** What the spellings of one link have in common. */
export function linkKey(text: string): string {
  return withoutMarkers(text).replace(/^[^#]*#|^0+(?=\d)/, "").trim().toLowerCase();
}

function ownText(source: SourceElement): string {
  return nodesOf(source).filter(isText).map((node) => textOf(source.file, node)).join("");
}

/** A value as its field would write it. */
function canonical({ codec, isLinked }: Slot, text: string): string {
  if (isLinked) return linkKey(text);
  try {
    return codec!.isText ? text : codec!.write(codec!.read(text, undefined!), undefined!);
  } catch {
    return text;
  }
}

/** What tells an element from its siblings: its value, or else the words in it and its children. */
function sourceKey(file: SourceFile, element: number, slot: Slot | undefined): string {
  const source = { file, element };
  if (slot?.isKeyed) return sourceRecordKey(source, slot) ?? "";
  if (slot?.kind === LEAF) {
    return canonical(
      slot,
      slot.carrier ? attributeIn(source, slot.carrier) ?? "" : ownText(source),
    );
  }
  const words = [element, ...file.index.children(element)].flatMap((element) => [
    ownText({ file, element }),
    ...attributesOf({ file, element }).filter(({ namespace }) => namespace !== undefined)
      .map(({ raw }) => decode(file, raw, true)),
  ]);
  return joinWords(words);
}

function recordedText(recording: Recording, element: number): string {
  return recording.children(element).filter((child) => recording.isText(child))
    .map((child) => recording.text(child)).join("");
}

/** The text of an element that holds one value, in an attribute or as its content. */
export function recordedValue(recording: Recording, element: number, { carrier }: Slot): string {
  const held = carrier && recording.element(element).attributes.find(({ tag }) => tag === carrier);
  return held?.value ?? recordedText(recording, element);
}

function recordedKey(recording: Recording, entry: number, slot: Slot | undefined): string {
  if (slot?.isKeyed) return recordKey(recording, entry, slot)!;
  if (slot?.kind === LEAF) {
    const text = recordedValue(recording, entry, slot);
    return slot.isLinked ? linkKey(text) : text;
  }
  const inner = recording.children(entry).filter((child) => recording.isElement(child));
  return joinWords([entry, ...inner].flatMap((element) => [
    recordedText(recording, element),
    ...recording.element(element).attributes.map(({ value }) => value),
  ]));
}

function joinWords(words: string[]): string {
  return words.map((word) => trim(withoutMarkers(word))).filter(Boolean).sort().join(" ");
}

function hasWords(whole: string, part: string): boolean {
  const words = new Set(whole.split(" "));
  return part === "" || part.split(" ").every((word) => words.has(word));
}

/** For each entry, its element among `elements`, or -1. All have one name. */
function anchorNamesakes(
  recording: Recording,
  entries: number[],
  file: SourceFile,
  elements: number[],
  slot: Slot | undefined,
): number[] {
  const readable = elements.filter((element) => !file.unread.has(element));
  if (readable.length >= entries.length) elements = readable;
  if (elements.length === 1 && entries.length === 1) return elements;
  const sourceKeys = elements.map((element) => sourceKey(file, element, slot));
  const keys = entries.map((entry) => recordedKey(recording, entry, slot));
  // What a hook passes over is in the source's key alone, and must not make equal items change places.
  const isInOrder = slot === undefined && keys.length === elements.length &&
    keys.every((key, i) => hasWords(sourceKeys[i], key));
  if (isInOrder) return elements;
  const sources = alignLists(sourceKeys, keys);
  const taken = new Set(sources);
  const left = elements.filter((element, i) => !taken.has(i) && !file.unread.has(element))
    .reverse();
  return sources.map((source) => source >= 0 ? elements[source] : left.pop() ?? -1);
}

/**
 * The source of each of an element's `children` in the baseline, or -1 for one that has none, such
 * as a default, or that is no element.
 */
export function anchorChildren(
  recording: Recording,
  children: readonly number[],
  { file, element }: SourceElement,
  content: Content | undefined,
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
    anchorNamesakes(recording, entries, file, elements, slot)
      .forEach((anchor, n) => anchors[places[n]] = anchor);
  }
  return anchors;
}
