// Aligns the children that identity and IDs have left over with those that their parent had.

import { alignLists } from "../../identity/align.ts";
import { hashOf } from "../../identity/id_table.ts";
import type { Plan } from "../../plan/plan.ts";
import type { Content, Slot } from "../../plan/slot.ts";
import { targetsIn } from "../record/markers.ts";
import { kindKey, type Recording } from "../record/recording.ts";
import { slotIn } from "../read/anchors.ts";
import { overlap } from "./fingerprints.ts";
import { isRecordedNil, recordedValue, recordKey } from "./item_keys.ts";
import { earlierLinkText } from "./link_keys.ts";
import type { Matching } from "./matching.ts";

/** Only entries with one name, that both hold objects or both do not, can stand for each other. */
function byKind(recording: Recording, entries: readonly number[]): Map<string, number[]> {
  const kinds = new Map<string, number[]>();
  for (const entry of entries) {
    const key = `${recording.object(entry) === undefined} ${kindKey(recording, entry)}`;
    if (!kinds.get(key)?.push(entry)) kinds.set(key, [entry]);
  }
  return kinds;
}

export function alignSiblings(
  matching: Matching,
  children: number[],
  earlier: number[],
  content: Content | undefined,
): void {
  if (earlier.length === 0 || children.every((child) => matching.partner(child) >= 0)) return;
  const earlierKinds = byKind(matching.then, earlier);
  for (const [kind, entries] of byKind(matching.now, children)) {
    const others = earlierKinds.get(kind);
    if (!others || entries.every((entry) => matching.partner(entry) >= 0)) continue;
    const tag = matching.now.isElement(entries[0]) && matching.now.tag(entries[0]);
    const slot = tag ? slotIn(content, tag.localName, tag.namespace) : undefined;
    if (slot?.keyAttribute) matchByKeys(matching, entries, others, slot);
    else alignKind(matching, entries, others, slot?.isList && slot.isLinked ? slot : undefined);
  }
}

/** An entry of a record is known by its key, or if it has been renamed, by all else. */
function matchByKeys(matching: Matching, entries: number[], others: number[], slot: Slot): void {
  const { now, then, prints } = matching;
  const taken = new Set(entries.map((entry) => matching.partner(entry)));
  const matchBy = (keyOf: (recording: Recording, entry: number) => unknown): void => {
    const free = others.filter((other) => !taken.has(other) && matching.isFree(other));
    const byKey = new Map(free.map((other) => [keyOf(then, other), other]));
    for (const entry of entries) {
      const other = matching.partner(entry) < 0 ? byKey.get(keyOf(now, entry)) : undefined;
      if (other === undefined || taken.has(other) || !mayBeCopy(matching, entry, other)) continue;
      matching.pair(entry, other);
      taken.add(other);
    }
  };
  matchBy((recording, entry) => recordKey(recording, entry, slot));
  // The key is the first attribute.
  matchBy((recording, entry) =>
    `${prints[recording === now ? "now" : "then"].parts(entry).slice(1)}`
  );
}

/** All the values in an element that holds no object, with their notes. */
function valuesIn(recording: Recording, element: number): string {
  if (!recording.markers.hasNotes || recording.object(element)) return "";
  let values = "";
  const end = recording.next(element);
  for (let entry = element + 1; entry < end; entry = recording.next(entry)) {
    const value = recording.value(entry);
    if (typeof value === "string") values += value;
  }
  return values;
}

/**
 * The keys of elements whose links can change their spelling with no edit. One is known by its
 * targets, and by its other words too for as long as it is spelled as it was.
 */
function keysByTargets(
  { now, then }: Matching,
  entries: number[],
  others: number[],
): (recording: Recording, entry: number) => string | undefined {
  const before = new Set(others.map((other) => valuesIn(then, other)));
  const after = new Set(entries.map((entry) => valuesIn(now, entry)));
  return (recording, entry) => {
    const values = valuesIn(recording, entry);
    const targets = targetsIn(values);
    if (targets === "") return undefined;
    return opaque(hashOf(before.has(values) && after.has(values) ? values : targets));
  };
}

/** A value element is known by its text, so that a mended one can be told by its likeness. */
function keyOf(matching: Matching, side: "now" | "then", entry: number, links?: Slot): string {
  const recording = matching[side];
  if (links && !recording.object(entry)) {
    const text = side === "now"
      ? earlierLinkText(matching, entry, links)
      : recordedValue(recording, entry, links);
    // IDs that are spelled alike say nothing of their objects, but lists of them can be alike.
    if (text !== "") return links.codec!.parts.link ? opaque(hashOf(text)) : text;
  }
  const isValue = recording.next(entry) === entry + 2 &&
    typeof recording.value(entry + 1) === "string" && !isRecordedNil(recording, entry);
  if (isValue && recording.text(entry + 1).length < 1000) return recording.text(entry + 1);
  return opaque(matching.prints[side].of(entry));
}

/** A key that begins and ends unlike nearly any other, so that two are not taken to be alike. */
function opaque(hash: number): string {
  return String.fromCharCode(hash & 0xffff, hash >>> 16, 0xffff ^ hash & 0xffff);
}

/** `links` is their field, if that is a list of references. */
function alignKind(matching: Matching, entries: number[], others: number[], links?: Slot): void {
  const { now } = matching;
  const positions = new Map(others.map((other, i) => [other, i]));
  const known = entries.map((entry) => positions.get(matching.partner(entry)) ?? -1);
  const isKnown = new Set(known);
  const byTargets = keysByTargets(matching, entries, others);
  const keyIn = (side: "now" | "then", entry: number): string =>
    byTargets(matching[side], entry) ?? keyOf(matching, side, entry, links);
  // What has gone elsewhere matches nothing here, and what has come from elsewhere is left out.
  const before = others.map((other, i) =>
    isKnown.has(i) ? "" : matching.isFree(other) ? keyIn("then", other) : null
  );
  const local = entries.filter((entry, i) => known[i] >= 0 || matching.partner(entry) < 0);
  const sources = local.map((entry) => positions.get(matching.partner(entry)) ?? -1);
  const after = local.map((entry, i) => sources[i] >= 0 ? "" : keyIn("now", entry));
  const isElement = now.isElement(entries[0]);
  if (isElement && (local.length > 1 || others.length > 1)) {
    matchByParts(matching, local, others, sources, before, after);
  }
  alignLists(before, after, sources).forEach((source, i) => {
    if (source < 0 || matching.partner(local[i]) >= 0) return;
    const isCopy = isElement
      ? mayBeCopy(matching, local[i], others[source])
      : after[i] === before[source];
    if (isCopy) matching.pair(local[i], others[source]);
  });
}

/** Pairs changed elements that alone have some attribute or child in common. */
function matchByParts(
  { prints }: Matching,
  entries: number[],
  others: number[],
  sources: number[],
  before: (string | null)[],
  after: string[],
): void {
  const [oldKeys, newKeys] = [new Set(before), new Set(after)];
  const holders = (list: number[], parts: (entry: number, i: number) => number[]) => {
    const found = new Map<number, number>();
    list.forEach((entry, i) => {
      for (const part of parts(entry, i)) found.set(part, (found.get(part) ?? i) === i ? i : -1);
    });
    return found;
  };
  const isKnown = new Set(sources);
  const old = holders(others, (other, i) => {
    const isChanged = before[i] !== null && !isKnown.has(i) && !newKeys.has(before[i]);
    return isChanged ? prints.then.parts(other) : [];
  });
  const fresh = holders(entries, (entry, i) => {
    return sources[i] < 0 && !oldKeys.has(after[i]) ? prints.now.parts(entry) : [];
  });
  const votes = new Map<number, number>();
  for (const [part, i] of fresh) {
    const source = old.get(part) ?? -1;
    const pair = i * others.length + source;
    if (i >= 0 && source >= 0) votes.set(pair, (votes.get(pair) ?? 0) + 1);
  }
  for (const [pair] of [...votes].sort((a, b) => b[1] - a[1])) {
    const [i, source] = [Math.floor(pair / others.length), pair % others.length];
    if (sources[i] >= 0 || isKnown.has(source)) continue;
    sources[i] = source;
    isKnown.add(source);
  }
}

function topmost(plan: Plan): Plan {
  return plan.base ? topmost(plan.base) : plan;
}

/** A newcomer in the place of a deleted object must not get its ID, nor its unknown content. */
function mayBeCopy(matching: Matching, element: number, earlier: number): boolean {
  const { now, then, prints } = matching;
  if (now.object(element) === undefined) return true;
  if (topmost(now.plan(element)) !== topmost(then.plan(earlier))) return false;
  const [id, earlierId] = [now.id(element), then.id(earlier)];
  if (id !== undefined && (earlierId === undefined || id === earlierId)) return true;
  const parts = prints.now.parts(element);
  const likeness = overlap(parts, prints.then.parts(earlier));
  // One that is unlike the object in its place, and just like another, was moved here.
  if (id === undefined && likeness < 0.5 && parts.length > 1 && hasOneTwin(matching, element)) {
    return false;
  }
  if (earlierId === undefined) return true;
  // A copy has the ID of a property, unless that is all that was changed, but not a remembered one.
  if (then.hasOwnId(earlier)) return now.hasOwnId(element) && parts.length > 0 && likeness === 1;
  return id === undefined && (likeness >= 0.5 || matching.isDeepCopy);
}

/** Whether one earlier object had all of this one's content, which no other has now. */
function hasOneTwin({ prints }: Matching, element: number): boolean {
  const print = prints.now.ofContent(element);
  return prints.now.countObjects(print) === 1 && prints.then.countObjects(print) === 1;
}
