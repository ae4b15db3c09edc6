// Reads and writes the keys of a record's entries.

import type { Plan } from "../../plan/plan.ts";
import type { Slot } from "../../plan/slot.ts";
import { GAP, MISSING, type ReadFrame } from "../../session/read_frame.ts";
import type { ReadSession } from "../../session/read_session.ts";
import type { WriteSession } from "../../session/write_session.ts";
import { isLocalName } from "../../syntax/characters.ts";
import { quote } from "../../syntax/display.ts";
import { siteOf } from "../../syntax/parse/issues.ts";
import type { Tag } from "../../syntax/print/tag.ts";

/** For each list of pairs that is being read, the keys of its first `count` items. */
let seen: WeakMap<object, { keys: Set<string>; count: number }> | undefined;

/** It notes only what has been stored, since a stream may come back to the same start tag. */
function hasKey(pairs: unknown[], key: string): boolean {
  let known = (seen ??= new WeakMap()).get(pairs);
  if (known === undefined) seen.set(pairs, known = { keys: new Set(), count: 0 });
  for (; known.count < pairs.length; known.count++) {
    const pair = pairs[known.count];
    if (pair !== GAP) known.keys.add((pair as [string])[0]);
  }
  return known.keys.has(key);
}

export function readKey(
  { tokens, issues }: ReadSession,
  frame: ReadFrame,
  { keyAttribute: tag, index: slotIndex }: Slot,
): string | undefined {
  const index = tag ? tokens.attributes.find(tag.namespace, tag.localName) : -1;
  if (tag && index < 0) {
    const message = `Cannot find the required attribute ${quote(tag.localName)}`;
    return void issues.add("missing-value", message, siteOf(tokens));
  }
  const key = tag ? tokens.attributes.values[index] : tokens.element.name.local;
  if (key.length > tokens.limits.nameLength) {
    tokens.exceedAt("a key is too long", "nameLength", siteOf(tokens, index).offset);
  }
  const pairs = frame.values[slotIndex];
  if (pairs === MISSING || !hasKey(pairs as unknown[], key)) return key;
  const message = `Cannot read the key ${quote(key)} again: a record holds one value for each`;
  issues.add("repeated-element", message, siteOf(tokens, index));
}

export function beginItem(session: WriteSession, plan: Plan, slot: Slot, key: string): Tag {
  const { emitter } = session;
  if (slot.keyAttribute !== undefined) {
    session.key = [slot.keyAttribute, key];
    return slot.tag!;
  }
  const { namespace, prefix } = slot.tag!;
  const refuse = (reason: string): never =>
    emitter.fail("invalid-name", `Cannot write the key ${quote(key)} of "${slot.key}": ${reason}`);
  if (!isLocalName(key)) refuse("it is no XML name; the options name and key allow any text");
  const taken = (slot.wrapper ?? plan).content!.children.get(key, namespace)?.slot;
  if (taken) refuse(`${taken.key ? `the field "${taken.key}"` : "a wrapper"} would read it`);
  return emitter.tag(namespace, key, prefix, false);
}
