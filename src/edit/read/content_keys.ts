// The binder cannot tell which element gave what a hook read, or what a conversion has made anew.
// Those are known by their content, in the source and in the baseline.

import { attributesOf, isText, nodesOf, ownText } from "../../document/markup.ts";
import type { SourceElement } from "../../document/source_file.ts";
import { decode } from "../../document/spelling.ts";
import type { ReadContext, WriteContext } from "../../model/codec.ts";
import type { Slot } from "../../plan/slot.ts";
import { trim } from "../../syntax/characters.ts";
import { XSI_URI } from "../../syntax/namespace.ts";
import { type Markers, withoutMarkers } from "../record/markers.ts";
import type { Recording } from "../record/recording.ts";

function joinWords(words: string[]): string {
  return words.map((word) => trim(withoutMarkers(word))).filter(Boolean).sort().join(" ");
}

function withChildren(recording: Recording, entry: number): number[] {
  return [entry, ...recording.children(entry).filter((child) => recording.isElement(child))];
}

/** The local names of these entries and their children, and of the attributes of both. */
export function namesIn(recording: Recording, entries: readonly number[]): Set<string> {
  const names = new Set<string>();
  for (const element of entries.flatMap((entry) => withChildren(recording, entry))) {
    const { tag, attributes } = recording.element(element);
    names.add(tag.localName);
    for (const { tag } of attributes) names.add(`@${tag.localName}`);
  }
  return names;
}

/** A value as its field would write it. */
function respelled(text: string, slot: Slot, source: SourceElement, markers: Markers): string {
  const context: Partial<ReadContext & WriteContext> = {
    lookupNamespace: (prefix) => source.file.scopeIn(source.element).get(prefix),
    qualifiedName: (name) => markers.forName(name),
  };
  try {
    return slot.codec!.write(slot.codec!.read(text, context as never), context as never);
  } catch {
    return text;
  }
}

/**
 * The words in an element and its children, leaving out what has none of the `names`. `slot` is its
 * field, if it holds a value.
 */
export function sourceKey(
  { file, element }: SourceElement,
  slot: Slot | undefined,
  names: ReadonlySet<string> | undefined,
  markers: Markers,
): string {
  const counts = (name: string): boolean => names?.has(name) ?? true;
  const spell = (text: string, holdsValue: boolean): string =>
    holdsValue && slot?.codec ? respelled(text, slot, { file, element }, markers) : text;
  const inner = file.index.children(element).filter((at) => counts(file.index.name(at).local));
  return joinWords([element, ...inner].flatMap((element) => [
    spell(ownText({ file, element }), !slot?.carrier),
    ...attributesOf({ file, element })
      .filter(({ namespace, localName }) => namespace !== undefined && counts(`@${localName}`))
      .map(({ raw, localName }) =>
        spell(decode(file, raw, true), localName === slot?.carrier?.localName)
      ),
  ]));
}

/** The same for an entry of a recording. */
export function recordedKey(recording: Recording, entry: number): string {
  return joinWords(
    withChildren(recording, entry).flatMap((element) => [
      recording.valueIn(element),
      ...recording.element(element).attributes.map(({ value }) => value),
    ]),
  );
}

/** What a value's element holds besides that value. */
export function sourceExtras(source: SourceElement, { carrier }: Slot): string {
  const others = attributesOf(source).filter(({ namespace, localName }) =>
    namespace !== undefined && namespace !== XSI_URI && localName !== carrier?.localName
  );
  const words = others.map(({ raw, localName }) => localName + decode(source.file, raw, true));
  return `${nodesOf(source).filter((node) => !isText(node)).length} ${joinWords(words)}`;
}

/** The same for an entry of a recording. */
export function recordedExtras(recording: Recording, entry: number, slot: Slot): string {
  const { attributes, children } = recording.element(entry).kept(recording, slot);
  const words = attributes.filter(({ tag }) => tag.namespace !== XSI_URI)
    .map(({ tag, value }) => tag.localName + value);
  return `${children.filter((child) => !recording.isText(child)).length} ${joinWords(words)}`;
}
