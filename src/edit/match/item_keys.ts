// What an item is known by, in the source and in a recording, so that the two can be compared.

import { isTrue } from "../../features/nil/nil.ts";
import type { ReadContext, WriteContext } from "../../model/codec.ts";
import { LEAF, type Slot, WRAPPER } from "../../plan/slot.ts";
import { needsText } from "../../session/value_reader.ts";
import { trim } from "../../syntax/characters.ts";
import { type QName, XSI_URI } from "../../syntax/namespace.ts";
import { type Markers, withoutMarkers } from "../record/markers.ts";
import { isSameName, type Recording } from "../record/recording.ts";
import { attributesOf, findAttribute, isText, nodesOf } from "../../document/markup.ts";
import type { SourceElement } from "../../document/source_file.ts";
import { decode, textOf } from "../../document/spelling.ts";

const NIL = { namespace: XSI_URI, localName: "nil" };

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

/** No text of a document holds U+0000. */
const NIL_KEY = "\0";

export function saysNil(source: SourceElement): boolean {
  const nil = findAttribute(source, NIL);
  return nil !== undefined && isTrue(decode(source.file, nil.raw, true));
}

export function isRecordedNil(recording: Recording, entry: number): boolean {
  return recording.isElement(entry) &&
    recording.element(entry).attributes.some(({ tag, value }) =>
      isSameName(tag, NIL) && isTrue(value)
    );
}

function ownText(source: SourceElement): string {
  return nodesOf(source).filter(isText).map((node) => textOf(source.file, node)).join("");
}

/** The text of an element that holds one value, in an attribute or as its content. */
function sourceValue(source: SourceElement, { carrier }: Slot): string {
  return carrier ? attributeIn(source, carrier) ?? "" : ownText(source);
}

/** A value that is no link, as its field would be recorded; `undefined` if it cannot be read. */
function canonical(source: SourceElement, slot: Slot, markers: Markers): string | undefined {
  const [codec, text] = [slot.codec!, sourceValue(source, slot)];
  if (codec.isText) return text;
  const context: Partial<ReadContext & WriteContext> = {
    lookupNamespace: (prefix) => source.file.scopeIn(source.element).get(prefix),
    qualifiedName: (name) => markers.forName(name),
  };
  let value: unknown;
  try {
    value = codec.read(text, context as ReadContext);
    return codec.write(value, context as WriteContext);
  } catch {
    return value === undefined ? undefined : text;
  }
}

/** Whether an element is nil or empty and so gave no value, which `empty: "missing"` allows. */
export function isReadAsMissing(source: SourceElement, slot: Slot, markers: Markers): boolean {
  if (slot.kind === WRAPPER || source.file.index.object(source.element)) return false;
  if (saysNil(source)) return !slot.isNullable;
  const hasChild = !slot.carrier && source.file.index.children(source.element).length > 0;
  return slot.kind === LEAF && !hasChild && trim(sourceValue(source, slot)) === "" &&
    (needsText(slot) || !slot.isLinked && canonical(source, slot, markers) === undefined);
}

/** The attributes by which an element of this field may only refer to a shared object. */
function referenceAttributes(slot: Slot | undefined): QName[] {
  return slot?.planSet?.family.flatMap(({ shared }) => shared?.ref ?? []) ?? [];
}

/** The local names of the attributes and children that some of these entries have, or their children. */
export function namesIn(recording: Recording, entries: readonly number[]): Set<string> {
  const names = new Set<string>();
  for (const element of entries.flatMap((entry) => withChildren(recording, entry))) {
    const { tag, attributes } = recording.element(element);
    names.add(tag.localName);
    for (const { tag } of attributes) names.add(`@${tag.localName}`);
  }
  return names;
}

/**
 * What tells an element from its siblings: its value, or else the words in it and its children.
 * With `names`, what has none of them does not count.
 */
export function sourceKey(
  source: SourceElement,
  slot: Slot | undefined,
  names: ReadonlySet<string> | undefined,
  markers: Markers,
): string {
  const { file, element } = source;
  if (slot?.isKeyed) return sourceRecordKey(source, slot) ?? "";
  if (slot?.isNullable && saysNil(source)) return NIL_KEY;
  if (slot?.kind === LEAF) {
    const text = sourceValue(source, slot);
    return slot.isLinked ? linkKey(text) : canonical(source, slot, markers) ?? text;
  }
  for (const ref of referenceAttributes(slot)) {
    const text = attributeIn(source, ref);
    if (text !== undefined) return linkKey(text);
  }
  const counts = (name: string): boolean => names?.has(name) ?? true;
  const inner = file.index.children(element).filter((at) => counts(file.index.name(at).local));
  return joinWords([element, ...inner].flatMap((element) => [
    ownText({ file, element }),
    ...attributesOf({ file, element })
      .filter(({ namespace, localName }) => namespace !== undefined && counts(`@${localName}`))
      .map(({ raw }) => decode(file, raw, true)),
  ]));
}

function withChildren(recording: Recording, entry: number): number[] {
  return [entry, ...recording.children(entry).filter((child) => recording.isElement(child))];
}

function recordedText(recording: Recording, element: number): string {
  return recording.children(element).filter((child) => recording.isText(child))
    .map((child) => recording.text(child)).join("");
}

/** What `sourceValue` is for the source. */
export function recordedValue(recording: Recording, element: number, { carrier }: Slot): string {
  const held = carrier && recording.element(element).attributes.find(({ tag }) => tag === carrier);
  return held?.value ?? recordedText(recording, element);
}

/** The same for an entry of a recording. */
export function recordedKey(recording: Recording, entry: number, slot: Slot | undefined): string {
  if (slot?.isKeyed) return recordKey(recording, entry, slot)!;
  if (slot?.isNullable && isRecordedNil(recording, entry)) return NIL_KEY;
  if (slot?.kind === LEAF) {
    const text = recordedValue(recording, entry, slot);
    return slot.isLinked ? linkKey(text) : text;
  }
  const refs = referenceAttributes(slot);
  const reference = refs.length > 0 &&
    recording.element(entry).attributes.find(({ tag }) => refs.some((ref) => isSameName(ref, tag)));
  if (reference) return linkKey(reference.value);
  return joinWords(
    withChildren(recording, entry).flatMap((element) => [
      recordedText(recording, element),
      ...recording.element(element).attributes.map(({ value }) => value),
    ]),
  );
}

/** Whether an attribute of a value's element is part of that value. */
function isOfValue(name: QName, { carrier }: Slot): boolean {
  return isSameName(name, NIL) || carrier !== undefined && isSameName(name, carrier);
}

/** What else a value's element holds. Where `rest()` has kept that, it tells equal values apart. */
export function sourceExtras(source: SourceElement, slot: Slot): string {
  const attributes = attributesOf(source).flatMap(({ namespace, localName, raw }) =>
    namespace === undefined || isOfValue({ namespace, localName }, slot)
      ? []
      : `${localName}=${decode(source.file, raw, true)}`
  );
  return `${nodesOf(source).filter((node) => !isText(node)).length} ${joinWords(attributes)}`;
}

/** The same for an entry of a recording. */
export function recordedExtras(recording: Recording, entry: number, slot: Slot): string {
  const { attributes, children } = recording.element(entry);
  const kept = attributes.filter(({ tag }) => !isOfValue(tag, slot))
    .map(({ tag, value }) => `${tag.localName}=${value}`);
  return `${children.filter((child) => !recording.isText(child)).length} ${joinWords(kept)}`;
}

function joinWords(words: string[]): string {
  return words.map((word) => trim(withoutMarkers(word))).filter(Boolean).sort().join(" ");
}
