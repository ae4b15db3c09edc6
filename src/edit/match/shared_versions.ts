// An immutable update copies a shared object at one of its places, and leaves the original at the
// others, or makes an equal copy at each. Those versions of one origin are still one object.

import { splitSpaces } from "../../model/codec.ts";
import { nameKey } from "../../syntax/namespace.ts";
import type { Identity } from "../read/sources.ts";
import { isContent, LINK, type Recording, SHARED } from "../record/recording.ts";
import type { Origins } from "./origins.ts";

type Numbering = (identity: Identity) => number;

/** An object's content, with links and the shared objects in it by their identities. */
function contentOf(
  recording: Recording,
  element: number,
  origins: Origins,
  numberOf: Numbering,
): string {
  const parts: unknown[] = [];
  const { shared, hasIdAsShared } = recording.plan(element);
  const add = (object: unknown) => parts.push(numberOf(origins.identityOf(object as object)));
  const ends: number[] = [];
  for (let entry = element + 1, end = recording.next(element); entry < end; entry++) {
    while (ends.at(-1) === entry) parts.push(ends.pop() && null);
    const [head, value] = [recording.head(entry), recording.value(entry)];
    if (recording.isElement(entry)) {
      parts.push(nameKey(recording.tag(entry)));
      const object = recording.object(entry);
      const inner = object && recording.plan(entry).shared ? object : recording.part(entry, SHARED);
      if (inner ?? object) add(inner ?? object);
      if (inner) entry = recording.next(entry) - 1;
      else ends.push(recording.next(entry));
    } else if (head === LINK) add(value);
    else if (typeof head === "number" ? isContent(head) : head !== shared!.id || hasIdAsShared) {
      // How a link is spelled depends on where its target is, and on whether that has an ID yet.
      let links = 0;
      while (entry + links + 1 < end && recording.head(entry + links + 1) === LINK) links++;
      const isLinks = links > 0 && links >= splitSpaces(value as string).length;
      parts.push([typeof head === "number" ? head : nameKey(head), isLinks || value]);
    }
  }
  return JSON.stringify([recording.plan(element).name, parts]);
}

/** For each of these origins, the owner and the name of each of its places. */
function placesOf(
  recording: Recording,
  wanted: ReadonlyMap<Identity, unknown>,
  origins: Origins,
  placeOf: (recording: Recording, element: number) => string,
): Map<Identity, string[]> {
  const places = new Map([...wanted.keys()].map((identity) => [identity, [] as string[]]));
  for (let entry = 0; entry < recording.length; entry++) {
    if (!recording.isElement(entry)) continue;
    const object = recording.object(entry) ?? recording.part(entry, SHARED) as object | undefined;
    if (object) places.get(origins.identityOf(object))?.push(placeOf(recording, entry));
  }
  return places;
}

/**
 * The versions that give way, each with the one to write for it. Equal ones become one. An unchanged
 * one yields to a changed one that has taken one of its places. A copy that adds a place is a second
 * object.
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

  const numbers = new Map<Identity, number>();
  const numberOf: Numbering = (one) => numbers.get(one) ?? numbers.set(one, numbers.size).size - 1;
  const placeOf = (recording: Recording, element: number): string => {
    const owner = recording.owner(element);
    return `${owner < 0 ? "" : numberOf(recording.identity(owner))} ${
      recording.tag(element).localName
    }`;
  };
  const [before, after] = [then, now].map((one) => placesOf(one, versions, origins, placeOf));
  for (const [origin, elements] of versions) {
    const original = contentOf(then, then.withIdentity(origin)!, origins, numberOf);
    const contents = [...elements.values()].map((at) => contentOf(now, at, origins, numberOf));
    const had = new Set(before.get(origin));
    const hasGrown = after.get(origin)!.length > before.get(origin)!.length;
    const heir = hasGrown ? undefined : [...elements]
      .find(([, element], i) => contents[i] !== original && had.has(placeOf(now, element)))?.[0];
    const kept = new Map<string, object>(heir && [[original, heir]]);
    [...elements.keys()].forEach((object, i) => {
      if (kept.has(contents[i])) superseded.set(object, kept.get(contents[i])!);
      else kept.set(contents[i], object);
    });
  }
  return superseded;
}
