// Unknown content may hold links that the model does not know of. They must not be left dangling.

import { aliasModel, hasAlias, standInFor } from "../../features/shared/aliases.ts";
import type { Removal } from "../../graph/operations/removal.ts";
import { isUntyped } from "../../graph/untyped_ids.ts";
import { lastingId } from "../../identity/random_ids.ts";
import { splitSpaces } from "../../model/codec.ts";
import { keyOfText } from "../../model/identity.ts";
import type { Plan } from "../../plan/plan.ts";
import { prepareTarget } from "../../plan/prepare.ts";
import { trim } from "../../syntax/characters.ts";
import { quote } from "../../syntax/display.ts";
import type { Baseline } from "../baseline.ts";
import type { Matching, Successors } from "../match/matching.ts";
import type { Origins } from "../match/origins.ts";
import { LINK, SHARED } from "../record/entries.ts";
import type { Recording } from "../record/recording.ts";
import { isId } from "./tracked.ts";
import { errorFor, hostNow, type Unknown, unknownIn, unknownNear } from "./unknown_content.ts";

/** An ID that is no longer where it was. */
interface LostId {
  /** Its element in the baseline, or the one whose unknown content had it. */
  readonly entry: number;
  readonly plan: Plan | undefined;
  /** As the baseline spells it. */
  readonly id: string;
}

/** The IDs that go with an element of the baseline. `isLost` tells the unknown ones that do. */
function idsGoneWith(
  baseline: Baseline,
  entry: number,
  isLost: (part: Unknown) => boolean,
): LostId[] {
  const then = baseline.recording;
  const [id, plan] = [then.anyId(entry), then.plan(entry)];
  const alias = hasAlias(plan) && lastingId(standInFor(then.object(entry)!));
  return [
    ...id === undefined ? [] : [{ entry, plan, id }],
    ...alias ? [{ entry, plan: aliasModel().only, id: alias }] : [],
    ...unknownIn(baseline, entry).filter((part) => isId(baseline.root, part) && isLost(part))
      .map(({ text }) => ({ entry, plan: undefined, id: text })),
  ];
}

function lostIds(matching: Matching, successors: Successors): LostId[] {
  const { now, then, origins } = matching;
  const lost: LostId[][] = [];
  const isLost = ({ host, text }: Unknown): boolean =>
    successors.of(host) < 0 && now.withId(text).length === 0;
  for (let entry = 0; entry < then.length; entry++) {
    if (then.object(entry) === undefined) continue;
    const [id, next] = [then.anyId(entry), successors.of(entry)];
    if (next < 0) lost.push(idsGoneWith(origins.baseline, entry, isLost));
    else if (now.anyId(next) !== id || now.fileOf(next) !== then.fileOf(entry)) {
      if (id !== undefined) lost.push([{ entry, plan: then.plan(entry), id }]);
    } else if (matching.isUnchanged(next)) entry = then.next(entry) - 1;
  }
  return lost.flat();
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

/**
 * Refuses the mentions of these IDs. `fileNow` gives the file that still has a part, or -1, and
 * `isStillIn` says whether a file has an ID after all.
 */
function refuseMentions(
  baseline: Baseline,
  ids: readonly LostId[],
  fileNow: (part: Unknown) => number,
  isStillIn: (file: number, lost: LostId) => boolean,
): void {
  const { root, sources, recording: then } = baseline;
  const lost = new Map<string, LostId[]>();
  for (const one of ids) {
    const key = keyOfText(one.plan?.id?.codec, one.id) ?? one.id;
    if (!lost.get(key)?.push(one)) lost.set(key, [one]);
  }
  if (lost.size === 0) return;
  const codecs = new Set(ids.map(({ plan }) => plan?.id?.codec));
  const linkNames = new Set(root.contained.flatMap(({ slots, shared }) => [
    shared?.ref.localName,
    ...slots.flatMap((slot) => slot.isLinked ? (slot.carrier ?? slot.tag)?.localName : []),
  ]));
  const dangling = unknownNear(baseline, patternFor([...lost.keys()])).flatMap(
    (part): [Unknown, string][] => {
      const isDangling = ([word, name]: [string, string]): boolean => {
        const meant = [...codecs].flatMap((codec) => lost.get(keyOfText(codec, word)!) ?? []);
        const file = meant.length > 0 ? fileNow(part) : -1;
        if (file < 0) return false;
        const [before, after] = [then.fileOf(part.host), file]
          .map((from) => sources.links.find(from, name));
        return meant.some(({ entry, plan, id }) =>
          then.fileOf(entry) === before && (plan !== undefined || !isId(root, part)) &&
          // In another scope that has the ID too, it means the object there.
          (isInScope(then, part.host, entry, plan) ||
            !then.withId(id).some((other) => isInScope(then, part.host, other, plan))) &&
          !isStillIn(after!, { entry, plan, id })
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

/** Refuses a save that takes away or changes an ID that unknown content still mentions. */
export function checkMentions(matching: Matching, successors: Successors): void {
  const { now, origins: { baseline } } = matching;
  refuseMentions(
    baseline,
    lostIds(matching, successors),
    (part) => {
      const host = hostNow(part, now, successors);
      return host < 0 ? host : now.fileOf(host);
    },
    (file, { entry, id }) =>
      now.withId(id).some((at) => now.fileOf(at) === file && matching.isSameObject(at, entry)),
  );
}

/** Whether a text stands anywhere in an object's untyped content. */
function holdsText(object: object, { slots }: Plan, text: string): boolean {
  const parts = new Set(slots.filter(isUntyped).map((slot) => slot.valueIn(object)));
  for (const part of parts) {
    if (Object(part) === part) Object.values(part as object).forEach((inner) => parts.add(inner));
  }
  return parts.has(text);
}

/** Refuses an operation that would do the same, before it changes anything. */
export function checkMentionsOfRemoved(origins: Origins, removal: Removal): void {
  const { baseline } = origins;
  const then = baseline.recording;
  const [gone, staying] = [new Set<number | undefined>(), new Map<number | undefined, object>()];
  const { nodes } = removal.index;
  for (const node of nodes) if (removal.isGone(node)) gone.add(origins.entryOf(node.object));
  gone.delete(undefined);
  for (const node of gone.size > 0 ? nodes : []) {
    if (!removal.isGone(node)) staying.set(origins.entryOf(node.object), node.object);
  }
  const lost = [...gone].flatMap((entry) =>
    staying.has(entry) ? [] : idsGoneWith(baseline, entry!, () => true)
  );
  refuseMentions(baseline, lost, ({ host, isKept, text }) => {
    const owner = then.object(host) ? host : then.owner(host);
    const object = staying.get(owner);
    const target = owner === host ? undefined : then.part(host, LINK) ?? then.part(host, SHARED);
    // The element of a link that is cut goes, with all that is in it.
    const isCut = target && !removal.rules.redirects && gone.has(origins.entryOf(target as object));
    const stays = object && !isCut &&
      (!isKept || holdsText(object, then.plan(owner), text));
    return stays ? then.fileOf(host) : -1;
  }, () => false);
}
