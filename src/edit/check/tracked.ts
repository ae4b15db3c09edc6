// What a save with `track` refuses, because it would put unknown content wrong.

import { refuse } from "../../document/source_file.ts";
import { commentsOf } from "../../document/splice/units.ts";
import { aliasModel, hasAlias, standInFor } from "../../features/shared/aliases.ts";
import { lastingId } from "../../identity/random_ids.ts";
import { splitSpaces } from "../../model/codec.ts";
import { keyOfText } from "../../model/identity.ts";
import type { Plan } from "../../plan/plan.ts";
import type { PlanSet } from "../../plan/plan_set.ts";
import { prepareTarget } from "../../plan/prepare.ts";
import { trim } from "../../syntax/characters.ts";
import { quote } from "../../syntax/display.ts";
import { isSameName, XML_URI } from "../../syntax/namespace.ts";
import { fullFormAt } from "../match/filled_references.ts";
import type { Matching, Successors } from "../match/matching.ts";
import type { Recording } from "../record/recording.ts";
import { errorFor, hostNow, type Unknown, unknownIn, unknownNear } from "./unknown_content.ts";

/** Refuses a choice among elements that differ in their unknown content or their comments. */
export function checkOpenChoices({ openChoices, origins: { baseline } }: Matching): void {
  const extrasOf = (entry: number): string => {
    const source = entry < 0 ? undefined : baseline.sourceOf(entry);
    const parts = source ? unknownIn(baseline, entry) : [];
    return parts.map(({ name, text }) => `${name.localName}=${text}\0`).join("") +
      (source ? commentsOf(source) : "");
  };
  for (const entries of openChoices.filter(({ length }) => length > 1)) {
    const extras = entries.map(extrasOf);
    if (new Set(extras).size < 2) continue;
    const source = baseline.sourceOf(entries[extras.findIndex(Boolean)])!;
    const name = quote(source.file.index.name(source.element).raw);
    const message =
      `Cannot tell which item of its list the element ${name} stands for now, and it ` +
      "has unknown content or a comment; give the items a model, so that each has an origin";
    refuse(source, message);
  }
}

/** Refuses to write a shared object in full over a reference that has unknown content of its own. */
export function checkFilledReferences(matching: Matching, successors: Successors): void {
  const { now, then, origins: { baseline } } = matching;
  for (let entry = 0; entry < then.length; entry++) {
    if (!then.isElement(entry) || then.object(entry)) continue;
    // Where its owner is written twice, the reference may stay in one and be filled in the other.
    const stays = successors.of(entry) >= 0;
    if (stays && !successors.repeated.has(then.parent(entry))) continue;
    const full = fullFormAt(matching, entry);
    if (full === undefined) continue;
    if (stays && now.children(now.parent(full)).some((at) => matching.partner(at) === entry)) {
      continue;
    }
    const own = unknownIn(baseline, entry);
    const kept = own.length > 0 ? unknownIn(baseline, matching.partner(full)) : [];
    const lost = own.find((part) =>
      !kept.some(({ name, text }) => isSameName(name, part.name) && text === part.text)
    );
    if (lost === undefined) continue;
    const message = `Cannot write the shared ${now.plan(full).name} in full in place of this ` +
      "reference, whose unknown content would be lost; remove that from the file, or keep the " +
      "object's first place";
    throw errorFor([[lost, message]], "not-editable");
  }
}

function isId({ contained }: PlanSet, { attribute, name }: Unknown): boolean {
  return attribute !== undefined && (name.namespace === XML_URI && name.localName === "id" ||
    contained.some(({ id, shared, sharing }) =>
      [id?.carrier ?? id?.tag, sharing?.byPath ? undefined : shared?.id].some((tag) =>
        tag?.isAttribute && tag.localName === name.localName && tag.namespace === name.namespace
      )
    ));
}

/** Refuses to write an element twice if its unknown content has an ID. */
export function checkRepeatedIds({ now, origins }: Matching, successors: Successors): void {
  const { baseline } = origins;
  const parts = [...successors.repeated].flatMap((entry) => unknownIn(baseline, entry));
  const id = parts.find((part) =>
    successors.repeated.has(part.host) && isId(baseline.root, part) &&
    (!part.isKept || now.count(part.text) > baseline.recording.count(part.text))
  );
  if (id === undefined) return;
  const message =
    `Cannot write the ID ${quote(id.text)} again: it is in the unknown content of an ` +
    "element that two objects stand for; make one of them a copy without $origin";
  throw errorFor([[id, message]], "duplicate-id");
}

/** An ID that is no longer where it was. */
interface LostId {
  /** Its element in the baseline, or the one whose unknown content had it. */
  readonly entry: number;
  readonly plan: Plan | undefined;
  /** As the baseline spells it. */
  readonly id: string;
}

/** By their keys. */
function lostIds(matching: Matching, successors: Successors): Map<string, LostId[]> {
  const { now, then, origins } = matching;
  const lost = new Map<string, LostId[]>();
  const add = (id: string, entry: number, plan?: Plan): void => {
    const key = keyOfText(plan?.id?.codec, id) ?? id;
    if (!lost.get(key)?.push({ entry, plan, id })) lost.set(key, [{ entry, plan, id }]);
  };
  for (let entry = 0; entry < then.length; entry++) {
    if (then.object(entry) === undefined) continue;
    const [id, next] = [then.anyId(entry), successors.of(entry)];
    const isKept = next >= 0 && now.anyId(next) === id && now.fileOf(next) === then.fileOf(entry);
    if (isKept && matching.isUnchanged(next)) {
      entry = then.next(entry) - 1;
      continue;
    }
    if (id !== undefined && !isKept) add(id, entry, then.plan(entry));
    const alias = next < 0 && hasAlias(then.plan(entry)) &&
      lastingId(standInFor(then.object(entry)!));
    if (alias) add(alias, entry, aliasModel().only);
    for (const part of next < 0 ? unknownIn(origins.baseline, entry) : []) {
      const isLost = isId(origins.baseline.root, part) && successors.of(part.host) < 0;
      if (isLost && now.withId(part.text).length === 0) add(part.text, entry);
    }
  }
  return lost;
}

/** Whether an element lies in the one within which another's ID holds. */
function isInScope(
  then: Recording,
  element: number,
  other: number,
  plan: Plan | undefined,
): boolean {
  const scope = plan?.idScope && prepareTarget(plan.idScope);
  if (scope === undefined) return true;
  do other = then.owner(other); while (other >= 0 && !scope.includes(then.plan(other)));
  return other < 0 || other <= element && element < then.next(other);
}

/** The IDs that a text may mention, each with the name of a file if one stands before its `#`. */
function mentionsIn(text: string, takesNumbers: boolean): [id: string, file: string][] {
  const bare = [trim(text), ...splitSpaces(text)]
    .filter((word) => takesNumbers || !/^[+-]?\d+(\.\d+)?$/.test(word));
  const marked = text.matchAll(/([^\s#("']*)#([^\s#)"']+)/g);
  return [
    ...bare.map((id): [string, string] => [id, ""]),
    ...Array.from(marked, ([, file, id]): [string, string] => [id, file]),
  ];
}

/** Finds at least the places in a file's text that may mention one of these IDs. */
function patternFor(ids: string[]): RegExp {
  // With many, a search for each would take too long.
  if (ids.length > 100 || ids.some((id) => /[&<>"'\s]/.test(id))) return /</g;
  const words = ids.map((id) => id.replace(/\W/g, "\\$&")).join("|");
  // A number may have zeros before it, and a reference may spell any character.
  return new RegExp(`(?<![a-z1-9_])(?:${words})(?![\\w-])|&(?!amp;|lt;|gt;|quot;|apos;)`, "gi");
}

/** Refuses to take away or change an ID that unknown content still mentions. */
export function checkMentions(matching: Matching, successors: Successors): void {
  const { now, then, origins } = matching;
  const { root, sources } = origins.baseline;
  const lost = lostIds(matching, successors);
  if (lost.size === 0) return;
  const codecs = new Set([...lost.values()].flat().map(({ plan }) => plan?.id?.codec));
  const linkNames = new Set(root.contained.flatMap(({ slots, shared }) => [
    shared?.ref.localName,
    ...slots.flatMap((slot) => slot.isLinked ? (slot.carrier ?? slot.tag)?.localName : []),
  ]));
  const dangling = unknownNear(origins.baseline, patternFor([...lost.keys()])).flatMap(
    (part): [Unknown, string][] => {
      const isDangling = ([word, name]: [string, string]): boolean => {
        const meant = [...codecs].flatMap((codec) => lost.get(keyOfText(codec, word)!) ?? []);
        const host = meant.length > 0 ? hostNow(part, now, successors) : -1;
        if (host < 0) return false;
        const [before, after] = [then.fileOf(part.host), now.fileOf(host)]
          .map((from) => sources.links.find(from, name));
        return meant.some(({ entry, plan, id }) =>
          then.fileOf(entry) === before && (plan !== undefined || !isId(root, part)) &&
          // In another scope that has the ID too, it means the object there.
          (isInScope(then, part.host, entry, plan) ||
            !then.withId(id).some((other) => isInScope(then, part.host, other, plan))) &&
          !now.withId(id).some((at) => now.fileOf(at) === after && matching.isSameObject(at, entry))
        );
      };
      const [id] = mentionsIn(part.text, linkNames.has(part.name.localName)).find(isDangling) ?? [];
      if (id === undefined) return [];
      const message =
        `Cannot remove or change the ID ${quote(id)}: this content, which the model does ` +
        'not name, still mentions it; model it as a reference, or give outside: "keep"';
      return [[part, message]];
    },
  );
  if (dangling.length > 0) throw errorFor(dangling, "dangling-reference");
}
