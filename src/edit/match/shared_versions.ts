// An immutable update copies a shared object at one of its places, and leaves the original at the
// others, or makes an equal copy at each. Those versions of one origin are still one object.

import { splitSpaces } from "../../model/codec.ts";
import { nameKey, XSI_URI } from "../../syntax/namespace.ts";
import type { Tag } from "../../syntax/print/tag.ts";
import { newNumbering, type Numbering } from "../numbering.ts";
import type { Identity } from "../read/sources.ts";
import { isContent, LINK, SHARED } from "../record/entries.ts";
import type { Recording } from "../record/recording.ts";
import type { Origins } from "./origins.ts";

/** An object's content, with links and the shared objects in it by their identities. */
function contentOf(
  recording: Recording,
  element: number,
  origins: Origins,
  numberOf: Numbering,
  isInner = false,
): string {
  const parts: unknown[] = [];
  const { shared, hasIdAsShared } = recording.plan(element);
  // Its ID, its key in a record and its `xsi:type` may differ from one place to another.
  const isOfPlace = (tag: Tag): boolean =>
    tag === shared?.id && !hasIdAsShared || tag.namespace === XSI_URI && tag.localName === "type" ||
    origins.baseline.root.contained.some(({ slots }) =>
      slots.some((slot) => slot.keyAttribute === tag)
    );
  const add = (object: unknown): void => {
    // A new object has no origin that its proxy would share, so only its content can tell.
    const isNew = origins.entryOf(object as object) === undefined;
    const full = isNew ? recording.elementOf(object as object) : undefined;
    if (full === undefined) parts.push(numberOf(origins.identityOf(object as object)));
    else parts.push(isInner || contentOf(recording, full, origins, numberOf, true));
  };
  const ends: number[] = [];
  for (let entry = element + 1, end = recording.next(element); entry < end; entry++) {
    while (ends.at(-1) === entry) parts.push(ends.pop() && null);
    const [head, value] = [recording.head(entry), recording.value(entry)];
    if (recording.isElement(entry)) {
      parts.push(nameKey(recording.tag(entry)));
      const object = recording.object(entry);
      const inner = object && recording.plan(entry).shared ? object : recording.part(entry, SHARED);
      if (inner || object && recording.origin(entry)) add(inner ?? object);
      if (inner) entry = recording.next(entry) - 1;
      else ends.push(recording.next(entry));
    } else if (head === LINK) add(value);
    else if (typeof head === "number" ? isContent(head) : ends.length > 0 || !isOfPlace(head)) {
      // How a link is spelled depends on where its target is, and on whether that has an ID yet.
      let links = 0;
      while (entry + links + 1 < end && recording.head(entry + links + 1) === LINK) links++;
      const isLinks = links > 0 && links >= splitSpaces(value as string).length;
      parts.push([typeof head === "number" ? head : nameKey(head), isLinks || value]);
    }
  }
  return JSON.stringify([recording.plan(element).name, parts]);
}

/** For each of these origins, its places, by their owner and name, with the versions there in each version of that owner. */
function placesOf(
  recording: Recording,
  wanted: ReadonlyMap<Identity, unknown>,
  origins: Origins,
  numberOf: Numbering,
): Map<Identity, Map<string, Map<number, object[]>>> {
  const places = new Map(
    [...wanted.keys()].map((one) => [one, new Map<string, Map<number, object[]>>()]),
  );
  for (let entry = 0; entry < recording.length; entry++) {
    if (!recording.isElement(entry)) continue;
    const object = recording.object(entry) ?? recording.part(entry, SHARED) as object | undefined;
    const byPlace = object && places.get(origins.identityOf(object));
    if (!byPlace) continue;
    const owner = recording.owner(entry);
    const place = owner < 0
      ? ""
      : `${numberOf(recording.identity(owner))} ${recording.tag(entry).localName}`;
    const byOwner = byPlace.get(place) ?? byPlace.set(place, new Map()).get(place)!;
    if (!byOwner.get(owner)?.push(object)) byOwner.set(owner, [object]);
  }
  return places;
}

/**
 * The versions that give way, each with the one to write for it. Equal ones become one. An unchanged
 * one yields to a changed one that has taken one of its places. A copy that only adds a place is a
 * second object.
 */
export function supersededShared(now: Recording, origins: Origins): Map<object, object> {
  const then = origins.baseline.recording;
  const versions = new Map<Identity, Map<object, number>>();
  now.forEachObject((object, element) => {
    const origin = now.plan(element).shared && now.origin(element);
    if (origin) versions.set(origin, (versions.get(origin) ?? new Map()).set(object, element));
  });
  for (const [origin, { size }] of versions) {
    if (size < 2 || then.withIdentity(origin) === undefined) versions.delete(origin);
  }
  const superseded = new Map<object, object>();
  if (versions.size === 0) return superseded;

  const numberOf = newNumbering();
  const [before, after] = [then, now].map((one) => placesOf(one, versions, origins, numberOf));
  for (const [origin, elements] of versions) {
    const entry = then.withIdentity(origin)!;
    const original = contentOf(then, entry, origins, numberOf);
    const contents = new Map(
      [...elements].map(([one, at]) => [one, contentOf(now, at, origins, numberOf)]),
    );
    const had = before.get(origin)!;
    const isUnchanged = (object: object): boolean => contents.get(object) === original;
    const heir = [...after.get(origin)!].flatMap(([place, byOwner]) => {
      const [earlier = []] = had.get(place)?.values() ?? [];
      return [...byOwner.values()].filter((all) => all.filter(isUnchanged).length < earlier.length)
        .flat();
    }).find((object) => !isUnchanged(object) && object !== then.object(entry));
    const kept = new Map<string, object>(heir && [[original, heir], [contents.get(heir)!, heir]]);
    for (const [object, content] of contents) {
      if (!kept.has(content)) kept.set(content, object);
      if (kept.get(content) !== object) superseded.set(object, kept.get(content)!);
    }
  }
  return superseded;
}
